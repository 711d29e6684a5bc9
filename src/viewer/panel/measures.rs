//! The panel's measures, and how they moved since a slider was last changed.

use egui::{RichText, Ui};

use crate::viewer::action::Action;
use crate::viewer::measuring::Measuring;
use crate::viewer::state::State;
use crate::viewer::{style, widgets};
use crate::{Estimate, Measure};

pub(super) fn show(ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
    let section = ui.collapsing("Measures", |ui| table(ui, &state.measuring));
    if section.fully_open() != state.shows_measures {
        actions.push(Action::ShowMeasures(section.fully_open()));
    }
    // The section is at the foot of the panel, so scroll to it while it opens.
    if let (Some(body), false) = (section.body_response, state.shows_measures) {
        body.scroll_to_me(None);
    }
    section.header_response.on_hover_text(
        "How good the drawing is, and how that moved since a slider was last changed. \
         ~ marks a sampled figure.",
    );
}

/// Tight, so that the sliders stay in view with it.
fn table(ui: &mut Ui, measuring: &Measuring) {
    let tones = style::tones(ui);
    let grid = egui::Grid::new("measures").num_columns(3).min_row_height(14.0);
    grid.min_col_width(48.0).spacing([8.0, 0.0]).show(ui, |ui| {
        for &measure in Measure::ALL {
            let [latest, before] =
                [&measuring.latest, &measuring.before].map(|all| all.as_ref()?.get(measure));
            let side = if measure.is_higher_better() { "Higher" } else { "Lower" };
            ui.label(widgets::small(measure.name())).on_hover_text(format!("{side} is better."));
            let figure = widgets::small(measure.brief(latest)).color(tones.bright);
            ui.label(figure);
            if let Some((before, latest)) = before.zip(latest) {
                let was = format!("It was {}.", measure.brief(Some(before)));
                ui.label(movement(ui, measure, before, latest)).on_hover_text(was);
            }
            ui.end_row();
        }
    });
}

/// A difference that is too small to show, or within the samples' error, counts as none.
fn movement(ui: &Ui, measure: Measure, before: Estimate, latest: Estimate) -> RichText {
    let [before_error, error] = [before, latest].map(|one| one.standard_error.unwrap_or(0.0));
    let difference = latest.value - before.value;
    let [size, nothing] =
        [difference.abs(), 0.0].map(|value| measure.brief(Some(Estimate::exact(value))));
    if size == nothing || difference.abs() <= before_error.hypot(error) {
        return widgets::small("same");
    }
    let (word, colour) = match measure.better_first(latest.value, before.value).is_lt() {
        true => ("better", style::tones(ui).accent),
        false => ("worse", style::tones(ui).alert),
    };
    widgets::small(format!("{}{size} {word}", if difference < 0.0 { '−' } else { '+' }))
        .color(colour)
}
