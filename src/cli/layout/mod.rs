//! `springloom layout`.

mod outputs;
mod snapshots;
mod summary;

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::value_parser;
use outputs::{check_drawing, is_picture};
use springloom::{
    Condition, Error, ExportOptions, Measure, Output, Plan, Score, Session, SimulationError, Style,
};
use summary::{Best, Summary, Until};

use super::console::Console;
use super::destinations::{check_table, write_all};
use super::failure::UsageError;
use super::given::Given;
use super::interrupt;
use super::job::{self, JobArgs};
use super::settings::SettingArgs;
use super::values::sides;

const BAR_STEPS: u64 = 1000;
/// Between the rows of `--measures` without `--every`.
const LOG_TICKS: u64 = 10;

#[derive(Debug, clap::Args)]
pub(super) struct LayoutArgs {
    #[command(flatten)]
    given: Given,
    /// Where the positions go: .csv, .tsv, .json, .gexf, .graphml, .gml, .dot, or - for standard output; a picture: .svg, .png; or an interactive page: .html. May be repeated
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
    looks: SettingArgs<Style>,
    /// The size of a .png or .svg in pixels, up to 32768 a side [default: to suit the graph, and
    /// for up to 1000 nodes with room for every label]
    #[arg(long, value_name = "WxH", value_parser = image_size, help_heading = "Looks")]
    image_size: Option<[u32; 2]>,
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
    fn plan(&self) -> Plan {
        let mut plan = Plan::default()
            .best(self.best.unwrap_or_default())
            .project(self.project.is_some())
            .no_overlap(self.no_overlap)
            .cancel(interrupt::IS_REQUESTED.clone());
        (plan.tries, plan.until, plan.radius) =
            (self.tries, self.until, self.looks.over_defaults().size);
        plan.log_every = self.measures.as_ref().map(|_| self.every.unwrap_or(LOG_TICKS));
        plan
    }

    fn export_options(&self) -> ExportOptions {
        let options = ExportOptions::default().annotate(self.annotate);
        self.image_size.into_iter().fold(options, ExportOptions::image_size)
    }

    /// Refuses options that would do nothing, or harm.
    fn check(&self, outputs: &[Output]) -> anyhow::Result<()> {
        let refuse = |cause: &str| Err(UsageError(cause.to_owned()).into());
        if self.best.is_some() && self.tries.is_none() && self.project.is_none() {
            return refuse("--best needs --tries or --project");
        }
        if self.annotate && !outputs.iter().any(is_picture) {
            return refuse("--annotate needs a picture: add -o with a .svg, .png or .html");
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
            let is_page = |output: &Output| output.extension().as_deref() == Some("html");
            if self.image_size.is_some()
                && outputs.iter().filter(|one| is_picture(one)).all(is_page)
            {
                console.warn_of_idle(
                    &["--image-size".to_owned()],
                    "on a page, which fills its window",
                );
            }
            return;
        }
        let is_saved = outputs.iter().any(|output| output.extension().as_deref() == Some("json"));
        let is_idle =
            |option: &clap::Arg| !(is_saved || self.no_overlap && option.get_id() == "size");
        let mut idle = self.given.among::<SettingArgs<Style>>(is_idle);
        idle.extend(self.image_size.map(|_| "--image-size".to_owned()));
        console.warn_of_idle(&idle, "without a picture: add -o with a .svg, .png or .html");
    }

    /// Steps to the end of the plan, with a progress bar and the snapshots on the way.
    fn follow(&self, session: &mut Session, console: Console) -> anyhow::Result<()> {
        let bar = console.progress_bar("laying out{msg} {wide_bar} {percent}%, {elapsed}");
        bar.set_length(BAR_STEPS);
        let (first_seed, mut last_snapshot) = (session.settings().seed, None);
        while !session.is_at_rest() {
            let (tick, finished) = (session.ticks(), session.outcome().scores.len());
            let seed = self.tries.map(|_| first_seed.wrapping_add(finished as u64));
            if self.every.is_some_and(|every| tick.is_multiple_of(every))
                && session.coarse_node_count().is_none()
                && last_snapshot.replace((seed, tick)) != Some((seed, tick))
            {
                let paths = self.output.iter().map(|path| snapshots::numbered(path, seed, tick));
                let files = paths.map(Output::check).collect::<Result<Vec<_>, _>>()?;
                // Notes and warnings are told once, of the final files.
                let quiet = Console { quiet: true, ..console };
                outputs::write(&session.layout()?, &files, &self.export_options(), quiet)?;
            }
            session.step()?;
            console.warn_of_each(&session.take_warnings());
            if let Some(Score { seed, estimate, .. }) = session.outcome().scores.get(finished) {
                let measure = self.best.unwrap_or_default();
                console.detail(format_args!("seed {seed}: {measure} {}", measure.brief(*estimate)));
            }
            seed.into_iter().for_each(|seed| bar.set_message(format!(" seed {seed}")));
            bar.set_position((session.progress() * BAR_STEPS as f32) as u64);
        }
        bar.finish_and_clear();
        Ok(())
    }

    /// After a failure of the GPU, saves the last layout under a name of its own, and says where.
    fn rescue(&self, error: anyhow::Error, session: &mut Session) -> anyhow::Error {
        if !matches!(error.downcast_ref(), Some(Error::Simulation(SimulationError::Device { .. })))
        {
            return error;
        }
        match session.last_layout().save_for_recovery(Some(&self.output[0])) {
            Ok(path) => {
                anyhow::anyhow!("{error:#}; the layout as it last stood is in {}", path.display())
            }
            Err(_) => error,
        }
    }
}

fn image_size(text: &str) -> anyhow::Result<[u32; 2]> {
    let size = sides(text).map_err(anyhow::Error::msg)?;
    ExportOptions::default().image_size(size).check()?;
    Ok(size)
}

pub(super) fn run(arguments: &LayoutArgs, console: Console) -> anyhow::Result<()> {
    let started = Instant::now();
    let outputs = arguments.output.iter().map(|path| check_drawing(path, console));
    let outputs = outputs.collect::<anyhow::Result<Vec<_>>>()?;
    arguments.edges_out.as_ref().map(|path| check_table(path, "edges", console)).transpose()?;
    let log = arguments
        .measures
        .as_ref()
        .map(|path| check_table(path, "measures", console))
        .transpose()?;
    arguments.check(&outputs)?;

    // The plan goes first: of a `--size` that holds no radii, it can name the value at fault.
    let mut style = Style::default();
    let set_aside = |view: &mut springloom::View| style = std::mem::take(&mut view.style);
    let mut session = arguments.job.start(Some(&arguments.looks), set_aside, console)?;
    session.set_plan(arguments.plan())?;
    session.set_style(style)?;
    console.warn_of_each(&session.take_warnings());
    arguments.warn_of_idle_looks(&outputs, console);
    interrupt::defer()?;
    let layout = arguments.follow(&mut session, console).and_then(|()| Ok(session.layout()?));
    let layout = layout.map_err(|error| arguments.rescue(error, &mut session))?;

    let outcome = session.outcome().clone();
    write_all([
        outputs::write(&layout, &outputs, &arguments.export_options(), console),
        arguments.edges_out.iter().try_for_each(|path| Ok(layout.graph().save_edges(path)?)),
        log.iter().try_for_each(|log| Ok(log.write_table(&outcome.log_table())?)),
    ])?;
    let kept = outcome.scores.iter().find(|score| score.seed == session.settings().seed);
    let summary = Summary {
        best: kept.map(|&score| Best { measure: arguments.best.unwrap_or_default(), score }),
        until: arguments
            .until
            .map(|until| Until { condition: until.to_string(), met: until.is_met_by(&layout) }),
        facts: job::finish(&mut session, console)?,
        ticks: session.ticks(),
        seconds: started.elapsed().as_secs_f64(),
        settled: session.is_settled(),
        tries: outcome.scores,
        projected_along: outcome.projected_along,
    };
    summary.tell(console)
}
