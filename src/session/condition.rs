//! A limit on a measure, at which a run may end.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use glam::Vec3;

use super::layout::Layout;
use crate::graph::Graph;
use crate::measure::{Effort, Estimate, Measure};

/// The longer signs come first, as they contain the shorter.
const SIGNS: [(&str, &[Ordering]); 6] = [
    ("<=", &[Ordering::Less, Ordering::Equal]),
    (">=", &[Ordering::Greater, Ordering::Equal]),
    ("==", &[Ordering::Equal]),
    ("<", &[Ordering::Less]),
    (">", &[Ordering::Greater]),
    ("=", &[Ordering::Equal]),
];

/// A measure compared with a number.
///
/// ```
/// let condition: springloom::Condition = "crossings<=0".parse().unwrap();
/// let layout = springloom::layout(&springloom::Graph::from_pairs([(1, 2), (2, 3)]))?;
/// assert!(condition.is_met_by(&layout));
/// # Ok::<(), springloom::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Condition {
    measure: Measure,
    sign: &'static str,
    accepted: &'static [Ordering],
    limit: f64,
}

impl Condition {
    /// A quick sample may rule the condition out, but does not suffice to meet it.
    pub(super) fn seems_met(&self, graph: &Graph, positions: &[Vec3]) -> bool {
        let quick = self.measure.of(graph, positions, Effort::Quick);
        let is_exact = quick.is_some_and(|quick| quick.standard_error.is_none());
        self.accepts(quick) && (is_exact || self.is_met(graph, positions))
    }

    /// Whether it holds. A measure that the layout does not define meets no condition.
    pub fn is_met_by(&self, layout: &Layout) -> bool {
        self.is_met(&layout.graph, &layout.positions)
    }

    fn is_met(&self, graph: &Graph, positions: &[Vec3]) -> bool {
        let usual = self.measure.of(graph, positions, Effort::Usual);
        // A sample that meets no crossing does not show that there is none.
        let is_unproven =
            usual.is_some_and(|usual| usual.value == 0.0 && usual.standard_error.is_some());
        let exact = || self.measure.of(graph, positions, Effort::Exact);
        self.accepts(usual) && (!is_unproven || self.accepts(exact()))
    }

    fn accepts(&self, estimate: Option<Estimate>) -> bool {
        let order = estimate.and_then(|estimate| estimate.value.partial_cmp(&self.limit));
        order.is_some_and(|order| self.accepted.contains(&order))
    }
}

impl FromStr for Condition {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = SIGNS.into_iter().find_map(|(sign, accepted)| {
            let (name, limit) = text.split_once(sign)?;
            let limit = limit.trim().parse().ok().filter(|limit: &f64| limit.is_finite())?;
            Some((name.trim(), sign, accepted, limit))
        });
        let (name, sign, accepted, limit) = parts.ok_or_else(|| {
            let names: Vec<_> = Measure::ALL.iter().map(|measure| measure.name()).collect();
            format!(
                "give a measure, one of < <= = >= >, and a number, in quotes, as in 'crossings<=0'; \
                 the measures are {}",
                names.join(", ")
            )
        })?;
        Ok(Self { measure: name.parse()?, sign, accepted, limit })
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}{}{}", self.measure, self.sign, self.limit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_sign_accepts_its_side_of_the_limit_and_never_a_missing_figure() {
        for (sign, expected) in [
            ("<", [true, false, false]),
            ("<=", [true, true, false]),
            ("=", [false, true, false]),
            ("==", [false, true, false]),
            (">=", [false, true, true]),
            (">", [false, false, true]),
        ] {
            let condition: Condition = format!(" crossings {sign} 2 ").parse().unwrap();
            let accepts = |value| condition.accepts(Some(Estimate::exact(value)));
            assert_eq!([1.0, 2.0, 3.0].map(accepts), expected, "{sign}");
            assert!(!condition.accepts(None));
        }
    }
}
