//! Attributes of nodes or of edges.

use super::{interner::Interner, texts::Texts};

const MISSING: u32 = u32::MAX;
/// Repeated values are stored once, up to this many distinct ones. Beyond that the look-up costs
/// more than it saves.
const MAX_SHARED_VALUES: usize = 4096;

/// The narrowest type that fits every value of a [`Column`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnKind {
    /// Whole numbers.
    Integer,
    /// Finite numbers.
    Number,
    /// `true` and `false`, in any letter case.
    Boolean,
    /// Anything else, including codes with leading zeros.
    Text,
}

impl ColumnKind {
    /// The kind's name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Integer => "integer",
            Self::Number => "number",
            Self::Boolean => "boolean",
            Self::Text => "text",
        }
    }

    pub(crate) fn of(text: &str) -> Self {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        if matches!(unsigned.as_bytes(), [b'0', b'0'..=b'9', ..]) {
            Self::Text
        } else if text.parse::<i64>().is_ok() {
            Self::Integer
        } else if text.parse().is_ok_and(f64::is_finite) {
            Self::Number
        } else if text.eq_ignore_ascii_case("true") || text.eq_ignore_ascii_case("false") {
            Self::Boolean
        } else {
            Self::Text
        }
    }

    fn widened(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Integer | Self::Number, Self::Integer | Self::Number) => Self::Number,
            _ => Self::Text,
        }
    }
}

/// One named attribute, with a value or none for each node or edge. Values keep their spelling.
#[derive(Clone, Debug)]
pub struct Column {
    name: String,
    kind: Option<ColumnKind>,
    value_of_row: Vec<u32>,
    shared: Interner,
    unshared: Texts,
}

impl Column {
    /// The values in these `rows`.
    pub(crate) fn select(&self, rows: &[u32]) -> Self {
        let mut column = Self::new(self.name());
        column.widen(self.kind());
        for (index, &row) in rows.iter().enumerate() {
            column.set(index, self.text(row as usize).unwrap_or_default());
        }
        column
    }

    /// The column of this name, else of this name in another letter case.
    pub(crate) fn named<'a>(columns: &'a [Self], name: &str) -> Option<&'a Self> {
        let other_case = |column: &&Self| column.name().eq_ignore_ascii_case(name);
        Self::named_exactly(columns, name).or_else(|| columns.iter().find(other_case))
    }

    /// The column of just this name.
    pub(crate) fn named_exactly<'a>(columns: &'a [Self], name: &str) -> Option<&'a Self> {
        columns.iter().find(|column| column.name() == name)
    }

    /// A column whose values are all missing.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            kind: None,
            value_of_row: Vec::new(),
            shared: Interner::default(),
            unshared: Texts::default(),
        }
    }

    /// The attribute's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The type that fits all values.
    pub fn kind(&self) -> ColumnKind {
        self.kind.unwrap_or(ColumnKind::Text)
    }

    pub(crate) fn is_numeric(&self) -> bool {
        matches!(self.kind(), ColumnKind::Integer | ColumnKind::Number)
    }

    /// Makes the column's type hold `kind` too, as when a file declares `"7"` to be text.
    pub(crate) fn widen(&mut self, kind: ColumnKind) {
        self.kind = Some(self.kind.map_or(kind, |so_far| so_far.widened(kind)));
    }

    pub(crate) fn rename(&mut self, name: String) {
        self.name = name;
    }

    /// Whether every value is missing.
    pub fn is_empty(&self) -> bool {
        self.value_of_row.iter().rev().all(|&value| value == MISSING)
    }

    /// How many rows take memory: all up to the last that was set.
    pub(crate) fn stored_rows(&self) -> usize {
        self.value_of_row.len()
    }

    pub(crate) fn unset(&mut self, row: usize) {
        if let Some(value) = self.value_of_row.get_mut(row) {
            *value = MISSING;
        }
    }

    /// The value of a node or an edge, as it was written.
    pub fn text(&self, row: usize) -> Option<&str> {
        let value = *self.value_of_row.get(row).filter(|&&value| value != MISSING)? as usize;
        Some(match value.checked_sub(MAX_SHARED_VALUES) {
            None => self.shared.text(value),
            Some(index) => self.unshared.get(index),
        })
    }

    /// The value of a node or an edge, if it is a finite number.
    pub fn number(&self, row: usize) -> Option<f64> {
        self.text(row)?.parse().ok().filter(|number: &f64| number.is_finite())
    }

    /// Sets the value of a node or an edge. An empty text is no value, and changes nothing.
    pub fn set(&mut self, row: usize, text: &str) {
        if text.is_empty() {
            return;
        }
        if self.kind != Some(ColumnKind::Text) {
            self.widen(ColumnKind::of(text));
        }
        if row >= self.value_of_row.len() {
            self.value_of_row.resize(row + 1, MISSING);
        }
        self.value_of_row[row] = if self.shared.len() < MAX_SHARED_VALUES {
            // Not `intern`, whose table of small numbers could take megabytes in each column.
            self.shared.intern_text(text)
        } else {
            MAX_SHARED_VALUES as u32 + self.unshared.push(text)
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn column_of(values: &[&str]) -> Column {
        let mut column = Column::new("values");
        values.iter().enumerate().for_each(|(row, text)| column.set(row, text));
        column
    }

    #[test]
    fn the_kind_is_the_narrowest_that_fits() {
        assert_eq!(column_of(&["1", "", "-2"]).kind(), ColumnKind::Integer);
        assert_eq!(column_of(&["1", "0.50"]).kind(), ColumnKind::Number);
        assert_eq!(column_of(&["True", "false"]).kind(), ColumnKind::Boolean);
        assert_eq!(column_of(&["1", "007"]).kind(), ColumnKind::Text);
        assert_eq!(column_of(&["1", "nan"]).kind(), ColumnKind::Text);
    }

    #[test]
    fn a_large_value_takes_no_table_of_its_size() {
        assert_eq!(column_of(&["2000000"]).shared.direct_table_len(), 0);
    }

    #[test]
    fn values_keep_their_spelling_however_many_there_are() {
        let mut column = Column::new("values");
        (0..10_000).for_each(|row| column.set(row * 2, &format!("{row}.50")));
        assert!((0..10_000).all(|row| column.text(row * 2) == Some(&format!("{row}.50"))));
        assert_eq!(
            (column.number(2), column.text(1), column.text(50_000)),
            (Some(1.5), None, None)
        );
    }
}
