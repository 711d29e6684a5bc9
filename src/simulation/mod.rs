//! A layout in progress: start, cooling and rest, written once for every back end.

mod accuracy;
mod cooling;
mod distinct;
mod engine;
mod motor;
mod recording;
mod run;
mod start;
#[cfg(test)]
mod tests;

pub use engine::Engine;
#[cfg(feature = "viewer")]
pub(crate) use recording::{FrameTiming, RecordingError};
pub(crate) use recording::{Recorder, RunFacts, mean_tick};
pub use run::Simulation;
