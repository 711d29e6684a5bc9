//! Keeps the measures in step with the layout, in the background.

use std::sync::Arc;

use super::document::{Document, Snapshot};
use super::jobs::{Queue, SharedRunner, Task};
use crate::{Effort, Measures};

/// Figures that changed more often could not be read.
const MIN_INTERVAL_SECONDS: f64 = 0.25;

/// Runs one job at a time; a snapshot that comes meanwhile gets the next.
#[derive(Default)]
pub(super) struct Measuring {
    pub latest: Option<Measures>,
    /// As they were when a setting was last changed.
    pub before: Option<Measures>,
    /// The layout at that change, until a job measures it.
    unmeasured_before: Option<Arc<Snapshot>>,
    /// Whether the pointer has been down since that change: a drag is one change.
    is_dragging: bool,
    /// What the last job measured, and when it started.
    started: Option<(Arc<Snapshot>, f64)>,
    /// Gives `before`, if that was asked for, and `latest`.
    task: Task<[Option<Measures>; 2]>,
}

impl Measuring {
    /// Call it in each frame, whether or not the measures are shown.
    pub fn note_tuning(&mut self, document: &Document, has_changed: bool, is_pointer_down: bool) {
        if has_changed && !self.is_dragging {
            (self.unmeasured_before, self.before) = (Some(Arc::clone(&document.snapshot)), None);
        }
        self.is_dragging = is_pointer_down && (self.is_dragging || has_changed);
    }

    /// Takes a finished job's figures, and starts the next job when it is due.
    pub fn poll(&mut self, context: &egui::Context, runner: &SharedRunner, document: &Document) {
        if let Some(Ok([before, latest])) = self.task.take() {
            self.latest = latest;
            if self.unmeasured_before.is_none() {
                self.before = before.or(self.before.take());
            }
        }
        let now = context.input(|input| input.time);
        if let Some((snapshot, time)) = &self.started {
            let is_current =
                Arc::ptr_eq(snapshot, &document.snapshot) && self.unmeasured_before.is_none();
            if is_current || self.task.is_busy() {
                return;
            }
            let wait = time + MIN_INTERVAL_SECONDS - now;
            if wait > 0.0 {
                return context.request_repaint_after_secs(wait as f32);
            }
        }
        let (graph, latest) = (Arc::clone(&document.graph), Arc::clone(&document.snapshot));
        let before = self.unmeasured_before.take();
        self.started = Some((Arc::clone(&latest), now));
        self.task = Task::start(runner, Queue::SingleCore, move || {
            let measure = |snapshot: Arc<Snapshot>| {
                Some(
                    snapshot
                        .layout(&graph)
                        .ok()?
                        .measures(Effort::Quick, Measures::PARALLEL_DEGREES),
                )
            };
            Ok([before.and_then(measure), measure(latest)])
        });
    }
}
