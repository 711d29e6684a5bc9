//! The card that tells of the selection: attributes, neighbours, and what can be done with it.

use std::cmp::Reverse;

use egui::{Align2, Button, FontId, Label, Rect, RichText, ScrollArea, Sense, Ui, vec2};

use super::actions::Action;
use super::growing::Growing;
use super::selection::Selection;
use super::state::Document;
use super::style;
use crate::graph::{Column, ColumnKind};

const WIDTH: f32 = 244.0;
const MARGIN: f32 = 10.0;
/// How much of the canvas's width the card takes.
pub(super) const COVERED_WIDTH: f32 = WIDTH + 2.0 * MARGIN + style::INSET;
pub(super) const ROW_HEIGHT: f32 = 22.0;
const LONGEST_VALUE: usize = 600;

/// What is listed of a selection, as nodes of the whole graph.
#[derive(Default)]
pub(super) struct Inspector {
    selected: Vec<u32>,
    /// One node's neighbours, or else the selected nodes; the best linked first.
    listed: Vec<u32>,
    hidden_neighbour_count: usize,
}

impl Inspector {
    pub fn new(shown: &Document, growing: &Growing, selection: &Selection) -> Self {
        let adjacency = growing.whole(shown).graph.adjacency();
        let selected: Vec<_> =
            selection.nodes().iter().map(|&node| growing.in_whole(node)).collect();
        let mut listed = match selected[..] {
            [node] => adjacency.row(node as usize).to_vec(),
            _ => selected.clone(),
        };
        listed.sort_by_cached_key(|&node| Reverse(adjacency.degree(node as usize)));
        let hidden_neighbour_count = growing.hidden_neighbours(&selected).len();
        Self { selected, listed, hidden_neighbour_count }
    }

    pub fn show(
        &self,
        ui: &Ui,
        canvas: Rect,
        (shown, growing): (&Document, &Growing),
        is_pinned: bool,
        actions: &mut Vec<Action>,
    ) {
        let Some(&first) = self.selected.first() else { return };
        let (whole, is_single) = (growing.whole(shown), self.selected.len() == 1);
        let area = egui::Area::new(ui.scope_id().with("inspector")).pivot(Align2::RIGHT_TOP);
        area.fixed_pos(canvas.right_top() + vec2(-style::INSET, style::INSET)).show(
            ui.ctx(),
            |ui| {
                style::card(ui).inner_margin(MARGIN).show(ui, |ui| {
                    ui.set_width(WIDTH);
                    let title = match is_single {
                        true => style::shortened(whole.name(first), 120),
                        false => format!("{} nodes", style::grouped(self.selected.len() as u64)),
                    };
                    heading(ui, title, actions);
                    self.buttons(ui, growing.is_active(), is_pinned, actions);
                    if is_single {
                        ui.separator();
                        let area = up_to(0.3 * canvas.height()).id_salt(("attributes", first));
                        area.show(ui, |ui| attributes(ui, whole, first as usize));
                    }
                    let count = style::grouped(self.listed.len() as u64);
                    let title = if is_single { "Neighbours" } else { "Selected" };
                    style::section(ui, title, |ui| drop(ui.label(style::small(count))));
                    let room =
                        (0.7 * canvas.height() - ui.min_rect().height()).max(4.0 * ROW_HEIGHT);
                    let area = up_to(room).id_salt(("nodes", first));
                    let is_shown = |node| growing.in_shown(node).is_some();
                    let clicked = node_list(ui, area, whole, &self.listed, None, is_shown);
                    actions.extend(clicked.map(Action::Visit));
                });
            },
        );
    }

    fn buttons(&self, ui: &mut Ui, is_grown: bool, is_pinned: bool, actions: &mut Vec<Action>) {
        let mut button = |ui: &mut Ui, name: &str, tooltip: &str, action| {
            if ui.button(name).on_hover_text(tooltip).clicked() {
                actions.push(action);
            }
        };
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            button(ui, "Go to", "Fly to the selection (G).", Action::GoTo);
            let pin = if is_pinned { "Unpin" } else { "Pin" };
            button(ui, pin, "A pinned node moves only when dragged (P).", Action::TogglePins);
            button(
                ui,
                "Alone",
                "Show the selection alone, to grow a view from (I).",
                Action::Isolate,
            );
            if !is_grown {
                let tooltip = "Show only the selection and its neighbours (E).";
                return button(ui, "Neighbours", tooltip, Action::Expand);
            }
            button(ui, "Remove", "Take the selection out of this view (Delete).", Action::Remove);
            if self.hidden_neighbour_count > 0 {
                let name =
                    format!("Add {}", style::counted(self.hidden_neighbour_count, "neighbour"));
                button(
                    ui,
                    &name,
                    "Bring them into this view; the rest stays put (E).",
                    Action::Expand,
                );
            }
        });
    }
}

/// A floating card offers no more room than it took in the last frame, unless it is asked for.
fn up_to(height: f32) -> ScrollArea {
    ScrollArea::vertical().max_height(height).min_scrolled_height(height)
}

fn heading(ui: &mut Ui, title: String, actions: &mut Vec<Action>) {
    ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            ui.set_width(WIDTH - 26.0);
            ui.add(Label::new(RichText::new(title).heading().strong()).wrap().selectable(true));
        });
        let close = ui.add_sized([20.0, 20.0], Button::new("×").frame_when_inactive(false));
        if close.on_hover_text("Select nothing (Esc).").clicked() {
            actions.push(Action::Select(Vec::new()));
        }
    });
}

fn attributes(ui: &mut Ui, whole: &Document, node: usize) {
    let columns = whole.graph.node_columns().iter();
    let values = columns.filter_map(|column| Some((column.name(), column.text(node)?)));
    for (name, value) in [("id", whole.graph.id(node))].into_iter().chain(values) {
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(78.0);
                ui.add(Label::new(RichText::new(name).weak()).truncate());
            });
            ui.add(Label::new(style::shortened(value, LONGEST_VALUE)).wrap().selectable(true));
        });
    }
}

/// Lays out only the rows in sight, and says which node was clicked.
pub(super) fn node_list(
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
fn node_row(ui: &mut Ui, whole: &Document, node: u32, is_lit: bool, is_shown: bool) -> bool {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::CLICK);
    let (painter, visuals) = (ui.painter(), ui.visuals());
    if is_lit || response.hovered() {
        painter.rect_filled(rect, 4, visuals.widgets.hovered.bg_fill);
    }
    let (dot, colour) = (rect.left_center() + vec2(9.0, 0.0), whole.colour(node));
    match is_shown {
        true => painter.circle_filled(dot, 4.0, colour),
        false => painter.circle_stroke(dot, 3.5, (1.0, colour)),
    };
    let (small, weak) = (FontId::proportional(11.0), visuals.weak_text_color());
    let degree = style::grouped(whole.graph.adjacency().degree(node as usize) as u64);
    let end = rect.right_center() - vec2(10.0, 0.0);
    let degree = painter.text(end, Align2::RIGHT_CENTER, degree, small.clone(), weak);
    let mut start = dot + vec2(11.0, 0.0);
    let name = (whole.name(node), FontId::proportional(13.0), visuals.text_color());
    for (text, font, colour) in [name, (detail(whole, node), small, weak)] {
        let room = degree.left() - start.x - 6.0;
        if room > 24.0 && !text.is_empty() {
            let line = style::line(painter, text, font, colour, room);
            let size = line.size();
            painter.galley(start - vec2(0.0, size.y / 2.0), line, colour);
            start.x += size.x + 8.0;
        }
    }
    response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
}

/// The fullest short text among the node's attributes that is not its name once more.
fn detail(whole: &Document, node: u32) -> &str {
    let is_text = |column: &&Column| {
        column.kind() == ColumnKind::Text && !column.name().to_lowercase().ends_with("name")
    };
    let columns = whole.graph.node_columns().iter().filter(is_text);
    let texts = columns.filter_map(|column| column.text(node as usize));
    let is_telling = |text: &&str| text.len() <= 24 && !text.contains(whole.name(node));
    texts.filter(is_telling).max_by_key(|text| text.len()).unwrap_or_default()
}
