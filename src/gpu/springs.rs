//! Attraction along the edges, with the rows of hubs cut into segments.

use wgpu::Buffer;

use super::Gpu;
use super::buffers::{Buffers, RECORD_BYTES, filled, zeroed};
use super::kernel::Kernel;
use super::shaders::{Edges, Shader};
use crate::physics::{Attraction, System};

const LEAST_SEGMENT_LENGTH: u32 = 64;

pub(super) struct Springs {
    pub segment_length: u32,
    node_count: u32,
    later_segment_count: u32,
    has_weights: bool,
    has_lengths: bool,
    /// Offsets, neighbours, weights and lengths.
    rows: [Buffer; 4],
    later_segments: Buffer,
    segment_pulls: Buffer,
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
        let segment_length = LEAST_SEGMENT_LENGTH.max(highest_degree.isqrt() as u32);
        let later_segments: Vec<[u32; 2]> = nodes
            .flat_map(|node| {
                let starts = adjacency.slots(node).step_by(segment_length as usize).skip(1);
                starts.map(move |slot| [node as u32, slot as u32])
            })
            .collect();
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
            later_segments: filled(gpu, "segments", &later_segments),
            segment_pulls: zeroed(gpu, "segment pulls", u64::from(pull_count) * RECORD_BYTES),
            kernels: Vec::new(),
            law: None,
        }
    }

    pub fn prepare(&mut self, gpu: &Gpu, buffers: &Buffers, law: Attraction) {
        if self.law.replace(law) == Some(law) {
            return;
        }
        let edges = Edges { law, has_weights: self.has_weights, has_lengths: self.has_lengths };
        let [offsets, neighbours, weights, lengths] = &self.rows;
        let kernel = |shader, input, output| {
            Kernel::new(
                gpu,
                buffers,
                shader,
                &[&buffers.bodies, offsets, neighbours, weights, lengths, input, output],
            )
        };
        self.kernels.clear();
        if self.later_segment_count > 0 {
            let hubs = kernel(Shader::Hubs(edges), &self.later_segments, &self.segment_pulls);
            self.kernels.push((hubs, self.later_segment_count));
        }
        self.kernels.push((
            kernel(Shader::Springs(edges), &self.segment_pulls, &buffers.pulls),
            self.node_count,
        ));
    }

    pub fn encode(&self, pass: &mut wgpu::ComputePass<'_>) {
        for (kernel, invocations) in &self.kernels {
            kernel.run(pass, *invocations);
        }
    }
}
