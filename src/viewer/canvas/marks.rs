//! What is drawn over the nodes: rings, pins, the name under the pointer, and a selection's box.

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, StrokeKind, Ui, vec2};

use super::shown::on_screen;
use crate::scene::Scene;
use crate::viewer::document::Document;
use crate::viewer::{style, text};

/// More would hide the picture, and slow it.
const MAX_PINS: usize = 3000;
pub(super) const TAG_PADDING: egui::Vec2 = vec2(6.0, 3.0);

pub(super) struct NodeMarkers<'a> {
    pub ui: &'a Ui,
    pub scene: Scene<'a>,
    pub document: &'a Document,
}

impl NodeMarkers<'_> {
    pub fn painter(&self) -> Painter {
        self.ui.painter_at(self.ui.max_rect())
    }

    pub fn centre(&self, node: u32) -> Pos2 {
        on_screen(self.ui.max_rect(), self.scene.centre(node as usize))
    }

    pub fn rings(&self, nodes: &[u32]) {
        let painter = self.painter();
        for ring in self.scene.rings(nodes) {
            // egui's stroke lies outside the radius.
            let (centre, inner) =
                (on_screen(self.ui.max_rect(), ring.centre), ring.radius - ring.width / 2.0);
            painter.circle_stroke(centre, inner, (ring.width, style::colour(ring.colour)));
        }
    }

    /// A pin stuck in each pinned node, or in an even sample of very many.
    pub fn pins(&self) {
        let (painter, theme) = (self.painter(), self.scene.picture.theme);
        let [ink, background] = [theme.text, theme.background].map(style::colour);
        let mut pinned = self.document.status.pinned.clone();
        pinned.retain(|&node| self.ui.max_rect().contains(self.centre(node)));
        let shrinking = if pinned.len() > 200 { 0.5 } else { 1.0 };
        for &node in pinned.iter().step_by(pinned.len().div_ceil(MAX_PINS).max(1)) {
            let (centre, radius) = (self.centre(node), self.scene.radius(node as usize));
            let head = centre + vec2(0.5, -0.85) * (radius + 8.0 * shrinking);
            painter.line_segment([centre, head], (1.5 * shrinking, ink));
            painter.circle(head, 3.5 * shrinking, style::tones(self.ui).alert, (1.0, background));
        }
    }

    /// Draws a ring round a node, and its name. Returns the name's rectangle.
    pub fn name(&self, node: u32) -> Rect {
        self.rings(&[node]);
        let (painter, visuals) = (self.painter(), self.ui.visuals());
        let (name, font) = (text::displayed(self.document.name(node)), FontId::proportional(13.0));
        let text = painter.layout(name, font, visuals.strong_text_color(), 320.0);
        let foot = self.centre(node) - vec2(0.0, self.scene.radius(node as usize) + 15.0);
        let place = Align2::CENTER_BOTTOM.anchor_size(foot, text.size());
        let place = kept_within(place, self.ui.max_rect().shrink(8.0));
        self.tag(place.expand2(TAG_PADDING), visuals.window_fill);
        painter.galley(place.min, text, Color32::PLACEHOLDER);
        place.expand2(TAG_PADDING)
    }

    /// The background of a name.
    pub fn tag(&self, rect: Rect, fill: Color32) {
        self.painter().rect(rect, 4, fill, self.ui.visuals().window_stroke, StrokeKind::Inside);
    }

    pub fn selection_box(&self, rect: Rect) {
        let accent = style::tones(self.ui).accent;
        let (fill, stroke) = (accent.gamma_multiply(0.15), Stroke::new(1.0, accent));
        self.painter().rect(rect, 0, fill, stroke, StrokeKind::Middle);
    }
}

pub(super) fn kept_within(rect: Rect, bounds: Rect) -> Rect {
    Rect::from_min_size(rect.min.min(bounds.max - rect.size()).max(bounds.min), rect.size())
}
