//! Finds the cards among a frame's shapes: large opaque rectangles, with all that lies on them.

use egui::emath::TSTransform;
use egui::epaint::{ClippedShape, RectShape};
use egui::{Rect, Shape, TextureId};

/// In square points. Less is not worth an image of its own.
const MIN_AREA: f32 = 8000.0;
/// More than smoothing adds to a shape or takes from it, in points.
const FRINGE: f32 = 2.0;
/// A rounded corner cuts off less than this share of its radius, diagonally: 1 − 1/√2.
const CORNER_SHARE: f32 = 0.3;

#[derive(PartialEq)]
pub(super) struct Card {
    pub shapes: Vec<ClippedShape>,
    /// Nothing is painted outside this.
    pub bounds: Rect,
    /// Nothing shows through this.
    pub opaque: Rect,
}

pub(super) enum Piece {
    Loose(ClippedShape),
    Card(Card),
}

/// Keeps the order of the shapes.
pub(super) fn pieces(shapes: Vec<ClippedShape>) -> Vec<Piece> {
    let mut pieces = Vec::with_capacity(shapes.len());
    for shape in shapes {
        match pieces.last_mut() {
            Some(Piece::Card(card)) if card.bears(&shape) => card.shapes.push(shape),
            _ => pieces.push(Piece::begun_by(shape)),
        }
    }
    pieces
}

impl Piece {
    fn begun_by(clipped: ClippedShape) -> Self {
        let Shape::Rect(ground) = &clipped.shape else { return Self::Loose(clipped) };
        let RectShape { rect, corner_radius, fill, .. } = *ground;
        let is_plain = ground.brush.is_none()
            && ground.angle == 0.0
            && ground.blur_width == 0.0
            && clipped.transform_after_tessellation == TSTransform::IDENTITY;
        let radius = [corner_radius.nw, corner_radius.ne, corner_radius.sw, corner_radius.se];
        let cut = CORNER_SHARE * f32::from(radius.into_iter().fold(0, u8::max));
        let opaque = rect.intersect(clipped.clip_rect).shrink(cut + FRINGE);
        if !(is_plain && fill.is_opaque() && opaque.is_positive() && opaque.area() >= MIN_AREA) {
            return Self::Loose(clipped);
        }
        let bounds = visible_bounds(&clipped).expand(FRINGE);
        Self::Card(Card { shapes: vec![clipped], bounds, opaque })
    }
}

impl Card {
    fn bears(&self, clipped: &ClippedShape) -> bool {
        let bounds = visible_bounds(clipped);
        let is_inside = bounds.is_negative() || self.bounds.shrink(FRINGE).contains_rect(bounds);
        is_inside && uses_only_fonts(&clipped.shape)
    }
}

fn visible_bounds(clipped: &ClippedShape) -> Rect {
    let bounds = clipped.transform_after_tessellation * clipped.shape.visual_bounding_rect();
    bounds.intersect(clipped.clip_rect)
}

/// Any other texture may change while the shape stays the same.
fn uses_only_fonts(shape: &Shape) -> bool {
    match shape {
        Shape::Vec(shapes) => shapes.iter().all(uses_only_fonts),
        shape => shape.texture_id() == TextureId::default(),
    }
}
