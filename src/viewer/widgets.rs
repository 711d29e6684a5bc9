//! The small parts that the panel, the cards and the dialogs are made of.

use egui::accesskit::Role;
use egui::{Align2, Color32, FontId, Label, Rect, RichText, Ui, vec2};

use super::style::tones;
use super::text::displayed;

const LABEL_WIDTH: f32 = 76.0;

pub(super) fn small(text: impl Into<String>) -> RichText {
    RichText::new(text).small().weak()
}

/// A rule and a heading, with `controls` at its right.
pub(super) fn section(ui: &mut Ui, title: &str, controls: impl FnOnce(&mut Ui)) {
    ui.separator();
    ui.horizontal(|ui| {
        ui.label(small(title.to_uppercase()).extra_letter_spacing(1.2));
        at_right(ui, controls);
    });
}

/// Fills the rest of a row from the right.
pub(super) fn at_right(ui: &mut Ui, controls: impl FnOnce(&mut Ui)) {
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), controls);
}

/// A line in the middle of an empty canvas.
pub(super) fn message(ui: &Ui, text: &str) {
    let font = FontId::proportional(16.0);
    ui.painter().text(ui.max_rect().center(), Align2::CENTER_CENTER, text, font, tones(ui).weak);
}

/// A quiet line at the foot of the canvas.
pub(super) fn hint(ui: &Ui, text: &str) -> Rect {
    let foot = ui.max_rect().center_bottom() - vec2(0.0, 6.0);
    ui.painter().text(foot, Align2::CENTER_BOTTOM, text, FontId::proportional(11.0), tones(ui).weak)
}

/// Between a card and the edge of the canvas.
pub(super) const INSET: f32 = 12.0;
/// How much of the canvas's width the inspector takes, with its margins.
pub(super) const INSPECTOR_ROOM: f32 = 276.0;

/// Names a widget that paints itself, for the accessibility tree.
pub(super) fn describe(response: &egui::Response, role: Role, label: &str) {
    response.widget_info(|| egui::WidgetInfo::labeled(role, true, label));
}

/// A button with a tooltip. Says whether it was clicked.
pub(super) fn button(ui: &mut Ui, name: &str, tooltip: &str) -> bool {
    ui.button(name).on_hover_text(tooltip).clicked()
}

/// The frame of something that floats over the picture. It has no shadow, which a software
/// adapter draws slowly.
pub(super) fn card(ui: &Ui) -> egui::Frame {
    let visuals = ui.visuals();
    let frame = egui::Frame::new().fill(visuals.panel_fill).stroke(visuals.window_stroke);
    frame.corner_radius(6).inner_margin(6)
}

/// One line of at most `width` points, with an ellipsis for the rest.
pub(super) fn line(
    painter: &egui::Painter,
    text: &str,
    font: FontId,
    colour: Color32,
    width: f32,
) -> std::sync::Arc<egui::Galley> {
    let mut job = egui::text::LayoutJob::simple_singleline(displayed(text), font, colour);
    job.wrap = egui::text::TextWrapping::truncate_at_width(width);
    painter.layout_job(job)
}

/// A row with a name and a menu, which shows `selected` while it is closed.
pub(super) fn menu(
    ui: &mut Ui,
    label: &str,
    tooltip: &str,
    selected: RichText,
    entries: impl FnOnce(&mut Ui),
) {
    ui.horizontal(|ui| {
        let label_id = row_label(ui, label).on_hover_text(tooltip).id;
        let menu = egui::ComboBox::from_id_salt(label).width(ui.available_width()).height(360.0);
        menu.truncate().selected_text(selected).show_ui(ui, entries).response.labelled_by(label_id);
    });
}

/// A [`menu`] of `options`.
pub(super) fn choice<T: Copy + PartialEq>(
    ui: &mut Ui,
    label: &str,
    tooltip: &str,
    chosen: &mut T,
    options: &[T],
    name: impl Fn(T) -> &'static str,
) {
    menu(ui, label, tooltip, name(*chosen).into(), |ui| {
        options.iter().for_each(|&option| drop(ui.selectable_value(chosen, option, name(option))));
    });
}

/// The name at the left of a row, in a cell of fixed width.
pub(super) fn row_label(ui: &mut Ui, name: &str) -> egui::Response {
    coloured_row_label(ui, name, tones(ui).weak)
}

pub(super) fn coloured_row_label(ui: &mut Ui, name: &str, colour: Color32) -> egui::Response {
    let text = RichText::new(name).color(colour);
    let size = vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
    let layout = egui::Layout::left_to_right(egui::Align::Center);
    let cell = ui.allocate_ui_with_layout(size, layout, |ui| {
        ui.set_min_size(size);
        ui.add(Label::new(text).sense(egui::Sense::CLICK))
    });
    cell.inner
}

/// Where the cards were in the last frame, without menus and tooltips.
pub(super) fn card_rects(context: &egui::Context) -> Vec<Rect> {
    context.memory(|memory| {
        let mut layers = Vec::from_iter(memory.areas().visible_layer_ids());
        layers.retain(|layer| {
            layer.order <= egui::Order::Middle && *layer != egui::LayerId::background()
        });
        layers.sort_by_key(|layer| layer.id.value());
        layers.iter().filter_map(|layer| memory.area_rect(layer.id)).collect()
    })
}
