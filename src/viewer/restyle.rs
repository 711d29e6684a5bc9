//! Keeps the looks in step with the style, on a thread of its own unless the graph is small.

use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use super::state::State;
use super::style;
use crate::graph::Graph;
use crate::scene::{Looks, LooksError, Style};

/// With fewer nodes and edges than this, the looks take a few milliseconds.
const INSTANT_SIZE: usize = 20_000;
const POLL_INTERVAL: Duration = Duration::from_millis(60);

/// One job at a time; a style that changes meanwhile gets the next.
#[derive(Default)]
pub(super) struct Restyler {
    /// What the latest looks are of, or will be.
    asked: Option<(Arc<Graph>, Style)>,
    job: Option<JoinHandle<Result<Looks, LooksError>>>,
}

impl Restyler {
    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// New looks for `graph`, when there are any.
    fn poll(&mut self, graph: &Arc<Graph>, style: &Style) -> Option<Looks> {
        let is_asked = self
            .asked
            .as_ref()
            .is_some_and(|(of, asked)| Arc::ptr_eq(of, graph) && asked.has_looks_of(style));
        if self.job.as_ref().is_some_and(|job| !job.is_finished()) {
            return None;
        }
        let job = self.job.take();
        if is_asked {
            return job?.join().ok()?.ok();
        }
        let (graph, style) = self.asked.insert((Arc::clone(graph), style.clone())).clone();
        if graph.node_count() + graph.edges().len() < INSTANT_SIZE {
            return Looks::new(&graph, &style).ok();
        }
        self.job = Some(std::thread::spawn(move || Looks::new(&graph, &style)));
        None
    }
}

impl State {
    pub fn restyle(&mut self, context: &egui::Context) {
        style::set_theme(context, self.style.theme);
        // New looks would be lost on a view that is about to be replaced.
        let is_steady = self.growing.is_steady();
        let Some(document) = self.document.as_mut().filter(|_| is_steady) else { return };
        // A part looks as it does in the whole graph.
        let graph = &self.growing.whole(document).graph;
        if let Some(error) = self.style.forget_unusable(graph) {
            self.files.notices.warn(error.to_string());
        }
        if let Some(mut looks) = self.restyler.poll(graph, &self.style) {
            if let Some((whole, members)) = &mut self.growing.grown {
                whole.document.looks = looks;
                looks = whole.document.looks.of_part(members);
            }
            looks.emphasise(document.looks.chosen());
            document.looks = looks;
        }
        if self.restyler.is_busy() {
            context.request_repaint_after(POLL_INTERVAL);
        }
    }
}
