//! How much work fits a frame, learnt from the time that earlier frames took on the device.

/// The time that a draft aims at, and within which a whole picture must be expected to start.
const FRAME_MS: f32 = 12.0;
/// Whole pictures go on until they take this multiple of that time.
const HYSTERESIS: f32 = 2.0;
/// Until the device is measured: about what a software driver manages.
const FIRST_ALLOWANCE: f32 = 64e3;
/// However slow the device: a thinner draft would no longer look like the graph.
const MIN_ALLOWANCE: f32 = 48e3;
/// The allowance ignores a change by less than this factor, which would make a draft shimmer.
const DEAD_BAND: f32 = 1.3;
/// After a change between drafts and drawing in full, so many frames tell how the two compare.
const COMPARED_FRAMES: u32 = 3;
/// If more frames in full were followed by drafts, the device or the picture has changed.
const MAX_TRIAL_FRAMES: u32 = 8;
const MAX_PENALTY: f32 = 16.0;

/// What a frame gave the device to do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Work {
    /// In the unit of [`super::costs::Costs`].
    pub(super) cost: f32,
    pub(super) is_draft: bool,
}

/// How much one frame may draw.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// The latest costs per millisecond. Their median counts, so that one hitch changes nothing.
    speeds: [f32; 3],
    /// Whether those are of drafts, and how many frames in a row were of that kind.
    streak: (bool, u32),
    /// The speed of the other kind, just before.
    compared_speed: Option<f32>,
    /// For a draft.
    allowance: f32,
    /// How much longer a cost takes in full than in a draft. Without it, a device on which the
    /// costs are far off would go back and forth between the two.
    penalty: f32,
    /// Whether the last picture fitted.
    is_whole: bool,
}

impl Default for Budget {
    fn default() -> Self {
        Self {
            speeds: [FIRST_ALLOWANCE / FRAME_MS; 3],
            streak: (true, 0),
            compared_speed: None,
            allowance: FIRST_ALLOWANCE,
            penalty: 1.0,
            is_whole: false,
        }
    }
}

impl Budget {
    /// Takes note that `work` took the device `ms`.
    pub fn learn(&mut self, Work { cost, is_draft }: Work, ms: f32) {
        // The time of so little work is that of clearing the layers.
        if cost < MIN_ALLOWANCE / 2.0 || ms <= 0.0 {
            return;
        }
        let (was_draft, frames) = self.streak;
        if is_draft != was_draft {
            self.compared_speed = (was_draft || frames <= MAX_TRIAL_FRAMES).then(|| self.speed());
            let factor = if is_draft { self.penalty } else { self.penalty.recip() };
            // No hitch makes a frame faster, so a single one can disprove a penalty.
            let least = if is_draft { 0.0 } else { cost / ms };
            self.speeds = self.speeds.map(|speed| (speed * factor).max(least));
        }
        self.streak = (is_draft, if is_draft == was_draft { frames.saturating_add(1) } else { 1 });
        self.speeds = [self.speeds[1], self.speeds[2], cost / ms];
        if let Some(other) = self.compared_speed.filter(|_| self.streak.1 <= COMPARED_FRAMES) {
            let ratio = if is_draft { self.speed() / other } else { other / self.speed() };
            self.penalty = ratio.clamp(1.0, MAX_PENALTY);
        }
        let allowance = FRAME_MS * self.speed() * if is_draft { 1.0 } else { self.penalty };
        if !(DEAD_BAND.recip()..DEAD_BAND).contains(&(allowance / self.allowance)) {
            self.allowance = allowance;
        }
    }

    fn speed(&self) -> f32 {
        let [one, other, last] = self.speeds;
        last.clamp(one.min(other), one.max(other))
    }

    pub(super) fn for_draft(&self) -> f32 {
        self.allowance.max(MIN_ALLOWANCE)
    }

    pub(super) fn in_full(&self) -> f32 {
        (self.allowance / self.penalty).max(MIN_ALLOWANCE)
    }

    /// Decides whether a new picture, which has this cost in full, is drawn whole.
    pub(super) fn admits(&mut self, cost: f32) -> bool {
        self.is_whole = cost <= self.in_full() * if self.is_whole { HYSTERESIS } else { 1.0 };
        self.is_whole
    }
}
