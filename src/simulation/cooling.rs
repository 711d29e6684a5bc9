//! How the heat of a run falls.

/// Full heat for two thirds of the run, then a straight fall to nothing.
#[derive(Clone, Debug)]
pub(super) struct Cooling {
    length: u64,
    elapsed: u64,
}

impl Cooling {
    pub fn new(length: u64) -> Self {
        Self { length, elapsed: 0 }
    }

    pub fn heat(&self) -> f32 {
        (3.0 * (1.0 - self.progress())).min(1.0)
    }

    pub fn progress(&self) -> f32 {
        if self.is_cold() { 1.0 } else { self.elapsed as f32 / self.length as f32 }
    }

    pub fn is_cold(&self) -> bool {
        self.elapsed >= self.length
    }

    pub fn advance(&mut self) {
        self.elapsed += 1;
    }
}
