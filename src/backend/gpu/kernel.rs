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
        let label = format!("{shader:?}");
        let pipeline = gpu.pipeline(&label, shader.source(buffers.dimensions, &gpu.tuning));
        let entries: Vec<_> = [&buffers.parameters]
            .into_iter()
            .chain(bound.iter().copied())
            .zip(0..)
            .chain(shader.uses_laws().then_some((&buffers.law_table, LAW_TABLE_BINDING)))
            .map(|(buffer, binding)| wgpu::BindGroupEntry {
                binding,
                resource: buffer.as_entire_binding(),
            })
            .collect();
        let bindings = gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some(&label),
            layout: &pipeline.get_bind_group_layout(0),
            entries: &entries,
        });
        Self { shader, pipeline, bindings, workgroups_per_row: gpu.tuning.workgroups_per_row }
    }

    /// Runs at least `invocations` invocations, numbered by `invocation_index`.
    pub fn run(&self, pass: &mut Pass<'_>, invocations: u32) {
        let workgroups = invocations.div_ceil(WORKGROUP_SIZE);
        self.run_workgroups(
            pass,
            workgroups.min(self.workgroups_per_row),
            workgroups.div_ceil(self.workgroups_per_row),
        );
    }

    pub fn run_workgroups(&self, pass: &mut Pass<'_>, columns: u32, rows: u32) {
        pass.commands.set_pipeline(&self.pipeline);
        pass.commands.set_bind_group(0, &self.bindings, &[]);
        pass.commands.dispatch_workgroups(columns, rows, 1);
        pass.dispatches += 1;
    }
}

/// A compute pass that counts its dispatches.
pub(super) struct Pass<'encoder> {
    commands: wgpu::ComputePass<'encoder>,
    pub dispatches: u64,
}

impl<'encoder> Pass<'encoder> {
    pub fn begin(
        encoder: &'encoder mut wgpu::CommandEncoder,
        label: &str,
        timestamp_writes: Option<wgpu::ComputePassTimestampWrites<'_>>,
    ) -> Self {
        let descriptor = wgpu::ComputePassDescriptor { label: Some(label), timestamp_writes };
        Self { commands: encoder.begin_compute_pass(&descriptor), dispatches: 0 }
    }
}
