//! Beginning a run, and each of its levels.

use std::sync::Arc;

use glam::Vec3;

use super::{FLAT_START_REPEATS, Run, UNTANGLING_TICKS};
use crate::physics::{Dimensions, Settings, SimulationError};
use crate::simulation::extent::Extent;
use crate::simulation::levels::{self, Level};
use crate::simulation::physics::Physics;
use crate::simulation::prolongation::prolong;
use crate::simulation::{radial, search, start};

/// The fewest and the most ticks on the full graph, on a coarse level, and on a large forest, whose
/// twigs take long to slide past each other.
const TICKS: [f32; 2] = [46.0, 150.0];
const COARSE_TICKS: [f32; 2] = [28.0, 150.0];
const FOREST_TICKS: [f32; 2] = [90.0, 400.0];
const COOLING_SHARE: f32 = 0.5;
/// A level gets more ticks as its cost falls below the full graph's, taken within these bounds.
const REFERENCE_COSTS: [usize; 2] = [1_000_000, 3_000_000];
/// A try's level gets ticks by the root of its nodes, up to a limit.
const TRY_TICKS_PER_ROOT: f32 = 12.0;
const MAX_TRY_TICKS: f32 = 80.0;
/// On the full graph a try gets more, as no finer level will undo its last crossings.
const FULL_TRY_TICKS: f32 = 200.0;
/// A short time step is made up for by more ticks, up to this factor.
const MAX_SLOWNESS: f32 = 10.0;
/// Merging hides how much room a small world needs. After a level that grew, the next starts larger
/// by the root of that factor, up to this.
const MAX_GROWTH: f32 = 1.2;
/// A try coarsens down to this many nodes, which cannot fold.
const COARSEST_NODES: usize = 4;

impl Run {
    /// Begins at the coarsest level that is worth watching, from the best of several tries.
    /// A forest needs no levels.
    pub(super) fn begin_multilevel(&mut self) -> Result<(), SimulationError> {
        if self.suits_radial_start() && !search::is_small_enough(self.level()) {
            (self.repeats_left, self.is_careful) = (FLAT_START_REPEATS, true);
            return self.begin_radially();
        }
        self.levels =
            levels::coarsened(self.levels[0].clone(), search::is_small_enough, &mut self.random);
        let level = self.level().clone();
        if !search::is_small_enough(&level) {
            return self.begin_level_scattered();
        }
        let mut random = self.random.clone();
        let mut positions = search::best_layout(
            &self.levels,
            &self.physics.law,
            |seed| self.try_level(seed),
            &mut random,
        )?;
        self.random = random;
        // A try drifts, and each of its levels magnifies that.
        let centre = Extent::of(&level, &positions, self.unit()).centre;
        positions.iter_mut().for_each(|position| *position -= centre);
        if self.physics.settings.frame.is_some() {
            self.rescale(&mut positions);
        }
        self.load(positions, Some(true))?;
        self.plan(0, self.ticks_for(&level) / 3);
        self.begin_phase()
    }

    /// A whole layout of the present level, on the CPU.
    fn try_level(&self, seed: u64) -> Result<Vec<Vec3>, SimulationError> {
        let settings = Settings {
            seed,
            ticks: None,
            max_ticks: u64::MAX,
            frame: None,
            simmer: 0.0,
            shakes: 0,
            ..self.settings().clone()
        };
        let level = self.level();
        let full = Level::full(Arc::clone(&level.system), Arc::clone(&level.components));
        let physics = Physics { settings, unit: self.physics.unit * level.scale, ..self.physics };
        let engine = self.backend.engine().without_gpu();
        let mut run = Self::unstarted(self.problem.clone(), full, physics, engine);
        run.begin_try()?;
        while !run.has_ended() {
            run.advance()?;
        }
        Ok(run.last_positions())
    }

    fn begin_try(&mut self) -> Result<(), SimulationError> {
        self.is_a_try = true;
        if self.suits_radial_start() && self.random.below(2) == 0 {
            return self.begin_radially();
        }
        self.levels = levels::coarsened(
            self.levels[0].clone(),
            |level| level.system.node_count() <= COARSEST_NODES,
            &mut self.random,
        );
        self.begin_level_scattered()
    }

    fn suits_radial_start(&self) -> bool {
        self.packs
            && self.level().system.dimensions == Dimensions::Two
            && radial::is_forest(self.level())
    }

    fn begin_radially(&mut self) -> Result<(), SimulationError> {
        let positions = radial::positions(&self.levels[0], self.physics.unit, &mut self.random);
        self.begin_level(positions)
    }

    fn begin_level_scattered(&mut self) -> Result<(), SimulationError> {
        let positions =
            start::scattered(&Arc::clone(&self.level().system), self.unit(), &mut self.random);
        self.begin_level(positions)
    }

    /// Begins on the full graph. A run of an exact number of ticks shows the bare forces.
    pub(super) fn begin_flat(
        &mut self,
        mut positions: Vec<Vec3>,
        may_rescale: bool,
    ) -> Result<(), SimulationError> {
        self.packs &= self.physics.settings.ticks.is_none();
        if self.physics.settings.frame.is_some() && self.next_tick().cutoff.is_none() {
            // Even where the positions stay, the laws must shrink to fit the frame.
            let mut fitted = positions.clone();
            self.resize(&mut fitted);
            if may_rescale || self.physics.settings.ticks != Some(0) {
                positions = fitted;
            }
        } else if may_rescale {
            self.rescale(&mut positions);
        }
        self.load(positions, None)?;
        self.repeats_left = FLAT_START_REPEATS;
        self.plan(UNTANGLING_TICKS, UNTANGLING_TICKS);
        self.begin_phase()
    }

    fn begin_level(&mut self, mut positions: Vec<Vec3>) -> Result<(), SimulationError> {
        self.rescale(&mut positions);
        self.load(positions, Some(false))?;
        self.plan_level();
        self.begin_phase()
    }

    pub(super) fn plan_level(&mut self) {
        let ticks = self.ticks_for(self.level());
        let cooling = (ticks as f32 * COOLING_SHARE) as u64;
        self.plan(ticks - cooling, cooling);
    }

    pub(super) fn descend(&mut self) -> Result<(), SimulationError> {
        let Some(coarse) = self.levels.pop() else { return Ok(()) };
        let (mut positions, finer) = (self.backend.copy().to_vec(), self.level().clone());
        let (mut unit, extent) = (self.unit(), Extent::of(&coarse, &positions, self.unit()));
        if self.physics.law.is_short_range() {
            let growth = (extent.radius / self.extent.radius).sqrt().clamp(1.0, MAX_GROWTH);
            positions.iter_mut().for_each(|position| *position *= growth);
        } else {
            unit = extent.spacing * finer.scale / coarse.scale;
        }
        let positions = prolong(&coarse.parents, &positions, &finer, unit, &mut self.random);
        drop(coarse);
        self.begin_level(positions)
    }

    /// Cheaper levels get more ticks.
    pub(super) fn ticks_for(&self, level: &Level) -> u64 {
        let slowness = self.time_step().recip().clamp(1.0, MAX_SLOWNESS);
        let is_full = level.system.node_count() == self.system().node_count();
        let ticks = if self.is_a_try && is_full {
            FULL_TRY_TICKS
        } else if self.is_a_try {
            (TRY_TICKS_PER_ROOT * (level.system.node_count() as f32).sqrt()).min(MAX_TRY_TICKS)
        } else {
            let reference = self.levels[0].cost().clamp(REFERENCE_COSTS[0], REFERENCE_COSTS[1]);
            let cheapness = reference as f32 / level.cost() as f32;
            let [least, most] = match is_full {
                true if self.is_careful => FOREST_TICKS,
                true => TICKS,
                false => COARSE_TICKS,
            };
            (least * cheapness.sqrt()).clamp(least, most)
        };
        (ticks * slowness) as u64
    }
}
