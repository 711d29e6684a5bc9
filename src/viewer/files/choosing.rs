//! Asking for a path: in the system's dialog, or in a box of our own where there is none.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::{Dialog, Outcome};
use crate::viewer::state::State;

/// rfd answers alike whether its dialog was cancelled or never shown, but nobody cancels so fast.
const QUICKEST_CANCEL: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Open,
    Save,
    Export,
}

impl Purpose {
    pub fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a graph",
            Self::Save => "Save the layout",
            Self::Export => "Export a picture",
        }
    }

    /// Names and extensions, the usual one first. Any file may be opened.
    pub fn formats(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Open => &[],
            Self::Save => &[
                ("JSON, with the view", "json"),
                ("GEXF", "gexf"),
                ("GraphML", "graphml"),
                ("GML", "gml"),
                ("Graphviz", "dot"),
                ("Table of nodes", "csv"),
                ("Table of nodes, with tabs", "tsv"),
            ],
            Self::Export => &[("PNG", "png"), ("SVG", "svg")],
        }
    }

    /// A name without an extension gets the usual one.
    pub fn completed(self, path: PathBuf) -> PathBuf {
        match self.formats().first().filter(|_| path.extension().is_none() && !path.is_dir()) {
            Some((_, usual)) => path.with_extension(usual),
            None => path,
        }
    }
}

/// The text in our own box.
pub(super) struct PathBox {
    pub purpose: Purpose,
    pub path: String,
    pub node_table: String,
    pub is_new: bool,
    /// The file that the user has been told exists.
    pub replaces: Option<PathBuf>,
}

/// Typed text as a path, with `~` for the home folder.
pub(super) fn typed_path(text: &str) -> Option<PathBuf> {
    let text = text.trim();
    let at_home = text.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    // To the readers and writers, `-` is the terminal.
    let plain = || if text == "-" { "./-" } else { text }.into();
    (!text.is_empty()).then(|| at_home.unwrap_or_else(plain))
}

impl State {
    pub(super) fn choose(&mut self, purpose: Purpose) {
        let origin = &self.files.origin;
        let near = origin.save_path.as_deref().or(origin.path.as_deref());
        let folder = near.and_then(Path::parent).unwrap_or(Path::new("")).to_owned();
        let stem = self.title.split('.').next().unwrap_or_default().replace(' ', "-");
        let name = match (purpose, &origin.save_path) {
            (Purpose::Open, _) => String::new(),
            (Purpose::Save, _) if self.growing.is_active() => format!("{stem}-part.json"),
            (Purpose::Save, Some(path)) => super::Opening::title(path),
            (Purpose::Save, None) => format!("{stem}-view.json"),
            (Purpose::Export, _) => format!("{stem}.png"),
        };
        if !self.files.uses_system_dialogs {
            let path = folder.join(name).to_string_lossy().into_owned();
            let typed =
                PathBox { purpose, path, node_table: String::new(), is_new: true, replaces: None };
            self.files.dialog = Some(Dialog::Path(typed));
            return;
        }
        self.files.dialog = Some(Dialog::System);
        let tell = self.files.messenger();
        std::thread::spawn(move || {
            let asked = Instant::now();
            let paths = ask_system(purpose, &folder, name);
            tell(match paths.is_empty() && asked.elapsed() < QUICKEST_CANCEL {
                true => Outcome::NoSystemDialog(purpose),
                false => Outcome::Chosen(purpose, paths),
            });
        });
    }

    /// No path means that the user cancelled.
    pub(super) fn use_paths(&mut self, purpose: Purpose, paths: Vec<PathBuf>) {
        let Some(chosen) = paths.first().cloned() else { return self.cancel_dialog() };
        self.files.dialog = None;
        let path = purpose.completed(chosen.clone());
        match purpose {
            Purpose::Open => self.open_files(paths),
            // The system's dialog has asked about replacing another file than this.
            _ if path != chosen && path.exists() => {
                let (text, node_table) = (path.to_string_lossy().into_owned(), String::new());
                let typed =
                    PathBox { purpose, path: text, node_table, is_new: true, replaces: Some(path) };
                self.files.dialog = Some(Dialog::Path(typed));
            }
            Purpose::Save => self.save_to(path),
            Purpose::Export => self.export_to(path),
        }
    }
}

fn ask_system(purpose: Purpose, folder: &Path, name: String) -> Vec<PathBuf> {
    let mut dialog = rfd::FileDialog::new().set_title(purpose.title());
    if let Ok(folder) = std::path::absolute(folder.join(".")) {
        dialog = dialog.set_directory(folder);
    }
    for &(format, extension) in purpose.formats() {
        dialog = dialog.add_filter(format, &[extension]);
    }
    match purpose {
        Purpose::Open => dialog.pick_files().unwrap_or_default(),
        _ => dialog.set_file_name(name).save_file().into_iter().collect(),
    }
}
