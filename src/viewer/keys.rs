//! The keyboard shortcuts, and the File menu, which shows its own.

use egui::{Button, Key, KeyboardShortcut, Modifiers, Ui};

use super::action::Action;
use super::files::Files;
use super::state::State;
use super::storage::Purpose;

const PLAIN: Modifiers = Modifiers::NONE;
const COMMAND: Modifiers = Modifiers::COMMAND;

const MENU: [(&str, Modifiers, Key, Action); 5] = [
    ("Open…", COMMAND, Key::O, Action::AskForPath(Purpose::Open)),
    ("Generate…", COMMAND, Key::N, Action::AskForGenerator),
    ("Save", COMMAND, Key::S, Action::Save),
    ("Save as…", COMMAND.plus(Modifiers::SHIFT), Key::S, Action::AskForPath(Purpose::Save)),
    ("Export picture…", COMMAND, Key::E, Action::AskForExportSize),
];
/// The menu's items from this one on need an open graph.
const FIRST_GRAPH_ITEM: usize = 2;

const ALSO_WHILE_TYPING: [(Modifiers, Key, Action); 2] =
    [(COMMAND, Key::F, Action::FocusSearch), (PLAIN, Key::F1, Action::ToggleHelp)];
const RUNNING: [(Modifiers, Key, Action); 4] = [
    (PLAIN, Key::Space, Action::TogglePause),
    (PLAIN, Key::Period, Action::Step),
    (PLAIN, Key::R, Action::Reheat),
    (PLAIN, Key::F, Action::Fit),
];
const EXPLORING: [(Modifiers, Key, Action); 11] = [
    (PLAIN, Key::Questionmark, Action::ToggleHelp),
    (PLAIN, Key::Slash, Action::FocusSearch),
    (COMMAND, Key::A, Action::SelectAll),
    (PLAIN, Key::N, Action::SelectNeighbours),
    (PLAIN, Key::G, Action::GoTo),
    (PLAIN, Key::P, Action::TogglePins),
    (PLAIN, Key::I, Action::Isolate),
    (PLAIN, Key::E, Action::Expand),
    (PLAIN, Key::Delete, Action::Remove),
    (PLAIN, Key::Backspace, Action::Remove),
    (PLAIN, Key::W, Action::ShowWhole),
];

pub(super) fn menu(ui: &mut Ui, has_graph: bool, files: &Files, actions: &mut Vec<Action>) {
    ui.menu_button("File", |ui| {
        ui.set_min_width(210.0);
        for (index, (name, modifiers, key, action)) in MENU.into_iter().enumerate() {
            if index == FIRST_GRAPH_ITEM {
                ui.separator();
            }
            let keys = ui.ctx().format_shortcut(&KeyboardShortcut::new(modifiers, key));
            let button = Button::new(name).shortcut_text(keys);
            let item = ui.add_enabled(has_graph || index < FIRST_GRAPH_ITEM, button);
            actions.extend(item.accessible_name(name).clicked().then_some(action));
        }
        if files.command_line.is_some() {
            ui.separator();
            let item = ui.add_enabled(has_graph, Button::new("Copy as command"));
            actions.extend(item.clicked().then_some(Action::CopyCommand));
        }
    });
}

/// Consumes the keys that are bound at present, and returns their actions.
pub(super) fn pressed(context: &egui::Context, state: &State, files: &Files) -> Vec<Action> {
    let is_typing = context.egui_wants_keyboard_input();
    let is_taken = is_typing
        || context.any_popup_open()
        || context.memory(|memory| memory.top_modal_layer().is_some());
    let id = egui::Id::unique("were keys taken");
    let was_taken =
        context.data_mut(|data| std::mem::replace(data.get_temp_mut_or(id, false), is_taken));

    let mut bound = vec![(COMMAND, Key::Q, Action::Close)];
    if !files.is_modal() {
        let offered = if state.document.is_some() { MENU.len() } else { FIRST_GRAPH_ITEM };
        // In reverse, as Ctrl-S would also consume Ctrl-Shift-S.
        let items = MENU.into_iter().take(offered).rev();
        bound.extend(items.map(|(_, modifiers, key, action)| (modifiers, key, action)));
    }
    if !files.is_modal() && state.document.is_some() {
        bound.extend(ALSO_WHILE_TYPING);
        bound.extend((!is_typing).then_some(RUNNING).into_iter().flatten());
        bound.extend((!is_taken).then_some(EXPLORING).into_iter().flatten());
        // An Escape that has just left a field must not clear the selection too.
        if !is_taken && !was_taken {
            bound.push((PLAIN, Key::Escape, Action::Select(Vec::new())));
        }
    }
    context.input_mut(|input| {
        bound.retain(|&(modifiers, key, _)| input.consume_key(modifiers, key));
        // The slash that opens the search must not be typed into it.
        let is_slash = |event: &_| matches!(event, egui::Event::Text(text) if text == "/");
        if bound.iter().any(|&(_, key, _)| key == Key::Slash)
            && let Some(slash) = input.events.iter().position(is_slash)
        {
            input.events.remove(slash);
        }
    });
    bound.into_iter().map(|(.., action)| action).collect()
}
