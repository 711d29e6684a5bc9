//! Attribute storage for formats in which each node and edge lists its own keys and values.

use super::cell_budget::CellBudget;
use super::{cell, warn_count};
use crate::graph::{Column, ColumnKind, GraphBuilder};

const MAX_COLUMNS: usize = 10_000;

/// The attributes of nodes, or those of edges.
#[derive(Default)]
pub(super) struct Columns {
    index_of_name: foldhash::HashMap<String, usize>,
    columns: Vec<Column>,
    budget: CellBudget,
}

impl Columns {
    /// The number of the column with this name, which is added if it is new.
    pub fn index(&mut self, name: &str) -> Result<usize, String> {
        if let Some(&index) = self.index_of_name.get(name) {
            return Ok(index);
        }
        if self.columns.len() == MAX_COLUMNS {
            return Err(format!("there are more than {MAX_COLUMNS} different attributes"));
        }
        self.index_of_name.insert(name.to_owned(), self.columns.len());
        self.columns.push(Column::new(name));
        Ok(self.columns.len() - 1)
    }

    /// An empty text is no value, and changes nothing.
    pub fn set(&mut self, row: usize, name: &str, text: &str) -> Result<(), String> {
        let index = self.index(name)?;
        self.set_at(row, index, text)
    }

    /// Like [`Self::set`], for a format in which quotes can mark `"7"` as text.
    pub fn set_marked(
        &mut self,
        row: usize,
        name: &str,
        text: &str,
        is_text: bool,
    ) -> Result<(), String> {
        let index = self.index(name)?;
        self.set_as(row, index, text, is_text.then_some(ColumnKind::Text))
    }

    /// Like [`Self::set`], with a result of [`Self::index`].
    pub fn set_at(&mut self, row: usize, index: usize, text: &str) -> Result<(), String> {
        self.budget.set(&mut self.columns[index], row, text)
    }

    /// Like [`Self::set_at`], for a value whose type the file may have declared.
    pub fn set_as(
        &mut self,
        row: usize,
        index: usize,
        text: &str,
        kind: Option<ColumnKind>,
    ) -> Result<(), String> {
        if let Some(kind) = kind
            && !text.is_empty()
        {
            self.columns[index].widen(kind);
        }
        self.set_at(row, index, text)
    }

    pub fn unset(&mut self, row: usize, name: &str) {
        if let Some(&index) = self.index_of_name.get(name) {
            self.columns[index].unset(row);
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.index_of_name.contains_key(name)
    }

    pub fn column(&self, index: usize) -> &Column {
        &self.columns[index]
    }

    /// The columns that got any value.
    pub fn finish(self) -> impl Iterator<Item = Column> {
        self.columns.into_iter().filter(|column| !column.is_empty())
    }
}

/// All that a reader collects beside the nodes and edges themselves.
#[derive(Default)]
pub(super) struct Attributes {
    pub nodes: Columns,
    pub edges: Columns,
    /// For each edge, if the format lets edges differ.
    is_directed: Vec<bool>,
    unusable_weights: usize,
}

impl Attributes {
    /// Parses an edge's weight. Text that is not a number is counted for a warning.
    pub fn set_weight(&mut self, builder: &mut GraphBuilder, row: usize, text: &str) {
        let text = text.trim();
        match cell::DecimalMark::Point.parse(text).filter(|weight| weight.is_finite()) {
            Some(weight) => builder.set_weight(row, cell::capped(weight)),
            None => self.unusable_weights += usize::from(!text.is_empty()),
        }
    }

    /// Notes the direction of the next edge. Call it for every edge, or for none.
    pub fn push_direction(&mut self, is_directed: bool) {
        self.is_directed.push(is_directed);
    }

    /// Hands the columns over. If directions were noted, the graph takes that of most edges, and
    /// the other edges are marked in the column `directed`.
    pub fn finish(self, builder: &mut GraphBuilder, warnings: &mut Vec<String>) {
        self.nodes.finish().for_each(|column| builder.add_node_column(column));
        self.edges.finish().for_each(|column| builder.add_edge_column(column));
        warn_count(warnings, self.unusable_weights, "weight", "had no number and became 1");
        if self.is_directed.is_empty() {
            return;
        }
        let directed_count = self.is_directed.iter().filter(|&&is_directed| is_directed).count();
        let usual = 2 * directed_count >= self.is_directed.len();
        builder.set_directed(usual);
        let mut column = Column::new("directed");
        for (row, _) in self.is_directed.iter().enumerate().filter(|&(_, &own)| own != usual) {
            column.set(row, if usual { "false" } else { "true" });
        }
        if !column.is_empty() {
            builder.add_edge_column(column);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_are_limited_in_number() {
        let mut columns = Columns::default();
        assert!((0..MAX_COLUMNS).all(|name| columns.index(&name.to_string()).is_ok()));
        assert!(columns.index("one more").unwrap_err().contains("10000"));
    }

    #[test]
    fn the_minority_of_directions_is_marked() {
        let (mut builder, mut attributes) = (GraphBuilder::new(), Attributes::default());
        let node = builder.node("a");
        for is_directed in [false, true, false] {
            builder.edge(node, node);
            attributes.push_direction(is_directed);
        }
        attributes.finish(&mut builder, &mut Vec::new());
        let graph = builder.build();
        assert!(!graph.is_directed());
        assert_eq!(
            [0, 1, 2].map(|row| graph.edge_columns()[0].text(row)),
            [None, Some("true"), None]
        );
    }
}
