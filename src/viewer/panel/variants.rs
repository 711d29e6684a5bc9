//! The physics that few need: how a run starts and cools, and the models' variants.

use egui::Ui;

use crate::viewer::action::Action;
use crate::viewer::document::Document;
use crate::viewer::widgets::{self, choice, row_label};
use crate::{Cooling, Dimensions, Model, Settings, Start};

const SIMMER_HEAT: f32 = 0.25;
const FIRST_CUTOFF: f32 = 5.0;

pub(super) fn show(
    ui: &mut Ui,
    document: &Document,
    settings: &mut Settings,
    actions: &mut Vec<Action>,
) {
    let mut starts = Start::ALL.to_vec();
    starts.retain(|&start| start != Start::Given || document.graph.positions().is_some());
    let tooltip = "Where the nodes begin. Changing it restarts.";
    choice(ui, "Start", tooltip, &mut settings.start, &starts, Start::name);
    let space = |dimensions| if dimensions == Dimensions::Two { "2D" } else { "3D" };
    let spaces = [Dimensions::Two, Dimensions::Three];
    let tooltip = "Lay out in the plane or in space. Changing it restarts.";
    choice(ui, "Space", tooltip, &mut settings.dimensions, &spaces, space);
    let tooltip = "How the heat falls at the end of a run.";
    choice(ui, "Cooling", tooltip, &mut settings.cooling, Cooling::ALL, Cooling::name);
    cutoff(ui, settings);
    switches(ui, settings);
    ui.horizontal(|ui| {
        if widgets::button(ui, "Shake", "Alternate free and damped motion, to leave a tangle.") {
            actions.push(Action::Shake);
        }
        if document.status.coarse_node_count.is_some() {
            ui.disable();
        }
        let tooltip = "End the run, and move nodes apart until no two discs overlap.";
        if widgets::button(ui, "Remove overlaps", tooltip) {
            actions.push(Action::RemoveOverlaps);
        }
    });
}

fn cutoff(ui: &mut Ui, settings: &mut Settings) {
    ui.horizontal(|ui| {
        row_label(ui, "Cutoff").on_hover_text("Nodes farther apart than this do not repel.");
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
