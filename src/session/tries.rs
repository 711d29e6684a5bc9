//! Following a plan: watching each run, finishing its layout, and keeping the best.

use super::error::Error;
use super::plan::{LogEntry, Outcome, Plan, Score};
use crate::graph::{Graph, Sizes};
use crate::measure::{Effort, Estimate, Measures, best_projection};
use crate::physics::{Dimensions, Start};
use crate::simulation::{Ending, Run, remove_overlaps};

/// A condition is checked at every tick up to this many nodes and edges, and else every few ticks.
const SMALL_GRAPH_SIZE: usize = 2000;
const TICKS_BETWEEN_CHECKS: u64 = 10;

/// What the session should do after [`Tries::follow`].
pub(super) enum Next {
    Tick,
    Wait,
    /// Nothing more in this call: another try has begun.
    Return,
    /// The run now holds the best layout, whose nodes were parted to these radii.
    End {
        radii: Option<Vec<f32>>,
    },
}

struct Finished {
    ending: Ending,
    radii: Option<Vec<f32>>,
    estimate: Option<Estimate>,
}

pub(super) struct Tries {
    plan: Plan,
    sizes: Option<Sizes>,
    /// A saved layout is not run again for the next seed.
    began_at_rest: bool,
    seed: u64,
    checked_tick: Option<u64>,
    best: Option<Finished>,
}

impl Tries {
    pub fn new(plan: Plan, graph: &Graph, run: &mut Run) -> Result<Self, Error> {
        let refuse = |cause: &str| Error::InvalidArgument(cause.to_owned());
        let (start, seed) = (run.settings().start, run.settings().seed);
        if plan.tries == Some(0) || plan.log_every == Some(0) {
            return Err(refuse("a plan's `tries` and `log_every` must be at least 1"));
        }
        if plan.project && run.system().dimensions == Dimensions::Two {
            return Err(refuse("option `project` needs option `dimensions=3`"));
        }
        let sizes = plan.no_overlap.then(|| Sizes::choose(graph, plan.radius.as_deref()));
        let sizes = sizes.transpose().map_err(|error| refuse(&error.to_string()))?;
        if plan.tries.is_some() && matches!(start, Start::Given | Start::Circle) {
            let advice = "option `start=multilevel` gives each seed its own";
            run.backend.warnings.push(format!("every try has the same start; {advice}"));
        }
        let began_at_rest = run.has_ended() && run.is_settled();
        Ok(Self { plan, sizes, began_at_rest, seed, checked_tick: None, best: None })
    }

    /// Does what the plan asks for before the next tick.
    pub fn follow(
        &mut self,
        graph: &Graph,
        run: &mut Run,
        outcome: &mut Outcome,
    ) -> Result<Next, Error> {
        let (plan, seed, tick) = (&self.plan, self.seed, run.ticks());
        let is_new = run.is_on_full_graph() && self.checked_tick != Some(tick);
        let is_small = graph.node_count() + graph.edge_count() <= SMALL_GRAPH_SIZE;
        let is_checked = is_new && (is_small || tick.is_multiple_of(TICKS_BETWEEN_CHECKS));
        let until = if is_checked { plan.until } else { None };
        let is_logged = is_new && plan.log_every.is_some_and(|ticks| tick.is_multiple_of(ticks));
        let is_cancelled = plan.is_cancelled();
        if !(run.has_ended() || is_cancelled || until.is_some() || is_logged) {
            return Ok(Next::Tick);
        }
        let is_plain = plan.tries.is_none() && !plan.project && !plan.no_overlap;
        if is_plain && run.has_ended() && plan.log_every.is_none() {
            return Ok(Next::End { radii: None });
        }
        let Some(mut ending) = run.poll_ending()? else { return Ok(Next::Wait) };
        (self.checked_tick, ending.settings.seed) = (Some(tick), seed);
        let is_over = run.has_ended()
            || is_cancelled
            || until.is_some_and(|until| until.seems_met(graph, &ending.positions));
        let has_entry =
            outcome.log.last().is_some_and(|last| (last.seed, last.tick) == (seed, tick));
        if plan.log_every.is_some() && (is_logged || is_over) && !has_entry {
            let degrees = Measures::PARALLEL_DEGREES;
            let measures = Measures::of(graph, &ending.positions, Effort::Quick, degrees);
            outcome.log.push(LogEntry { seed, tick, measures });
        }
        if !is_over {
            return Ok(Next::Tick);
        }
        if is_plain && run.has_ended() {
            return Ok(Next::End { radii: None });
        }
        // A try that was cut short is no rival to a whole one.
        if !is_cancelled || self.best.is_none() {
            self.finish(ending, graph, run, outcome);
        }
        self.begin_next_or_end(run, outcome)
    }

    /// Flattens the layout, parts its nodes, scores it, and keeps it if it is the best so far.
    fn finish(&mut self, mut ending: Ending, graph: &Graph, run: &Run, outcome: &mut Outcome) {
        let (plan, measure) = (&self.plan, self.plan.best);
        let direction = plan.project.then(|| {
            let flat = best_projection(graph, &ending.positions, measure, || plan.is_cancelled());
            (ending.positions, ending.settings.dimensions) = (flat.positions, Dimensions::Two);
            flat.direction.to_array()
        });
        let radii = self.sizes.as_ref().map(|sizes| sizes.radii(graph, &ending.positions));
        if let Some(radii) = &radii {
            remove_overlaps(&mut ending.positions, radii, &run.system().pinned);
        }
        let estimate = plan.tries.and_then(|_| measure.of(graph, &ending.positions, Effort::Usual));
        outcome.scores.extend(plan.tries.map(|_| Score { seed: self.seed, estimate }));
        let is_best = match (self.best.as_ref().map(|best| best.estimate), estimate) {
            (None, _) | (Some(None), Some(_)) => true,
            (Some(Some(best)), Some(own)) => measure.better_first(own.value, best.value).is_lt(),
            (Some(_), None) => false,
        };
        if is_best {
            self.best = Some(Finished { ending, radii, estimate });
            outcome.projected_along = direction;
        }
    }

    fn begin_next_or_end(&mut self, run: &mut Run, outcome: &Outcome) -> Result<Next, Error> {
        let wants_more = self.plan.tries.is_some_and(|tries| outcome.scores.len() < tries as usize);
        let is_complete = !wants_more || self.plan.is_cancelled();
        if is_complete && let Some(Finished { ending, radii, .. }) = self.best.take() {
            run.end_as(ending)?;
            return Ok(Next::End { radii });
        }
        (self.seed, self.checked_tick) = (self.seed.wrapping_add(1), None);
        if !self.began_at_rest {
            run.restart(run.settings().clone().seed(self.seed))?;
        }
        Ok(Next::Return)
    }

    /// Forgets the layouts of a graph that has since been edited.
    pub fn start_over(&mut self, graph: &Graph, outcome: &mut Outcome) -> Result<(), Error> {
        (self.best, self.began_at_rest) = (None, false);
        outcome.scores.clear();
        if let Some(sizes) = &mut self.sizes {
            *sizes = Sizes::choose(graph, self.plan.radius.as_deref())
                .map_err(|error| Error::InvalidArgument(error.to_string()))?;
        }
        Ok(())
    }
}
