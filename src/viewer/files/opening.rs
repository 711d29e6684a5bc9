//! Loading a graph, and putting it in the place of the open one.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::notices::Tone;
use super::{Departure, Files, Outcome, explained, guarded};
use crate::formats::{self, Loaded, Progress, ReadOptions};
use crate::graph::{Graph, GraphKind, generate};
use crate::saved::View;
use crate::scene::ThemeName;
use crate::viewer::messages::Command;
use crate::viewer::state::State;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// Makes a graph, on a thread of its own. It may tell its progress, and is told when to give up.
pub(crate) type Loader =
    Box<dyn FnOnce(&mut dyn FnMut(Progress) -> ControlFlow<()>) -> Result<Opening, String> + Send>;

/// A graph and how to show it.
pub(crate) struct Opening {
    pub graph: Arc<Graph>,
    pub view: View,
    pub origin: Origin,
    pub warnings: Vec<String>,
}

/// Where a graph came from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub path: Option<PathBuf>,
    /// The arguments of `springloom` that read the graph.
    pub arguments: Vec<String>,
    /// The arguments of a call whose output is the graph.
    pub piped_from: Vec<String>,
    /// The view that its file holds.
    pub saved: Option<View>,
    /// Where Save writes without asking.
    pub save_path: Option<PathBuf>,
}

impl From<Graph> for Opening {
    fn from(graph: Graph) -> Self {
        let (view, origin, warnings) = Default::default();
        Self { graph: graph.into(), view, origin, warnings }
    }
}

impl Opening {
    /// What was read from `path`, in the view that the file holds.
    pub fn read_from(path: &Path, options: &ReadOptions, mut loaded: Loaded) -> Self {
        let saved = View::take_from(&mut loaded);
        let file = (path != Path::new("-")).then(|| path.to_owned());
        let origin = Origin {
            arguments: arguments(path, options),
            piped_from: Vec::new(),
            save_path: file.clone().filter(|path| saved.is_some() && is_json(path)),
            path: file,
            saved: saved.clone(),
        };
        let (view, warnings) = (saved.unwrap_or_default(), loaded.report.warnings);
        Self { graph: loaded.graph.into(), view, origin, warnings }
    }

    /// The window keeps its theme, unless the file has a view of its own.
    fn by_default_in(mut self, theme: ThemeName) -> Self {
        if self.origin.saved.is_none() {
            self.view.style.theme = theme;
        }
        self
    }

    /// What a window on `path` is called.
    pub fn title(path: &Path) -> String {
        match path.file_name().unwrap_or(path.as_os_str()) {
            name if name == "-" => "Standard input".into(),
            name => name.to_string_lossy().into_owned(),
        }
    }
}

fn is_json(path: &Path) -> bool {
    let name = Opening::title(path).to_lowercase();
    name.ends_with(".json") || name.ends_with(".json.gz")
}

/// A path as an argument that no option can be taken for.
pub(super) fn argument(path: &Path) -> String {
    let text = path.to_string_lossy();
    if text.starts_with('-') && text != "-" { format!("./{text}") } else { text.into_owned() }
}

fn arguments(path: &Path, options: &ReadOptions) -> Vec<String> {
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
    [argument(path)].into_iter().chain(given.flatten()).chain(header).collect()
}

/// What the Generate dialog asks for.
#[derive(Clone, Copy)]
pub(super) struct Generator {
    pub kind: GraphKind,
    pub nodes: usize,
}

impl Default for Generator {
    fn default() -> Self {
        Self { kind: GraphKind::Communities, nodes: 10_000 }
    }
}

/// A graph on its way to the window.
pub(super) struct Loading {
    pub title: String,
    pub share_read: Option<f32>,
    /// Once the graph is read and the worker prepares it.
    pub opening: Option<Box<Opening>>,
    is_cancelled: Arc<AtomicBool>,
}

impl Drop for Loading {
    fn drop(&mut self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }
}

impl Files {
    pub(super) fn note_progress(&mut self, load: u64, share: f32) {
        if let Some(loading) = self.loading.as_mut().filter(|_| load == self.loads) {
            loading.share_read = Some(share);
        }
    }
}

impl State {
    pub(super) fn open_file(&mut self, path: PathBuf, nodes: Option<PathBuf>) {
        let (title, theme) = (Opening::title(&path), self.style.theme);
        let loader: Loader = Box::new(move |on_progress| {
            let options = ReadOptions { nodes, ..ReadOptions::default() };
            let loaded = formats::read_with_progress(&path, &options, on_progress);
            let loaded = loaded.map_err(|error| explained(&error))?;
            Ok(Opening::read_from(&path, &options, loaded).by_default_in(theme))
        });
        self.ask_to_depart(Departure::Open { title, loader });
    }

    pub(super) fn generate(&mut self) {
        let (Generator { kind, nodes }, theme) = (self.files.generator, self.style.theme);
        let loader: Loader = Box::new(move |_| {
            let graph = generate(kind, nodes, None, 1).map_err(|error| explained(&error))?;
            let call = ["generate", kind.name(), "--nodes", &nodes.to_string(), "-o", "-"];
            let origin = Origin {
                arguments: vec!["-".into()],
                piped_from: call.map(String::from).into(),
                ..Origin::default()
            };
            Ok(Opening { origin, ..graph.into() }.by_default_in(theme))
        });
        self.ask_to_depart(Departure::Open { title: format!("Generated {}", kind.name()), loader });
    }

    /// The thread is never waited for: it may be stuck on a pipe when the window closes.
    pub fn load(&mut self, title: String, loader: Loader) {
        let files = &mut self.files;
        files.loads += 1;
        let (load, tell) = (files.loads, files.messenger());
        let is_cancelled = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&is_cancelled);
        files.loading = Some(Loading { title, share_read: None, opening: None, is_cancelled });
        std::thread::spawn(move || {
            let mut last_told = Instant::now();
            let mut on_progress = |progress: Progress| {
                let is_due = last_told.elapsed() > PROGRESS_INTERVAL;
                if let Some(total) = progress.total_bytes.filter(|_| is_due) {
                    tell(Outcome::Progress(load, progress.bytes_read as f32 / total.max(1) as f32));
                    last_told = Instant::now();
                }
                match flag.load(Ordering::Relaxed) {
                    true => ControlFlow::Break(()),
                    false => ControlFlow::Continue(()),
                }
            };
            let opening = guarded(|| loader(&mut on_progress));
            tell(Outcome::Loaded(load, opening.map(Box::new)));
        });
    }

    pub(super) fn finish_loading(&mut self, load: u64, opening: Result<Box<Opening>, String>) {
        let is_wanted = load == self.files.loads;
        match (self.files.loading.as_mut().filter(|_| is_wanted), opening) {
            (None, _) => {}
            (Some(_), Err(cause)) => self.fail_to_open(cause),
            (Some(loading), Ok(opening)) => {
                let view = Box::new(opening.view.clone());
                self.commands.push(Command::Open(Arc::clone(&opening.graph), view));
                loading.opening = Some(opening);
            }
        }
    }

    /// The open graph stays.
    pub fn fail_to_open(&mut self, cause: String) {
        self.files.loading = None;
        self.files.notices.tell(Tone::Error, cause);
    }

    /// The worker has taken up the graph that was loaded. Returns the view to show it in.
    pub fn arrive(&mut self) -> Option<View> {
        let files = &mut self.files;
        let mut loading = files.loading.take()?;
        let Opening { view, origin, warnings, .. } = *loading.opening.take()?;
        self.title = std::mem::take(&mut loading.title);
        (files.origin, files.saved_edits, files.shown_load) = (origin, files.edits, files.loads);
        files.notices.clear();
        if !warnings.is_empty() {
            let sentences: Vec<_> =
                warnings.iter().map(|one| super::notices::sentence(one)).collect();
            files.notices.tell(Tone::Remark, sentences.join("\n"));
        }
        Some(view)
    }
}
