//! What the canvas shows, and where on the screen.

use egui::{Pos2, Rect};
use glam::Vec2;

use crate::Style;
use crate::viewer::document::Document;
use crate::viewer::growing::Growing;
use crate::viewer::selection::Selection;
use crate::viewer::widgets::INSPECTOR_ROOM;

#[derive(Clone, Copy)]
pub(in crate::viewer) struct Shown<'a> {
    pub document: &'a Document,
    pub selection: &'a Selection,
    pub growing: &'a Growing,
    pub style: &'a Style,
    pub is_3d: bool,
}

/// The width that the inspector hides at the right, but at most half of the canvas.
pub(super) fn covered_width(canvas_width: f32) -> f32 {
    INSPECTOR_ROOM.min(canvas_width / 2.0)
}

/// A point of the screen as an offset from the centre of the canvas, which fills `rect`.
pub(in crate::viewer) fn on_canvas(rect: Rect, point: Pos2) -> Vec2 {
    let offset = point - rect.center();
    Vec2::new(offset.x, offset.y)
}

pub(in crate::viewer) fn on_screen(rect: Rect, point: Vec2) -> Pos2 {
    rect.center() + egui::vec2(point.x, point.y)
}
