//! What edge lists, edge tables and node tables share: rows, cells and columns.

mod attributes;
mod rows;
mod sample;

pub(super) use attributes::Attributes;
pub(super) use rows::{BLANKS, Row};
use rows::{Scanned, Scanner};
pub(super) use sample::{Sample, SampleRow, detect_delimiter, numeric_share, usual_width, values};

use super::text::Text;
use super::{ReadError, cell, counted};

pub(super) struct Table {
    pub delimiter: u8,
    pub sample: Sample,
}

impl Table {
    pub fn new(text: &Text, delimiter: Option<u8>) -> Self {
        let delimiter = delimiter.unwrap_or_else(|| detect_delimiter(text));
        Self { delimiter, sample: Sample::new(text, delimiter) }
    }

    /// Visits each row below `after_line` that holds anything. A visit may fail with a cause.
    pub fn for_each_row(
        &self,
        text: &mut Text,
        after_line: u64,
        warnings: &mut Vec<String>,
        mut visit: impl FnMut(Row) -> Result<(), String>,
    ) -> Result<(), ReadError> {
        let after_line = after_line.max(sample::declared_delimiter(text).is_some().into());
        let first_row_line = self.sample.rows.first().map_or(0, |row| row.line);
        let mut inner_comments = 0;
        loop {
            let mut scanner = Scanner::new(text.whole_lines(), self.delimiter, text.first_line());
            let mut cells = Vec::new();
            loop {
                let line = scanner.line;
                match scanner.scan(&mut cells) {
                    Scanned::Row
                        if line <= after_line || cells.iter().all(|cell| cell.is_empty()) => {}
                    Scanned::Row => {
                        visit(Row(&cells)).map_err(|cause| text.name.fault(line, cause))?
                    }
                    Scanned::Comment(_) => inner_comments += usize::from(line > first_row_line),
                    Scanned::OpenQuote if text.is_finished() => {
                        return Err(text
                            .name
                            .fault(line, "a quote opens here and is never closed"));
                    }
                    Scanned::OpenQuote | Scanned::End => break,
                }
            }
            if text.is_finished() {
                break;
            }
            text.advance(scanner.offset, scanner.line)?;
        }
        if inner_comments > 0 {
            warnings.push(format!(
                "skipped {} among the rows of {} (quote an id that starts with # or %)",
                counted(inner_comments, "comment"),
                text.name.0
            ));
        }
        Ok(())
    }
}

/// A column's name without case, spaces or punctuation.
pub(super) fn simplified(name: &str) -> String {
    name.chars()
        .filter(|character| character.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// The column that has the earliest of the `wanted` simplified names.
pub(super) fn find_named(names: &[String], wanted: &[&str]) -> Option<usize> {
    let names: Vec<_> = names.iter().map(|name| simplified(name)).collect();
    wanted.iter().find_map(|wanted| names.iter().position(|name| name == wanted))
}

/// Whether this is a usual name for a row or a column of totals.
pub(super) fn names_totals(name: &str) -> bool {
    const WORDS: [&str; 9] = [
        "total",
        "totals",
        "grandtotal",
        "rowtotal",
        "columntotal",
        "sum",
        "summe",
        "gesamt",
        "gesamtergebnis",
    ];
    name.len() < 20 && WORDS.contains(&simplified(name).as_str())
}

/// The warning about a node that seems to be a row or a column of totals.
pub(super) fn totals_warning(id: &str) -> String {
    let name = cell::quoted(id);
    format!("{name} became a node; if it only holds the table's totals, delete it there")
}

/// The warning about the rows that stand above a table, if there are any.
pub(super) fn title_warning(text: &Text, title: &[SampleRow]) -> Option<String> {
    let first = title.first()?.filled().collect::<Vec<_>>().join(" ");
    let (rows, file) = (counted(title.len(), "row"), &text.name.0);
    Some(format!("skipped {rows} above the table in {file}, from {}", cell::quoted(&first)))
}
