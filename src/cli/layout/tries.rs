//! Finishing the layout of each seed, and keeping the best.

use serde::Serialize;

use super::outputs::Layout;
use super::runner::Runner;
use crate::cli::interrupt;
use crate::cli::job::Job;
use crate::graph::Sizes;
use crate::measure::{Effort, Estimate, Measure, best_projection};
use crate::physics::Dimensions;
use crate::simulation::remove_overlaps;

/// A finished layout, and how its run ended.
pub(super) struct Outcome {
    pub layout: Layout,
    pub ticks: u64,
    pub is_settled: bool,
    /// The view along which it was flattened.
    pub direction: Option<[f32; 3]>,
}

#[derive(Clone, Copy, Serialize)]
pub(super) struct Score {
    pub seed: u64,
    #[serde(flatten)]
    pub estimate: Option<Estimate>,
}

impl Score {
    fn beats(self, other: Self, measure: Measure) -> bool {
        self.estimate.is_some_and(|own| {
            other.estimate.is_none_or(|other| measure.better_first(own.value, other.value).is_lt())
        })
    }
}

/// The best outcome, the earliest of equals, and with `--tries` the score of each seed.
pub(super) fn best(
    runner: &mut Runner,
    job: &mut Job,
    sizes: Option<&Sizes>,
) -> anyhow::Result<(Outcome, Vec<Score>)> {
    let mut best = attempt(runner, job, sizes)?;
    let Some(tries) = runner.arguments.tries else { return Ok((best, Vec::new())) };
    let (measure, console) = (runner.arguments.measure(), runner.console);
    let score = |job: &Job, outcome: &Outcome| {
        let seed = job.view.settings.seed;
        let estimate = measure.of(&job.graph, &outcome.layout.positions, Effort::Usual);
        console.detail(format_args!("seed {seed}: {measure} {}", measure.brief(estimate)));
        Score { seed, estimate }
    };
    let mut best_score = score(job, &best);
    let mut scores = vec![best_score];
    for _ in (1..tries).take_while(|_| !interrupt::is_requested()) {
        job.restart_with_seed(job.view.settings.seed.wrapping_add(1))?;
        let outcome = attempt(runner, job, sizes)?;
        if interrupt::is_requested() {
            break;
        }
        let score = score(job, &outcome);
        scores.push(score);
        if score.beats(best_score, measure) {
            (best, best_score) = (outcome, score);
        }
    }
    Ok((best, scores))
}

fn attempt(runner: &mut Runner, job: &mut Job, sizes: Option<&Sizes>) -> anyhow::Result<Outcome> {
    let arguments = runner.arguments;
    let bar = runner.console.progress_bar("laying out{msg} {wide_bar} {percent}%, {elapsed}");
    if arguments.tries.is_some() {
        bar.set_message(format!(" seed {}", job.view.settings.seed));
    }
    let mut layout = runner.run(job, &bar)?;
    let direction = arguments.project.map(|_| {
        let measure = arguments.measure();
        let flat = best_projection(&job.graph, &layout.positions, measure, interrupt::is_requested);
        layout.positions = flat.positions;
        (layout.view.settings.dimensions, layout.view.viewpoint) = (Dimensions::Two, None);
        flat.direction.to_array()
    });
    bar.finish_and_clear();
    layout.radii = sizes.map(|sizes| sizes.radii(&job.graph, &layout.positions));
    if let Some(radii) = &layout.radii {
        remove_overlaps(&mut layout.positions, radii, job.simulation.pins());
    }
    let (ticks, is_settled) = (job.simulation.ticks(), job.simulation.is_settled());
    Ok(Outcome { layout, ticks, is_settled, direction })
}
