//! `springloom [GRAPH]`: the window.

use std::num::{NonZeroU32, NonZeroU64};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use super::engine::{BackendChoice, EngineArgs};
use super::input::InputArgs;
use super::physics::PhysicsArgs;
use super::{Console, destinations, interrupt};
use crate::graph::{Graph, GraphKind, generate};
use crate::viewer::{Options, Preference, Remote, Viewer};

const DEMO_NODES: usize = 100_000;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

#[derive(Clone, Debug, clap::Args)]
pub(super) struct ViewArgs {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    physics: PhysicsArgs,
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
    /// Draw instanced quads and lines for the whole graph in every frame: the benchmark's peer
    #[arg(long, hide = true)]
    plain_drawing: bool,
    /// Destroy the device after frame N, to test what a lost one does
    #[arg(long, value_name = "N", hide = true)]
    lose_device_after: Option<u64>,
}

pub(super) fn run(arguments: ViewArgs, console: Console) -> anyhow::Result<()> {
    arguments.physics.check()?;
    arguments.engine.start_threads()?;
    let graph_path = arguments.input.graph.as_deref();
    if let Some(timings) = &arguments.timings {
        destinations::check_distinct(&arguments.input.sources(), [timings.as_path()])?;
        destinations::check_timings(timings)?;
    }
    let title = match graph_path {
        None => "Generated communities".into(),
        Some(path) if path.as_os_str() == "-" => "Standard input".into(),
        Some(path) => path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned(),
    };
    let viewer = Viewer::new(Options {
        title,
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

    // The reader is never waited for: it may be stuck on standard input when the window closes.
    let (window, (failures, failure)) = (viewer.remote(), mpsc::channel());
    std::thread::spawn(move || match load(&arguments, &window, console) {
        Ok(graph) => {
            let settings = arguments.physics.settings_for(arguments.input.has_positions());
            window.open(graph, settings);
        }
        Err(error) => {
            let _ = failures.send(error);
            window.close();
        }
    });
    let outcome = viewer.run(move |warning| console.warn(warning));
    failure.try_recv().map_or(outcome.map_err(Into::into), Err)
}

fn load(arguments: &ViewArgs, window: &Remote, console: Console) -> anyhow::Result<Graph> {
    if arguments.input.graph.is_none() {
        let seed = arguments.physics.settings_for(false).seed;
        return Ok(generate(GraphKind::Communities, DEMO_NODES, None, seed)?);
    }
    let mut last_shown = Instant::now();
    let loaded = arguments.input.load_with(&mut |progress| {
        if let Some(total) =
            progress.total_bytes.filter(|_| last_shown.elapsed() > PROGRESS_INTERVAL)
        {
            window.show_reading(progress.bytes_read as f32 / total.max(1) as f32);
            last_shown = Instant::now();
        }
        ControlFlow::Continue(())
    })?;
    loaded.report.warnings.iter().for_each(|warning| console.warn(warning));
    Ok(loaded.graph)
}

fn parse_size(text: &str) -> Result<[u32; 2], &'static str> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| (1..=16_384).contains(side));
    let sides = text.split_once(['x', 'X', '×']);
    let size = sides.and_then(|(width, height)| Some([side(width)?, side(height)?]));
    size.ok_or("give a width and a height of up to 16384, such as 1280x800")
}
