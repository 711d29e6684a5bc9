//! Timings written to a file as they happen: a CSV table, or a trace that Perfetto opens.
//!
//! Rows are streamed, so a long recording needs no memory and a killed run keeps what it had.

mod table;
#[cfg(test)]
mod tests;
mod trace;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::Simulation;
use crate::physics::{Setting, Settings, Stage, TickTiming};
use trace::Trace;

/// Why timings could not be recorded.
#[derive(Debug, thiserror::Error)]
pub(crate) enum RecordingError {
    #[error("cannot record timings to {}: the name must end in .csv or .json", .0.display())]
    Extension(PathBuf),
    #[error("cannot record timings to {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
}

/// What is being timed.
#[derive(Clone, Debug)]
pub(crate) struct RunFacts {
    pub adapter: String,
    pub nodes: usize,
    pub edges: usize,
}

impl RunFacts {
    pub fn of(simulation: &Simulation) -> Self {
        let adjacency = &simulation.system().adjacency;
        Self {
            adapter: simulation.engine().adapter_name(),
            nodes: adjacency.node_count(),
            edges: adjacency.edge_count(),
        }
    }
}

/// The cost of one frame of the window.
#[derive(Clone, Debug)]
pub(crate) struct FrameTiming {
    /// The frame's number, from 1.
    pub frame: u64,
    pub started: Instant,
    pub frame_ms: f64,
    /// Drawing the graph; `None` when the last picture was reused.
    pub draw_ms: Option<f64>,
    /// How many ticks the layout had run when the frame ended.
    pub tick: u64,
    /// The ticks that ended during the frame.
    pub ticks: Vec<TickTiming>,
}

/// The mean time of a tick, and of each stage among the ticks whose stages are known.
pub(crate) fn mean_tick(ticks: &[TickTiming]) -> (Option<f64>, [Option<f64>; Stage::ALL.len()]) {
    fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
        let (sum, count) = values.fold((0.0, 0), |(sum, count), value| (sum + value, count + 1));
        (count > 0).then(|| sum / f64::from(count))
    }
    let stage = |index: usize| mean(ticks.iter().filter_map(|tick| Some(tick.stage_ms?[index])));
    (mean(ticks.iter().map(|tick| tick.tick_ms)), std::array::from_fn(stage))
}

fn is_trace(path: &Path) -> Result<bool, RecordingError> {
    match path.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "csv" => Ok(false),
        Some(extension) if extension == "json" => Ok(true),
        _ => Err(RecordingError::Extension(path.to_owned())),
    }
}

/// What both formats write to, and write about.
struct Sink {
    file: BufWriter<File>,
    facts: RunFacts,
    origin: Instant,
}

impl Sink {
    fn microseconds(&self, moment: Instant) -> u64 {
        moment.saturating_duration_since(self.origin).as_micros() as u64
    }
}

/// An open timings file.
pub(crate) struct Recorder {
    path: PathBuf,
    sink: Sink,
    /// `None` for a table, and once the trace is complete.
    trace: Option<Trace>,
}

impl Recorder {
    /// Fails if `path` cannot be recorded to; leaves a file that is there untouched.
    pub fn check(path: &Path) -> Result<(), RecordingError> {
        is_trace(path)?;
        let probe = if path.exists() {
            File::options().append(true).open(path)
        } else {
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            tempfile::tempfile_in(folder.unwrap_or(Path::new(".")))
        };
        probe.map(drop).map_err(|cause| RecordingError::Write { path: path.to_owned(), cause })
    }

    /// Starts a recording, in the format that the extension names. Times count from now.
    pub fn create(path: &Path, facts: RunFacts) -> Result<Self, RecordingError> {
        let trace = is_trace(path)?.then(Trace::default);
        let file = File::create(path)
            .map_err(|cause| RecordingError::Write { path: path.to_owned(), cause })?;
        let sink = Sink { file: BufWriter::new(file), facts, origin: Instant::now() };
        let mut recorder = Self { path: path.to_owned(), sink, trace };
        recorder.attempt(|sink, trace| match trace {
            Some(_) => trace::header(sink),
            None => table::header(sink),
        })?;
        Ok(recorder)
    }

    /// Adds those of a windowless `simulation`'s `ticks` that ran on the full graph.
    pub fn record_ticks(
        &mut self,
        simulation: &Simulation,
        ticks: &[TickTiming],
    ) -> Result<(), RecordingError> {
        self.sink.facts = RunFacts::of(simulation);
        let mut on_full_graph = ticks.iter().filter(|tick| tick.tick > 0);
        on_full_graph.try_for_each(|tick| self.record_tick(tick, simulation.settings()))
    }

    fn record_tick(
        &mut self,
        tick: &TickTiming,
        settings: &Settings,
    ) -> Result<(), RecordingError> {
        self.attempt(|sink, trace| match trace {
            Some(trace) => {
                trace.settings(sink, tick.started, settings)?;
                trace.tick(sink, tick)
            }
            None => table::row(sink, None, tick.tick, tick.started, &[*tick], settings),
        })
    }

    /// Adds a frame with its ticks, and flushes, as the next frame may be long in coming.
    pub fn record_frame(
        &mut self,
        frame: &FrameTiming,
        settings: &Settings,
    ) -> Result<(), RecordingError> {
        let FrameTiming { tick, started, ticks, .. } = frame;
        self.attempt(|sink, trace| {
            match trace {
                Some(trace) => trace.frame(sink, frame, settings)?,
                None => table::row(sink, Some(frame), *tick, *started, ticks, settings)?,
            }
            sink.file.flush()
        })
    }

    /// Names what simulates in the rows from here on.
    #[cfg(feature = "viewer")]
    pub fn set_adapter(&mut self, adapter: &str) {
        adapter.clone_into(&mut self.sink.facts.adapter);
    }

    /// Completes the file. Dropping does the same, but cannot report a failure.
    pub fn finish(mut self) -> Result<(), RecordingError> {
        self.close()
    }

    fn close(&mut self) -> Result<(), RecordingError> {
        self.attempt(|sink, trace| {
            trace.take().map_or(Ok(()), |trace| trace.end(sink))?;
            sink.file.flush()
        })
    }

    fn attempt(
        &mut self,
        write: impl FnOnce(&mut Sink, &mut Option<Trace>) -> io::Result<()>,
    ) -> Result<(), RecordingError> {
        write(&mut self.sink, &mut self.trace)
            .map_err(|cause| RecordingError::Write { path: self.path.clone(), cause })
    }
}

impl Drop for Recorder {
    fn drop(&mut self) {
        // Only reached with work left when another error is already on its way to the user.
        let _ = self.close();
    }
}

fn column_name(setting: Setting) -> String {
    setting.name().replace('-', "_")
}
