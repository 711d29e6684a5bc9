//! Moving the nodes.

use super::Gpu;
use super::buffers::Buffers;
use super::kernel::{Kernel, Pass};
use super::shaders::Shader;

pub(super) struct Integrate {
    kernel: Kernel,
    node_count: u32,
}

impl Integrate {
    pub fn new(gpu: &Gpu, buffers: &Buffers) -> Self {
        let Buffers { fields, pulls, bodies, motions, constraints, .. } = buffers;
        let kernel = Kernel::new(
            gpu,
            buffers,
            Shader::Integrate,
            &[fields, pulls, bodies, motions, constraints],
        );
        Self { kernel, node_count: buffers.node_count }
    }

    pub fn encode(&self, pass: &mut Pass<'_>) {
        self.kernel.run(pass, self.node_count);
    }
}
