//! `springloom [GRAPH]`: the window.

use std::num::{NonZeroU32, NonZeroU64};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use springloom::{
    Graph, GraphKind, Loaded, Opening, Progress, ReadOptions, Session, Source, Style, View, Window,
    WindowOptions,
};

use super::console::{Console, with_flags};
use super::engine::EngineArgs;
use super::failure::UsageError;
use super::given::Given;
use super::input::InputArgs;
use super::physics::PhysicsArgs;
use super::settings::{SettingArgs, flags_for};
use super::shell::quoted;
use super::values::sides;
use super::{destinations, interrupt};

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
    looks: SettingArgs<Style>,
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
    /// Does nothing; accepted so that existing scripts keep working
    #[arg(long = "plain-drawing", hide = true)]
    _plain_drawing: bool,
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
        Ok(self.timings.iter().try_for_each(Session::check_timings_path)?)
    }
}

pub(super) fn run(arguments: ViewArgs, console: Console) -> anyhow::Result<()> {
    arguments.check()?;
    if console.json {
        console.warn_of_idle(&["--json".to_owned()], "on the window");
    }
    arguments.engine.thread_pool().build_global()?;
    let mut options = WindowOptions::default();
    options.title =
        arguments.graph.as_deref().map_or_else(|| "Generated communities".into(), Opening::title);
    options.size = arguments.window_size.unwrap_or(options.size);
    options.vsync = !arguments.no_vsync;
    options.ticks_per_frame = arguments.ticks_per_frame;
    options.frames = arguments.frames;
    options.timings = arguments.timings.clone();
    options.hardware = arguments.engine.hardware()?;
    options.lose_device_after = arguments.lose_device_after;
    options.system_dialogs = !arguments.no_system_dialogs;
    let with_hint =
        |error| anyhow::anyhow!("{error}\n`springloom layout GRAPH -o OUT` needs no display");
    let reading = |graph: &PathBuf| reading_words(graph, &arguments.input.options());
    let first = arguments.graph.as_ref().map(reading).unwrap_or_default();
    let window = Window::new(options)
        .map_err(with_hint)?
        .on_warning(move |warning| console.warn(warning))
        .reword_messages(with_flags)
        .command_line(move |source, view, saved| command_line(&first, source, view, saved));
    let handle = window.handle();
    interrupt::defer_and(move || handle.close())?;
    window.run(move |on_progress| load(&arguments, console, on_progress))
}

fn load(
    arguments: &ViewArgs,
    console: Console,
    on_progress: &mut dyn FnMut(Progress) -> ControlFlow<()>,
) -> anyhow::Result<Opening> {
    let ViewArgs { graph, input, physics, looks, .. } = arguments;
    let mut opening = match graph {
        Some(path) => Opening::read_from(path, Loaded::open(path, &input.options(), on_progress)?),
        None => {
            let seed = physics.settings.over_defaults().seed;
            Graph::generate(GraphKind::Communities, DEMO_NODES, seed)?.into()
        }
    };
    console.warn_of_each(&opening.warnings);
    opening.view = physics.view(opening.saved.as_ref(), Some(looks), input.positions.is_some())?;
    Ok(opening)
}

/// The call that shows the graph from `source` in `view`. `first` reads the graph that was typed.
fn command_line(first: &[String], source: &Source, view: &View, saved: Option<&View>) -> String {
    let (pipe, reading) = match source {
        Source::Files(graph, nodes) => {
            let options = nodes.iter().fold(ReadOptions::default(), ReadOptions::nodes);
            (String::new(), reading_words(graph, &options))
        }
        Source::Generated(kind, nodes) => {
            let pipe = format!("springloom generate {} --nodes {nodes} -o - | ", kind.name());
            (pipe, vec!["-".into()])
        }
        _ => (String::new(), first.to_vec()),
    };
    let words = [reading, flags_for(view, saved)].concat();
    words.iter().fold(pipe + "springloom", |line, word| line + " " + &quoted(word))
}

/// The arguments that read `graph` with `options`.
fn reading_words(graph: &Path, options: &ReadOptions) -> Vec<String> {
    // A path that starts with a hyphen would be taken for an option.
    let argument = |path: &Path| match path.to_string_lossy() {
        text if text.starts_with('-') && text != "-" => format!("./{text}"),
        text => text.into_owned(),
    };
    let delimiter = options.delimiter.map(|delimiter| match delimiter {
        b'\t' => "tab".to_owned(),
        b' ' => "space".to_owned(),
        other => char::from(other).to_string(),
    });
    let values = [
        ("--format", options.format.map(|format| format.name().to_owned())),
        ("--encoding", options.encoding.clone()),
        ("--delimiter", delimiter),
        ("--source", options.source.clone()),
        ("--target", options.target.clone()),
        ("--weight", options.weight.clone()),
        ("--nodes", options.nodes.as_deref().map(argument)),
        ("--positions", options.positions.as_deref().map(argument)),
    ];
    let given = values.into_iter().filter_map(|(name, value)| Some([name.to_owned(), value?]));
    let header = options.header.map(|has| if has { "--header" } else { "--no-header" }.to_owned());
    [argument(graph)].into_iter().chain(given.flatten()).chain(header).collect()
}

fn parse_size(text: &str) -> Result<[u32; 2], &'static str> {
    let size = sides(text)?;
    let fits = size.iter().all(|side| (1..=16_384).contains(side));
    fits.then_some(size).ok_or("give a width and a height from 1 to 16384")
}

#[cfg(test)]
mod tests {
    use clap::Parser;
    use springloom::{Dimensions, Start, ThemeName};

    use super::*;
    use crate::cli::Call;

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
        (tuned.settings.charge, tuned.style.theme) = (1.0, Some(ThemeName::Dark));
        assert_eq!(flags_for(&tuned, Some(&saved)), ["--charge", "1", "--theme", "dark"]);
        assert!(flags_for(&View::default(), None).is_empty());

        let mut unset = saved.clone();
        (unset.settings.cutoff, unset.settings.friction, unset.style.labels) =
            (None, 1.0 / 3.0, false);
        let settings = &mut unset.settings;
        (settings.dimensions, settings.start, settings.ticks) =
            (Dimensions::Three, Start::Circle, Some(9));
        for view in [saved.clone(), tuned, unset, View::default()] {
            let parsed = opened(&flags_for(&view, Some(&saved))).view;
            assert_eq!((parsed.settings, parsed.style), (view.settings, view.style));
        }
    }

    #[test]
    fn a_copied_command_reads_or_generates_the_same_graph() {
        let mut view = View::default();
        (view.settings.gravity, view.style.theme) = (0.5, Some(ThemeName::Light));
        let first = reading_words("-a b.csv".as_ref(), &ReadOptions::default().header(false));
        let [nodes, edges] = ["n.csv", "e.csv"].map(PathBuf::from);
        for (source, start) in [
            (Source::Loader, "springloom './-a b.csv' --no-header"),
            (Source::Files(edges, Some(nodes)), "springloom e.csv --nodes n.csv"),
            (
                Source::Generated(GraphKind::Communities, 10_000),
                "springloom generate communities --nodes 10000 -o - | springloom -",
            ),
        ] {
            let line = command_line(&first, &source, &view, None);
            assert_eq!(line, format!("{start} --gravity 0.5 --theme light"));
        }
    }
}
