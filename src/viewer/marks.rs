//! What is drawn over the nodes: rings, pins, a name under the pointer, and signposts.

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Sense, Stroke, Ui, vec2};
use glam::Vec3;

use super::selection::Selection;
use super::state::Document;
use super::style;
use crate::draw::Picture;

/// More marks of a kind would hide the picture, and slow it.
const MOST_MARKS: usize = 3000;
const MOST_SIGNPOSTS: usize = 40;
const MOST_SIGNPOST_TRIES: usize = 400;
const TAG_PADDING: egui::Vec2 = vec2(6.0, 3.0);

pub(super) struct Marks<'a> {
    pub ui: &'a Ui,
    pub picture: &'a Picture,
    pub document: &'a Document,
}

impl Marks<'_> {
    fn painter(&self) -> Painter {
        self.ui.painter_at(self.ui.max_rect())
    }

    /// What stands out most on the picture's background.
    fn ink(&self) -> Color32 {
        style::tones(self.ui).bright
    }

    fn on_screen(&self, position: Vec3) -> Pos2 {
        let point = self.picture.camera.canvas_from_layout(position);
        self.ui.max_rect().center() + vec2(point.x, point.y)
    }

    /// A node's centre and radius.
    fn disc(&self, node: u32) -> (Pos2, f32) {
        let node = node as usize;
        let held = self.picture.held.filter(|&(held, _)| held == node);
        let position = held.map_or(self.document.snapshot.positions[node], |(_, at)| at);
        (
            self.on_screen(position),
            self.picture.radius_at(self.document.looks.nodes[node].size, position),
        )
    }

    fn discs_in_sight(&self, nodes: &[u32]) -> Vec<(Pos2, f32)> {
        let discs = nodes.iter().map(|&node| self.disc(node));
        discs.filter(|&(centre, _)| self.ui.max_rect().contains(centre)).collect()
    }

    /// A crowd of selected nodes gets none: it is lit.
    pub fn rings(&self, nodes: &[u32]) {
        let (painter, discs) = (self.painter(), self.discs_in_sight(nodes));
        let (least_radius, width) = if discs.len() > 20 { (4.0, 1.0) } else { (0.0, 1.5) };
        for &(centre, radius) in discs.iter().filter(|_| discs.len() <= MOST_MARKS) {
            if radius >= least_radius {
                painter.circle_stroke(centre, radius.max(2.0) + width, (width, self.ink()));
            }
        }
    }

    /// A pin stuck in each pinned node, or in an even sample of very many.
    pub fn pins(&self) {
        let (painter, discs) = (self.painter(), self.discs_in_sight(&self.document.status.pinned));
        let background = style::colour(self.picture.theme.background);
        let shrinking = if discs.len() > 200 { 0.5 } else { 1.0 };
        for &(centre, radius) in discs.iter().step_by(discs.len().div_ceil(MOST_MARKS).max(1)) {
            let head = centre + vec2(0.5, -0.85) * (radius + 8.0 * shrinking);
            painter.line_segment([centre, head], (1.5 * shrinking, self.ink()));
            painter.circle(head, 3.5 * shrinking, style::tones(self.ui).alert, (1.0, background));
        }
    }

    /// A ring round a node, and its name.
    pub fn name(&self, node: u32) {
        let (painter, (centre, radius)) = (self.painter(), self.disc(node));
        self.rings(&[node]);
        let (name, visuals) = (style::shortened(self.document.name(node), 120), self.ui.visuals());
        let text =
            painter.layout(name, FontId::proportional(13.0), visuals.strong_text_color(), 320.0);
        let place =
            Align2::CENTER_BOTTOM.anchor_size(centre - vec2(0.0, radius + 15.0), text.size());
        let place = kept_within(place, self.ui.max_rect().shrink(8.0));
        painter.rect_filled(place.expand2(TAG_PADDING), 4, visuals.window_fill);
        painter.galley(place.min, text, Color32::PLACEHOLDER);
    }

    pub fn selection_box(&self, rect: Rect) {
        let accent = style::tones(self.ui).accent;
        let (fill, stroke) = (accent.gamma_multiply(0.15), Stroke::new(1.0, accent));
        self.painter().rect(rect, 0, fill, stroke, egui::StrokeKind::Middle);
    }

    /// Names each neighbour of a single selected node that lies outside `open`, where its edge
    /// leaves. Says which was clicked.
    pub fn signposts(&self, selection: &Selection, open: Rect) -> Option<u32> {
        let &[selected] = selection.nodes() else { return None };
        let (painter, origin) = (self.painter(), self.disc(selected).0);
        // Clear of the search box above and the hint below.
        let border = Rect::from_min_max(open.min + vec2(8.0, 52.0), open.max - vec2(8.0, 26.0));
        if !border.contains(origin) {
            return None;
        }
        let mut far = selection.neighbours().to_vec();
        far.retain(|&node| !open.contains(self.disc(node).0));
        let adjacency = self.document.graph.adjacency();
        far.sort_by_key(|&node| std::cmp::Reverse(adjacency.degree(node as usize)));
        let (mut taken, mut clicked, visuals) = (Vec::<Rect>::new(), None, self.ui.visuals());
        for node in far.into_iter().take(MOST_SIGNPOST_TRIES) {
            let way = (self.disc(node).0 - origin).normalized();
            let exit = exit_point(border, origin, way);
            let (name, font) = (self.document.name(node), FontId::proportional(12.0));
            let text = style::line(&painter, name, font, visuals.text_color(), 180.0);
            let size = text.size() + 2.0 * TAG_PADDING + vec2(14.0, 0.0);
            // Beside the best place, and then inwards along the edge.
            let places = [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0].into_iter().map(|rows| {
                let best = kept_within(Rect::from_center_size(exit, size), border);
                kept_within(best.translate(vec2(0.0, rows * (size.y + 2.0))), border)
            });
            let is_free = |place: &Rect| !taken.iter().any(|other| other.intersects(*place));
            let Some(place) = places.into_iter().find(is_free) else { continue };
            let response = self.ui.interact(place, self.ui.scope_id().with(node), Sense::CLICK);
            let lit = visuals.widgets.hovered.bg_fill;
            painter.rect_filled(
                place,
                4,
                if response.hovered() { lit } else { visuals.window_fill },
            );
            let middle = place.left_center() + vec2(11.0, 0.0);
            let corners =
                [way * 6.0, way.rot90() * 3.5 - way * 4.0, -way.rot90() * 3.5 - way * 4.0];
            let arrow = corners.map(|corner| middle + corner).to_vec();
            painter.add(egui::Shape::convex_polygon(
                arrow,
                self.document.colour(node),
                Stroke::NONE,
            ));
            painter.galley(place.min + TAG_PADDING + vec2(14.0, 0.0), text, Color32::PLACEHOLDER);
            if response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
                clicked = Some(node);
            }
            taken.push(place);
            if taken.len() == MOST_SIGNPOSTS {
                break;
            }
        }
        clicked
    }
}

/// Where a ray from inside `rect` leaves it.
fn exit_point(rect: Rect, origin: Pos2, way: egui::Vec2) -> Pos2 {
    let travel = |axis: usize| {
        let side = if way[axis] < 0.0 { rect.min[axis] } else { rect.max[axis] };
        ((side - origin[axis]) / way[axis]).abs()
    };
    origin + way * travel(0).min(travel(1))
}

fn kept_within(rect: Rect, bounds: Rect) -> Rect {
    Rect::from_min_size(rect.min.min(bounds.max - rect.size()).max(bounds.min), rect.size())
}
