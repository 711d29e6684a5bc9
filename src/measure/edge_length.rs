//! How long the edges are.

use glam::Vec3;

use super::Spread;
use crate::graph::Graph;

/// The lengths of a drawing's edges.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct EdgeLength {
    /// In the drawing's own unit.
    #[serde(flatten)]
    pub raw: Spread,
    /// With the longest edge as 1. `None` if no edge has a length.
    pub normalised: Option<Spread>,
}

/// Summarises the edges' lengths in space. `None` without edges.
pub(crate) fn edge_length(graph: &Graph, positions: &[Vec3]) -> Option<EdgeLength> {
    let length = |ends: [u32; 2]| {
        let [start, end] = ends.map(|node| positions[node as usize].as_dvec3());
        start.distance(end)
    };
    let raw = Spread::of(graph.adjacency().pairs().map(length).collect())?;
    Some(EdgeLength { raw, normalised: raw.with_max_as_one() })
}
