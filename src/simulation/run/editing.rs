//! Going on with other nodes and edges: by a patch, or with a new system.
//!
//! The levels know nothing of a patch. So a patched run only ticks, and must get a new system before
//! it does anything that needs the positions.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use glam::Vec3;

use super::{CHANGE_REPEATS, Pending, Problem, Run};
use crate::graph::Random;
use crate::physics::{SimulationError, System};
use crate::simulation::fallback::Motion;
use crate::simulation::patch::SpringChange;
use crate::simulation::schedule::Schedule;
use crate::simulation::start::{self, Given};

/// A node as it is to be.
pub(crate) struct NodePatch {
    pub node: u32,
    pub charge: f32,
    pub degree: usize,
    pub is_pinned: bool,
    pub position: Option<Vec3>,
}

impl Run {
    /// Goes on with `system`, whose nodes had the numbers in `earlier`. One whose position is NaN
    /// starts among its neighbours. `room` more nodes are kept in reserve for patches.
    pub fn replace_system(
        &mut self,
        system: System,
        Motion { positions, velocities }: Motion,
        earlier: &[u32],
        room: usize,
    ) -> Result<(), SimulationError> {
        let (unit, mut random) = (self.physics.unit, self.random_for_edits());
        let mut positions =
            Given::new(&positions, system.dimensions, unit).completed(&system, unit, &mut random);
        positions.resize(positions.len() + room, self.extent.centre);
        // Without stored positions, a later restart could not honour pins or a given start.
        let given = Some(positions.as_slice().into());
        self.problem =
            Problem::new(system.with_spare_nodes(room), given, self.problem.foreign_unit);
        self.physics = self.problem.physics(self.settings().clone());
        self.levels = vec![self.problem.full_level(&self.physics)];
        self.is_patched = room > 0;
        self.phase_start.clear();
        if positions.is_empty() {
            (self.schedule, self.pending) = (Schedule::default(), Pending::default());
            self.is_settled = true;
        }

        self.keep_in_frame(&mut positions);
        self.measure_extent(&positions);
        let system = Arc::clone(&self.level().system);
        self.backend.replace_system(system, Motion { positions, velocities }, earlier)?;
        let renumbered = |(node, at)| Some((earlier.binary_search(&(node as u32)).ok()?, at));
        self.held = std::mem::take(&mut self.held).into_iter().filter_map(renumbered).collect();
        self.resume_holding();
        Ok(())
    }

    /// Whether the run cannot go on until its patches have become a new system.
    pub fn awaits_system(&self) -> bool {
        self.is_patched && (self.pending.needs_positions() || self.pending.must_free_surroundings)
    }

    /// Each of `new_nodes` is given with its neighbours. Unless it has a position, it starts among them.
    pub fn patch(
        &mut self,
        nodes: &[NodePatch],
        springs: &[SpringChange],
        new_nodes: BTreeMap<u32, &[u32]>,
    ) {
        self.is_patched = true;
        let dimensions = self.system().dimensions;
        let given = |it: &NodePatch| Some((it.node, dimensions.project(it.position?)));
        let mut positions: BTreeMap<u32, Vec3> = nodes.iter().filter_map(given).collect();
        self.place_new_nodes(new_nodes, &mut positions);
        for &NodePatch { node, charge, degree, is_pinned, .. } in nodes {
            let factor = if self.physics.law.charges_by_degree { degree + 1 } else { 1 };
            let position = positions.get(&node).copied();
            self.backend.patch_node(node as usize, charge * factor as f32, is_pinned, position);
        }
        self.backend.patch_springs(springs);
    }

    fn place_new_nodes(
        &self,
        mut waiting: BTreeMap<u32, &[u32]>,
        positions: &mut BTreeMap<u32, Vec3>,
    ) {
        let (dimensions, mut random) = (self.system().dimensions, self.random_for_edits());
        waiting.retain(|node, _| !positions.contains_key(node));
        let is_linked = |row: &[u32]| row.iter().any(|other| !waiting.contains_key(other));
        let mut next: VecDeque<u32> =
            waiting.iter().filter(|(_, row)| is_linked(row)).map(|(&node, _)| node).collect();
        while let Some(node) = next.pop_front().or_else(|| waiting.keys().next().copied()) {
            let Some(row) = waiting.remove(&node) else { continue };
            let placed = row.iter().filter(|other| !waiting.contains_key(other));
            let position = |other: &u32| {
                positions
                    .get(other)
                    .copied()
                    .unwrap_or_else(|| self.backend.position(*other as usize))
            };
            let (centre, radius) = match placed.clone().next() {
                Some(_) => (
                    start::centre_and_spread(placed.map(position)).0.as_vec3(),
                    self.physics.unit / 2.0,
                ),
                None => (self.extent.centre, self.extent.radius),
            };
            positions.insert(node, centre + start::scatter(&mut random, dimensions) * radius);
            next.extend(row.iter().filter(|other| waiting.contains_key(other)));
        }
    }

    fn random_for_edits(&self) -> Random {
        Random::new(self.settings().seed ^ self.ticks)
    }

    /// Runs to rest from full heat, whatever number of ticks the settings asked for.
    pub fn wake_after_edits(&mut self) {
        (self.physics.settings.ticks, self.is_careful) = (None, false);
        self.work_done = 0.0;
        self.wake_everywhere(CHANGE_REPEATS, 0);
    }
}
