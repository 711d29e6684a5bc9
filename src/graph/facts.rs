//! Counts and names that describe a graph.

use super::column::Column;
use super::components::Components;
use super::data::Graph;

/// What [`Graph::facts`] finds.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct GraphFacts {
    /// The number of connected components.
    pub components: usize,
    /// The number of nodes in the largest.
    pub largest_component: usize,
    /// The number of edges from a node to itself.
    pub self_loops: usize,
    /// The number of edges that repeat an earlier pair, in either direction.
    pub merged_edges: usize,
    /// The number of nodes that have a stored position.
    pub positioned_nodes: usize,
    /// The attribute that labels the nodes by default; `None` if their ids do.
    pub label: Option<String>,
    /// The nodes' attributes.
    pub node_attributes: Vec<AttributeFacts>,
    /// The edges' attributes.
    pub edge_attributes: Vec<AttributeFacts>,
}

/// An attribute of nodes or edges.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct AttributeFacts {
    /// Its name.
    pub name: String,
    /// What its values are, such as `number` or `text`.
    pub kind: &'static str,
}

impl Graph {
    /// Counts components, loops and the like, in time proportional to the graph's size.
    pub fn facts(&self) -> GraphFacts {
        let components = Components::new(self.adjacency());
        let describe = |column: &Column| AttributeFacts {
            name: column.name().into(),
            kind: column.kind().name(),
        };
        GraphFacts {
            components: components.count(),
            largest_component: components.sizes.first().map_or(0, |&size| size as usize),
            self_loops: self.self_loop_count(),
            merged_edges: self.merged_edge_count(),
            positioned_nodes: self
                .positions()
                .unwrap_or_default()
                .iter()
                .filter(|at| at.is_finite())
                .count(),
            label: self.label_column().map(|column| column.name().into()),
            node_attributes: self.node_columns().iter().map(describe).collect(),
            edge_attributes: self.edge_columns().iter().map(describe).collect(),
        }
    }

    /// The positions that came with the graph's file; NaN for a node that has none.
    pub fn stored_positions(&self) -> Option<&[[f32; 3]]> {
        self.positions().map(bytemuck::cast_slice)
    }
}
