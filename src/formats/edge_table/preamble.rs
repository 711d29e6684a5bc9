//! What the comments at the top of an edge list declare.

use crate::formats::lines::lines;

/// The comment that lets a line of an edge list hold a single id.
pub(in crate::formats) const LONE_NODES_COMMENT: &str =
    "An id alone on its line is a node without edges.";
/// The line above the edges of a written list, without weights and with them.
pub(in crate::formats) const COLUMN_COMMENTS: [&str; 2] =
    ["# source target", "# source target weight"];

/// Whether a text starts like our own edge lists and tables, which must never be taken for
/// another format.
pub(in crate::formats) fn declares_ends(start: &str) -> bool {
    let last_comment = lines(start).take_while(|line| line.starts_with('#')).last();
    last_comment.is_some_and(|line| COLUMN_COMMENTS.contains(&line))
        || ["source,target", "source\ttarget"].iter().any(|header| start.starts_with(header))
}

#[derive(Debug, Default)]
pub(super) struct Preamble {
    pub is_directed: bool,
    /// Sources and targets are separate sets of nodes, even where their numbers are equal.
    pub is_bipartite: bool,
    /// KONECT's columns are source, target, weight and time.
    pub is_konect: bool,
    pub allows_lone_nodes: bool,
}

impl Preamble {
    pub fn new(comments: &[String]) -> Self {
        let first = comments.first().map(|comment| comment.to_lowercase()).unwrap_or_default();
        let words: Vec<_> = first.split_whitespace().collect();
        let konect = match words[..] {
            [structure @ ("sym" | "asym" | "bip"), ..] if words.len() <= 3 => Some(structure),
            _ => None,
        };
        let says_directed = |comment: &String| comment.to_lowercase().starts_with("directed ");
        Self {
            is_directed: konect == Some("asym") || comments.iter().any(says_directed),
            is_bipartite: konect == Some("bip"),
            is_konect: konect.is_some(),
            allows_lone_nodes: comments.iter().any(|comment| comment == LONE_NODES_COMMENT),
        }
    }
}
