//! The rules that pick a file's columns, for a table that is in memory.

use super::edge_table::ends_and_weight;
use super::table::{SampleRow, find_named};
use super::{ReadError, ReadOptions, node_table};

/// The names and the first rows of a table in memory, to pick its columns as those of a file.
///
/// ```
/// let sample = springloom::TableSample::new(["km", "To", "From"], [["2744", "LIS", "OSL"]]);
/// let columns = sample.edge_columns(&springloom::ReadOptions::default().weight("km"))?;
/// assert_eq!((columns.ends, columns.weight), ([2, 1], Some(0)));
/// # Ok::<(), springloom::ReadError>(())
/// ```
#[derive(Clone, Debug)]
pub struct TableSample {
    names: Vec<String>,
    rows: Vec<SampleRow>,
}

/// The roles in an edge table. Columns count from 0.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EdgeColumns {
    /// Source and target.
    pub ends: [usize; 2],
    /// The weights, if there are any.
    pub weight: Option<usize>,
    /// A sentence for each guess.
    pub warnings: Vec<String>,
}

impl TableSample {
    /// A missing value is an empty cell.
    pub fn new<Row: IntoIterator<Item: Into<String>>>(
        names: impl IntoIterator<Item: Into<String>>,
        rows: impl IntoIterator<Item = Row>,
    ) -> Self {
        let row = |(cells, line): (Row, u64)| SampleRow {
            line,
            cells: cells.into_iter().map(Into::into).collect(),
        };
        Self {
            names: names.into_iter().map(Into::into).collect(),
            rows: rows.into_iter().zip(1..).map(row).collect(),
        }
    }

    /// The columns that `source`, `target` and `weight` in `options` name, or else the usual ones.
    ///
    /// # Errors
    /// If an option names no column, or there are no two different columns for the ends.
    pub fn edge_columns(&self, options: &ReadOptions) -> Result<EdgeColumns, ReadError> {
        if self.names.len() < 2 {
            return Err(ReadError::Options("an edge table needs two columns or more".into()));
        }
        let mut warnings = Vec::new();
        let (ends, weight) = ends_and_weight(&self.names, &self.rows, options, &mut warnings)
            .map_err(ReadError::Options)?;
        Ok(EdgeColumns { ends, weight, warnings })
    }

    /// The column of ids in a node table: one that is named so and holds nodes of the graph, or
    /// else the one that holds most, or else the first.
    pub fn id_column(&self, is_node: impl Fn(&str) -> bool) -> usize {
        let axes = ["x", "y", "z"].map(|axis| find_named(&self.names, &[axis]));
        node_table::id_column(&self.names, axes, &self.rows, is_node)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn row_numbers_are_skipped_and_guesses_are_told() {
        let rows = [["0", "a", "b", "3"], ["1", "b", "c", "4"]];
        let sample = TableSample::new(["index", "one", "other", "count"], rows);
        let columns = sample.edge_columns(&ReadOptions::default()).unwrap();
        assert_eq!((columns.ends, columns.weight, columns.warnings.len()), ([1, 2], Some(3), 2));
        let error = sample.edge_columns(&ReadOptions::default().source("none")).unwrap_err();
        assert!(error.to_string().starts_with("option `source=none` names no column"));
        assert!(TableSample::new(["one"], [["a"]]).edge_columns(&ReadOptions::default()).is_err());
    }

    #[test]
    fn the_ids_are_in_the_column_that_holds_nodes() {
        let sample = TableSample::new(["name", "x", "code"], [["Ann", "1", "1"], ["Bo", "2", "2"]]);
        assert_eq!(sample.id_column(|id| ["1", "2"].contains(&id)), 2);
        assert_eq!(sample.id_column(|id| ["Bo", "1", "2"].contains(&id)), 0);
    }
}
