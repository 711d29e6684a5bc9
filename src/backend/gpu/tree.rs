//! Building the implicit 4-ary tree, four levels per dispatch.

use super::Gpu;
use super::buffers::{Buffers, filled};
use super::kernel::{Kernel, Pass};
use super::shaders::Shader;
use super::tree_shape::{level_length, root_level};
use super::tuning::LEVELS_PER_DISPATCH;

pub(super) struct Tree {
    /// Each with the length of the lowest level that it builds.
    kernels: Vec<(Kernel, u32)>,
}

impl Tree {
    /// A build adds to `changes` how much the groups' boxes differ from those of the last.
    pub fn new(gpu: &Gpu, buffers: &Buffers, changes: &wgpu::Buffer) -> Self {
        let Buffers { node_count, bodies, order, cells, boxes, .. } = buffers;
        let kernel = |level: u32| match level {
            1 => Kernel::new(gpu, buffers, Shader::Leaves, &[cells, boxes, bodies, order, changes]),
            _ => Kernel::new(
                gpu,
                buffers,
                Shader::Tree,
                &[cells, boxes, &filled(gpu, "level", &[level])],
            ),
        };
        let levels = (1..=root_level(*node_count)).step_by(LEVELS_PER_DISPATCH as usize);
        let kernels = levels.map(|level| (kernel(level), level_length(*node_count, level)));
        Self { kernels: kernels.collect() }
    }

    pub fn encode(&self, pass: &mut Pass<'_>) {
        for (kernel, length) in &self.kernels {
            kernel.run(pass, *length);
        }
    }
}
