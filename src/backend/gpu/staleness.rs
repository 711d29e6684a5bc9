//! Deciding on the host which ticks sort.
//!
//! Each tick measures how much the groups' boxes changed, but the host hears of that late. So a tick
//! is taken to change as much as one a fixed number of ticks before it. It never goes by the latest
//! measure that happens to have arrived, which would make the result depend on timing.

use std::collections::VecDeque;

use super::tuning::MAX_TICKS_PER_SUBMISSION;
use crate::physics::{STALENESS_LIMIT, Tick};

/// What the device's fixed point counts as a change of 1, the largest.
pub(super) const CHANGE_SCALE: f32 = (1_u32 << 30) as f32;
/// Two full submissions, so that waiting for a measure leaves the device with work.
const MAX_LAG: u64 = 2 * MAX_TICKS_PER_SUBMISSION as u64;
/// The first ticks have no measure to go by, and all sort. From there the lag grows.
const BLIND_TICKS: u64 = 4;

/// What one tick does about the order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Plan {
    pub sorts: bool,
    /// The number under which its change is to be handed in, if one is expected.
    pub measure: Option<u64>,
}

#[derive(Default)]
pub(super) struct Staleness {
    /// The changes since the last sort, as estimated.
    sum: f32,
    /// Whether the nodes are where the last tree was built.
    is_tree_current: bool,
    next_number: u64,
    /// The number of the first tick under the present forces.
    first_number: u64,
    measures: VecDeque<(u64, f32)>,
}

impl Staleness {
    /// For the next tick; `None` until the measure that it goes by has arrived.
    pub fn plan(&mut self) -> Option<Plan> {
        if self.is_tree_current {
            return Some(Plan { sorts: false, measure: None });
        }
        let (number, age) = (self.next_number, self.next_number - self.first_number);
        self.sum += match age {
            ..BLIND_TICKS => STALENESS_LIMIT,
            _ => self.change_of(number - age.div_ceil(2).min(MAX_LAG))?,
        };
        let sorts = self.sum >= STALENESS_LIMIT;
        if sorts {
            self.sum = 0.0;
        }
        (self.next_number, self.is_tree_current) = (number + 1, true);
        Some(Plan { sorts, measure: Some(number) })
    }

    fn change_of(&mut self, wanted: u64) -> Option<f32> {
        self.measures.retain(|&(number, _)| number >= wanted);
        self.measures.front().map(|&(_, change)| change)
    }

    pub fn note_move(&mut self) {
        self.is_tree_current = false;
    }

    /// Hands in what the device measured, in the order of the numbers.
    pub fn receive(&mut self, number: u64, change: u32) {
        if self.is_current(number) {
            self.measures.push_back((number, change as f32 / CHANGE_SCALE));
        }
    }

    /// Disregards the ticks so far.
    pub fn start_over(&mut self) {
        self.first_number = self.next_number;
        self.measures.clear();
    }

    /// Whether the tick of this number ran under the present forces.
    pub fn is_current(&self, number: u64) -> bool {
        number >= self.first_number
    }
}

/// Whether `tick` has other forces or more heat than the `earlier` one, and so may move the nodes far more.
pub(super) fn stirs(earlier: &Tick, tick: &Tick) -> bool {
    let forces = |tick: &Tick| {
        let Tick { charge, stiffness, rest_length, gravity, strong_gravity, half_frame, .. } =
            *tick;
        (charge, stiffness, rest_length, gravity, strong_gravity, half_frame)
    };
    !tick.repels_like(earlier)
        || forces(tick) != forces(earlier)
        || tick.heat > earlier.heat
        || tick.damping > earlier.damping
        || tick.time_step > earlier.time_step
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The ticks that sort, if each measure arrives after `delay` ticks or when it is waited for.
    fn sorting_ticks(delay: usize, change: impl Fn(u64) -> f32) -> Vec<u64> {
        let (mut staleness, mut unheard) = (Staleness::default(), VecDeque::new());
        let sorts = |_: &u64| loop {
            let plan = staleness.plan();
            unheard.extend(plan.and_then(|plan| plan.measure));
            if plan.is_none() || unheard.len() > delay {
                let number = unheard.pop_front().unwrap();
                staleness.receive(number, (change(number) * CHANGE_SCALE) as u32);
            }
            if let Some(plan) = plan {
                staleness.note_move();
                break plan.sorts;
            }
        };
        (0..100).filter(sorts).collect()
    }

    #[test]
    fn sorts_follow_the_changes_however_late_they_arrive() {
        let burst = |tick| if (50..56).contains(&tick) { 0.6 * STALENESS_LIMIT } else { 0.0 };
        for delay in [0, 3, 1000] {
            assert_eq!(sorting_ticks(delay, burst), [0, 1, 2, 3, 67, 69, 71]);
        }
    }
}
