//! A layout in progress: start, levels, cooling and rest, written once for every back end.

mod accuracy;
mod balance;
mod choice;
mod coarsen;
mod distinct;
mod engine;
mod extent;
mod fallback;
mod levels;
mod overlap;
mod packing;
mod patch;
mod physics;
mod preview;
mod prolongation;
mod radial;
mod run;
mod schedule;
mod search;
mod self_check;
mod start;
#[cfg(test)]
mod tests;
mod thinning;

pub(crate) use accuracy::Accuracy;
pub use engine::Engine;
pub(crate) use engine::MIN_NODES_FOR_A_GPU;
pub(crate) use fallback::Motion;
pub(crate) use overlap::remove_overlaps;
pub(crate) use patch::{Spring, SpringChange};
pub(crate) use run::{Ending, NodePatch, Run};
