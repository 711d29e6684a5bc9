//! The boxes that cover the window while it asks or waits.

use egui::text::{CCursor, CCursorRange};
use egui::{Button, Key, Modifiers, RichText, TextEdit, Ui, vec2};

use super::choosing::{PathBox, Purpose, typed_path};
use super::opening::Loading;
use super::{Departure, Dialog};
use crate::graph::GraphKind;
use crate::viewer::state::State;
use crate::viewer::widgets::{self, choice, row_label};
use crate::viewer::{style, text};

const WIDTH: f32 = 400.0;
const MAX_GENERATED_NODES: usize = 5_000_000;
/// Its edges grow with the square of this.
const MAX_COMPLETE_NODES: usize = 3000;
const MAX_EXPORTED_SIDE: u32 = *crate::scene::export::SIDES.end();

pub(super) fn show(context: &egui::Context, state: &mut State) {
    // A dialog that stays puts itself back.
    match state.files.dialog.take() {
        Some(Dialog::Path(typed)) => path_box(context, state, typed),
        Some(Dialog::Generate) => generator(context, state),
        Some(Dialog::ExportSize) => export_size(context, state),
        Some(Dialog::Unsaved) => unsaved(context, state),
        Some(Dialog::System) => {
            let told = |ui: &mut Ui| drop(ui.weak("The file dialog is in a window of its own."));
            if modal(context, "Choose a file", &[CANCEL], told).is_none() {
                state.files.dialog = Some(Dialog::System);
            } else {
                state.cancel_dialog();
            }
        }
        None if state.files.loading.as_ref().is_some_and(|one| progress(context, one)) => {
            state.files.loading = None;
        }
        None => {}
    }
}

const CANCEL: &str = "Cancel";

/// Returns the answer. Escape is Cancel, and Enter any other first answer.
fn modal(
    context: &egui::Context,
    title: &str,
    answers: &[&'static str],
    content: impl FnOnce(&mut Ui),
) -> Option<&'static str> {
    let frame = egui::Frame::popup(&context.global_style())
        .fill(context.global_style().visuals.panel_fill)
        .inner_margin(18);
    let modal = egui::Modal::new(egui::Id::unique(("dialog", title))).frame(frame.corner_radius(8));
    let shown = modal.backdrop_color(egui::Color32::from_black_alpha(130)).show(context, |ui| {
        ui.set_width(WIDTH.min(context.content_rect().width() - 50.0));
        ui.spacing_mut().item_spacing.y = 8.0;
        ui.add(
            egui::Label::new(RichText::new(title).heading().color(style::tones(ui).bright))
                .truncate(),
        );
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
    let answer = shown.inner.or(usual).or(escape);
    if answer.is_some() {
        context.request_repaint();
    }
    answer
}

/// Says whether the user cancelled.
fn progress(context: &egui::Context, loading: &Loading) -> bool {
    let (doing, share, answers): (_, _, &[_]) = match (&loading.opening, loading.share_read) {
        (Some(_), _) => ("Preparing the layout…".to_owned(), 1.0, &[]),
        (None, Some(share)) => (format!("Reading… {:.0}%", 100.0 * share), share, &[CANCEL]),
        (None, None) => ("Loading…".to_owned(), 0.0, &[CANCEL]),
    };
    let answer = modal(context, &loading.title, answers, |ui| {
        ui.add(egui::ProgressBar::new(share).desired_height(6.0));
        ui.weak(doing);
    });
    answer.is_some()
}

fn unsaved(context: &egui::Context, state: &mut State) {
    let loss = match &state.files.departure {
        Some(Departure::Open { title, .. }) => format!("Opening {title}"),
        _ => "Closing".to_owned(),
    };
    let told = format!("You have placed nodes of {} by hand. {loss} loses them.", state.title);
    let answers = ["Save", CANCEL, "Discard"];
    match modal(context, "Save the layout?", &answers, |ui| drop(ui.label(told))) {
        None => state.files.dialog = Some(Dialog::Unsaved),
        Some("Save") => state.save(),
        Some(CANCEL) => state.cancel_dialog(),
        Some(_) => state.depart(),
    }
}

fn generator(context: &egui::Context, state: &mut State) {
    let chosen = &mut state.files.generator;
    let answer = modal(context, "Generate a graph", &["Generate", CANCEL], |ui| {
        choice(
            ui,
            "Kind",
            "The family of graphs.",
            &mut chosen.kind,
            GraphKind::ALL,
            GraphKind::name,
        );
        let is_complete = chosen.kind == GraphKind::Complete;
        let most = if is_complete { MAX_COMPLETE_NODES } else { MAX_GENERATED_NODES };
        ui.horizontal(|ui| {
            row_label(ui, RichText::new("Nodes").weak());
            ui.spacing_mut().slider_width = ui.available_width() - 76.0;
            let slider = egui::Slider::new(&mut chosen.nodes, 2..=most).logarithmic(true);
            let slider = slider.custom_formatter(|count, _| text::grouped(count as u64));
            ui.add(slider.custom_parser(|text| text.replace(',', "").trim().parse().ok()));
        });
    });
    match answer {
        None => state.files.dialog = Some(Dialog::Generate),
        Some(CANCEL) => {}
        Some(_) => state.generate(),
    }
}

fn export_size(context: &egui::Context, state: &mut State) {
    let Some(size) = state.picture.as_ref().map(|picture| picture.size) else { return };
    let most = (MAX_EXPORTED_SIDE as f32 * (size.x / size.y).min(1.0)) as u32;
    let width = state.files.export_width.get_or_insert((2.0 * size.x).round() as u32);
    let answer = modal(context, Purpose::Export.title(), &["Export…", CANCEL], |ui| {
        ui.weak("What the window shows, as PNG or SVG.");
        ui.horizontal(|ui| {
            row_label(ui, RichText::new("Size").weak());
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
    });
    match answer {
        None => state.files.dialog = Some(Dialog::ExportSize),
        Some(CANCEL) => {}
        Some(_) => state.choose(Purpose::Export),
    }
}

fn path_box(context: &egui::Context, state: &mut State, mut typed: PathBox) {
    let purpose = typed.purpose;
    let path = |typed: &PathBox| typed_path(&typed.path).map(|path| purpose.completed(path));
    typed.replaces = typed.replaces.take().filter(|told| Some(told) == path(&typed).as_ref());
    let verb = match purpose {
        _ if typed.replaces.is_some() => "Replace",
        Purpose::Open => "Open",
        Purpose::Save => "Save",
        Purpose::Export => "Export",
    };
    let answer = modal(context, purpose.title(), &[verb, CANCEL], |ui| path_fields(ui, &mut typed));
    match (answer, path(&typed)) {
        (Some(CANCEL), _) => state.cancel_dialog(),
        (None, _) | (_, None) => state.files.dialog = Some(Dialog::Path(typed)),
        (_, Some(path)) if purpose == Purpose::Open => {
            state.open_file(path, typed_path(&typed.node_table));
        }
        (_, Some(path)) if path.is_file() && typed.replaces.is_none() => {
            state.files.dialog = Some(Dialog::Path(PathBox { replaces: Some(path), ..typed }));
        }
        (_, Some(path)) => state.use_paths(purpose, vec![path]),
    }
}

fn path_fields(ui: &mut Ui, typed: &mut PathBox) {
    let field = |ui: &mut Ui, label: &str, hint: &str, text: &mut String| {
        let row = ui.horizontal(|ui| {
            row_label(ui, RichText::new(label).weak());
            let edit = TextEdit::singleline(text).hint_text(hint).return_key(None);
            edit.margin(vec2(6.0, 4.0)).desired_width(f32::INFINITY).show(ui)
        });
        row.inner
    };
    let mut first = field(ui, "File", "a path", &mut typed.path);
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
    } else if typed.replaces.is_some() {
        ui.label(RichText::new("This file exists. Replace it?").color(style::tones(ui).alert));
    } else {
        ui.horizontal(|ui| {
            row_label(ui, RichText::new("Format").weak());
            ui.spacing_mut().item_spacing.x = 3.0;
            for &(name, extension) in typed.purpose.formats() {
                let is_chosen = typed.path.to_lowercase().ends_with(&format!(".{extension}"));
                if ui.add(Button::new(extension).selected(is_chosen)).on_hover_text(name).clicked()
                {
                    let renamed = std::path::Path::new(&typed.path).with_extension(extension);
                    typed.path = renamed.to_string_lossy().into_owned();
                }
            }
        });
    }
}
