//! Reading physical values from an attribute.

use super::SimulationError;
use crate::graph::Column;

/// The largest factor that an attribute may give.
pub(crate) const MAX_AMOUNT: f32 = 1e6;

pub(super) struct Source<'a> {
    column: &'a Column,
    purpose: &'static str,
    row_count: usize,
}

impl<'a> Source<'a> {
    pub fn find(
        columns: &'a [Column],
        name: String,
        purpose: &'static str,
        row_count: usize,
    ) -> Result<Self, SimulationError> {
        let Some(column) = Column::named(columns, &name) else {
            let names: Vec<_> = columns.iter().map(Column::name).collect();
            let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            return Err(SimulationError::InvalidColumn {
                name,
                purpose,
                cause: format!("there is no such attribute (there are: {known})"),
            });
        };
        Ok(Self { column, purpose, row_count })
    }

    /// Factors; 1 where a value is missing.
    pub fn amounts(&self) -> Result<Vec<f32>, SimulationError> {
        self.values(1.0, "a number from 0 to 1,000,000", |row, _| {
            Some(self.column.number(row)? as f32)
                .filter(|amount| (0.0..=MAX_AMOUNT).contains(amount))
        })
    }

    /// False where a value is missing.
    pub fn flags(&self) -> Result<Vec<bool>, SimulationError> {
        self.values(false, "true, false, yes, no, 1 or 0", |_, text| {
            match text.to_lowercase().as_str() {
                "true" | "t" | "yes" | "y" | "x" | "1" | "1.0" => Some(true),
                "false" | "f" | "no" | "n" | "0" | "0.0" => Some(false),
                _ => None,
            }
        })
    }

    fn values<T: Copy>(
        &self,
        missing: T,
        expected: &str,
        parse: impl Fn(usize, &str) -> Option<T>,
    ) -> Result<Vec<T>, SimulationError> {
        let value = |row| match self.column.text(row) {
            None => Ok(missing),
            Some(text) => parse(row, text).ok_or_else(|| SimulationError::InvalidColumn {
                name: self.column.name().to_owned(),
                purpose: self.purpose,
                cause: format!("{text:?} is not {expected}"),
            }),
        };
        (0..self.row_count).map(value).collect()
    }
}
