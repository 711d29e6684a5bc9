//! The ways to get a [`Graph`].

use std::fmt::{Display, Write};

use glam::Vec3;

use super::error::Error;
use crate::graph::{self, Graph, GraphBuilder, GraphKind, Interner};

impl Graph {
    /// An undirected graph with an edge for each pair. A node's id is its text, so `7` and `"7"` are one node.
    ///
    /// ```
    /// let graph = springloom::Graph::from_pairs([("a", "b"), ("b", "c")]);
    /// assert_eq!((graph.node_count(), graph.edge_count()), (3, 2));
    /// ```
    pub fn from_pairs<Id: Display>(pairs: impl IntoIterator<Item = (Id, Id)>) -> Self {
        Self::from_nodes_and_pairs([], pairs)
    }

    /// The same with `nodes` first, in their order, whether or not they have edges.
    ///
    /// ```
    /// let graph = springloom::Graph::from_nodes_and_pairs(0..4, [(3, 1)]);
    /// assert_eq!((graph.node_count(), graph.edges()), (4, &[[3, 1]][..]));
    /// ```
    pub fn from_nodes_and_pairs<Id: Display>(
        nodes: impl IntoIterator<Item = Id>,
        pairs: impl IntoIterator<Item = (Id, Id)>,
    ) -> Self {
        let mut ids = IdBuilder::default();
        for node in nodes {
            ids.node(node);
        }
        for (source, target) in pairs {
            ids.edge(source, target);
        }
        ids.builder.build()
    }

    /// Like [`Self::from_pairs`], with a weight for each edge. A heavier edge pulls harder. NaN
    /// counts as 1, and infinity as the largest number.
    pub fn from_weighted_pairs<Id: Display>(
        edges: impl IntoIterator<Item = (Id, Id, f32)>,
    ) -> Self {
        let mut ids = IdBuilder::default();
        for (source, target, weight) in edges {
            let row = ids.edge(source, target);
            ids.builder.set_weight(row, finite(weight));
        }
        ids.builder.build()
    }

    /// An undirected graph of the nodes `0`, `1` and so on, from their numbers. Weights are as in
    /// [`Self::from_weighted_pairs`].
    ///
    /// ```
    /// let graph = springloom::Graph::from_arrays(4, vec![[0, 1], [1, 2]], Some(&[1.0, 3.0]))?;
    /// assert_eq!((graph.node_count(), graph.id(3)), (4, "3"));
    /// # Ok::<(), springloom::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an end is not below `node_count`, or there is not one weight for each edge.
    pub fn from_arrays(
        node_count: usize,
        edges: Vec<[u32; 2]>,
        weights: Option<&[f32]>,
    ) -> Result<Self, Error> {
        let refuse = |cause| Err(Error::InvalidArgument(cause));
        if node_count > Self::MAX_NODES || edges.len() > Self::MAX_EDGES {
            return refuse(format!(
                "a graph has at most {} nodes and {} edges",
                Self::MAX_NODES,
                Self::MAX_EDGES
            ));
        }
        if let Some(end) = edges.as_flattened().iter().find(|&&end| end as usize >= node_count) {
            return refuse(format!("an edge ends at node {end}, but there are {node_count} nodes"));
        }
        if let Some(weights) = weights {
            check_count(weights.len(), "weights", edges.len(), "edges")?;
        }
        let mut builder = GraphBuilder::numbered(node_count, edges);
        for (row, &weight) in weights.unwrap_or_default().iter().enumerate() {
            builder.set_weight(row, finite(weight));
        }
        Ok(builder.build())
    }

    /// The same graph with other ids, one for each node.
    ///
    /// ```
    /// let graph = springloom::Graph::from_arrays(2, vec![[0, 1]], None)?.with_ids(["warp", "weft"])?;
    /// assert_eq!(graph.find("weft"), Some(1));
    /// # Ok::<(), springloom::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are too few or too many, or two are the same.
    pub fn with_ids(
        mut self,
        ids: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self, Error> {
        let mut distinct = Interner::default();
        for (node, id) in ids.into_iter().enumerate() {
            let id = id.as_ref();
            if distinct.intern(id) as usize != node {
                return Err(Error::InvalidArgument(format!("two nodes have the id {id:?}")));
            }
        }
        check_count(distinct.len(), "ids", self.node_count(), "nodes")?;
        self.set_ids(distinct);
        Ok(self)
    }

    /// The same graph with other [stored positions](Self::stored_positions), for
    /// [`Start::Given`](crate::Start::Given). A node whose position is not finite has none.
    ///
    /// # Errors
    /// Unless there is one for each node.
    pub fn with_positions(mut self, positions: &[[f32; 3]]) -> Result<Self, Error> {
        check_count(positions.len(), "positions", self.node_count(), "nodes")?;
        let points = positions.iter().map(|&position| Vec3::from(position));
        self.set_positions(points.map(|at| if at.is_finite() { at } else { Vec3::NAN }).collect());
        Ok(self)
    }

    /// A generated graph with the ids `0`, `1` and so on, and three edges per node where the kind leaves a choice.
    ///
    /// # Errors
    /// If no graph of the kind has that size.
    pub fn generate(kind: GraphKind, node_count: usize, seed: u64) -> Result<Self, Error> {
        Self::generate_with_edges(kind, node_count, None, seed)
    }

    /// The same with exactly `edge_count` edges, if that is given.
    ///
    /// # Errors
    /// As [`Self::generate`].
    pub fn generate_with_edges(
        kind: GraphKind,
        node_count: usize,
        edge_count: Option<usize>,
        seed: u64,
    ) -> Result<Self, Error> {
        Ok(graph::generate(kind, node_count, edge_count, seed)?)
    }

    /// The structure and direction of any petgraph graph. A node's id is its index there.
    ///
    /// ```
    /// let mut chain = petgraph::Graph::<&str, ()>::new();
    /// let (first, second) = (chain.add_node("first"), chain.add_node("second"));
    /// chain.add_node("alone");
    /// chain.add_edge(first, second, ());
    ///
    /// let layout = springloom::layout(&springloom::Graph::from_petgraph(&chain))?;
    /// assert!(layout.position(second.index()).is_some());
    /// assert_eq!(layout.positions().len(), 3);
    /// # Ok::<(), springloom::Error>(())
    /// ```
    #[cfg(feature = "petgraph")]
    pub fn from_petgraph<G>(graph: G) -> Self
    where
        G: petgraph::visit::IntoEdgeReferences
            + petgraph::visit::IntoNodeIdentifiers
            + petgraph::visit::NodeIndexable
            + petgraph::visit::GraphProp,
    {
        use petgraph::visit::EdgeRef;

        let mut ids = IdBuilder::default();
        ids.builder.set_directed(graph.is_directed());
        for node in graph.node_identifiers() {
            ids.node(graph.to_index(node));
        }
        for edge in graph.edge_references() {
            ids.edge(graph.to_index(edge.source()), graph.to_index(edge.target()));
        }
        ids.builder.build()
    }

    /// A node's value of an attribute, as it was written in the file.
    pub fn attribute(&self, id: impl Display, name: &str) -> Option<&str> {
        self.node_column(name)?.text(self.find(&id.to_string())?)
    }
}

/// Fails unless there are as many `things` as `owners`.
pub(super) fn check_count(
    count: usize,
    things: &str,
    wanted: usize,
    owners: &str,
) -> Result<(), Error> {
    if count == wanted {
        return Ok(());
    }
    Err(Error::InvalidArgument(format!("there are {count} {things} for {wanted} {owners}")))
}

fn finite(weight: f32) -> f32 {
    if weight.is_nan() { 1.0 } else { weight.clamp(f32::MIN, f32::MAX) }
}

/// Adds nodes by anything that can be written, without a string for each.
#[derive(Default)]
struct IdBuilder {
    builder: GraphBuilder,
    text: String,
}

impl IdBuilder {
    fn node(&mut self, id: impl Display) -> u32 {
        self.text.clear();
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{id}");
        self.builder.node(&self.text)
    }

    fn edge(&mut self, source: impl Display, target: impl Display) -> usize {
        let ends = (self.node(source), self.node(target));
        self.builder.edge(ends.0, ends.1)
    }
}
