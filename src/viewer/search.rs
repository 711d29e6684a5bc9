//! The search box over the picture.

use std::time::Duration;

use egui::{Key, Modifiers, Rect, TextEdit, Ui, vec2};

use super::actions::Action;
use super::document::Document;
use super::names::Indexing;
use super::{node_list, widgets};

const WIDTH: f32 = 250.0;
const BOX_HEIGHT: f32 = 33.0;
const MAX_MATCHES: usize = 200;
const SHOWN_MATCHES: f32 = 10.5;
/// How long a frame waits for the index.
const PATIENCE: Duration = Duration::from_millis(10);

#[derive(Default)]
pub(super) struct Search {
    query: String,
    matches: Vec<u32>,
    highlighted: usize,
    is_listing: bool,
    wants_focus: bool,
    /// Whether the matches are those of an earlier query.
    is_unanswered: bool,
    pub(super) indexing: Option<Indexing>,
}

impl Search {
    pub fn focus(&mut self) {
        self.wants_focus = true;
    }

    /// Searches the `whole` graph, from the top left corner of `canvas`. Says what the box takes
    /// without its list.
    pub fn show(
        &mut self,
        ui: &Ui,
        canvas: Rect,
        whole: &Document,
        actions: &mut Vec<Action>,
    ) -> Rect {
        let area = egui::Area::new(ui.scope_id().with("search")).fade_in(false);
        let area = area.fixed_pos(canvas.min + vec2(widgets::INSET, widgets::INSET));
        let card = area.show(ui.ctx(), |ui| {
            widgets::card(ui).inner_margin(4).show(ui, |ui| {
                ui.set_width(WIDTH);
                self.contents(ui, whole, actions);
            });
        });
        let egui::Response { rect, layer_id, .. } = card.response;
        if self.is_listing {
            ui.ctx().move_to_top(layer_id);
        }
        rect.with_max_y(rect.top() + BOX_HEIGHT)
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
        // Before the first letter, but not at the cost of ticks that nobody has interrupted.
        if has_focus || whole.status.is_at_rest {
            self.prepare(whole);
        }
        self.is_unanswered |= field.changed() || field.gained_focus();
        // A press on a match takes the focus from the field, but must not close the list.
        let is_pointed_at =
            ui.response().contains_pointer() && !ui.input(|all| all.key_pressed(Key::Escape));
        self.is_listing = !self.query.trim().is_empty()
            && (field.has_focus() || (self.is_listing && is_pointed_at));
        if !self.is_listing {
            return;
        }
        ui.separator();
        let has_new_matches = self.is_unanswered;
        if self.is_unanswered {
            self.answer(whole, if enter { Duration::MAX } else { PATIENCE });
        }
        if self.is_unanswered {
            ui.weak("  Reading the names…");
            return ui.ctx().request_repaint();
        }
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

    fn prepare(&mut self, whole: &Document) {
        if self.indexing.as_ref().is_none_or(|indexing| indexing.label != whole.label) {
            self.indexing = Some(Indexing::start(&whole.graph, whole.label.clone()));
        }
    }

    fn answer(&mut self, whole: &Document, patience: Duration) {
        self.prepare(whole);
        if let Some(index) = self.indexing.as_mut().and_then(|it| it.outcome(patience)) {
            self.matches = index.find(&self.query, MAX_MATCHES);
            (self.highlighted, self.is_unanswered) = (0, false);
        }
    }
}
