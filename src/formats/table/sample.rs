//! The first rows of a table, from which its shape is guessed.

use super::rows::{BLANKS, Scanned, Scanner};
use crate::formats::cell;
use crate::formats::text::Text;

const SAMPLE_ROWS: usize = 2000;

#[derive(Clone, Debug)]
pub(in crate::formats) struct SampleRow {
    pub line: u64,
    pub cells: Vec<String>,
}

impl SampleRow {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }
}

#[derive(Debug, Default)]
pub(in crate::formats) struct Sample {
    /// The comments above the first row, without their markers.
    pub comments: Vec<String>,
    /// Blank rows are left out.
    pub rows: Vec<SampleRow>,
}

impl Sample {
    pub(super) fn new(text: &Text, delimiter: u8) -> Self {
        let mut scanner = Scanner::new(text.whole_lines(), delimiter, 1);
        let (mut sample, mut cells) = (Self::default(), Vec::new());
        while sample.rows.len() < SAMPLE_ROWS {
            let line = scanner.line;
            match scanner.scan(&mut cells) {
                Scanned::Row if line == 1 && declared_delimiter(text).is_some() => {}
                Scanned::Row if cells.iter().any(|cell| !cell.is_empty()) => {
                    let cells = cells.drain(..).map(String::from).collect();
                    sample.rows.push(SampleRow { line, cells });
                }
                Scanned::Comment(comment) if sample.rows.is_empty() => {
                    sample
                        .comments
                        .push(comment.trim_start_matches(['#', '%', '/']).trim().to_owned());
                }
                Scanned::Row | Scanned::Comment(_) => {}
                Scanned::OpenQuote | Scanned::End => break,
            }
        }
        sample
    }
}

/// The cells of a column that hold a value.
pub(in crate::formats) fn values(
    rows: &[SampleRow],
    column: usize,
) -> impl Iterator<Item = &str> + Clone {
    rows.iter().map(move |row| row.cell(column)).filter(|text| !cell::is_missing(text))
}

/// The share of a column's values that are numbers, if it has any values.
pub(in crate::formats) fn numeric_share(rows: &[SampleRow], column: usize) -> Option<f32> {
    let count = values(rows, column).count();
    let numbers = values(rows, column).filter(|text| cell::is_number(text)).count();
    (count > 0).then(|| numbers as f32 / count as f32)
}

/// The commonest number of cells in a row, and how many rows have it.
pub(in crate::formats) fn usual_width(rows: &[SampleRow]) -> (usize, usize) {
    let mut widths: Vec<_> = rows.iter().map(|row| row.cells.len()).collect();
    widths.sort_unstable();
    let runs = widths.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()));
    runs.max_by_key(|&(_, count)| count).unwrap_or_default()
}

/// Excel's `sep=;` line.
pub(super) fn declared_delimiter(text: &Text) -> Option<u8> {
    let line = text.whole_lines().split(['\n', '\r']).next()?.trim_matches('"').as_bytes();
    let (key, [delimiter, padding @ ..]) = line.split_at_checked(4)? else { return None };
    let is_padded = padding.iter().all(|byte| byte == delimiter || *byte == b' ');
    (key.eq_ignore_ascii_case(b"sep=") && delimiter.is_ascii() && is_padded).then_some(*delimiter)
}

/// The delimiter that splits most rows alike, or [`BLANKS`].
pub(in crate::formats) fn detect_delimiter(text: &Text) -> u8 {
    if let Some(delimiter) = text.known_delimiter.or_else(|| declared_delimiter(text)) {
        return delimiter;
    }
    let mut best = None;
    for delimiter in b"\t;,|".iter().copied().filter(|&byte| is_outside_quotes(text, byte)) {
        let rows = Sample::new(text, delimiter).rows;
        let split: Vec<_> = rows.iter().filter(|row| row.cells.len() > 1).cloned().collect();
        let share = usual_width(&split).1 as f32 / rows.len() as f32;
        let is_better = best.as_ref().is_none_or(|&(_, best_share, _)| share > best_share);
        if !split.is_empty() && 2 * split.len() >= rows.len() && is_better {
            best = Some((delimiter, share, rows));
        }
    }
    let Some((delimiter, _, rows)) = best else { return BLANKS };
    let words = Sample::new(text, BLANKS).rows;
    let prefers_blanks = match delimiter {
        b'\t' => {
            rows.iter().all(|row| row.cells.iter().take(2).all(|end| !end.is_empty()))
                && rows.iter().all(|row| row.cells.is_sorted_by_key(String::is_empty))
                && words.iter().all(|row| row.filled().all(cell::is_number))
        }
        // In `a b 0,5` and `a b {'x': 1, 'y': 2}` the commas separate no cells.
        _ => words.iter().all(|row| {
            row.cells.iter().enumerate().all(|(column, word)| {
                !word.contains(char::from(delimiter))
                    || (column >= 2 && (word.starts_with('{') || cell::is_number(word)))
            })
        }),
    };
    if prefers_blanks && words.len() == rows.len() { BLANKS } else { delimiter }
}

/// Whether `byte` occurs other than between a pair of quotes.
fn is_outside_quotes(text: &Text, byte: u8) -> bool {
    let lines = text.whole_lines().as_bytes();
    let (mut is_quoted, mut is_after_opening) = (false, false);
    for at in memchr::memchr2_iter(b'"', byte, lines) {
        if lines[at] == b'"' {
            (is_quoted, is_after_opening) = (!is_quoted, false);
        } else if is_quoted {
            is_after_opening = true;
        } else {
            return true;
        }
    }
    // The last quote has no partner.
    is_after_opening
}
