//! The overlay that lists every key and gesture.

use egui::{Key, RichText, Ui};

use crate::viewer::action::Action;
use crate::viewer::widgets;

type Topic = (&'static str, &'static [(&'static str, &'static str)]);

const COLUMNS: [&[Topic]; 2] = [
    &[
        (
            "Move about",
            &[
                ("Drag", "Pan; in 3D, orbit"),
                ("Right-drag", "Rotate; in 3D, pan"),
                ("Scroll, pinch", "Zoom at the pointer"),
                ("F", "Fit the graph and follow it"),
                ("G", "Go to the selection"),
            ],
        ),
        (
            "Find and select",
            &[
                ("/  or  Ctrl+F", "Search names and ids"),
                ("Up, Down, Enter", "Choose a match and fly there"),
                ("Click", "Select a node"),
                ("Shift+click", "Select or deselect one more"),
                ("Shift+drag", "Select a box; with Ctrl, add it"),
                ("Double-click", "Fly to a node, or grow from it"),
                ("N", "Select the neighbours too"),
                ("Ctrl+A", "Select all"),
                ("Esc", "Select nothing"),
            ],
        ),
    ],
    &[
        (
            "Grow a view",
            &[
                ("I", "Show the selection alone"),
                ("E", "Add its neighbours"),
                ("Delete", "Remove it from the view"),
                ("W", "Back to the whole graph"),
            ],
        ),
        (
            "Arrange",
            &[
                ("Drag a node", "Move it, or the selection"),
                ("P", "Pin or unpin the selection"),
                ("Space", "Pause or resume"),
                (".", "Run one tick"),
                ("R", "Reheat"),
            ],
        ),
        (
            "Files and window",
            &[
                ("Ctrl+O, Ctrl+N", "Open a graph, or generate one"),
                ("Ctrl+S", "Save; with Shift, save as"),
                ("Ctrl+E", "Export a picture"),
                ("?  or  F1", "This help"),
                ("Ctrl+Q", "Close"),
            ],
        ),
    ],
];

pub(in crate::viewer) fn show(ui: &Ui, actions: &mut Vec<Action>) {
    let frame = widgets::card(ui).inner_margin(20);
    let modal = egui::Modal::new(ui.scope_id().with("help")).frame(frame).show(ui.ctx(), |ui| {
        let room = ui.ctx().content_rect().size() - egui::Vec2::splat(60.0);
        ui.set_width(room.x.min(660.0));
        ui.label(RichText::new("Keys and pointer").heading().strong());
        let area = egui::ScrollArea::vertical().max_height(room.y - 30.0);
        area.min_scrolled_height(room.y - 30.0).show(ui, |ui| {
            ui.columns(COLUMNS.len(), |columns| {
                for (ui, topics) in columns.iter_mut().zip(COLUMNS) {
                    topics.iter().for_each(|one| topic(ui, one));
                }
            });
        });
    });
    if modal.should_close() || ui.input(|input| input.key_pressed(Key::Enter)) {
        actions.push(Action::ToggleHelp);
    }
}

fn topic(ui: &mut Ui, (title, rows): &Topic) {
    ui.add_space(10.0);
    ui.label(widgets::small(title.to_uppercase()).extra_letter_spacing(1.2));
    egui::Grid::new(title).min_col_width(110.0).spacing([8.0, 2.0]).show(ui, |ui| {
        for &(keys, effect) in *rows {
            let command = if cfg!(target_os = "macos") { "Cmd" } else { "Ctrl" };
            ui.label(RichText::new(keys.replace("Ctrl", command)).strong());
            ui.label(effect.replace("Ctrl", command));
            ui.end_row();
        }
    });
}
