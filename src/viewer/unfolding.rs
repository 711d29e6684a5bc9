//! Keeps the coarse levels of a multilevel start slow enough to watch.
//!
//! It sets the earliest time for each share of the run. A machine that is later than that is never
//! held back.

use std::time::Duration;

use web_time::Instant;

/// The coarse levels are only a part of the run, so they are held back for less than this.
const WHOLE_RUN: Duration = Duration::from_millis(1400);

#[derive(Default)]
pub(super) struct Unfolding {
    elapsed: Duration,
    /// `None` before the first tick, and during a pause.
    last_asked: Option<Instant>,
}

impl Unfolding {
    /// How long the next tick must wait, when this share of the run's work is done.
    pub fn delay(&mut self, now: Instant, progress: f32) -> Duration {
        self.elapsed += now - self.last_asked.replace(now).unwrap_or(now);
        // The root gives more time to the first levels, which cost little and decide the shape.
        WHOLE_RUN.mul_f32(progress.clamp(0.0, 1.0).sqrt()).saturating_sub(self.elapsed)
    }

    /// The time until the next [`Self::delay`] does not count.
    pub fn pause(&mut self) {
        self.last_asked = None;
    }
}
