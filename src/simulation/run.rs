//! One run: down the levels, through the phases of heat, to rest.
//!
//! The host reads the positions only where a level or a phase ends.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::Vec3;

use super::extent::{self, Extent};
use super::levels::{self, Level, Preview};
use super::motor::Motor;
use super::physics::Physics;
use super::schedule::{COOLED, Phase, Schedule, WATCH_TICKS};
use super::{Engine, balance, packing, radial, search, start};
use crate::graph::Random;
use crate::physics::{Dimensions, SimulationError, Tick};

/// A stretch of full heat, after which the run looks whether the layout still changes.
const UNTANGLING_TICKS: u64 = 100;
/// How often that stretch may be repeated after a flat start, and after a change.
pub(super) const FLAT_START_REPEATS: u32 = 12;
pub(super) const CHANGE_REPEATS: u32 = 3;
/// Movement per unit of time, in edge lengths, below which a hot layout has untangled and a cooled one rests.
const UNTANGLED_MOVEMENT: f32 = 0.01;
const RESTING_MOVEMENT: f32 = 0.002;
/// Between components while they still move, in edge lengths.
const WORKING_GAP: f32 = 3.0;
/// Ticks on the full graph of a large multilevel run, and the most on any level.
const LEAST_LEVEL_TICKS: f32 = 70.0;
const MOST_LEVEL_TICKS: f32 = 400.0;
/// A level gets more ticks as its cost falls below the full graph's, taken within these bounds.
const REFERENCE_COSTS: [usize; 2] = [1_000_000, 3_000_000];
const TRY_LEVEL_TICKS: f32 = 150.0;
/// A short time step is made up for by more ticks, up to this factor.
const MOST_SLOWNESS: f32 = 10.0;
/// A try coarsens down to this many nodes, which cannot fold.
const COARSEST_NODES: usize = 4;
/// A large forest starts without crossings, and keeps more of its order in shorter steps.
const FOREST_PACE: f32 = 0.5;
/// A coarse level is only a sketch, and can bear a wider opening angle.
const COARSE_THETA_FACTOR: f32 = 1.25;

pub(super) struct Run {
    pub physics: Physics,
    pub motor: Motor,
    /// The full graph first, and the level in motion last.
    levels: Vec<Level>,
    preview: Option<Preview>,
    schedule: Schedule,
    extent: Extent,
    random: Random,
    /// The positions when the present phase began, if it measures movement.
    phase_start: Vec<Vec3>,
    repeats_left: u32,
    /// The tick at which the run ends, come what may.
    last_tick: u64,
    /// Whether the components are kept in place and packed at the end.
    packs: bool,
    /// Whether the run is one of several that a search chooses from.
    is_a_try: bool,
    is_settled: bool,
    /// The factor on the unit of length that makes the layout fit its frame.
    frame_fit: f32,
    /// The factor on the time step.
    pace: f32,
    held: BTreeMap<usize, Vec3>,
    ticks: u64,
    ticks_on_all_levels: u64,
    work_done: f64,
}

impl Run {
    /// A run that has not begun.
    pub fn new(full: Level, physics: Physics, engine: Engine) -> Self {
        Self {
            motor: Motor::new(engine, Arc::clone(&full.system)),
            random: Random::new(physics.settings.seed),
            last_tick: physics.settings.ticks.unwrap_or(physics.settings.max_ticks),
            packs: physics.allows_packing(),
            physics,
            levels: vec![full],
            preview: None,
            schedule: Schedule::default(),
            extent: Extent::UNIT,
            phase_start: Vec::new(),
            repeats_left: 0,
            is_a_try: false,
            is_settled: true,
            frame_fit: 1.0,
            pace: 1.0,
            held: BTreeMap::new(),
            ticks: 0,
            ticks_on_all_levels: 0,
            work_done: 0.0,
        }
    }

    /// Begins at the coarsest level that is worth watching, from the best of several tries.
    /// A forest needs no levels.
    pub fn begin_multilevel(&mut self) -> Result<(), SimulationError> {
        if self.suits_radial_start() && !search::is_small_enough(self.level()) {
            (self.repeats_left, self.pace) = (FLAT_START_REPEATS, FOREST_PACE);
            return self.begin_radially();
        }
        self.levels =
            levels::coarsened(self.levels[0].clone(), search::is_small_enough, &mut self.random);
        let level = self.level().clone();
        if !search::is_small_enough(&level) {
            return self.begin_level_scattered();
        }
        let mut positions = search::best_layout(&level, &self.physics, &mut self.random)?;
        if self.physics.settings.frame.is_some() {
            self.rescale(&mut positions);
        }
        self.load(positions, Some(true))?;
        self.plan(0, self.level_ticks() / 3);
        self.begin_phase()
    }

    pub fn begin_one_try(&mut self) -> Result<(), SimulationError> {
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
    pub fn begin_flat(
        &mut self,
        mut positions: Vec<Vec3>,
        may_rescale: bool,
    ) -> Result<(), SimulationError> {
        self.packs &= self.physics.settings.ticks.is_none();
        if may_rescale {
            self.rescale(&mut positions);
        }
        self.load(positions, None)?;
        self.repeats_left = FLAT_START_REPEATS;
        self.plan(UNTANGLING_TICKS, UNTANGLING_TICKS);
        self.begin_phase()
    }

    /// Takes over from a run that had come to `ticks`.
    pub fn resume(&mut self, positions: Vec<Vec3>, ticks: u64) -> Result<(), SimulationError> {
        (self.ticks, self.ticks_on_all_levels) = (ticks, ticks);
        self.load(positions, None)?;
        self.wake(CHANGE_REPEATS, 0);
        Ok(())
    }

    fn begin_level(&mut self, mut positions: Vec<Vec3>) -> Result<(), SimulationError> {
        self.rescale(&mut positions);
        self.load(positions, Some(false))?;
        let ticks = self.level_ticks();
        self.plan(ticks - ticks / 3, ticks / 3);
        self.begin_phase()
    }

    /// Cheaper levels get more ticks.
    fn ticks_for(&self, level: &Level) -> u64 {
        let slowness = self.time_step().recip().clamp(1.0, MOST_SLOWNESS);
        if self.is_a_try {
            return (TRY_LEVEL_TICKS * slowness) as u64;
        }
        let reference = self.levels[0].cost().clamp(REFERENCE_COSTS[0], REFERENCE_COSTS[1]);
        let cheapness = reference as f32 / level.cost() as f32;
        ((LEAST_LEVEL_TICKS * cheapness.sqrt()).clamp(LEAST_LEVEL_TICKS, MOST_LEVEL_TICKS)
            * slowness) as u64
    }

    fn level_ticks(&self) -> u64 {
        self.ticks_for(self.level())
    }

    fn plan(&mut self, hot: u64, cooling: u64) {
        let settings = &self.physics.settings;
        let heat_up = if self.repeats_left > 0 { Phase::Untangling } else { Phase::Hot };
        let (schedule, watch) = (Schedule::default(), Phase::Watch { heat: COOLED });
        let after_heat = Schedule::default().then_shakes(settings.shakes, Phase::Hot).ticks_left()
            + cooling
            + WATCH_TICKS;
        let exact_ticks = settings.ticks.filter(|_| self.ticks == 0);
        self.schedule = match exact_ticks {
            _ if !self.is_on_full_graph() || self.is_a_try => {
                schedule.then(Phase::Hot, hot).then(Phase::Cooling, cooling)
            }
            None => schedule
                .then(heat_up, hot)
                .then_shakes(settings.shakes, Phase::Untangling)
                .then(Phase::Cooling, cooling)
                .then(watch, WATCH_TICKS),
            Some(ticks) if ticks >= hot + after_heat => schedule
                .then(Phase::Hot, ticks - after_heat)
                .then_shakes(settings.shakes, Phase::Hot)
                .then(Phase::Cooling, cooling)
                .then(watch, WATCH_TICKS),
            // Freezing a layout that has had too few ticks would only make it look settled.
            Some(ticks) => schedule
                .then(Phase::Hot, ticks.saturating_sub(WATCH_TICKS))
                .then(Phase::Watch { heat: 1.0 }, ticks.min(WATCH_TICKS)),
        };
        if self.is_on_full_graph() && self.ticks >= self.last_tick {
            self.schedule = Schedule::default();
        }
        self.is_settled = false;
    }

    /// Runs again from full heat. Coarse levels are hot already.
    pub fn wake(&mut self, repeats: u32, shakes: u32) {
        if !self.is_on_full_graph() || self.levels[0].system.node_count() == 0 {
            return;
        }
        self.schedule = Schedule::default()
            .then_shakes(shakes, Phase::Hot)
            .then(if repeats > 0 { Phase::Untangling } else { Phase::Hot }, UNTANGLING_TICKS)
            .then(Phase::Cooling, UNTANGLING_TICKS)
            .then(Phase::Watch { heat: COOLED }, WATCH_TICKS);
        self.repeats_left = repeats;
        self.last_tick = self.ticks.saturating_add(self.physics.settings.max_ticks);
        self.is_settled = false;
        self.phase_start.clear();
    }

    /// Calls the layout finished as it stands.
    #[cfg(feature = "pictures")]
    pub fn end(&mut self) {
        (self.schedule, self.is_settled) = (Schedule::default(), true);
    }

    pub fn set_packing(&mut self, packs: bool) {
        self.packs = packs && self.physics.allows_packing();
    }

    /// Goes on with another system on the same nodes, at the size that the law now asks for.
    pub fn replace_full(&mut self, full: Level) -> Result<(), SimulationError> {
        let mut positions = self.positions()?;
        self.levels = vec![full];
        if self.physics.law.is_short_range() && self.may_rescale() {
            let factor = self.unit() / Extent::of(self.level(), &positions, self.unit()).spacing;
            positions.iter_mut().for_each(|position| *position *= factor);
        }
        self.rescale(&mut positions);
        self.load(positions, Some(true))
    }

    fn may_rescale(&self) -> bool {
        !self.level().system.pinned.contains(&true)
    }

    /// Scales `positions` to the size at which the forces balance. If that would not fit the frame,
    /// the laws' unit shrinks with them, or most nodes would end on its walls.
    fn rescale(&mut self, positions: &mut [Vec3]) {
        let tick = self.next_tick();
        if !self.may_rescale() || tick.cutoff.is_some() {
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

    /// Hands `positions` to the back end, after packing them loosely if it is said how.
    pub fn load(
        &mut self,
        mut positions: Vec<Vec3>,
        keeps_directions: Option<bool>,
    ) -> Result<(), SimulationError> {
        if self.physics.settings.frame.is_some() {
            let half_frame = self.next_tick().half_frame;
            for (position, _) in positions
                .iter_mut()
                .zip(&self.level().system.pinned)
                .filter(|&(_, &pinned)| !pinned)
            {
                *position = position.clamp(-half_frame, half_frame);
            }
        }
        self.extent = Extent::of(self.level(), &positions, self.unit());
        if let Some(keeps_directions) = keeps_directions.filter(|_| self.packs) {
            packing::pack(
                self.level(),
                &mut positions,
                WORKING_GAP * self.extent.edge_length.max(self.unit()),
                keeps_directions,
            );
        }
        self.hand_over(&positions)
    }

    fn hand_over(&mut self, positions: &[Vec3]) -> Result<(), SimulationError> {
        self.motor.load(Arc::clone(&self.level().system), positions)?;
        self.preview = None;
        for (node, position) in self.held.clone() {
            self.hold(node, Some(position));
        }
        self.anchor_components()
    }

    /// Cancels the net push of the other components on each, as it is now. None then flies off, and
    /// one that strays feels a force back.
    fn anchor_components(&mut self) -> Result<(), SimulationError> {
        let level = self.level().clone();
        if !self.packs || level.components.count() < 2 {
            return Ok(());
        }
        let Some(forces) = self.motor.forces(&self.next_tick())? else { return Ok(()) };
        let pushes = packing::mean_pushes(&level, &forces.repulsion);
        self.motor.retether(|node, tether| {
            tether.counter_push = -pushes[level.components.of_node[node] as usize]
        });
        Ok(())
    }

    pub fn step(&mut self) -> Result<bool, SimulationError> {
        if !self.motor.advance(&self.next_tick())? {
            return Ok(false);
        }
        self.ticks += u64::from(self.is_on_full_graph());
        self.ticks_on_all_levels += 1;
        self.work_done += self.level().cost() as f64;
        if let Some((phase, ticks)) = self.schedule.advance() {
            self.end_phase(phase, ticks)?;
        }
        if self.motor.take_lost_work() && self.physics.settings.ticks.is_none() {
            self.wake(CHANGE_REPEATS, 0);
        }
        if self.is_on_full_graph() && self.ticks == self.last_tick && !self.has_ended() {
            self.schedule = Schedule::default();
            self.finish()?;
        }
        Ok(true)
    }

    fn begin_phase(&mut self) -> Result<(), SimulationError> {
        match self.schedule.phase() {
            Some(Phase::Untangling | Phase::Watch { .. }) => {
                self.phase_start = self.motor.positions()?
            }
            None if !self.is_on_full_graph() => return self.descend(),
            _ => {}
        }
        Ok(())
    }

    fn end_phase(&mut self, phase: Phase, ticks: u64) -> Result<(), SimulationError> {
        match phase {
            Phase::Untangling => {
                let (positions, movement) = self.measure_movement(ticks)?;
                if movement > UNTANGLED_MOVEMENT && self.repeats_left > 0 {
                    self.repeats_left -= 1;
                    self.schedule.first(phase, ticks);
                    self.anchor_components()?;
                } else if self.packs && self.level().components.count() > 1 {
                    self.load(positions, Some(true))?;
                }
            }
            // A twist that a shake has loosened takes long to slide out.
            Phase::Damped => self.repeats_left = FLAT_START_REPEATS,
            Phase::Watch { heat } => {
                self.is_settled = self.measure_movement(ticks)?.1 < RESTING_MOVEMENT;
                if self.is_settled || self.ticks >= self.last_tick {
                    return self.finish();
                }
                // A simmering layout may go on for long, and is looked at less often.
                let ticks =
                    if self.physics.settings.simmer > heat { UNTANGLING_TICKS } else { ticks };
                self.schedule.first(Phase::Watch { heat: heat / 2.0 }, ticks);
            }
            _ => {}
        }
        self.begin_phase()
    }

    /// The positions, and the movement per unit of time in edge lengths since the phase began.
    fn measure_movement(&mut self, ticks: u64) -> Result<(Vec<Vec3>, f32), SimulationError> {
        let positions = self.motor.positions()?;
        self.extent = Extent {
            centre: self.extent.centre,
            ..Extent::of(self.level(), &positions, self.unit())
        };
        let before = std::mem::take(&mut self.phase_start);
        let movement = if before.is_empty() {
            f32::MAX
        } else {
            extent::movement(self.level(), &before, &positions)
        };
        Ok((
            positions,
            movement / self.extent.edge_length / (ticks as f32 * self.time_step().min(1.0)),
        ))
    }

    fn descend(&mut self) -> Result<(), SimulationError> {
        let positions = self.motor.positions()?;
        let Some(coarse) = self.levels.pop() else { return Ok(()) };
        let (finer, unit) = (self.level().clone(), self.unit());
        let spacing = Extent::of(&coarse, &positions, unit).spacing * finer.scale / coarse.scale;
        let unit = if self.physics.law.is_short_range() { unit } else { spacing };
        let positions = coarse.hand_down(&positions, &finer, unit, &mut self.random);
        drop(coarse);
        self.begin_level(positions)
    }

    fn finish(&mut self) -> Result<(), SimulationError> {
        if !self.packs || self.level().components.count() < 2 {
            return Ok(());
        }
        let mut positions = self.motor.positions()?;
        let gap = Extent::of(self.level(), &positions, self.unit()).edge_length;
        packing::pack(self.level(), &mut positions, gap, true);
        self.hand_over(&positions)
    }

    pub fn next_tick(&self) -> Tick {
        let tick = self.physics.tick(
            self.ticks_on_all_levels,
            &self.schedule,
            &self.extent,
            self.frame_fit * self.level().scale,
        );
        let tick =
            Tick { time_step: self.time_step(), damping: tick.damping.powf(self.pace), ..tick };
        match self.is_on_full_graph() {
            true => Tick { number: self.ticks + 1, ..tick },
            false => Tick { number: 0, theta: tick.theta * COARSE_THETA_FACTOR, ..tick },
        }
    }

    fn time_step(&self) -> f32 {
        self.physics.settings.time_step * self.pace
    }

    fn level(&self) -> &Level {
        &self.levels[self.levels.len() - 1]
    }

    fn unit(&self) -> f32 {
        self.physics.unit * self.frame_fit * self.level().scale
    }

    pub fn is_on_full_graph(&self) -> bool {
        self.levels.len() == 1
    }

    /// The nodes of the level in motion.
    pub fn level_size(&self) -> usize {
        self.level().system.node_count()
    }

    pub fn has_ended(&self) -> bool {
        self.schedule.phase().is_none()
    }

    pub fn is_settled(&self) -> bool {
        self.is_settled
    }

    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    /// The share of the work foreseen so far that is done.
    pub fn progress(&self) -> f32 {
        let finer = self.levels[..self.levels.len() - 1]
            .iter()
            .map(|level| self.ticks_for(level) as f64 * level.cost() as f64);
        let left =
            finer.sum::<f64>() + self.schedule.ticks_left() as f64 * self.level().cost() as f64;
        if left == 0.0 { 1.0 } else { (self.work_done / (self.work_done + left)) as f32 }
    }

    /// Holds a node of the full graph, or on a coarse level its stand-in.
    pub fn hold(&mut self, node: usize, position: Option<Vec3>) {
        match position {
            Some(position) => self.held.insert(node, position),
            None => self.held.remove(&node),
        };
        if let Some(node) = self.preview().map_or(Some(node), |preview| preview.stand_in(node)) {
            self.motor.hold(node, position);
        }
    }

    /// Takes the pins of `full`, which is otherwise the same.
    pub fn repin(&mut self, full: Level) {
        if self.is_on_full_graph() {
            self.motor.repin(Arc::clone(&full.system));
        }
        self.levels[0] = full;
    }

    pub fn is_held(&self, node: usize) -> bool {
        self.held.contains_key(&node)
    }

    pub fn held(&self) -> impl Iterator<Item = usize> {
        self.held.keys().copied()
    }

    fn preview(&mut self) -> Option<&Preview> {
        let spacing = self.extent.spacing / self.level().scale;
        (self.levels.len() > 1)
            .then(|| &*self.preview.get_or_insert_with(|| Preview::new(&self.levels, spacing)))
    }

    /// The level's `positions` as positions of the full graph.
    pub fn for_full_graph(&mut self, positions: Vec<Vec3>) -> Vec<Vec3> {
        let extent = self.extent;
        self.preview().map(|preview| preview.spread(&positions, &extent)).unwrap_or(positions)
    }

    pub fn positions(&mut self) -> Result<Vec<Vec3>, SimulationError> {
        self.motor.positions().map(|positions| self.for_full_graph(positions))
    }
}
