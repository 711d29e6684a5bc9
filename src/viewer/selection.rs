//! The nodes that the user has chosen, and those next to them.

use crate::graph::Adjacency;

/// Nodes of the graph that is shown.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Selection {
    nodes: Vec<u32>,
    neighbours: Vec<u32>,
}

impl Selection {
    pub fn new(adjacency: &Adjacency, nodes: impl IntoIterator<Item = u32>) -> Self {
        let nodes = ascending(nodes);
        let linked = nodes.iter().flat_map(|&node| adjacency.row(node as usize)).copied();
        let mut neighbours = ascending(linked);
        neighbours.retain(|node| nodes.binary_search(node).is_err());
        Self { nodes, neighbours }
    }

    /// In ascending order.
    pub fn nodes(&self) -> &[u32] {
        &self.nodes
    }

    /// The nodes that are linked to a selected one and not selected, in ascending order.
    pub fn neighbours(&self) -> &[u32] {
        &self.neighbours
    }

    pub fn with_neighbours(&self) -> impl Iterator<Item = u32> + '_ {
        self.nodes.iter().chain(&self.neighbours).copied()
    }

    pub fn contains(&self, node: u32) -> bool {
        self.nodes.binary_search(&node).is_ok()
    }

    pub fn is_highlighted(&self, node: u32) -> bool {
        self.contains(node) || self.neighbours.binary_search(&node).is_ok()
    }
}

/// Sorted, and each once.
pub(super) fn ascending(nodes: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let mut nodes: Vec<_> = nodes.into_iter().collect();
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}
