//! Summary statistics of a list of numbers.

/// The extremes, middle and scatter of some numbers.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Spread {
    /// The smallest value.
    pub min: f64,
    /// The largest value.
    pub max: f64,
    /// The arithmetic mean.
    pub mean: f64,
    /// The middle one, or the mean of the middle two.
    pub median: f64,
    /// The standard deviation of the numbers as a whole population.
    pub deviation: f64,
}

impl Spread {
    /// The statistics of `values`; `None` if there are none.
    pub fn of(mut values: Vec<f64>) -> Option<Self> {
        let min = values.iter().copied().reduce(f64::min)?;
        let max = values.iter().copied().fold(min, f64::max);
        let count = values.len();
        let mean = values.iter().sum::<f64>() / count as f64;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        let mut ranked = |rank| *values.select_nth_unstable_by(rank, f64::total_cmp).1;
        let median = f64::midpoint(ranked((count - 1) / 2), ranked(count / 2));
        Some(Self { min, max, mean, median, deviation: (squares / count as f64).sqrt() })
    }

    /// The deviation over the mean, which does not depend on scale. `None` if the mean is 0.
    pub fn variation(&self) -> Option<f64> {
        (self.mean > 0.0).then(|| self.deviation / self.mean)
    }

    pub(super) fn with_max_as_one(&self) -> Option<Self> {
        let [min, max, mean, median, deviation] =
            [self.min, self.max, self.mean, self.median, self.deviation].map(|x| x / self.max);
        (self.max > 0.0).then_some(Self { min, max, mean, median, deviation })
    }
}
