//! How the panel and the marks on the picture look.

use egui::{Align2, Color32, CornerRadius, FontId, Pos2, RichText, Stroke, TextStyle, Ui, vec2};

use crate::draw::Colour;

pub(super) const PANEL: Color32 = Color32::from_rgb(0x16, 0x1a, 0x24);
pub(super) const WELL: Color32 = Color32::from_rgb(0x10, 0x13, 0x1b);
pub(super) const LINE: Color32 = Color32::from_rgb(0x2a, 0x31, 0x42);
pub(super) const ACCENT: Color32 = Color32::from_rgb(0x3f, 0x93, 0xcf);
pub(super) const BRIGHT: Color32 = Color32::from_rgb(0xf0, 0xf3, 0xf8);
pub(super) const WEAK: Color32 = Color32::from_rgb(0x8b, 0x95, 0xa9);
pub(super) const ALERT: Color32 = Color32::from_rgb(0xff, 0x7b, 0x6b);
const TEXT: Color32 = Color32::from_rgb(0xcd, 0xd4, 0xe1);
const CONTROL: Color32 = Color32::from_rgb(0x25, 0x2c, 0x3b);
const CONTROL_LIT: Color32 = Color32::from_rgb(0x36, 0x41, 0x58);

pub(super) fn install(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        for (text_style, size) in [(TextStyle::Heading, 18.0), (TextStyle::Small, 11.0)] {
            style.text_styles.insert(text_style, FontId::proportional(size));
        }
        style.interaction.selectable_labels = false;
        style.spacing.item_spacing = vec2(6.0, 5.0);
        style.spacing.button_padding = vec2(6.0, 2.0);
        style.spacing.interact_size.y = 20.0;
        style.spacing.slider_rail_height = 4.0;
        style.spacing.tooltip_width = 280.0;

        let visuals = &mut style.visuals;
        visuals.panel_fill = PANEL;
        visuals.window_fill = CONTROL;
        visuals.window_stroke = Stroke::new(1.0, CONTROL_LIT);
        visuals.extreme_bg_color = WELL;
        visuals.weak_text_color = Some(WEAK);
        visuals.selection.bg_fill = ACCENT;
        visuals.selection.stroke.color = BRIGHT;
        visuals.slider_trailing_fill = true;
        visuals.handle_shape = egui::style::HandleShape::Circle;
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.bg_stroke.color = LINE;
        for (widget, fill, text) in [
            (&mut widgets.noninteractive, CONTROL, TEXT),
            (&mut widgets.inactive, CONTROL, TEXT),
            (&mut widgets.open, CONTROL_LIT, BRIGHT),
            (&mut widgets.hovered, CONTROL_LIT, BRIGHT),
            (&mut widgets.active, ACCENT, BRIGHT),
        ] {
            (widget.bg_fill, widget.weak_bg_fill, widget.fg_stroke.color) = (fill, fill, text);
            widget.corner_radius = CornerRadius::same(4);
        }
        widgets.inactive.bg_fill = CONTROL_LIT;
    });
}

pub(super) fn colour([red, green, blue]: Colour) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub(super) fn small(text: impl Into<String>) -> RichText {
    RichText::new(text).small().color(WEAK)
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

/// 1234567 as "1,234,567".
pub(super) fn grouped(count: u64) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), count % 1000),
    }
}

/// A line in the middle of an empty canvas.
pub(super) fn message(ui: &Ui, text: &str) {
    let font = FontId::proportional(16.0);
    ui.painter().text(ui.max_rect().center(), Align2::CENTER_CENTER, text, font, WEAK);
}

/// A quiet line at the foot of the canvas.
pub(super) fn hint(ui: &Ui, text: &str) {
    let foot = ui.max_rect().center_bottom() - vec2(0.0, 6.0);
    ui.painter().text(foot, Align2::CENTER_BOTTOM, text, FontId::proportional(11.0), WEAK);
}

/// A ring round a node, and its name.
pub(super) fn node_marker(ui: &Ui, centre: Pos2, radius: f32, name: &str) {
    let painter = ui.painter_at(ui.max_rect());
    painter.circle_stroke(centre, radius + 2.0, Stroke::new(1.5, BRIGHT));
    let name: String = name.chars().take(120).collect();
    let text = painter.layout(name, FontId::proportional(13.0), BRIGHT, 320.0);
    let place = Align2::CENTER_BOTTOM.anchor_size(centre - vec2(0.0, radius + 10.0), text.size());
    painter.rect_filled(place.expand2(vec2(6.0, 3.0)), 4, CONTROL);
    painter.galley(place.min, text, BRIGHT);
}
