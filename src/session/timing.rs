//! Taking and recording a session's timings.

use std::io::Write;

use super::error::Error;
use super::recording::{Recorder, RunFacts};
use super::running::Session;
use crate::physics::TickTiming;

/// Timing.
impl Session {
    /// The costs of the ticks that have finished since the last call; of the latest 4,096 at most.
    /// While they are recorded, the recording takes them.
    pub fn take_timings(&mut self) -> Vec<TickTiming> {
        if self.recorder.is_some() { Vec::new() } else { self.run.backend.take_timings() }
    }

    /// Writes the cost of each tick on the full graph to `out` from now on: as a table if `name`
    /// ends in `.csv`, or as a trace that Perfetto opens if it ends in `.json`.
    ///
    /// # Errors
    /// If the name has another ending, or writing fails.
    pub fn record_timings_to(
        &mut self,
        name: &str,
        out: impl Write + Send + Sync + 'static,
    ) -> Result<(), Error> {
        self.stop_recording()?;
        self.run.backend.take_timings();
        let engine = self.run.backend.engine();
        self.recorder = Some(Recorder::new(name, Box::new(out), self.facts(), (engine.clock)())?);
        if !engine.has_stage_times() {
            let warning =
                "this adapter has no timestamp queries: recording wall time, without stages";
            self.run.backend.warnings.push(warning.into());
        }
        Ok(())
    }

    /// Completes the recording with the ticks that have finished. Dropping the session does too,
    /// but cannot report a failure.
    ///
    /// # Errors
    /// If writing fails.
    pub fn stop_recording(&mut self) -> Result<(), Error> {
        self.record()?;
        self.recorder.take().map_or(Ok(()), Recorder::finish)
    }

    pub(crate) fn record(&mut self) -> Result<(), Error> {
        if self.recorder.is_some() { self.drain_timings().map(drop) } else { Ok(()) }
    }

    /// Takes the finished ticks' timings, and records them if there is a recording.
    pub(crate) fn drain_timings(&mut self) -> Result<Vec<TickTiming>, Error> {
        let (timings, facts) = (self.run.backend.take_timings(), self.facts());
        if let Some(recorder) = &mut self.recorder {
            recorder.record_ticks(&timings, facts, self.run.settings())?;
        }
        Ok(timings)
    }

    fn facts(&self) -> RunFacts {
        let (nodes, edges) = self.counts();
        RunFacts { adapter: self.run.backend.engine().adapter_name(), nodes, edges }
    }
}
