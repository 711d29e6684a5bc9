//! `springloom layout`.

mod condition;
mod log;
mod outputs;
mod pictures;
mod runner;
mod snapshots;
mod summary;
mod tries;

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::value_parser;

use super::destinations::{check_table, write_all};
use super::given::Given;
use super::job::JobArgs;
use super::looks::LooksArgs;
use super::{Console, UsageError, interrupt};
use crate::formats::{self, Output};
use crate::graph::Sizes;
use crate::measure::Measure;
use crate::physics::{Dimensions, Start};
use crate::saved::View;
use condition::Condition;
use log::Log;
use outputs::{check_drawing, is_picture};
use pictures::PictureArgs;
use runner::Runner;
use summary::{Best, Summary, Until};

#[derive(Debug, clap::Args)]
pub(super) struct LayoutArgs {
    #[command(flatten)]
    given: Given,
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
    /// Also write each OUT at the start and every N ticks, numbered as in map-000040.svg
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..), help_heading = "Measures")]
    every: Option<u64>,
    /// Log the measures to a .csv or .tsv, every 10 ticks or as --every says
    #[arg(long, value_name = "FILE", help_heading = "Measures")]
    measures: Option<PathBuf>,
    /// Stop once a measure passes a limit, as in 'crossings<=0' or 'neighbourhood>0.5'
    #[arg(long, value_name = "CONDITION", help_heading = "Measures")]
    until: Option<Condition>,
    /// Lay out with N seeds, counting up from --seed, and keep the best
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..), help_heading = "Measures")]
    tries: Option<u32>,
    /// Flatten a layout of --dimensions 3
    #[arg(long, value_name = "HOW", ignore_case = true, help_heading = "Measures")]
    project: Option<Projecting>,
    /// What --tries and --project judge by: crossings, stress, neighbourhood, edge-deviation,
    /// min-angle, mean-angle, evenness or aspect [default: crossings]
    #[arg(long, value_name = "MEASURE", help_heading = "Measures")]
    best: Option<Measure>,
    /// Print the measures into the pictures
    #[arg(long, help_heading = "Measures")]
    annotate: bool,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Projecting {
    /// Along the view that scores best
    Best,
}

impl LayoutArgs {
    fn measure(&self) -> Measure {
        self.best.unwrap_or(Measure::Crossings)
    }

    /// Refuses options that would do nothing, or harm.
    fn check(&self, outputs: &[Output]) -> anyhow::Result<()> {
        let refuse = |cause: &str| Err(UsageError(cause.to_owned()).into());
        if self.best.is_some() && self.tries.is_none() && self.project.is_none() {
            return refuse("--best needs --tries or --project");
        }
        if self.annotate && !outputs.iter().any(is_picture) {
            return refuse("--annotate needs a picture: add -o with a .svg or .png");
        }
        let drawings: Vec<&Path> = self.output.iter().map(PathBuf::as_path).collect();
        let tables =
            Vec::from_iter(self.edges_out.iter().chain(&self.measures).map(PathBuf::as_path));
        self.job.check_destinations(&drawings, &tables)?;
        if self.every.is_some() {
            snapshots::check(&self.output, &[self.job.paths(), drawings, tables].concat())?;
        }
        Ok(())
    }

    /// Only pictures show the looks, and only JSON keeps them.
    fn warn_of_idle_looks(&self, outputs: &[Output], console: Console) {
        if outputs.iter().any(is_picture) {
            return;
        }
        let is_saved = outputs.iter().any(View::fits_in);
        let is_idle =
            |option: &clap::Arg| !(is_saved || self.no_overlap && option.get_id() == "size");
        let idle =
            [self.given.among::<LooksArgs>(is_idle), self.given.among::<PictureArgs>(|_| true)];
        console.warn_of_idle(&idle.concat(), "without a picture: add -o with a .svg or .png");
    }
}

pub(super) fn run(arguments: &LayoutArgs, console: Console) -> anyhow::Result<()> {
    let started = Instant::now();
    let outputs = arguments.output.iter().map(|path| check_drawing(path, console));
    let outputs = outputs.collect::<anyhow::Result<Vec<_>>>()?;
    let edges_out = arguments.edges_out.as_ref().map(|path| check_table(path, "edges", console));
    let edges_out = edges_out.transpose()?;
    let log = arguments.measures.as_ref().map(|path| Log::check(path, console)).transpose()?;
    arguments.check(&outputs)?;

    let mut job = arguments.job.start(|_| (), console)?;
    if arguments.project.is_some() && job.view.settings.dimensions == Dimensions::Two {
        return Err(UsageError("--project needs --dimensions 3".into()).into());
    }
    if arguments.tries.is_some() && matches!(job.view.settings.start, Start::Given | Start::Circle)
    {
        console.warn("every try has the same start; --start multilevel gives each seed its own");
    }
    let sizes =
        arguments.no_overlap.then(|| Sizes::choose(&job.graph, arguments.looks.size.as_deref()));
    let sizes = sizes.transpose().map_err(|error| UsageError(error.to_string()))?;
    job.view.style = arguments.looks.style_for(&job.graph, job.view.style)?;
    arguments.warn_of_idle_looks(&outputs, console);

    interrupt::defer()?;
    let mut runner = Runner { arguments, log, console };
    let (outcome, tries) = tries::best(&mut runner, &mut job, sizes.as_ref())?;
    let layout = &outcome.layout;
    let write_edges = |output| Ok(formats::write_edge_table(output, &job.graph)?);
    write_all([
        layout.write(&job.graph, &outputs, arguments, console),
        edges_out.as_ref().map_or(Ok(()), write_edges),
        runner.log.as_ref().map_or(Ok(()), |log| Ok(log.write()?)),
    ])?;

    let until = arguments.until.map(|until| Until {
        condition: until.to_string(),
        met: until.is_met(&job.graph, &layout.positions),
    });
    let kept = tries.iter().find(|score| score.seed == layout.view.settings.seed);
    let summary = Summary {
        facts: job.finish()?,
        ticks: outcome.ticks,
        seconds: started.elapsed().as_secs_f64(),
        settled: outcome.is_settled,
        until,
        best: kept.map(|&score| Best { measure: arguments.measure(), score }),
        tries,
        projected_along: outcome.direction,
    };
    summary.tell(console)
}
