//! How heat and friction change over a run.

use std::collections::VecDeque;

use crate::physics::{Cooling, Settings};

/// The heat at which cooling ends, and the layout is watched for rest.
pub(super) const COOLED: f32 = 0.01;
pub(super) const WATCH_TICKS: u64 = 4;
/// Friction rises as this power of the heat falls, so that nothing coasts on into the rest.
const FRICTION_RISE: f32 = 0.3;
const FREE_TICKS: u64 = 60;
const DAMPED_TICKS: u64 = 20;
/// After the last shake the layout needs to find its own size again.
const RECOVERY_TICKS: u64 = 100;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Phase {
    /// Full heat.
    Hot,
    /// Full heat, after which the run may go on like this if the layout is still changing.
    Untangling,
    /// Half of a shake: no friction, weak repulsion, and random kicks.
    Free,
    /// The other half: heavy friction.
    Damped,
    /// Falling heat.
    Cooling,
    /// Steady heat, while the movement is measured.
    Watch { heat: f32 },
}

/// The phases to come, each with its length in ticks.
#[derive(Clone, Debug, Default)]
pub(super) struct Schedule {
    phases: VecDeque<(Phase, u64)>,
    elapsed: u64,
}

impl Schedule {
    pub fn then(mut self, phase: Phase, ticks: u64) -> Self {
        self.phases.extend((ticks > 0).then_some((phase, ticks)));
        self
    }

    /// `recovery` is the hot phase that follows the last shake.
    pub fn then_shakes(self, count: u32, recovery: Phase) -> Self {
        let shake = |schedule: Self, _| {
            schedule.then(Phase::Free, FREE_TICKS).then(Phase::Damped, DAMPED_TICKS)
        };
        (0..count).fold(self, shake).then(recovery, if count > 0 { RECOVERY_TICKS } else { 0 })
    }

    /// Puts a phase before the others, when one has just ended.
    pub fn first(&mut self, phase: Phase, ticks: u64) {
        self.phases.push_front((phase, ticks));
    }

    pub fn phase(&self) -> Option<Phase> {
        self.phases.front().map(|&(phase, _)| phase)
    }

    pub fn ticks_left(&self) -> u64 {
        self.phases.iter().fold(0, |sum: u64, &(_, ticks)| sum.saturating_add(ticks)) - self.elapsed
    }

    /// Counts a tick, and returns the phase that it ended, with its length.
    pub fn advance(&mut self) -> Option<(Phase, u64)> {
        self.elapsed += u64::from(!self.phases.is_empty());
        let ended = self.phases.pop_front_if(|&mut (_, ticks)| ticks == self.elapsed)?;
        self.elapsed = 0;
        Some(ended)
    }

    pub fn heat(&self, settings: &Settings) -> f32 {
        let heat = match self.phases.front() {
            None => return 0.0,
            Some(&(Phase::Watch { heat }, _)) => heat,
            Some(&(Phase::Cooling, ticks)) => {
                let share = (self.elapsed + 1) as f32 / ticks as f32;
                match (&settings.cooling_curve, settings.cooling) {
                    (Some(curve), _) => curve.heat(share),
                    (None, Cooling::Linear) => 1.0 - share * (1.0 - COOLED),
                    (None, Cooling::Exponential) => COOLED.powf(share),
                }
            }
            Some(_) => 1.0,
        };
        heat.max(settings.simmer)
    }

    pub fn friction(&self, settings: &Settings) -> f32 {
        match self.phase() {
            Some(Phase::Free) => 0.0,
            Some(Phase::Damped) => settings.friction.max(0.5),
            _ => 1.0 - (1.0 - settings.friction) * self.heat(settings).powf(FRICTION_RISE),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn heats(settings: &Settings) -> Vec<f32> {
        let mut schedule = Schedule::default().then(Phase::Hot, 1).then(Phase::Cooling, 2);
        let heat_and_advance = |_| (schedule.heat(settings), schedule.advance()).0;
        (0..4).map(heat_and_advance).map(|heat| (heat * 1000.0).round() / 1000.0).collect()
    }

    #[test]
    fn heat_falls_by_steps_or_by_shares_and_not_below_the_simmer() {
        let cooling_curve = crate::physics::CoolingCurve::sample(|done| 2.0 - 3.0 * done).ok();
        assert_eq!(heats(&Settings { cooling_curve, ..Settings::default() }), [1.0, 0.5, 0.0, 0.0]);
        assert_eq!(heats(&Settings::default()), [1.0, 0.505, 0.01, 0.0]);
        assert_eq!(
            heats(&Settings { cooling: Cooling::Exponential, ..Settings::default() }),
            [1.0, 0.1, 0.01, 0.0]
        );
        assert_eq!(
            heats(&Settings { simmer: 0.25, ..Settings::default() }),
            [1.0, 0.505, 0.25, 0.0]
        );
    }
}
