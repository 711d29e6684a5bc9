//! Changing the system while its nodes keep moving.

use std::sync::Arc;

use glam::Vec3;

use super::{FallbackBackend, Motion};
use crate::physics::{SimulationError, System};
use crate::simulation::patch::SpringChange;

impl FallbackBackend {
    /// The motion after all work started so far, once it has arrived. No tick may start meanwhile.
    pub fn poll_motion(&mut self) -> Result<Option<Motion>, SimulationError> {
        if !self.poll_copy()? {
            return Ok(None);
        }
        let velocities = self.attempt(|backend| backend.poll_velocities())?;
        let velocities = velocities.unwrap_or(Some(Vec::new()));
        Ok(velocities.map(|velocities| Motion { positions: self.copy.clone(), velocities }))
    }

    /// The latest positions that have reached the host, at rest.
    pub fn last_motion(&self) -> Motion {
        Motion { positions: self.copy.clone(), velocities: Vec::new() }
    }

    /// Loads another full graph. Its first nodes had the numbers in `earlier`, and keep their
    /// velocities and their freedom to move.
    pub(in crate::simulation) fn replace_system(
        &mut self,
        system: Arc<System>,
        Motion { positions, velocities }: Motion,
        earlier: &[u32],
    ) -> Result<(), SimulationError> {
        let constraints = std::mem::take(&mut self.constraints);
        let earlier = |node: usize| earlier.get(node).map_or(usize::MAX, |&it| it as usize);
        self.full_node_count = system.node_count();
        self.load(system, positions)?;
        if !constraints.is_empty() {
            self.change_constraints(|node, constraint| {
                constraint.freedom = constraints.get(earlier(node)).map_or(1.0, |it| it.freedom);
            });
        }
        let motion = |(node, &is_pinned): (usize, &bool)| {
            velocities.get(earlier(node)).copied().unwrap_or_default().extend(f32::from(!is_pinned))
        };
        if let Some(backend) = &mut self.backend {
            backend.set_motions(&Vec::from_iter(self.system.pinned.iter().enumerate().map(motion)));
        }
        Ok(())
    }

    /// Works towards [`Self::position`], and says whether it may be called.
    pub fn poll_position(&mut self) -> Result<bool, SimulationError> {
        Ok(!self.is_on_gpu() || self.poll_copy()?)
    }

    pub(in crate::simulation) fn position(&self, node: usize) -> Vec3 {
        self.backend.as_ref().and_then(|backend| backend.position(node)).unwrap_or(self.copy[node])
    }

    /// A node that is moved, pinned or freed stops.
    pub(in crate::simulation) fn patch_node(
        &mut self,
        node: usize,
        charge: f32,
        is_pinned: bool,
        position: Option<Vec3>,
    ) {
        let loaded = (self.system.charges[node], self.system.pinned[node]);
        let before = self.patch.nodes.get(&node).copied().unwrap_or(loaded);
        let Some(backend) = &mut self.backend else { return };
        self.patch.nodes.insert(node, (charge, is_pinned));
        if charge != before.0 {
            backend.set_charge(node, charge);
        }
        if position.is_some() || is_pinned != before.1 {
            backend.place(node, position, is_pinned || self.held.contains_key(&node));
        }
        if let Some(position) = position {
            self.note_placed(node, position);
        }
    }

    pub(in crate::simulation) fn patch_springs(&mut self, changes: &[SpringChange]) {
        changes.iter().for_each(|change| self.patch.change_spring(change));
        if let Some(backend) = self.backend.as_mut().filter(|_| !changes.is_empty()) {
            self.patch.send_springs(backend.as_mut());
        }
    }
}
