//! The one job behind every front end: a graph in, a layout out.
//!
//! Nothing here waits, spawns a thread, opens a path or picks a clock. `native` adds those.

#[cfg(feature = "gpu")]
mod adapters;
mod applying;
mod attributes;
mod condition;
mod custom;
mod editing;
mod edits;
mod error;
mod export;
mod graphs;
mod hardware;
mod layout;
mod measures;
mod patched;
#[cfg(feature = "pictures")]
mod pictures;
mod plan;
pub(crate) mod recording;
mod running;
#[cfg(test)]
mod tests;
mod timing;
mod tries;
mod view;

#[cfg(feature = "gpu")]
pub use adapters::Adapter;
pub use attributes::AttributeValues;
pub use condition::Condition;
pub use error::Error;
#[cfg(feature = "viewer")]
pub(crate) use export::DrawnFrame;
pub use export::{ExportOptions, Exported, ExportedPicture};
pub use hardware::{Backend, Hardware};
pub use layout::Layout;
#[cfg(feature = "pictures")]
pub(crate) use pictures::Pictures;
pub use plan::{LogEntry, Outcome, Plan, Score};
pub use running::{Session, Status};
pub use view::{View, Viewpoint};
