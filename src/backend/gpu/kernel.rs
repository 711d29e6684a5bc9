//! A shader bound to its buffers.

use super::Gpu;
use super::buffers::Buffers;
use super::shaders::{LAW_TABLE_BINDING, Shader};
use super::tuning::WORKGROUP_SIZE;

pub(super) struct Kernel {
    pub shader: Shader,
    pipeline: wgpu::ComputePipeline,
    bindings: wgpu::BindGroup,
    workgroups_per_row: u32,
}

impl Kernel {
    /// Binding 0 is the parameters; `bound` follows in order.
    pub fn new(gpu: &Gpu, buffers: &Buffers, shader: Shader, bound: &[&wgpu::Buffer]) -> Self {
        Self::with_resources(gpu, buffers, shader, bound.iter().map(|it| it.as_entire_binding()))
    }

    pub fn with_resources<'a>(
        gpu: &Gpu,
        buffers: &'a Buffers,
        shader: Shader,
        bound: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
    ) -> Self {
        let label = format!("{shader:?}");
        let pipeline = gpu.pipeline(&label, shader.source(buffers.dimensions, &gpu.tuning));
        let law_table = (buffers.law_table.as_entire_binding(), LAW_TABLE_BINDING);
        let entries: Vec<_> = [buffers.parameters.as_entire_binding()]
            .into_iter()
            .chain(bound)
            .zip(0..)
            .chain(shader.uses_laws().then_some(law_table))
            .map(|(resource, binding)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        let bindings = gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some(&label),
            layout: &pipeline.get_bind_group_layout(0),
            entries: &entries,
        });
        Self { shader, pipeline, bindings, workgroups_per_row: gpu.tuning.workgroups_per_row }
    }

    /// Runs at least `invocations` invocations, numbered by `invocation_index`.
    pub fn run(&self, pass: &mut wgpu::ComputePass<'_>, invocations: u32) {
        let workgroups = invocations.div_ceil(WORKGROUP_SIZE);
        self.run_workgroups(
            pass,
            workgroups.min(self.workgroups_per_row),
            workgroups.div_ceil(self.workgroups_per_row),
        );
    }

    pub fn run_workgroups(&self, pass: &mut wgpu::ComputePass<'_>, columns: u32, rows: u32) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bindings, &[]);
        pass.dispatch_workgroups(columns, rows, 1);
    }
}
