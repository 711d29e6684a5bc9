//! The physics that few need: how a run starts and cools, and the models' variants.

use egui::{RichText, Ui};

use crate::physics::{Cooling, Dimensions, Model, Settings, Start};
use crate::viewer::messages::Command;
use crate::viewer::state::State;
use crate::viewer::widgets::{choice, row_label};

const SIMMER_HEAT: f32 = 0.25;
const FIRST_CUTOFF: f32 = 5.0;

pub(super) fn show(ui: &mut Ui, state: &mut State) {
    let has_positions =
        state.document.as_ref().is_some_and(|document| document.graph.positions().is_some());
    let starts: Vec<Start> = Start::ALL
        .iter()
        .copied()
        .filter(|&start| start != Start::Given || has_positions)
        .collect();
    let settings = &mut state.settings;
    let beginning = (settings.start, settings.dimensions);
    choice(
        ui,
        "Start",
        "Where the nodes begin. Changing it restarts.",
        &mut settings.start,
        &starts,
        Start::name,
    );
    let space = |dimensions| if dimensions == Dimensions::Two { "2D" } else { "3D" };
    let spaces = [Dimensions::Two, Dimensions::Three];
    choice(
        ui,
        "Space",
        "Lay out in the plane or in space. Changing it restarts.",
        &mut settings.dimensions,
        &spaces,
        space,
    );
    choice(
        ui,
        "Cooling",
        "How the heat falls at the end of a run.",
        &mut settings.cooling,
        Cooling::ALL,
        Cooling::name,
    );
    cutoff(ui, settings);
    switches(ui, settings);
    if beginning != (settings.start, settings.dimensions) {
        state.restart();
    }
    ui.horizontal(|ui| {
        let tooltip = "Alternate free and damped motion, to leave a tangle.";
        if ui.button("Shake").on_hover_text(tooltip).clicked() {
            state.commands.push(Command::Shake);
            state.set_paused(false);
        }
        let is_unfolded = state.status().is_some_and(|status| status.coarse_node_count.is_none());
        let button = ui.add_enabled(is_unfolded, egui::Button::new("Remove overlaps"));
        if button
            .on_hover_text("End the run, and move nodes apart until no two discs overlap.")
            .clicked()
        {
            state.remove_overlaps();
        }
    });
}

fn cutoff(ui: &mut Ui, settings: &mut Settings) {
    ui.horizontal(|ui| {
        row_label(ui, RichText::new("Cutoff").weak())
            .on_hover_text("Nodes farther apart than this do not repel.");
        let mut is_limited = settings.cutoff.is_some();
        if ui.checkbox(&mut is_limited, "").changed() {
            settings.cutoff = is_limited.then_some(FIRST_CUTOFF);
        }
        if let Some(cutoff) = &mut settings.cutoff {
            ui.add(
                egui::DragValue::new(cutoff)
                    .range(1e-3..=1e6)
                    .clamp_existing_to_range(false)
                    .speed(0.05),
            );
        }
    });
}

fn switches(ui: &mut Ui, settings: &mut Settings) {
    let mut simmers = settings.simmer > 0.0;
    if ui.checkbox(&mut simmers, "Simmer").on_hover_text("Keep some heat, for live play.").changed()
    {
        settings.simmer = if simmers { SIMMER_HEAT } else { 0.0 };
    }
    ui.checkbox(&mut settings.pack, "Pack components")
        .on_hover_text("Place the other components round the largest.");
    ui.checkbox(&mut settings.strong_gravity, "Strong gravity")
        .on_hover_text("Gravity grows with the distance from the centre.");
    match settings.model {
        Model::ForceAtlas2 => ui
            .checkbox(&mut settings.lin_log, "LinLog")
            .on_hover_text("Long edges pull less, so clusters part."),
        Model::FruchtermanReingold => ui
            .checkbox(&mut settings.grid_variant, "Grid variant")
            .on_hover_text("Repulsion ends at twice the rest length."),
        _ => return,
    };
}
