//! The textures that egui's meshes name.

use std::collections::HashMap;

use egui::epaint::ImageDelta;
use egui::{ImageData, TextureFilter, TextureId};
use glam::UVec2;

use crate::backend::gpu::Gpu;
use crate::render::pipelines::{SAMPLED_TEXTURE, bind, layout, sampler, texture};

/// Gamma-encoded and premultiplied, as egui gives them.
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

pub(super) struct Textures {
    gpu: Gpu,
    pub layout: wgpu::BindGroupLayout,
    held: HashMap<TextureId, (wgpu::Texture, wgpu::BindGroup)>,
}

impl Textures {
    pub fn new(gpu: &Gpu) -> Self {
        let layout = layout(gpu.device(), wgpu::ShaderStages::FRAGMENT, &SAMPLED_TEXTURE);
        Self { gpu: gpu.clone(), layout, held: HashMap::new() }
    }

    pub fn binding(&self, id: TextureId) -> Option<&wgpu::BindGroup> {
        self.held.get(&id).map(|(_, binding)| binding)
    }

    /// Replaces whatever had that `id`.
    pub fn hold(&mut self, id: TextureId, texture: wgpu::Texture, filter: wgpu::FilterMode) {
        let device = self.gpu.device();
        let resources = [
            wgpu::BindingResource::TextureView(&texture.create_view(&Default::default())),
            wgpu::BindingResource::Sampler(&sampler(device, filter)),
        ];
        self.held.insert(id, (texture, bind(device, &self.layout, resources)));
    }

    pub fn update(&mut self, id: TextureId, delta: &ImageDelta) {
        let in_texels = |pair: [usize; 2]| UVec2::from_array(pair.map(|side| side as u32));
        let ImageData::Color(image) = &delta.image;
        let size = in_texels(delta.image.resolution());
        if delta.is_whole() {
            let filter = match delta.options.magnification {
                TextureFilter::Nearest => wgpu::FilterMode::Nearest,
                TextureFilter::Linear => wgpu::FilterMode::Linear,
            };
            self.hold(id, texture(self.gpu.device(), size, FORMAT), filter);
        }
        let Some((texture, _)) = self.held.get(&id) else { return };
        let UVec2 { x, y } = in_texels(delta.pos.unwrap_or_default());
        let origin = wgpu::Origin3d { x, y, z: 0 };
        self.gpu.queue().write_texture(
            wgpu::TexelCopyTextureInfo { origin, ..texture.as_image_copy() },
            image.as_raw(),
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * size.x), ..Default::default() },
            wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
        );
    }

    pub fn free(&mut self, id: TextureId) {
        self.held.remove(&id);
    }
}
