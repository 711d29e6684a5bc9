//! The search box over the picture.

use egui::{Key, Modifiers, Rect, TextEdit, Ui, vec2};

use super::node_list;
use crate::viewer::action::Action;
use crate::viewer::document::Document;
use crate::viewer::names::NameIndex;
use crate::viewer::widgets;

const WIDTH: f32 = 250.0;
const BOX_HEIGHT: f32 = 33.0;
const MAX_MATCHES: usize = 200;
const SHOWN_MATCHES: f32 = 10.5;

#[derive(Default)]
pub(in crate::viewer) struct Search {
    query: String,
    matches: Vec<u32>,
    highlighted: usize,
    is_listing: bool,
    wants_focus: bool,
    /// Whether the matches are those of an earlier query.
    is_unanswered: bool,
    /// Whether Enter was pressed before the index was ready.
    is_entered: bool,
    pub has_focus: bool,
}

impl Search {
    pub fn focus(&mut self) {
        self.wants_focus = true;
    }

    /// Searches the `whole` graph, from the top left corner of `canvas`. Returns the box's
    /// rectangle without its list.
    pub fn show(
        &mut self,
        ui: &Ui,
        canvas: Rect,
        (whole, index): (&Document, Option<&NameIndex>),
        actions: &mut Vec<Action>,
    ) -> Rect {
        let area = egui::Area::new(ui.scope_id().with("search")).fade_in(false);
        let area = area.fixed_pos(canvas.min + vec2(widgets::INSET, widgets::INSET));
        let card = area.show(ui.ctx(), |ui| {
            widgets::card(ui).inner_margin(4).show(ui, |ui| {
                ui.set_width(WIDTH);
                self.contents(ui, whole, index, actions);
            });
        });
        let egui::Response { rect, layer_id, .. } = card.response;
        if self.is_listing {
            ui.ctx().move_to_top(layer_id);
        }
        rect.with_max_y(rect.top() + BOX_HEIGHT)
    }

    fn contents(
        &mut self,
        ui: &mut Ui,
        whole: &Document,
        index: Option<&NameIndex>,
        actions: &mut Vec<Action>,
    ) {
        let id = ui.scope_id().with("query");
        if std::mem::take(&mut self.wants_focus) {
            ui.memory_mut(|memory| memory.request_focus(id));
            self.query.clear();
        }
        self.has_focus = ui.memory(|memory| memory.has_focus(id));
        let pressed =
            |key| self.has_focus && ui.input_mut(|all| all.consume_key(Modifiers::NONE, key));
        let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter].map(pressed);
        let field = ui.horizontal(|ui| {
            let field = TextEdit::singleline(&mut self.query)
                .id(id)
                .hint_text("Find a node  ( / )")
                .frame(egui::Frame::NONE.inner_margin(4))
                .desired_width(WIDTH - 30.0);
            let field = ui.add(field).accessible_name("Find a node");
            let help = ui.add_sized([22.0, 22.0], egui::Button::new("?"));
            if help.on_hover_text("List the keys (F1).").clicked() {
                actions.push(Action::ToggleHelp);
            }
            field
        });
        let field = field.inner;
        self.is_unanswered |= field.changed() || field.gained_focus();
        // A press on a match takes the focus from the field, but must not close the list.
        let is_pointed_at =
            ui.response().contains_pointer() && !ui.input(|all| all.key_pressed(Key::Escape));
        self.is_listing = !self.query.trim().is_empty()
            && (field.has_focus() || (self.is_listing && is_pointed_at));
        self.is_entered = self.is_listing && (self.is_entered || enter);
        if !self.is_listing {
            return;
        }
        ui.separator();
        let Some(index) = index else { return drop(ui.weak("  Reading the names…")) };
        let [has_new_matches, enter] =
            [&mut self.is_unanswered, &mut self.is_entered].map(std::mem::take);
        if has_new_matches {
            (self.matches, self.highlighted) = (index.find(&self.query, MAX_MATCHES), 0);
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
}
