//! Finds fonts, shapes labels and turns them into pixels, in the background.

use std::sync::{Arc, Mutex, PoisonError};

use egui::epaint::text::{FallbackRequest, FontInsert, FontPriority, InsertFontFamily};
use egui::{FontData, FontFamily};

use crate::scene::fonts::{Face, Faces, FontSource, Line};
use crate::viewer::jobs::{Queue, SharedRunner, Task};

#[derive(Clone)]
pub(super) struct Typesetter {
    runner: SharedRunner,
    /// Only jobs lock this, and they run one at a time.
    faces: Arc<Mutex<Faces>>,
}

/// Fonts for scripts that the interface's own font lacks.
#[derive(Default)]
pub(super) struct Fallbacks {
    found: Arc<Mutex<Vec<Arc<Face>>>>,
    installed: usize,
}

impl Typesetter {
    pub fn new(runner: SharedRunner, fonts: FontSource) -> Self {
        Self { runner, faces: Arc::new(Mutex::new(Faces::new(fonts))) }
    }

    /// Shapes each node's text, and hands the line to `finish`.
    pub fn shape<T: Send + 'static>(
        &self,
        texts: Vec<(usize, String)>,
        finish: impl Fn(Line) -> T + Send + 'static,
    ) -> Task<Vec<(usize, T)>> {
        let faces = Arc::clone(&self.faces);
        Task::start(&self.runner, Queue::Fonts, move || {
            let mut faces = faces.lock().unwrap_or_else(PoisonError::into_inner);
            let shape = |(node, text): (_, String)| (node, finish(Line::shape(&text, &mut faces)));
            Ok(texts.into_iter().map(shape).collect())
        })
    }

    /// From now on, looks for a font whenever `context` meets a character that it cannot draw.
    pub fn find_fallbacks(&self, context: &egui::Context) -> Fallbacks {
        let (Self { runner, faces }, fallbacks) = (self.clone(), Fallbacks::default());
        let found = Arc::clone(&fallbacks.found);
        let provider = move |request: &FallbackRequest<'_>| -> Option<FontInsert> {
            let character = request.cluster.chars().next()?;
            let (faces, found) = (Arc::clone(&faces), Arc::clone(&found));
            let job = move || {
                let face = faces.lock().unwrap_or_else(PoisonError::into_inner).find(character);
                if let (Some(face), Ok(mut found)) = (face, found.lock())
                    && !found.iter().any(|other| Arc::ptr_eq(other, &face))
                {
                    found.push(face);
                }
            };
            runner.run(Queue::Fonts, Box::new(job));
            None
        };
        context.add_font_provider(Arc::new(provider));
        fallbacks
    }
}

impl Fallbacks {
    /// Adds the fonts that were found since the last call.
    pub fn install(&mut self, context: &egui::Context) {
        let Ok(found) = self.found.lock() else { return };
        for face in &found[self.installed..] {
            let last_in = |family| InsertFontFamily { family, priority: FontPriority::Lowest };
            context.add_font(FontInsert {
                name: format!("fallback {}", self.installed),
                data: FontData::from_blob(face.file.clone(), face.index),
                families: [FontFamily::Proportional, FontFamily::Monospace].map(last_in).into(),
            });
            context.request_repaint();
            self.installed += 1;
        }
    }
}
