//! The panel's section for the style.

use egui::{RichText, Ui};

use super::sliders;
use crate::scene::{edge_names, node_names, size_names};
use crate::viewer::style;
use crate::viewer::widgets::{self, choice};
use crate::{Graph, Style, ThemeName};

pub(super) fn show(ui: &mut Ui, graph: &Graph, style: &mut Style, is_busy: bool) {
    let tooltip = "Text and a few whole numbers are categories, other numbers a scale. The default \
                   is the file's colours, else the communities.";
    attribute(ui, "Colour", tooltip, &mut style.color, || node_names(graph));
    let tooltip = "The default is the file's sizes, else a gentle growth with the degree.";
    attribute(ui, "Size", tooltip, &mut style.size, || size_names(graph));
    let tooltip = "The default is an attribute named like a label or a name, else the id.";
    attribute(ui, "Label", tooltip, &mut style.label, || node_names(graph));
    let tooltip = "An attribute of the edges, or of their sources. The default is the file's \
                   colours, else those of the two ends.";
    attribute(ui, "Edge colour", tooltip, &mut style.edge_color, || edge_names(graph));
    Style::DECLARED.iter().for_each(|setting| sliders::show(ui, setting, style, false, "×"));
    let mut theme = style::theme_of(style);
    choice(ui, "Theme", "Light suits print.", &mut theme, ThemeName::ALL, ThemeName::name);
    if theme != style::theme_of(style) {
        style.theme = Some(theme);
    }
    ui.horizontal(|ui| {
        ui.checkbox(&mut style.labels, "Labels");
        ui.checkbox(&mut style.legend, "Legend");
        ui.add_enabled(graph.is_directed(), egui::Checkbox::new(&mut style.arrowheads, "Arrows"))
            .on_hover_text("They show when the view is close enough.")
            .on_disabled_hover_text("This graph's edges have no direction.");
    });
    if is_busy {
        ui.label(widgets::small("Colouring…"));
    }
}

fn attribute(
    ui: &mut Ui,
    label: &str,
    tooltip: &str,
    chosen: &mut Option<String>,
    names: impl FnOnce() -> Vec<String>,
) {
    const DEFAULT: &str = "default";
    let selected = chosen.as_deref().map_or(RichText::new(DEFAULT).weak(), RichText::new);
    widgets::menu(ui, label, tooltip, selected, |ui| {
        ui.selectable_value(chosen, None, DEFAULT);
        for name in names() {
            ui.selectable_value(chosen, Some(name.clone()), name);
        }
    });
}
