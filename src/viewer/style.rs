//! The colours and spacing of the interface, in each theme.

use egui::{Color32, CornerRadius, FontId, Stroke, TextStyle, Ui, vec2};

use crate::scene::{Colour, ThemeName};

/// The colours of the interface in one theme.
pub(super) struct Tones {
    pub panel: Color32,
    pub well: Color32,
    pub line: Color32,
    pub accent: Color32,
    /// The strongest text.
    pub bright: Color32,
    pub text: Color32,
    pub weak: Color32,
    pub alert: Color32,
    pub popup: Color32,
    pub control: Color32,
    pub control_highlighted: Color32,
    /// Behind selected text and on a pressed control.
    pub chosen: Color32,
}

const DARK: Tones = Tones {
    panel: Color32::from_rgb(0x16, 0x1a, 0x24),
    well: Color32::from_rgb(0x10, 0x13, 0x1b),
    line: Color32::from_rgb(0x2a, 0x31, 0x42),
    accent: Color32::from_rgb(0x3f, 0x93, 0xcf),
    bright: Color32::from_rgb(0xf0, 0xf3, 0xf8),
    text: Color32::from_rgb(0xcd, 0xd4, 0xe1),
    weak: Color32::from_rgb(0x8b, 0x95, 0xa9),
    alert: Color32::from_rgb(0xff, 0x7b, 0x6b),
    popup: Color32::from_rgb(0x25, 0x2c, 0x3b),
    control: Color32::from_rgb(0x25, 0x2c, 0x3b),
    control_highlighted: Color32::from_rgb(0x36, 0x41, 0x58),
    chosen: Color32::from_rgb(0x3f, 0x93, 0xcf),
};

const LIGHT: Tones = Tones {
    panel: Color32::from_rgb(0xf1, 0xf3, 0xf7),
    well: Color32::from_rgb(0xff, 0xff, 0xff),
    line: Color32::from_rgb(0xd3, 0xd9, 0xe3),
    accent: Color32::from_rgb(0x1a, 0x75, 0xbb),
    bright: Color32::from_rgb(0x11, 0x15, 0x1d),
    text: Color32::from_rgb(0x2b, 0x33, 0x42),
    weak: Color32::from_rgb(0x5c, 0x67, 0x79),
    alert: Color32::from_rgb(0xc2, 0x2f, 0x1d),
    popup: Color32::from_rgb(0xfb, 0xfc, 0xfe),
    control: Color32::from_rgb(0xe0, 0xe5, 0xed),
    control_highlighted: Color32::from_rgb(0xc8, 0xd1, 0xdf),
    chosen: Color32::from_rgb(0x8e, 0xc5, 0xf0),
};

pub(super) fn tones(ui: &Ui) -> &'static Tones {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

pub(super) fn tones_of(theme: ThemeName) -> &'static Tones {
    match theme {
        ThemeName::Dark => &DARK,
        ThemeName::Light => &LIGHT,
    }
}

/// It holds from the next frame on, which this asks for.
pub(super) fn set_theme(context: &egui::Context, theme: ThemeName) {
    let theme = if theme == ThemeName::Dark { egui::Theme::Dark } else { egui::Theme::Light };
    if context.theme() != theme {
        context.set_theme(theme);
        context.request_discard("the theme has changed");
        context.request_repaint();
    }
}

pub(super) fn install(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        let tones = if style.visuals.dark_mode { &DARK } else { &LIGHT };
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
        visuals.panel_fill = tones.panel;
        visuals.window_fill = tones.popup;
        visuals.window_stroke = Stroke::new(1.0, tones.control_highlighted);
        visuals.extreme_bg_color = tones.well;
        visuals.weak_text_color = Some(tones.weak);
        visuals.selection.bg_fill = tones.chosen;
        visuals.selection.stroke.color = tones.bright;
        visuals.slider_trailing_fill = true;
        visuals.handle_shape = egui::style::HandleShape::Circle;
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.bg_stroke.color = tones.line;
        for (widget, fill, text) in [
            (&mut widgets.noninteractive, tones.control, tones.text),
            (&mut widgets.inactive, tones.control, tones.text),
            (&mut widgets.open, tones.control_highlighted, tones.bright),
            (&mut widgets.hovered, tones.control_highlighted, tones.bright),
            (&mut widgets.active, tones.chosen, tones.bright),
        ] {
            (widget.bg_fill, widget.weak_bg_fill, widget.fg_stroke.color) = (fill, fill, text);
            widget.corner_radius = CornerRadius::same(4);
        }
        widgets.inactive.bg_fill = tones.control_highlighted;
    });
}

pub(super) fn colour([red, green, blue]: Colour) -> Color32 {
    Color32::from_rgb(red, green, blue)
}
