//! Keeping the queue short but never empty, and timing what goes through it.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};

use web_time::Instant;
use wgpu::util::StagingBelt;

use super::buffers::{Buffers, CHANGES_BYTES};
use super::kernel::Pass;
use super::parameters::Parameters;
use super::readback::Readback;
use super::tuning::MAX_TICKS_PER_SUBMISSION;
use super::{Gpu, PassTimer};
use crate::physics::{Clock, SimulationError, Stage};

/// One submission runs while the next waits. More would only delay drawing.
const MAX_IN_FLIGHT: usize = 2;
const PARAMETERS_BYTES: wgpu::BufferSize =
    wgpu::BufferSize::new(size_of::<Parameters>() as u64).unwrap();

/// A tick, or a slice of one.
pub(super) struct Part<Label> {
    pub label: Label,
    pub parameters: Parameters,
    pub stages: Vec<Stage>,
}

/// What a finished part cost, and what it measured.
pub(super) struct Cost<Label> {
    pub part: Part<Label>,
    /// Its even share of the submission. That lasts until a poll finds it finished, so it is too
    /// long by as much as polls are apart.
    pub wall_ms: f64,
    /// In the order of [`Stage::ALL`], where the device timed them.
    pub stage_ms: Option<[f64; Stage::ALL.len()]>,
    /// Its slot of [`Buffers::changes`].
    pub change: u32,
}

struct Submission<Label> {
    parts: Vec<Part<Label>>,
    index: wgpu::SubmissionIndex,
    changes: Readback,
    is_timed: bool,
    submitted: Instant,
    finished: Arc<OnceLock<Instant>>,
}

pub(super) struct Submissions<Label> {
    gpu: Gpu,
    timer: PassTimer<()>,
    clock: Clock,
    /// Carries the parameters. Writing them through the queue would make a buffer each time.
    belt: StagingBelt,
    spare_readbacks: Vec<Readback>,
    unreported: VecDeque<Submission<Label>>,
    readings: VecDeque<Option<Vec<f64>>>,
    last_finished: Instant,
}

impl<Label> Submissions<Label> {
    pub fn new(gpu: &Gpu, clock: Clock) -> Self {
        let (spare_readbacks, unreported, readings) = Default::default();
        let chunk_bytes = MAX_TICKS_PER_SUBMISSION as u64 * PARAMETERS_BYTES.get();
        Self {
            gpu: gpu.clone(),
            timer: PassTimer::new(gpu),
            clock,
            belt: StagingBelt::new(gpu.device().clone(), chunk_bytes),
            spare_readbacks,
            unreported,
            readings,
            last_finished: clock(),
        }
    }

    /// Submits one pass for each stage of each part. `encode` fills it, and is told whether it is the
    /// last. The device keeps a failure for its next check.
    pub fn submit(
        &mut self,
        buffers: &Buffers,
        parts: Vec<Part<Label>>,
        mut encode: impl FnMut(&Label, Stage, bool, &mut Pass<'_>),
    ) {
        let gpu = self.gpu.clone();
        // The belt panics when the device is lost.
        let _ = gpu.guard(|| {
            let mut encoder = gpu.encoder();
            encoder.clear_buffer(&buffers.changes, 0, None);
            let mut reading = self.timer.begin();
            reading.iter_mut().for_each(|reading| reading.start(&mut encoder));
            let mut passes_left = pass_count(&parts);
            for part in &parts {
                (self.belt.write_buffer(&mut encoder, &buffers.parameters, 0, PARAMETERS_BYTES))
                    .copy_from_slice(bytemuck::bytes_of(&part.parameters));
                for &stage in &part.stages {
                    passes_left -= 1;
                    let writes = reading.as_mut().map(|reading| reading.compute_writes());
                    let mut pass = Pass::begin(&mut encoder, stage.name(), writes);
                    encode(&part.label, stage, passes_left == 0, &mut pass);
                }
            }
            let is_timed = reading.is_some();
            if let Some(reading) = reading {
                self.timer.end(reading, &mut encoder, ());
            }
            self.finish(encoder, buffers, parts, is_timed);
        });
    }

    fn finish(
        &mut self,
        mut encoder: wgpu::CommandEncoder,
        buffers: &Buffers,
        parts: Vec<Part<Label>>,
        is_timed: bool,
    ) {
        self.belt.finish_and_recall_on_submit(&encoder);
        let spare = self.spare_readbacks.pop();
        let mut changes = spare.unwrap_or_else(|| Readback::new(&self.gpu, CHANGES_BYTES));
        changes.encode(&mut encoder, &[&buffers.changes]);
        let finished = Arc::new(OnceLock::new());
        let (notice, clock) = (Arc::clone(&finished), self.clock);
        encoder.on_submitted_work_done(move || {
            notice.get_or_init(clock);
        });
        self.unreported.push_back(Submission {
            parts,
            changes,
            is_timed,
            index: self.gpu.submit(encoder),
            // Read afterwards, as submitting waits while a frame is being presented.
            submitted: clock(),
            finished,
        });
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

    /// The costs of the parts that have finished since the last call, oldest first.
    pub fn take_costs(&mut self) -> Result<Vec<Cost<Label>>, SimulationError> {
        self.readings.extend(self.timer.take_finished().into_iter().map(|((), pass_ms)| pass_ms));
        let mut costs = Vec::new();
        while let Some(submission) = self.unreported.pop_front_if(|submission| {
            submission.finished.get().is_some()
                && submission.changes.has_arrived()
                && !(submission.is_timed && self.readings.is_empty())
        }) {
            let Submission { parts, mut changes, is_timed, submitted, finished, .. } = submission;
            let finished = finished.get().copied().unwrap_or(submitted);
            let began = submitted.max(std::mem::replace(&mut self.last_finished, finished));
            let wall_ms =
                finished.saturating_duration_since(began).as_secs_f64() * 1e3 / parts.len() as f64;
            let mut pass_ms = if is_timed { self.readings.pop_front().flatten() } else { None }
                .map(|mut all| all.split_off(all.len() - pass_count(&parts)).into_iter());
            let slots = changes.read(&self.gpu, bytemuck::pod_collect_to_vec::<u8, u32>)?;
            self.spare_readbacks.push(changes);
            for (part, change) in parts.into_iter().zip(slots) {
                let stage_ms = pass_ms.as_mut().map(|pass_ms| {
                    let mut stage_ms = [0.0; Stage::ALL.len()];
                    for (&stage, ms) in part.stages.iter().zip(pass_ms) {
                        stage_ms[stage as usize] = ms;
                    }
                    stage_ms
                });
                costs.push(Cost { part, wall_ms, stage_ms, change });
            }
        }
        Ok(costs)
    }
}

fn pass_count<Label>(parts: &[Part<Label>]) -> usize {
    parts.iter().map(|part| part.stages.len()).sum()
}
