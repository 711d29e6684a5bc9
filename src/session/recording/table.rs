//! Timings as CSV: a row for each frame, or for each tick of a run without a window.

use std::io::{self, Write};

use web_time::Instant;

use super::rows::{FrameTiming, RunFacts, Sink, mean_tick};
use crate::physics::{Settings, Stage, TickTiming};

pub(super) fn header(Sink { out, .. }: &mut Sink) -> io::Result<()> {
    write!(out, "frame,tick,frame_ms,tick_ms")?;
    for stage in Stage::ALL {
        write!(out, ",{}_ms", stage.name())?;
    }
    write!(out, ",draw_ms,ticks_timed,time_ms")?;
    for setting in Settings::sliders() {
        write!(out, ",{}", setting.key())?;
    }
    writeln!(out, ",model,adapter,nodes,edges")
}

pub(super) fn row(
    sink: &mut Sink,
    frame: Option<&FrameTiming>,
    tick: u64,
    started: Instant,
    ticks: &[TickTiming],
    settings: &Settings,
) -> io::Result<()> {
    let time_ms = sink.microseconds(started) as f64 / 1e3;
    let Sink { out, facts: RunFacts { adapter, nodes, edges }, .. } = sink;
    let number = frame.map(|frame| frame.frame.to_string()).unwrap_or_default();
    write!(out, "{number},{tick}")?;
    let (tick_ms, stage_ms) = mean_tick(ticks);
    let times = [frame.map(|frame| frame.frame_ms), tick_ms].into_iter().chain(stage_ms);
    for time in times.chain([frame.and_then(|frame| frame.draw_ms)]) {
        match time {
            Some(time) => write!(out, ",{time:.4}")?,
            None => write!(out, ",")?,
        }
    }
    write!(out, ",{},{time_ms:.3}", ticks.len())?;
    for setting in Settings::sliders() {
        write!(out, ",{}", setting.get(settings))?;
    }
    writeln!(out, ",{},{},{nodes},{edges}", settings.model.name(), text_cell(adapter))
}

/// Quoted, and kept from being taken for a formula by a spreadsheet.
fn text_cell(text: &str) -> String {
    let guard = if text.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}
