//! The ways to get a [`Graph`].

use std::fmt::{Display, Write};
use std::path::Path;

use super::Error;
use crate::formats::{self, ReadOptions};
use crate::graph::{self, Graph, GraphBuilder, GraphKind};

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
        let mut drafter = Drafter::default();
        for node in nodes {
            drafter.node(node);
        }
        for (source, target) in pairs {
            drafter.edge(source, target);
        }
        drafter.builder.build()
    }

    /// Like [`Self::from_pairs`], with a weight for each edge. A heavier edge pulls harder. NaN
    /// counts as 1, and infinity as the largest number.
    pub fn from_weighted_pairs<Id: Display>(
        edges: impl IntoIterator<Item = (Id, Id, f32)>,
    ) -> Self {
        let mut drafter = Drafter::default();
        for (source, target, weight) in edges {
            let row = drafter.edge(source, target);
            let weight = if weight.is_nan() { 1.0 } else { weight.clamp(f32::MIN, f32::MAX) };
            drafter.builder.set_weight(row, weight);
        }
        drafter.builder.build()
    }

    /// Reads a file in any format that the command line reads, detected by its content. `-` is
    /// standard input.
    ///
    /// # Errors
    /// If the file cannot be read, or is malformed or ambiguous.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self::open_with(path, &ReadOptions::default())?.0)
    }

    /// The same with options. It also returns a sentence for each kind of thing that was merged,
    /// skipped or guessed.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = folder.path().join("flights.csv");
    /// use springloom::{Graph, ReadOptions};
    ///
    /// std::fs::write(&path, "seats,leaves,lands\n180,OSL,LIS\n90,LIS,OSL\n").unwrap();
    /// let options = ReadOptions::default().source("leaves").target("lands").weight("seats");
    /// let (graph, warnings) = Graph::open_with(&path, &options)?;
    /// assert_eq!((graph.id(0), graph.edge_count()), ("OSL", 1));
    /// assert!(warnings.iter().any(|warning| warning.contains("repeated")));
    /// # Ok::<(), springloom::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn open_with(
        path: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<(Self, Vec<String>), Error> {
        let loaded = formats::read(path, options)?;
        Ok((loaded.graph, loaded.report.warnings))
    }

    /// A generated graph with the ids `0`, `1` and so on, and three edges per node where the kind leaves a choice.
    ///
    /// # Errors
    /// If no graph of the kind has that size.
    pub fn generate(kind: GraphKind, node_count: usize, seed: u64) -> Result<Self, Error> {
        Ok(graph::generate(kind, node_count, None, seed)?)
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

        let mut drafter = Drafter::default();
        drafter.builder.set_directed(graph.is_directed());
        for node in graph.node_identifiers() {
            drafter.node(graph.to_index(node));
        }
        for edge in graph.edge_references() {
            drafter.edge(graph.to_index(edge.source()), graph.to_index(edge.target()));
        }
        drafter.builder.build()
    }

    /// A node's value of an attribute, as it was written in the file.
    pub fn attribute(&self, id: impl Display, name: &str) -> Option<&str> {
        self.node_column(name)?.text(self.find(&id.to_string())?)
    }
}

/// Adds nodes by anything that can be written, without a string for each.
#[derive(Default)]
struct Drafter {
    builder: GraphBuilder,
    text: String,
}

impl Drafter {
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
