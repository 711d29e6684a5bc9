//! Dragging and pinning nodes.

use std::sync::Arc;

use glam::Vec3;

use super::Run;

/// A drag in a layout at rest moves the nodes within this many hops, and about this many at most.
const DISTURBED_HOPS: u32 = 5;
const DISTURBED_NODES: usize = 2000;

impl Run {
    /// Keeps a node at `position` until it is released. In a layout at rest, only its surroundings
    /// follow. An unknown node is ignored.
    pub fn drag(&mut self, node: usize, position: Vec3) {
        if node >= self.system().node_count() || !position.is_finite() {
            return;
        }
        if !self.held.contains_key(&node) && (self.is_local || self.has_ended()) {
            (self.pending.must_free_surroundings, self.is_local) = (true, true);
        }
        let position = self.system().dimensions.project(position);
        self.held.insert(node, position);
        self.hold(node, Some(position));
        self.wake_without_packing();
    }

    /// Lets a dragged node move again, unless it is pinned.
    pub fn release(&mut self, node: usize) {
        if self.held.contains_key(&node) {
            self.free_surroundings();
            self.held.remove(&node);
            self.hold(node, None);
            self.wake_without_packing();
        }
    }

    /// Holds a node of the full graph, or on a coarse level the node that stands for it.
    pub(super) fn hold(&mut self, node: usize, position: Option<Vec3>) {
        self.make_preview();
        if let Some(node) = self.preview.as_ref().map_or(Some(node), |it| it.stand_in(node)) {
            self.backend.hold(node, position);
        }
    }

    /// Pins `nodes` where they are, or frees them. Neither wakes the layout. Unknown nodes are ignored.
    pub fn set_pinned(&mut self, nodes: impl IntoIterator<Item = usize>, is_pinned: bool) {
        let pins = &mut Arc::make_mut(&mut self.problem.system).pinned;
        for node in nodes {
            if let Some(pin) = pins.get_mut(node) {
                *pin = is_pinned;
            }
        }
        self.levels[0] = self.problem.full_level(&self.physics);
        if self.is_on_full_graph() {
            self.backend.repin(Arc::clone(&self.levels[0].system));
        }
    }

    /// Wakes the layout for `nodes` alone; all others stay put until the next change or reheat.
    pub fn settle_only(&mut self, nodes: impl IntoIterator<Item = usize>) {
        let mut freedoms = vec![0.0; self.system().node_count()];
        for node in nodes {
            if let Some(freedom) = freedoms.get_mut(node) {
                *freedom = 1.0;
            }
        }
        self.restrict_to(&freedoms);
        self.wake_without_packing();
    }

    fn restrict_to(&mut self, freedoms: &[f32]) {
        if self.is_on_full_graph() {
            self.backend.change_constraints(|node, constraint| constraint.freedom = freedoms[node]);
            self.is_local = true;
        }
    }

    /// Packing would move a component away from where the user has put it.
    fn wake_without_packing(&mut self) {
        if self.is_on_full_graph() {
            self.packs = false;
            self.wake(0, 0);
        }
    }

    /// A layout at rest is frozen rather than in perfect balance, so heating all of it would move all of it.
    pub(super) fn free_surroundings(&mut self) {
        if !std::mem::take(&mut self.pending.must_free_surroundings) {
            return;
        }
        let mut freedoms = vec![0.0; self.system().node_count()];
        let held = self.held.keys().map(|&node| node as u32);
        for (index, (node, hops)) in self.system().adjacency.breadth_first(held).enumerate() {
            if hops > DISTURBED_HOPS || (hops > 1 && index > DISTURBED_NODES) {
                break;
            }
            freedoms[node as usize] =
                1.0 - (hops.saturating_sub(1) as f32 / DISTURBED_HOPS as f32).powi(2);
        }
        self.restrict_to(&freedoms);
    }
}
