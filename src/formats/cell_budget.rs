//! A column takes a cell for every row up to its last value, so a few values in many columns could
//! take gigabytes.

use super::cell;
use crate::graph::Column;

const FREE_CELLS: usize = 64 << 20;
const CELLS_PER_VALUE: usize = 32;
/// Lets the largest graphs have a few attributes that are rarely set.
const CELLS_PER_ROW: usize = 4;

/// Counts the cells of all attributes of the nodes, or of the edges.
#[derive(Default)]
pub(super) struct CellBudget {
    cell_count: usize,
    value_count: usize,
    row_count: usize,
}

impl CellBudget {
    /// [`Column::set`], unless the cells would far outnumber the values.
    #[inline]
    pub fn set(&mut self, column: &mut Column, row: usize, text: &str) -> Result<(), String> {
        if text.is_empty() {
            return Ok(());
        }
        self.cell_count += (row + 1).saturating_sub(column.stored_rows());
        self.value_count += 1;
        self.row_count = self.row_count.max(row + 1);
        let allowance = CELLS_PER_VALUE * self.value_count + CELLS_PER_ROW * self.row_count;
        if self.cell_count > FREE_CELLS + allowance {
            let name = cell::quoted(column.name());
            return Err(format!("too many attributes, such as {name}, have hardly any values"));
        }
        column.set(row, text);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn past_the_free_cells_only_a_few_columns_may_be_sparse() {
        let mut budget = CellBudget { cell_count: FREE_CELLS, ..CellBudget::default() };
        let mut add_column = || budget.set(&mut Column::new("rare"), 9999, "x");
        assert!((0..CELLS_PER_ROW).all(|_| add_column().is_ok()));
        assert!(add_column().unwrap_err().contains("hardly any"));
    }
}
