//! Decides how many ticks each frame gets.

use std::num::NonZeroU32;
use std::time::Duration;

use super::document::Status;

/// The time that ticks may take of a frame at 60 Hz.
const MIN_TICKING_MS: f64 = 12.0;
/// Any faster, and a layout would be over before the user has seen it untangle.
const MAX_TICKS_PER_SECOND: f64 = 120.0;
/// While the graph unfolds, ticks may take this multiple of the time that drawing takes.
const UNFOLDING_PER_DRAWING: f64 = 6.0;
/// But a frame comes at least this often.
const MAX_UNFOLDING_MS: f64 = 400.0;

/// The ticks that the worker may run for one frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct TickBudget {
    pub ticks: u32,
    /// If set, the worker then goes on with one tick per interval while the frame is drawn, and
    /// deducts those ticks from the next budget.
    pub run_ahead: Option<Duration>,
    /// If set, coarse levels go by the clock of [`super::unfolding`], whatever the frames do. While
    /// they are behind it, the budget stays open for this long.
    pub catching_up: Option<Duration>,
}

/// Recent costs. Zero where nothing is known yet.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Costs {
    pub frame_ms: f64,
    pub tick_ms: f64,
    pub draw_ms: f64,
}

#[derive(Default)]
pub(crate) struct Pace {
    /// `None` adapts to the costs.
    pub ticks_per_frame: Option<NonZeroU32>,
    pub is_paused: bool,
    pub wants_step: bool,
    /// Whether the worker has yet to finish the last budget.
    pub is_budget_open: bool,
}

impl Pace {
    /// The next frame's budget, if there is anything to run and the last one is finished.
    pub fn tick_budget(&mut self, status: &Status, costs: Costs) -> Option<TickBudget> {
        if self.is_budget_open {
            return None;
        }
        let budget = match self.ticks_per_frame {
            _ if std::mem::take(&mut self.wants_step) => {
                TickBudget { ticks: 1, ..Default::default() }
            }
            _ if self.is_paused || status.is_at_rest => return None,
            Some(ticks) => TickBudget { ticks: ticks.get(), ..Default::default() },
            None => adapted(status, costs),
        };
        self.is_budget_open = true;
        Some(budget)
    }
}

/// Ticks get as much time as drawing takes, so that slow drawing does not starve the layout.
fn adapted(status: &Status, costs: Costs) -> TickBudget {
    if status.coarse_node_count.is_some() {
        let ms = (UNFOLDING_PER_DRAWING * costs.draw_ms).clamp(MIN_TICKING_MS, MAX_UNFOLDING_MS);
        return TickBudget {
            ticks: 1,
            run_ahead: None,
            catching_up: Some(Duration::from_secs_f64(ms / 1e3)),
        };
    }
    let fitting = MIN_TICKING_MS.max(costs.draw_ms) / costs.tick_ms.max(1e-3);
    let watchable = (MAX_TICKS_PER_SECOND * costs.frame_ms / 1e3).round().max(1.0);
    let ticks = if costs.tick_ms > 0.0 { (fitting.min(watchable) as u32).max(1) } else { 1 };
    // On a GPU, running ahead would only delay the drawing.
    let interval = Duration::from_secs_f64(MAX_TICKS_PER_SECOND.recip());
    TickBudget { ticks, run_ahead: (!status.is_on_gpu).then_some(interval), catching_up: None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_fill_the_frame_but_stay_watchable() {
        let ticks = |frame_ms, tick_ms, draw_ms| {
            adapted(&Status::default(), Costs { frame_ms, tick_ms, draw_ms }).ticks
        };
        assert_eq!(ticks(0.0, 0.0, 0.0), 1, "nothing known");
        assert_eq!(ticks(16.7, 0.2, 1.0), 2, "fast device");
        assert_eq!(ticks(1.0, 0.2, 0.5), 1, "fast device without vsync");
        assert_eq!(ticks(200.0, 20.0, 100.0), 5, "slow drawing");
        assert_eq!(ticks(900.0, 800.0, 40.0), 1, "slow ticks");
    }
}
