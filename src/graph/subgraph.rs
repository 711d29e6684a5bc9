//! A part of a graph, as a graph of its own.

use super::{Graph, GraphBuilder};

impl Graph {
    /// The graph of `nodes`, which ascend, and of the edges between them, with all attributes.
    #[cfg(feature = "viewer")]
    pub(crate) fn subgraph(&self, nodes: &[u32]) -> Self {
        self.part(nodes, |_| true).build_with_labels(self.shared.label_column)
    }

    /// Like [`Self::subgraph`] with only the edges that pass `is_kept`, as a builder to add to.
    pub(crate) fn part(&self, nodes: &[u32], is_kept: impl Fn([u32; 2]) -> bool) -> GraphBuilder {
        let mut builder = GraphBuilder::new();
        builder.set_directed(self.is_directed());
        let mut numbers = vec![None; self.node_count()];
        for node in nodes.iter().map(|&node| node as usize) {
            let number = *numbers[node].insert(builder.node(self.id(node)));
            if let Some(positions) = self.positions() {
                builder.set_position(number, positions[node]);
            }
        }
        let mut rows = Vec::new();
        for (row, &ends) in self.edges().iter().enumerate() {
            if let [Some(source), Some(target)] = ends.map(|end| numbers[end as usize])
                && is_kept(ends)
            {
                let new_row = builder.edge(source, target);
                if let Some(weights) = self.weights() {
                    builder.set_weight(new_row, weights[row]);
                }
                rows.push(row as u32);
            }
        }
        self.node_columns().iter().for_each(|all| builder.add_node_column(all.select(nodes)));
        self.edge_columns().iter().for_each(|all| builder.add_edge_column(all.select(&rows)));
        builder
    }
}

/// The `values` in these `rows`.
#[cfg(feature = "viewer")]
pub(crate) fn picked<T: Copy>(values: &[T], rows: &[u32]) -> Vec<T> {
    rows.iter().map(|&row| values[row as usize]).collect()
}

#[cfg(all(test, feature = "viewer"))]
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
