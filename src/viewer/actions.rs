//! What the keys, the picture and the cards over it can ask for, and how the state obeys.

use egui::{Key, Modifiers};

use super::document::Document;
use super::growing::{Change, Whole};
use super::inspector::Inspector;
use super::messages::Command;
use super::selection::{Selection, ascending};
use super::state::State;

/// Nodes are those of the graph that is shown, unless it says otherwise.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Action {
    Search,
    Help,
    Select(Vec<u32>),
    SelectAll,
    SelectNeighbours,
    /// Selects a node of the whole graph and flies there, or adds it to a grown view.
    Visit(u32),
    GoTo,
    TogglePins,
    Isolate,
    Expand,
    Remove,
    ShowWhole,
}

/// The actions whose keys were pressed.
pub(super) fn from_keys(context: &egui::Context) -> Vec<Action> {
    let (plain, command) = (Modifiers::NONE, Modifiers::COMMAND);
    let always = [(command, Key::F, Action::Search), (plain, Key::F1, Action::Help)];
    let unless_typing = [
        (plain, Key::Questionmark, Action::Help),
        (plain, Key::Slash, Action::Search),
        (plain, Key::Escape, Action::Select(Vec::new())),
        (command, Key::A, Action::SelectAll),
        (plain, Key::N, Action::SelectNeighbours),
        (plain, Key::G, Action::GoTo),
        (plain, Key::P, Action::TogglePins),
        (plain, Key::I, Action::Isolate),
        (plain, Key::E, Action::Expand),
        (plain, Key::Delete, Action::Remove),
        (plain, Key::Backspace, Action::Remove),
        (plain, Key::W, Action::ShowWhole),
    ];
    // Escape has taken the focus from a field by now, and must do no more than that.
    let is_taken = context.egui_wants_keyboard_input()
        || context.any_popup_open()
        || context.memory(|memory| memory.top_modal_layer().is_some());
    let id = egui::Id::unique("were keys taken");
    let was_taken =
        context.data_mut(|data| std::mem::replace(data.get_temp_mut_or(id, false), is_taken));
    let is_free = |key| !(is_taken || was_taken && key == Key::Escape);
    let bound = always.into_iter().chain(unless_typing.into_iter().filter(|one| is_free(one.1)));
    let mut actions = Vec::new();
    context.input_mut(|input| {
        for (modifiers, key, action) in bound {
            if input.consume_key(modifiers, key) {
                actions.push(action);
            }
        }
        // The slash opens the search, and is no part of what is sought.
        let is_slash =
            |event: &egui::Event| matches!(event, egui::Event::Text(text) if text == "/");
        if actions.contains(&Action::Search)
            && let Some(slash) = input.events.iter().position(is_slash)
        {
            input.events.remove(slash);
        }
    });
    actions
}

impl State {
    pub fn act(&mut self, action: Action) {
        let Some(shown) = &self.document else { return };
        let selected = self.selected_in_whole();
        match action {
            Action::Search => self.search.focus(),
            Action::Help => self.shows_help ^= true,
            Action::Select(nodes) => self.select(nodes),
            Action::SelectAll => self.select(0..shown.graph.node_count() as u32),
            Action::SelectNeighbours => {
                self.select(Vec::from_iter(self.selection.with_neighbours()))
            }
            Action::Visit(node) => match self.growing.in_shown(node) {
                Some(node) => {
                    self.select([node]);
                    self.canvas.steering.fly_to_selection();
                }
                None => self.grow(&[node], vec![node]),
            },
            Action::ShowWhole if self.growing.is_active() => self.change_view(None, selected),
            Action::ShowWhole => {}
            _ if selected.is_empty() => {}
            Action::GoTo => self.canvas.steering.fly_to_selection(),
            Action::TogglePins if !self.growing.is_steady() => {}
            Action::TogglePins => {
                let nodes = self.selection.nodes().to_vec();
                self.commands.push(Command::SetPinned(nodes, !self.is_selection_pinned()));
            }
            Action::Isolate => self.change_view(Some((selected.clone(), true)), selected),
            Action::Expand if self.growing.is_active() => {
                self.grow(&self.growing.hidden_neighbours(&selected), selected)
            }
            Action::Expand => {
                let nodes = ascending(self.selection.with_neighbours());
                self.change_view(Some((nodes, true)), selected);
            }
            Action::Remove if self.growing.is_active() => {
                let mut rest = self.growing.members().to_vec();
                rest.retain(|node| selected.binary_search(node).is_err());
                self.change_view((!rest.is_empty()).then_some((rest, false)), Vec::new());
            }
            Action::Remove => {}
        }
    }

    pub fn select(&mut self, nodes: impl IntoIterator<Item = u32>) {
        let Some(shown) = &mut self.document else { return };
        self.selection = Selection::new(shown.graph.adjacency(), nodes);
        shown.looks.emphasise(self.selection.nodes());
        self.inspector = Inspector::new(shown, &self.growing, &self.selection);
        self.canvas.steering.lose_selection();
    }

    /// Parts the discs as they are drawn.
    pub fn remove_overlaps(&mut self) {
        let (Some(shown), Some(picture)) = (&self.document, &self.picture) else { return };
        let radii = shown.looks.nodes.iter().map(|look| look.size * picture.largest_node_radius());
        if self.growing.is_steady() {
            self.commands.push(Command::RemoveOverlaps(radii.collect()));
        }
    }

    pub fn is_selection_pinned(&self) -> bool {
        let pinned = self.status().map_or(&[][..], |status| &status.pinned);
        self.selection.nodes().iter().all(|node| pinned.binary_search(node).is_ok())
    }

    fn selected_in_whole(&self) -> Vec<u32> {
        self.selection.nodes().iter().map(|&node| self.growing.in_whole(node)).collect()
    }

    fn grow(&mut self, newcomers: &[u32], selected: Vec<u32>) {
        if !newcomers.is_empty() {
            let nodes = ascending(self.growing.members().iter().chain(newcomers).copied());
            self.change_view(Some((nodes, false)), selected);
        }
    }

    /// Asks for a view of some nodes, fresh or not, or else for the whole graph.
    fn change_view(&mut self, nodes: Option<(Vec<u32>, bool)>, selected: Vec<u32>) {
        // A node that is held would never be let go.
        let is_ready = self.growing.is_steady() && !self.canvas.is_holding_nodes();
        let Some(shown) = self.document.as_ref().filter(|_| is_ready) else { return };
        self.commands.push(match &nodes {
            Some((nodes, is_fresh)) => {
                Command::ShowPart(self.growing.plan(shown, nodes, *is_fresh))
            }
            None => Command::ShowWhole(self.growing.whole(shown).looks.clone()),
        });
        self.growing.awaited = Some(Change { members: nodes.map(|(nodes, _)| nodes), selected });
    }

    /// Takes the worker's answer to [`Self::change_view`].
    pub fn view_changed(&mut self, document: Document) {
        let Some(Change { members, selected }) = self.growing.awaited.take() else { return };
        let Some(earlier) = self.document.replace(document) else { return };
        let whole = self.growing.grown.take().map(|(whole, _)| whole).unwrap_or_else(|| Whole {
            document: earlier,
            settings: self.settings.clone(),
            camera: (!self.canvas.steering.is_following()).then(|| self.canvas.steering.camera()),
        });
        let camera = whole.camera.filter(|_| members.is_none());
        match members {
            Some(members) => self.growing.grown = Some((whole, members)),
            None => self.settings = whole.settings,
        }
        let selected = selected.into_iter().filter_map(|node| self.growing.in_shown(node));
        self.select(Vec::from_iter(selected));
        self.canvas.change_graph(camera);
    }
}
