//! Moving a run on: its ticks, and the decisions where a phase ends.
//!
//! The host needs the positions only at those ends, so a GPU's queue stays full in between.

use super::{CHANGE_REPEATS, FLAT_START_REPEATS, Run, UNTANGLING_TICKS};
use crate::physics::{Advance, SimulationError, Tick};
use crate::simulation::accuracy::{self, Accuracy};
use crate::simulation::extent::{self, Extent};
use crate::simulation::schedule::{COOLED, Phase, Schedule, WATCH_TICKS};

/// Movement per unit of time, in edge lengths, below which a hot layout has untangled and a cooled one rests.
const UNTANGLED_MOVEMENT: f32 = 0.01;
const RESTING_MOVEMENT: f32 = 0.002;
/// A large forest starts without crossings. Long steps and rough forces would shake its twigs across each other.
const CAREFUL_PACE: f32 = 0.5;
const CAREFUL_THETA_FACTOR: f32 = 0.625;
/// A coarse level need not be exact, so it gets a wider opening angle.
const COARSE_THETA_FACTOR: f32 = 1.25;

impl Run {
    /// Starts one tick, or one slice of a slow tick. On a GPU the work goes on after the call.
    pub fn advance(&mut self) -> Result<Advance, SimulationError> {
        if !self.poll_pending()? || !self.poll_anchors()? {
            return Ok(Advance::Waiting);
        }
        self.free_surroundings();
        let advance = self.backend.advance(&self.next_tick())?;
        if advance == Advance::Tick {
            self.ticks += u64::from(self.is_on_full_graph());
            self.ticks_on_all_levels += 1;
            self.work_done += self.level().cost() as f64;
            self.pending.ended_phase = self.schedule.advance();
            self.pending.has_reached_last_tick =
                self.is_on_full_graph() && self.ticks == self.last_tick;
            self.poll_pending()?;
        }
        Ok(advance)
    }

    /// Does the work that waits for the positions, if they are there. Says whether none is left.
    pub fn poll_pending(&mut self) -> Result<bool, SimulationError> {
        if self.awaits_system() || (self.pending.needs_positions() && !self.backend.poll_copy()?) {
            return Ok(false);
        }
        self.make_up_for_lost_ticks();
        if let Some((phase, ticks)) = self.pending.ended_phase.take() {
            self.end_phase(phase, ticks)?;
        }
        if std::mem::take(&mut self.pending.has_reached_last_tick) && !self.has_ended() {
            self.schedule = Schedule::default();
            self.finish()?;
        }
        if std::mem::take(&mut self.pending.must_refit) {
            self.refit()?;
        }
        Ok(true)
    }

    /// After a lost device the positions are older than the schedule, so its phases are planned anew.
    fn make_up_for_lost_ticks(&mut self) {
        let lost = self.backend.take_lost_ticks();
        if lost == 0 {
            return;
        }
        (self.pending.ended_phase, self.pending.has_reached_last_tick) = (None, false);
        self.phase_start.clear();
        if !self.is_on_full_graph() {
            self.plan_level();
        } else if self.settings().ticks == Some(self.last_tick) {
            self.ticks = self.ticks.saturating_sub(lost);
            self.plan(0, UNTANGLING_TICKS);
        } else {
            self.wake(CHANGE_REPEATS, 0);
        }
    }

    /// Lays out the phases of the present level.
    pub(super) fn plan(&mut self, hot: u64, cooling: u64) {
        let settings = &self.physics.settings;
        let heat_up = if self.repeats_left > 0 { Phase::Untangling } else { Phase::Hot };
        let (schedule, watch) = (Schedule::default(), Phase::Watch { heat: COOLED });
        let after_heat = Schedule::default().then_shakes(settings.shakes, Phase::Hot).ticks_left()
            + cooling
            + WATCH_TICKS;
        self.schedule = match settings.ticks.map(|exact| exact.saturating_sub(self.ticks)) {
            _ if !self.is_on_full_graph() || self.is_a_try => {
                schedule.then(Phase::Hot, hot).then(Phase::Cooling, cooling)
            }
            _ if self.ticks >= self.last_tick => schedule,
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
            // Cooling a layout that has had too few ticks would only make it look settled.
            Some(ticks) => schedule
                .then(Phase::Hot, ticks.saturating_sub(WATCH_TICKS))
                .then(Phase::Watch { heat: 1.0 }, ticks.min(WATCH_TICKS)),
        };
        self.is_settled = false;
    }

    /// Runs again from full heat. Coarse levels are hot already.
    pub(super) fn wake(&mut self, repeats: u32, shakes: u32) {
        if !self.is_on_full_graph() || self.system().node_count() == 0 {
            return;
        }
        self.schedule = Schedule::default()
            .then_shakes(shakes, Phase::Hot)
            .then(if repeats > 0 { Phase::Untangling } else { Phase::Hot }, UNTANGLING_TICKS)
            .then(Phase::Cooling, UNTANGLING_TICKS)
            .then(Phase::Watch { heat: COOLED }, WATCH_TICKS);
        (self.pending.ended_phase, self.pending.has_reached_last_tick) = (None, false);
        self.repeats_left = repeats;
        self.last_tick = self.ticks.saturating_add(self.physics.settings.max_ticks);
        self.is_settled = false;
        self.phase_start.clear();
    }

    /// The back end's copy of the positions must be current, here and in what follows.
    pub(super) fn begin_phase(&mut self) -> Result<(), SimulationError> {
        match self.schedule.phase() {
            Some(Phase::Untangling | Phase::Watch { .. }) => {
                self.phase_start = self.backend.copy().to_vec();
            }
            None if !self.is_on_full_graph() => return self.descend(),
            _ => {}
        }
        Ok(())
    }

    fn end_phase(&mut self, phase: Phase, ticks: u64) -> Result<(), SimulationError> {
        match phase {
            Phase::Untangling => {
                if self.measure_movement(ticks) > UNTANGLED_MOVEMENT && self.repeats_left > 0 {
                    self.repeats_left -= 1;
                    self.schedule.first(phase, ticks);
                    self.pending.must_anchor = self.packs_components();
                } else if self.packs_components() {
                    self.load(self.backend.copy().to_vec(), Some(true))?;
                }
            }
            // A twist that a shake has loosened takes long to slide out.
            Phase::Damped => self.repeats_left = FLAT_START_REPEATS,
            Phase::Watch { heat } => {
                self.is_settled = self.measure_movement(ticks) < RESTING_MOVEMENT;
                if self.is_settled || self.ticks >= self.last_tick {
                    return self.finish();
                }
                // A simmering layout may go on for long, and is looked at less often.
                let ticks = if self.settings().simmer > heat { UNTANGLING_TICKS } else { ticks };
                self.schedule.first(Phase::Watch { heat: heat / 2.0 }, ticks);
            }
            _ => {}
        }
        self.begin_phase()
    }

    /// The movement since the phase began, in edge lengths per unit of time.
    fn measure_movement(&mut self, ticks: u64) -> f32 {
        let (positions, centre) = (self.backend.copy(), self.extent.centre);
        self.extent = Extent { centre, ..Extent::of(self.level(), positions, self.unit()) };
        let before = std::mem::take(&mut self.phase_start);
        let movement = match before.is_empty() {
            true => f32::MAX,
            false => extent::movement(self.level(), &before, positions),
        };
        movement / self.extent.edge_length / (ticks as f32 * self.time_step().min(1.0))
    }

    pub(super) fn next_tick(&self) -> Tick {
        let scale = self.frame_fit * self.level().scale;
        let mut tick =
            self.physics.tick(self.ticks_on_all_levels, &self.schedule, &self.extent, scale);
        if self.is_careful {
            tick.time_step = self.time_step();
            tick.damping = tick.damping.powf(CAREFUL_PACE);
            tick.theta *= CAREFUL_THETA_FACTOR;
        }
        tick.ordinal = self.ticks_on_all_levels + 1;
        match self.is_on_full_graph() {
            true => Tick { number: self.ticks + 1, ..tick },
            false => Tick { number: 0, theta: tick.theta * COARSE_THETA_FACTOR, ..tick },
        }
    }

    pub(super) fn time_step(&self) -> f32 {
        self.settings().time_step * if self.is_careful { CAREFUL_PACE } else { 1.0 }
    }

    /// Finds the forces without moving a node, and holds them against the sum over all pairs.
    /// There must be a node.
    pub fn poll_accuracy(&mut self) -> Result<Option<Accuracy>, SimulationError> {
        if !self.poll_pending()? || !self.poll_anchors()? || !self.backend.poll_copy()? {
            return Ok(None);
        }
        let tick = self.next_tick();
        let forces = self.backend.poll_forces(&tick)?;
        let (positions, charges) = (self.backend.copy(), &self.level().system.charges);
        Ok(forces.map(|forces| Accuracy {
            interactions_per_node: forces.interactions_per_node,
            force_error: accuracy::force_error(&tick, positions, charges, &forces.repulsion),
        }))
    }

    /// Finds the forces once without moving a node, which compiles the shaders. Says whether that is done.
    pub fn poll_warm_up(&mut self) -> Result<bool, SimulationError> {
        Ok(self.poll_anchors()? && self.backend.poll_forces(&self.next_tick())?.is_some())
    }
}
