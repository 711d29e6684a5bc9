//! Figures for how good a drawing is: a graph and positions in, numbers out.
//!
//! Every function takes one finite position per node, and sees the simple undirected graph:
//! no loops, no repeated edges, no weights.

mod all;
mod angles;
mod bounds;
mod box_tree;
mod crossings;
mod edge_length;
mod evenness;
mod named;
mod nearest;
mod neighbourhood;
mod parallel_edges;
mod projection;
mod sampling;
mod spread;
mod stress;
#[cfg(test)]
mod tests;

pub use all::Measures;
pub use angles::Angles;
pub(crate) use angles::angles;
pub use bounds::Bounds;
pub(crate) use bounds::bounds;
pub(crate) use crossings::crossings;
#[cfg(test)]
pub(crate) use crossings::for_each_crossing;
pub use edge_length::EdgeLength;
pub(crate) use edge_length::edge_length;
pub(crate) use evenness::evenness;
pub use named::Measure;
pub(crate) use neighbourhood::neighbourhood;
pub use parallel_edges::ParallelEdges;
pub(crate) use parallel_edges::parallel_edges;
pub(crate) use projection::best_projection;
pub use sampling::{Effort, Estimate};
pub use spread::Spread;
pub(crate) use stress::{stress, stress_among};
