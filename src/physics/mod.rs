//! Settings, force laws, and what a back end must do.

mod backend;
mod choices;
mod error;
pub(crate) mod law;
mod settings;
mod source;
mod system;
mod tick;
mod timing;

pub(crate) use backend::{Backend, Forces, STALENESS_LIMIT, Tether};
pub use choices::{Cooling, Dimensions, Model, Start};
pub use error::SimulationError;
pub(crate) use law::{Attraction, Law, Repulsion};
pub(crate) use settings::Setting;
pub use settings::{Columns, Settings};
pub(crate) use system::System;
pub(crate) use tick::{LEAST_STIFFNESS, Tick};
pub use timing::{Stage, TickTiming};
