//! The panel: the graph's name and state, the sliders, and the buttons that steer the run.

mod looks;
mod measures;
mod timings;
mod variants;

use egui::{Button, Label, RichText, Ui, vec2};

use super::messages::Command;
use super::state::State;
use super::widgets::{self, choice, row_label};
use super::{files, style, text};
use crate::physics::{Model, Setting, Settings};

const WIDTH: f32 = 300.0;
const VALUE_WIDTH: f32 = 50.0;
const MAIN_SETTINGS: usize = 4;

pub(super) fn show(ui: &mut Ui, state: &mut State) {
    // The window is cleared to the panel's colour, which saves filling it.
    let frame = egui::Frame::NONE;
    egui::Panel::left("panel").exact_size(WIDTH).resizable(false).frame(frame).show(ui, |ui| {
        // Inside the scrolled area, the margin keeps the scroll bar off the controls.
        let margin = egui::Margin::symmetric(14, 12);
        egui::ScrollArea::vertical().content_margin(margin).auto_shrink(false).show(ui, |ui| {
            heading(ui, state);
            ui.add_enabled_ui(state.document.is_some(), |ui| {
                physics(ui, state);
                ui.add_space(4.0);
                run_buttons(ui, state);
                ui.collapsing("More physics", |ui| variants::show(ui, state));
                ui.collapsing("Looks", |ui| looks::show(ui, state));
                timings::show(ui, state);
                ui.separator();
                back_end(ui, state);
                measures::show(ui, state);
            });
        });
    });
}

fn back_end(ui: &mut Ui, state: &mut State) {
    let Some(status) = state.document.as_ref().map(|document| &document.status) else { return };
    let name = |is_gpu| if is_gpu { "GPU" } else { "CPU" };
    let section = egui::CollapsingHeader::new(format!("Back end: {}", name(status.is_on_gpu)));
    section.id_salt("back end").show(ui, |ui| {
        ui.horizontal(|ui| {
            row_label(ui, RichText::new("Simulate on").weak());
            for is_gpu in [false, true] {
                let is_in_use = is_gpu == status.is_on_gpu;
                let button = ui.add(Button::new(name(is_gpu)).selected(is_in_use));
                if button.on_hover_text("The layout is kept.").clicked() && !is_in_use {
                    state.commands.push(Command::UseGpu(is_gpu));
                }
            }
        });
        let adapters = [("Simulating", &status.adapter), ("Drawing", &state.drawing_adapter)];
        for (work, adapter) in adapters {
            ui.add(Label::new(widgets::small(format!("{work}: {adapter}"))).truncate());
        }
    });
}

fn heading(ui: &mut Ui, state: &mut State) {
    ui.horizontal(|ui| {
        widgets::at_right(ui, |ui| {
            files::menu(ui, state);
            let title = RichText::new(&state.title).heading().color(style::tones(ui).bright);
            let leftwards = egui::Layout::left_to_right(egui::Align::Center);
            ui.with_layout(leftwards, |ui| ui.add(Label::new(title).truncate()));
        });
    });
    let (size, activity, progress) = match &state.document {
        None => (String::new(), "No graph yet".to_owned(), 0.0),
        Some(document) => {
            let (graph, status) = (&document.graph, &document.status);
            let [nodes, edges] =
                [graph.node_count(), graph.edge_count()].map(|count| text::grouped(count as u64));
            let activity = match (state.is_paused, status.is_at_rest) {
                (true, _) => "Paused",
                (false, true) => "At rest",
                (false, false) => "Running",
            };
            let activity = match status.coarse_node_count {
                Some(count) => format!("Unfolding  ·  {} nodes", text::grouped(count as u64)),
                None => format!("{activity}  ·  tick {}", text::grouped(status.ticks)),
            };
            (format!("{nodes} nodes  ·  {edges} edges"), activity, status.progress)
        }
    };
    ui.label(RichText::new(size).weak());
    let (bar, _) = ui.allocate_exact_size(vec2(ui.available_width(), 3.0), egui::Sense::hover());
    ui.painter().rect_filled(bar, 1.5, style::tones(ui).line);
    ui.painter().rect_filled(
        bar.split_left_right_at_fraction(progress).0,
        1.5,
        style::tones(ui).accent,
    );
    ui.horizontal(|ui| {
        ui.label(activity);
        let description = state.status().map_or("", |status| &status.description);
        widgets::at_right(ui, |ui| {
            drop(ui.add(Label::new(widgets::small(description)).truncate()))
        });
    });
}

fn physics(ui: &mut Ui, state: &mut State) {
    let (settings, defaults) = (&mut state.settings, Settings::default());
    widgets::section(ui, "Physics", |ui| {
        let is_tuned = Setting::ALL.iter().any(|one| one.value(settings) != one.value(&defaults));
        let reset = ui.add_enabled(is_tuned, Button::new("Reset"));
        if reset.on_hover_text("Put every slider back to its default.").clicked() {
            for setting in Setting::ALL {
                *setting.value_mut(settings) = setting.value(&defaults);
            }
        }
    });
    for (index, setting) in Setting::ALL.into_iter().enumerate() {
        if index == MAIN_SETTINGS {
            ui.add_space(8.0);
        }
        slider(ui, setting, settings, index < MAIN_SETTINGS);
    }
    let tooltip = "The force laws. t-force parts clusters and keeps neighbours close; spring gives more \
                   even edges; auto picks one for the graph.";
    choice(ui, "Model", tooltip, &mut settings.model, Model::ALL, Model::name);
}

/// A setting's label, and what it does to the picture.
fn wording(setting: Setting) -> (&'static str, &'static str) {
    match setting {
        Setting::Stiffness => {
            ("Stiffness", "How hard edges pull. More draws linked nodes into tight clusters.")
        }
        Setting::Charge => {
            ("Charge", "How hard nodes push each other away. More spreads them out evenly.")
        }
        Setting::Friction => (
            "Friction",
            "How fast motion dies down. Less lets the graph swing out of tangles; more calms it.",
        ),
        Setting::TimeStep => (
            "Time step",
            "How far a tick advances. More untangles sooner but may jitter; less is slow motion.",
        ),
        Setting::Gravity => {
            ("Gravity", "A pull to the centre. More rounds the picture and gathers loose parts.")
        }
        Setting::RestLength => {
            ("Rest length", "The length that edges tend to. More gives every node more room.")
        }
        Setting::Theta => (
            "Theta (θ)",
            "How roughly far nodes are lumped together. More is faster and grainier; 0 is exact \
             and very slow on a large graph.",
        ),
    }
}

fn slider(ui: &mut Ui, setting: Setting, settings: &mut Settings, is_main: bool) {
    let (name, effect) = wording(setting);
    let default = setting.value(&Settings::default());
    let tooltip = format!("{effect}\n\nDouble-click the name for the default, {default}.");
    let value = setting.value_mut(settings);
    ui.horizontal(|ui| {
        let name = RichText::new(name).color(if is_main {
            style::tones(ui).bright
        } else {
            style::tones(ui).weak
        });
        if row_label(ui, name).on_hover_text(&tooltip).double_clicked() {
            *value = default;
        }
        let spacing = ui.spacing().item_spacing.x;
        ui.spacing_mut().slider_width = ui.available_width() - VALUE_WIDTH - spacing;
        // The slider works on a copy, so that it cannot round or clamp a value that it only shows.
        let mut slid = *value;
        let slider = egui::Slider::new(&mut slid, setting.useful_range())
            .logarithmic(!matches!(setting, Setting::Friction | Setting::Theta))
            .smallest_positive(0.001)
            .clamping(egui::SliderClamping::Edits)
            .show_value(false);
        if ui.add(slider).on_hover_text(&tooltip).changed() {
            *value = slid;
        }
        let mut typed = *value;
        let number = egui::DragValue::new(&mut typed)
            .range(setting.limits())
            .speed(0.01 * value.max(0.1))
            .custom_formatter(|value, _| three_digits(value))
            .update_while_editing(false);
        if ui.add_sized([VALUE_WIDTH, 20.0], number).changed() && typed.is_finite() {
            *value = typed;
        }
    });
}

fn three_digits(value: f64) -> String {
    format!("{value:.2e}").parse().unwrap_or(value).to_string()
}

fn run_buttons(ui: &mut Ui, state: &mut State) {
    const COUNT: f32 = 5.0;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.spacing_mut().button_padding.x = 1.0;
        let width = ((ui.available_width() - (COUNT - 1.0) * 4.0) / COUNT).floor();
        let mut button = |name: &str, is_highlighted: bool, tooltip: &str| {
            let button = Button::new(name).selected(is_highlighted);
            ui.add_sized([width, 26.0], button).on_hover_text(tooltip).clicked()
        };
        let pause = if state.is_paused { "Resume" } else { "Pause" };
        if button(pause, state.is_paused, "Stop or go on simulating (Space).") {
            state.set_paused(!state.is_paused);
        }
        if button("Step", false, "Pause, and run one tick (full stop).") {
            state.step();
        }
        if button("Restart", false, "Go back to the start, with these settings.") {
            state.restart();
        }
        if button("Reheat", false, "Run again at full heat from where the nodes are (R).") {
            state.reheat();
        }
        if button(
            "Fit",
            state.canvas.steering.is_following(),
            "Show the whole graph, and follow it (F).",
        ) {
            state.canvas.steering.follow();
        }
    });
}
