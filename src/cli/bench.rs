//! `springloom bench`.

use std::time::Instant;

use serde::{Serialize, Serializer};

use super::given::Given;
use super::job::{Facts, Job, JobArgs};
use super::{Console, UsageError, interrupt};
use crate::physics::{Stage, TickTiming};

const DEFAULT_TICKS: u64 = 100;

#[derive(Debug, clap::Args)]
#[command(mut_arg("ticks", |ticks| ticks.help(format!("How many ticks to time [default: {DEFAULT_TICKS}]"))))]
#[command(mut_args(|option| if cools(&option) { option.hide(true) } else { option }))]
pub(super) struct BenchArgs {
    #[command(flatten)]
    given: Given,
    #[command(flatten)]
    job: JobArgs,
}

fn cools(option: &clap::Arg) -> bool {
    option.get_help_heading() == Some("Cooling")
}

#[derive(Serialize)]
struct Summary {
    #[serde(flatten)]
    facts: Facts,
    version: &'static str,
    system: String,
    theta: f32,
    ticks: u64,
    /// Wall time from the first submission until the last is done, over the ticks.
    tick_ms: f64,
    slowest_tick_ms: f64,
    #[serde(serialize_with = "as_object")]
    stages: Vec<(&'static str, f64)>,
    interactions_per_node: f64,
    force_error: f64,
}

fn as_object<S: Serializer>(
    stages: &[(&'static str, f64)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(stages.iter().copied())
}

pub(super) fn run(arguments: &BenchArgs, console: Console) -> anyhow::Result<()> {
    let settings = arguments.job.typed_settings();
    let ticks = settings.ticks.unwrap_or(DEFAULT_TICKS);
    if ticks == 0 {
        return Err(UsageError("bench needs --ticks of at least 1".into()).into());
    }
    arguments.job.check_destinations(&[], &[])?;
    console
        .warn_of_idle(&arguments.given.among::<JobArgs>(cools), "here: the ticks run at full heat");
    let mut job = arguments.job.start(|view| view.settings.ticks = None, console)?;
    let theta = job.view.settings.theta;
    anyhow::ensure!(
        job.graph.node_count() > 0,
        "the graph has no nodes, so there is no tick to time"
    );
    job.simulation.warm_up()?;
    job.take_timings()?;
    interrupt::defer()?;

    let started = Instant::now();
    let timings = run_hot(&mut job, ticks)?;
    let ticks = job.simulation.ticks();
    let tick_ms = started.elapsed().as_secs_f64() * 1e3 / ticks as f64;

    let accuracy = job.simulation.accuracy()?;
    let summary = Summary {
        facts: job.finish()?,
        version: env!("CARGO_PKG_VERSION"),
        system: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
        theta,
        ticks,
        tick_ms,
        slowest_tick_ms: timings.iter().map(|timing| timing.tick_ms).fold(0.0, f64::max),
        stages: stage_means(&timings),
        interactions_per_node: accuracy.interactions_per_node,
        force_error: accuracy.force_error,
    };
    if summary.stages.is_empty() {
        console.warn("this adapter has no usable timestamp queries: only the whole tick was timed");
    }
    if console.json { console.print_json(&summary) } else { Ok(console.print(summary.table())?) }
}

/// Runs at full heat throughout, since a cooled layout is seldom sorted and would flatter the tick.
/// Ctrl-C ends it early, after at least one tick.
fn run_hot(job: &mut Job, ticks: u64) -> anyhow::Result<Vec<TickTiming>> {
    let mut timings = Vec::new();
    while job.simulation.ticks() < if interrupt::is_requested() { 1 } else { ticks } {
        job.simulation.reheat();
        job.simulation.step()?;
        timings.extend(job.take_timings()?);
    }
    job.simulation.wait()?;
    timings.extend(job.take_timings()?);
    Ok(timings)
}

fn stage_means(timings: &[TickTiming]) -> Vec<(&'static str, f64)> {
    let (_, means) = crate::simulation::mean_tick(timings);
    Stage::ALL.iter().zip(means).filter_map(|(stage, mean)| Some((stage.name(), mean?))).collect()
}

impl Summary {
    /// Markdown, so that it can be pasted into a report.
    fn table(&self) -> String {
        let Facts { nodes, edges, backend, adapter, model } = &self.facts;
        let mut rows = vec![
            ("system".to_owned(), self.system.clone()),
            ("back end".to_owned(), format!("{backend}: {adapter}")),
            ("graph".to_owned(), format!("{nodes} nodes, {edges} edges")),
            ("run".to_owned(), format!("{} ticks at θ = {}; {model}", self.ticks, self.theta)),
            (
                "tick, mean".to_owned(),
                format!("{:.3} ms ({:.1} per second)", self.tick_ms, 1e3 / self.tick_ms),
            ),
            ("tick, slowest".to_owned(), format!("{:.3} ms", self.slowest_tick_ms)),
        ];
        let share = |ms: f64| format!("{ms:.3} ms ({:.0}%)", 100.0 * ms / self.tick_ms);
        rows.extend(self.stages.iter().map(|&(name, ms)| (format!("- {name}"), share(ms))));
        rows.push((
            "interactions per node".to_owned(),
            format!("{:.0}", self.interactions_per_node),
        ));
        rows.push(("force error".to_owned(), format!("{:.4}", self.force_error)));
        let head = format!("| {:<21} | {}\n| {:-<21} | ---", "springloom", self.version, "");
        rows.iter().fold(head, |table, (name, value)| format!("{table}\n| {name:<21} | {value}"))
    }
}
