//! Graphs: structure, ids and attributes.

mod adjacency;
mod builder;
pub(crate) mod colour;
mod column;
mod communities;
mod components;
mod edge_queue;
mod generate;
mod interner;
mod random;
#[cfg(any(feature = "cli", feature = "viewer"))]
mod sizes;
mod subgraph;
mod texts;

use std::sync::{Arc, OnceLock};

use glam::Vec3;

pub(crate) use adjacency::Adjacency;
pub use builder::GraphBuilder;
pub use column::{Column, ColumnKind};
pub(crate) use components::Components;
pub(crate) use edge_queue::EdgeQueue;
pub use generate::{GenerateError, GraphKind, generate};
pub(crate) use interner::Interner;
pub(crate) use random::Random;
#[cfg(any(feature = "cli", feature = "viewer"))]
pub(crate) use sizes::Sizes;
#[cfg(feature = "viewer")]
pub(crate) use subgraph::picked;

/// Nodes with text ids, the edges as they were given, and the attributes of both.
///
/// Nodes are numbered from 0 in the order of their first appearance.
#[derive(Clone, Debug)]
pub struct Graph {
    ids: Interner,
    edges: Vec<[u32; 2]>,
    weights: Option<Vec<f32>>,
    is_directed: bool,
    adjacency: Arc<Adjacency>,
    positions: Option<Vec<Vec3>>,
    node_columns: Vec<Column>,
    edge_columns: Vec<Column>,
    label_column: Option<usize>,
    communities: OnceLock<Vec<u32>>,
    component_of_node: OnceLock<Vec<u32>>,
}

impl Graph {
    /// The most nodes that a graph is read or generated with.
    pub(crate) const MAX_NODES: usize = 100_000_000;
    /// The most edges that a graph holds.
    pub(crate) const MAX_EDGES: usize = 1_000_000_000;

    /// An undirected graph whose ids are `0`, `1` and so on.
    ///
    /// # Panics
    /// If an end of an edge is not below `node_count`.
    pub(crate) fn from_edges(node_count: usize, edges: Vec<[u32; 2]>) -> Self {
        GraphBuilder::numbered(node_count, edges).build()
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.ids.len()
    }

    /// The number of distinct undirected pairs of different nodes that are linked.
    pub fn edge_count(&self) -> usize {
        self.adjacency.edge_count()
    }

    /// The number of edges from a node to itself.
    pub(crate) fn self_loop_count(&self) -> usize {
        self.edges.iter().filter(|[source, target]| source == target).count()
    }

    /// The number of edges that repeat an earlier pair, in either direction.
    pub(crate) fn merged_edge_count(&self) -> usize {
        self.edges.len() - self.self_loop_count() - self.edge_count()
    }

    /// Whether two edges have the same ends and, in a directed graph, the same direction.
    pub(crate) fn has_parallel_edges(&self) -> bool {
        let mut pairs = self.edges.clone();
        if !self.is_directed {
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
        self.ids.text(node)
    }

    /// The node with this id.
    pub fn find(&self, id: &str) -> Option<usize> {
        self.ids.find(id).map(|node| node as usize)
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
        self.label_column.map(|index| &self.node_columns[index])
    }

    /// Source and target of each edge as given, with loops and parallel edges.
    pub fn edges(&self) -> &[[u32; 2]] {
        &self.edges
    }

    /// The weight of each of [`Self::edges`] as given, so perhaps zero, negative or huge.
    pub fn weights(&self) -> Option<&[f32]> {
        self.weights.as_deref()
    }

    /// Whether the input said that its edges have a direction.
    pub fn is_directed(&self) -> bool {
        self.is_directed
    }

    pub(crate) fn adjacency(&self) -> &Arc<Adjacency> {
        &self.adjacency
    }

    /// The community of each node, numbered from the largest down. Found on first use.
    pub(crate) fn communities(&self) -> &[u32] {
        self.communities.get_or_init(|| communities::communities(&self.adjacency))
    }

    /// The component of each node, numbered from the largest down. Found on first use.
    pub(crate) fn component_of_node(&self) -> &[u32] {
        self.component_of_node.get_or_init(|| Components::new(&self.adjacency).of_node)
    }

    /// The stored position of each node; NaN for a node that has none.
    pub(crate) fn positions(&self) -> Option<&[Vec3]> {
        self.positions.as_deref()
    }

    /// Replaces the stored positions.
    ///
    /// # Panics
    /// Unless there is one for each node.
    pub(crate) fn set_positions(&mut self, positions: Vec<Vec3>) {
        assert_eq!(positions.len(), self.node_count(), "each node needs one position");
        self.positions = Some(positions);
    }

    /// The attributes whose rows are nodes.
    pub(crate) fn node_columns(&self) -> &[Column] {
        &self.node_columns
    }

    /// The attributes whose rows are [`Self::edges`].
    pub(crate) fn edge_columns(&self) -> &[Column] {
        &self.edge_columns
    }

    /// The node attribute of this name, in any letter case.
    pub(crate) fn node_column(&self, name: &str) -> Option<&Column> {
        Column::named(&self.node_columns, name)
    }
}
