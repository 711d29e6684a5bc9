//! The boxes that cover the window while it asks or waits.

use std::path::{Path, PathBuf};

use egui::text::{CCursor, CCursorRange};
use egui::{Button, Key, Modifiers, RichText, TextEdit, Ui, vec2};
use glam::Vec2;

use crate::GraphKind;
use crate::viewer::action::Action;
use crate::viewer::opening::Source;
use crate::viewer::storage::Purpose;
use crate::viewer::widgets::{self, choice, row_label};
use crate::viewer::{style, text};

const WIDTH: f32 = 400.0;
const MAX_GENERATED_NODES: usize = 5_000_000;
/// Its edges grow with the square of this.
const MAX_COMPLETE_NODES: usize = 3000;
const MAX_EXPORTED_SIDE: u32 = *crate::scene::export::SIDES.end();
const CANCEL: &str = "Cancel";

pub(in crate::viewer) enum Dialog {
    /// The system's own file dialog is open.
    System,
    Path(PathBox),
    Generate,
    /// With the size of the canvas, in points.
    ExportSize(Vec2),
    /// With the text that says what would be lost.
    Unsaved(String),
}

/// Asks for a path where there is no system dialog.
pub(in crate::viewer) struct PathBox {
    purpose: Purpose,
    path: String,
    node_table: String,
    is_new: bool,
    /// Whether the user is being asked to replace the file at `path`.
    is_replacing: bool,
}

impl Dialog {
    pub fn path(purpose: Purpose, path: &Path, is_replacing: bool) -> Self {
        let (path, node_table) = (path.to_string_lossy().into_owned(), String::new());
        Self::Path(PathBox { purpose, path, node_table, is_new: true, is_replacing })
    }
}

/// The open dialog, and what earlier ones were left at.
#[derive(Default)]
pub(in crate::viewer) struct Dialogs {
    pub open: Option<Dialog>,
    generated: Option<(GraphKind, usize)>,
    /// In pixels.
    pub export_width: Option<u32>,
}

impl Dialogs {
    pub fn show(&mut self, context: &egui::Context) -> Option<Action> {
        let (answer, action) = match self.open.as_mut()? {
            Dialog::System => {
                let text = "The file dialog is in a window of its own.";
                (modal(context, "Choose a file", &[CANCEL], |ui| drop(ui.weak(text)))?, None)
            }
            Dialog::Path(typed) => (typed.show(context)?, typed.action()),
            Dialog::Generate => {
                let (kind, nodes) = self.generated.get_or_insert((GraphKind::Communities, 10_000));
                let answer = generator(context, kind, nodes)?;
                (answer, Some(Action::Open(Source::Generated(*kind, *nodes))))
            }
            Dialog::ExportSize(size) => {
                let width = self.export_width.get_or_insert((2.0 * size.x).round() as u32);
                (export_size(context, *size, width)?, Some(Action::AskForPath(Purpose::Export)))
            }
            Dialog::Unsaved(text) => {
                let (answers, content) =
                    (["Save", CANCEL, "Discard"], |ui: &mut Ui| drop(ui.label(&*text)));
                let answer = modal(context, "Save the layout?", &answers, content)?;
                (answer, Some(if answer == "Save" { Action::Save } else { Action::Discard }))
            }
        };
        if answer == CANCEL { Some(Action::CancelDialog) } else { action }
    }
}

/// Returns the answer that was given. Escape cancels; Enter takes the first, unless that is Cancel.
fn modal(
    context: &egui::Context,
    title: &str,
    answers: &[&'static str],
    content: impl FnOnce(&mut Ui),
) -> Option<&'static str> {
    let frame = egui::Frame::popup(&context.global_style()).inner_margin(18).corner_radius(8);
    let frame = frame.fill(context.global_style().visuals.panel_fill);
    let modal = egui::Modal::new(egui::Id::unique(("dialog", title))).frame(frame);
    let shown = modal.backdrop_color(egui::Color32::from_black_alpha(130)).show(context, |ui| {
        ui.set_width(WIDTH.min(context.content_rect().width() - 50.0));
        ui.spacing_mut().item_spacing.y = 8.0;
        let title = RichText::new(title).heading().color(style::tones(ui).bright);
        ui.add(egui::Label::new(title).truncate());
        content(ui);
        ui.add_space(4.0);
        let mut clicked = None;
        ui.horizontal(|ui| {
            widgets::at_right(ui, |ui| {
                for (index, &answer) in answers.iter().enumerate() {
                    let button = Button::new(answer).selected(index == 0 && answer != CANCEL);
                    if ui.add(button.min_size(vec2(76.0, 26.0))).clicked() {
                        clicked = Some(answer);
                    }
                }
            });
        });
        clicked
    });
    let pressed = |key| {
        !shown.any_popup_open && context.input_mut(|input| input.consume_key(Modifiers::NONE, key))
    };
    let usual = answers.first().copied().filter(|&first| first != CANCEL && pressed(Key::Enter));
    let escape = answers.iter().copied().find(|&answer| answer == CANCEL && pressed(Key::Escape));
    shown.inner.or(usual).or(escape)
}

/// Shows how much of a file is read. Once that is done, loading can no longer be cancelled.
pub(in crate::viewer) fn progress(
    context: &egui::Context,
    title: &str,
    percent_read: u32,
    is_read: bool,
) -> Option<Action> {
    let (doing, share, answers): (_, _, &[_]) = match percent_read {
        _ if is_read => ("Preparing the layout…".to_owned(), 1.0, &[]),
        0 => ("Loading…".to_owned(), 0.0, &[CANCEL]),
        percent => (format!("Reading… {percent}%"), percent as f32 / 100.0, &[CANCEL]),
    };
    if !is_read {
        context.request_repaint_after_secs(0.1);
    }
    let content = |ui: &mut Ui| {
        ui.add(egui::ProgressBar::new(share).desired_height(6.0));
        ui.weak(doing);
    };
    modal(context, title, answers, content).map(|_| Action::CancelLoading)
}

fn generator(
    context: &egui::Context,
    kind: &mut GraphKind,
    nodes: &mut usize,
) -> Option<&'static str> {
    modal(context, "Generate a graph", &["Generate", CANCEL], |ui| {
        choice(ui, "Kind", "The family of graphs.", kind, GraphKind::ALL, GraphKind::name);
        let is_complete = *kind == GraphKind::Complete;
        let most = if is_complete { MAX_COMPLETE_NODES } else { MAX_GENERATED_NODES };
        ui.horizontal(|ui| {
            row_label(ui, "Nodes");
            ui.spacing_mut().slider_width = ui.available_width() - 76.0;
            let slider = egui::Slider::new(nodes, 2..=most).logarithmic(true);
            let slider = slider.custom_formatter(|count, _| text::grouped(count as u64));
            ui.add(slider.custom_parser(|text| text.replace(',', "").trim().parse().ok()));
        });
    })
}

fn export_size(context: &egui::Context, size: Vec2, width: &mut u32) -> Option<&'static str> {
    let most = (MAX_EXPORTED_SIDE as f32 * (size.x / size.y).min(1.0)) as u32;
    modal(context, Purpose::Export.title(), &["Export…", CANCEL], |ui| {
        ui.weak("What the window shows, as PNG, SVG or an interactive HTML page.");
        ui.horizontal(|ui| {
            row_label(ui, "Size");
            ui.add(egui::DragValue::new(width).range(16..=most.max(16)).speed(10));
            ui.label(format!("× {:.0} pixels", *width as f32 * size.y / size.x));
            widgets::at_right(ui, |ui| {
                for factor in [8.0, 4.0, 2.0, 1.0] {
                    let scaled = (factor * size.x).round() as u32;
                    let button = Button::new(format!("{factor}×")).selected(*width == scaled);
                    if ui.add_enabled(scaled <= most, button).clicked() {
                        *width = scaled;
                    }
                }
            });
        });
    })
}

impl PathBox {
    fn show(&mut self, context: &egui::Context) -> Option<&'static str> {
        let verb = match self.purpose {
            _ if self.is_replacing => "Replace",
            Purpose::Open => "Open",
            Purpose::Save => "Save",
            Purpose::Export => "Export",
        };
        modal(context, self.purpose.title(), &[verb, CANCEL], |ui| path_fields(ui, self))
    }

    /// `None` while the path is empty.
    fn action(&self) -> Option<Action> {
        let path = typed_path(&self.path)?;
        Some(match self.purpose {
            Purpose::Open => Action::Open(Source::Files(path, typed_path(&self.node_table))),
            purpose => Action::Write { purpose, path, may_replace: self.is_replacing },
        })
    }
}

/// Typed text as a path, with `~` for the home folder.
fn typed_path(text: &str) -> Option<PathBuf> {
    let text = text.trim();
    let at_home = text.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    // The readers and writers would take `-` for standard input or output.
    let plain = || if text == "-" { "./-" } else { text }.into();
    (!text.is_empty()).then(|| at_home.unwrap_or_else(plain))
}

fn path_fields(ui: &mut Ui, typed: &mut PathBox) {
    let field = |ui: &mut Ui, label: &str, hint: &str, text: &mut String| {
        let row = ui.horizontal(|ui| {
            let label = row_label(ui, label);
            let edit = TextEdit::singleline(text).hint_text(hint).return_key(None);
            let shown = edit.margin(vec2(6.0, 4.0)).desired_width(f32::INFINITY).show(ui);
            shown.response.response.clone().labelled_by(label.id);
            shown
        });
        row.inner
    };
    let mut first = field(ui, "File", "a path", &mut typed.path);
    typed.is_replacing &= !first.response.changed();
    if !ui.is_sizing_pass() && std::mem::take(&mut typed.is_new) {
        // Typing replaces the name and keeps the folder.
        let name = typed.path.rsplit(std::path::is_separator).next().unwrap_or_default();
        let end = typed.path.chars().count();
        let [start, end] = [end - name.chars().count(), end].map(CCursor::new);
        first.state.cursor.set_char_range(Some(CCursorRange::two(start, end)));
        first.state.store(ui.ctx(), first.response.id);
        first.response.request_focus();
    }
    if typed.purpose == Purpose::Open {
        field(ui, "Node table", "optional", &mut typed.node_table);
        ui.label(widgets::small(
            "The format is detected. Files can also be dropped on the window.",
        ));
    } else if typed.is_replacing {
        ui.label(RichText::new("This file exists. Replace it?").color(style::tones(ui).alert));
    } else {
        ui.horizontal(|ui| {
            row_label(ui, "Format");
            ui.spacing_mut().item_spacing.x = 3.0;
            for &(name, extension) in typed.purpose.formats() {
                let is_chosen = typed.path.to_lowercase().ends_with(&format!(".{extension}"));
                if ui.add(Button::new(extension).selected(is_chosen)).on_hover_text(name).clicked()
                {
                    let renamed = Path::new(&typed.path).with_extension(extension);
                    typed.path = renamed.to_string_lossy().into_owned();
                }
            }
        });
    }
}
