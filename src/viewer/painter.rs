//! Paints egui's triangles.
//!
//! egui-wgpu keeps the textures, but does not draw: a software driver runs every branch of its
//! shader for every pixel, which made labels and cards cost half a frame.

use std::collections::HashMap;
use std::ops::Range;

use egui::epaint::{ClippedPrimitive, Primitive, Vertex, WHITE_UV};
use egui::{Mesh, Rect, TextureFilter, TextureId, TexturesDelta};
use glam::{UVec2, Vec2};
use wgpu::util::DeviceExt;

use crate::draw::Canvas;
use crate::draw::pipelines::{Program, SAMPLED_TEXTURE, bind, layout, sampler};
use crate::gpu::Gpu;

const SHADER: &str = include_str!("../../shaders/draw_interface.wgsl");
/// Triangles of plain colour skip their texture where they cover this many square points in a row.
const LEAST_SOLID_AREA: f32 = 4000.0;

/// The panel, the cards and the labels, ready to paint.
pub(super) struct Interface {
    pub primitives: Vec<ClippedPrimitive>,
    pub textures: TexturesDelta,
    pub pixels_per_point: f32,
    pub background: egui::Color32,
}

pub(super) struct Painter {
    gpu: Gpu,
    textures: egui_wgpu::Renderer,
    bindings: HashMap<TextureId, wgpu::BindGroup>,
    layout: wgpu::BindGroupLayout,
    textured: wgpu::RenderPipeline,
    solid: wgpu::RenderPipeline,
}

impl Painter {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let device = gpu.device();
        let layout = layout(device, wgpu::ShaderStages::FRAGMENT, &SAMPLED_TEXTURE);
        let vertices = wgpu::VertexBufferLayout {
            array_stride: size_of::<Vertex>() as u64,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Unorm8x4],
        };
        let program = Program::new(device, SHADER, &[&layout]).with_vertices(vertices);
        let target = (format, Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING));
        let [textured, solid] = ["textured", "solid"].map(|fragment| {
            let triangles = wgpu::PrimitiveTopology::TriangleList;
            program.mixed_pipeline(["interface", fragment], triangles, target, None)
        });
        let textures = egui_wgpu::Renderer::new(device, format, Default::default());
        Self { gpu: gpu.clone(), textures, bindings: HashMap::new(), layout, textured, solid }
    }

    pub fn update_textures(&mut self, changes: &mut TexturesDelta) {
        let (device, queue) = (self.gpu.device(), self.gpu.queue());
        for (id, deltas) in changes.set.drain() {
            for delta in deltas {
                self.textures.update_texture(device, queue, id, &delta);
                let kept = self.textures.texture(&id).and_then(|kept| kept.texture.as_ref());
                let Some(texture) = kept.filter(|_| delta.is_whole()) else { continue };
                let filter = match delta.options.magnification {
                    TextureFilter::Nearest => wgpu::FilterMode::Nearest,
                    TextureFilter::Linear => wgpu::FilterMode::Linear,
                };
                let resources = [
                    wgpu::BindingResource::TextureView(&texture.create_view(&Default::default())),
                    wgpu::BindingResource::Sampler(&sampler(device, filter)),
                ];
                self.bindings.insert(id, bind(device, &self.layout, resources));
            }
        }
    }

    /// Call it once the frame has been submitted.
    pub fn free_textures(&mut self, changes: &mut TexturesDelta) {
        for id in changes.free.drain() {
            self.bindings.remove(&id);
            self.textures.free_texture(&id);
        }
    }

    pub fn paint(&self, pass: &mut wgpu::RenderPass, interface: &Interface, target_size: UVec2) {
        let scale = interface.pixels_per_point;
        let meshes = interface.primitives.iter().filter_map(|clipped| {
            let Primitive::Mesh(mesh) = &clipped.primitive else { return None };
            let clip = covered_pixels(clipped.clip_rect, target_size, scale)?;
            Some((mesh, clip, self.bindings.get(&mesh.texture_id)?))
        });
        let size = target_size.as_vec2();
        let (mut vertices, mut indices) = (Vec::new(), Vec::new());
        let mut draws = Vec::new();
        for (mesh, clip, binding) in meshes {
            let (first_vertex, first_index) = (vertices.len() as u32, indices.len() as u32);
            indices.extend(mesh.indices.iter().map(|index| first_vertex + index));
            vertices.extend(mesh.vertices.iter().map(|&vertex| {
                let share = Vec2::new(vertex.pos.x, vertex.pos.y) * scale / size;
                Vertex { pos: egui::pos2(2.0 * share.x - 1.0, 1.0 - 2.0 * share.y), ..vertex }
            }));
            draws.push((clip, binding, first_index, runs(mesh)));
        }
        if indices.is_empty() {
            return;
        }
        let buffer = |contents, usage| {
            let label = Some("interface");
            self.gpu.device().create_buffer_init(&wgpu::util::BufferInitDescriptor {
                label,
                contents,
                usage,
            })
        };
        let vertices = buffer(bytemuck::cast_slice(&vertices), wgpu::BufferUsages::VERTEX);
        let indices = buffer(bytemuck::cast_slice(&indices), wgpu::BufferUsages::INDEX);
        pass.set_viewport(0.0, 0.0, size.x, size.y, 0.0, 1.0);
        pass.set_vertex_buffer(0, vertices.slice(..));
        pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
        for (Canvas { origin, size, .. }, binding, first_index, runs) in draws {
            pass.set_scissor_rect(origin.x, origin.y, size.x, size.y);
            pass.set_bind_group(0, binding, &[]);
            for Run { indices, is_solid } in runs {
                pass.set_pipeline(if is_solid { &self.solid } else { &self.textured });
                pass.draw_indexed(first_index + indices.start..first_index + indices.end, 0, 0..1);
            }
        }
    }
}

/// Triangles that one pipeline draws.
#[derive(Debug, PartialEq)]
struct Run {
    indices: Range<u32>,
    is_solid: bool,
}

fn runs(mesh: &Mesh) -> Vec<Run> {
    let corners = |triangle: &[u32; 3]| triangle.map(|index| mesh.vertices[index as usize]);
    let is_white = |triangle: &[u32; 3]| {
        mesh.texture_id == TextureId::default()
            && corners(triangle).iter().all(|corner| corner.uv == WHITE_UV)
    };
    let area = |triangle: &[u32; 3]| {
        let [first, second, third] = corners(triangle).map(|corner| corner.pos);
        (second - first).rot90().dot(third - first).abs() / 2.0
    };
    let mut runs = Vec::<Run>::new();
    let triangles = mesh.indices.as_chunks().0;
    for alike in triangles.chunk_by(|one, next| is_white(one) == is_white(next)) {
        let is_solid =
            is_white(&alike[0]) && alike.iter().map(area).sum::<f32>() >= LEAST_SOLID_AREA;
        let start = runs.last().map_or(0, |last| last.indices.end);
        let end = start + 3 * alike.len() as u32;
        match runs.last_mut() {
            Some(last) if last.is_solid == is_solid => last.indices.end = end,
            _ => runs.push(Run { indices: start..end, is_solid }),
        }
    }
    runs
}

/// The pixels of the target that `rect` covers, if any.
pub(super) fn covered_pixels(
    rect: Rect,
    target_size: UVec2,
    pixels_per_point: f32,
) -> Option<Canvas> {
    let [origin, end] = [rect.min, rect.max].map(|corner| {
        (Vec2::new(corner.x, corner.y) * pixels_per_point).round().as_uvec2().min(target_size)
    });
    origin.cmplt(end).all().then(|| Canvas { origin, size: end - origin, pixels_per_point })
}

#[cfg(test)]
mod tests {
    use egui::{Color32, Pos2, pos2, vec2};

    use super::*;

    #[test]
    fn the_shader_translates() {
        crate::gpu::translation::assert_translates("draw_interface", SHADER);
    }

    #[test]
    fn only_large_plain_areas_skip_their_texture() {
        let square = |side| Rect::from_min_size(Pos2::ZERO, vec2(side, side));
        let glyph = Rect::from_min_max(pos2(0.5, 0.5), pos2(0.6, 0.6));
        let mut mesh = Mesh::default();
        mesh.add_colored_rect(square(100.0), Color32::RED);
        mesh.add_rect_with_uv(square(100.0), glyph, Color32::RED);
        mesh.add_colored_rect(square(10.0), Color32::RED);
        let run = |indices, is_solid| Run { indices, is_solid };
        assert_eq!(runs(&mesh), [run(0..6, true), run(6..18, false)]);
        mesh.texture_id = TextureId::Managed(1);
        assert_eq!(runs(&mesh), [run(0..18, false)]);
    }
}
