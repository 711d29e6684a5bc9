//! Making the edits act: a few as a patch on the run, and many by a rebuild of the graph.

use super::error::Error;
use super::patched::Changes;
use super::running::Session;
use crate::simulation::Motion;

/// A patch is small against the graph, so that the rebuild that ends it costs little per edit.
const NODES_PER_PATCHED_EDIT: usize = 16;
/// One invocation of a shader may have to sum all of them.
const MAX_PATCHED_EDITS: usize = 30_000;

impl Session {
    /// Makes the fresh edits act, and says whether they do. With `needs_graph`, or if the run
    /// asks for it, all edits become part of the graph.
    pub(crate) fn poll_edits(&mut self, needs_graph: bool) -> Result<bool, Error> {
        // Coarse levels have no positions for the full graph, so edits wait until it has unfolded.
        if self.edits.has_fresh() && self.run.is_on_full_graph() {
            self.record()?;
            let room = (self.graph.node_count() / NODES_PER_PATCHED_EDIT).min(MAX_PATCHED_EDITS);
            let is_small =
                !needs_graph && self.edits.size() <= room && !self.run.backend.awaits_check();
            let needed_nodes = self.graph.node_count() + self.edits.new_node_count();
            let is_done = if is_small && needed_nodes <= self.run.system().node_count() {
                self.poll_patch(needed_nodes)?
            } else {
                let is_growing = !needs_graph && self.edits.new_node_count() > 0;
                self.poll_rebuild(if is_growing { room } else { 0 })?
            };
            if !is_done {
                return Ok(false);
            }
            self.wake_after_edits()?;
        }
        if self.patched.is_some() && (needs_graph || self.run.awaits_system()) {
            return self.poll_rebuild(0);
        }
        Ok(true)
    }

    fn poll_patch(&mut self, needed_nodes: usize) -> Result<bool, Error> {
        if needed_nodes > self.used_nodes() && !self.run.backend.poll_position()? {
            return Ok(false);
        }
        let Changes { nodes, springs, new_nodes } = self.patched.get_or_insert_default().catch_up(
            &mut self.edits,
            &self.graph,
            self.run.system(),
        );
        self.run.patch(&nodes, &springs, new_nodes);
        Ok(true)
    }

    fn poll_rebuild(&mut self, room: usize) -> Result<bool, Error> {
        let Some(motion) = self.run.backend.poll_motion()? else { return Ok(false) };
        self.rebuild(motion, room).map(|()| true)
    }

    /// `room` is for the nodes that later patches may add.
    pub(super) fn rebuild(&mut self, mut motion: Motion, room: usize) -> Result<(), Error> {
        motion.positions.truncate(self.used_nodes());
        let edits = std::mem::take(&mut self.edits);
        let kept = edits.kept(&self.graph);
        let graph = edits.edited_graph(&self.graph, &kept);
        let system = edits.edited_system(&self.graph, self.run.system(), &graph, &kept);
        motion.positions = edits.edited_positions(&motion.positions, &kept);
        self.requests.iter_mut().for_each(|request| request.renumber(&kept));
        (self.graph, self.patched) = (graph, (room > 0).then(Default::default));
        Ok(self.run.replace_system(system, motion, &kept, room)?)
    }

    /// The nodes of the run that are not spare.
    fn used_nodes(&self) -> usize {
        self.patched.as_ref().map_or(self.graph.node_count(), |it| it.used_nodes(&self.graph))
    }

    /// The run's number for each of these nodes of [`Self::graph`], leaving out those that it lacks.
    pub(super) fn in_run(&self, nodes: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let Some(patched) = &self.patched else { return nodes.into_iter().collect() };
        let kept = patched.kept(&self.graph);
        nodes.into_iter().filter_map(|node| Some(*kept.get(node)? as usize)).collect()
    }

    /// Those of the run's `values` that belong to the nodes of [`Self::graph`].
    pub(super) fn of_graph<T: Copy>(&self, values: Vec<T>) -> Vec<T> {
        let Some(patched) = &self.patched else { return values };
        patched.kept(&self.graph).iter().map(|&node| values[node as usize]).collect()
    }
}
