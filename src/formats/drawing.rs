//! What the writers are given.

use glam::Vec3;

use crate::graph::Graph;

/// A graph, and where its nodes are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Drawing<'a> {
    pub graph: &'a Graph,
    /// One position for each node, with y up, or `None` for the graph alone.
    pub positions: Option<&'a [Vec3]>,
    /// 3 if z is written too, else 2.
    pub dimensions: usize,
}

impl Drawing<'_> {
    /// The position of a node, if it has a finite one.
    pub(super) fn position(&self, node: usize) -> Option<Vec3> {
        Some(self.positions?[node]).filter(|position| position.is_finite())
    }

    /// The names of the coordinates that are written.
    pub(super) fn axes(&self) -> &'static [&'static str] {
        &["x", "y", "z"][..self.positions.map_or(0, |_| self.dimensions.clamp(2, 3))]
    }
}
