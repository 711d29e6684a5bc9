//! Timing passes on the device, with results that are read late so that nothing stalls.

use std::collections::VecDeque;

use super::Gpu;
use super::readback::Readback;
use super::tuning::MAX_TICKS_PER_SUBMISSION;
use crate::physics::Stage;

/// Every stage of a full submission, and an empty pass before them.
const PASSES_PER_READING: u32 = (MAX_TICKS_PER_SUBMISSION * Stage::ALL.len() + 1) as u32;
/// Beyond this many unread results, passes go untimed.
const MAX_PENDING: usize = 64;

/// Timestamp queries for the passes of one submission.
pub(crate) struct Reading {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    readback: Readback,
    pass_count: u32,
    is_software: bool,
}

impl Reading {
    /// Call before a first pass that computes: a software driver's are timed from the end of the one before.
    pub fn start(&mut self, encoder: &mut wgpu::CommandEncoder) {
        if self.is_software {
            let (label, timestamp_writes) = (Some("start"), Some(self.compute_writes()));
            encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label, timestamp_writes });
        }
    }

    /// For the next compute pass. Apple GPUs have timestamps only at the ends of a pass.
    pub fn compute_writes(&mut self) -> wgpu::ComputePassTimestampWrites<'_> {
        self.pass_count += 1;
        wgpu::ComputePassTimestampWrites {
            query_set: &self.queries,
            beginning_of_pass_write_index: Some(2 * self.pass_count - 2),
            end_of_pass_write_index: Some(2 * self.pass_count - 1),
        }
    }

    /// For the next render pass.
    #[cfg(feature = "viewer")]
    pub fn render_writes(&mut self) -> wgpu::RenderPassTimestampWrites<'_> {
        let wgpu::ComputePassTimestampWrites {
            query_set,
            beginning_of_pass_write_index,
            end_of_pass_write_index,
        } = self.compute_writes();
        wgpu::RenderPassTimestampWrites {
            query_set,
            beginning_of_pass_write_index,
            end_of_pass_write_index,
        }
    }
}

/// Hands out [`Reading`]s, and returns their results with the `Label` that each was ended with.
pub(crate) struct PassTimer<Label> {
    gpu: Gpu,
    spare: Vec<Reading>,
    pending: VecDeque<(Label, Reading)>,
}

impl<Label> PassTimer<Label> {
    pub fn new(gpu: &Gpu) -> Self {
        Self { gpu: gpu.clone(), spare: Vec::new(), pending: VecDeque::new() }
    }

    /// `None` on a device without timestamp queries.
    pub fn begin(&mut self) -> Option<Reading> {
        if !self.gpu.has_timestamps() || self.pending.len() >= MAX_PENDING {
            return None;
        }
        let (device, label, count) =
            (self.gpu.device(), Some("timestamps"), 2 * PASSES_PER_READING);
        Some(self.spare.pop().unwrap_or_else(|| Reading {
            queries: device.create_query_set(&wgpu::QuerySetDescriptor {
                label,
                ty: wgpu::QueryType::Timestamp,
                count,
            }),
            resolved: device.create_buffer(&wgpu::BufferDescriptor {
                label,
                size: u64::from(count * wgpu::QUERY_SIZE),
                usage: wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC,
                mapped_at_creation: false,
            }),
            readback: Readback::new(&self.gpu, u64::from(count * wgpu::QUERY_SIZE)),
            pass_count: 0,
            is_software: self.gpu.is_software(),
        }))
    }

    /// Call after the last timed pass; `encoder` must then be submitted.
    pub fn end(&mut self, mut reading: Reading, encoder: &mut wgpu::CommandEncoder, label: Label) {
        encoder.resolve_query_set(
            &reading.queries,
            0..2 * reading.pass_count,
            &reading.resolved,
            0,
        );
        reading.readback.encode(encoder, &[&reading.resolved]);
        self.pending.push_back((label, reading));
    }

    /// Each finished reading's milliseconds per pass, oldest first; `None` where the driver's
    /// timestamps were zero or ran backwards.
    pub fn take_finished(&mut self) -> Vec<(Label, Option<Vec<f64>>)> {
        // The device keeps a failure for its next check.
        let _ = self.gpu.collect();
        let ms_per_count = f64::from(self.gpu.queue().get_timestamp_period()) * 1e-6;
        let mut finished = Vec::new();
        while let Some((label, mut reading)) =
            self.pending.pop_front_if(|pending| pending.1.readback.has_arrived())
        {
            let pass_ms = reading
                .readback
                .read(&self.gpu, bytemuck::pod_collect_to_vec::<u8, [u64; 2]>)
                .ok()
                .and_then(|mut stamps| {
                    // Lavapipe takes a pass's first timestamp only after its first dispatch.
                    if reading.is_software {
                        (1..stamps.len()).for_each(|pass| stamps[pass][0] = stamps[pass - 1][1]);
                    }
                    let passes = stamps.iter().take(reading.pass_count as usize);
                    passes
                        .map(|&[start, end]| {
                            (0 < start && start <= end).then(|| (end - start) as f64 * ms_per_count)
                        })
                        .collect()
                });
            finished.push((label, pass_ms));
            self.spare.push(Reading { pass_count: 0, ..reading });
        }
        finished
    }
}
