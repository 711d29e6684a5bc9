//! Timings as CSV: a row for each frame, or for each tick of a run without a window.

use std::io::{self, Write};
use std::time::Instant;

use super::{FrameTiming, RunFacts, Sink, column_name, mean_tick};
use crate::physics::{Setting, Settings, Stage, TickTiming};

pub(super) fn header(Sink { file, .. }: &mut Sink) -> io::Result<()> {
    write!(file, "frame,tick,frame_ms,tick_ms")?;
    for stage in Stage::ALL {
        write!(file, ",{}_ms", stage.name())?;
    }
    write!(file, ",draw_ms,ticks_timed,time_ms")?;
    for setting in Setting::ALL {
        write!(file, ",{}", column_name(setting))?;
    }
    writeln!(file, ",model,adapter,nodes,edges")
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
    let Sink { file, facts: RunFacts { adapter, nodes, edges }, .. } = sink;
    let number = frame.map(|frame| frame.frame.to_string()).unwrap_or_default();
    write!(file, "{number},{tick}")?;
    let (tick_ms, stage_ms) = mean_tick(ticks);
    let times = [frame.map(|frame| frame.frame_ms), tick_ms].into_iter().chain(stage_ms);
    for time in times.chain([frame.and_then(|frame| frame.draw_ms)]) {
        match time {
            Some(time) => write!(file, ",{time:.4}")?,
            None => write!(file, ",")?,
        }
    }
    write!(file, ",{},{time_ms:.3}", ticks.len())?;
    for setting in Setting::ALL {
        write!(file, ",{}", setting.value(settings))?;
    }
    writeln!(file, ",{},{},{nodes},{edges}", settings.model.name(), text_cell(adapter))
}

/// Quoted, and kept from being taken for a formula by a spreadsheet.
fn text_cell(text: &str) -> String {
    let guard = if text.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}
