//! Collects nodes, edges and attributes into a [`Graph`].

use std::sync::Arc;

use glam::Vec3;
use rayon::prelude::*;

use super::data::Shared;
use super::{Adjacency, Column, Graph, Interner};

/// Builds a [`Graph`]. Nodes are numbered from 0 in the order of their first appearance.
#[derive(Clone, Debug, Default)]
pub struct GraphBuilder {
    pub(super) ids: Interner,
    pub(super) edges: Vec<[u32; 2]>,
    weights: Vec<f32>,
    positions: Vec<Vec3>,
    is_directed: bool,
    node_columns: NamedColumns,
    edge_columns: NamedColumns,
}

/// One column of each name. The index keeps reading fast with many thousands of columns.
#[derive(Clone, Debug, Default)]
struct NamedColumns {
    columns: Vec<Column>,
    index_of_name: foldhash::HashMap<String, usize>,
}

impl NamedColumns {
    fn get(&self, name: &str) -> Option<&Column> {
        self.index_of_name.get(name).map(|&index| &self.columns[index])
    }

    fn insert(&mut self, column: Column) {
        let index = *self.index_of_name.entry(column.name().into()).or_insert(self.columns.len());
        match self.columns.get_mut(index) {
            Some(old) => *old = column,
            None => self.columns.push(column),
        }
    }
}

impl GraphBuilder {
    /// An empty, undirected graph.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn numbered(node_count: usize, edges: Vec<[u32; 2]>) -> Self {
        let mut builder = Self { edges, ..Self::default() };
        for node in 0..node_count {
            builder.node(itoa::Buffer::new().format(node));
        }
        builder
    }

    /// The number of the node with this id, which is added if it is new.
    pub fn node(&mut self, id: &str) -> u32 {
        self.ids.intern(id)
    }

    /// The number of the node with this id, if there is one.
    pub fn find(&self, id: &str) -> Option<u32> {
        self.ids.find(id)
    }

    pub(crate) fn id(&self, node: u32) -> &str {
        self.ids.text(node as usize)
    }

    /// The nodes so far.
    pub fn node_count(&self) -> usize {
        self.ids.len()
    }

    /// Adds an edge between two results of [`Self::node`], and returns its row.
    #[inline]
    pub fn edge(&mut self, source: u32, target: u32) -> usize {
        self.edges.push([source, target]);
        self.edges.len() - 1
    }

    /// Sets the weight of the edge in `row`. The others weigh 1.
    #[inline]
    pub fn set_weight(&mut self, row: usize, weight: f32) {
        if row >= self.weights.len() {
            self.weights.resize(row + 1, 1.0);
        }
        self.weights[row] = weight;
    }

    pub(crate) fn has_weights(&self) -> bool {
        !self.weights.is_empty()
    }

    pub(crate) fn clear_weights(&mut self) {
        self.weights = Vec::new();
    }

    /// Stores a position for a node.
    pub fn set_position(&mut self, node: u32, position: Vec3) {
        if node as usize >= self.positions.len() {
            self.positions.resize(node as usize + 1, Vec3::NAN);
        }
        self.positions[node as usize] = position;
    }

    /// Says whether edges point from source to target. The layout is the same either way.
    pub fn set_directed(&mut self, is_directed: bool) {
        self.is_directed = is_directed;
    }

    /// Adds an attribute whose rows are nodes, in place of any other of its name.
    pub fn add_node_column(&mut self, column: Column) {
        self.node_columns.insert(column);
    }

    /// Like [`Self::add_node_column`], but a node without a new value keeps its old one.
    pub(crate) fn update_node_column(&mut self, mut column: Column) {
        if let Some(old) = self.node_columns.get(column.name()) {
            for row in 0..old.stored_rows() {
                if let (None, Some(text)) = (column.text(row), old.text(row)) {
                    column.widen(old.kind());
                    column.set(row, text);
                }
            }
        }
        self.add_node_column(column);
    }

    /// Adds an attribute whose rows are edges, in place of any other of its name.
    pub fn add_edge_column(&mut self, column: Column) {
        self.edge_columns.insert(column);
    }

    /// Finishes the graph.
    ///
    /// # Panics
    /// If an edge ends at no node, or there are more than [`Graph::MAX_EDGES`] edges.
    pub fn build(self) -> Graph {
        let label_column = label_column(&self.node_columns.columns);
        self.build_with_labels(label_column)
    }

    /// Like [`Self::build`], with the index of the node column that holds the labels.
    pub(super) fn build_with_labels(mut self, label_column: Option<usize>) -> Graph {
        let node_count = self.ids.len();
        assert!(self.edges.len() <= Graph::MAX_EDGES, "a graph has too many edges");
        let ends = self.edges.as_flattened().par_chunks(1 << 16);
        let highest_end = ends.filter_map(|ends| ends.iter().copied().max()).max();
        assert!(
            highest_end.is_none_or(|end| (end as usize) < node_count),
            "an edge ends at no node"
        );
        self.edges.shrink_to_fit();
        let shared = Shared {
            adjacency: Arc::new(Adjacency::from_edges(node_count, &self.edges)),
            weights: padded(self.weights, self.edges.len(), 1.0),
            label_column,
            communities: Default::default(),
            component_of_node: Default::default(),
            ids: self.ids,
            edges: self.edges,
            is_directed: self.is_directed,
            node_columns: self.node_columns.columns,
            edge_columns: self.edge_columns.columns,
        };
        let positions = padded(self.positions, node_count, Vec3::NAN).map(Arc::new);
        Graph { shared: Arc::new(shared), positions }
    }
}

impl Graph {
    /// An undirected graph whose ids are `0`, `1` and so on.
    ///
    /// # Panics
    /// If an end of an edge is not below `node_count`.
    pub(crate) fn from_edges(node_count: usize, edges: Vec<[u32; 2]>) -> Self {
        GraphBuilder::numbered(node_count, edges).build()
    }

    /// The same graph, with edges that point from source to target, or not. Pictures and files
    /// show it; the layout is the same either way.
    #[must_use]
    pub fn with_direction(mut self, is_directed: bool) -> Self {
        Arc::make_mut(&mut self.shared).is_directed = is_directed;
        self
    }

    /// `ids` must hold one for each node.
    pub(crate) fn set_ids(&mut self, ids: Interner) {
        Arc::make_mut(&mut self.shared).ids = ids;
    }

    /// Adds a node attribute, in place of any other of its name.
    pub(crate) fn set_node_column(&mut self, column: Column) {
        let shared = Arc::make_mut(&mut self.shared);
        replace_or_push(&mut shared.node_columns, column);
        shared.label_column = label_column(&shared.node_columns);
    }

    /// Adds an edge attribute, in place of any other of its name.
    pub(crate) fn set_edge_column(&mut self, column: Column) {
        replace_or_push(&mut Arc::make_mut(&mut self.shared).edge_columns, column);
    }
}

fn replace_or_push(columns: &mut Vec<Column>, column: Column) {
    match columns.iter_mut().find(|old| old.name() == column.name()) {
        Some(old) => *old = column,
        None => columns.push(column),
    }
}

fn padded<T: Clone>(mut values: Vec<T>, length: usize, filler: T) -> Option<Vec<T>> {
    (!values.is_empty()).then(|| {
        values.resize(length, filler);
        values.shrink_to_fit();
        values
    })
}

/// The column named most like a label: `Label` beats `name`, which beats `page_name`.
fn label_column(columns: &[Column]) -> Option<usize> {
    const WORDS: [&str; 3] = ["label", "name", "title"];
    let rank = |column: &Column| {
        let name = column.name().to_lowercase();
        let exact = WORDS.iter().position(|word| name == *word);
        exact.or_else(|| Some(WORDS.len() + WORDS.iter().position(|word| name.ends_with(word))?))
    };
    let filled = columns.iter().enumerate().filter(|(_, column)| !column.is_empty());
    filled.filter_map(|(index, column)| Some((rank(column)?, index))).min().map(|(_, index)| index)
}
