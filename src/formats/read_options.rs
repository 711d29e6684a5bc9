//! How to read a graph.

use std::path::PathBuf;

use super::Format;
use crate::setting::builder;

/// How to read a graph. Whatever is `None` is detected.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format of the graph file.
    pub format: Option<Format>,
    /// The name of the text encoding, such as `windows-1252`.
    pub encoding: Option<String>,
    /// What separates cells. A space stands for any run of spaces and tabs.
    pub delimiter: Option<u8>,
    /// The column where edges start, by name or by number from 1.
    pub source: Option<String>,
    /// The column where edges end.
    pub target: Option<String>,
    /// The column of weights, or `none`.
    pub weight: Option<String>,
    /// Whether the first row names the columns.
    pub header: Option<bool>,
    /// A table of node attributes, joined on the id.
    pub nodes: Option<PathBuf>,
    /// A table of positions, or a graph file that stores them, joined on the id.
    pub positions: Option<PathBuf>,
}

impl ReadOptions {
    builder!(format: Option<Format> [Format]);
    builder!(encoding: Option<String> [impl Into<String>]);
    builder!(delimiter: Option<u8> [u8]);
    builder!(source: Option<String> [impl Into<String>]);
    builder!(target: Option<String> [impl Into<String>]);
    builder!(weight: Option<String> [impl Into<String>]);
    builder!(header: Option<bool> [bool]);
    builder!(nodes: Option<PathBuf> [impl Into<PathBuf>]);
    builder!(positions: Option<PathBuf> [impl Into<PathBuf>]);
}
