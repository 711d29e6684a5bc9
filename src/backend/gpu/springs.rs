//! Attraction along the edges, with the rows of hubs cut into segments.

use rayon::prelude::*;
use wgpu::Buffer;

use super::Gpu;
use super::buffers::{Buffers, RECORD_BYTES, filled, zeroed};
use super::kernel::{Kernel, Pass};
use super::shaders::{Edges, Shader};
use crate::physics::{Attraction, ExtraSpring, System};

const MIN_SEGMENT_LENGTH: u32 = 64;
/// Nodes are reordered only within runs of this many, which keeps their reads close together.
const SCHEDULE_WINDOW: usize = 1024;

pub(super) struct Springs {
    pub segment_length: u32,
    node_count: u32,
    later_segment_count: u32,
    has_weights: bool,
    has_lengths: bool,
    /// Offsets, neighbours, weights and lengths.
    rows: [Buffer; 4],
    schedule: Buffer,
    later_segments: Buffer,
    segment_pulls: Buffer,
    extra: Option<(Buffer, u32)>,
    /// Each with its number of invocations.
    kernels: Vec<(Kernel, u32)>,
    law: Option<Attraction>,
}

impl Springs {
    pub fn new(gpu: &Gpu, system: &System) -> Self {
        let adjacency = &system.adjacency;
        let nodes = 0..adjacency.node_count();
        // The root balances the edges in a segment against the segments that a hub must sum.
        let highest_degree = nodes.clone().map(|node| adjacency.degree(node)).max().unwrap_or(0);
        let segment_length = MIN_SEGMENT_LENGTH.max(highest_degree.isqrt() as u32);
        let later_segments: Vec<[u32; 2]> = nodes
            .flat_map(|node| {
                let starts = adjacency.slots(node).step_by(segment_length as usize).skip(1);
                starts.map(move |slot| [node as u32, slot as u32])
            })
            .collect();
        let mut schedule: Vec<u32> = (0..adjacency.node_count() as u32).collect();
        schedule
            .par_chunks_mut(SCHEDULE_WINDOW)
            .for_each(|nodes| nodes.sort_by_key(|&node| adjacency.degree(node as usize)));
        let pull_count = later_segments.last().map_or(0, |[_, slot]| slot / segment_length) + 1;
        Self {
            segment_length,
            node_count: adjacency.node_count() as u32,
            later_segment_count: later_segments.len() as u32,
            has_weights: system.weights.is_some(),
            has_lengths: system.lengths.is_some(),
            rows: [
                filled(gpu, "offsets", &adjacency.offsets),
                filled(gpu, "neighbours", &adjacency.neighbours),
                filled(gpu, "weights", system.weights.as_deref().unwrap_or_default()),
                filled(gpu, "lengths", system.lengths.as_deref().unwrap_or_default()),
            ],
            schedule: filled(gpu, "schedule", &schedule),
            later_segments: filled(gpu, "segments", &later_segments),
            segment_pulls: zeroed(gpu, "segment pulls", u64::from(pull_count) * RECORD_BYTES),
            extra: None,
            kernels: Vec::new(),
            law: None,
        }
    }

    pub fn set_extra(&mut self, gpu: &Gpu, springs: &[ExtraSpring]) {
        let count = springs.len() as u32;
        self.extra = (count > 0).then(|| (filled(gpu, "extra springs", springs), count));
        self.law = None;
    }

    pub fn prepare(&mut self, gpu: &Gpu, buffers: &Buffers, law: Attraction) {
        if self.law.replace(law) == Some(law) {
            return;
        }
        let edges = Edges { law, has_weights: self.has_weights, has_lengths: self.has_lengths };
        let kernel = |shader, own: &[&Buffer]| {
            let bound: Vec<_> = [&buffers.bodies]
                .into_iter()
                .chain(&self.rows)
                .chain(own.iter().copied())
                .collect();
            Kernel::new(gpu, buffers, shader, &bound)
        };
        let hubs = (self.later_segment_count > 0).then(|| {
            (
                kernel(Shader::Hubs(edges), &[&self.later_segments, &self.segment_pulls]),
                self.later_segment_count,
            )
        });
        let springs =
            kernel(Shader::Springs(edges), &[&self.segment_pulls, &buffers.pulls, &self.schedule]);
        let extra = self.extra.as_ref().map(|(springs, count)| {
            let bound = [&buffers.bodies, springs, &buffers.pulls];
            (Kernel::new(gpu, buffers, Shader::ExtraSprings(edges), &bound), *count)
        });
        self.kernels = hubs.into_iter().chain([(springs, self.node_count)]).chain(extra).collect();
    }

    pub fn encode(&self, pass: &mut Pass<'_>) {
        for (kernel, invocations) in &self.kernels {
            kernel.run(pass, *invocations);
        }
    }
}
