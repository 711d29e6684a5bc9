//! The slider for a declared setting, with its name and a number to type into.

use egui::Ui;

use crate::viewer::{style, widgets};
use crate::{Setting, Value};

const VALUE_WIDTH: f32 = 50.0;
/// A slider that ends above this is logarithmic.
const MAX_LINEAR: f32 = 2.0;

/// Shows nothing for a setting without a slider. `unit` follows the number.
pub(super) fn show<Owner: Default>(
    ui: &mut Ui,
    setting: &Setting<Owner>,
    owner: &mut Owner,
    is_main: bool,
    unit: &str,
) {
    let (Some(range), Value::Number(value)) = (&setting.slider, setting.get(owner)) else { return };
    let (name, default) =
        (setting.name.replace("theta", "theta (θ)"), setting.get(&Owner::default()));
    let name = name[..1].to_uppercase() + &name[1..].replace('-', " ");
    let tooltip =
        format!("{}\n\nDouble-click the name for the default, {default}.", setting.help());
    // A value beyond the limits is refused, and the old one stays.
    let mut set = |value| drop(setting.set(owner, &value));
    ui.horizontal(|ui| {
        let colour = if is_main { style::tones(ui).bright } else { style::tones(ui).weak };
        let label = widgets::coloured_row_label(ui, &name, colour).on_hover_text(&tooltip);
        if label.double_clicked() {
            set(default);
        }
        let spacing = ui.spacing().item_spacing.x;
        ui.spacing_mut().slider_width = ui.available_width() - VALUE_WIDTH - spacing;
        // Both widgets work on copies, so that they cannot round or clamp a value by showing it.
        let [mut slid, mut typed] = [value; 2];
        let slider = egui::Slider::new(&mut slid, range.clone())
            .logarithmic(*range.end() > MAX_LINEAR)
            .smallest_positive(0.001)
            .clamping(egui::SliderClamping::Edits)
            .show_value(false);
        if ui.add(slider).labelled_by(label.id).on_hover_text(&tooltip).changed() {
            set(Value::Number(slid));
        }
        let number = egui::DragValue::new(&mut typed)
            .range(setting.limits.clone().unwrap_or(range.clone()))
            .speed(0.01 * value.max(0.1))
            .suffix(unit)
            .custom_formatter(|value, _| {
                format!("{value:.2e}").parse().unwrap_or(value).to_string()
            })
            .update_while_editing(false);
        if ui.add_sized([VALUE_WIDTH, 20.0], number).labelled_by(label.id).changed() {
            set(Value::Number(typed));
        }
    });
}
