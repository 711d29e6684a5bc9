//! Figures for how good a drawing is: a graph and positions in, numbers out.
//!
//! Every function takes one finite position per node, and sees the simple undirected graph:
//! no loops, no repeated edges, no weights.

mod angles;
mod bounds;
mod box_tree;
#[cfg(any(feature = "cli", feature = "viewer"))]
mod brief;
mod crossings;
mod edge_length;
mod evenness;
mod named;
mod nearest;
mod neighbourhood;
mod parallel_edges;
#[cfg(feature = "cli")]
mod projection;
mod sampling;
mod spread;
mod stress;
#[cfg(test)]
mod tests;

use glam::Vec3;

pub use angles::Angles;
pub(crate) use angles::angles;
pub use bounds::Bounds;
pub(crate) use bounds::bounds;
pub(crate) use crossings::{crossings, for_each_crossing};
pub use edge_length::EdgeLength;
pub(crate) use edge_length::edge_length;
pub(crate) use evenness::evenness;
pub(crate) use named::Measure;
pub(crate) use neighbourhood::neighbourhood;
pub use parallel_edges::ParallelEdges;
pub(crate) use parallel_edges::parallel_edges;
#[cfg(feature = "cli")]
pub(crate) use projection::best_projection;
pub use sampling::{Effort, Estimate};
pub use spread::Spread;
pub(crate) use stress::{stress, stress_from};

use crate::graph::Graph;

/// Every measure of one drawing. One that the drawing does not define is `None`.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub(crate) struct Measures {
    /// The number of pairs of edges that cross.
    pub crossings: Estimate,
    /// How many of a node's nearest nodes are its neighbours, from 0 to 1.
    pub neighbourhood: Option<Estimate>,
    /// How far drawn distances stray from distances in the graph, from 0 to 1.
    pub stress: Option<Estimate>,
    /// The lengths of the edges.
    pub edge_length: Option<edge_length::EdgeLength>,
    /// The angles between edges that share a node.
    pub angles: Option<angles::Angles>,
    /// The box around the nodes.
    pub bounds: Option<bounds::Bounds>,
    /// The distances from each node to its nearest.
    pub evenness: Option<Spread>,
    /// How many edges run the same way.
    pub parallel_edges: Option<parallel_edges::ParallelEdges>,
}

impl Measures {
    /// The usual angle within which edges count as parallel.
    pub const PARALLEL_DEGREES: f64 = 5.0;

    /// Takes every measure. Edges within `parallel_degrees` of each other count as parallel.
    pub fn of(graph: &Graph, positions: &[Vec3], effort: Effort, parallel_degrees: f64) -> Self {
        Self {
            crossings: crossings::crossings(graph, positions, effort),
            neighbourhood: neighbourhood::neighbourhood(graph, positions, effort),
            stress: stress::stress(graph, positions, effort),
            edge_length: edge_length::edge_length(graph, positions),
            angles: angles::angles(graph, positions),
            bounds: bounds::bounds(positions),
            evenness: evenness::evenness(positions),
            parallel_edges: parallel_edges::parallel_edges(graph, positions, parallel_degrees),
        }
    }
}
