//! Opening, saving and exporting. Whatever touches a file runs on a thread of its own, and
//! answers with an [`Outcome`].

mod choosing;
mod dialogs;
mod dropping;
mod menu;
mod notices;
mod opening;
mod saving;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;

use super::messages::Command;
use super::state::State;
use choosing::{PathBox, Purpose};
pub(super) use menu::menu;
use notices::{Notices, Tone};
use opening::{Generator, Loading};
pub(crate) use opening::{Loader, Opening, Origin};

/// Wakes the window from another thread.
pub(super) type Waker = Arc<dyn Fn() + Send + Sync>;

/// What would lose the present layout.
enum Departure {
    Close,
    Open { title: String, loader: Loader },
}

enum Dialog {
    /// The system's own file dialog is open.
    System,
    Path(PathBox),
    Generate,
    ExportSize,
    /// Asks what to do about [`Files::departure`].
    Unsaved,
}

enum Outcome {
    /// The share of the bytes that load number so-and-so has read.
    Progress(u64, f32),
    Loaded(u64, Result<Box<Opening>, String>),
    Chosen(Purpose, Vec<PathBuf>),
    NoSystemDialog(Purpose),
    Saved(Result<Box<saving::Saved>, String>),
    Exported(Result<String, String>),
}

/// How often nodes were placed by hand, in the whole graph and in a view of a part.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Edits {
    whole: u64,
    part: u64,
}

/// What the window knows of files.
pub(super) struct Files {
    pub notices: Notices,
    pub waker: Waker,
    pub uses_system_dialogs: bool,
    origin: Origin,
    dialog: Option<Dialog>,
    loading: Option<Loading>,
    /// How many loads have begun, and which of them is shown.
    loads: u64,
    shown_load: u64,
    /// Waits for an answer, or for a save.
    departure: Option<Departure>,
    edits: Edits,
    /// Those that a file holds.
    saved_edits: Edits,
    generator: Generator,
    /// In pixels.
    export_width: Option<u32>,
    writer: Option<JoinHandle<()>>,
    outcomes: (Sender<Outcome>, Receiver<Outcome>),
}

impl Default for Files {
    fn default() -> Self {
        Self {
            notices: Notices::default(),
            waker: Arc::new(|| ()),
            uses_system_dialogs: false,
            origin: Origin::default(),
            dialog: None,
            loading: None,
            loads: 0,
            shown_load: 0,
            departure: None,
            edits: Edits::default(),
            saved_edits: Edits::default(),
            generator: Generator::default(),
            export_width: None,
            writer: None,
            outcomes: mpsc::channel(),
        }
    }
}

impl Files {
    /// Whether a dialog covers the window, and has its keys.
    pub fn is_modal(&self) -> bool {
        self.dialog.is_some() || self.is_loading()
    }

    pub fn is_loading(&self) -> bool {
        self.loading.is_some()
    }

    /// Counts the `commands` that place nodes by hand.
    pub fn note_edits(&mut self, commands: &[Command], shows_part: bool) {
        let places = |one: &Command| matches!(one, Command::Hold(..) | Command::SetPinned(..));
        let count = u64::from(commands.iter().any(places));
        if shows_part {
            self.edits.part += count;
        } else {
            self.edits.whole += count;
            self.saved_edits.part = self.edits.part;
        }
    }

    fn has_unsaved_edits(&self) -> bool {
        self.edits != self.saved_edits
    }

    /// Blocks until every file is whole.
    pub fn finish_writing(&mut self) {
        drop(self.writer.take().map(JoinHandle::join));
    }

    fn messenger(&self) -> impl Fn(Outcome) + Send + use<> {
        let (sender, wake) = (self.outcomes.0.clone(), Arc::clone(&self.waker));
        move |outcome| {
            // Nobody listens once the window has closed.
            let _ = sender.send(outcome);
            wake();
        }
    }
}

impl State {
    /// Takes in what the threads have finished.
    pub fn collect_file_outcomes(&mut self) {
        while let Ok(outcome) = self.files.outcomes.1.try_recv() {
            match outcome {
                Outcome::Progress(load, share) => self.files.note_progress(load, share),
                Outcome::Loaded(load, opening) => self.finish_loading(load, opening),
                Outcome::Chosen(purpose, paths) => self.use_paths(purpose, paths),
                Outcome::NoSystemDialog(purpose) => {
                    self.files.uses_system_dialogs = false;
                    self.choose(purpose);
                }
                Outcome::Saved(saved) => self.finish_saving(saved),
                Outcome::Exported(Ok(told)) => self.files.notices.finish(Tone::Done, told),
                Outcome::Exported(Err(cause)) => self.files.notices.finish(Tone::Error, cause),
            }
        }
    }

    /// The keys, dropped files, dialogs and notices.
    pub fn show_files(&mut self, ui: &egui::Ui) {
        menu::obey_keys(ui.ctx(), self);
        dropping::obey(ui, self);
        dialogs::show(ui.ctx(), self);
        self.files.notices.show(ui.ctx());
    }

    /// Closes the window, but asks first if that would lose nodes placed by hand.
    pub fn ask_to_close(&mut self) {
        self.ask_to_depart(Departure::Close);
    }

    fn ask_to_depart(&mut self, departure: Departure) {
        self.files.departure = Some(departure);
        if self.files.has_unsaved_edits() {
            self.files.dialog = Some(Dialog::Unsaved);
        } else {
            self.depart();
        }
    }

    fn depart(&mut self) {
        self.files.dialog = None;
        match self.files.departure.take() {
            Some(Departure::Close) => self.wants_to_close = true,
            Some(Departure::Open { title, loader }) => self.load(title, loader),
            None => {}
        }
    }

    fn cancel_dialog(&mut self) {
        (self.files.dialog, self.files.departure) = (None, None);
    }
}

/// An error and its causes, in one line.
fn explained(error: &dyn std::error::Error) -> String {
    let chain = std::iter::successors(Some(error), |error| error.source());
    chain.map(ToString::to_string).collect::<Vec<_>>().join(": ")
}

/// A thread that died in silence would leave its dialog waiting for ever.
fn guarded<T>(work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err("an internal error arose".into()))
}
