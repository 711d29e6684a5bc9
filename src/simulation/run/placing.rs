//! Scaling and packing positions on their way to the back end.

use std::sync::Arc;

use glam::Vec3;

use super::Run;
use crate::physics::SimulationError;
use crate::simulation::extent::Extent;
use crate::simulation::{balance, packing};

/// Between components while they still move, in edge lengths.
const WORKING_GAP: f32 = 3.0;
/// The typical spacing of a layout at rest under a short-range law, in units. A frame must leave
/// room for it; a free layout just grows.
const RESTING_SPACING: f32 = 2.0;

impl Run {
    pub(super) fn packs_components(&self) -> bool {
        self.packs && self.level().components.count() > 1
    }

    /// Goes on at the size that a new law or frame asks for.
    pub(super) fn refit(&mut self) -> Result<(), SimulationError> {
        let mut positions = self.backend.copy().to_vec();
        self.levels = vec![self.problem.full_level(&self.physics)];
        if self.may_rescale() {
            self.frame_fit = 1.0;
        }
        self.resize(&mut positions);
        self.load(positions, Some(true))
    }

    /// Like [`Self::rescale`], for positions of any size.
    pub(super) fn resize(&mut self, positions: &mut [Vec3]) {
        if self.physics.law.is_short_range() && self.may_rescale() {
            let spacing = if self.physics.settings.frame.is_some() { RESTING_SPACING } else { 1.0 };
            let factor =
                spacing * self.unit() / Extent::of(self.level(), positions, self.unit()).spacing;
            positions.iter_mut().for_each(|position| *position *= factor);
        }
        self.rescale(positions);
    }

    fn may_rescale(&self) -> bool {
        !self.level().system.pinned.contains(&true)
    }

    /// Scales `positions` to the size at which the forces balance. If that would not fit the frame,
    /// the laws' unit shrinks with them, or most nodes would end on its walls.
    pub(super) fn rescale(&mut self, positions: &mut [Vec3]) {
        let tick = self.next_tick();
        let has_own_size = tick.law.is_short_range() && self.physics.settings.frame.is_none();
        if !self.may_rescale() || tick.cutoff.is_some() || has_own_size {
            return;
        }
        let extent = Extent::of(self.level(), positions, tick.unit);
        let mut factor = match tick.law.is_short_range() {
            true => 1.0,
            false => balance::balancing_factor(self.level(), positions, &extent, &tick),
        };
        let mut centre = Vec3::ZERO;
        if let Some(frame) = self.physics.settings.frame {
            let fit = (self.frame_fit * balance::radius_within(frame) / (extent.radius * factor))
                .min(1.0);
            (factor, centre) = (factor * fit / self.frame_fit, extent.centre);
            self.frame_fit = fit;
        }
        positions.iter_mut().for_each(|position| *position = (*position - centre) * factor);
    }

    /// Hands `positions` to the back end, packed loosely first if `keeps_directions` is given.
    pub(super) fn load(
        &mut self,
        mut positions: Vec<Vec3>,
        keeps_directions: Option<bool>,
    ) -> Result<(), SimulationError> {
        self.keep_in_frame(&mut positions);
        self.measure_extent(&positions);
        if self.packs
            && let Some(keeps_directions) = keeps_directions
        {
            packing::pack(
                self.level(),
                &mut positions,
                WORKING_GAP * self.extent.edge_length.max(self.unit()),
                keeps_directions,
            );
        }
        self.hand_over(positions)
    }

    pub(super) fn keep_in_frame(&self, positions: &mut [Vec3]) {
        if self.physics.settings.frame.is_some() {
            let half_frame = self.next_tick().half_frame;
            for (position, &is_pinned) in positions.iter_mut().zip(&self.level().system.pinned) {
                *position =
                    if is_pinned { *position } else { position.clamp(-half_frame, half_frame) };
            }
        }
    }

    pub(super) fn measure_extent(&mut self, positions: &[Vec3]) {
        self.extent = Extent::of(self.level(), positions, self.unit());
    }

    pub(super) fn hand_over(&mut self, positions: Vec<Vec3>) -> Result<(), SimulationError> {
        self.preview = None;
        self.backend.load(Arc::clone(&self.level().system), positions)?;
        self.resume_holding();
        Ok(())
    }

    /// After a load, holds the dragged nodes and the components again.
    pub(super) fn resume_holding(&mut self) {
        for (node, position) in self.held.clone() {
            self.hold(node, Some(position));
        }
        self.pending.must_anchor = self.packs_components();
    }

    /// Cancels the net push of the other components on each, as it is now. None then flies off, and
    /// one that strays feels a force back. Says whether that is done.
    pub(super) fn poll_anchors(&mut self) -> Result<bool, SimulationError> {
        if self.pending.must_anchor
            && let Some(forces) = self.backend.poll_forces(&self.next_tick())?
        {
            let level = self.level().clone();
            let pushes = packing::mean_pushes(&level, &forces.repulsion);
            self.backend.change_constraints(|node, constraint| {
                constraint.counter_push = -pushes[level.components.of_node[node] as usize];
            });
            self.pending.must_anchor = false;
        }
        Ok(!self.pending.must_anchor)
    }

    /// Packs the components tightly, at the end of the run.
    pub(super) fn finish(&mut self) -> Result<(), SimulationError> {
        if !self.packs_components() {
            return Ok(());
        }
        let mut positions = self.backend.copy().to_vec();
        let gap = Extent::of(self.level(), &positions, self.unit()).edge_length;
        packing::pack(self.level(), &mut positions, gap, true);
        self.hand_over(positions)
    }
}
