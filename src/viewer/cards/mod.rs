//! What floats over the picture. Each card keeps at most what is typed into it, and returns actions.

pub(super) mod dialogs;
pub(super) mod help;
pub(super) mod inspector;
pub(super) mod legend;
mod node_list;
pub(super) mod notices;
pub(super) mod search;

use egui::{Align2, Color32, FontId, Rect, Stroke, StrokeKind, Ui, vec2};

use super::action::Action;
use super::{style, text, widgets};

/// Says that only a part is shown, and offers the way back.
pub(super) fn part_bar(ui: &Ui, canvas: Rect, node_counts: [usize; 2], actions: &mut Vec<Action>) {
    let [shown, all] = node_counts.map(|count| text::grouped(count as u64));
    let row = |ui: &mut Ui| {
        ui.label(format!("{shown} of {all} nodes"))
            .on_hover_text("Double-click one for its neighbours.");
        if widgets::button(ui, "Whole graph", "Go back to it as it was left (W).") {
            actions.push(Action::ShowWhole);
        }
    };
    let area = egui::Area::new(ui.scope_id().with("part")).pivot(Align2::CENTER_BOTTOM);
    let area = area.fixed_pos(canvas.center_bottom() - vec2(0.0, widgets::INSET));
    area.show(ui.ctx(), |ui| widgets::card(ui).show(ui, |ui| ui.horizontal(row)));
}

/// Covers the window while files are dragged over it, and opens those that are dropped.
pub(super) fn drop_zone(ui: &Ui) -> Option<Action> {
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        let layer = egui::LayerId::new(egui::Order::Tooltip, ui.scope_id());
        let (painter, window) = (ui.ctx().layer_painter(layer), ui.ctx().content_rect());
        painter.rect_filled(window, 0, Color32::from_black_alpha(190));
        let outline = Stroke::new(2.0, style::tones(ui).accent);
        painter.rect_stroke(window.shrink(14.0), 10, outline, StrokeKind::Inside);
        let text = "Drop a graph, or a graph and its node table";
        let font = FontId::proportional(20.0);
        painter.text(window.center(), Align2::CENTER_CENTER, text, font, Color32::WHITE);
    }
    let paths: Vec<_> =
        ui.input(|input| input.raw.dropped_files.iter().map(|file| file.path().into()).collect());
    (!paths.is_empty()).then_some(Action::OpenFiles(paths))
}
