//! Opening, saving and exporting, with their dialogs. The reading and writing are background jobs.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use super::action::Action;
use super::cards::dialogs::{self, Dialog, Dialogs};
use super::cards::notices::{Notices, Tone, sentence};
use super::jobs::{Queue, SharedRunner, Task};
use super::messages::Command;
use super::opening::{Loader, Opening, Source};
use super::storage::{Purpose, Storage};
use super::text::explained;
use crate::{Error, ExportOptions, Exported, Graph, Layout, Progress, Start, View};

/// Makes the command line that shows a graph in a view, given the view that its file holds.
type CommandLine = Box<dyn Fn(&Source, &View, Option<&View>) -> String>;

/// What would lose the present layout.
pub(super) enum Departure {
    Close,
    Open(Source),
}

/// A graph on its way to the window. Dropping this cancels the reading.
struct Loading {
    title: String,
    source: Source,
    /// 0 while unknown.
    percent_read: Arc<AtomicU32>,
    task: Task<Opening>,
    /// Once the graph is read, and the worker prepares it.
    opening: Option<Opening>,
}

/// What a save that is under way will hold.
struct Saving {
    path: PathBuf,
    graph_number: u64,
    edits: Edits,
    is_part: bool,
    /// If the format keeps one.
    view: Option<View>,
}

/// A save, or with `None` an export, and its job.
type Writing = (Option<Saving>, Task<(PathBuf, Exported)>);

/// How often nodes were placed by hand, in the whole graph and in a part.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Edits {
    whole: u64,
    part: u64,
}

/// Where the open graph came from.
#[derive(Default)]
pub(crate) struct Origin {
    /// Counts the graphs that were opened.
    number: u64,
    source: Source,
    pub path: Option<PathBuf>,
    /// The view that its file holds.
    saved: Option<View>,
    /// Where Save writes without asking.
    pub save_path: Option<PathBuf>,
}

pub(crate) struct Files {
    runner: SharedRunner,
    pub storage: Arc<dyn Storage>,
    pub uses_system_dialogs: bool,
    pub command_line: Option<CommandLine>,
    pub title: String,
    pub origin: Origin,
    pub notices: Notices,
    pub(super) dialogs: Dialogs,
    pub wants_to_close: bool,
    /// Waits for an answer, or for a save.
    departure: Option<Departure>,
    loading: Option<Loading>,
    asking: Option<(Purpose, Task<Option<Vec<PathBuf>>>)>,
    writing: VecDeque<Writing>,
    edits: Edits,
    saved_edits: Edits,
}

impl Files {
    pub fn new(runner: SharedRunner, storage: Arc<dyn Storage>) -> Self {
        Self {
            runner,
            storage,
            uses_system_dialogs: false,
            command_line: None,
            title: String::new(),
            origin: Origin::default(),
            notices: Notices::default(),
            dialogs: Dialogs::default(),
            wants_to_close: false,
            departure: None,
            loading: None,
            asking: None,
            writing: VecDeque::new(),
            edits: Edits::default(),
            saved_edits: Edits::default(),
        }
    }

    /// Whether a dialog covers the window, and takes its keys.
    pub fn is_modal(&self) -> bool {
        self.dialogs.open.is_some() || self.is_loading()
    }

    pub fn is_loading(&self) -> bool {
        self.loading.is_some()
    }

    pub(super) fn show(&mut self, context: &egui::Context) -> Option<Action> {
        let action = match (&self.dialogs.open, &self.loading) {
            (None, Some(Loading { title, percent_read, opening, .. })) => {
                let percent = percent_read.load(Ordering::Relaxed);
                dialogs::progress(context, title, percent, opening.is_some())
            }
            _ => self.dialogs.show(context),
        };
        self.notices.show(context);
        action
    }

    /// Takes in what the jobs have finished.
    pub(super) fn collect(&mut self, commands: &mut Vec<Command>) -> Option<Action> {
        if let Some(loading) = &mut self.loading {
            match loading.task.take() {
                Some(Ok(opening)) => {
                    let Opening { graph, view, .. } = loading.opening.insert(opening);
                    commands.push(Command::Open(graph.clone(), Box::new(view.clone())));
                }
                Some(Err(cause)) => self.fail_to_open(cause),
                None => {}
            }
        }
        while let Some(written) = self.writing.front_mut().and_then(|(_, task)| task.take()) {
            let saving = self.writing.pop_front().and_then(|(saving, _)| saving);
            self.finish_writing(saving, written);
        }
        let (purpose, task) = self.asking.as_mut()?;
        let Some(paths) = task.take()?.unwrap_or(None) else {
            self.uses_system_dialogs = false;
            return Some(Action::AskForPath(*purpose));
        };
        Some(match (*purpose, paths.first().cloned()) {
            (_, None) => Action::CancelDialog,
            (Purpose::Open, _) => Action::OpenFiles(paths),
            (purpose, Some(path)) => Action::Write { purpose, path, may_replace: true },
        })
    }

    pub(super) fn note_edit(&mut self, is_in_part: bool) {
        *(if is_in_part { &mut self.edits.part } else { &mut self.edits.whole }) += 1;
    }

    /// Going back to the whole graph discards a part's edits.
    pub(super) fn forget_part(&mut self) {
        self.saved_edits.part = self.edits.part;
    }

    pub fn has_unsaved_edits(&self) -> bool {
        self.edits != self.saved_edits
    }

    /// Asks first if `departure` would lose nodes placed by hand.
    pub(super) fn ask_to_depart(&mut self, departure: Departure) {
        let doing = match self.departure.insert(departure) {
            Departure::Open(source) => format!("Opening {}", title_of(source)),
            Departure::Close => "Closing".to_owned(),
        };
        if !self.has_unsaved_edits() {
            return self.depart();
        }
        let text = format!("You have placed nodes of {} by hand. {doing} loses them.", self.title);
        self.dialogs.open = Some(Dialog::Unsaved(text));
    }

    pub(super) fn depart(&mut self) {
        self.dialogs.open = None;
        match self.departure.take() {
            Some(Departure::Close) => self.wants_to_close = true,
            Some(Departure::Open(source)) => {
                let (storage, wanted) = (Arc::clone(&self.storage), source.clone());
                let loader: Loader = Box::new(move |on_progress| {
                    let opening = match wanted {
                        Source::Files(graph, nodes) => storage.read(&graph, nodes, on_progress),
                        Source::Generated(kind, nodes) => {
                            Graph::generate(kind, nodes, 1).map(Into::into)
                        }
                        Source::Loader => return Err("there is no graph to open".into()),
                    };
                    opening.map_err(|error| explained(&error))
                });
                self.load(title_of(&source), source, loader);
            }
            None => {}
        }
    }

    pub(super) fn cancel_dialog(&mut self) {
        (self.dialogs.open, self.departure, self.asking) = (None, None, None);
    }

    pub(super) fn cancel_loading(&mut self) {
        self.loading.take_if(|loading| loading.opening.is_none());
    }

    pub(super) fn open_files(&mut self, mut paths: Vec<PathBuf>) {
        self.dialogs.open = None;
        if paths.len() > 2 {
            let text = "Open one graph at a time, with at most one node table.";
            return self.notices.tell(Tone::Error, text.into());
        }
        self.storage.sort_graph_first(&mut paths);
        let mut paths = paths.into_iter();
        if let Some(graph) = paths.next() {
            self.ask_to_depart(Departure::Open(Source::Files(graph, paths.next())));
        }
    }

    pub fn load(&mut self, title: String, source: Source, loader: Loader) {
        let percent_read = Arc::new(AtomicU32::new(0));
        let shared = Arc::downgrade(&percent_read);
        let mut on_progress = move |Progress { bytes_read, total_bytes, .. }| {
            let Some(percent) = shared.upgrade() else { return ControlFlow::Break(()) };
            let share = total_bytes.map_or(0, |total| 100 * bytes_read / total.max(1));
            percent.store(share as u32, Ordering::Relaxed);
            ControlFlow::Continue(())
        };
        let task = Task::start(&self.runner, Queue::Parallel, move || loader(&mut on_progress));
        self.loading = Some(Loading { title, source, percent_read, task, opening: None });
    }

    /// The open graph stays.
    pub(super) fn fail_to_open(&mut self, cause: String) {
        self.loading = None;
        self.notices.tell(Tone::Error, cause);
    }

    /// Call it when the worker has prepared the loaded graph. Returns the view to show it in, and
    /// whether that has a theme of its own.
    pub(super) fn finish_opening(&mut self) -> Option<(View, bool)> {
        let Loading { title, source, opening, .. } = self.loading.take()?;
        let Opening { view, saved, path, warnings, .. } = opening?;
        let has_theme = saved.is_some() || source == Source::Loader;
        let save_path = path.clone().filter(|path| saved.is_some() && extension(path) == "json");
        self.origin = Origin { number: self.origin.number + 1, source, path, saved, save_path };
        (self.title, self.saved_edits) = (title, self.edits);
        self.notices.clear();
        if !warnings.is_empty() {
            let sentences: Vec<_> = warnings.iter().map(|warning| sentence(warning)).collect();
            self.notices.tell(Tone::Remark, sentences.join("\n"));
        }
        Some((view, has_theme))
    }

    pub(super) fn ask_for_path(&mut self, purpose: Purpose, is_part: bool) {
        let near = self.origin.save_path.as_deref().or(self.origin.path.as_deref());
        let folder = near.and_then(Path::parent).unwrap_or(Path::new("")).to_owned();
        let stem = self.title.split('.').next().unwrap_or_default().replace(' ', "-");
        let name = match (purpose, &self.origin.save_path) {
            (Purpose::Open, _) => String::new(),
            (Purpose::Save, _) if is_part => format!("{stem}-part.json"),
            (Purpose::Save, Some(path)) => Opening::title(path),
            (Purpose::Save, None) => format!("{stem}-view.json"),
            (Purpose::Export, _) => format!("{stem}.png"),
        };
        if self.uses_system_dialogs {
            let storage = Arc::clone(&self.storage);
            let ask = move || Ok(storage.ask(purpose, &folder, &name));
            self.asking = Some((purpose, Task::start(&self.runner, Queue::Parallel, ask)));
            self.dialogs.open = Some(Dialog::System);
        } else {
            self.dialogs.open = Some(Dialog::path(purpose, &folder.join(name), false));
        }
    }

    /// Gives `chosen` the usual extension if it has none. Returns `None` if the user must first
    /// agree to replace that file.
    pub(super) fn confirm(
        &mut self,
        purpose: Purpose,
        chosen: PathBuf,
        may_replace: bool,
    ) -> Option<PathBuf> {
        let is_folder = self.storage.is_folder(&chosen);
        let path = match (purpose.formats().first(), chosen.extension()) {
            (Some((_, usual)), None) if !is_folder => chosen.with_extension(usual),
            _ => chosen.clone(),
        };
        let must_ask = !is_folder && self.storage.exists(&path) && !(may_replace && path == chosen);
        self.dialogs.open = must_ask.then(|| Dialog::path(purpose, &path, true));
        (!must_ask).then_some(path)
    }

    /// Saves the layout that `make` makes in the background; with `picture`, exports it instead.
    pub(super) fn write(
        &mut self,
        path: PathBuf,
        make: impl FnOnce() -> Result<Layout, Error> + Send + 'static,
        (view, is_part): (View, bool),
        picture: Option<ExportOptions>,
    ) {
        let (extension, name) = (extension(&path), Opening::title(&path));
        let refusal = match (picture.is_some(), Layout::is_picture(Some(&extension))) {
            (true, false) => {
                Some(format!("cannot export {name}; end the name in .png, .svg or .html"))
            }
            (false, true) => Some(format!("cannot save the layout as {name}; use Export picture")),
            _ => None,
        };
        let doing = if picture.is_some() { "Exporting" } else { "Saving" };
        self.notices.tell(Tone::Working, format!("{doing} {name}…"));
        self.dialogs.open = None;
        let saving = picture.is_none().then(|| {
            let (graph_number, view) = (self.origin.number, (extension == "json").then_some(view));
            Saving { path: path.clone(), graph_number, edits: self.edits, is_part, view }
        });
        let storage = Arc::clone(&self.storage);
        let task = Task::start(&self.runner, Queue::Writing, move || {
            refusal.map_or(Ok(()), Err)?;
            let written =
                make().and_then(|it| storage.write(&path, &it, &picture.unwrap_or_default()));
            Ok((path, written.map_err(|error| explained(&error))?))
        });
        self.writing.push_back((saving, task));
    }

    fn finish_writing(
        &mut self,
        saving: Option<Saving>,
        written: Result<(PathBuf, Exported), String>,
    ) {
        match (saving, written) {
            (None, Ok((path, exported))) => {
                let size = exported.picture.map(|it| it.size);
                let size = size.map(|[width, height]| format!(", {width} × {height} pixels"));
                let text = format!("Exported {}{}", path.display(), size.unwrap_or_default());
                self.notices.finish(Tone::Done, text);
            }
            (Some(saving), Ok((_, exported))) => self.finish_saving(saving, exported.warnings),
            (saving, Err(cause)) => {
                if saving.is_some() {
                    (self.departure, self.origin.save_path) = (None, None);
                }
                self.notices.finish(Tone::Error, cause);
            }
        }
    }

    fn finish_saving(&mut self, saving: Saving, warnings: Vec<String>) {
        let Saving { path, graph_number, edits, is_part, view } = saving;
        let what = if is_part { "the part that is shown as " } else { "" };
        let limit =
            if view.is_some() { "" } else { "\nOnly .json keeps pins, settings and looks." };
        self.notices.finish(Tone::Done, format!("Saved {what}{}{limit}", path.display()));
        warnings.into_iter().for_each(|warning| self.notices.warn(warning));
        if graph_number != self.origin.number {
            return;
        }
        self.saved_edits.part = edits.part.max(self.saved_edits.part);
        if !is_part {
            self.saved_edits.whole = edits.whole;
            if view.is_some() {
                self.origin.save_path = Some(path.clone());
            }
            // The file that was read has been replaced, so the options that read it no longer apply.
            if self.origin.path.as_ref() == Some(&path) {
                (self.origin.source, self.origin.saved) =
                    (Source::Files(path, None), view.map(as_reopened));
            }
        }
        if self.departure.is_some() && !self.has_unsaved_edits() {
            self.depart();
        } else if self.dialogs.open.is_none() && self.departure.take().is_some() {
            self.notices.warn("the whole graph still has nodes placed by hand to save".into());
        }
    }

    /// The call that opens this graph in `view`.
    pub(super) fn command_for(&self, view: &View) -> Option<String> {
        Some(self.command_line.as_ref()?(&self.origin.source, view, self.origin.saved.as_ref()))
    }
}

fn title_of(source: &Source) -> String {
    match source {
        Source::Files(path, _) => Opening::title(path),
        Source::Generated(kind, _) => format!("Generated {}", kind.name()),
        Source::Loader => String::new(),
    }
}

/// In lower case, and not counting `.gz`.
fn extension(path: &Path) -> String {
    let name = Opening::title(path).to_lowercase();
    name.trim_end_matches(".gz").rsplit_once('.').unwrap_or_default().1.to_owned()
}

/// Without the settings that a file does not keep.
fn as_reopened(mut view: View) -> View {
    let settings = &mut view.settings;
    (settings.start, settings.ticks, settings.columns.pin) = (Start::Given, None, None);
    view
}
