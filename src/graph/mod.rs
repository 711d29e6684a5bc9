//! Graphs: structure, ids and attributes.

mod adjacency;
mod builder;
pub(crate) mod colour;
mod column;
mod communities;
mod components;
mod data;
mod edge_queue;
mod facts;
mod generate;
mod interner;
mod random;
mod sizes;
mod subgraph;
mod texts;

pub(crate) use adjacency::Adjacency;
pub use builder::GraphBuilder;
pub use column::{Column, ColumnKind};
pub(crate) use components::Components;
pub use data::Graph;
pub(crate) use edge_queue::EdgeQueue;
pub use facts::{AttributeFacts, GraphFacts};
pub use generate::{GenerateError, GraphKind, generate};
pub(crate) use interner::Interner;
pub(crate) use random::Random;
pub(crate) use sizes::Sizes;
#[cfg(feature = "viewer")]
pub(crate) use subgraph::picked;
