//! All that the user sees and changes. Reports and input go in; commands and a picture come out.

use std::num::NonZeroU32;
use std::path::Path;

use super::canvas::CanvasState;
use super::document::{Document, Status};
use super::files::Files;
use super::growing::Growing;
use super::inspector::Inspector;
use super::labels::Labels;
use super::measuring::Measuring;
use super::messages::{Command, Report, Update};
use super::restyle::Restyler;
use super::search::Search;
use super::selection::Selection;
use super::timeline::Timeline;
use super::{Options, pace, panel, widgets};
use crate::physics::Settings;
use crate::saved::{View, Viewpoint};
use crate::scene::{Picture, Style};
use crate::simulation::{RecordingError, RunFacts};

#[derive(Default)]
pub(super) struct State {
    pub title: String,
    pub drawing_adapter: String,
    pub files: Files,
    /// What the last frame showed.
    pub picture: Option<Picture>,
    pub document: Option<Document>,
    pub settings: Settings,
    pub style: Style,
    pub restyler: Restyler,
    pub canvas: CanvasState,
    pub selection: Selection,
    pub inspector: Inspector,
    pub search: Search,
    pub growing: Growing,
    pub shows_help: bool,
    pub labels: Labels,
    pub measuring: Measuring,
    pub is_paused: bool,
    pub vsync: bool,
    pub ticks_per_frame: Option<NonZeroU32>,
    pub timeline: Timeline,
    /// Whether the Record button writes a trace rather than a table.
    pub records_trace: bool,
    /// What became of the last recording.
    pub recording_notice: Option<Result<String, RecordingError>>,
    pub wants_to_close: bool,
    /// For the worker; the window takes them.
    pub commands: Vec<Command>,
    is_grant_open: bool,
}

impl State {
    pub fn new(options: &Options) -> Self {
        Self {
            title: options.title.clone(),
            vsync: options.vsync,
            ticks_per_frame: options.ticks_per_frame,
            ..Self::default()
        }
    }

    pub fn apply(&mut self, report: Report) -> Result<(), RecordingError> {
        match (report, &mut self.document) {
            (Report::NotOpened(cause), _) => self.fail_to_open(cause),
            (Report::Opened { graph, settings, looks, snapshot, status }, _) => {
                self.document = Some(Document::new(graph, looks, snapshot, status));
                self.stop_exploring();
                self.settings = *settings;
                (self.canvas, self.picture) = (CanvasState::default(), None);
                self.restyler = Restyler::default();
                (self.is_paused, self.is_grant_open) = (false, false);
                if let Some(view) = self.arrive() {
                    self.take_up(view);
                }
                self.timeline.begin_graph()?;
            }
            (Report::Warning(warning), _) => self.files.notices.warn(warning),
            (Report::Update(Update { status, ends_grant, timings, snapshot }), Some(document)) => {
                let has_restarted = status.ticks < document.status.ticks;
                let has_switched = status.adapter != document.status.adapter;
                document.status = status;
                if let Some(snapshot) = snapshot {
                    document.snapshot = snapshot;
                    self.labels.snapshot_number += 1;
                }
                self.is_grant_open &= !ends_grant;
                self.timeline.add_ticks(timings);
                if has_switched {
                    self.timeline.switch_adapter(&document.status.adapter)?;
                }
                if has_restarted {
                    self.timeline.restart()?;
                }
            }
            (Report::ViewChanged(document), _) => {
                self.view_changed(*document);
                self.timeline.restart()?;
            }
            (_, None) => {}
        }
        Ok(())
    }

    /// Lays out one frame, and says what picture goes where.
    pub fn show(&mut self, ui: &mut egui::Ui) -> Option<(Picture, egui::Rect)> {
        let settings_before = self.settings.clone();
        let earlier_commands = self.commands.len();
        self.labels.attend(ui.ctx());
        self.obey_keys(ui.ctx());
        panel::show(ui, self);
        let is_tuned = self.settings != settings_before;
        if let Some(document) = &self.document {
            let is_pointer_down = ui.input(|input| input.pointer.any_down());
            self.measuring.note_tuning(document, is_tuned, is_pointer_down);
        }
        if is_tuned {
            // Before a restart that the same change asked for.
            self.commands.insert(earlier_commands, Command::Tune(self.settings.clone()));
        }
        self.restyle(ui.ctx());
        let central = egui::CentralPanel::no_frame().show(ui, |ui| {
            let rect = ui.max_rect();
            let Some(document) = &self.document else {
                if !self.files.is_modal() {
                    widgets::message(ui, "Drop a graph here, or open one from the File menu.");
                }
                return None;
            };
            if document.graph.node_count() == 0 {
                widgets::message(ui, "This graph has no nodes.");
            }
            let under_marks = ui.painter().add(egui::Shape::Noop);
            let (picture, overlay) = self.explore(ui)?;
            let document = self.document.as_ref()?;
            let labels =
                self.labels.shape(ui.ctx(), rect, document, &self.style, (picture, &overlay));
            ui.painter().set(under_marks, labels);
            Some((picture, rect))
        });
        self.picture = central.inner.as_ref().map(|(picture, _)| *picture);
        self.files.note_edits(&self.commands[earlier_commands..], self.growing.is_active());
        self.show_legends(ui, central.response.rect);
        self.show_files(ui);
        central.inner
    }

    fn obey_keys(&mut self, context: &egui::Context) {
        use egui::{Key, Modifiers};
        let pressed = |modifiers, key| context.input_mut(|input| input.consume_key(modifiers, key));
        if pressed(Modifiers::COMMAND, Key::Q) {
            self.ask_to_close();
        }
        if self.document.is_none() || self.files.is_modal() {
            return;
        }
        self.obey_exploring_keys(context);
        if context.egui_wants_keyboard_input() {
            return;
        }
        if pressed(Modifiers::NONE, Key::Space) {
            self.set_paused(!self.is_paused);
        }
        if pressed(Modifiers::NONE, Key::Period) {
            self.step();
        }
        if pressed(Modifiers::NONE, Key::R) {
            self.reheat();
        }
        if pressed(Modifiers::NONE, Key::F) {
            self.canvas.steering.follow();
        }
    }

    /// All that a file keeps besides the graph and its positions.
    pub fn view(&self) -> View {
        // A fit can be made again, but not the direction that it was made from.
        let is_chosen = |picture: &&Picture| {
            !self.canvas.steering.is_following()
                || picture.camera.view_from_layout != glam::Quat::IDENTITY
        };
        let picture = self.picture.as_ref().filter(is_chosen);
        let pinned = self.status().map_or(&[][..], |status| &status.pinned);
        View {
            settings: self.settings.clone(),
            style: self.style.clone(),
            pins: pinned.iter().map(|&node| node as usize).collect(),
            viewpoint: picture.map(|&Picture { camera, size, .. }| Viewpoint { camera, size }),
            is_at_rest: true,
        }
    }

    fn take_up(&mut self, view: View) {
        self.style = view.style;
        if let Some(viewpoint) = view.viewpoint {
            self.canvas.steering.look_through(viewpoint.camera);
        }
    }

    pub fn status(&self) -> Option<&Status> {
        self.document.as_ref().map(|document| &document.status)
    }

    /// Whether the layout wants more ticks.
    pub fn is_running(&self) -> bool {
        !self.is_paused && self.status().is_some_and(|status| !status.is_at_rest)
    }

    /// Whether the worker still has ticks to run.
    pub fn is_grant_open(&self) -> bool {
        self.is_grant_open
    }

    /// Lets the worker run the next frame's ticks, once it has done the last one's.
    pub fn grant_ticks(&mut self) {
        if self.is_running() {
            let adapted = || Command::RunOn(pace::ticks_per_frame(self.timeline.costs()));
            self.grant(
                self.ticks_per_frame.map_or_else(adapted, |ticks| Command::Run(ticks.get())),
            );
        }
    }

    fn grant(&mut self, run: Command) {
        if !std::mem::replace(&mut self.is_grant_open, true) {
            self.commands.push(run);
        }
    }

    pub fn set_paused(&mut self, is_paused: bool) {
        if std::mem::replace(&mut self.is_paused, is_paused) != is_paused {
            self.commands.push(Command::SetPaused(is_paused));
        }
    }

    /// Pauses, and runs one tick.
    pub fn step(&mut self) {
        self.set_paused(true);
        self.grant(Command::Run(1));
    }

    pub fn reheat(&mut self) {
        self.commands.push(Command::Reheat);
        self.set_paused(false);
    }

    pub fn restart(&mut self) {
        self.commands.push(Command::Restart);
        self.canvas.steering.follow();
    }

    pub fn start_recording(&mut self, path: &Path) -> Result<(), RecordingError> {
        let size = |Document { graph, .. }: &Document| (graph.node_count(), graph.edge_count());
        let (nodes, edges) = self.document.as_ref().map(size).unwrap_or_default();
        let adapter = self.status().map(|status| status.adapter.clone()).unwrap_or_default();
        self.timeline.start_recording(path, RunFacts { adapter, nodes, edges })
    }
}
