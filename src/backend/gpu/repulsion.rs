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

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use glam::{DVec3, Vec3};

    use super::*;
    use crate::backend::gpu::parameters::Parameters;
    use crate::backend::gpu::tree::Tree;
    use crate::backend::gpu::{Tuning, read};
    use crate::graph::{Adjacency, Random};
    use crate::physics::{CustomLaw, Dimensions, Law, Settings, System};

    /// More cells than the software driver lets one invocation visit.
    const NODES: usize = 70_001;

    /// Takes the first workgroup's nodes through a tree in no order, where a walk opens nearly every
    /// cell. Returns the largest relative error, and the fewest interactions.
    fn walk_unsorted(law: Law, settings: &Settings) -> (f64, f32) {
        let gpu = Gpu::for_test(Tuning::HARDWARE);
        let (tick, mut random) = (Tick::new(1, law, settings), Random::new(3));
        let point = |_| 300.0 * Vec3::new(random.unit(), random.unit(), 0.0);
        let positions = Vec::from_iter((0..NODES).map(point));
        let system = System::plain(Arc::new(Adjacency::from_edges(NODES, &[])), Dimensions::Two);
        let buffers = Buffers::new(&gpu, &system, &positions).unwrap();
        if let Some(law) = &tick.custom_law {
            gpu.queue().write_buffer(&buffers.law_table, 0, bytemuck::cast_slice(&law.rows));
        }
        let tree = Tree::new(&gpu, &buffers, &buffers.changes);
        let mut repulsion = Repulsion::new(&gpu, &buffers);
        let first = repulsion.begin(&buffers, &tick);
        let slices = Vec::from_iter(std::iter::successors(Some(first), |it| repulsion.after(it)));
        let pairs = slices.iter().map(|it| it.targets.len() as u64 * it.sources.len() as u64);
        assert_eq!(pairs.sum::<u64>(), (NODES as u64).pow(2));
        for slice in slices.into_iter().filter(|slice| slice.targets.start == 0) {
            let slice = Slice { targets: 0..WORKGROUP_SIZE, ..slice };
            let parameters = Parameters::new(&tick, &slice, buffers.node_count, 1, 0);
            gpu.queue().write_buffer(&buffers.parameters, 0, bytemuck::bytes_of(&parameters));
            let mut encoder = gpu.encoder();
            let mut pass = Pass::begin(&mut encoder, "walk", None);
            tree.encode(&mut pass);
            repulsion.encode(&mut pass, &slice);
            drop(pass);
            gpu.submit(encoder);
        }
        let fields = read::<[f32; 4]>(&gpu, &buffers.fields).unwrap();
        let walked = fields.iter().zip(&positions).take(WORKGROUP_SIZE as usize);
        walked.fold((0.0, f32::MAX), |(largest, fewest), (field, position)| {
            let aways = positions.iter().map(|other| (position - other).as_dvec3());
            let exact: DVec3 =
                aways.map(|it| it * tick.push_per_distance(it.length_squared())).sum();
            let error = exact.distance(Vec3::from_slice(field).as_dvec3()) / exact.length();
            (error.max(largest), field[3].min(fewest))
        })
    }

    #[test]
    fn an_exact_sum_over_many_nodes_is_not_cut_short() {
        let (error, interactions) =
            walk_unsorted(Law::FORCE_ATLAS_2, &Settings::default().theta(0.0));
        assert!(error < 2e-4 && interactions == NODES as f32, "{error} after {interactions}");
    }

    /// A push in proportion to the distance is exact for any cell, so only a lost charge can change it.
    #[test]
    fn a_walk_that_reaches_its_limit_loses_no_charge() {
        let law = CustomLaw::new(|distance| distance, f64::sqrt).unwrap();
        let (error, interactions) =
            walk_unsorted(Law::CUSTOM, &Settings::default().custom_law(law));
        assert!(error < 2e-4, "{error}");
        assert!((35_000.0..45_000.0).contains(&interactions), "{interactions}");
    }
}
