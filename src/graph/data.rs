//! The [`Graph`] type.

use std::sync::{Arc, OnceLock};

use glam::Vec3;
use rayon::prelude::*;

use super::{Adjacency, Column, Components, Interner, communities};

/// Nodes with text ids, the edges as they were given, and the attributes of both.
///
/// Nodes are numbered from 0 in the order of their first appearance.
///
/// Cloning is cheap, since clones share their storage.
#[derive(Clone, Debug)]
pub struct Graph {
    pub(super) shared: Arc<Shared>,
    pub(super) positions: Option<Arc<Vec<Vec3>>>,
}

/// All that clones share. It is copied before it is changed.
#[derive(Clone, Debug)]
pub(super) struct Shared {
    pub ids: Interner,
    pub edges: Vec<[u32; 2]>,
    pub weights: Option<Vec<f32>>,
    pub is_directed: bool,
    pub adjacency: Arc<Adjacency>,
    pub node_columns: Vec<Column>,
    pub edge_columns: Vec<Column>,
    pub label_column: Option<usize>,
    pub communities: OnceLock<Vec<u32>>,
    pub component_of_node: OnceLock<Vec<u32>>,
}

impl Graph {
    /// The most nodes that a graph is read or generated with.
    pub(crate) const MAX_NODES: usize = 100_000_000;
    /// The most edges that a graph holds.
    pub(crate) const MAX_EDGES: usize = 1_000_000_000;

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.shared.ids.len()
    }

    /// The number of distinct undirected pairs of different nodes that are linked.
    pub fn edge_count(&self) -> usize {
        self.shared.adjacency.edge_count()
    }

    /// The number of edges from a node to itself.
    pub(crate) fn self_loop_count(&self) -> usize {
        let count = |edges: &[[u32; 2]]| edges.iter().filter(|ends| ends[0] == ends[1]).count();
        self.shared.edges.par_chunks(1 << 16).map(count).sum()
    }

    /// The number of edges that repeat an earlier pair, in either direction.
    pub(crate) fn merged_edge_count(&self) -> usize {
        self.shared.edges.len() - self.self_loop_count() - self.edge_count()
    }

    /// Whether two edges have the same ends and, in a directed graph, the same direction.
    pub(crate) fn has_parallel_edges(&self) -> bool {
        let mut pairs = self.shared.edges.clone();
        if !self.shared.is_directed {
            pairs.iter_mut().for_each(|ends| ends.sort_unstable());
        }
        pairs.sort_unstable();
        pairs.windows(2).any(|pair| pair[0] == pair[1])
    }

    /// The id of a node, as in the input.
    ///
    /// # Panics
    /// Unless `node` is below [`Self::node_count`].
    pub fn id(&self, node: usize) -> &str {
        self.shared.ids.text(node)
    }

    /// The node with this id.
    pub fn find(&self, id: &str) -> Option<usize> {
        self.shared.ids.find(id).map(|node| node as usize)
    }

    /// The node's value of the attribute that is named like a label or a name, else its id.
    ///
    /// # Panics
    /// Unless `node` is below [`Self::node_count`].
    pub fn label(&self, node: usize) -> &str {
        self.label_column().and_then(|column| column.text(node)).unwrap_or_else(|| self.id(node))
    }

    /// The node attribute that is named like a label or a name.
    pub(crate) fn label_column(&self) -> Option<&Column> {
        self.shared.label_column.map(|index| &self.shared.node_columns[index])
    }

    /// Source and target of each edge as given, with loops and parallel edges.
    pub fn edges(&self) -> &[[u32; 2]] {
        &self.shared.edges
    }

    /// The weight of each of [`Self::edges`] as given, so perhaps zero, negative or huge.
    pub fn weights(&self) -> Option<&[f32]> {
        self.shared.weights.as_deref()
    }

    /// Whether the input said that its edges have a direction.
    pub fn is_directed(&self) -> bool {
        self.shared.is_directed
    }

    pub(crate) fn adjacency(&self) -> &Arc<Adjacency> {
        &self.shared.adjacency
    }

    /// The community of each node, numbered from 0 and from the largest down. Found on first use.
    pub fn communities(&self) -> &[u32] {
        self.shared.communities.get_or_init(|| communities::communities(&self.shared.adjacency))
    }

    /// The connected component of each node, numbered like [`Self::communities`].
    pub fn components(&self) -> &[u32] {
        self.shared
            .component_of_node
            .get_or_init(|| Components::new(&self.shared.adjacency).of_node)
    }

    /// The stored position of each node; NaN for a node that has none.
    pub(crate) fn positions(&self) -> Option<&[Vec3]> {
        self.positions.as_deref().map(Vec::as_slice)
    }

    /// Replaces the stored positions.
    ///
    /// # Panics
    /// Unless there is one for each node.
    pub(crate) fn set_positions(&mut self, positions: Vec<Vec3>) {
        assert_eq!(positions.len(), self.node_count(), "each node needs one position");
        self.positions = Some(Arc::new(positions));
    }

    /// The attributes whose rows are nodes.
    pub(crate) fn node_columns(&self) -> &[Column] {
        &self.shared.node_columns
    }

    /// The attributes whose rows are [`Self::edges`].
    pub(crate) fn edge_columns(&self) -> &[Column] {
        &self.shared.edge_columns
    }

    /// The node attribute of this name, in any letter case.
    pub(crate) fn node_column(&self, name: &str) -> Option<&Column> {
        Column::named(&self.shared.node_columns, name)
    }
}

#[cfg(test)]
mod tests {
    use std::panic::{RefUnwindSafe, UnwindSafe};

    use super::*;

    fn clone_of<T: Clone + Send + Sync + UnwindSafe + RefUnwindSafe>(value: &T) -> T {
        value.clone()
    }

    #[test]
    fn clones_share_storage_and_caches_but_not_later_positions() {
        let mut graph = Graph::from_edges(2, vec![[0, 1]]);
        graph.set_positions(vec![Vec3::X; 2]);
        let mut clone = clone_of(&graph);
        assert!(std::ptr::eq(clone.positions().unwrap(), graph.positions().unwrap()));
        clone.set_positions(vec![Vec3::Y; 2]);
        assert_eq!(graph.positions().unwrap(), [Vec3::X; 2]);
        assert!(std::ptr::eq(clone.id(0), graph.id(0)));
        assert!(std::ptr::eq(clone.communities(), graph.communities()));
    }
}
