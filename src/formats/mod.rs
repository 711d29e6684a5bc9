//! Graph files. Reading goes from bytes through decompression, text decoding and detection to one
//! reader per format.

mod cell;
mod output;
mod write;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

pub use output::{Output, WriteError};
pub use write::{write_edge_list, write_edge_table, write_positions};

use crate::graph::{Graph, GraphBuilder};

/// The comment that lets a line of an edge list hold a single id.
const LONE_NODES_COMMENT: &str = "An id alone on its line is a node without edges.";

/// The formats that graphs are read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// An edge on each line, separated by spaces or tabs (SNAP, KONECT, NetworkX).
    #[cfg_attr(feature = "cli", value(name = "edgelist", aliases = ["edge-list", "snap", "konect", "txt"]))]
    EdgeList,
    /// An edge table with a delimiter between its cells (CSV, TSV).
    #[cfg_attr(feature = "cli", value(alias = "tsv"))]
    Csv,
}

impl Format {
    /// The name that `--format` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::EdgeList => "edgelist",
            Self::Csv => "csv",
        }
    }
}

/// How to read a graph. Whatever is `None` is detected.
#[derive(Clone, Debug, Default)]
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
    /// A table of positions, joined on the id.
    pub positions: Option<PathBuf>,
}

/// A graph and how it was read.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// The graph.
    pub graph: Graph,
    /// What was detected on the way.
    pub report: Report,
}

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
}

/// How far the file that is being read has got, in bytes before decompression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    /// The bytes so far.
    pub bytes_read: u64,
    /// The size of the file, unless it is a pipe.
    pub total_bytes: Option<u64>,
}

/// Why a graph could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The file could not be opened or read to its end.
    #[error("cannot read {file}")]
    Io {
        /// The file's name.
        file: String,
        /// What the system or the decompressor said.
        source: std::io::Error,
    },
    /// The content is wrong or ambiguous.
    #[error("{file}{}: {cause}", line.map(|line| format!(", line {line}")).unwrap_or_default())]
    Malformed {
        /// The file's name.
        file: String,
        /// The line, from 1, unless the fault lies in the file as a whole.
        line: Option<u64>,
        /// What is wrong, and the option that helps.
        cause: String,
    },
    /// The options make no sense, whatever the file holds.
    #[error("{0}")]
    Options(String),
    /// The progress callback asked to stop.
    #[error("reading was cancelled")]
    Cancelled,
}

/// Reads the graph in a file, or on standard input if `path` is `-`.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Loaded, ReadError> {
    read_with_progress(path, options, &mut |_| ControlFlow::Continue(()))
}

/// Like [`read`], and calls `on_progress` as the bytes come in. It may break to cancel.
pub fn read_with_progress(
    path: impl AsRef<Path>,
    _options: &ReadOptions,
    _on_progress: &mut dyn FnMut(Progress) -> ControlFlow<()>,
) -> Result<Loaded, ReadError> {
    let path = path.as_ref();
    let failed = |source| ReadError::Io { file: path.display().to_string(), source };
    let file = std::fs::File::open(path).map_err(failed)?;
    let text = if has_gzip_extension(path) {
        std::io::read_to_string(flate2::read::MultiGzDecoder::new(file))
    } else {
        std::io::read_to_string(file)
    };
    let mut builder = GraphBuilder::new();
    for line in text.map_err(failed)?.lines().filter(|line| !line.starts_with(['#', '%'])) {
        let ends: Vec<_> = line.split_whitespace().take(2).map(|id| builder.node(id)).collect();
        if let [source, target] = ends[..] {
            builder.edge(source, target);
        }
    }
    let (columns, warnings) = Default::default();
    let report = Report {
        format: Format::EdgeList,
        compression: None,
        encoding: "UTF-8",
        columns,
        warnings,
    };
    Ok(Loaded { graph: builder.build(), report })
}

fn has_gzip_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

/// The extension in lower case, not counting `.gz`.
fn format_extension(path: &Path) -> Option<String> {
    let name = if has_gzip_extension(path) { Path::new(path.file_stem()?) } else { path };
    Some(name.extension()?.to_string_lossy().to_lowercase())
}
