//! Messages for the user, in the corner of the picture.

use egui::{Align2, Color32, RichText};

use crate::viewer::{style, widgets};

const WIDTH: f32 = 340.0;
const MAX_NOTICES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tone {
    /// Stays until the work is finished.
    Working,
    Done,
    /// What a reader merged, skipped or guessed.
    Remark,
    Warning,
    Error,
}

struct Notice {
    tone: Tone,
    text: String,
    /// By the context's clock.
    first_shown: Option<f64>,
}

/// Rewrites the names of options in a message as the front end spells them.
type Spelling = Box<dyn Fn(&str) -> String>;

#[derive(Default)]
pub(crate) struct Notices {
    pub spelling: Option<Spelling>,
    list: Vec<Notice>,
}

impl Notices {
    pub fn warn(&mut self, text: String) {
        self.tell(Tone::Warning, text);
    }

    pub fn tell(&mut self, tone: Tone, text: String) {
        let text = self.spelling.as_ref().map(|spell| spell(&text)).unwrap_or(text);
        let text = if matches!(tone, Tone::Warning | Tone::Error) { sentence(&text) } else { text };
        self.list.retain(|notice| notice.text != text);
        self.list.drain(..self.list.len().saturating_sub(MAX_NOTICES - 1));
        self.list.push(Notice { tone, text, first_shown: None });
    }

    /// Replaces the notice of the work that has ended.
    pub fn finish(&mut self, tone: Tone, text: String) {
        if let Some(index) = self.list.iter().position(|notice| notice.tone == Tone::Working) {
            self.list.remove(index);
        }
        self.tell(tone, text);
    }

    /// Drops the messages about the previous graph.
    pub fn clear(&mut self) {
        self.list.retain(|notice| matches!(notice.tone, Tone::Working | Tone::Done));
    }

    pub fn show(&mut self, context: &egui::Context) {
        if self.list.is_empty() {
            return;
        }
        let area = egui::Area::new(egui::Id::unique("notices"));
        // In a small window, another card must not hide an error.
        context.move_to_top(area.layer());
        area.anchor(Align2::RIGHT_BOTTOM, [-12.0, -30.0]).show(context, |ui| {
            ui.set_width(WIDTH.min(context.content_rect().width() - 24.0));
            self.list.retain_mut(|notice| notice.show(ui));
        });
    }
}

impl Notice {
    /// Says whether the notice stays.
    fn show(&mut self, ui: &mut egui::Ui) -> bool {
        let (colour, seconds) = match self.tone {
            Tone::Working => (style::tones(ui).weak, None),
            Tone::Done => (Color32::from_rgb(0x5f, 0xc9, 0x9a), Some(5.0)),
            Tone::Remark => (style::tones(ui).weak, Some(15.0)),
            Tone::Warning => (Color32::from_rgb(0xf0, 0xb8, 0x4f), None),
            Tone::Error => (style::tones(ui).alert, None),
        };
        let margin = egui::Margin { left: 14, right: 8, top: 8, bottom: 8 };
        let card = widgets::card(ui).inner_margin(margin).show(ui, |ui| {
            let row = ui.horizontal_top(|ui| {
                ui.vertical(|ui| {
                    ui.set_width(ui.available_width() - 26.0);
                    let text = RichText::new(&self.text).color(style::tones(ui).bright);
                    ui.add(egui::Label::new(text).wrap());
                });
                let cross = egui::Button::new("×").frame(false).min_size([20.0, 16.0].into());
                ui.add(cross).on_hover_text("Dismiss").clicked()
            });
            row.inner
        });
        let rect = card.response.rect;
        ui.painter().rect_filled(rect.shrink(5.0).with_max_x(rect.left() + 8.0), 2, colour);

        let now = ui.input(|input| input.time);
        if card.response.contains_pointer() {
            self.first_shown = None;
        }
        let shown_for = now - *self.first_shown.get_or_insert(now);
        let left = seconds.map(|seconds: f64| seconds - shown_for);
        let stays = !card.inner && left.is_none_or(|left| left > 0.0);
        if let Some(delay) = if stays { left } else { Some(0.0) } {
            ui.ctx().request_repaint_after_secs(delay as f32);
        }
        stays
    }
}

/// A message for the terminal, as a sentence.
pub(in crate::viewer) fn sentence(text: &str) -> String {
    let first_word = text.split(' ').next().unwrap_or_default();
    // A file name must not be capitalised.
    let is_word =
        !first_word.is_empty() && first_word.bytes().all(|byte| byte.is_ascii_lowercase());
    let capitals = usize::from(is_word);
    // The system's number for an error adds nothing to its words.
    let rest = text[capitals..].split(" (os error ").next().unwrap_or_default();
    format!("{}{}.", text[..capitals].to_uppercase(), rest.trim_end_matches('.'))
}
