//! Settings, force laws, and what a back end must do.

mod backend;
mod error;
pub(crate) mod law;
mod settings;
mod system;
mod tick;
mod timing;

pub(crate) use backend::{Backend, Forces, STALENESS_LIMIT};
pub use error::SimulationError;
pub(crate) use law::{Attraction, Law, Repulsion};
pub(crate) use settings::Setting;
pub use settings::{Dimensions, Model, Settings, Start};
pub(crate) use system::System;
pub(crate) use tick::{LEAST_STIFFNESS, Tick};
pub use timing::{Stage, TickTiming};
