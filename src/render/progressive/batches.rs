//! The part of the graph that one frame draws.

use std::ops::Range;

use super::budget::Work;
use super::costs::Costs;

/// Nodes show more of a graph's shape than edges do.
const NODE_SHARE: f32 = 0.7;
/// Where the nodes are specks, the largest stay discs, for this share of the nodes' allowance.
const DISC_SHARE: f32 = 0.1;

/// What one frame adds to the layers.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DrawBatch {
    /// Edges are added to those drawn before, unless the range starts at 0.
    pub edges: Range<usize>,
    /// Whether the edges are hairlines rather than bands: antialiased lines of their true width.
    pub is_draft: bool,
    /// How many nodes replace those drawn before, if any do.
    pub nodes: Option<usize>,
    /// How many of those nodes, counted from the first, are single pixels rather than discs.
    pub specks: usize,
}

impl DrawBatch {
    pub const EMPTY_DRAFT: Self = Self { edges: 0..0, is_draft: true, nodes: Some(0), specks: 0 };

    pub(super) fn whole([node_count, edge_count]: [usize; 2]) -> Self {
        Self { edges: 0..edge_count, is_draft: false, nodes: Some(node_count), specks: 0 }
    }

    /// Nodes and edges each get their share of `allowance`, and what the others leave of theirs.
    pub(super) fn draft(
        [node_count, edge_count]: [usize; 2],
        costs: &Costs,
        allowance: f32,
    ) -> Self {
        let for_nodes =
            (allowance - edge_count as f32 * costs.hairline).max(NODE_SHARE * allowance);
        let (discs, specks) = match costs.speck {
            Some(speck) if for_nodes < node_count as f32 * costs.disc => {
                (DISC_SHARE * for_nodes / costs.disc, (1.0 - DISC_SHARE) * for_nodes / speck)
            }
            _ => (for_nodes / costs.disc, 0.0),
        };
        let discs = node_count.min(discs as usize);
        let specks = (node_count - discs).min(specks as usize);
        let nodes = Self { nodes: Some(discs + specks), specks, ..Self::EMPTY_DRAFT };
        let hairlines = (allowance - nodes.work(costs).cost) / costs.hairline;
        Self { edges: 0..edge_count.min(hairlines.ceil() as usize), ..nodes }
    }

    /// The batch in full that follows this one. The first has all the nodes, whatever they cost.
    pub(super) fn refined(
        &self,
        [node_count, edge_count]: [usize; 2],
        costs: &Costs,
        allowance: f32,
    ) -> Self {
        let start = if self.is_draft { 0 } else { self.edges.end };
        let bands = ((allowance / costs.band).ceil() as usize).min(edge_count - start);
        let nodes = self.is_draft.then_some(node_count);
        Self { edges: start..start + bands, is_draft: false, nodes, specks: 0 }
    }

    pub fn completes(&self, edge_count: usize) -> bool {
        !self.is_draft && self.edges.end == edge_count
    }

    pub(super) fn work(&self, costs: &Costs) -> Work {
        let edge = if self.is_draft { costs.hairline } else { costs.band };
        let discs = self.nodes.unwrap_or(0) - self.specks;
        let cost = self.edges.len() as f32 * edge
            + discs as f32 * costs.disc
            + self.specks as f32 * costs.speck.unwrap_or(0.0);
        Work { cost, is_draft: self.is_draft }
    }
}
