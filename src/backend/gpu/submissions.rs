//! Keeping the queue short but never empty, and timing what goes through it.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};

use web_time::Instant;

use super::{Gpu, PassTimer};
use crate::physics::{Clock, SimulationError, Stage};

/// One submission runs while the next waits. More would only delay drawing.
const MAX_IN_FLIGHT: usize = 2;

/// What a finished submission cost.
pub(super) struct Cost<Label> {
    pub label: Label,
    /// Until a poll found it finished, so too long by as much as polls are apart.
    pub wall_ms: f64,
    /// In the order of [`Stage::ALL`], where the device timed them.
    pub stage_ms: Option<[f64; Stage::ALL.len()]>,
}

struct Submission<Label> {
    label: Label,
    index: wgpu::SubmissionIndex,
    stages: Vec<Stage>,
    is_timed: bool,
    submitted: Instant,
    finished: Arc<OnceLock<Instant>>,
}

pub(super) struct Submissions<Label> {
    gpu: Gpu,
    timer: PassTimer<()>,
    clock: Clock,
    unreported: VecDeque<Submission<Label>>,
    readings: VecDeque<Option<Vec<f64>>>,
    last_finished: Instant,
}

impl<Label> Submissions<Label> {
    pub fn new(gpu: &Gpu, clock: Clock) -> Self {
        let (unreported, readings) = Default::default();
        Self {
            gpu: gpu.clone(),
            timer: PassTimer::new(gpu),
            clock,
            unreported,
            readings,
            last_finished: clock(),
        }
    }

    /// Submits one pass for each of `stages`, each after what `prepare` encodes for it.
    pub fn submit(
        &mut self,
        label: Label,
        stages: &[Stage],
        prepare: impl Fn(Stage, &mut wgpu::CommandEncoder),
        encode: impl Fn(Stage, &mut wgpu::ComputePass<'_>),
    ) -> Result<(), SimulationError> {
        let mut encoder = self.gpu.encoder();
        let mut reading = self.timer.begin();
        // A software driver's passes are timed from the end of the one before.
        if self.gpu.is_software()
            && let Some(reading) = &mut reading
        {
            let timestamp_writes = Some(reading.compute_writes());
            encoder
                .begin_compute_pass(&wgpu::ComputePassDescriptor { label: None, timestamp_writes });
        }
        for &stage in stages {
            prepare(stage, &mut encoder);
            let timestamp_writes = reading.as_mut().map(|reading| reading.compute_writes());
            let descriptor =
                wgpu::ComputePassDescriptor { label: Some(stage.name()), timestamp_writes };
            encode(stage, &mut encoder.begin_compute_pass(&descriptor));
        }
        let is_timed = reading.is_some();
        if let Some(reading) = reading {
            self.timer.end(reading, &mut encoder, ());
        }
        let finished = Arc::new(OnceLock::new());
        let (notice, clock) = (Arc::clone(&finished), self.clock);
        encoder.on_submitted_work_done(move || {
            notice.get_or_init(clock);
        });
        self.unreported.push_back(Submission {
            label,
            stages: stages.to_vec(),
            is_timed,
            index: self.gpu.submit(encoder),
            // Read afterwards, as submitting waits while a frame is being presented.
            submitted: clock(),
            finished,
        });
        self.gpu.check()
    }

    /// Those that were unfinished when the device was last polled, oldest first.
    pub fn in_flight(&self) -> impl Iterator<Item = &wgpu::SubmissionIndex> {
        let unfinished = self.unreported.iter().filter(|it| it.finished.get().is_none());
        unfinished.map(|submission| &submission.index)
    }

    /// Whether another may be submitted now.
    pub fn has_room(&self) -> Result<bool, SimulationError> {
        self.gpu.collect()?;
        Ok(self.in_flight().count() < MAX_IN_FLIGHT)
    }

    /// The costs of the submissions that have finished since the last call, oldest first.
    pub fn take_costs(&mut self) -> Vec<Cost<Label>> {
        self.readings.extend(self.timer.take_finished().into_iter().map(|((), pass_ms)| pass_ms));
        let mut costs = Vec::new();
        while let Some(submission) = self.unreported.pop_front_if(|submission| {
            submission.finished.get().is_some()
                && !(submission.is_timed && self.readings.is_empty())
        }) {
            let finished = submission.finished.get().copied().unwrap_or(submission.submitted);
            let began =
                submission.submitted.max(std::mem::replace(&mut self.last_finished, finished));
            let pass_ms =
                if submission.is_timed { self.readings.pop_front().flatten() } else { None };
            let stage_ms =
                pass_ms.map(|pass_ms| {
                    Stage::ALL.map(|stage| {
                        submission.stages.iter().position(|&ran| ran == stage).map_or(0.0, |pass| {
                            pass_ms[pass_ms.len() - submission.stages.len() + pass]
                        })
                    })
                });
            let wall_ms = finished.saturating_duration_since(began).as_secs_f64() * 1e3;
            costs.push(Cost { label: submission.label, wall_ms, stage_ms });
        }
        costs
    }
}
