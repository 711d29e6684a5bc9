//! The arguments that say how to read a graph, and reading it.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Instant;

use springloom::{Format, Loaded, ReadOptions};

use super::console::Console;
use super::values::one_of;

#[derive(Clone, Debug, clap::Args)]
pub(super) struct InputArgs {
    #[command(flatten)]
    pub reading: ReadingArgs,
    /// Positions to start from: a table id,x,y and perhaps z, or a graph file that stores them
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    pub positions: Option<PathBuf>,
}

#[derive(Clone, Debug, clap::Args)]
pub(super) struct ReadingArgs {
    /// The format, instead of the detected one
    #[arg(long, value_name = "NAME", value_parser = one_of(Format::CHOICES, Format::named), ignore_case = true, help_heading = "Input")]
    format: Option<Format>,
    /// The text encoding, such as utf-8, utf-16le or windows-1252
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    encoding: Option<String>,
    /// What separates cells: one character, "tab" or "space"
    #[arg(long, value_name = "C", value_parser = parse_delimiter, help_heading = "Input")]
    delimiter: Option<u8>,
    /// The column where edges start, by name or by number from 1
    #[arg(long, value_name = "COL", help_heading = "Input")]
    source: Option<String>,
    /// The column where edges end
    #[arg(long, value_name = "COL", help_heading = "Input")]
    target: Option<String>,
    /// The column of edge weights, or "none"
    #[arg(long, value_name = "COL", help_heading = "Input")]
    weight: Option<String>,
    /// The first row names the columns
    #[arg(long, overrides_with = "no_header", help_heading = "Input")]
    header: bool,
    /// The first row is an edge
    #[arg(long, help_heading = "Input")]
    no_header: bool,
    /// A table of node attributes, joined on the id
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    pub nodes: Option<PathBuf>,
}

impl ReadingArgs {
    pub fn options(&self) -> ReadOptions {
        let (mut options, typed) = (ReadOptions::default(), self.clone());
        (options.format, options.encoding, options.delimiter) =
            (typed.format, typed.encoding, typed.delimiter);
        (options.source, options.target, options.weight) =
            (typed.source, typed.target, typed.weight);
        options.header = (typed.header || typed.no_header).then_some(typed.header);
        options.nodes = typed.nodes;
        options
    }
}

impl InputArgs {
    pub fn options(&self) -> ReadOptions {
        self.positions.iter().fold(self.reading.options(), ReadOptions::positions)
    }

    /// The files that are read beside the graph.
    pub fn side_files(&self) -> impl Iterator<Item = &Path> {
        self.reading.nodes.iter().chain(&self.positions).map(PathBuf::as_path)
    }

    /// Reads `graph` with a progress bar, and tells the warnings.
    pub fn load(&self, graph: &Path, console: Console) -> anyhow::Result<Loaded> {
        let started = Instant::now();
        let bar = console.progress_bar("{msg} {wide_bar} {bytes}/{total_bytes}, {elapsed}");
        bar.set_message("reading");
        let loaded = Loaded::open(graph, &self.options(), &mut |progress| {
            let is_read = progress.total_bytes == Some(progress.bytes_read);
            bar.set_message(if is_read { "building the graph" } else { "reading" });
            bar.set_length(progress.total_bytes.unwrap_or(progress.bytes_read));
            bar.set_position(progress.bytes_read);
            ControlFlow::Continue(())
        });
        bar.finish_and_clear();
        let loaded = loaded?;
        console.warn_of_each(&loaded.report.warnings);
        console.detail(format_args!(
            "read {} nodes and {} edges in {:.2} s",
            loaded.graph.node_count(),
            loaded.graph.edge_count(),
            started.elapsed().as_secs_f64()
        ));
        Ok(loaded)
    }
}

fn parse_delimiter(text: &str) -> Result<u8, &'static str> {
    match text.to_lowercase().as_str() {
        "tab" | "\\t" => Ok(b'\t'),
        "space" => Ok(b' '),
        _ => match text.as_bytes() {
            &[byte] if !matches!(byte, b'"' | b'\r' | b'\n') => Ok(byte),
            _ => Err("give one ASCII character other than a quote, or \"tab\" or \"space\""),
        },
    }
}
