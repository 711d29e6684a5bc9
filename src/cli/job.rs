//! What the commands that simulate without a window share.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::engine::EngineArgs;
use super::input::InputArgs;
use super::physics::PhysicsArgs;
use super::{Console, destinations};
use crate::graph::Graph;
use crate::physics::{Settings, TickTiming};
use crate::saved::View;
use crate::simulation::{Recorder, RunFacts, Simulation};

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
    physics: PhysicsArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

/// A graph and its simulation, with the timings going to their file.
pub(super) struct Job {
    pub graph: Graph,
    pub simulation: Simulation,
    /// What it began with.
    pub view: View,
    pub has_saved_view: bool,
    recorder: Option<Recorder>,
    console: Console,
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
    /// The settings on the command line, whatever the file may have saved.
    pub fn typed_settings(&self) -> Settings {
        self.physics.over(Settings::default())
    }

    /// The files that the job reads, and that of its timings.
    pub fn paths(&self) -> Vec<&Path> {
        self.inputs().chain(self.timings.as_deref()).collect()
    }

    fn inputs(&self) -> impl Iterator<Item = &Path> {
        [self.graph.as_path()].into_iter().chain(self.input.side_files())
    }

    /// Checks the timings file and what the command will write itself. Only `drawings` may replace
    /// the positions that were read, which continues a layout in place.
    pub fn check_destinations(&self, drawings: &[&Path], tables: &[&Path]) -> anyhow::Result<()> {
        let others = || tables.iter().copied().chain(self.timings.as_deref());
        let sources = [self.graph.as_path()].into_iter().chain(self.input.reading.nodes.as_deref());
        destinations::check_distinct(sources, drawings.iter().copied().chain(others()))?;
        destinations::check_distinct(self.input.positions.as_deref(), others())?;
        self.timings.as_deref().map_or(Ok(()), destinations::check_timings)
    }

    /// `amend` has the last word on the view.
    pub fn start(&self, amend: impl FnOnce(&mut View), console: Console) -> anyhow::Result<Job> {
        self.physics.check()?;
        self.engine.join_threads()?;
        let mut loaded = self.input.load(&self.graph, console)?;
        loaded.report.warnings.clear();
        let saved = View::take_from(&mut loaded);
        let has_saved_view = saved.is_some() && !self.physics.ignore_view;
        loaded.report.warnings.iter().for_each(|warning| console.warn(warning));
        let graph = loaded.graph;
        let has_positions = self.input.positions.is_some();
        let mut view = self.physics.view(saved.as_ref(), has_positions)?;
        amend(&mut view);
        self.physics.warn_of_idle(&view.settings, has_positions, console);
        let engine = self.engine.open(&graph, &view.settings, console)?;
        if self.timings.is_some() && engine.gpu().is_some_and(|gpu| !gpu.has_timestamps()) {
            console
                .warn("this adapter has no timestamp queries: recording wall time, without stages");
        }
        let simulation = view.simulate(&graph, engine)?;
        console.detail(format_args!("model: {}", simulation.describe()));
        let record = |path| Recorder::create(path, RunFacts::of(&simulation));
        let recorder = self.timings.as_deref().map(record).transpose()?;
        Ok(Job { graph, simulation, view, has_saved_view, recorder, console })
    }
}

impl Job {
    /// Records and returns the timings of the ticks finished since the last call, and tells any warnings.
    pub fn take_timings(&mut self) -> anyhow::Result<Vec<TickTiming>> {
        self.simulation.take_warnings().iter().for_each(|warning| self.console.warn(warning));
        let timings = self.simulation.take_timings();
        if let Some(recorder) = &mut self.recorder {
            recorder.record_ticks(&self.simulation, &timings)?;
        }
        Ok(timings)
    }

    /// Begins anew on the same engine. The timings go on in the same file.
    pub fn restart_with_seed(&mut self, seed: u64) -> anyhow::Result<()> {
        self.simulation.wait()?;
        self.take_timings()?;
        self.view.settings.seed = seed;
        self.simulation = self.view.simulate(&self.graph, self.simulation.engine().clone())?;
        Ok(())
    }

    /// Completes the timings file.
    pub fn finish(mut self) -> anyhow::Result<Facts> {
        self.simulation.wait()?;
        self.take_timings()?;
        self.recorder.map(Recorder::finish).transpose()?;
        let engine = self.simulation.engine();
        Ok(Facts {
            nodes: self.graph.node_count(),
            edges: self.graph.edge_count(),
            backend: engine.backend_name(),
            adapter: engine.adapter_name(),
            model: self.simulation.describe(),
        })
    }
}
