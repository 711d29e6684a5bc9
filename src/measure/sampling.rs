//! Seeded samples, for measures that would take too long in full.

use crate::graph::Random;

/// How much work a measure may do before it turns to a sample.
///
/// Work is counted in steps, not in time, so a result is the same on every machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// A tenth of the usual, for measuring again and again while a layout runs.
    Quick,
    /// Exact if that is fast, and sampled otherwise.
    #[default]
    Usual,
    /// Never sampled, however long it takes.
    Exact,
}

impl Effort {
    /// Whether `steps` fit a budget that is `usual_steps` at the usual effort.
    pub(super) fn affords(self, steps: usize, usual_steps: usize) -> bool {
        steps <= self.scale(usual_steps)
    }

    pub(super) fn scale(self, usual: usize) -> usize {
        match self {
            Self::Quick => usual / 10,
            Self::Usual => usual,
            Self::Exact => usize::MAX,
        }
    }
}

/// A figure that is exact, or else estimated from a sample.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The figure.
    pub value: f64,
    /// The standard error if the figure was sampled; `None` if it is exact.
    pub standard_error: Option<f64>,
}

impl Estimate {
    /// A figure that was not sampled.
    pub fn exact(value: f64) -> Self {
        Self { value, standard_error: None }
    }

    /// The mean of a `population`, from some or all of its `values`.
    pub(super) fn mean(values: &[f64], population: usize) -> Self {
        let count = values.len() as f64;
        let value = values.iter().sum::<f64>() / count;
        let squares: f64 = values.iter().map(|each| (each - value).powi(2)).sum();
        let unseen_share = 1.0 - count / population as f64;
        let error = || (unseen_share * squares / (count * (count - 1.0))).sqrt();
        Self { value, standard_error: (values.len() < population).then(error) }
    }
}

/// `size` of `items`, or all if they are fewer, in their own order.
pub(super) fn sample(mut items: Vec<usize>, size: usize) -> Vec<usize> {
    if size < items.len() {
        let mut random = Random::new(1);
        for place in 0..size {
            let other = place + random.below(items.len() - place);
            items.swap(place, other);
        }
        items.truncate(size);
        items.sort_unstable();
    }
    items
}
