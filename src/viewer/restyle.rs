//! Keeps the looks in step with the style, in the background unless the graph is small.

use std::sync::Arc;

use super::jobs::{Queue, SharedRunner, Task};
use crate::scene::Looks;
use crate::{Graph, Style};

/// With fewer nodes and edges than this, the looks take a few milliseconds.
const INSTANT_SIZE: usize = 20_000;

/// Runs one job at a time; a style that changes meanwhile gets the next.
#[derive(Default)]
pub(super) struct Restyler {
    /// The style of the latest looks, or of those being made.
    style: Option<Style>,
    pub task: Task<Looks>,
}

impl Restyler {
    /// New looks for `graph`, when there are any.
    pub fn poll(
        &mut self,
        runner: &SharedRunner,
        graph: &Arc<Graph>,
        style: &Style,
    ) -> Option<Looks> {
        let finished = self.task.take();
        if self.task.is_busy() || self.style.as_ref().is_some_and(|last| last.has_looks_of(style)) {
            return finished?.ok();
        }
        let (graph, style) = (Arc::clone(graph), self.style.insert(style.clone()).clone());
        if graph.node_count() + graph.edges().len() < INSTANT_SIZE {
            return Looks::new(&graph, &style).ok();
        }
        let work = move || Looks::new(&graph, &style).map_err(|error| error.to_string());
        self.task = Task::start(runner, Queue::Parallel, work);
        None
    }
}
