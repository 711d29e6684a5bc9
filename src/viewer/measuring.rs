//! Keeps the measures in step with the layout, on a thread of its own.

use std::sync::{Arc, Weak};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use glam::Vec3;

use super::document::Document;
use crate::graph::Graph;
use crate::measure::{Effort, Measures};

const POLL_INTERVAL: Duration = Duration::from_millis(60);
/// Figures that changed more often could not be read.
const MIN_INTERVAL: Duration = Duration::from_millis(250);

/// One job at a time; a snapshot that comes meanwhile gets the next.
#[derive(Default)]
pub(super) struct Measuring {
    /// Whether the last frame showed the section fully open.
    pub is_shown: bool,
    pub latest: Option<Measures>,
    /// As they were when a slider was last changed.
    pub before: Option<Measures>,
    /// The positions at that change, until a job takes them.
    unmeasured_before: Option<Vec<Vec3>>,
    /// Whether the pointer has been down since that change: a drag is one change.
    is_dragging: bool,
    graph: Weak<Graph>,
    /// The number of the snapshot that the last job took, and when.
    asked: Option<(u64, Instant)>,
    job: Option<JoinHandle<Option<Taken>>>,
}

struct Taken {
    graph: Weak<Graph>,
    before: Option<Measures>,
    latest: Measures,
}

impl Measuring {
    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// Called each frame, whether or not the measures are shown.
    pub fn note_tuning(&mut self, document: &Document, has_changed: bool, is_pointer_down: bool) {
        self.follow(document);
        if has_changed && !self.is_dragging {
            self.unmeasured_before = Some(document.snapshot.positions.clone());
            self.before = None;
        }
        self.is_dragging = is_pointer_down && (self.is_dragging || has_changed);
    }

    /// Forgets what was known of another graph.
    fn follow(&mut self, document: &Document) {
        let graph = Arc::downgrade(&document.graph);
        if !self.graph.ptr_eq(&graph) {
            *self =
                Self { graph, job: self.job.take(), is_shown: self.is_shown, ..Self::default() };
        }
    }

    /// Takes up a finished job and starts the next. Says when to call again, if there is a need.
    pub fn poll(&mut self, document: &Document, snapshot_number: u64) -> Option<Duration> {
        self.follow(document);
        let finished = self.job.take_if(|job| job.is_finished());
        let taken = finished.and_then(|job| job.join().ok()?);
        if let Some(taken) = taken.filter(|taken| taken.graph.ptr_eq(&self.graph)) {
            self.latest = Some(taken.latest);
            if self.unmeasured_before.is_none() {
                self.before = taken.before.or(self.before.take());
            }
        }
        if self.job.is_some() {
            return Some(POLL_INTERVAL);
        }
        if let Some((number, time)) = self.asked {
            if number == snapshot_number && self.unmeasured_before.is_none() {
                return None;
            }
            if time.elapsed() < MIN_INTERVAL {
                return Some(POLL_INTERVAL);
            }
        }
        self.asked = Some((snapshot_number, Instant::now()));
        let (graph, positions) = (Arc::clone(&document.graph), document.snapshot.positions.clone());
        let before = self.unmeasured_before.take();
        self.job = Some(std::thread::spawn(move || take(&graph, before.as_deref(), &positions)));
        Some(POLL_INTERVAL)
    }
}

fn take(graph: &Arc<Graph>, before: Option<&[Vec3]>, latest: &[Vec3]) -> Option<Taken> {
    let of = |positions| Measures::of(graph, positions, Effort::Quick, Measures::PARALLEL_DEGREES);
    // In the common pool, ticks would wait behind the measures.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().ok()?;
    let (before, latest) = pool.install(|| (before.map(of), of(latest)));
    Some(Taken { graph: Arc::downgrade(graph), before, latest })
}
