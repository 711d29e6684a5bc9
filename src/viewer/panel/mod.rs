//! The panel: the graph's name and state, the sliders, and the buttons that steer the run.

mod looks;
mod measures;
mod sliders;
mod timings;
mod variants;

use egui::accesskit::Role;
use egui::{Button, Label, RichText, Ui, vec2};

use super::action::Action;
use super::document::{Document, Status};
use super::files::Files;
use super::state::State;
use super::widgets::{self, choice, row_label};
use super::{keys, style, text};
use crate::{Model, Settings};

const WIDTH: f32 = 300.0;
/// So many sliders come first, and stand out.
const MAIN_SLIDERS: usize = 4;

pub(super) fn show(ui: &mut Ui, state: &State, files: &Files) -> Vec<Action> {
    let (mut settings, mut style, mut actions) =
        (state.settings.clone(), state.style.clone(), Vec::new());
    let contents = |ui: &mut Ui| {
        let (document, actions) = (state.document.as_ref(), &mut actions);
        heading(ui, state, files, actions);
        if document.is_none() {
            ui.disable();
        }
        physics(ui, &mut settings);
        ui.add_space(4.0);
        run_buttons(ui, state, actions);
        ui.collapsing("More physics", |ui| {
            document.map(|document| variants::show(ui, document, &mut settings, actions))
        });
        let is_busy = state.restyler.task.is_busy();
        ui.collapsing("Looks", |ui| {
            document.map(|document| looks::show(ui, &document.graph, &mut style, is_busy))
        });
        timings::show(ui, state, actions);
        ui.separator();
        if let Some(document) = document {
            back_end(ui, &document.status, &state.drawing_adapter, actions);
        }
        measures::show(ui, state, actions);
    };
    // The window is cleared to the panel's colour, so the panel needs no fill.
    let panel = egui::Panel::left("panel").exact_size(WIDTH).frame(egui::Frame::NONE);
    // Inside the scrolled area, the margin keeps the scroll bar off the controls.
    let area = egui::ScrollArea::vertical().content_margin(egui::Margin::symmetric(14, 12));
    panel.resizable(false).show(ui, |ui| area.auto_shrink(false).show(ui, contents));
    actions.extend((settings != state.settings).then(|| Action::Tune(settings.into())));
    actions.extend((style != state.style).then(|| Action::Restyle(style.into())));
    actions
}

fn back_end(ui: &mut Ui, status: &Status, drawing_adapter: &str, actions: &mut Vec<Action>) {
    let name = |is_gpu| if is_gpu { "GPU" } else { "CPU" };
    let section = egui::CollapsingHeader::new(format!("Back end: {}", name(status.is_on_gpu)));
    section.id_salt("back end").show(ui, |ui| {
        ui.horizontal(|ui| {
            row_label(ui, "Simulate on");
            for is_gpu in [false, true] {
                let is_in_use = is_gpu == status.is_on_gpu;
                let button = ui.add(Button::new(name(is_gpu)).selected(is_in_use));
                if button.on_hover_text("The layout is kept.").clicked() && !is_in_use {
                    actions.push(Action::UseGpu(is_gpu));
                }
            }
        });
        for (work, adapter) in [("Simulating", &*status.adapter), ("Drawing", drawing_adapter)] {
            ui.add(Label::new(widgets::small(format!("{work}: {adapter}"))).truncate());
        }
    });
}

fn heading(ui: &mut Ui, state: &State, files: &Files, actions: &mut Vec<Action>) {
    let tones = style::tones(ui);
    ui.horizontal(|ui| {
        widgets::at_right(ui, |ui| {
            keys::menu(ui, state.document.is_some(), files, actions);
            let title = RichText::new(&files.title).heading().color(tones.bright);
            let from_left = egui::Layout::left_to_right(egui::Align::Center);
            ui.with_layout(from_left, |ui| ui.add(Label::new(title).truncate()));
        });
    });
    let (size, activity, progress, description) = match &state.document {
        None => (String::new(), "No graph yet".to_owned(), 0.0, ""),
        Some(Document { graph, status, .. }) => {
            let [nodes, edges] =
                [graph.node_count(), graph.edge_count()].map(|count| text::grouped(count as u64));
            let tick = text::grouped(status.ticks);
            let activity = match status.coarse_node_count {
                Some(count) => format!("Unfolding  ·  {} nodes", text::grouped(count as u64)),
                None if state.pace.is_paused => format!("Paused  ·  tick {tick}"),
                None if status.is_at_rest => format!("At rest  ·  tick {tick}"),
                None => format!("Running  ·  tick {tick}"),
            };
            let size = format!("{nodes} nodes  ·  {edges} edges");
            (size, activity, status.progress, &*status.description)
        }
    };
    ui.label(RichText::new(size).weak());
    let (bar, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), 3.0), egui::Sense::hover());
    widgets::describe(&response, Role::ProgressIndicator, "Progress");
    ui.painter().rect_filled(bar, 1.5, tones.line);
    ui.painter().rect_filled(bar.split_left_right_at_fraction(progress).0, 1.5, tones.accent);
    ui.horizontal(|ui| {
        ui.label(activity);
        let description = Label::new(widgets::small(description)).truncate();
        widgets::at_right(ui, |ui| drop(ui.add(description)));
    });
}

fn physics(ui: &mut Ui, settings: &mut Settings) {
    let defaults = Settings::default();
    widgets::section(ui, "Physics", |ui| {
        let is_tuned = Settings::sliders().any(|one| one.get(settings) != one.get(&defaults));
        let reset = ui.add_enabled(is_tuned, Button::new("Reset"));
        if reset.on_hover_text("Put every slider back to its default.").clicked() {
            Settings::sliders().for_each(|one| drop(one.set(settings, &one.get(&defaults))));
        }
    });
    for (index, setting) in Settings::sliders().enumerate() {
        if index == MAIN_SLIDERS {
            ui.add_space(8.0);
        }
        sliders::show(ui, setting, settings, index < MAIN_SLIDERS, "");
    }
    let tooltip = "The force laws. t-force parts clusters and keeps neighbours close; spring gives \
                   more even edges; auto picks one for the graph.";
    choice(ui, "Model", tooltip, &mut settings.model, Model::ALL, Model::name);
}

fn run_buttons(ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
    const GAP: f32 = 4.0;
    let (is_paused, is_following) = (state.pace.is_paused, state.canvas.steering.is_following());
    let pause = if is_paused { "Resume" } else { "Pause" };
    let buttons = [
        (pause, is_paused, "Stop or go on simulating (Space).", Action::TogglePause),
        ("Step", false, "Pause, and run one tick (full stop).", Action::Step),
        ("Restart", false, "Go back to the start, with these settings.", Action::Restart),
        ("Reheat", false, "Run again at full heat from where the nodes are (R).", Action::Reheat),
        ("Fit", is_following, "Show the whole graph, and follow it (F).", Action::Fit),
    ];
    ui.horizontal(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (GAP, 1.0);
        let width = ((ui.available_width() + GAP) / buttons.len() as f32 - GAP).floor();
        for (name, is_highlighted, tooltip, action) in buttons {
            let button = ui.add_sized([width, 26.0], Button::new(name).selected(is_highlighted));
            actions.extend(button.on_hover_text(tooltip).clicked().then_some(action));
        }
    });
}
