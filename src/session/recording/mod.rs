//! Timings written as they happen: a CSV table, or a trace that Perfetto opens.
//!
//! Rows are streamed, so a long recording needs no memory and a killed run keeps what it had.

#![cfg_attr(not(feature = "viewer"), allow(dead_code, reason = "only the window has frames"))]

mod rows;
mod table;
#[cfg(test)]
mod tests;
mod trace;

use std::io::{self, BufWriter, Write};

use web_time::Instant;

use super::error::Error;
use crate::formats::WriteError;
use crate::physics::{Settings, TickTiming};
use rows::Sink;
pub(crate) use rows::{FrameTiming, RunFacts, mean_tick};
use trace::Trace;

/// The stages of a tick, in the order of their times.
pub(crate) const STAGES: &[crate::physics::Stage] = &crate::physics::Stage::ALL;

/// An open recording.
pub(crate) struct Recorder {
    name: String,
    sink: Sink,
    /// `None` for a table, and once the trace is complete.
    trace: Option<Trace>,
}

impl Recorder {
    /// Whether `name` asks for a trace rather than a table.
    pub fn is_trace(name: &str) -> Result<bool, Error> {
        match name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase()).as_deref()
        {
            Some("csv") => Ok(false),
            Some("json") => Ok(true),
            _ => Err(Error::InvalidArgument(format!(
                "cannot record timings to {name}: the name must end in .csv or .json"
            ))),
        }
    }

    /// Starts a recording, in the format that `name` ends in. Times count from `origin`.
    pub fn new(
        name: &str,
        out: Box<dyn Write + Send + Sync>,
        facts: RunFacts,
        origin: Instant,
    ) -> Result<Self, Error> {
        let trace = Self::is_trace(name)?.then(Trace::default);
        let sink = Sink { out: BufWriter::new(out), facts, origin };
        let mut recorder = Self { name: name.to_owned(), sink, trace };
        recorder.attempt(|sink, trace| match trace {
            Some(_) => trace::header(sink),
            None => table::header(sink),
        })?;
        Ok(recorder)
    }

    /// Adds those of `ticks` that ran on the full graph, in a run without a window.
    pub fn record_ticks(
        &mut self,
        ticks: &[TickTiming],
        facts: RunFacts,
        settings: &Settings,
    ) -> Result<(), Error> {
        self.sink.facts = facts;
        ticks
            .iter()
            .filter(|tick| tick.tick > 0)
            .try_for_each(|tick| self.record_tick(tick, settings))
    }

    fn record_tick(&mut self, tick: &TickTiming, settings: &Settings) -> Result<(), Error> {
        self.attempt(|sink, trace| match trace {
            Some(trace) => {
                trace.settings(sink, tick.started, settings)?;
                trace.tick(sink, tick)
            }
            None => table::row(sink, None, tick.tick, tick.started, &[*tick], settings),
        })
    }

    /// Adds a frame with its ticks, and flushes, as the next frame may be long in coming.
    pub fn record_frame(&mut self, frame: &FrameTiming, settings: &Settings) -> Result<(), Error> {
        let FrameTiming { tick, started, ticks, .. } = frame;
        self.attempt(|sink, trace| {
            match trace {
                Some(trace) => trace.frame(sink, frame, settings)?,
                None => table::row(sink, Some(frame), *tick, *started, ticks, settings)?,
            }
            sink.out.flush()
        })
    }

    /// Names what simulates in the rows from here on.
    pub fn set_adapter(&mut self, adapter: &str) {
        adapter.clone_into(&mut self.sink.facts.adapter);
    }

    /// Completes the recording. Dropping does the same, but cannot report a failure.
    pub fn finish(mut self) -> Result<(), Error> {
        self.close()
    }

    fn close(&mut self) -> Result<(), Error> {
        self.attempt(|sink, trace| {
            trace.take().map_or(Ok(()), |trace| trace.end(sink))?;
            sink.out.flush()
        })
    }

    fn attempt(
        &mut self,
        write: impl FnOnce(&mut Sink, &mut Option<Trace>) -> io::Result<()>,
    ) -> Result<(), Error> {
        write(&mut self.sink, &mut self.trace)
            .map_err(|cause| WriteError::new(&self.name, cause).into())
    }
}

impl Drop for Recorder {
    fn drop(&mut self) {
        // Only reached with work left when another error is already on its way to the user.
        let _ = self.close();
    }
}
