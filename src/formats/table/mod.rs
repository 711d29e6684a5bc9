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

/// What the rows of a table go to.
pub(super) trait ReadRows: Send {
    /// May fail with a cause.
    fn read(&mut self, row: Row) -> Result<(), String>;

    /// May take whole lines from the start of `lines`, with the effect that [`Self::read`] would
    /// have. It is asked once for each window of text.
    fn read_plain_rows(&mut self, _lines: &str) -> Taken {
        Taken::default()
    }
}

impl<Visit: FnMut(Row) -> Result<(), String> + Send> ReadRows for Visit {
    fn read(&mut self, row: Row) -> Result<(), String> {
        self(row)
    }
}

/// How much of a text has been read.
#[derive(Default)]
pub(super) struct Taken {
    pub bytes: usize,
    pub lines: usize,
}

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
        mut visit: impl FnMut(Row) -> Result<(), String> + Send,
    ) -> Result<(), ReadError> {
        self.read_rows(text, after_line, warnings, &mut visit)
    }

    /// The same for a reader that may have a fast path.
    pub fn read_rows(
        &self,
        text: &mut Text,
        after_line: u64,
        warnings: &mut Vec<String>,
        reader: &mut impl ReadRows,
    ) -> Result<(), ReadError> {
        let after_line = after_line.max(sample::declared_delimiter(text).is_some().into());
        let first_row_line = self.sample.rows.first().map_or(0, |row| row.line);
        let mut inner_comments = 0;
        loop {
            let (first_line, is_finished) = (text.first_line(), text.is_finished());
            let scanned = text.read_ahead_during(|lines| {
                let mut scanner = Scanner::new(lines, self.delimiter, first_line);
                let (mut cells, mut has_tried_plain_rows) = (Vec::new(), false);
                loop {
                    let is_in_body = scanner.line > after_line && scanner.line >= first_row_line;
                    if is_in_body && !std::mem::replace(&mut has_tried_plain_rows, true) {
                        let taken = reader.read_plain_rows(&lines[scanner.offset..]);
                        scanner.offset += taken.bytes;
                        scanner.line += taken.lines as u64;
                    }
                    let line = scanner.line;
                    match scanner.scan(&mut cells) {
                        Scanned::Row
                            if line <= after_line || cells.iter().all(|cell| cell.is_empty()) => {}
                        Scanned::Row => reader.read(Row(&cells)).map_err(|cause| (line, cause))?,
                        Scanned::Comment(_) => inner_comments += usize::from(line > first_row_line),
                        Scanned::OpenQuote if is_finished => {
                            return Err((line, "a quote opens here and is never closed".into()));
                        }
                        Scanned::OpenQuote | Scanned::End => {
                            return Ok((scanner.offset, scanner.line));
                        }
                    }
                }
            });
            let (consumed_bytes, next_line) =
                scanned.map_err(|(line, cause)| text.name.fault(line, cause))?;
            if is_finished {
                break;
            }
            text.advance(consumed_bytes, next_line)?;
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
