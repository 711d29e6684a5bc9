//! `springloom layout`.

use std::path::PathBuf;
use std::time::Instant;

use serde::Serialize;

use super::job::{Facts, JobArgs};
use super::looks::LooksArgs;
use super::pictures::PictureArgs;
use super::{Console, UsageError, interrupt};
use crate::draw::export::{Framing, PictureFormat};
use crate::draw::{Looks, ThemeName};
use crate::formats::{self, Drawing, Output};
use crate::graph::Sizes;
use crate::saved::pinned_nodes;
use crate::simulation::remove_overlaps;

const BAR_STEPS: u64 = 1000;

#[derive(Debug, clap::Args)]
pub(super) struct LayoutArgs {
    /// Where the positions go: .csv, .tsv, .json, .gexf, .graphml, .gml, .dot, or - for standard output; or a picture: .svg, .png. May be repeated
    #[arg(short, long, value_name = "OUT", required = true, num_args = 1)]
    output: Vec<PathBuf>,
    /// Also write the edge table
    #[arg(long, value_name = "FILE")]
    edges_out: Option<PathBuf>,
    /// Finish by moving nodes apart until their discs do not overlap; their radii are those of --size,
    /// or else 0.3 of the median edge length
    #[arg(long)]
    no_overlap: bool,
    #[command(flatten)]
    job: JobArgs,
    #[command(flatten)]
    looks: LooksArgs,
    #[command(flatten)]
    pictures: PictureArgs,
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
    let sizes =
        arguments.no_overlap.then(|| Sizes::choose(&job.graph, arguments.looks.size.as_deref()));
    let sizes = sizes.transpose()?;
    job.view.style = arguments.looks.style_for(&job.graph, job.view.style)?;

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
    let radii = sizes.map(|sizes| sizes.radii(&job.graph, &positions));
    if let Some(radii) = &radii {
        remove_overlaps(&mut positions, radii, job.simulation.pins());
    }
    job.view.pins = pinned_nodes(job.simulation.pins());
    let (pictures, files): (Vec<_>, Vec<_>) =
        outputs.into_iter().partition(|output| PictureFormat::of(output).is_some());
    for output in &files {
        let drawing = Drawing { graph: &job.graph, positions: Some(&positions), dimensions };
        for warning in job.view.write(output, &drawing)? {
            console.warn(format_args!("{output}: {warning}"));
        }
    }
    if let Some(output) = &edges_out {
        formats::write_edge_table(output, &job.graph)?;
    }
    if !pictures.is_empty() {
        let mut style = job.view.style.clone();
        // Pictures are for paper, unless they repeat a view that was saved from the window.
        if job.view.viewpoint.is_none() {
            style.theme = arguments.looks.theme.unwrap_or(ThemeName::Light);
        }
        let style = &style;
        let mut looks = Looks::new(&job.graph, style)?;
        if let Some(radii) = &radii {
            looks = looks.with_radii(radii);
        }
        let view_from_layout =
            job.view.viewpoint.map(|seen| seen.camera).unwrap_or_default().view_from_layout;
        let framing = Framing {
            graph: &job.graph,
            positions: &positions,
            looks: &looks,
            style,
            view_from_layout,
            caption: &[],
        };
        arguments.pictures.write(&framing, &pictures, console)?;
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
    if PictureFormat::of(&output).is_none() {
        formats::check_format(&output, true)
            .map_err(|cause| UsageError(format!("{cause}, .png, .svg")))?;
    }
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
