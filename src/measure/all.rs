//! Every measure at once.

use glam::Vec3;

use super::{Angles, Bounds, EdgeLength, Effort, Estimate, ParallelEdges, Spread};
use super::{
    angles, bounds, crossings, edge_length, evenness, neighbourhood, parallel_edges, stress,
};
use crate::graph::Graph;

/// Every measure of one drawing. One that the drawing does not define is `None`.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Measures {
    /// The number of pairs of edges that cross.
    pub crossings: Estimate,
    /// How many of a node's nearest nodes are its neighbours, from 0 to 1.
    pub neighbourhood: Option<Estimate>,
    /// How far drawn distances stray from distances in the graph, from 0 to 1.
    pub stress: Option<Estimate>,
    /// The lengths of the edges.
    pub edge_length: Option<EdgeLength>,
    /// The angles between edges that share a node.
    pub angles: Option<Angles>,
    /// The box around the nodes.
    pub bounds: Option<Bounds>,
    /// The distances from each node to its nearest.
    pub evenness: Option<Spread>,
    /// How many edges run the same way.
    pub parallel_edges: Option<ParallelEdges>,
}

impl Measures {
    /// The usual angle within which edges count as parallel.
    pub const PARALLEL_DEGREES: f64 = 5.0;

    /// Takes every measure. Edges within `parallel_degrees` of each other count as parallel.
    pub(crate) fn of(
        graph: &Graph,
        positions: &[Vec3],
        effort: Effort,
        parallel_degrees: f64,
    ) -> Self {
        Self {
            crossings: crossings(graph, positions, effort),
            neighbourhood: neighbourhood(graph, positions, effort),
            stress: stress(graph, positions, effort),
            edge_length: edge_length(graph, positions),
            angles: angles(graph, positions),
            bounds: bounds(positions),
            evenness: evenness(positions),
            parallel_edges: parallel_edges(graph, positions, parallel_degrees),
        }
    }
}
