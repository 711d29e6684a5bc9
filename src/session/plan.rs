//! What is wanted of a session beyond one run to rest, and what came of it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::condition::Condition;
use crate::measure::{Estimate, Measure, Measures};
use crate::setting::builder;

/// What a [`Session`](super::Session) does beyond running to rest once.
///
/// ```
/// use springloom::{Graph, GraphKind, Measure, Plan, Session, Settings};
///
/// let mut session = Session::new(Graph::generate(GraphKind::Tree, 40, 1)?, Settings::default())?;
/// session.set_plan(Plan::default().tries(3).best(Measure::Stress).no_overlap(true))?;
/// session.run()?;
/// assert_eq!(session.outcome().scores.len(), 3);
/// # Ok::<(), springloom::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Plan {
    /// Lay out with so many seeds, counting up from the settings', and keep the best.
    pub tries: Option<u32>,
    /// What tries and projections are judged by; by default the crossings.
    pub best: Measure,
    /// End a run once this holds.
    pub until: Option<Condition>,
    /// Flatten a layout in space along the view that scores best.
    pub project: bool,
    /// Finish by moving the nodes apart until their discs do not overlap.
    pub no_overlap: bool,
    /// The attribute that holds those discs' radii in layout units, or `degree`. By default an
    /// attribute `size` or `radius`, else 0.3 of the median edge length.
    pub radius: Option<String>,
    /// Log all measures every so many ticks, and at the end of each run.
    pub log_every: Option<u64>,
    /// Once this is set, from any thread, the best layout so far is finished and kept.
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Plan {
    builder!(tries: Option<u32> [u32]);
    builder!(best: Measure);
    builder!(until: Option<Condition> [Condition]);
    builder!(project: bool);
    builder!(no_overlap: bool);
    builder!(radius: Option<String> [impl Into<String>]);
    builder!(log_every: Option<u64> [u64]);
    builder!(cancel: Option<Arc<AtomicBool>> [Arc<AtomicBool>]);

    pub(super) fn is_cancelled(&self) -> bool {
        self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }
}

/// What following a [`Plan`] has yielded so far.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outcome {
    /// With [`Plan::tries`](Plan#structfield.tries), the score of each finished try.
    pub scores: Vec<Score>,
    /// The direction along which the best layout was flattened.
    pub projected_along: Option<[f32; 3]>,
    /// The measures along the way.
    pub log: Vec<LogEntry>,
}

impl Outcome {
    /// The log as rows of text under a header: seed, tick, each measure, and the standard errors.
    pub fn log_table(&self) -> Vec<Vec<String>> {
        let names = Measure::ALL.iter().map(|measure| measure.name().replace('-', "_"));
        let errors = Measure::SAMPLED.iter().map(|measure| format!("{measure}_error"));
        let header = ["seed", "tick"].map(String::from).into_iter().chain(names).chain(errors);
        let row = |LogEntry { seed, tick, measures }: &LogEntry| {
            let values = Measure::ALL.iter().map(|&measure| Some(measures.get(measure)?.value));
            let errors =
                Measure::SAMPLED.iter().map(|&measure| measures.get(measure)?.standard_error);
            let cell =
                |figure: Option<f64>| figure.as_ref().map(f64::to_string).unwrap_or_default();
            [seed, tick]
                .map(u64::to_string)
                .into_iter()
                .chain(values.chain(errors).map(cell))
                .collect()
        };
        [header.collect()].into_iter().chain(self.log.iter().map(row)).collect()
    }
}

/// How well one try did.
#[derive(Clone, Copy, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Score {
    /// Its seed.
    pub seed: u64,
    /// `None` if its drawing does not define the measure.
    #[serde(flatten)]
    pub estimate: Option<Estimate>,
}

/// The measures at one tick, taken with [`Effort::Quick`](crate::Effort::Quick).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LogEntry {
    /// The run's seed.
    pub seed: u64,
    /// The tick on the full graph.
    pub tick: u64,
    /// The measures.
    pub measures: Measures,
}
