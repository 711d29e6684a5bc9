//! A part of a graph, as a graph of its own.

use std::sync::Arc;

use super::{Adjacency, Graph, Interner};

impl Graph {
    /// The graph of `nodes`, which ascend, and of the edges between them, with all attributes.
    pub(crate) fn subgraph(&self, nodes: &[u32]) -> Self {
        let mut numbers = vec![None; self.node_count()];
        let mut ids = Interner::default();
        for &node in nodes {
            numbers[node as usize] = Some(ids.intern(self.id(node as usize)));
        }
        let kept = (0..).zip(&self.edges).filter_map(|(row, &[source, target])| {
            Some((row, [numbers[source as usize]?, numbers[target as usize]?]))
        });
        let (rows, edges): (Vec<u32>, Vec<_>) = kept.unzip();
        Self {
            ids,
            adjacency: Arc::new(Adjacency::from_edges(nodes.len(), &edges)),
            edges,
            weights: self.weights.as_deref().map(|weights| picked(weights, &rows)),
            is_directed: self.is_directed,
            positions: self.positions.as_deref().map(|positions| picked(positions, nodes)),
            node_columns: self.node_columns.iter().map(|all| all.select(nodes)).collect(),
            edge_columns: self.edge_columns.iter().map(|all| all.select(&rows)).collect(),
            label_column: self.label_column,
            communities: Default::default(),
            component_of_node: Default::default(),
        }
    }
}

/// The `values` in these `rows`.
pub(crate) fn picked<T: Copy>(values: &[T], rows: &[u32]) -> Vec<T> {
    rows.iter().map(|&row| values[row as usize]).collect()
}

#[cfg(test)]
mod tests {
    use crate::graph::{Column, ColumnKind, GraphBuilder};

    #[test]
    fn a_subgraph_keeps_ids_labels_weights_and_the_kinds_of_attributes() {
        let mut builder = GraphBuilder::new();
        let (mut names, mut codes) = (Column::new("name"), Column::new("code"));
        for (row, (source, target, code)) in
            [("a", "b", "x"), ("c", "b", "7"), ("c", "d", "y")].into_iter().enumerate()
        {
            let ends = [source, target].map(|id| builder.node(id));
            builder.edge(ends[0], ends[1]);
            builder.set_weight(row, row as f32 + 2.0);
            codes.set(row, code);
        }
        names.set(2, "Sea");
        builder.add_node_column(names);
        builder.add_edge_column(codes);
        let part = builder.build().subgraph(&[1, 2]);
        assert_eq!((part.label(0), part.label(1), part.find("c")), ("b", "Sea", Some(1)));
        assert_eq!((part.edges(), part.weights()), (&[[1, 0]][..], Some(&[3.0][..])));
        let codes = &part.edge_columns()[0];
        assert_eq!((codes.text(0), codes.kind()), (Some("7"), ColumnKind::Text));
    }
}
