//! A finished picture that stands in for the graph while only the view moves.

use glam::{Vec2, Vec3};

use super::Canvas;
use crate::scene::{LayoutSample, Picture};

/// Beyond this magnification, or below its inverse, a draft looks better.
const MAX_MAGNIFICATION: f32 = 2.0;
/// The share of the nodes that may go missing until the view stands.
const STRAY_SHARE: f32 = 0.002;

pub(super) struct CachedFrame {
    pub picture: Picture,
    pub canvas: Canvas,
    pub binding: wgpu::BindGroup,
}

/// Where a still lies on the canvas, in pixels from the middle, with y up.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Placement {
    /// One pixel along the still's x axis.
    pub axis: Vec2,
    pub centre: Vec2,
}

impl Placement {
    pub const UNMOVED: Self = Self { axis: Vec2::X, centre: Vec2::ZERO };

    pub fn keeps_scale(&self) -> bool {
        (self.axis.length() - 1.0).abs() < 1e-3
    }
}

impl CachedFrame {
    /// `None` if the still cannot stand in for `picture`.
    pub fn placement(&self, picture: &Picture, canvas: Canvas) -> Option<Placement> {
        let (then, now) = (self.picture.camera, picture.camera);
        let turn = now.view_from_layout * then.view_from_layout.inverse();
        let scale = now.points_per_unit / then.points_per_unit;
        let centre = now.canvas_from_layout(then.centre) * Vec2::new(1.0, -1.0);
        let serves = canvas == self.canvas
            && Picture { camera: then, ..*picture } == self.picture
            && (turn * Vec3::Z).abs_diff_eq(Vec3::Z, 1e-4)
            && scale.max(scale.recip()) <= MAX_MAGNIFICATION
            && centre.abs().cmplt(picture.size * scale.max(1.0)).all();
        let axis = (turn * Vec3::X).truncate() * scale;
        serves.then_some(Placement { axis, centre: centre * canvas.pixels_per_point })
    }

    /// Whether moving the view uncovers nothing but strays.
    pub fn holds_graph(&self, sample: &LayoutSample) -> bool {
        let outside = sample.nodes.iter().filter(|&&node| !self.picture.contains(node)).count();
        outside as f32 <= STRAY_SHARE * sample.nodes.len() as f32
    }
}
