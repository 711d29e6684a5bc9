//! Timings as a trace that Perfetto opens.

use std::io::{self, Write};

use serde_json::{Value, json};
use web_time::Instant;

use super::rows::{FrameTiming, RunFacts, Sink};
use crate::physics::{Settings, TickTiming};

/// Device work gets tracks of its own, since it overlaps the host's.
#[derive(Clone, Copy)]
enum Track {
    Frames = 1,
    Drawing,
    Ticks,
}

#[derive(Default)]
pub(super) struct Trace {
    /// Where the last slice of each track ends: slices of one track must not overlap.
    track_end_us: [u64; 4],
    settings: Option<Settings>,
}

pub(super) fn header(sink: &mut Sink) -> io::Result<()> {
    let RunFacts { adapter, nodes, edges } = &sink.facts;
    let facts = json!({"adapter": adapter, "nodes": nodes, "edges": edges});
    let title = format!("springloom: {nodes} nodes, {edges} edges, {adapter}");
    let process = json!({"ph": "M", "pid": 1, "name": "process_name", "args": {"name": title}});
    write!(sink.out, "{{\"otherData\":{facts},\"traceEvents\":[\n{process}")?;
    for (track, name) in
        [(Track::Frames, "frames"), (Track::Drawing, "drawing"), (Track::Ticks, "ticks")]
    {
        let (track, args) = (track as u8, json!({"name": name}));
        event(
            sink,
            &json!({"ph": "M", "pid": 1, "tid": track, "name": "thread_name", "args": args}),
        )?;
    }
    Ok(())
}

impl Trace {
    pub fn frame(
        &mut self,
        sink: &mut Sink,
        frame: &FrameTiming,
        settings: &Settings,
    ) -> io::Result<()> {
        self.settings(sink, frame.started, settings)?;
        let details = json!({"frame": frame.frame, "tick": frame.tick});
        let started_us = sink.microseconds(frame.started);
        let span_us = self.next_span(Track::Frames, started_us, frame.frame_ms);
        slice(sink, Track::Frames, "frame", span_us, &details)?;
        if let Some(draw_ms) = frame.draw_ms {
            let span_us = self.next_span(Track::Drawing, started_us, draw_ms);
            slice(sink, Track::Drawing, "draw", span_us, &details)?;
        }
        frame.ticks.iter().try_for_each(|tick| self.tick(sink, tick))
    }

    pub fn tick(&mut self, sink: &mut Sink, tick: &TickTiming) -> io::Result<()> {
        let details = json!({"tick": tick.tick});
        let span_us = self.next_span(Track::Ticks, sink.microseconds(tick.started), tick.tick_ms);
        slice(sink, Track::Ticks, "tick", span_us, &details)?;
        let [mut start_us, tick_end_us] = span_us;
        for (stage, stage_ms) in tick.stages() {
            let end_us = tick_end_us.min(start_us + (stage_ms * 1e3).round() as u64);
            slice(sink, Track::Ticks, stage, [start_us, end_us], &details)?;
            start_us = end_us;
        }
        Ok(())
    }

    /// One counter per slider, written when any of them has moved.
    pub fn settings(
        &mut self,
        sink: &mut Sink,
        at: Instant,
        settings: &Settings,
    ) -> io::Result<()> {
        if self.settings.as_ref() == Some(settings) {
            return Ok(());
        }
        self.settings = Some(settings.clone());
        let at_us = sink.microseconds(at);
        for setting in Settings::sliders() {
            let (name, args) = (setting.key(), json!({"value": setting.get(settings)}));
            event(sink, &json!({"ph": "C", "pid": 1, "name": name, "ts": at_us, "args": args}))?;
        }
        let model = format!("model {}", settings.model.name());
        event(sink, &json!({"ph": "i", "s": "p", "pid": 1, "name": model, "ts": at_us}))
    }

    pub fn end(self, sink: &mut Sink) -> io::Result<()> {
        sink.out.write_all(b"\n]}\n")
    }

    /// Work that was submitted while its forerunner still ran starts where that one ends.
    fn next_span(&mut self, track: Track, started_us: u64, duration_ms: f64) -> [u64; 2] {
        let end_us = &mut self.track_end_us[track as usize];
        let start_us = started_us.max(*end_us);
        *end_us = start_us + (duration_ms * 1e3).round() as u64;
        [start_us, *end_us]
    }
}

fn slice(
    sink: &mut Sink,
    track: Track,
    name: &str,
    [start_us, end_us]: [u64; 2],
    details: &Value,
) -> io::Result<()> {
    let slice = json!({
        "ph": "X", "pid": 1, "tid": track as u8, "name": name,
        "ts": start_us, "dur": end_us - start_us, "args": details,
    });
    event(sink, &slice)
}

fn event(sink: &mut Sink, event: &Value) -> io::Result<()> {
    write!(sink.out, ",\n{event}")
}
