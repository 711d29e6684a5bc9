//! A list of nodes to click on, for the search and the inspector.

use egui::{Align2, FontId, ScrollArea, Sense, Ui, vec2};

use crate::graph::{Column, ColumnKind};
use crate::viewer::document::Document;
use crate::viewer::{text, widgets};

pub(super) const ROW_HEIGHT: f32 = 22.0;

/// Lays out only the rows in sight, and says which node was clicked.
pub(super) fn show(
    ui: &mut Ui,
    area: ScrollArea,
    whole: &Document,
    nodes: &[u32],
    highlighted: Option<u32>,
    is_shown: impl Fn(u32) -> bool,
) -> Option<u32> {
    ui.spacing_mut().item_spacing.y = 0.0;
    let mut clicked = None;
    area.show_rows(ui, ROW_HEIGHT, nodes.len(), |ui, rows| {
        for &node in &nodes[rows] {
            if node_row(ui, whole, node, highlighted == Some(node), is_shown(node)) {
                clicked = Some(node);
            }
        }
    });
    clicked
}

/// The node's colour, hollow if it is not in the view; its name; a word to tell it from its
/// namesakes; and its degree.
fn node_row(
    ui: &mut Ui,
    whole: &Document,
    node: u32,
    is_highlighted: bool,
    is_shown: bool,
) -> bool {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::CLICK);
    widgets::describe(&response, egui::accesskit::Role::ListItem, whole.name(node));
    let (painter, visuals) = (ui.painter(), ui.visuals());
    if is_highlighted || response.hovered() {
        painter.rect_filled(rect, 4, visuals.widgets.hovered.bg_fill);
    }
    let (dot, colour) = (rect.left_center() + vec2(9.0, 0.0), whole.colour(node));
    match is_shown {
        true => painter.circle_filled(dot, 4.0, colour),
        false => painter.circle_stroke(dot, 3.5, (1.0, colour)),
    };
    let (small, weak) = (FontId::proportional(11.0), visuals.weak_text_color());
    let degree = text::grouped(whole.graph.adjacency().degree(node as usize) as u64);
    let end = rect.right_center() - vec2(10.0, 0.0);
    let degree = painter.text(end, Align2::RIGHT_CENTER, degree, small.clone(), weak);
    let mut start = dot + vec2(11.0, 0.0);
    let name = (whole.name(node), FontId::proportional(13.0), visuals.text_color());
    for (text, font, colour) in [name, (detail(whole, node), small, weak)] {
        let room = degree.left() - start.x - 6.0;
        if room > 24.0 && !text.is_empty() {
            let line = widgets::line(painter, text, font, colour, room);
            let size = line.size();
            painter.galley(start - vec2(0.0, size.y / 2.0), line, colour);
            start.x += size.x + 8.0;
        }
    }
    response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
}

/// The longest of the node's short text attributes that does not repeat its name.
fn detail(whole: &Document, node: u32) -> &str {
    let is_text = |column: &&Column| {
        column.kind() == ColumnKind::Text && !column.name().to_lowercase().ends_with("name")
    };
    let columns = whole.graph.node_columns().iter().filter(is_text);
    let texts = columns.filter_map(|column| column.text(node as usize));
    let is_telling = |text: &&str| text.len() <= 24 && !text.contains(whole.name(node));
    texts.filter(is_telling).max_by_key(|text| text.len()).unwrap_or_default()
}
