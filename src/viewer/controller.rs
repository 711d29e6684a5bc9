//! Lays out each frame, and is the one place where actions and the worker's reports change the state.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::Ui;
use glam::Vec2;

use super::action::Action;
use super::canvas::{CanvasState, Shown};
use super::cards::dialogs::Dialog;
use super::cards::inspector::Inspector;
use super::cards::notices::Tone;
use super::cards::{self, help, legend};
use super::document::Document;
use super::files::{Departure, Files};
use super::growing::{Change, Whole};
use super::jobs::SharedRunner;
use super::labels::Labels;
use super::messages::{Command, Report, Update};
use super::selection::{Selection, ascending};
use super::state::{State, layout_of};
use super::storage::{Purpose, Storage};
use super::{keys, panel, style, widgets};
use crate::scene::fonts::FontSource;
use crate::session::DrawnFrame;
use crate::session::recording::RunFacts;
use crate::{Dimensions, ExportOptions, Settings};

/// Where the window has its legends: the signs of x and y.
const LEGEND_CORNER: Vec2 = Vec2::new(-1.0, 1.0);

pub(crate) struct Viewer {
    pub state: State,
    pub files: Files,
    /// For the worker. The front end takes them.
    pub commands: Vec<Command>,
    runner: SharedRunner,
    labels: Labels,
}

/// What the front end calls.
impl Viewer {
    pub fn new(runner: SharedRunner, storage: Arc<dyn Storage>, fonts: FontSource) -> Self {
        let (files, labels) =
            (Files::new(runner.clone(), storage), Labels::new(runner.clone(), fonts));
        Self { state: State::default(), files, commands: Vec::new(), runner, labels }
    }

    /// Each device needs a context of its own, as egui uploads its textures only once.
    pub fn new_context(&mut self) -> egui::Context {
        let context = egui::Context::default();
        style::install(&context);
        self.labels.attach(&context);
        context
    }

    /// Lays out one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        let context = ui.ctx().clone();
        self.collect();
        self.labels.install_fonts(&context);
        self.apply_all(&context, keys::pressed(&context, &self.state, &self.files));
        let actions = panel::show(ui, &self.state, &self.files);
        if let Some(document) = &self.state.document {
            let is_tuned = actions.iter().any(|action| matches!(action, Action::Tune(_)));
            let is_pointer_down = ui.input(|input| input.pointer.any_down());
            self.state.measuring.note_tuning(document, is_tuned, is_pointer_down);
        }
        self.apply_all(&context, actions);
        self.follow_changes(&context);
        let mut actions = Vec::new();
        egui::CentralPanel::no_frame().show(ui, |ui| self.show_canvas(ui, &mut actions));
        if !self.files.is_loading() {
            actions.extend(cards::drop_zone(ui));
        }
        actions.extend(self.files.show(&context));
        self.apply_all(&context, actions);
    }

    /// Takes in finished jobs. This needs no frame, of which a hidden window gets none.
    pub fn collect(&mut self) {
        self.state.indexer.collect();
        if let Some(action) = self.files.collect(&mut self.commands) {
            self.apply(action);
        }
    }

    /// Call it once per frame, to let the worker run the next frame's ticks.
    pub fn budget_ticks(&mut self) {
        let State { document: Some(document), pace, timeline, .. } = &mut self.state else {
            return;
        };
        self.commands
            .extend(pace.tick_budget(&document.status, timeline.costs()).map(Command::Run));
    }

    /// Asks first if closing would lose nodes placed by hand.
    pub fn ask_to_close(&mut self) {
        self.apply(Action::Close);
    }

    pub fn start_recording(&mut self, path: &Path) {
        let Some(Document { graph, status, .. }) = &self.state.document else { return };
        let (nodes, edges) = (graph.node_count(), graph.edge_count());
        let facts = RunFacts { adapter: status.adapter.clone(), nodes, edges };
        self.state.timeline.start_recording(path, self.files.storage.record(path, facts));
    }

    pub fn receive(&mut self, report: Report) {
        let state = &mut self.state;
        match report {
            Report::Opened(document) => self.open(*document),
            Report::NotOpened(cause) => self.files.fail_to_open(cause),
            Report::ViewChanged(document) => self.change_view(*document),
            Report::Warning(warning) => self.files.notices.warn(warning),
            Report::Update(update) => {
                let Update { status, ends_budget, timings, snapshot } = *update;
                state.pace.is_budget_open &= !ends_budget;
                let Some(document) = &mut state.document else { return };
                state.timeline.add_ticks(timings);
                if status.adapter != document.status.adapter {
                    state.timeline.switch_adapter(&status.adapter);
                }
                if status.ticks < document.status.ticks {
                    state.timeline.restart();
                }
                document.status = status;
                document.snapshot = snapshot.unwrap_or_else(|| Arc::clone(&document.snapshot));
            }
        }
    }
}

/// The frame.
impl Viewer {
    /// Brings the theme, the looks, the measures and the search index up to date.
    fn follow_changes(&mut self, context: &egui::Context) {
        let state = &mut self.state;
        let State { document, growing, style, restyler, .. } = state;
        style::set_theme(context, style);
        let Some(document) = document else { return };
        // A part looks as it does in the whole graph.
        let graph = &growing.whole(document).graph;
        if let Some(error) = style.forget_unusable(graph) {
            self.files.notices.warn(error.to_string());
        }
        // New looks would be lost on a view that is about to be replaced.
        if growing.is_steady()
            && let Some(mut looks) = restyler.poll(&self.runner, graph, style)
        {
            if let Some((whole, members)) = &mut growing.grown {
                whole.document.looks = looks;
                looks = whole.document.looks.of_part(members);
            }
            looks.emphasise(document.looks.chosen());
            document.looks = looks;
        }
        document.label.clone_from(&style.label);
        growing
            .grown
            .iter_mut()
            .for_each(|(whole, _)| whole.document.label.clone_from(&style.label));
        if state.shows_measures {
            state.measuring.poll(context, &self.runner, document);
        }
    }

    /// The picture with its labels, and the cards over it.
    fn show_canvas(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let state = &mut self.state;
        let (is_pinned, rect) = (state.is_selection_pinned(), ui.max_rect());
        let State { document, selection, growing, style, search, indexer, .. } = state;
        let Some(document) = &*document else {
            if !self.files.is_modal() {
                widgets::message(ui, "Drop a graph here, or open one from the File menu.");
            }
            return;
        };
        if document.graph.node_count() == 0 {
            widgets::message(ui, "This graph has no nodes.");
        }
        let under_marks = ui.painter().add(egui::Shape::Noop);
        let is_3d = state.settings.dimensions == Dimensions::Three;
        let shown = Shown { document, selection, growing, style, is_3d };
        let (picture, overlay) = state.canvas.show(ui, shown, actions);
        let labels = self.labels.shape(ui.ctx(), rect, document, style, (picture, &overlay));
        ui.painter().set(under_marks, labels);
        state.picture = Some((picture, rect));

        let whole = growing.whole(document);
        let field = search.show(ui, rect, (whole, indexer.index.as_ref()), actions);
        // Indexing would slow the ticks, so it waits until it is needed or they have ended.
        if search.has_focus || whole.status.is_at_rest {
            indexer.prepare(&self.runner, whole);
        }
        let is_narrow = rect.right() - widgets::INSPECTOR_ROOM < field.right() + widgets::INSET;
        let room = if is_narrow { rect.with_min_y(field.bottom()) } else { rect };
        state.inspector.show(ui, room, (document, growing), is_pinned, actions);
        if growing.is_active() {
            cards::part_bar(ui, rect, [document, whole].map(|it| it.graph.node_count()), actions);
        }
        if state.shows_help {
            help::show(ui, actions);
        }
        if style.legend && !document.looks.legends.is_empty() {
            legend::show(ui, rect, &document.looks.legends);
        }
    }

    fn apply_all(&mut self, context: &egui::Context, actions: Vec<Action>) {
        for action in actions {
            if let Some(text) = self.apply(action) {
                context.copy_text(text);
            }
            context.request_repaint();
        }
    }
}

/// The changes.
impl Viewer {
    /// Returns text for the clipboard, if the action copies any.
    pub(super) fn apply(&mut self, action: Action) -> Option<String> {
        let Self { state, files, commands, .. } = self;
        let is_part = state.growing.is_active();
        match action {
            Action::FocusSearch => state.search.focus(),
            Action::ToggleHelp => state.shows_help ^= true,
            Action::Select(nodes) => self.select(nodes),
            Action::SelectAll => {
                let count = state.document.as_ref()?.graph.node_count();
                self.select((0..count as u32).collect());
            }
            Action::SelectNeighbours => {
                let nodes = state.selection.with_neighbours().collect();
                self.select(nodes);
            }
            Action::Visit(node) => match state.growing.in_shown(node) {
                Some(node) => {
                    self.select(vec![node]);
                    self.state.canvas.steering.fly_to_selection();
                }
                None => self.grow(&[node], vec![node]),
            },
            Action::Fit => state.canvas.steering.follow(),
            Action::GoTo
            | Action::TogglePins
            | Action::Isolate
            | Action::Expand
            | Action::Remove
                if state.selection.nodes().is_empty() => {}
            Action::GoTo => state.canvas.steering.fly_to_selection(),

            Action::TogglePins | Action::RemoveOverlaps if !state.growing.is_steady() => {}
            Action::TogglePins => {
                let nodes = state.selection.nodes().to_vec();
                commands.push(Command::SetPinned(nodes, !state.is_selection_pinned()));
                files.note_edit(is_part);
            }
            Action::Drag(places) => {
                commands.push(Command::Drag(places));
                files.note_edit(is_part);
            }
            Action::Release(nodes) => commands.push(Command::Release(nodes)),
            Action::RemoveOverlaps => {
                let (looks, scale) =
                    (&state.document.as_ref()?.looks, state.picture?.0.largest_node_radius());
                commands.push(Command::RemoveOverlaps(
                    looks.nodes.iter().map(|it| it.size * scale).collect(),
                ));
            }

            Action::ShowWhole | Action::Remove if !is_part => {}
            Action::ShowWhole => self.ask_for_view(None, self.selected_in_whole()),
            Action::Isolate => {
                let selected = self.selected_in_whole();
                self.ask_for_view(Some((selected.clone(), true)), selected);
            }
            Action::Expand if is_part => {
                let selected = self.selected_in_whole();
                self.grow(&self.state.growing.hidden_neighbours(&selected), selected);
            }
            Action::Expand => {
                let nodes = ascending(state.selection.with_neighbours());
                self.ask_for_view(Some((nodes, true)), self.selected_in_whole());
            }
            Action::Remove => {
                let members = (0..).zip(state.growing.members());
                let kept = members.filter(|&(node, _)| !state.selection.contains(node));
                let rest: Vec<_> = kept.map(|(_, &member)| member).collect();
                self.ask_for_view((!rest.is_empty()).then_some((rest, false)), Vec::new());
            }

            Action::Tune(settings) => {
                let beginning = |settings: &Settings| (settings.start, settings.dimensions);
                let earlier = std::mem::replace(&mut state.settings, (*settings).clone());
                if beginning(&earlier) != beginning(&settings) {
                    return self.apply(Action::Restart);
                }
                commands.push(Command::Tune(settings));
            }
            Action::Restyle(style) => state.style = *style,
            Action::TogglePause => self.set_paused(!self.state.pace.is_paused),
            Action::Step => {
                state.pace.wants_step = true;
                self.set_paused(true);
            }
            Action::Restart => {
                commands.push(Command::Restart(Box::new(state.settings.clone())));
                state.canvas.steering.follow();
            }
            Action::Reheat | Action::Shake => {
                commands.push(if action == Action::Shake {
                    Command::Shake
                } else {
                    Command::Reheat
                });
                self.set_paused(false);
            }
            Action::UseGpu(uses_gpu) => commands.push(Command::UseGpu(uses_gpu)),

            Action::SetVsync(vsync) => state.vsync = vsync,
            Action::SetTicksPerFrame(ticks) => state.pace.ticks_per_frame = ticks,
            Action::SetRecordsTrace(is_trace) => state.records_trace = is_trace,
            Action::ShowMeasures(is_shown) => state.shows_measures = is_shown,
            Action::ToggleRecording if state.timeline.recording().is_some() => {
                state.timeline.stop_recording();
            }
            Action::ToggleRecording => {
                let extension = if state.records_trace { "json" } else { "csv" };
                let named =
                    |number| PathBuf::from(format!("springloom-timings-{number}.{extension}"));
                let path = (1..).map(named).find(|path| !files.storage.exists(path))?;
                self.start_recording(&path);
            }

            Action::AskForPath(purpose) => files.ask_for_path(purpose, is_part),
            Action::AskForGenerator => files.dialogs.open = Some(Dialog::Generate),
            Action::AskForExportSize => {
                files.dialogs.open = Some(Dialog::ExportSize(state.picture?.0.size));
            }
            Action::OpenFiles(paths) => files.open_files(paths),
            Action::Open(source) => files.ask_to_depart(Departure::Open(source)),
            Action::Save => match (files.origin.save_path.clone(), is_part) {
                (Some(path), false) => self.write(Purpose::Save, path),
                _ => files.ask_for_path(Purpose::Save, is_part),
            },
            Action::Write { purpose, path, may_replace } => {
                let path = files.confirm(purpose, path, may_replace)?;
                self.write(purpose, path);
            }
            Action::CopyCommand => {
                let command = files.command_for(&state.view())?;
                files.notices.tell(Tone::Done, format!("Copied: {command}"));
                return Some(command);
            }
            Action::Close => files.ask_to_depart(Departure::Close),
            Action::Discard => files.depart(),
            Action::CancelDialog => files.cancel_dialog(),
            Action::CancelLoading => files.cancel_loading(),
        }
        None
    }

    fn set_paused(&mut self, is_paused: bool) {
        if std::mem::replace(&mut self.state.pace.is_paused, is_paused) != is_paused {
            self.commands.push(Command::SetPaused(is_paused));
        }
    }

    fn select(&mut self, nodes: Vec<u32>) {
        let state = &mut self.state;
        let Some(shown) = &mut state.document else { return };
        state.selection = Selection::new(shown.graph.adjacency(), nodes);
        shown.looks.emphasise(state.selection.nodes());
        state.inspector = Inspector::new(shown, &state.growing, &state.selection);
        state.canvas.steering.lose_selection();
    }

    fn selected_in_whole(&self) -> Vec<u32> {
        self.state.selection.nodes().iter().map(|&node| self.state.growing.in_whole(node)).collect()
    }

    fn grow(&mut self, newcomers: &[u32], selected: Vec<u32>) {
        if !newcomers.is_empty() {
            let nodes = ascending(self.state.growing.members().iter().chain(newcomers).copied());
            self.ask_for_view(Some((nodes, false)), selected);
        }
    }

    /// Asks the worker for a part (its nodes, and whether to lay it out afresh), or the whole graph.
    fn ask_for_view(&mut self, part: Option<(Vec<u32>, bool)>, selected: Vec<u32>) {
        let State { document: Some(shown), growing, canvas, .. } = &mut self.state else { return };
        // A node that is being dragged would never be released.
        if !growing.is_steady() || canvas.is_holding_nodes() {
            return;
        }
        self.commands.push(match &part {
            Some((nodes, is_fresh)) => Command::ShowPart(growing.plan(shown, nodes, *is_fresh)),
            None => Command::ShowWhole(growing.whole(shown).looks.clone()),
        });
        growing.awaited = Some(Change { members: part.map(|(nodes, _)| nodes), selected });
    }

    /// Takes the worker's answer to [`Self::ask_for_view`].
    fn change_view(&mut self, document: Document) {
        let State { document: shown, growing, canvas, settings, .. } = &mut self.state;
        let Some(Change { members, selected }) = growing.awaited.take() else { return };
        let Some(earlier) = shown.replace(document) else { return };
        let whole = growing.grown.take().map(|(whole, _)| whole).unwrap_or_else(|| Whole {
            document: earlier,
            settings: settings.clone(),
            camera: (!canvas.steering.is_following()).then(|| canvas.steering.camera()),
        });
        let mut camera = None;
        if let Some(members) = members {
            growing.grown = Some((whole, members));
        } else {
            (*settings, camera) = (whole.settings, whole.camera);
            self.files.forget_part();
        }
        let selected = selected.into_iter().filter_map(|node| growing.in_shown(node)).collect();
        self.select(selected);
        self.state.canvas.change_graph(camera);
        self.state.measuring = Default::default();
        self.state.timeline.restart();
    }

    fn open(&mut self, document: Document) {
        let state = &mut self.state;
        (state.document, state.picture, state.canvas) =
            (Some(document), None, CanvasState::default());
        (state.selection, state.inspector, state.search, state.growing) = Default::default();
        (state.restyler, state.indexer, state.measuring) = Default::default();
        (state.pace.is_paused, state.pace.is_budget_open) = (false, false);
        state.timeline.begin_graph();
        let Some((view, has_theme)) = self.files.finish_opening() else { return };
        let theme = if has_theme { view.style.theme } else { state.style.theme };
        (state.settings, state.style) = (view.settings, crate::Style { theme, ..view.style });
        if let Some(viewpoint) = view.viewpoint {
            state.canvas.steering.look_through(viewpoint.camera);
        }
    }

    fn write(&mut self, purpose: Purpose, path: PathBuf) {
        let (state, view) = (&self.state, self.state.view());
        let Some(document) = &state.document else { return };
        let picture = match (purpose, state.picture) {
            (Purpose::Export, Some((picture, _))) => {
                let (looks, labels) = (document.looks.clone(), self.labels.placed().to_vec());
                let frame = DrawnFrame { looks, picture, labels, legend_corner: LEGEND_CORNER };
                let width = self.files.dialogs.export_width;
                let scale = width.map_or(2.0, |width| width as f32 / picture.size.x);
                let image_size = Some((picture.size * scale).round().as_uvec2().into());
                Some(ExportOptions { image_size, frame: Some(frame.into()), ..Default::default() })
            }
            (Purpose::Export, None) => return,
            _ => None,
        };
        let (make, is_part) = (layout_of(document, view.clone()), state.growing.is_active());
        self.files.write(path, make, (view, is_part), picture);
    }
}
