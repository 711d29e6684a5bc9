//! Graphs: structure, ids and attributes.

mod adjacency;
mod components;
mod random;

pub(crate) use adjacency::Adjacency;
pub(crate) use components::Components;
pub(crate) use random::Random;
