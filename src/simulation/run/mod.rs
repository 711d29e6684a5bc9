//! One run: down the levels, through the phases of heat, to rest.
//!
//! The host reads the positions only where a level or a phase ends.

mod beginning;
mod placing;

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::Vec3;

use super::Engine;
use super::extent::{self, Extent};
use super::fallback::FallbackBackend;
use super::levels::{Level, Preview};
use super::physics::Physics;
use super::schedule::{COOLED, Phase, Schedule, WATCH_TICKS};
use crate::graph::Random;
use crate::physics::{SimulationError, Tick};

/// A stretch of full heat, after which the run looks whether the layout still changes.
const UNTANGLING_TICKS: u64 = 100;
/// How often that stretch may be repeated after a flat start, and after a change.
pub(super) const FLAT_START_REPEATS: u32 = 12;
pub(super) const CHANGE_REPEATS: u32 = 3;
/// Movement per unit of time, in edge lengths, below which a hot layout has untangled and a cooled one rests.
const UNTANGLED_MOVEMENT: f32 = 0.01;
const RESTING_MOVEMENT: f32 = 0.002;
/// A large forest starts without crossings. Long steps and rough forces would shake its twigs across each other.
const CAREFUL_PACE: f32 = 0.5;
const CAREFUL_THETA_FACTOR: f32 = 0.625;
/// A coarse level is only a sketch, and can bear a wider opening angle.
const COARSE_THETA_FACTOR: f32 = 1.25;

pub(super) struct Run {
    pub physics: Physics,
    pub backend: FallbackBackend,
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
    /// Whether the run began radially, on a large forest.
    is_careful: bool,
    held: BTreeMap<usize, Vec3>,
    ticks: u64,
    ticks_on_all_levels: u64,
    work_done: f64,
}

impl Run {
    /// A run that has not begun.
    pub fn new(full: Level, physics: Physics, engine: Engine) -> Self {
        Self {
            backend: FallbackBackend::new(engine, Arc::clone(&full.system)),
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
            is_careful: false,
            held: BTreeMap::new(),
            ticks: 0,
            ticks_on_all_levels: 0,
            work_done: 0.0,
        }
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

    pub fn step(&mut self) -> Result<bool, SimulationError> {
        if !self.backend.advance(&self.next_tick())? {
            return Ok(false);
        }
        self.ticks += u64::from(self.is_on_full_graph());
        self.ticks_on_all_levels += 1;
        self.work_done += self.level().cost() as f64;
        if let Some((phase, ticks)) = self.schedule.advance() {
            self.end_phase(phase, ticks)?;
        }
        if self.backend.take_lost_work() && self.physics.settings.ticks.is_none() {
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
                self.phase_start = self.backend.positions()?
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
        let positions = self.backend.positions()?;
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

    pub fn next_tick(&self) -> Tick {
        let tick = self.physics.tick(
            self.ticks_on_all_levels,
            &self.schedule,
            &self.extent,
            self.frame_fit * self.level().scale,
        );
        let tick = match self.is_careful {
            true => Tick {
                time_step: self.time_step(),
                damping: tick.damping.powf(CAREFUL_PACE),
                theta: tick.theta * CAREFUL_THETA_FACTOR,
                ..tick
            },
            false => tick,
        };
        let tick = Tick { ordinal: self.ticks_on_all_levels + 1, ..tick };
        match self.is_on_full_graph() {
            true => Tick { number: self.ticks + 1, ..tick },
            false => Tick { number: 0, theta: tick.theta * COARSE_THETA_FACTOR, ..tick },
        }
    }

    fn time_step(&self) -> f32 {
        self.physics.settings.time_step * if self.is_careful { CAREFUL_PACE } else { 1.0 }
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

    pub fn ticks_on_all_levels(&self) -> u64 {
        self.ticks_on_all_levels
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
            self.backend.hold(node, position);
        }
    }

    /// Takes the pins of `full`, which is otherwise the same.
    pub fn repin(&mut self, full: Level) {
        if self.is_on_full_graph() {
            self.backend.repin(Arc::clone(&full.system));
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
        self.backend.positions().map(|positions| self.for_full_graph(positions))
    }
}
