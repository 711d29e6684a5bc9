//! `springloom [GRAPH]`: the window.

use std::num::{NonZeroU32, NonZeroU64};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::mpsc;

use super::engine::{BackendChoice, EngineArgs};
use super::given::Given;
use super::input::{self, InputArgs};
use super::looks::LooksArgs;
use super::physics::PhysicsArgs;
use super::values::sides;
use super::{Console, UsageError, destinations, interrupt};
use crate::formats::Progress;
use crate::graph::{GraphKind, generate};
use crate::physics::Settings;
use crate::viewer::{Loader, Opening, Options, Preference, Viewer};

const DEMO_NODES: usize = 100_000;

#[derive(Clone, Debug, clap::Args)]
pub(super) struct ViewArgs {
    #[command(flatten)]
    given: Given,
    /// A graph file, or - for standard input
    graph: Option<PathBuf>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    physics: PhysicsArgs,
    #[command(flatten)]
    looks: LooksArgs,
    #[command(flatten)]
    engine: EngineArgs,
    /// Record each frame's timings: .csv, or .json for Perfetto
    #[arg(long, value_name = "FILE", help_heading = "Window")]
    timings: Option<PathBuf>,
    /// Draw N frames, counted from the first tick and even at rest, then close
    #[arg(long, value_name = "N", help_heading = "Window")]
    frames: Option<NonZeroU64>,
    /// Do not wait for the display between frames
    #[arg(long, help_heading = "Window")]
    no_vsync: bool,
    /// Run N ticks for each frame [default: as many as fit]
    #[arg(long, value_name = "N", help_heading = "Window")]
    ticks_per_frame: Option<NonZeroU32>,
    /// The size of the window, in points [default: 1280x800]
    #[arg(long, value_name = "WxH", value_parser = parse_size, help_heading = "Window")]
    window_size: Option<[u32; 2]>,
    /// Ask for paths in the window itself, not in the system's file dialog
    #[arg(long, help_heading = "Window")]
    no_system_dialogs: bool,
    /// Draw instanced quads and lines for the whole graph in every frame: the benchmark's peer
    #[arg(long, hide = true)]
    plain_drawing: bool,
    /// Destroy the device after frame N, to test what a lost one does
    #[arg(long, value_name = "N", hide = true)]
    lose_device_after: Option<u64>,
}

impl ViewArgs {
    /// Refuses what was typed ahead of a command, where it would be the window's.
    pub fn check_unused(&self) -> Result<(), UsageError> {
        let misplaced = self.given.among::<Self>(|_| true);
        misplaced
            .first()
            .map_or(Ok(()), |name| Err(UsageError(format!("put {name} after the command"))))
    }

    fn check(&self) -> anyhow::Result<()> {
        self.physics.check()?;
        if self.graph.is_none()
            && let Some(option) = self.given.among::<InputArgs>(|_| true).first()
        {
            return Err(
                UsageError(format!("{option} is for reading a GRAPH, and none is named")).into()
            );
        }
        let inputs = self.graph.as_deref().into_iter().chain(self.input.side_files());
        destinations::check_distinct(inputs, self.timings.as_deref())?;
        self.timings.as_deref().map_or(Ok(()), destinations::check_timings)
    }
}

pub(super) fn run(arguments: ViewArgs, console: Console) -> anyhow::Result<()> {
    arguments.check()?;
    if console.json {
        console.warn_of_idle(&["--json".to_owned()], "on the window");
    }
    arguments.engine.start_threads()?;
    let title =
        arguments.graph.as_deref().map_or_else(|| "Generated communities".into(), Opening::title);
    let viewer = Viewer::new(Options {
        title,
        uses_system_dialogs: !arguments.no_system_dialogs,
        adapter: arguments.engine.adapter.clone(),
        preference: match arguments.engine.backend {
            BackendChoice::Auto => Preference::Auto,
            BackendChoice::Gpu => Preference::Gpu,
            BackendChoice::Cpu => Preference::Cpu,
        },
        cpu: arguments.engine.instructions(),
        draws_plainly: arguments.plain_drawing,
        lose_device_after: arguments.lose_device_after,
        size: arguments.window_size,
        vsync: !arguments.no_vsync,
        ticks_per_frame: arguments.ticks_per_frame,
        frames: arguments.frames,
        timings: arguments.timings.clone(),
    })?;
    let window = viewer.remote();
    interrupt::defer_and(move || window.close())?;

    let (window, (failures, failure)) = (viewer.remote(), mpsc::channel());
    let loader: Loader = Box::new(move |on_progress| {
        let mut is_cancelled = false;
        let opening = load(&arguments, console, &mut |progress| {
            let answer = on_progress(progress);
            is_cancelled = answer.is_break();
            answer
        });
        opening.map_err(|error| {
            let told = format!("{error:#}");
            if !is_cancelled {
                let _ = failures.send(error);
                window.close();
            }
            told
        })
    });
    let outcome = viewer.run(loader, move |warning| console.warn(warning));
    failure.try_recv().map_or(outcome.map_err(Into::into), Err)
}

fn load(
    arguments: &ViewArgs,
    console: Console,
    on_progress: &mut dyn FnMut(Progress) -> ControlFlow<()>,
) -> anyhow::Result<Opening> {
    let ViewArgs { graph, input, physics, looks, .. } = arguments;
    let mut opening = match graph {
        Some(path) => {
            let options = input.options();
            Opening::read_from(path, &options, input::read(path, &options, on_progress)?)
        }
        None => {
            let seed = physics.over(Settings::default()).seed;
            generate(GraphKind::Communities, DEMO_NODES, None, seed)?.into()
        }
    };
    opening.warnings.iter().for_each(|warning| console.warn(warning));
    opening.view = physics.view(opening.origin.saved.as_ref(), input.positions.is_some())?;
    opening.view.style = looks.style_for(&opening.graph, opening.view.style)?;
    Ok(opening)
}

fn parse_size(text: &str) -> Result<[u32; 2], &'static str> {
    let size = sides(text)?;
    let fits = size.iter().all(|side| (1..=16_384).contains(side));
    fits.then_some(size).ok_or("give a width and a height from 1 to 16384")
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;
    use crate::cli::Call;
    use crate::physics::{Dimensions, Start};
    use crate::saved::View;
    use crate::scene::ThemeName;

    const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/view-1.json");

    fn opened(options: &[String]) -> Opening {
        let words = ["springloom", FILE].into_iter().chain(options.iter().map(String::as_str));
        let call = Call::try_parse_from(words).unwrap();
        call.view.physics.check().unwrap();
        load(&call.view, call.console, &mut |_| ControlFlow::Continue(())).unwrap()
    }

    #[test]
    fn a_copied_command_gives_the_same_settings_and_looks() {
        let saved = opened(&[]).view;
        let mut tuned = saved.clone();
        (tuned.settings.charge, tuned.style.theme) = (1.0, ThemeName::Dark);
        assert_eq!(tuned.options(Some(&saved)), ["--charge", "1", "--theme", "dark"]);
        assert!(View::default().options(None).is_empty());

        let mut unset = saved.clone();
        (unset.settings.cutoff, unset.settings.friction, unset.style.labels) =
            (None, 1.0 / 3.0, false);
        let settings = &mut unset.settings;
        (settings.dimensions, settings.start, settings.ticks) =
            (Dimensions::Three, Start::Circle, Some(9));
        for view in [saved.clone(), tuned, unset, View::default()] {
            let parsed = opened(&view.options(Some(&saved))).view;
            assert_eq!((parsed.settings, parsed.style), (view.settings, view.style));
        }
    }
}
