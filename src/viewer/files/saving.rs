//! Writing what the window shows: the layout, a picture, or a command line.

use std::path::PathBuf;
use std::sync::Arc;

use super::choosing::Purpose;
use super::notices::Tone;
use super::opening::{Opening, Origin, argument};
use super::{Edits, Outcome, explained, guarded};
use crate::formats::{Drawing, Output};
use crate::saved::{View, quoted};
use crate::viewer::export::Export;
use crate::viewer::state::State;

/// A file that was written.
pub(super) struct Saved {
    path: PathBuf,
    /// The number of the load that brought its graph.
    load: u64,
    edits: Edits,
    is_part: bool,
    /// If the format holds one.
    view: Option<View>,
    warnings: Vec<String>,
}

impl Origin {
    fn note_save(&mut self, path: PathBuf, view: Option<View>) {
        if self.path.as_ref() == Some(&path) {
            // The file is no longer the one that was read.
            self.arguments = vec![argument(&path)];
            self.saved = view.as_ref().map(View::as_reopened);
        }
        if view.is_some() {
            self.save_path = Some(path);
        }
    }
}

impl State {
    /// Writes where the view was last saved, or asks where.
    pub(super) fn save(&mut self) {
        match self.files.origin.save_path.clone().filter(|_| !self.growing.is_active()) {
            Some(path) => self.save_to(path),
            None => self.choose(Purpose::Save),
        }
    }

    pub(super) fn save_to(&mut self, path: PathBuf) {
        let Some(document) = &self.document else { return };
        let (graph, positions) = (Arc::clone(&document.graph), document.snapshot.positions.clone());
        let (view, edits, load) = (self.view(), self.files.edits, self.files.shown_load);
        let (dimensions, is_part) = (view.settings.dimensions.count(), self.growing.is_active());
        self.write_in_background(format!("Saving {}…", Opening::title(&path)), move || {
            let told = guarded(|| {
                let output = Output::check(&path).map_err(|error| explained(&error))?;
                let drawing = Drawing { graph: &graph, positions: Some(&positions), dimensions };
                let warnings = view.write(&output, &drawing).map_err(|error| explained(&error))?;
                let view = View::fits_in(&output).then_some(view);
                Ok(Box::new(Saved { path, load, edits, is_part, view, warnings }))
            });
            Outcome::Saved(told)
        });
    }

    pub(super) fn finish_saving(&mut self, saved: Result<Box<Saved>, String>) {
        let files = &mut self.files;
        let Saved { path, load, edits, is_part, view, warnings } = match saved {
            Ok(saved) => *saved,
            Err(cause) => {
                (files.departure, files.origin.save_path) = (None, None);
                return files.notices.finish(Tone::Error, cause);
            }
        };
        let what = if is_part { "the part that is shown as " } else { "" };
        let limit =
            if view.is_some() { "" } else { "\nOnly .json keeps pins, settings and looks." };
        files.notices.finish(Tone::Done, format!("Saved {what}{}{limit}", path.display()));
        warnings.into_iter().for_each(|warning| files.notices.warn(warning));
        if load != files.shown_load {
            return;
        }
        files.saved_edits.part = edits.part;
        if !is_part {
            files.saved_edits = edits;
            files.origin.note_save(path, view);
        }
        if files.departure.is_some() && !files.has_unsaved_edits() {
            self.depart();
        } else if files.dialog.is_none() && files.departure.take().is_some() {
            files.notices.warn("the whole graph still has nodes placed by hand to save".into());
        }
    }

    pub(super) fn export_to(&mut self, path: PathBuf) {
        let (Some(export), width) = (Export::of(self), self.files.export_width) else { return };
        self.write_in_background(format!("Exporting {}…", Opening::title(&path)), move || {
            Outcome::Exported(guarded(|| {
                export.write(&path, width).map_err(|error| explained(&error))
            }))
        });
    }

    fn write_in_background(
        &mut self,
        doing: String,
        write: impl FnOnce() -> Outcome + Send + 'static,
    ) {
        let files = &mut self.files;
        files.dialog = None;
        files.notices.tell(Tone::Working, doing);
        // One at a time, so that the later of two saves is the one that stays.
        let (earlier, tell) = (files.writer.take(), files.messenger());
        files.writer = Some(std::thread::spawn(move || {
            drop(earlier.map(std::thread::JoinHandle::join));
            tell(write());
        }));
    }

    /// The call that opens this graph with the present settings and looks.
    pub fn command_line(&self) -> String {
        let Origin { arguments, piped_from, saved, .. } = &self.files.origin;
        let call = |words: &[String]| {
            let words = words.iter().map(|word| quoted(word));
            ["springloom".into()].into_iter().chain(words).collect::<Vec<_>>().join(" ")
        };
        let last = call(&[arguments.clone(), self.view().options(saved.as_ref())].concat());
        if piped_from.is_empty() { last } else { format!("{} | {last}", call(piped_from)) }
    }
}
