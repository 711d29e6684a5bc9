//! The picture and the cards that float over it, laid out together.

use egui::{Align2, Rect, Ui, vec2};

use super::actions::{self, Action};
use super::canvas::{Overlay, Requests, Shown};
use super::state::State;
use super::{help, inspector, text, widgets};
use crate::physics::Dimensions;
use crate::scene::Picture;

impl State {
    /// Forgets all that belongs to the graph that was open.
    pub fn stop_exploring(&mut self) {
        (self.selection, self.inspector, self.search, self.growing) = Default::default();
    }

    pub fn obey_exploring_keys(&mut self, context: &egui::Context) {
        actions::from_keys(context).into_iter().for_each(|action| self.act(action));
    }

    /// Takes the rest of `ui`, and says what to draw there.
    pub fn explore(&mut self, ui: &mut Ui) -> Option<(Picture, Overlay)> {
        let whole = self.growing.grown.as_mut().map(|(whole, _)| &mut whole.document);
        for document in self.document.iter_mut().chain(whole) {
            document.label.clone_from(&self.style.label);
        }
        let (document, growing, rect) = (self.document.as_ref()?, &self.growing, ui.max_rect());
        let is_3d = self.settings.dimensions == Dimensions::Three;
        let shown =
            Shown { document, selection: &self.selection, growing, style: &self.style, is_3d };
        let mut requests = Requests::default();
        let seen = self.canvas.show(ui, shown, &mut requests);
        let Requests { commands, mut actions } = requests;
        self.commands.extend(commands);
        let whole = growing.whole(document);
        let search = self.search.show(ui, rect, whole, &mut actions);
        let is_narrow = rect.right() - inspector::COVERED_WIDTH < search.right() + widgets::INSET;
        self.inspector.show(
            ui,
            if is_narrow { rect.with_min_y(search.bottom()) } else { rect },
            (document, growing),
            self.is_selection_pinned(),
            &mut actions,
        );
        if growing.is_active() {
            part_bar(ui, rect, [document, whole].map(|one| one.graph.node_count()), &mut actions);
        }
        help::show(ui, &mut self.shows_help);
        for action in actions {
            self.act(action);
            ui.ctx().request_repaint();
        }
        Some(seen)
    }
}

/// Tells that only a part is shown, and offers the way back.
fn part_bar(ui: &Ui, canvas: Rect, node_counts: [usize; 2], actions: &mut Vec<Action>) {
    let area = egui::Area::new(ui.scope_id().with("part")).pivot(Align2::CENTER_BOTTOM);
    area.fixed_pos(canvas.center_bottom() - vec2(0.0, widgets::INSET)).show(ui.ctx(), |ui| {
        widgets::card(ui).show(ui, |ui| {
            ui.horizontal(|ui| {
                let [shown, all] = node_counts.map(|count| text::grouped(count as u64));
                ui.label(format!("{shown} of {all} nodes"))
                    .on_hover_text("Double-click one for its neighbours.");
                let back = ui.button("Whole graph");
                if back.on_hover_text("Go back to it as it was left (W).").clicked() {
                    actions.push(Action::ShowWhole);
                }
            });
        });
    });
}
