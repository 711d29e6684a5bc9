//! Settings, force laws, and what a back end must do.

mod settings;
mod timing;

pub use settings::{Dimensions, Model, Setting, Settings, Start};
pub use timing::{Stage, TickTiming};
