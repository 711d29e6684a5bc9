//! How many ticks a frame gets.

/// What ticks may take of a frame at 60 Hz.
const MIN_TICKING_MS: f64 = 12.0;
/// Faster than this, a layout is over before one has seen it untangle.
pub(super) const MAX_TICKS_PER_SECOND: f64 = 120.0;

/// Recent costs. Zero where nothing is known yet.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Costs {
    pub frame_ms: f64,
    pub tick_ms: f64,
    pub draw_ms: f64,
}

/// Ticks get as much time as drawing takes, so that slow drawing does not starve the layout.
pub(super) fn ticks_per_frame(costs: Costs) -> u32 {
    let fitting = MIN_TICKING_MS.max(costs.draw_ms) / costs.tick_ms.max(1e-3);
    let watchable = (MAX_TICKS_PER_SECOND * costs.frame_ms / 1e3).round();
    if costs.tick_ms > 0.0 { (fitting.min(watchable) as u32).max(1) } else { 1 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_fill_the_frame_but_stay_watchable() {
        let ticks =
            |frame_ms, tick_ms, draw_ms| ticks_per_frame(Costs { frame_ms, tick_ms, draw_ms });
        assert_eq!(ticks(0.0, 0.0, 0.0), 1, "nothing known");
        assert_eq!(ticks(16.7, 0.2, 1.0), 2, "fast device");
        assert_eq!(ticks(1.0, 0.2, 0.5), 1, "fast device without vsync");
        assert_eq!(ticks(200.0, 20.0, 100.0), 5, "slow drawing");
        assert_eq!(ticks(900.0, 800.0, 40.0), 1, "slow ticks");
    }
}
