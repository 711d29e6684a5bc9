//! Building the implicit 4-ary tree, one dispatch per level.

use super::Gpu;
use super::buffers::{Buffers, filled};
use super::kernel::Kernel;
use super::shaders::Shader;
use super::tree_shape::{level_length, root_level};

pub(super) struct Tree {
    /// Each level's kernel and length, from level 1 up.
    levels: Vec<(Kernel, u32)>,
}

impl Tree {
    pub fn new(gpu: &Gpu, buffers: &Buffers) -> Self {
        let Buffers { node_count, bodies, order, cells, boxes, .. } = buffers;
        let kernel = |level: u32| match level {
            1 => Kernel::new(gpu, buffers, Shader::Leaves, &[bodies, order, cells, boxes]),
            _ => Kernel::new(
                gpu,
                buffers,
                Shader::Tree,
                &[&filled(gpu, "level", &[level]), cells, boxes],
            ),
        };
        let levels = (1..=root_level(*node_count))
            .map(|level| (kernel(level), level_length(*node_count, level)));
        Self { levels: levels.collect() }
    }

    pub fn encode(&self, pass: &mut wgpu::ComputePass<'_>) {
        for (kernel, length) in &self.levels {
            kernel.run(pass, *length);
        }
    }
}
