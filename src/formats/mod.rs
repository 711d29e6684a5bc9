//! Graph files. Reading goes from bytes through decompression, text decoding and detection to one
//! reader per format.

mod adjacency_matrix;
mod archive;
mod bytes;
mod cell;
mod cell_budget;
mod collector;
mod detect;
mod dot;
mod edge_table;
mod encoding;
mod entities;
mod gexf;
mod gml;
mod graphml;
mod json;
mod keyed;
mod lines;
mod matrix_market;
mod metis;
mod node_table;
mod numbered;
mod output;
mod pajek;
mod positions;
mod registry;
mod review;
mod rome;
mod scanner;
mod sheets;
mod sif;
mod table;
mod table_writers;
#[cfg(test)]
mod tests;
mod text;
mod tgf;
mod workbook;
mod writers;
mod written;
mod xml;
mod zstd;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

pub use json::write_json;
use node_table::Purpose;
pub use output::{Output, WriteError};
#[cfg(feature = "cli")]
pub(crate) use positions::read_positions;
pub use registry::Format;
#[cfg(feature = "cli")]
pub(crate) use table_writers::write_rows;
pub use table_writers::{write_edge_list, write_edge_table, write_positions};
use text::Text;
#[cfg(feature = "cli")]
pub(crate) use writers::check_format;
pub use writers::{Drawing, write};
#[cfg(feature = "pictures")]
pub(crate) use xml::{DECLARATION as XML_DECLARATION, Escaped};

use crate::graph::{Graph, GraphBuilder};

/// The longest row, token or value, and so the most text that a reader may leave unconsumed.
const MAX_TOKEN_BYTES: usize = 64 << 20;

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
    /// The JSON text under a JSON file's top-level key `springloom`, uninterpreted.
    pub saved_view: Option<String>,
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
    #[non_exhaustive]
    Io {
        /// The file's name.
        file: String,
        /// What the system or the decompressor said.
        source: std::io::Error,
    },
    /// The content is wrong or ambiguous.
    #[error("{file}{}: {cause}", line.map(|line| format!(", line {line}")).unwrap_or_default())]
    #[non_exhaustive]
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
    #[doc(hidden)]
    Cancelled,
}

/// Reads the graph in a file, or on standard input if `path` is `-`.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Loaded, ReadError> {
    read_with_progress(path, options, &mut |_| ControlFlow::Continue(()))
}

/// Like [`read`], and calls `on_progress` as the bytes come in. It may break to cancel.
pub fn read_with_progress(
    path: impl AsRef<Path>,
    options: &ReadOptions,
    on_progress: &mut dyn FnMut(Progress) -> ControlFlow<()>,
) -> Result<Loaded, ReadError> {
    let path = path.as_ref();
    let paths = [Some(path), options.nodes.as_deref(), options.positions.as_deref()];
    if paths.iter().filter(|&&path| path == Some(Path::new("-"))).count() > 1 {
        return Err(ReadError::Options("only one input can be standard input".into()));
    }
    let encoding = options.encoding.as_deref().map(encoding::named).transpose()?;
    let mut builder = GraphBuilder::new();
    let text = Text::open(path, encoding, on_progress)?;
    let mut report = read_graph(text, options, &mut builder)?;
    if let Some(path) = &options.nodes {
        let mut text = Text::open(path, encoding, on_progress)?;
        workbook::read_node_table(&mut text, Purpose::Nodes, &mut builder, &mut report)?;
        report.warnings.extend(text.encoding_warning());
    }
    if let Some(path) = &options.positions {
        positions::read(Text::open(path, encoding, on_progress)?, &mut builder, &mut report)?;
    }
    Ok(finish(builder, report))
}

fn read_graph(
    mut text: Text,
    options: &ReadOptions,
    builder: &mut GraphBuilder,
) -> Result<Report, ReadError> {
    tgf::look_ahead(&mut text)?;
    let mut report = Report {
        format: detect::detect(&text, options)?,
        compression: text.compression(),
        encoding: text.encoding(),
        columns: Vec::new(),
        warnings: Vec::new(),
        saved_view: None,
    };
    report.format.read(&mut text, options, builder, &mut report)?;
    review::extension(text.extension(), options, builder, &mut report)
        .and_then(|()| review::options(options, builder, &mut report))
        .map_err(|cause| text.name.fault(None, cause))?;
    // A legacy code page may show only late in the file.
    report.encoding = text.encoding();
    report.warnings.extend(text.encoding_warning());
    Ok(report)
}

fn finish(builder: GraphBuilder, mut report: Report) -> Loaded {
    let graph = builder.build();
    let warnings = &mut report.warnings;
    if graph.node_count() == 0 {
        warnings.push("the graph is empty".into());
    }
    tally(
        warnings,
        graph.merged_edge_count(),
        "edge",
        "repeated an earlier pair of nodes; the layout merges them",
    );
    tally(warnings, graph.self_loop_count(), "self loop", "will not act on the layout");
    Loaded { graph, report }
}

/// Warns of `count` things, if there are any.
fn tally(warnings: &mut Vec<String>, count: usize, noun: &str, predicate: &str) {
    if count > 0 {
        warnings.push(format!("{} {predicate}", counted(count, noun)));
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Refuses a graph that has outgrown the limits.
#[inline]
fn check_size(nodes: usize, edges: usize) -> Result<(), String> {
    if nodes > Graph::MAX_NODES || edges > Graph::MAX_EDGES {
        return Err(format!(
            "a graph has at most {} nodes and {} edges",
            Graph::MAX_NODES,
            Graph::MAX_EDGES
        ));
    }
    Ok(())
}

fn has_gzip_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

/// The extension in lower case, not counting `.gz`.
fn format_extension(path: &Path) -> Option<String> {
    let name = if has_gzip_extension(path) { Path::new(path.file_stem()?) } else { path };
    Some(name.extension()?.to_string_lossy().to_lowercase())
}
