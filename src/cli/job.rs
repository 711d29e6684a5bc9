//! What the commands that simulate without a window share.

use std::path::{Path, PathBuf};

use serde::Serialize;
use springloom::{Session, Style, View};

use super::console::Console;
use super::destinations;
use super::engine::EngineArgs;
use super::input::InputArgs;
use super::physics::PhysicsArgs;
use super::settings::SettingArgs;

#[derive(Debug, clap::Args)]
pub(super) struct JobArgs {
    /// A graph file, or - for standard input
    graph: PathBuf,
    #[command(flatten)]
    input: InputArgs,
    /// Record each tick's timings: .csv, or .json as a trace that Perfetto opens
    #[arg(long, value_name = "FILE")]
    timings: Option<PathBuf>,
    #[command(flatten)]
    pub physics: PhysicsArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

/// The head of a job's summary.
#[derive(Serialize)]
pub(super) struct Facts {
    pub nodes: usize,
    pub edges: usize,
    pub backend: &'static str,
    pub adapter: String,
    pub model: String,
}

impl JobArgs {
    /// The files that the job reads, and that of its timings.
    pub fn paths(&self) -> Vec<&Path> {
        let inputs = [self.graph.as_path()].into_iter().chain(self.input.side_files());
        inputs.chain(self.timings.as_deref()).collect()
    }

    /// Checks the timings file and what the command will write itself. Only `drawings` may replace
    /// the positions that were read, which continues a layout in place.
    pub fn check_destinations(&self, drawings: &[&Path], tables: &[&Path]) -> anyhow::Result<()> {
        let others = || tables.iter().copied().chain(self.timings.as_deref());
        let sources = [self.graph.as_path()].into_iter().chain(self.input.reading.nodes.as_deref());
        destinations::check_distinct(sources, drawings.iter().copied().chain(others()))?;
        destinations::check_distinct(self.input.positions.as_deref(), others())?;
        Ok(self.timings.iter().try_for_each(Session::check_timings_path)?)
    }

    /// Reads the graph and starts its session. `amend` may change the view first.
    pub fn start(
        &self,
        looks: Option<&SettingArgs<Style>>,
        amend: impl FnOnce(&mut View),
        console: Console,
    ) -> anyhow::Result<Session> {
        self.physics.check()?;
        let hardware = self.engine.start_headless()?;
        let mut loaded = self.input.load(&self.graph, console)?;
        loaded.report.warnings.clear();
        let saved = View::take_from(&mut loaded);
        console.warn_of_each(&loaded.report.warnings);
        let has_positions = self.input.positions.is_some();
        let mut view = self.physics.view(saved.as_ref(), looks, has_positions)?;
        amend(&mut view);
        self.physics.warn_of_idle(&view.settings, has_positions, console);
        let prepare = || Session::with_view(loaded.graph, view, &hardware);
        let mut session = console.while_busy("preparing the layout", prepare)?;
        console.detail(format_args!("back end: {}", session.engine()));
        console.detail(format_args!("model: {}", session.describe_model()));
        self.timings.iter().try_for_each(|path| session.record_timings(path))?;
        Ok(session)
    }
}

/// Completes the timings file, and tells the last warnings.
pub(super) fn finish(session: &mut Session, console: Console) -> anyhow::Result<Facts> {
    session.finish_recording()?;
    console.warn_of_each(&session.take_warnings());
    Ok(Facts {
        nodes: session.graph().node_count(),
        edges: session.graph().edge_count(),
        backend: session.engine().backend_name(),
        adapter: session.engine().adapter_name(),
        model: session.describe_model(),
    })
}
