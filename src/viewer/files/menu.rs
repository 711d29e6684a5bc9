//! The File menu and its keys.

use egui::{Button, Key, KeyboardShortcut, Modifiers, Ui};

use super::Dialog;
use super::choosing::Purpose;
use super::notices::Tone;
use crate::viewer::state::State;

const SHIFTED: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

struct Item {
    name: &'static str,
    keys: Option<KeyboardShortcut>,
    needs_graph: bool,
    act: fn(&mut State, &egui::Context),
}

const fn keys(modifiers: Modifiers, key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(modifiers, key))
}

const GROUPS: [&[Item]; 3] = [
    &[
        Item {
            name: "Open…",
            keys: keys(Modifiers::COMMAND, Key::O),
            needs_graph: false,
            act: |state, _| state.choose(Purpose::Open),
        },
        Item {
            name: "Generate…",
            keys: keys(Modifiers::COMMAND, Key::N),
            needs_graph: false,
            act: |state, _| state.files.dialog = Some(Dialog::Generate),
        },
    ],
    &[
        Item {
            name: "Save",
            keys: keys(Modifiers::COMMAND, Key::S),
            needs_graph: true,
            act: |state, _| state.save(),
        },
        Item {
            name: "Save as…",
            keys: keys(SHIFTED, Key::S),
            needs_graph: true,
            act: |state, _| state.choose(Purpose::Save),
        },
        Item {
            name: "Export picture…",
            keys: keys(Modifiers::COMMAND, Key::E),
            needs_graph: true,
            act: |state, _| state.files.dialog = Some(Dialog::ExportSize),
        },
    ],
    &[Item { name: "Copy as command", keys: None, needs_graph: true, act: copy_command }],
];

fn copy_command(state: &mut State, context: &egui::Context) {
    let command = state.command_line();
    state.files.notices.tell(Tone::Done, format!("Copied: {command}"));
    context.copy_text(command);
}

pub(in crate::viewer) fn menu(ui: &mut Ui, state: &mut State) {
    ui.menu_button("File", |ui| {
        ui.set_min_width(210.0);
        for (index, group) in GROUPS.into_iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            for item in group {
                let keys = item.keys.map(|keys| ui.ctx().format_shortcut(&keys));
                let button = Button::new(item.name).shortcut_text(keys.unwrap_or_default());
                if ui.add_enabled(state.document.is_some() || !item.needs_graph, button).clicked() {
                    (item.act)(state, ui.ctx());
                }
            }
        }
    });
}

pub(super) fn obey_keys(context: &egui::Context, state: &mut State) {
    // Backwards, as Ctrl-S would also take Ctrl-Shift-S.
    for item in GROUPS.into_iter().flatten().rev() {
        let is_offered = !state.files.is_modal() && (state.document.is_some() || !item.needs_graph);
        let keys = item.keys.filter(|_| is_offered);
        if keys.is_some_and(|keys| context.input_mut(|input| input.consume_shortcut(&keys))) {
            (item.act)(state, context);
        }
    }
}
