//! The column that says which edges are directed: Gephi's `type`, or `directed`.

use crate::formats::cell;
use crate::formats::table::{SampleRow, find_named, values};

/// A column of either name that holds anything else is an ordinary attribute.
pub(super) fn find(names: &[String], body: &[SampleRow]) -> Option<usize> {
    let named = |name, words: [&str; 2]| {
        let is_word = |text: &str| words.iter().any(|word| text.eq_ignore_ascii_case(word));
        find_named(names, &[name]).filter(|&column| {
            values(body, column).next().is_some() && values(body, column).all(is_word)
        })
    };
    named("directed", ["true", "false"]).or_else(|| named("type", ["directed", "undirected"]))
}

pub(super) fn parse(text: &str) -> Result<bool, String> {
    let is_among = |words: [&str; 2]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
    match text {
        _ if is_among(["directed", "true"]) => Ok(true),
        _ if is_among(["undirected", "false"]) || cell::is_missing(text) => Ok(false),
        _ => Err(format!("{} is neither directed nor undirected", cell::quoted(text))),
    }
}
