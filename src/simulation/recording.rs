//! Timings written to a file as they happen: a CSV table, or a trace that Perfetto opens.
//!
//! Rows are streamed, so a long recording needs no memory and a killed run keeps what it had.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use serde_json::{Map, Value, json};

use crate::physics::{Setting, Settings, Stage, TickTiming};

/// Why timings could not be recorded.
#[derive(Debug, thiserror::Error)]
pub(crate) enum RecordingError {
    #[error("cannot record timings to {}: the name must end in .csv or .json", .0.display())]
    Extension(PathBuf),
    #[error("cannot record timings to {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
}

/// What stays the same throughout a recording.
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

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Table,
    Trace,
}

impl Format {
    fn of(path: &Path) -> Result<Self, RecordingError> {
        match path.extension().map(|extension| extension.to_ascii_lowercase()) {
            Some(extension) if extension == "csv" => Ok(Self::Table),
            Some(extension) if extension == "json" => Ok(Self::Trace),
            _ => Err(RecordingError::Extension(path.to_owned())),
        }
    }
}

/// The tracks of a trace. Device work gets tracks of its own, since it overlaps the host's.
#[derive(Clone, Copy)]
enum Track {
    Frames = 1,
    Drawing,
    Ticks,
}

/// An open timings file.
pub(crate) struct Recorder {
    path: PathBuf,
    format: Format,
    file: BufWriter<File>,
    facts: RunFacts,
    origin: Instant,
    /// Where the last slice of each track ends: slices of one track must not overlap.
    track_end_us: [u64; 4],
    traced_settings: Option<Settings>,
    is_finished: bool,
}

impl Recorder {
    /// Fails if `path` cannot be recorded to; leaves a file that is there untouched.
    pub fn check(path: &Path) -> Result<(), RecordingError> {
        Format::of(path)?;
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
        let format = Format::of(path)?;
        let file = File::create(path)
            .map_err(|cause| RecordingError::Write { path: path.to_owned(), cause })?;
        let mut recorder = Self {
            path: path.to_owned(),
            format,
            file: BufWriter::new(file),
            facts,
            origin: Instant::now(),
            track_end_us: [0; 4],
            traced_settings: None,
            is_finished: false,
        };
        recorder.attempt(|recorder| match format {
            Format::Table => recorder.table_header(),
            Format::Trace => recorder.trace_header(),
        })?;
        Ok(recorder)
    }

    /// Adds a tick of a run without a window.
    pub fn record_tick(
        &mut self,
        tick: &TickTiming,
        settings: &Settings,
    ) -> Result<(), RecordingError> {
        self.attempt(|recorder| match recorder.format {
            Format::Table => recorder.table_row(None, tick.tick, tick.started, &[*tick], settings),
            Format::Trace => {
                recorder.trace_settings(tick.started, settings)?;
                recorder.trace_tick(tick)
            }
        })
    }

    /// Adds a frame with its ticks, and flushes, as the next frame may be long in coming.
    pub fn record_frame(
        &mut self,
        frame: &FrameTiming,
        settings: &Settings,
    ) -> Result<(), RecordingError> {
        self.attempt(|recorder| {
            match recorder.format {
                Format::Table => {
                    let FrameTiming { tick, started, ticks, .. } = frame;
                    recorder.table_row(Some(frame), *tick, *started, ticks, settings)?;
                }
                Format::Trace => recorder.trace_frame(frame, settings)?,
            }
            recorder.file.flush()
        })
    }

    /// Completes the file. Dropping does the same, but cannot report a failure.
    pub fn finish(mut self) -> Result<(), RecordingError> {
        self.attempt(Self::close)
    }

    fn close(&mut self) -> io::Result<()> {
        if !std::mem::replace(&mut self.is_finished, true) && self.format == Format::Trace {
            self.file.write_all(b"\n]}\n")?;
        }
        self.file.flush()
    }

    fn attempt(
        &mut self,
        write: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> Result<(), RecordingError> {
        write(self).map_err(|cause| RecordingError::Write { path: self.path.clone(), cause })
    }

    fn table_header(&mut self) -> io::Result<()> {
        write!(self.file, "frame,tick,frame_ms,tick_ms")?;
        for stage in Stage::ALL {
            write!(self.file, ",{}_ms", stage.name())?;
        }
        write!(self.file, ",draw_ms,ticks_timed,time_ms")?;
        for setting in Setting::ALL {
            write!(self.file, ",{}", column_name(setting))?;
        }
        writeln!(self.file, ",model,adapter,nodes,edges")
    }

    /// Names what simulates in the rows from here on.
    #[cfg(feature = "viewer")]
    pub fn set_adapter(&mut self, adapter: &str) {
        adapter.clone_into(&mut self.facts.adapter);
    }

    fn table_row(
        &mut self,
        frame: Option<&FrameTiming>,
        tick: u64,
        started: Instant,
        ticks: &[TickTiming],
        settings: &Settings,
    ) -> io::Result<()> {
        let number = frame.map(|frame| frame.frame.to_string()).unwrap_or_default();
        write!(self.file, "{number},{tick}")?;
        let (tick_ms, stage_ms) = mean_tick(ticks);
        let times = [frame.map(|frame| frame.frame_ms), tick_ms].into_iter().chain(stage_ms);
        for time in times.chain([frame.and_then(|frame| frame.draw_ms)]) {
            match time {
                Some(time) => write!(self.file, ",{time:.4}")?,
                None => write!(self.file, ",")?,
            }
        }
        let time_ms = self.microseconds(started) as f64 / 1e3;
        write!(self.file, ",{},{time_ms:.3}", ticks.len())?;
        for setting in Setting::ALL {
            write!(self.file, ",{}", setting.value(settings))?;
        }
        let RunFacts { adapter, nodes, edges } = &self.facts;
        writeln!(self.file, ",{},{},{nodes},{edges}", settings.model.name(), text_cell(adapter))
    }

    fn trace_header(&mut self) -> io::Result<()> {
        let RunFacts { adapter, nodes, edges } = &self.facts;
        let facts = json!({"adapter": adapter, "nodes": nodes, "edges": edges});
        let title = format!("springloom: {nodes} nodes, {edges} edges, {adapter}");
        let process = json!({"ph": "M", "pid": 1, "name": "process_name", "args": {"name": title}});
        write!(self.file, "{{\"otherData\":{facts},\"traceEvents\":[\n{process}")?;
        for (track, name) in
            [(Track::Frames, "frames"), (Track::Drawing, "drawing"), (Track::Ticks, "ticks")]
        {
            self.event(&json!({
                "ph": "M", "pid": 1, "tid": track as u8, "name": "thread_name",
                "args": {"name": name},
            }))?;
        }
        Ok(())
    }

    fn trace_frame(&mut self, frame: &FrameTiming, settings: &Settings) -> io::Result<()> {
        self.trace_settings(frame.started, settings)?;
        let details = json!({"frame": frame.frame, "tick": frame.tick});
        self.next_slice(Track::Frames, "frame", frame.started, frame.frame_ms, &details)?;
        if let Some(draw_ms) = frame.draw_ms {
            self.next_slice(Track::Drawing, "draw", frame.started, draw_ms, &details)?;
        }
        frame.ticks.iter().try_for_each(|tick| self.trace_tick(tick))
    }

    fn trace_tick(&mut self, tick: &TickTiming) -> io::Result<()> {
        let details = json!({"tick": tick.tick});
        let [mut start_us, tick_end_us] =
            self.next_slice(Track::Ticks, "tick", tick.started, tick.tick_ms, &details)?;
        for (stage, stage_ms) in Stage::ALL.into_iter().zip(tick.stage_ms.into_iter().flatten()) {
            let end_us = tick_end_us.min(start_us + (stage_ms * 1e3).round() as u64);
            self.slice(Track::Ticks, stage.name(), [start_us, end_us], &details)?;
            start_us = end_us;
        }
        Ok(())
    }

    /// One counter per slider, written when any of them has moved.
    fn trace_settings(&mut self, at: Instant, settings: &Settings) -> io::Result<()> {
        if self.traced_settings.as_ref() == Some(settings) {
            return Ok(());
        }
        self.traced_settings = Some(settings.clone());
        let at_us = self.microseconds(at);
        for setting in Setting::ALL {
            let value = Map::from_iter([("value".to_owned(), setting.value(settings).into())]);
            let name = column_name(setting);
            self.event(&json!({"ph": "C", "pid": 1, "name": name, "ts": at_us, "args": value}))?;
        }
        let model = format!("model {}", settings.model.name());
        self.event(&json!({"ph": "i", "s": "p", "pid": 1, "name": model, "ts": at_us}))
    }

    /// Work that was submitted while its forerunner still ran starts where that one ends.
    fn next_slice(
        &mut self,
        track: Track,
        name: &str,
        started: Instant,
        duration_ms: f64,
        details: &Value,
    ) -> io::Result<[u64; 2]> {
        let start_us = self.microseconds(started).max(self.track_end_us[track as usize]);
        let span_us = [start_us, start_us + (duration_ms * 1e3).round() as u64];
        self.track_end_us[track as usize] = span_us[1];
        self.slice(track, name, span_us, details)?;
        Ok(span_us)
    }

    fn slice(
        &mut self,
        track: Track,
        name: &str,
        [start_us, end_us]: [u64; 2],
        details: &Value,
    ) -> io::Result<()> {
        self.event(&json!({
            "ph": "X", "pid": 1, "tid": track as u8, "name": name,
            "ts": start_us, "dur": end_us - start_us, "args": details,
        }))
    }

    fn event(&mut self, event: &Value) -> io::Result<()> {
        write!(self.file, ",\n{event}")
    }

    fn microseconds(&self, moment: Instant) -> u64 {
        moment.saturating_duration_since(self.origin).as_micros() as u64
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

/// Quoted, and kept from being taken for a formula by a spreadsheet.
fn text_cell(text: &str) -> String {
    let guard = if text.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    const ADAPTER: &str = "=odd, \"adapter\"";

    /// Two frames, the second with two ticks and a moved slider, then a lone tick without stages.
    fn record(name: &str) -> String {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name);
        let facts = RunFacts { adapter: ADAPTER.to_owned(), nodes: 3, edges: 2 };
        let mut recorder = Recorder::create(&path, facts).unwrap();
        let started = Instant::now();
        let tick = |tick, stage_ms| TickTiming {
            tick,
            started,
            tick_ms: 5.0 * stage_ms,
            stage_ms: Some([stage_ms; 5]),
        };
        let idle =
            FrameTiming { frame: 1, started, frame_ms: 9.0, draw_ms: None, tick: 0, ticks: vec![] };
        recorder.record_frame(&idle, &Settings::default()).unwrap();
        let ticks = vec![tick(1, 1.0), tick(2, 2.0)];
        let busy = FrameTiming { frame: 2, draw_ms: Some(4.0), tick: 2, ticks, ..idle };
        let settings = Settings { time_step: 0.5, ..Settings::default() };
        recorder.record_frame(&busy, &settings).unwrap();
        recorder.record_tick(&TickTiming { stage_ms: None, ..tick(3, 1.0) }, &settings).unwrap();
        recorder.finish().unwrap();
        std::fs::read_to_string(path).unwrap()
    }

    #[test]
    fn a_table_holds_means_per_tick_and_leaves_the_unmeasured_empty() {
        let text = record("timings.CSV");
        let rows: Vec<HashMap<String, String>> =
            csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect();
        let column = |name: &str| rows.iter().map(|row| row[name].as_str()).collect::<Vec<_>>();
        assert_eq!(column("frame"), ["1", "2", ""]);
        assert_eq!(column("tick"), ["0", "2", "3"]);
        assert_eq!(column("tick_ms"), ["", "7.5000", "5.0000"]);
        assert_eq!(column("repulsion_ms"), ["", "1.5000", ""]);
        assert_eq!(column("draw_ms"), ["", "4.0000", ""]);
        assert_eq!(column("time_step"), ["1", "0.5", "0.5"]);
        assert_eq!(rows[0]["adapter"], format!("'{ADAPTER}"));
    }

    #[test]
    fn a_trace_is_json_whose_ticks_follow_one_another() {
        let trace: Value = serde_json::from_str(&record("timings.json")).unwrap();
        assert_eq!(trace["otherData"]["adapter"], ADAPTER);
        let events = trace["traceEvents"].as_array().unwrap();
        let named = |name: &str| events.iter().filter(|e| e["name"] == name).collect::<Vec<_>>();
        let ticks = named("tick");
        assert_eq!((named("frame").len(), ticks.len(), named("springs").len()), (2, 3, 2));
        assert_eq!(ticks[1]["ts"].as_u64().unwrap(), ticks[0]["ts"].as_u64().unwrap() + 5000);
        let steps: Vec<_> = named("time_step").iter().map(|e| &e["args"]["value"]).collect();
        assert_eq!(steps, [1.0, 0.5]);
    }

    #[test]
    fn checking_a_path_names_the_fault_and_harms_no_file() {
        let folder = tempfile::tempdir().unwrap();
        let check = |name| Recorder::check(&folder.path().join(name)).map_err(|e| e.to_string());
        assert!(check("timings.txt").unwrap_err().contains(".csv or .json"));
        assert!(check("missing/timings.csv").unwrap_err().contains("timings.csv"));
        std::fs::write(folder.path().join("old.csv"), "kept").unwrap();
        assert_eq!((check("old.csv"), check("new.csv")), (Ok(()), Ok(())));
        assert_eq!(std::fs::read_to_string(folder.path().join("old.csv")).unwrap(), "kept");
        assert!(!folder.path().join("new.csv").exists());
    }
}
