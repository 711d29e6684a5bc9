//! Dragging and pinning nodes.

use std::sync::Arc;

use glam::Vec3;

use super::Simulation;

/// A drag in a layout at rest moves the nodes within this many hops, and about this many at most.
const DISTURBED_HOPS: u32 = 5;
const DISTURBED_NODES: usize = 2000;

impl Simulation {
    /// Keeps a node at `position` until it is released. In a layout at rest, only its surroundings
    /// follow. An unknown node is ignored.
    pub fn hold(&mut self, node: usize, position: Vec3) {
        if node >= self.system.node_count() || !position.is_finite() {
            return;
        }
        if !self.run.is_held(node) && (self.is_local || self.is_at_rest()) {
            self.must_find_surroundings = true;
            self.is_local = true;
        }
        self.run.hold(node, Some(self.system.dimensions.project(position)));
        self.follow_drag();
    }

    /// Lets a held node move again, unless it is pinned.
    pub fn release(&mut self, node: usize) {
        if self.run.is_held(node) {
            self.free_surroundings();
            self.run.hold(node, None);
            self.follow_drag();
        }
    }

    /// Which nodes are pinned.
    pub fn pins(&self) -> &[bool] {
        &self.system.pinned
    }

    /// Pins `nodes` where they are, or frees them. Neither wakes the layout. Unknown nodes are ignored.
    pub fn set_pinned(&mut self, nodes: impl IntoIterator<Item = usize>, is_pinned: bool) {
        let pins = &mut Arc::make_mut(&mut self.system).pinned;
        for node in nodes {
            if let Some(pin) = pins.get_mut(node) {
                *pin = is_pinned;
            }
        }
        self.run.repin(self.full_level(&self.run.physics));
    }

    /// Wakes the layout for `nodes` alone; all others stay put until the next change or reheat.
    pub(crate) fn settle_only(&mut self, nodes: impl IntoIterator<Item = usize>) {
        let mut freedoms = vec![0.0; self.system.node_count()];
        nodes.into_iter().for_each(|node| freedoms[node] = 1.0);
        self.restrict_to(&freedoms);
        self.follow_drag();
    }

    pub(super) fn restrict_to(&mut self, freedoms: &[f32]) {
        if self.run.is_on_full_graph() {
            self.run
                .backend
                .change_constraints(|node, constraint| constraint.freedom = freedoms[node]);
            self.is_local = true;
        }
    }

    /// What a hand has placed is not packed away again.
    pub(super) fn follow_drag(&mut self) {
        if self.run.is_on_full_graph() {
            self.run.set_packing(false);
            self.run.wake(0, 0);
        }
    }

    /// A layout at rest is frozen rather than in perfect balance, so heating all of it would move all of it.
    pub(super) fn free_surroundings(&mut self) {
        if !std::mem::take(&mut self.must_find_surroundings) {
            return;
        }
        let mut freedoms = vec![0.0; self.system.node_count()];
        let nearby = self.system.adjacency.breadth_first(self.run.held().map(|node| node as u32));
        for (index, (node, hops)) in nearby.enumerate() {
            if hops > DISTURBED_HOPS || (hops > 1 && index > DISTURBED_NODES) {
                break;
            }
            freedoms[node as usize] =
                1.0 - (hops.saturating_sub(1) as f32 / DISTURBED_HOPS as f32).powi(2);
        }
        self.restrict_to(&freedoms);
    }
}
