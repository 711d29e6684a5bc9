//! What both formats of a recording write about.

use std::io::{BufWriter, Write};

use web_time::Instant;

use crate::physics::{Stage, TickTiming};

/// What is being timed.
#[derive(Clone, Debug)]
pub(crate) struct RunFacts {
    pub adapter: String,
    pub nodes: usize,
    pub edges: usize,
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

/// What both formats write to, and write about.
pub(super) struct Sink {
    pub out: BufWriter<Box<dyn Write + Send + Sync>>,
    pub facts: RunFacts,
    pub origin: Instant,
}

impl Sink {
    pub fn microseconds(&self, moment: Instant) -> u64 {
        moment.saturating_duration_since(self.origin).as_micros() as u64
    }
}
