//! Names for the neighbours of a single selected node that lie outside the picture.

use egui::{Color32, FontId, Pos2, Rect, Sense, Shape, Stroke, vec2};

use super::marks::{NodeMarkers, TAG_PADDING, kept_within};
use crate::viewer::selection::Selection;
use crate::viewer::widgets;

const MAX_OFFSCREEN_LABELS: usize = 40;
const MAX_TRIES: usize = 400;
const ARROW_ROOM: egui::Vec2 = vec2(14.0, 0.0);

/// Puts each name where its edge leaves `open`, clear of the rectangles in `taken`, and adds it to
/// them. Returns the node that was clicked.
pub(super) fn show(
    marks: &NodeMarkers,
    selection: &Selection,
    open: Rect,
    taken: &mut Vec<Rect>,
) -> Option<u32> {
    let &[selected] = selection.nodes() else { return None };
    let (NodeMarkers { ui, document, .. }, painter) = (marks, marks.painter());
    let (origin, border) = (marks.centre(selected), open.shrink(8.0));
    if !border.contains(origin) {
        return None;
    }
    let mut far = selection.neighbours().to_vec();
    far.retain(|&node| !open.contains(marks.centre(node)));
    far.sort_by_key(|&node| std::cmp::Reverse(document.graph.adjacency().degree(node as usize)));
    let (mut clicked, most_taken, visuals) =
        (None, taken.len() + MAX_OFFSCREEN_LABELS, ui.visuals());
    for node in far.into_iter().take(MAX_TRIES) {
        let way = (marks.centre(node) - origin).normalized();
        let (name, font) = (document.name(node), FontId::proportional(12.0));
        let text = widgets::line(&painter, name, font, visuals.text_color(), 180.0);
        let size = text.size() + 2.0 * TAG_PADDING + ARROW_ROOM;
        let best =
            kept_within(Rect::from_center_size(exit_point(border, origin, way), size), border);
        let mut places = [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0]
            .into_iter()
            .map(|rows| kept_within(best.translate(vec2(0.0, rows * (size.y + 2.0))), border));
        let is_free = |place: &Rect| !taken.iter().any(|other| other.intersects(*place));
        let Some(place) = places.find(is_free) else { continue };

        let response = ui.interact(place, ui.scope_id().with(node), Sense::CLICK);
        widgets::describe(&response, egui::accesskit::Role::Link, name);
        let highlighted = visuals.widgets.hovered.bg_fill;
        marks.tag(place, if response.hovered() { highlighted } else { visuals.window_fill });
        painter.add(arrow(place.left_center() + vec2(11.0, 0.0), way, document.colour(node)));
        painter.galley(place.min + TAG_PADDING + ARROW_ROOM, text, Color32::PLACEHOLDER);
        if response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
            clicked = Some(node);
        }
        taken.push(place);
        if taken.len() == most_taken {
            break;
        }
    }
    clicked
}

fn arrow(middle: Pos2, way: egui::Vec2, colour: Color32) -> Shape {
    let corners = [way * 6.0, way.rot90() * 3.5 - way * 4.0, -way.rot90() * 3.5 - way * 4.0];
    Shape::convex_polygon(corners.map(|corner| middle + corner).to_vec(), colour, Stroke::NONE)
}

/// Where a ray from inside `rect` leaves it.
fn exit_point(rect: Rect, origin: Pos2, way: egui::Vec2) -> Pos2 {
    let travel = |axis: usize| {
        let side = if way[axis] < 0.0 { rect.min[axis] } else { rect.max[axis] };
        ((side - origin[axis]) / way[axis]).abs()
    };
    origin + way * travel(0).min(travel(1))
}
