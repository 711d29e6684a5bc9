//! Attributes that a file declares once, with a type and a default, and then refers to by an id.

use std::borrow::Cow;

use crate::formats::keyed::Columns;
use crate::graph::{Column, ColumnKind};

/// A few lines of defaults could otherwise fill gigabytes.
const FREE_DEFAULT_BYTES: usize = 256 << 20;
const DEFAULT_BYTES_PER_ROW: usize = 256;

/// The declarations for nodes, or those for edges.
#[derive(Default)]
pub(in crate::formats) struct Keys {
    key_of_id: foldhash::HashMap<String, Key>,
    defaults: Vec<(Key, String)>,
    latest: Option<Key>,
}

#[derive(Clone, Copy)]
struct Key {
    column: usize,
    kind: Option<ColumnKind>,
}

impl Keys {
    pub fn declare(
        &mut self,
        columns: &mut Columns,
        id: &str,
        name: &str,
        type_name: Option<&str>,
    ) -> Result<(), String> {
        let kind = type_name.map(|name| match name.to_ascii_lowercase().as_str() {
            "int" | "integer" | "long" | "short" | "byte" | "biginteger" => ColumnKind::Integer,
            "float" | "double" | "bigdecimal" => ColumnKind::Number,
            "boolean" => ColumnKind::Boolean,
            _ => ColumnKind::Text,
        });
        let key = Key { column: columns.index(name)?, kind };
        self.key_of_id.insert(id.to_owned(), key);
        self.latest = Some(key);
        Ok(())
    }

    /// Gives the latest declaration its default.
    pub fn set_default(&mut self, text: &str) {
        if let Some(key) = self.latest.take()
            && !text.trim().is_empty()
        {
            self.defaults.push((key, text.to_owned()));
        }
    }

    /// An id that was never declared is taken for the attribute's name.
    pub fn set(
        &self,
        columns: &mut Columns,
        row: usize,
        id: &str,
        text: &str,
    ) -> Result<(), String> {
        match self.key_of_id.get(id) {
            Some(key) => key.set(columns, row, text),
            None => columns.set(row, id, text),
        }
    }

    /// Gives the defaults to the rows that have no value.
    pub fn fill(&self, columns: &mut Columns, row_count: usize) -> Result<(), String> {
        let row_bytes: usize = self.defaults.iter().map(|(_, text)| 4 + text.len()).sum();
        if row_bytes.saturating_sub(DEFAULT_BYTES_PER_ROW).saturating_mul(row_count)
            > FREE_DEFAULT_BYTES
        {
            return Err("the defaults of the attributes would take more than 256 MiB".into());
        }
        for (key, text) in &self.defaults {
            for row in 0..row_count {
                if columns.column(key.column).text(row).is_none() {
                    key.set(columns, row, text)?;
                }
            }
        }
        Ok(())
    }
}

impl Key {
    fn set(self, columns: &mut Columns, row: usize, text: &str) -> Result<(), String> {
        let text = match (self.kind, text.trim()) {
            (None | Some(ColumnKind::Text), _) => text,
            (Some(ColumnKind::Boolean), "1") => "true",
            (Some(ColumnKind::Boolean), "0") => "false",
            // igraph and pandas write these for a missing number.
            (_, "NaN" | "nan" | "NA") => "",
            (_, trimmed) => trimmed,
        };
        columns.set_as(row, self.column, text, self.kind)
    }
}

/// The type that GraphML and GEXF declare for a column.
pub(in crate::formats) fn type_name(column: &Column) -> &'static str {
    match column.kind() {
        ColumnKind::Integer => "long",
        ColumnKind::Number => "double",
        ColumnKind::Boolean => "boolean",
        ColumnKind::Text => "string",
    }
}

/// A value as its column's type spells it.
pub(in crate::formats) fn typed_value(column: &Column, row: usize) -> Option<Cow<'_, str>> {
    let text = column.text(row)?;
    let is_boolean = column.kind() == ColumnKind::Boolean;
    Some(if is_boolean { text.to_ascii_lowercase().into() } else { text.into() })
}
