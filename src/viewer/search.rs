//! The search box over the picture.

use std::sync::{Arc, OnceLock};

use egui::{Key, Modifiers, Rect, TextEdit, Ui, vec2};

use super::actions::Action;
use super::document::Document;
use super::names::NameIndex;
use super::{node_list, widgets};

const WIDTH: f32 = 250.0;
const MOST_MATCHES: usize = 200;
const SHOWN_MATCHES: f32 = 10.5;

#[derive(Default)]
pub(super) struct Search {
    query: String,
    matches: Vec<u32>,
    highlighted: usize,
    is_listing: bool,
    wants_focus: bool,
    /// With the label attribute that it was built for.
    index: Option<(Option<String>, Arc<OnceLock<NameIndex>>)>,
}

impl Search {
    pub fn focus(&mut self) {
        self.wants_focus = true;
    }

    /// Searches the `whole` graph, from the top left corner of `canvas`.
    pub fn show(&mut self, ui: &Ui, canvas: Rect, whole: &Document, actions: &mut Vec<Action>) {
        let area = egui::Area::new(ui.scope_id().with("search")).fade_in(false);
        area.fixed_pos(canvas.min + vec2(widgets::INSET, widgets::INSET)).show(ui.ctx(), |ui| {
            widgets::card(ui).inner_margin(4).show(ui, |ui| {
                ui.set_width(WIDTH);
                self.contents(ui, whole, actions);
            });
        });
    }

    fn contents(&mut self, ui: &mut Ui, whole: &Document, actions: &mut Vec<Action>) {
        let id = ui.scope_id().with("query");
        if std::mem::take(&mut self.wants_focus) {
            ui.memory_mut(|memory| memory.request_focus(id));
            self.query.clear();
        }
        let has_focus = ui.memory(|memory| memory.has_focus(id));
        let pressed = |key| has_focus && ui.input_mut(|all| all.consume_key(Modifiers::NONE, key));
        let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter].map(pressed);
        let field = ui.horizontal(|ui| {
            let field = TextEdit::singleline(&mut self.query)
                .id(id)
                .hint_text("Find a node  ( / )")
                .frame(egui::Frame::NONE.inner_margin(4))
                .desired_width(WIDTH - 30.0);
            let field = ui.add(field);
            let help = ui.add_sized([22.0, 22.0], egui::Button::new("?"));
            if help.on_hover_text("List the keys (F1).").clicked() {
                actions.push(Action::Help);
            }
            field
        });
        let field = field.inner;
        if has_focus {
            self.prepare(whole);
        }
        let has_new_matches = field.changed() || field.gained_focus();
        if has_new_matches {
            (self.matches, self.highlighted) = (self.find(whole), 0);
        }
        // A press on a match takes the focus from the field, but must not close the list.
        let is_pointed_at =
            ui.response().contains_pointer() && !ui.input(|all| all.key_pressed(Key::Escape));
        self.is_listing = !self.query.trim().is_empty()
            && (field.has_focus() || (self.is_listing && is_pointed_at));
        if !self.is_listing {
            return;
        }
        ui.separator();
        let count = self.matches.len();
        if count == 0 {
            ui.weak("  No name or id contains this.");
            return;
        }
        self.highlighted = (self.highlighted + count + usize::from(down) - usize::from(up)) % count;
        let clicked = self.list(ui, whole, up || down || has_new_matches);
        if let Some(node) = clicked.or(enter.then(|| self.matches[self.highlighted])) {
            actions.push(Action::Visit(node));
            self.is_listing = false;
            field.surrender_focus();
        }
    }

    fn list(&self, ui: &mut Ui, whole: &Document, must_scroll: bool) -> Option<u32> {
        let height = SHOWN_MATCHES * node_list::ROW_HEIGHT;
        let mut area = egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height);
        if must_scroll {
            let rows_above = (self.highlighted as f32 - SHOWN_MATCHES + 2.0).max(0.0);
            area = area.vertical_scroll_offset(rows_above * node_list::ROW_HEIGHT);
        }
        let highlighted = self.matches[self.highlighted];
        node_list::show(ui, area, whole, &self.matches, Some(highlighted), |_| true)
    }

    /// Starts to build the index while the user is still reaching for the first letter.
    fn prepare(&mut self, whole: &Document) -> &OnceLock<NameIndex> {
        let label = whole.label.as_deref();
        self.index.take_if(|(built_for, _)| built_for.as_deref() != label);
        let (_, index) = self.index.get_or_insert_with(|| {
            let (index, graph) = (Arc::new(OnceLock::new()), Arc::clone(&whole.graph));
            let built = (label.map(str::to_owned), Arc::clone(&index));
            let label = built.0.clone();
            std::thread::spawn(move || {
                let column = label.and_then(|name| graph.node_column(&name));
                let name = |node| column.and_then(|all| all.text(node)).unwrap_or(graph.id(node));
                index.get_or_init(|| NameIndex::new(&graph, name));
            });
            built
        });
        index
    }

    fn find(&mut self, whole: &Document) -> Vec<u32> {
        let query = self.query.clone();
        if query.is_empty() {
            return Vec::new();
        }
        self.prepare(whole).wait().find(&query, MOST_MATCHES)
    }
}
