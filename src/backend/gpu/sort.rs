//! Ordering the nodes along a Hilbert curve: bounds, keys and a radix sort.

use bytemuck::{Pod, Zeroable};

use super::Gpu;
use super::buffers::{Buffers, cell_bytes, filled, zeroed};
use super::kernel::{Kernel, Pass};
use super::shaders::Shader;
use super::tree::Tree;

const BINS: u64 = 256;
/// A shorter tile would spend more on its 256 counts than on its keys.
const MIN_TILE_LENGTH: u32 = 1024;
/// Keeps a tile's loop well within the software driver's allowance of iterations.
const MAX_TILE_LENGTH: u32 = 1 << 18;

/// Matches `Digit` in shaders/shared/sort.wgsl.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Digit {
    shift: u32,
    tile_count: u32,
    rounds_per_tile: u32,
}

/// Orders the nodes of a tree that is built, and builds it again.
pub(super) struct Sort {
    node_count: u32,
    bounds: Kernel,
    keys: Kernel,
    radix: RadixSort,
    tree: Tree,
}

impl Sort {
    pub fn new(gpu: &Gpu, buffers: &Buffers) -> Self {
        let Buffers { node_count, order, cells, boxes, changes, .. } = buffers;
        let keys = zeroed(gpu, "keys", order.size());
        let curve_box = zeroed(gpu, "curve box", cell_bytes(buffers.dimensions));
        Self {
            node_count: *node_count,
            bounds: Kernel::new(gpu, buffers, Shader::Bounds, &[cells, boxes, &curve_box]),
            keys: Kernel::new(gpu, buffers, Shader::Keys, &[cells, &curve_box, &keys]),
            radix: RadixSort::new(gpu, buffers, &keys),
            // A change from one order to the next says nothing about movement.
            tree: Tree::new(gpu, buffers, &zeroed(gpu, "unread changes", changes.size())),
        }
    }

    pub fn encode(&self, pass: &mut Pass<'_>) {
        self.bounds.run(pass, 1);
        self.keys.run(pass, self.node_count);
        self.radix.encode(pass);
        self.tree.encode(pass);
    }
}

/// Sorts `keys` and the order with them, a byte at a time, to and fro between two pairs of buffers.
struct RadixSort {
    tile_count: u32,
    kernels: Vec<Kernel>,
}

impl RadixSort {
    fn new(gpu: &Gpu, buffers: &Buffers, keys: &wgpu::Buffer) -> Self {
        let tile_length = buffers
            .node_count
            .div_ceil(gpu.tuning.sort_tiles)
            .clamp(MIN_TILE_LENGTH, MAX_TILE_LENGTH);
        let lanes = gpu.tuning.sort_lanes;
        let rounds_per_tile = tile_length.min(buffers.node_count).div_ceil(lanes);
        let tile_count = buffers.node_count.div_ceil(rounds_per_tile * lanes);
        let counts = zeroed(gpu, "counts", u64::from(tile_count) * BINS * 4);
        let spare = ["spare keys", "spare order"].map(|label| zeroed(gpu, label, keys.size()));
        let (mut from, mut to) = ([keys, &buffers.order], spare.each_ref());
        let mut kernels = Vec::new();
        for shift in [0, 8, 16, 24] {
            let digit = filled(gpu, "digit", &[Digit { shift, tile_count, rounds_per_tile }]);
            kernels.push(Kernel::new(gpu, buffers, Shader::SortCount, &[&digit, from[0], &counts]));
            let bound = [&digit, &counts, from[0], from[1], to[0], to[1]];
            kernels.push(Kernel::new(gpu, buffers, Shader::SortScatter, &bound));
            (from, to) = (to, from);
        }
        Self { tile_count, kernels }
    }

    fn encode(&self, pass: &mut Pass<'_>) {
        for kernel in &self.kernels {
            kernel.run_workgroups(pass, self.tile_count, 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use glam::Vec3;

    use super::*;
    use crate::backend::gpu::parameters::Parameters;
    use crate::backend::gpu::parameters::Slice;
    use crate::backend::gpu::{Tuning, read};
    use crate::graph::{Adjacency, Random};
    use crate::physics::{Dimensions, Law, Settings, System, Tick};

    fn prepared(gpu: &Gpu, positions: &[Vec3], dimensions: Dimensions) -> Buffers {
        let system =
            System::plain(Arc::new(Adjacency::from_edges(positions.len(), &[])), dimensions);
        let buffers = Buffers::new(gpu, &system, positions).unwrap();
        let tick = Tick::new(1, Law::SPRING, &Settings::default());
        let parameters = Parameters::new(&tick, &Slice::default(), buffers.node_count, 1, 0);
        gpu.queue().write_buffer(&buffers.parameters, 0, bytemuck::bytes_of(&parameters));
        buffers
    }

    fn order_after(gpu: &Gpu, buffers: &Buffers, encode: impl FnOnce(&mut Pass<'_>)) -> Vec<u32> {
        let mut encoder = gpu.encoder();
        encode(&mut Pass::begin(&mut encoder, "sort", None));
        gpu.submit(encoder);
        read(gpu, &buffers.order).unwrap()
    }

    #[test]
    fn the_sort_is_right_and_stable_at_awkward_sizes() {
        let mut random = Random::new(5);
        for tuning in [Tuning::HARDWARE, Tuning::SOFTWARE] {
            let gpu = Gpu::for_test(tuning);
            for count in [1, 2, 31, 32, 33, 129, 255, 1023, 1024, 1025, 16_385, 65_537, 262_147] {
                for mask in [u32::MAX, 0x8000_0101, 0] {
                    let keys: Vec<u32> = (0..count).map(|_| random.bits() as u32 & mask).collect();
                    let buffers = prepared(&gpu, &vec![Vec3::ZERO; count], Dimensions::Two);
                    let sort = RadixSort::new(&gpu, &buffers, &filled(&gpu, "keys", &keys));
                    let mut expected: Vec<u32> = (0..count as u32).collect();
                    expected.sort_by_key(|&node| keys[node as usize]);
                    assert!(
                        order_after(&gpu, &buffers, |pass| sort.encode(pass)) == expected,
                        "{count} keys"
                    );
                }
            }
        }
    }

    #[test]
    fn the_curve_steps_from_each_point_of_a_lattice_to_a_neighbour() {
        let gpu = Gpu::for_test(Tuning::HARDWARE);
        for (dimensions, count) in [(Dimensions::Two, 256), (Dimensions::Three, 4096)] {
            let point =
                |index: u32| glam::uvec3(index % 16, index / 16 % 16, index / 256).as_vec3();
            let buffers = prepared(&gpu, &(0..count).map(point).collect::<Vec<_>>(), dimensions);
            let sort = Sort::new(&gpu, &buffers);
            let tree = Tree::new(&gpu, &buffers, &buffers.changes);
            let order = order_after(&gpu, &buffers, |pass| {
                tree.encode(pass);
                sort.encode(pass);
            });
            assert!(
                order.windows(2).all(|pair| point(pair[0]).distance(point(pair[1])) == 1.0),
                "{dimensions:?}"
            );
        }
    }
}
