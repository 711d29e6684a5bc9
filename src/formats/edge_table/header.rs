//! Where the edges of a table start, and what its columns are called.

use crate::formats::cell;
use crate::formats::table::{Sample, SampleRow, numeric_share, simplified, usual_width, values};

const MAX_TITLE_ROWS: usize = 20;

/// The usual names of an edge's two ends, the most reliable first.
const END_NAMES: [[&str; 2]; 21] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["src", "trg"],
    ["source", "destination"],
    ["source", "dest"],
    ["origin", "destination"],
    ["origin", "dest"],
    ["sender", "receiver"],
    ["sender", "recipient"],
    ["parent", "child"],
    ["start", "end"],
    ["tail", "head"],
    ["quelle", "ziel"],
    ["von", "nach"],
    ["source", "cible"],
    ["origen", "destino"],
    ["node1", "node2"],
    ["vertex1", "vertex2"],
];
const END_SUFFIXES: [&str; 6] = ["", "id", "node", "nodeid", "name", "label"];

/// Words that name a column and hardly ever a node.
const COLUMN_WORDS: [&str; 20] = [
    "actor",
    "author",
    "character",
    "employee",
    "film",
    "follower",
    "friend",
    "gene",
    "id",
    "item",
    "manager",
    "movie",
    "name",
    "node",
    "person",
    "protein",
    "source",
    "target",
    "user",
    "weight",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Header {
    Absent,
    /// Asked for, or made of the usual names.
    Certain,
    Guessed,
}

/// How many rows of title come first, and whether the next row is a header.
pub(super) fn locate(
    rows: &[SampleRow],
    wanted: Option<bool>,
    named_columns: &[&str],
) -> (usize, Header) {
    let is_named = |at: usize| {
        let has = |name: &&str| rows[at].filled().any(|cell| cell.eq_ignore_ascii_case(name));
        named_columns.iter().any(has)
            || named_ends(&rows[at].cells)
                .is_some_and(|[source, _]| !shares_stem(&rows[at..], source))
    };
    let could_be_title = |at: usize| {
        let has_text = !rows[at].filled().take(2).all(cell::is_number);
        rows[at].filled().count() < 2 || (has_text && !recurs(&rows[at..]))
    };
    let candidates = 0..rows.len().min(MAX_TITLE_ROWS);
    let title_limit = candidates.clone().take_while(|&at| could_be_title(at)).count();
    if wanted != Some(false)
        && let Some(at) = candidates.take(title_limit + 1).find(|&at| is_named(at))
    {
        return (at, Header::Certain);
    }

    let (width, _) = usual_width(rows);
    let is_title = |at: usize| {
        let is_odd = rows[at].cells.len() != width
            && rows.get(at + 1).is_some_and(|_| !has_row_names(&rows[at..]))
            && (numeric_share(&rows[at + 1..], 0) > Some(0.9) || differs_in_kind(&rows[at + 1..]));
        width > 1 && (rows[at].filled().count() < 2 || is_odd)
    };
    let title = (0..title_limit).take_while(|&at| at + 1 < rows.len() && is_title(at)).count();
    let header = match wanted {
        Some(true) if !rows.is_empty() => Header::Certain,
        None if differs_in_kind(&rows[title..]) => Header::Guessed,
        _ => Header::Absent,
    };
    (title, header)
}

pub(in crate::formats) fn named_ends(names: &[String]) -> Option<[usize; 2]> {
    let names: Vec<_> = names.iter().map(|name| simplified(name)).collect();
    END_NAMES.iter().find_map(|pair| {
        END_SUFFIXES.iter().find_map(|suffix| {
            let [source, target] = pair
                .map(|end| names.iter().position(|name| name.strip_prefix(end) == Some(suffix)));
            Some([source?, target?])
        })
    })
}

/// The names in a last comment such as SNAP's `# FromNodeId ToNodeId`.
pub(super) fn commented_names(sample: &Sample, delimiter: u8) -> Option<Vec<String>> {
    let comment = sample.comments.last()?;
    let words = comment.split([char::from(delimiter), '\t']).map(str::trim);
    let names: Vec<_> = words.filter(|word| !word.is_empty()).map(String::from).collect();
    // Nodes without edges follow the edges.
    let edge_rows = sample.rows.iter().rposition(|row| row.cells.len() > 1)?;
    (names.len() == usual_width(&sample.rows[..=edge_rows]).0 && named_ends(&names) == Some([0, 1]))
        .then_some(names)
}

/// Whether the first column counts the rows from 0 or 1.
pub(super) fn has_row_numbers(rows: &[SampleRow]) -> bool {
    let counts_from = |first| {
        rows.iter().zip(first..).all(|(row, number): (_, usize)| row.cell(0).parse() == Ok(number))
    };
    !rows.is_empty() && (counts_from(0) || counts_from(1))
}

/// R writes no name above its column of row numbers.
pub(super) fn has_row_names(rows: &[SampleRow]) -> bool {
    let [header, body @ ..] = rows else { return false };
    let is_longer = |row: &SampleRow| row.cells.len() == header.cells.len() + 1;
    header.cells.len() > 1 && body.iter().all(is_longer) && has_row_numbers(body)
}

/// Whether one of the first row's first two values comes again below.
pub(super) fn recurs(rows: &[SampleRow]) -> bool {
    let [first, below @ ..] = rows else { return false };
    let others = || below.iter().filter(|row| row.cells != first.cells);
    first.filled().take(2).any(|name| others().any(|row| row.filled().any(|cell| cell == name)))
}

/// Whether the first cell is numbered like others below it: `node1` above `node7` is no header.
fn shares_stem(rows: &[SampleRow], column: usize) -> bool {
    let stem = |text: &str| {
        let name = simplified(text);
        let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
        (stem.len() < name.len()).then(|| stem.to_owned())
    };
    let first = stem(rows[0].cell(column));
    let mut others = values(&rows[1..], column).filter(|&text| text != rows[0].cell(column));
    first.is_some() && others.any(|text| stem(text) == first)
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Number,
    WithDigits,
    LowerCase,
    UpperCase,
    Other,
}

impl Kind {
    fn of(text: &str) -> Self {
        match text {
            _ if cell::is_number(text) => Self::Number,
            _ if text.contains(|character: char| character.is_ascii_digit()) => Self::WithDigits,
            _ if text.starts_with(char::is_lowercase) => Self::LowerCase,
            _ if text.to_uppercase() == text && text.to_lowercase() != text => Self::UpperCase,
            _ => Self::Other,
        }
    }
}

/// Whether the first row plainly differs in kind from those below, and its names never recur.
fn differs_in_kind(rows: &[SampleRow]) -> bool {
    let [first, below @ ..] = rows else { return false };
    let columns = || (0..first.cells.len()).filter(|&column| !cell::is_missing(first.cell(column)));
    let is_counting =
        first.filled().zip(0..).all(|(cell, number): (_, usize)| cell.parse() == Ok(number));
    if is_counting {
        // pandas numbers the columns that have no names.
        let is_text = |column| numeric_share(below, column) == Some(0.0);
        return below.len() > 1 && (first.cell(0).is_empty() || columns().take(2).all(is_text));
    }
    if recurs(rows) || first.filled().take(2).any(cell::is_number) {
        return false;
    }
    let stands_out = |column: usize| {
        let kind = Kind::of(first.cell(column));
        let alike = values(below, column).filter(|text| Kind::of(text) == kind).count();
        below.len() >= 3 && 20 * alike < below.len()
    };
    let is_column_word = |column: usize| {
        let name = simplified(first.cell(column));
        let is_word = |word: &&str| {
            name.strip_prefix(word)
                .is_some_and(|rest| ["", "s", "id", "name", "1", "2", "a", "b"].contains(&rest))
        };
        COLUMN_WORDS.iter().any(is_word) && !shares_stem(rows, column)
    };
    columns().any(|column| {
        !cell::is_number(first.cell(column)) && numeric_share(below, column) > Some(0.9)
    }) || (columns().count() > 1
        && columns().take(2).all(|column| stands_out(column) || is_column_word(column)))
}
