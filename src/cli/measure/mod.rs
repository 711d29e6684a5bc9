//! `springloom measure`: finding the drawings and scoring them.

mod report;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use report::{Report, Scored};
use springloom::{
    Effort, Graph, Hardware, Input, Layout, Loaded, Measures, Output, Session, Settings, View,
};

use super::console::Console;
use super::destinations;
use super::engine::EngineArgs;
use super::failure::{UsageError, is_usage};
use super::input::ReadingArgs;
use super::physics::PhysicsArgs;

#[derive(Debug, clap::Args)]
pub(super) struct MeasureArgs {
    /// Graph files, folders of them, or - for standard input
    #[arg(value_name = "GRAPH", required = true)]
    graphs: Vec<PathBuf>,
    /// Score these positions: a table id,x,y, or a graph file that stores them. Repeat to compare
    #[arg(long, value_name = "FILE")]
    positions: Vec<PathBuf>,
    /// Lay the graph out even if it stores positions
    #[arg(long, conflicts_with = "positions")]
    lay_out: bool,
    /// Never sample, however long it takes
    #[arg(long)]
    exact: bool,
    /// Edges within this angle of each other count as parallel
    #[arg(long, value_name = "DEGREES", value_parser = parse_angle, default_value_t = Measures::PARALLEL_DEGREES, allow_negative_numbers = true)]
    parallel_angle: f64,
    /// Also write the figures as a table: .csv or .tsv
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print the table as CSV instead of text, as -o - does
    #[arg(long, conflicts_with = "output")]
    csv: bool,
    #[command(flatten)]
    reading: ReadingArgs,
    #[command(flatten)]
    physics: PhysicsArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

fn parse_angle(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|angle| (0.0..=90.0).contains(angle)).ok_or("give 0 to 90 degrees")
}

pub(super) fn run(arguments: &MeasureArgs, console: Console) -> anyhow::Result<()> {
    let is_collection = arguments.graphs.len() > 1 || arguments.graphs[0].is_dir();
    if is_collection && !arguments.positions.is_empty() {
        bail!(UsageError("--positions belongs to one GRAPH, not to several or a folder".into()));
    }
    arguments.physics.check()?;
    let mut report = Report::new(is_collection);
    let mut files = Vec::new();
    for path in &arguments.graphs {
        gather(path, &mut files, &mut |path, error| report.fail(path, &error, console));
    }
    let table = arguments.check_files(&files, console)?;
    let hardware = arguments.engine.start_headless()?;

    let mut scorer = Scorer { arguments, console, hardware, has_unused_physics: false };
    let bar = console.progress_bar("measuring {wide_bar} {pos}/{len}, {elapsed}");
    bar.set_length(files.len() as u64);
    for path in &files {
        match scorer.score_file(path, &mut report) {
            Err(error) if !is_collection || is_usage(&error) => return Err(error),
            Err(error) => bar.suspend(|| report.fail(path, &error, console)),
            Ok(()) if is_collection => bar.inc(1),
            Ok(()) => {}
        }
    }
    bar.finish_and_clear();
    if scorer.has_unused_physics {
        console.warn("the physics options do not act on given positions; --lay-out lays out anew");
    }
    report.deliver(table.as_ref(), console)
}

/// Lists `path`, or the files under it in order of name, without hidden ones or linked folders.
fn gather(path: &Path, files: &mut Vec<PathBuf>, fail: &mut impl FnMut(&Path, anyhow::Error)) {
    if !path.is_dir() {
        return files.push(path.to_owned());
    }
    let entries = path.read_dir().and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = match entries.with_context(|| format!("cannot list {}", path.display())) {
        Ok(entries) => entries,
        Err(error) => return fail(path, error),
    };
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(std::fs::DirEntry::file_name);
    for path in entries.iter().map(std::fs::DirEntry::path) {
        if !(path.is_symlink() && path.is_dir()) {
            gather(&path, files, fail);
        }
    }
}

impl MeasureArgs {
    /// Returns where the table goes, if one was asked for.
    fn check_files(&self, graphs: &[PathBuf], console: Console) -> anyhow::Result<Option<Output>> {
        anyhow::ensure!(!graphs.is_empty(), "there are no files in {}", self.graphs[0].display());
        let inputs = graphs.iter().chain(&self.reading.nodes).chain(&self.positions);
        let inputs: Vec<_> = inputs.map(PathBuf::as_path).collect();
        let standard = Path::new("-");
        if inputs.iter().filter(|&&input| input == standard).count() > 1 {
            bail!(UsageError("only one input can be standard input".into()));
        }
        let Some(path) = self.output.as_deref().or(self.csv.then_some(standard)) else {
            return Ok(None);
        };
        destinations::check_distinct(inputs, [path])?;
        destinations::check_table(path, "the figures", console).map(Some)
    }
}

struct Scorer<'a> {
    arguments: &'a MeasureArgs,
    console: Console,
    hardware: Hardware,
    has_unused_physics: bool,
}

impl Scorer<'_> {
    fn score_file(&mut self, path: &Path, report: &mut Report) -> anyhow::Result<()> {
        let (arguments, console) = (self.arguments, self.console);
        let options = arguments.reading.options();
        let mut loaded = Loaded::open(path, &options, &mut |_| ControlFlow::Continue(()))?;
        let saved = View::take_from(&mut loaded);
        let graph = &loaded.graph;
        loaded.report.warnings.iter().for_each(|warning| warn(console, path, warning));
        let effort = if arguments.exact { Effort::Exact } else { Effort::Usual };
        let score = |source: &str, layout: Layout| {
            Scored::new(path, source, graph, layout.measures(effort, arguments.parallel_angle))
        };
        let has_physics = arguments.physics.settings.over_defaults() != Settings::default();
        if arguments.positions.is_empty() {
            report.add(match graph.stored_positions() {
                Some(stored) if !arguments.lay_out => {
                    let layout =
                        complete(graph, stored, path, "; --lay-out lays the graph out instead")?;
                    self.has_unused_physics |= has_physics;
                    score("stored", layout)
                }
                _ => {
                    let saved = if arguments.lay_out { None } else { saved.as_ref() };
                    score(
                        "laid out",
                        self.lay_out(path, graph, saved)
                            .with_context(|| path.display().to_string())?,
                    )
                }
            });
        }
        for file in &arguments.positions {
            self.has_unused_physics |= has_physics;
            let read = Input::open(file)
                .and_then(|input| loaded.read_positions(input, options.encoding.as_deref()));
            let scored = read.map_err(anyhow::Error::from).and_then(|(positions, warnings)| {
                let layout = complete(graph, &positions, file, "")?;
                console.warn_of_each(&warnings);
                Ok(score(&file.to_string_lossy(), layout))
            });
            match scored {
                Ok(scored) => report.add(scored),
                Err(error) if arguments.positions.len() > 1 => report.fail(file, &error, console),
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn lay_out(&self, path: &Path, graph: &Graph, saved: Option<&View>) -> anyhow::Result<Layout> {
        let view = self.arguments.physics.view(saved, None, false)?;
        let mut session = Session::with_view(graph.clone(), view, &self.hardware)?;
        self.console.detail(format_args!("back end: {}", session.engine()));
        session.run()?;
        session.take_warnings().iter().for_each(|warning| warn(self.console, path, warning));
        Ok(session.layout()?)
    }
}

fn warn(console: Console, path: &Path, warning: &str) {
    console.warn(format_args!("{}: {warning}", path.display()));
}

/// The layout that `file` gives, unless it leaves out a node.
fn complete(
    graph: &Graph,
    positions: &[[f32; 3]],
    file: &Path,
    advice: &str,
) -> anyhow::Result<Layout> {
    let mut missing =
        (0..positions.len()).filter(|&node| !positions[node].iter().all(|axis| axis.is_finite()));
    let Some(first) = missing.next() else {
        return Ok(Layout::new(graph.clone(), positions.iter().copied())?);
    };
    bail!(
        "{}: no position for {} of the {} nodes, such as {:?}{advice}",
        file.display(),
        missing.count() + 1,
        positions.len(),
        graph.id(first)
    )
}
