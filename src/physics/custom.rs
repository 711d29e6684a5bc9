//! A user's own functions, sampled into tables so that every back end can evaluate them.

use std::fmt;
use std::sync::Arc;

use super::SimulationError;

/// Rows are found by the leading bits of a squared distance: 32 rows to each doubling.
pub(crate) const ROW_SHIFT: u32 = 18;
pub(crate) const ROW_COUNT: usize = 2048;
/// The bits of 2⁻¹⁴, the least squared distance in the table, and of the greatest, just below 2⁵⁰.
pub(crate) const FIRST_BITS: u32 = (127 - 14) << 23;
pub(crate) const LAST_BITS: u32 = FIRST_BITS + ((ROW_COUNT as u32) << ROW_SHIFT) - 1;
/// Stronger forces are cut down to this, so that sums of them stay finite.
const STRONGEST: f64 = 1e12;
const CURVE_STEPS: usize = 256;

/// Force per unit of distance where a row begins, and its derivative by the squared distance:
/// first for the push, then for the pull. Matches `law_table` in shaders/shared/laws.wgsl.
pub(crate) type Row = [f32; 4];

/// A force law of your own, for every back end.
///
/// ```
/// use springloom::{CustomLaw, Graph, Settings};
///
/// // These balance at a distance of 2.
/// let law = CustomLaw::new(|distance| 8.0 / distance, |length| length * length)?;
/// let pair = Graph::from_pairs([("a", "b")]);
/// let layout = springloom::layout_with(&pair, Settings::default().custom_law(law))?;
/// assert!((layout.distance("a", "b").unwrap() - 2.0).abs() < 0.01);
/// # Ok::<(), springloom::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct CustomLaw {
    pub(crate) rows: Arc<[Row]>,
}

impl CustomLaw {
    pub(crate) fn sample(
        push: impl Fn(f64) -> f64,
        pull: impl Fn(f64) -> f64,
    ) -> Result<Self, SimulationError> {
        let row = |index: u32| {
            let squares = [index, index + 1]
                .map(|index| f64::from(f32::from_bits(FIRST_BITS + (index << ROW_SHIFT))));
            let line = |force: &dyn Fn(f64) -> f64, name| {
                let [start, end] = squares.map(|square| {
                    force(square.sqrt()).clamp(-STRONGEST, STRONGEST) / square.sqrt()
                });
                match (end - start) / (squares[1] - squares[0]) {
                    slope if slope.is_nan() => Err(not_a_number(name, squares[0].sqrt())),
                    slope => Ok([start as f32, slope as f32]),
                }
            };
            let ([push, push_slope], [pull, pull_slope]) =
                (line(&push, "the push")?, line(&pull, "the pull")?);
            Ok([push, push_slope, pull, pull_slope])
        };
        Ok(Self { rows: (0..ROW_COUNT as u32).map(row).collect::<Result<_, _>>()? })
    }

    /// The push and the pull per unit of distance.
    pub(crate) fn per_distance(&self, distance2: f64) -> [f64; 2] {
        let bits = (distance2 as f32).to_bits().clamp(FIRST_BITS, LAST_BITS);
        let into_row = f32::from_bits(bits) - f32::from_bits(bits >> ROW_SHIFT << ROW_SHIFT);
        let row = self.rows[((bits - FIRST_BITS) >> ROW_SHIFT) as usize];
        [row[0] + row[1] * into_row, row[2] + row[3] * into_row].map(f64::from)
    }
}

/// A cooling function of your own.
///
/// ```
/// use springloom::{CoolingCurve, Settings};
///
/// let settings = Settings::default().cooling_curve(CoolingCurve::new(|done| (1.0 - done).powi(3))?);
/// # Ok::<(), springloom::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct CoolingCurve {
    heats: Arc<[f32]>,
}

impl CoolingCurve {
    pub(crate) fn sample(heat: impl Fn(f64) -> f64) -> Result<Self, SimulationError> {
        let at_step = |step| match step as f64 / CURVE_STEPS as f64 {
            done if heat(done).is_nan() => Err(not_a_number("the heat", done)),
            done => Ok(heat(done).clamp(0.0, 1.0) as f32),
        };
        Ok(Self { heats: (0..=CURVE_STEPS).map(at_step).collect::<Result<_, _>>()? })
    }

    pub(crate) fn heat(&self, done: f32) -> f32 {
        self.heats[(done * CURVE_STEPS as f32).round() as usize]
    }
}

fn not_a_number(function: &'static str, at: f64) -> SimulationError {
    SimulationError::NotANumber { function, at }
}

impl fmt::Debug for CustomLaw {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("CustomLaw").finish_non_exhaustive()
    }
}

impl fmt::Debug for CoolingCurve {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("CoolingCurve").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_follows_its_functions_and_refuses_nan() {
        let law = CustomLaw::sample(|distance| distance.powi(-2), f64::ln_1p).unwrap();
        for distance in [0.01_f64, 0.37, 1.0, 12.5, 9e5] {
            let [push, pull] = law.per_distance(distance * distance).map(|force| force * distance);
            assert!(
                (push * distance * distance - 1.0).abs() < 1e-3
                    && (pull / distance.ln_1p() - 1.0).abs() < 1e-3
            );
        }
        let refusal = CustomLaw::sample(f64::recip, |length| (length - 1.0).sqrt()).unwrap_err();
        assert_eq!(refusal.to_string(), "the pull is not a number near 0.0078125");
    }
}
