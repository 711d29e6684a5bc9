//! The card that describes the selection: attributes, neighbours, and what can be done with it.

use std::cmp::Reverse;

use egui::{
    Align2, Button, Label, Rect, RichText, ScrollArea, TextStyle, TextWrapMode, Ui, WidgetText,
    vec2,
};

use super::node_list::{self, ROW_HEIGHT};
use crate::viewer::action::Action;
use crate::viewer::document::Document;
use crate::viewer::growing::Growing;
use crate::viewer::selection::Selection;
use crate::viewer::{text, widgets};

const MARGIN: f32 = 10.0;
const WIDTH: f32 = widgets::INSPECTOR_ROOM - 2.0 * MARGIN - widgets::INSET;
const LONGEST_VALUE: usize = 600;

/// What is listed of a selection, as nodes of the whole graph.
#[derive(Default)]
pub(in crate::viewer) struct Inspector {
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
        let area = area.fixed_pos(canvas.right_top() + vec2(-widgets::INSET, widgets::INSET));
        let contents = |ui: &mut Ui| {
            ui.set_width(WIDTH);
            let counted = text::counted(self.selected.len(), "node");
            heading(ui, if is_single { whole.name(first) } else { &counted }, actions);
            self.buttons(ui, growing.is_active(), is_pinned, actions);
            if is_single {
                ui.separator();
                let area = up_to(0.3 * canvas.height()).id_salt(("attributes", first));
                area.show(ui, |ui| attributes(ui, whole, first as usize));
            }
            let count = text::grouped(self.listed.len() as u64);
            let title = if is_single { "Neighbours" } else { "Selected" };
            widgets::section(ui, title, |ui| drop(ui.label(widgets::small(count))));
            let room = (0.7 * canvas.height() - ui.min_rect().height()).max(4.0 * ROW_HEIGHT);
            let area = up_to(room).id_salt(("nodes", first));
            let is_shown = |node| growing.in_shown(node).is_some();
            let clicked = node_list::show(ui, area, whole, &self.listed, None, is_shown);
            actions.extend(clicked.map(Action::Visit));
        };
        area.show(ui.ctx(), |ui| widgets::card(ui).inner_margin(MARGIN).show(ui, contents));
    }

    fn buttons(&self, ui: &mut Ui, is_grown: bool, is_pinned: bool, actions: &mut Vec<Action>) {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            let mut button = |name: &str, tooltip: &str, action| {
                actions.extend(widgets::button(ui, name, tooltip).then_some(action));
            };
            button("Go to", "Fly to the selection (G).", Action::GoTo);
            let pin = if is_pinned { "Unpin" } else { "Pin" };
            button(pin, "A pinned node moves only when dragged (P).", Action::TogglePins);
            button("Alone", "Show the selection alone, to grow a view from (I).", Action::Isolate);
            if !is_grown {
                let tooltip = "Show only the selection and its neighbours (E).";
                return button("Neighbours", tooltip, Action::Expand);
            }
            button("Remove", "Take the selection out of this view (Delete).", Action::Remove);
            if self.hidden_neighbour_count > 0 {
                let count = text::counted(self.hidden_neighbour_count, "neighbour");
                let tooltip = "Bring them into this view; the rest stays put (E).";
                button(&format!("Add {count}"), tooltip, Action::Expand);
            }
        });
    }
}

/// The minimum height is needed because a floating card otherwise never grows past its last size.
fn up_to(height: f32) -> ScrollArea {
    ScrollArea::vertical().max_height(height).min_scrolled_height(height)
}

/// Text that can be selected, unless its words were reordered and so would be copied wrongly.
fn paragraph(ui: &mut Ui, value: &str, most_letters: usize, dress: fn(RichText) -> RichText) {
    let value = text::shortened(value, most_letters);
    let mut seen = text::reordered(&value);
    let is_in_order = seen == value;
    if !is_in_order {
        // Lines are broken in reading order, and only then reordered.
        let fits = |line: &str| {
            let (line, wrap) = (WidgetText::from(dress(line.into())), Some(TextWrapMode::Extend));
            line.into_galley(ui, wrap, f32::INFINITY, TextStyle::Body).size().x + 2.0
                < ui.available_width()
        };
        seen = text::reordered(&text::wrapped(&value, fits));
    }
    ui.add(Label::new(dress(seen.into())).wrap().selectable(is_in_order));
}

fn heading(ui: &mut Ui, title: &str, actions: &mut Vec<Action>) {
    ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            ui.set_width(WIDTH - 26.0);
            paragraph(ui, title, text::LONGEST_NAME, |text| text.heading().strong());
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
                ui.set_width(88.0);
                ui.add(Label::new(RichText::new(name).weak()).truncate());
            });
            paragraph(ui, value, LONGEST_VALUE, |text| text);
        });
    }
}
