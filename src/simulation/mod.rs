//! A layout in progress: start, levels, cooling and rest, written once for every back end.

mod accuracy;
mod balance;
mod choice;
mod coarsen;
mod controls;
mod distinct;
mod engine;
mod extent;
mod fallback;
mod levels;
#[cfg(any(feature = "cli", feature = "viewer"))]
mod overlap;
mod packing;
mod physics;
mod radial;
mod recording;
mod run;
mod schedule;
mod search;
mod start;
#[cfg(test)]
mod tests;

pub(crate) use controls::Simulation;
pub(crate) use engine::Engine;
#[cfg(any(feature = "cli", feature = "viewer"))]
pub(crate) use overlap::remove_overlaps;
#[cfg(feature = "viewer")]
pub(crate) use recording::FrameTiming;
pub(crate) use recording::{Recorder, RecordingError, RunFacts, mean_tick};
