//! Running the Barnes–Hut walk, in slices when it would hold the queue for too long.

use super::buffers::Buffers;
use super::cell_texture::CellTexture;
use super::kernel::Kernel;
use super::parameters::Slice;
use super::shaders::Shader;
use super::tuning::{VISIT_LIMIT, WORKGROUP_SIZE};
use super::{Gpu, tree_shape};
use crate::physics::Tick;

/// Walks that may come near [`VISIT_LIMIT`] take their sources in parts: two cells of this level each,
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
        let shader = Shader::Repulsion {
            law: tick.law.repulsion,
            has_cutoff: tick.cutoff.is_some(),
            sources_in_parts: self.has_parts(),
            walks_a_texture: buffers.cell_texture.is_some(),
        };
        if self.kernel.as_ref().is_none_or(|kernel| kernel.shader != shader) {
            let texture = buffers.cell_texture.as_ref().map(CellTexture::view);
            let cells = match &texture {
                Some(view) => wgpu::BindingResource::TextureView(view),
                None => buffers.cells.as_entire_binding(),
            };
            let bound =
                [cells, buffers.order.as_entire_binding(), buffers.fields.as_entire_binding()];
            self.kernel = Some(Kernel::with_resources(&self.gpu, buffers, shader, bound));
        }
        self.slice_from(0, 0)
    }

    fn has_parts(&self) -> bool {
        self.node_count > PART_LENGTH && self.visits_per_node * WALK_MARGIN > f64::from(VISIT_LIMIT)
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
            false => (self.node_count, tree_shape::root_level(self.node_count)),
        };
        let tuning = &self.gpu.tuning;
        let visits_per_target = self.visits_per_node.min(f64::from(source_count) * 4.0 / 3.0);
        let affordable = (self.visits_per_ms * tuning.slice_ms / visits_per_target)
            .min(f64::from(self.node_count));
        let target_count = (affordable as u32)
            .max(tuning.min_slice_nodes)
            .next_multiple_of(WORKGROUP_SIZE * tuning.nodes_per_invocation);
        let targets = first_target..self.node_count.min(first_target + target_count);
        let sources = first_source..self.node_count.min(first_source + source_count);
        Slice { visits: targets.len() as f64 * visits_per_target, targets, sources, top_level }
    }

    /// Learns the device's speed: at once when it is slower than thought, by steps when faster.
    pub fn observe(&mut self, visits: f64, elapsed_ms: f64) {
        self.visits_per_ms = (visits / elapsed_ms.max(1e-3)).min(self.visits_per_ms * 1.5);
    }

    /// What must come between the tree's pass and that of `slice`.
    pub fn prepare(&self, encoder: &mut wgpu::CommandEncoder, buffers: &Buffers, slice: &Slice) {
        let is_first = slice.targets.start == 0 && slice.sources.start == 0;
        if is_first && let Some(texture) = &buffers.cell_texture {
            texture.fill(encoder, &buffers.cells);
        }
    }

    pub fn encode(&self, pass: &mut wgpu::ComputePass<'_>, slice: &Slice) {
        if let Some(kernel) = &self.kernel {
            kernel.run(
                pass,
                (slice.targets.len() as u32).div_ceil(self.gpu.tuning.nodes_per_invocation),
            );
        }
    }
}
