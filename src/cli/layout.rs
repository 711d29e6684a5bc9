//! `springloom layout`.

use std::path::PathBuf;
use std::time::Instant;

use serde::Serialize;

use super::job::{Facts, JobArgs};
use super::{Console, UsageError, interrupt};
use crate::formats::{self, Drawing, Output};
use crate::graph::Sizes;
use crate::saved::pinned_nodes;
use crate::simulation::remove_overlaps;

const BAR_STEPS: u64 = 1000;

#[derive(Debug, clap::Args)]
pub(super) struct LayoutArgs {
    /// Where the positions go: .csv, .tsv, .json, .gexf, .graphml, .gml, .dot, or - for standard output. May be repeated
    #[arg(short, long, value_name = "OUT", required = true, num_args = 1)]
    output: Vec<PathBuf>,
    /// Also write the edge table
    #[arg(long, value_name = "FILE")]
    edges_out: Option<PathBuf>,
    /// Finish by moving nodes apart until their discs do not overlap
    #[arg(long)]
    no_overlap: bool,
    /// The radii for --no-overlap: a node attribute in layout units, or degree [default: an
    /// attribute size or radius, else 0.3 of the median edge length]
    #[arg(long, value_name = "ATTR", requires = "no_overlap")]
    size: Option<String>,
    #[command(flatten)]
    job: JobArgs,
}

#[derive(Serialize)]
struct Summary {
    #[serde(flatten)]
    facts: Facts,
    ticks: u64,
    seconds: f64,
    settled: bool,
}

pub(super) fn run(arguments: &LayoutArgs, console: Console) -> anyhow::Result<()> {
    let started = Instant::now();
    let check = |path: &PathBuf| check_output(path, console);
    let outputs = arguments.output.iter().map(check).collect::<anyhow::Result<Vec<_>>>()?;
    let edges_out =
        arguments.edges_out.as_ref().map(|path| check_table(path, console)).transpose()?;
    let paths: Vec<_> =
        arguments.output.iter().chain(&arguments.edges_out).map(PathBuf::as_path).collect();
    let mut job = arguments.job.start(|_| (), &paths, console)?;
    let dimensions = job.view.settings.dimensions.count();
    let sizes = arguments.no_overlap.then(|| Sizes::choose(&job.graph, arguments.size.as_deref()));
    let sizes = sizes.transpose()?;

    interrupt::defer()?;
    let bar = console.progress_bar("laying out {wide_bar} {percent}%, {elapsed}");
    bar.set_length(BAR_STEPS);
    while !job.simulation.is_at_rest() && !interrupt::is_requested() {
        job.simulation.step()?;
        job.take_timings()?;
        bar.set_position((job.simulation.progress() * BAR_STEPS as f32) as u64);
    }
    bar.finish_and_clear();

    let mut positions = job.simulation.positions()?;
    if let Some(sizes) = sizes {
        let radii = sizes.radii(&job.graph, &positions);
        remove_overlaps(&mut positions, &radii, job.simulation.pins());
    }
    job.view.pins = pinned_nodes(job.simulation.pins());
    for output in &outputs {
        let drawing = Drawing { graph: &job.graph, positions: Some(&positions), dimensions };
        for warning in job.view.write(output, &drawing)? {
            console.warn(format_args!("{output}: {warning}"));
        }
    }
    if let Some(output) = &edges_out {
        formats::write_edge_table(output, &job.graph)?;
    }
    let (ticks, settled) = (job.simulation.ticks(), job.simulation.is_settled());
    let summary =
        Summary { facts: job.finish()?, ticks, seconds: started.elapsed().as_secs_f64(), settled };
    if console.json {
        return console.print_json(&summary);
    }
    let Summary { facts: Facts { nodes, edges, backend, adapter, .. }, seconds, .. } = summary;
    console.note(format_args!(
        "{nodes} nodes and {edges} edges, {} after {ticks} ticks and {seconds:.2} s on the {} ({adapter})",
        if settled { "at rest" } else { "still moving" },
        backend.to_uppercase()
    ));
    Ok(())
}

fn check_output(path: &PathBuf, console: Console) -> anyhow::Result<Output> {
    let output = Output::check(path)?;
    if console.json && output.is_standard_output() {
        return Err(UsageError("--json and -o - would share standard output".into()).into());
    }
    formats::check_format(&output, true).map_err(UsageError)?;
    Ok(output)
}

fn check_table(path: &PathBuf, console: Console) -> anyhow::Result<Output> {
    let output = check_output(path, console)?;
    match output.extension().as_deref() {
        Some("csv" | "tsv") | None => Ok(output),
        Some(other) => {
            Err(UsageError(format!("cannot write edges as .{other}; end the name in .csv or .tsv"))
                .into())
        }
    }
}
