//! The public face of the crate: ids instead of node numbers, plain arrays instead of vector types,
//! and one error. Everything else is free to change.

mod custom;
mod edits;
mod engine;
mod error;
mod graphs;
mod layout;
mod measures;
mod settings;
mod simulation;
#[cfg(test)]
mod tests;
#[cfg(feature = "viewer")]
mod view;

pub use engine::Engine;
pub use error::Error;
pub use layout::{Layout, layout, layout_with};
pub use simulation::Simulation;
#[cfg(feature = "viewer")]
pub use view::view;
