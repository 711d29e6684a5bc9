//! The panel's section for the style.

use egui::{RichText, Ui};

use crate::scene::{ThemeName, edge_names, node_names, size_names};
use crate::viewer::state::State;
use crate::viewer::widgets::{self, choice, row_label};

pub(super) fn show(ui: &mut Ui, state: &mut State) {
    let Some(graph) = state.document.as_ref().map(|document| &*document.graph) else { return };
    let style = &mut state.style;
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
    factor(ui, "Node scale", &mut style.node_scale);
    factor(ui, "Edge width", &mut style.edge_width);
    factor(ui, "Edge opacity", &mut style.edge_opacity);
    let themes = [ThemeName::Dark, ThemeName::Light];
    choice(ui, "Theme", "Light suits print.", &mut style.theme, &themes, ThemeName::name);
    ui.horizontal(|ui| {
        ui.checkbox(&mut style.labels, "Labels");
        ui.checkbox(&mut style.legend, "Legend");
        ui.add_enabled(graph.is_directed(), egui::Checkbox::new(&mut style.arrowheads, "Arrows"))
            .on_hover_text("They show when the view is close enough.")
            .on_disabled_hover_text("This graph's edges have no direction.");
    });
    if state.restyler.is_busy() {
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
    ui.horizontal(|ui| {
        row_label(ui, RichText::new(label).weak()).on_hover_text(tooltip);
        let menu = egui::ComboBox::from_id_salt(label).width(ui.available_width()).height(360.0);
        let shown = chosen.as_deref().map_or(RichText::new(DEFAULT).weak(), RichText::new);
        menu.truncate().selected_text(shown).show_ui(ui, |ui| {
            ui.selectable_value(chosen, None, DEFAULT);
            for name in names() {
                ui.selectable_value(chosen, Some(name.clone()), name);
            }
        });
    });
}

fn factor(ui: &mut Ui, label: &str, value: &mut f32) {
    ui.horizontal(|ui| {
        let name = row_label(ui, RichText::new(label).weak());
        if name.on_hover_text("Double-click the name for the default.").double_clicked() {
            *value = 1.0;
        }
        ui.spacing_mut().slider_width = ui.available_width() - 56.0;
        let slider = egui::Slider::new(value, 0.1..=10.0).logarithmic(true).max_decimals(2);
        ui.add(slider.clamping(egui::SliderClamping::Edits).suffix("×"));
    });
}
