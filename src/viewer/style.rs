//! The colours and spacing of the interface, in each theme.

use egui::{Color32, CornerRadius, FontId, Stroke, TextStyle, Ui, vec2};

use crate::scene::Colour;
use crate::{Style, ThemeName};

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

impl Tones {
    fn of(visuals: &egui::Visuals) -> Self {
        let pick = |dark: u32, light: u32| {
            let [_, rgb @ ..] = if visuals.dark_mode { dark } else { light }.to_be_bytes();
            colour(rgb)
        };
        Self {
            panel: pick(0x161a24, 0xf1f3f7),
            well: pick(0x10131b, 0xffffff),
            line: pick(0x2a3142, 0xd3d9e3),
            accent: pick(0x3f93cf, 0x1a75bb),
            bright: pick(0xf0f3f8, 0x11151d),
            text: pick(0xcdd4e1, 0x2b3342),
            weak: pick(0x8b95a9, 0x5c6779),
            alert: pick(0xff7b6b, 0xc22f1d),
            popup: pick(0x252c3b, 0xfbfcfe),
            control: pick(0x252c3b, 0xe0e5ed),
            control_highlighted: pick(0x364158, 0xc8d1df),
            chosen: pick(0x3f93cf, 0x8ec5f0),
        }
    }
}

pub(super) fn tones(ui: &Ui) -> Tones {
    Tones::of(ui.visuals())
}

/// The window is dark unless a theme is chosen.
pub(super) fn theme_of(style: &Style) -> ThemeName {
    style.theme.unwrap_or(ThemeName::Dark)
}

/// Redraws the frame if the theme has changed.
pub(super) fn set_theme(context: &egui::Context, style: &Style) {
    let is_dark = theme_of(style) == ThemeName::Dark;
    let theme = if is_dark { egui::Theme::Dark } else { egui::Theme::Light };
    if context.theme() != theme {
        context.set_theme(theme);
        context.request_discard("the theme has changed");
        context.request_repaint();
    }
}

pub(super) fn install(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        let tones = Tones::of(&style.visuals);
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
