//! Helpers that fill in the wgpu descriptors for drawing.

use std::ops::Range;

use glam::UVec2;

use super::buffers::joined;

pub(super) const TEXTURE: wgpu::BindingType = wgpu::BindingType::Texture {
    sample_type: wgpu::TextureSampleType::Float { filterable: true },
    view_dimension: wgpu::TextureViewDimension::D2,
    multisampled: false,
};
pub(crate) const SAMPLED_TEXTURE: [wgpu::BindingType; 2] =
    [TEXTURE, wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering)];

/// All draws of quads share the indices of so many, which stay in the device's cache.
pub(super) const QUADS_PER_DRAW: usize = 1 << 15;

/// A render pipeline, whose vertices have no attributes but their number.
pub(crate) struct Pipeline {
    pipeline: wgpu::RenderPipeline,
    quad_indices: Option<wgpu::Buffer>,
}

impl Pipeline {
    /// Makes two triangles of every four vertices, which come in the order of a strip.
    pub fn of_quads(self, device: &wgpu::Device) -> Self {
        let quad = |quad| [0, 1, 2, 2, 1, 3].map(|corner| 4 * quad + corner);
        let indices: Vec<[u32; 6]> = (0..QUADS_PER_DRAW as u32).map(quad).collect();
        let parts = [bytemuck::cast_slice(&indices), &[]];
        Self {
            quad_indices: Some(joined(device, "quads", wgpu::BufferUsages::INDEX, parts)),
            ..self
        }
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, vertices: Range<usize>) {
        pass.set_pipeline(&self.pipeline);
        let Some(indices) = &self.quad_indices else {
            return pass.draw(vertices.start as u32..vertices.end as u32, 0..1);
        };
        pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
        for first in vertices.clone().step_by(4 * QUADS_PER_DRAW) {
            let quads = QUADS_PER_DRAW.min((vertices.end - first) / 4);
            pass.draw_indexed(0..6 * quads as u32, first as i32, 0..1);
        }
    }
}

/// A shader with its bind groups.
pub(crate) struct Program<'a> {
    device: &'a wgpu::Device,
    module: wgpu::ShaderModule,
    layout: wgpu::PipelineLayout,
}

impl<'a> Program<'a> {
    pub fn new(device: &'a wgpu::Device, source: &str, groups: &[&wgpu::BindGroupLayout]) -> Self {
        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: Some("drawing"),
            source: wgpu::ShaderSource::Wgsl(source.into()),
        });
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: Some("drawing"),
            bind_group_layouts: &Vec::from_iter(groups.iter().copied().map(Some)),
            immediate_size: 0,
        });
        Self { device, module, layout }
    }

    /// From the only entry point.
    pub fn compute_pipeline(&self, label: &str) -> wgpu::ComputePipeline {
        self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some(label),
            layout: Some(&self.layout),
            module: &self.module,
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        })
    }

    /// From the entry points `{name}_vertex` and `{name}_fragment`.
    pub fn pipeline(
        &self,
        name: &str,
        topology: wgpu::PrimitiveTopology,
        format: wgpu::TextureFormat,
        blend: Option<wgpu::BlendState>,
    ) -> Pipeline {
        self.mixed_pipeline([name; 2], topology, (format, blend), None)
    }

    /// From the entry points `{name}_vertex` and `{fragment}_fragment`.
    pub fn mixed_pipeline(
        &self,
        [name, fragment]: [&str; 2],
        topology: wgpu::PrimitiveTopology,
        (format, blend): (wgpu::TextureFormat, Option<wgpu::BlendState>),
        depth_stencil: Option<wgpu::DepthStencilState>,
    ) -> Pipeline {
        let pipeline = self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(name),
            layout: Some(&self.layout),
            vertex: wgpu::VertexState {
                module: &self.module,
                entry_point: Some(&format!("{name}_vertex")),
                compilation_options: Default::default(),
                buffers: &[],
            },
            primitive: wgpu::PrimitiveState { topology, ..Default::default() },
            depth_stencil,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module: &self.module,
                entry_point: Some(&format!("{fragment}_fragment")),
                compilation_options: Default::default(),
                targets: &[Some(wgpu::ColorTargetState { blend, ..format.into() })],
            }),
            multiview_mask: None,
            cache: None,
        });
        Pipeline { pipeline, quad_indices: None }
    }
}

pub(crate) fn layout(
    device: &wgpu::Device,
    visibility: wgpu::ShaderStages,
    types: &[wgpu::BindingType],
) -> wgpu::BindGroupLayout {
    let entry =
        |(binding, &ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
    let entries: Vec<_> = (0..).zip(types).map(entry).collect();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: None,
        entries: &entries,
    })
}

pub(crate) fn bind<const COUNT: usize>(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
    resources: [wgpu::BindingResource; COUNT],
) -> wgpu::BindGroup {
    let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
    let entries: Vec<_> = (0..).zip(resources).map(entry).collect();
    device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
}

pub(crate) fn sampler(device: &wgpu::Device, filter: wgpu::FilterMode) -> wgpu::Sampler {
    device.create_sampler(&wgpu::SamplerDescriptor {
        mag_filter: filter,
        min_filter: filter,
        ..Default::default()
    })
}

/// A texture to draw or write to, and read from.
pub(crate) fn texture(
    device: &wgpu::Device,
    size: UVec2,
    format: wgpu::TextureFormat,
) -> wgpu::Texture {
    use wgpu::TextureUsages;
    device.create_texture(&wgpu::TextureDescriptor {
        label: Some("layer"),
        size: wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: TextureUsages::RENDER_ATTACHMENT
            | TextureUsages::TEXTURE_BINDING
            | TextureUsages::COPY_SRC
            | TextureUsages::COPY_DST,
        view_formats: &[],
    })
}

/// A pass with one colour target.
pub(crate) fn begin_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
    load: wgpu::LoadOp<wgpu::Color>,
    timestamp_writes: Option<wgpu::RenderPassTimestampWrites>,
) -> wgpu::RenderPass<'a> {
    begin_depth_pass(encoder, (view, None), load, timestamp_writes)
}

/// A pass with one colour target and an optional depth buffer, which is discarded afterwards.
pub(super) fn begin_depth_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    (view, depth): (&wgpu::TextureView, Option<&wgpu::TextureView>),
    load: wgpu::LoadOp<wgpu::Color>,
    timestamp_writes: Option<wgpu::RenderPassTimestampWrites>,
) -> wgpu::RenderPass<'a> {
    let depth_ops =
        wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store: wgpu::StoreOp::Discard };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
        })],
        depth_stencil_attachment: depth.map(|view| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: Some(depth_ops),
            stencil_ops: None,
        }),
        timestamp_writes,
        ..Default::default()
    })
}

/// What `encoder` leaves in `target`, whose width is a multiple of 64.
#[cfg(test)]
pub(crate) fn pixels_after(
    gpu: &crate::backend::gpu::Gpu,
    mut encoder: wgpu::CommandEncoder,
    target: &wgpu::Texture,
) -> Vec<[u8; 4]> {
    let buffer = gpu.device().create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: u64::from(4 * target.width() * target.height()),
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::COPY_SRC,
        mapped_at_creation: false,
    });
    let bytes_per_row = Some(4 * target.width());
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() };
    let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
    encoder.copy_texture_to_buffer(target.as_image_copy(), destination, target.size());
    gpu.queue().submit([encoder.finish()]);
    crate::backend::gpu::read(gpu, &buffer).unwrap()
}
