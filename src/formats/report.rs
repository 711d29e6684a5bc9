//! What was detected while a graph was read, and helpers for wording warnings.

use super::Format;

/// What was detected, merged, skipped or guessed while a graph was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The format of the graph file.
    pub format: Format,
    /// Its compression, such as `gzip`.
    pub compression: Option<&'static str>,
    /// Its text encoding.
    pub encoding: &'static str,
    /// Each role, such as `source`, with the column that filled it.
    pub columns: Vec<(&'static str, String)>,
    /// One sentence for each kind of thing that was merged, skipped or guessed.
    pub warnings: Vec<String>,
    /// The JSON text under a JSON file's top-level key `springloom`, uninterpreted.
    pub saved_view: Option<String>,
}

/// Adds the warning "`count` `noun`s `predicate`", unless `count` is 0.
pub(super) fn warn_count(warnings: &mut Vec<String>, count: usize, noun: &str, predicate: &str) {
    if count > 0 {
        warnings.push(format!("{} {predicate}", counted(count, noun)));
    }
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
