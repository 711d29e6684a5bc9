//! Cells to attribute columns.

use super::{Row, SampleRow, numeric_share, values};
use crate::formats::cell::{self, DecimalMark};
use crate::formats::cell_budget::CellBudget;
use crate::graph::Column;

/// The columns of a table that play no other role.
pub(in crate::formats) struct Attributes {
    attributes: Vec<Attribute>,
    budget: CellBudget,
}

struct Attribute {
    index: usize,
    column: Column,
    /// Set if the column is one of numbers, where `NA` is no value and `0,5` is `0.5`.
    mark: Option<DecimalMark>,
}

impl Attributes {
    pub fn new(
        names: &[String],
        taken: &[Option<usize>],
        rows: &[SampleRow],
        delimiter: u8,
    ) -> Self {
        let mut used = foldhash::HashSet::default();
        let free = (0..names.len()).filter(|&index| !taken.contains(&Some(index)));
        let attributes = free.map(|index| {
            let mut name = cell::unescape_formula(&names[index]).to_owned();
            if name.is_empty() {
                name = format!("column {}", index + 1);
            }
            while !used.insert(name.clone()) {
                name = format!("{name} ({})", index + 1);
            }
            let is_numeric = numeric_share(rows, index) == Some(1.0);
            let mark = is_numeric.then(|| DecimalMark::detect(values(rows, index), delimiter));
            Attribute { index, column: Column::new(name), mark }
        });
        Self { attributes: attributes.collect(), budget: CellBudget::default() }
    }

    /// Gives the node or edge numbered `item` the values in `row`.
    #[inline]
    pub fn set(&mut self, item: usize, row: Row) -> Result<(), String> {
        let filled = self.attributes.iter_mut().take_while(|it| it.index < row.0.len());
        for Attribute { index, column, mark } in filled {
            let text = row.cell(*index);
            match mark {
                Some(_) if cell::is_missing(text) => {}
                Some(mark) => self.budget.set(column, item, &mark.normalise(text))?,
                None => self.budget.set(column, item, text)?,
            }
        }
        Ok(())
    }

    /// The columns that got any value.
    pub fn finish(self) -> impl Iterator<Item = Column> {
        self.attributes
            .into_iter()
            .map(|attribute| attribute.column)
            .filter(|column| !column.is_empty())
    }
}
