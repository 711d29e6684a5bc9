//! Settings, force laws, and what a back end must do.

mod backend;
mod choices;
pub(crate) mod custom;
mod error;
pub(crate) mod law;
mod reference;
mod settings;
mod source;
mod system;
mod tick;
mod timing;

#[cfg(feature = "gpu")]
pub(crate) use backend::WorkCounts;
pub(crate) use backend::{Advance, Backend, ExtraSpring, Forces, NodeConstraint, STALENESS_LIMIT};
pub use choices::{Cooling, Dimensions, Model, Start};
pub use custom::{CoolingCurve, CustomLaw};
pub use error::SimulationError;
pub(crate) use law::{Attraction, FARTHEST, Law, Repulsion};
pub use settings::{Columns, Settings};
pub(crate) use source::MAX_AMOUNT;
pub(crate) use system::{MIN_LENGTH, System};
pub(crate) use tick::{MIN_STIFFNESS, Tick};
pub(crate) use timing::Stage;
pub use timing::{Clock, TickTiming};
