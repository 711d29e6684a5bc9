//! Running the Barnes–Hut walk, in slices when it would hold the queue for too long.

use super::buffers::Buffers;
use super::kernel::{Kernel, Pass};
use super::parameters::Slice;
use super::shaders::Shader;
use super::tuning::{ROUND_LIMIT, WORKGROUP_SIZE};
use super::{Gpu, tree_shape};
use crate::physics::Tick;

/// The cells that a group judges in a round.
const VISITS_PER_ROUND: u32 = 16;
/// Walks that may come near [`ROUND_LIMIT`] take their sources in parts: two cells of this level each,
/// which stay within it even when wholly opened.
const PART_LEVEL: u32 = 7;
const PART_LENGTH: u32 = 2 << (2 * PART_LEVEL);
/// How much longer than the typical walk the longest is taken to be.
const WALK_MARGIN: f64 = 10.0;

pub(super) struct Repulsion {
    gpu: Gpu,
    node_count: u32,
    kernel: Option<Kernel>,
    visits_per_node: f64,
    visits_per_ms: f64,
}

impl Repulsion {
    pub fn new(gpu: &Gpu, buffers: &Buffers) -> Self {
        let visits_per_ms = gpu.tuning.visits_per_ms;
        Self {
            gpu: gpu.clone(),
            node_count: buffers.node_count,
            kernel: None,
            visits_per_node: 0.0,
            visits_per_ms,
        }
    }

    /// Gets ready for `tick`, and returns its first slice.
    pub fn begin(&mut self, buffers: &Buffers, tick: &Tick) -> Slice {
        self.visits_per_node =
            tick.expected_visits(self.node_count as usize, buffers.dimensions.count());
        let shader =
            Shader::Repulsion { law: tick.law.repulsion, has_cutoff: tick.cutoff.is_some() };
        if self.kernel.as_ref().is_none_or(|kernel| kernel.shader != shader) {
            let Buffers { cells, boxes, order, fields, .. } = buffers;
            self.kernel =
                Some(Kernel::new(&self.gpu, buffers, shader, &[cells, boxes, order, fields]));
        }
        self.slice_from(0, 0)
    }

    fn has_parts(&self) -> bool {
        self.node_count > PART_LENGTH
            && self.visits_per_node * WALK_MARGIN > f64::from(ROUND_LIMIT * VISITS_PER_ROUND)
    }

    pub fn after(&self, slice: &Slice) -> Option<Slice> {
        if slice.targets.end < self.node_count {
            return Some(self.slice_from(slice.targets.end, slice.sources.start));
        }
        (slice.sources.end < self.node_count).then(|| self.slice_from(0, slice.sources.end))
    }

    /// The parts depend on θ alone, and no group of nodes is split, so timing never changes a result.
    fn slice_from(&self, first_target: u32, first_source: u32) -> Slice {
        let (source_count, top_level) = match self.has_parts() {
            true => (PART_LENGTH, PART_LEVEL),
            false => (self.node_count, tree_shape::root_level(self.node_count) - 1),
        };
        let visits_per_target = self.visits_per_node.min(f64::from(source_count) * 4.0 / 3.0);
        let visits =
            (self.visits_per_ms * self.gpu.submission_ms()).max(self.gpu.tuning.min_slice_visits);
        let affordable = (visits / visits_per_target).clamp(1.0, f64::from(self.node_count));
        let target_count = (affordable as u32).next_multiple_of(WORKGROUP_SIZE);
        let targets = first_target..self.node_count.min(first_target + target_count);
        let sources = first_source..self.node_count.min(first_source + source_count);
        Slice { visits: targets.len() as f64 * visits_per_target, targets, sources, top_level }
    }

    /// Learns the device's speed: at once when it is slower than thought, by steps when faster.
    pub fn observe(&mut self, visits: f64, elapsed_ms: f64) {
        self.visits_per_ms = (visits / elapsed_ms.max(1e-3)).min(self.visits_per_ms * 1.5);
    }

    pub fn encode(&self, pass: &mut Pass<'_>, slice: &Slice) {
        if let Some(kernel) = &self.kernel {
            kernel.run(pass, slice.targets.len() as u32);
        }
    }
}
