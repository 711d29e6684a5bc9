//! `springloom bench`.

use serde::{Serialize, Serializer};
use springloom::Benchmark;

use super::console::Console;
use super::failure::UsageError;
use super::given::Given;
use super::interrupt;
use super::job::{self, Facts, JobArgs};

const DEFAULT_TICKS: u64 = 100;

#[derive(Debug, clap::Args)]
#[command(mut_arg("ticks", |ticks| ticks.help(format!("How many ticks to time [default: {DEFAULT_TICKS}]"))))]
#[command(mut_arg("tuning", |tuning| tuning.hide(false)))]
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
    tick_ms: f64,
    slowest_tick_ms: f64,
    #[serde(serialize_with = "as_object")]
    stages: Vec<(&'static str, f64)>,
    interactions_per_node: f64,
    force_error: f64,
    tuning: Option<&'static str>,
    dispatches_per_tick: Option<f64>,
    dispatches_without_sort: Option<f64>,
    submissions_per_tick: Option<f64>,
}

fn as_object<S: Serializer>(
    stages: &[(&'static str, f64)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(stages.iter().copied())
}

pub(super) fn run(arguments: &BenchArgs, console: Console) -> anyhow::Result<()> {
    let ticks = arguments.job.physics.settings.over_defaults().ticks.unwrap_or(DEFAULT_TICKS);
    if ticks == 0 {
        return Err(UsageError("bench needs --ticks of at least 1".into()).into());
    }
    arguments.job.check_destinations(&[], &[])?;
    console
        .warn_of_idle(&arguments.given.among::<JobArgs>(cools), "here: the ticks run at full heat");
    let mut session = arguments.job.start(None, |view| view.settings.ticks = None, console)?;
    anyhow::ensure!(
        session.graph().node_count() > 0,
        "the graph has no nodes, so there is no tick to time"
    );
    interrupt::defer()?;
    let Benchmark {
        ticks,
        tick_ms,
        slowest_tick_ms,
        stages,
        interactions_per_node,
        force_error,
        gpu_work,
        ..
    } = session.benchmark(|done| done < ticks && !interrupt::is_requested())?;
    let summary = Summary {
        facts: job::finish(&mut session, console)?,
        version: env!("CARGO_PKG_VERSION"),
        system: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
        theta: session.settings().theta,
        ticks,
        tick_ms,
        slowest_tick_ms,
        stages,
        interactions_per_node,
        force_error,
        tuning: gpu_work.map(|work| work.tuning.name()),
        dispatches_per_tick: gpu_work.map(|work| work.dispatches_per_tick),
        dispatches_without_sort: gpu_work.and_then(|work| work.dispatches_without_sort),
        submissions_per_tick: gpu_work.map(|work| work.submissions_per_tick),
    };
    if summary.stages.is_empty() {
        console.warn("this adapter has no usable timestamp queries: only the whole tick was timed");
    }
    if console.json { console.print_json(&summary) } else { Ok(console.print(summary.table())?) }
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
        rows.extend(self.tuning.map(|tuning| ("tuning".to_owned(), tuning.to_owned())));
        for (name, mean) in [
            ("dispatches per tick", self.dispatches_per_tick),
            ("- without a sort", self.dispatches_without_sort),
            ("submissions per tick", self.submissions_per_tick),
        ] {
            rows.extend(mean.map(|mean| (name.to_owned(), format!("{mean:.2}"))));
        }
        let head = format!("| {:<21} | {}\n| {:-<21} | ---", "springloom", self.version, "");
        rows.iter().fold(head, |table, (name, value)| format!("{table}\n| {name:<21} | {value}"))
    }
}
