//! Joins each frame to the timings that arrive after it, and keeps or records the result.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use super::pace::Costs;
use crate::session::recording::{FrameTiming, Recorder};
use crate::{Error, Settings, TickTiming};

const KEPT_FRAMES: usize = 240;
/// A frame whose timings have not come after so many more frames goes without them.
const MAX_WAITING: usize = 16;

struct Waiting {
    frame: FrameTiming,
    settings: Settings,
    awaits_draw_time: bool,
}

pub(crate) struct Recording {
    recorder: Recorder,
    pub path: PathBuf,
    pub frames: u64,
}

#[derive(Default)]
pub(crate) struct Timeline {
    waiting: VecDeque<Waiting>,
    /// Ticks whose frame has not ended yet.
    early_ticks: Vec<TickTiming>,
    last_timed_tick: u64,
    history: VecDeque<FrameTiming>,
    recording: Option<Recording>,
    /// What became of the last recording.
    pub outcome: Option<Result<String, Error>>,
}

impl Timeline {
    pub fn add_frame(&mut self, frame: FrameTiming, settings: Settings, awaits_draw_time: bool) {
        self.waiting.push_back(Waiting { frame, settings, awaits_draw_time });
        let early_ticks = std::mem::take(&mut self.early_ticks);
        self.add_ticks(early_ticks);
    }

    /// Gives each tick to the first frame that showed its result.
    pub fn add_ticks(&mut self, ticks: Vec<TickTiming>) {
        for tick in ticks {
            self.last_timed_tick = tick.ordinal;
            match self.waiting.iter_mut().find(|waiting| waiting.frame.tick >= tick.ordinal) {
                Some(waiting) => waiting.frame.ticks.push(tick),
                None => self.early_ticks.push(tick),
            }
        }
    }

    pub fn add_draw_time(&mut self, frame: u64, draw_ms: Option<f64>) {
        if let Some(waiting) = self.waiting.iter_mut().find(|waiting| waiting.frame.frame == frame)
        {
            waiting.frame.draw_ms = draw_ms;
            waiting.awaits_draw_time = false;
        }
    }

    pub fn awaits_draw_time(&self) -> bool {
        self.waiting.iter().any(|waiting| waiting.awaits_draw_time)
    }

    /// Passes on the frames whose timings are in.
    pub fn pass_on_complete(&mut self) {
        let is_complete = |waiting: &&Waiting| {
            !waiting.awaits_draw_time && waiting.frame.tick <= self.last_timed_tick
        };
        let complete = self.waiting.iter().take_while(is_complete).count();
        self.pass_on(complete.max(self.waiting.len().saturating_sub(MAX_WAITING)));
    }

    /// Passes on every frame as it is, and forgets the ticks' numbers, which start afresh.
    pub fn restart(&mut self) {
        self.early_ticks.clear();
        self.last_timed_tick = 0;
        self.pass_on(self.waiting.len());
    }

    /// Ends the recording and clears the history, as both cover one graph.
    pub fn begin_graph(&mut self) {
        self.stop_recording();
        self.restart();
        self.history.clear();
    }

    /// Ends the rows of the old adapter. Drops its ticks that no frame has shown, which would be
    /// counted for the new one.
    pub fn switch_adapter(&mut self, adapter: &str) {
        self.early_ticks.clear();
        self.pass_on(self.waiting.len());
        if let Some(recording) = &mut self.recording {
            recording.recorder.set_adapter(adapter);
        }
    }

    pub fn give_up_draw_times(&mut self) {
        self.waiting.iter_mut().for_each(|waiting| waiting.awaits_draw_time = false);
    }

    fn pass_on(&mut self, count: usize) {
        for Waiting { frame, settings, .. } in self.waiting.drain(..count) {
            if let Some(recording) = &mut self.recording {
                recording.frames += 1;
                if let Err(error) = recording.recorder.record_frame(&frame, &settings) {
                    (self.recording, self.outcome) = (None, Some(Err(error)));
                }
            }
            self.history.push_back(frame);
        }
        self.history.drain(..self.history.len().saturating_sub(KEPT_FRAMES));
    }

    /// The latest frames, oldest first.
    pub fn history(&self) -> &VecDeque<FrameTiming> {
        &self.history
    }

    pub fn costs(&self) -> Costs {
        let recent = || self.history.iter().rev().take(9);
        let median = |times: Vec<f64>| percentiles(times).map_or(0.0, |[median, ..]| median);
        let latest_tick = self.history.iter().rev().find_map(|frame| frame.ticks.last());
        Costs {
            frame_ms: median(recent().map(|frame| frame.frame_ms).collect()),
            tick_ms: latest_tick.map_or(0.0, |tick| tick.tick_ms),
            draw_ms: median(recent().filter_map(|frame| frame.draw_ms).collect()),
        }
    }

    pub fn recording(&self) -> Option<&Recording> {
        self.recording.as_ref()
    }

    pub fn start_recording(&mut self, path: &Path, recorder: Result<Recorder, Error>) {
        match recorder {
            Ok(recorder) => {
                self.recording = Some(Recording { recorder, path: path.into(), frames: 0 })
            }
            Err(error) => self.outcome = Some(Err(error)),
        }
    }

    pub fn stop_recording(&mut self) {
        self.pass_on(self.waiting.len());
        if let Some(Recording { recorder, path, .. }) = self.recording.take() {
            let path = std::path::absolute(&path).unwrap_or(path);
            self.outcome = Some(recorder.finish().map(|()| format!("Saved {}", path.display())));
        }
    }

    pub fn take_failure(&mut self) -> Option<Error> {
        self.outcome.take_if(|outcome| outcome.is_err())?.err()
    }
}

/// The median and the 95th and 99th percentile, by nearest rank.
pub(super) fn percentiles(mut values: Vec<f64>) -> Option<[f64; 3]> {
    values.sort_unstable_by(f64::total_cmp);
    let rank = |percent: usize| (values.len() * percent).div_ceil(100) - 1;
    (!values.is_empty()).then(|| [50, 95, 99].map(|percent| values[rank(percent)]))
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use super::*;

    #[test]
    fn late_timings_join_the_frame_that_showed_them() {
        let (mut timeline, started) = (Timeline::default(), Instant::now());
        let tick = |ordinal| TickTiming { tick: 0, ordinal, started, tick_ms: 1.0, stage_ms: None };
        timeline.add_ticks(vec![tick(1)]);
        for (frame, tick) in [(1, 2), (2, 3)] {
            let frame =
                FrameTiming { frame, started, frame_ms: 9.0, draw_ms: None, tick, ticks: vec![] };
            timeline.add_frame(frame, Settings::default(), true);
        }
        timeline.add_draw_time(1, Some(4.0));
        timeline.pass_on_complete();
        assert!(timeline.history().is_empty(), "the second tick is missing");
        timeline.add_ticks(vec![tick(2), tick(3)]);
        timeline.add_draw_time(2, None);
        timeline.pass_on_complete();
        let joined: Vec<_> =
            timeline.history().iter().map(|f| (f.ticks.len(), f.draw_ms)).collect();
        assert_eq!(joined, [(2, Some(4.0)), (1, None)]);
    }

    #[test]
    fn percentiles_go_by_nearest_rank() {
        assert_eq!(
            percentiles((1..=200).rev().map(f64::from).collect()),
            Some([100.0, 190.0, 198.0])
        );
        assert_eq!((percentiles(vec![3.0]), percentiles(vec![])), (Some([3.0; 3]), None));
    }
}
