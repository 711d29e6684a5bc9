//! Keeping the queue short but never empty, and timing what goes through it.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use super::{Gpu, PassTimer};
use crate::physics::{SimulationError, Stage};

/// One submission runs while the next waits. More would only delay drawing.
const MAX_IN_FLIGHT: usize = 2;

/// What a finished submission cost.
pub(super) struct Cost<Label> {
    pub label: Label,
    pub wall_ms: f64,
    /// In the order of [`Stage::ALL`], where the device timed them.
    pub stage_ms: Option<[f64; Stage::ALL.len()]>,
}

struct Submission<Label> {
    label: Label,
    stages: Vec<Stage>,
    is_timed: bool,
    submitted: Instant,
    finished: Arc<OnceLock<Instant>>,
}

pub(super) struct Submissions<Label> {
    gpu: Gpu,
    timer: PassTimer<()>,
    in_flight: VecDeque<wgpu::SubmissionIndex>,
    unreported: VecDeque<Submission<Label>>,
    readings: VecDeque<Option<Vec<f64>>>,
    last_finished: Instant,
}

impl<Label> Submissions<Label> {
    pub fn new(gpu: &Gpu) -> Self {
        let (in_flight, unreported, readings) = Default::default();
        Self {
            gpu: gpu.clone(),
            timer: PassTimer::new(gpu),
            in_flight,
            unreported,
            readings,
            last_finished: Instant::now(),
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
        self.wait_until_at_most(MAX_IN_FLIGHT - 1)?;
        let mut encoder = self.gpu.encoder();
        let mut reading = self.timer.begin();
        // A software driver's passes are timed from the end of the one before.
        if let Some(reading) = reading.as_mut().filter(|_| self.gpu.is_software()) {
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
        let notice = Arc::clone(&finished);
        encoder.on_submitted_work_done(move || {
            notice.get_or_init(Instant::now);
        });
        self.unreported.push_back(Submission {
            label,
            stages: stages.to_vec(),
            is_timed,
            submitted: Instant::now(),
            finished,
        });
        self.in_flight.push_back(self.gpu.submit(encoder));
        self.gpu.check()
    }

    pub fn wait_until_at_most(&mut self, count: usize) -> Result<(), SimulationError> {
        let excess = self.in_flight.len().saturating_sub(count);
        self.in_flight.drain(..excess).try_for_each(|submission| self.gpu.wait_for(submission))?;
        self.gpu.check()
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
