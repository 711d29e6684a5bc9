//! A picture as the shaders see it.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use super::draw_calls::BoundScene;
use crate::render::Canvas;
use crate::render::progressive::{DrawBatch, Placement};
use crate::scene::looks::DIMMED;
use crate::scene::{Picture, marks, unit_rgb};

/// WGSL: `View` in `draw_shared.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct View {
    right: Vec3,
    node_radius: f32,
    up: Vec3,
    edge_width: f32,
    centre: Vec3,
    fade_length: f32,
    held_position: Vec3,
    held_node: u32,
    background: Vec3,
    edge_opacity: f32,
    cached_axis: Vec2,
    cached_centre: Vec2,
    canvas_size: Vec2,
    has_edge_colours: u32,
    padding: u32,
    nearness_per_unit: Vec3,
    depth_growth: f32,
    dimming: f32,
    highlighted_edge_opacity: f32,
    arrowhead_length: f32,
    detail_opacity: f32,
}

impl View {
    pub fn placed(self, cached: Placement) -> Self {
        Self { cached_axis: cached.axis, cached_centre: cached.centre, ..self }
    }

    /// A draft draws its nodes larger and its edges stronger, so that it looks about as dense as
    /// the whole graph.
    pub fn new(
        picture: &Picture,
        canvas: Canvas,
        batch: &DrawBatch,
        scene: &BoundScene,
        cached: Placement,
    ) -> Self {
        let Picture { camera, density, theme, held, .. } = picture;
        let [node_count, edge_count] = scene.whole.counts;
        let highlighted_edges = scene.highlighted.as_ref().map(|highlighted| highlighted.counts[1]);
        let thinning = |all: usize, drawn: usize| all.max(1) as f32 / drawn.max(1) as f32;
        let node_gain = thinning(node_count, batch.nodes.unwrap_or(node_count)).powf(0.25);
        let edge_gain = thinning(edge_count, batch.edges.end);
        let pixels_per_unit = camera.points_per_unit * canvas.pixels_per_point;
        let layout_from_view = camera.view_from_layout.inverse();
        Self {
            right: layout_from_view * Vec3::X * pixels_per_unit,
            node_radius: picture.node_radius() * canvas.pixels_per_point * node_gain.min(1.5),
            up: layout_from_view * Vec3::Y * pixels_per_unit,
            edge_width: picture.edge_width() * canvas.pixels_per_point,
            centre: camera.centre,
            fade_length: density.fade_length * pixels_per_unit,
            held_position: held.map_or(Vec3::ZERO, |(_, at)| at),
            held_node: held.map_or(u32::MAX, |(node, _)| node as u32),
            background: unit_rgb(theme.background),
            edge_opacity: (picture.edge_opacity() * edge_gain).min(picture.edge_opacity().max(1.0)),
            cached_axis: cached.axis,
            cached_centre: cached.centre,
            has_edge_colours: picture.mark_style.has_edge_colours.into(),
            padding: 0,
            nearness_per_unit: picture.nearness_per_unit(),
            depth_growth: picture.depth_growth(),
            dimming: if highlighted_edges.is_some() { DIMMED } else { 1.0 },
            highlighted_edge_opacity: marks::highlighted_edge_opacity(
                highlighted_edges.unwrap_or(0),
            ),
            arrowhead_length: picture.arrowhead_length() * canvas.pixels_per_point,
            detail_opacity: picture.detail_opacity(),
            canvas_size: canvas.size.as_vec2(),
        }
    }
}
