//! Draws egui's triangles.
//!
//! egui-wgpu would too, but a software driver runs every branch of its shader for every pixel.

use std::ops::Range;

use egui::epaint::{ClippedPrimitive, Primitive, Vertex, WHITE_UV};
use egui::{Mesh, TextureId};
use glam::Vec2;
use wgpu::util::DeviceExt;

use super::covered_pixels;
use super::textures::Textures;
use crate::render::Canvas;
use crate::render::pipelines::Program;

const SHADER: &str = include_str!("../../../shaders/draw_interface.wgsl");
/// Triangles of plain colour skip their texture where they cover this many square points in a row.
const MIN_SOLID_AREA: f32 = 4000.0;

pub(super) struct Pipelines {
    textured: wgpu::RenderPipeline,
    solid: wgpu::RenderPipeline,
}

impl Pipelines {
    pub fn new(
        device: &wgpu::Device,
        layout: &wgpu::BindGroupLayout,
        format: wgpu::TextureFormat,
    ) -> Self {
        let vertices = wgpu::VertexBufferLayout {
            array_stride: size_of::<Vertex>() as u64,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Unorm8x4],
        };
        let program = Program::new(device, SHADER, &[layout]).with_vertices(vertices);
        let target = (format, Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING));
        let [textured, solid] = ["textured", "solid"].map(|fragment| {
            let triangles = wgpu::PrimitiveTopology::TriangleList;
            program.mixed_pipeline(["interface", fragment], triangles, target, None)
        });
        Self { textured, solid }
    }
}

/// For a texture that shows one part of the window.
pub(super) struct Triangles {
    size: Vec2,
    vertices: Vec<Vertex>,
    indices: Vec<u32>,
    batches: Vec<Batch>,
}

/// One mesh.
struct Batch {
    clip: Canvas,
    texture: wgpu::BindGroup,
    first_index: u32,
    runs: Vec<Run>,
}

impl Triangles {
    pub fn new(primitives: &[ClippedPrimitive], textures: &Textures, part: Canvas) -> Self {
        let meshes = primitives.iter().filter_map(|clipped| {
            let Primitive::Mesh(mesh) = &clipped.primitive else { return None };
            let clip = covered_pixels(clipped.clip_rect, part)?;
            Some((mesh, clip, textures.binding(mesh.texture_id)?.clone()))
        });
        let (origin, size) = (part.origin.as_vec2(), part.size.as_vec2());
        let (mut vertices, mut indices, mut batches) = (Vec::new(), Vec::new(), Vec::new());
        for (mesh, clip, texture) in meshes {
            let (first_vertex, first_index) = (vertices.len() as u32, indices.len() as u32);
            indices.extend(mesh.indices.iter().map(|index| first_vertex + index));
            vertices.extend(mesh.vertices.iter().map(|&vertex| {
                let pixel = Vec2::new(vertex.pos.x, vertex.pos.y) * part.pixels_per_point;
                let share = (pixel - origin) / size;
                Vertex { pos: egui::pos2(2.0 * share.x - 1.0, 1.0 - 2.0 * share.y), ..vertex }
            }));
            let clip = Canvas { origin: clip.origin - part.origin, ..clip };
            batches.push(Batch { clip, texture, first_index, runs: runs(mesh) });
        }
        Self { size, vertices, indices, batches }
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, device: &wgpu::Device, pipelines: &Pipelines) {
        if self.indices.is_empty() {
            return;
        }
        let buffer = |contents, usage| {
            let label = Some("interface");
            device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label, contents, usage })
        };
        let vertices = buffer(bytemuck::cast_slice(&self.vertices), wgpu::BufferUsages::VERTEX);
        let indices = buffer(bytemuck::cast_slice(&self.indices), wgpu::BufferUsages::INDEX);
        pass.set_viewport(0.0, 0.0, self.size.x, self.size.y, 0.0, 1.0);
        pass.set_vertex_buffer(0, vertices.slice(..));
        pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
        for Batch { clip, texture, first_index, runs } in &self.batches {
            clip.confine(pass);
            pass.set_bind_group(0, texture, &[]);
            for Run { indices, is_solid } in runs {
                pass.set_pipeline(if *is_solid { &pipelines.solid } else { &pipelines.textured });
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
        let is_solid = is_white(&alike[0]) && alike.iter().map(area).sum::<f32>() >= MIN_SOLID_AREA;
        let start = runs.last().map_or(0, |last| last.indices.end);
        let end = start + 3 * alike.len() as u32;
        match runs.last_mut() {
            Some(last) if last.is_solid == is_solid => last.indices.end = end,
            _ => runs.push(Run { indices: start..end, is_solid }),
        }
    }
    runs
}

#[cfg(test)]
mod tests {
    use egui::{Color32, Pos2, Rect, pos2, vec2};

    use super::*;

    #[test]
    fn the_shader_translates() {
        crate::backend::gpu::translation::assert_translates("draw_interface", SHADER);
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
