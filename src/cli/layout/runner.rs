//! One run to its end, with the snapshots, the log and the condition along the way.

use indicatif::ProgressBar;

use super::log::Log;
use super::outputs::Layout;
use super::{LayoutArgs, snapshots};
use crate::cli::job::Job;
use crate::cli::{Console, interrupt};
use crate::formats::Output;
use crate::saved::{View, pinned_nodes};

const BAR_STEPS: u64 = 1000;
/// Between rows of the log without `--every`, and between looks at a large graph for `--until`.
const MEASURING_TICKS: u64 = 10;
/// Up to this many nodes and edges, `--until` looks at every tick.
const SMALL_SIZE: usize = 2000;

pub(super) struct Runner<'a> {
    pub arguments: &'a LayoutArgs,
    pub log: Option<Log>,
    pub console: Console,
}

impl Runner<'_> {
    /// Steps until the run ends, the condition is met or Ctrl-C is pressed.
    pub fn run(&mut self, job: &mut Job, bar: &ProgressBar) -> anyhow::Result<Layout> {
        bar.set_length(BAR_STEPS);
        let mut seen_tick = None;
        loop {
            let (simulation, tick) = (&job.simulation, job.simulation.ticks());
            let is_last = simulation.is_at_rest() || interrupt::is_requested();
            let is_on_full_graph = simulation.coarse_node_count().is_none();
            let is_new = is_on_full_graph && seen_tick.replace(tick) != Some(tick);
            if (is_new && self.observe(job, tick)?) || is_last {
                break;
            }
            job.simulation.step()?;
            job.take_timings()?;
            bar.set_position((job.simulation.progress() * BAR_STEPS as f32) as u64);
        }
        let (layout, tick) = (present_layout(job)?, job.simulation.ticks());
        let is_logged = seen_tick.is_some() && tick.is_multiple_of(self.logging_ticks());
        if let Some(log) = self.log.as_mut().filter(|_| !is_logged) {
            log.add(layout.view.settings.seed, tick, &job.graph, &layout.positions);
        }
        Ok(layout)
    }

    fn logging_ticks(&self) -> u64 {
        self.arguments.every.unwrap_or(MEASURING_TICKS)
    }

    /// Does what is due at `tick`, and says whether the condition is met.
    fn observe(&mut self, job: &mut Job, tick: u64) -> anyhow::Result<bool> {
        let arguments = self.arguments;
        let is_small = job.graph.node_count() + job.graph.edge_count() <= SMALL_SIZE;
        let until = arguments.until.filter(|_| is_small || tick.is_multiple_of(MEASURING_TICKS));
        let is_due = tick.is_multiple_of(self.logging_ticks());
        let log = self.log.as_mut().filter(|_| is_due);
        let takes_snapshot = is_due && arguments.every.is_some();
        if until.is_none() && log.is_none() && !takes_snapshot {
            return Ok(false);
        }
        let (layout, seed) = (present_layout(job)?, job.view.settings.seed);
        if let Some(log) = log {
            log.add(seed, tick, &job.graph, &layout.positions);
        }
        if takes_snapshot {
            let seed = arguments.tries.map(|_| seed);
            let check = |path: &_| Output::check(snapshots::numbered(path, seed, tick));
            let outputs = arguments.output.iter().map(|path| check(path.as_path()));
            let outputs = outputs.collect::<Result<Vec<_>, _>>()?;
            // Notes and warnings are told once, of the final files.
            layout.write(
                &job.graph,
                &outputs,
                arguments,
                Console { quiet: true, ..self.console },
            )?;
        }
        Ok(until.is_some_and(|until| until.seems_met(&job.graph, &layout.positions)))
    }
}

fn present_layout(job: &mut Job) -> anyhow::Result<Layout> {
    let view = View { pins: pinned_nodes(job.simulation.pins()), ..job.view.clone() };
    Ok(Layout {
        positions: job.simulation.positions()?,
        radii: None,
        view,
        repeats_saved_view: job.has_saved_view,
    })
}
