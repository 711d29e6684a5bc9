//! The image of a finished picture, which is reused while only the camera moves.

use glam::{Vec2, Vec3};

use crate::render::Canvas;
use crate::scene::{LayoutSample, Picture};

/// Beyond this magnification, or below its inverse, a draft looks better.
const MAX_MAGNIFICATION: f32 = 2.0;
/// The share of the nodes that may be missing until the camera stops.
const MAX_MISSING_SHARE: f32 = 0.002;

pub(crate) struct CachedFrame {
    pub picture: Picture,
    pub canvas: Canvas,
    pub binding: wgpu::BindGroup,
}

/// Where the cached frame lies on the canvas, in pixels from the middle, with y up.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Placement {
    /// One pixel along the cached frame's x axis, or zero if none is shown.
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
    /// `None` if the cached frame cannot be reused for `picture`.
    pub fn placement(&self, picture: &Picture, canvas: Canvas) -> Option<Placement> {
        let (then, now) = (self.picture.camera, picture.camera);
        let turn = now.view_from_layout * then.view_from_layout.inverse();
        let scale = now.points_per_unit / then.points_per_unit;
        let centre = now.canvas_from_layout(then.centre) * Vec2::new(1.0, -1.0);
        let is_usable = canvas == self.canvas
            && Picture { camera: then, ..*picture } == self.picture
            && (turn * Vec3::Z).abs_diff_eq(Vec3::Z, 1e-4)
            && scale.max(scale.recip()) <= MAX_MAGNIFICATION
            && centre.abs().cmplt(picture.size * scale.max(1.0)).all();
        let axis = (turn * Vec3::X).truncate() * scale;
        is_usable.then_some(Placement { axis, centre: centre * canvas.pixels_per_point })
    }

    /// Whether the cached frame holds nearly all nodes, so that its margin needs no draft.
    pub fn holds_graph(&self, sample: &LayoutSample) -> bool {
        let outside = sample.nodes.iter().filter(|&&node| !self.picture.contains(node)).count();
        outside as f32 <= MAX_MISSING_SHARE * sample.nodes.len() as f32
    }
}
