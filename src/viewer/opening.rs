//! A graph that is ready to be shown, and where it came from.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use crate::{Graph, GraphKind, Loaded, Progress, View};

pub(crate) type OnProgress<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;
/// Makes a graph in the background. `OnProgress` breaks once the user has cancelled.
pub(crate) type Loader = Box<dyn FnOnce(OnProgress) -> Result<Opening, String> + Send>;

/// A graph for the window, and how to show it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opening {
    /// The graph.
    pub graph: Graph,
    /// Its settings, style, pins and camera.
    pub view: View,
    /// The view that its file holds, if any.
    pub saved: Option<View>,
    /// Its file. Saving starts in that folder.
    pub path: Option<PathBuf>,
    /// Remarks to show over the picture.
    pub warnings: Vec<String>,
}

impl From<Graph> for Opening {
    fn from(graph: Graph) -> Self {
        Self { graph, view: View::default(), saved: None, path: None, warnings: Vec::new() }
    }
}

impl Opening {
    /// What was read from `path`, in the view that the file holds.
    pub fn read_from(path: &Path, mut loaded: Loaded) -> Self {
        let saved = View::take_from(&mut loaded);
        let path = (path != Path::new("-")).then(|| path.to_owned());
        let (view, warnings) = (saved.clone().unwrap_or_default(), loaded.report.warnings);
        Self { graph: loaded.graph, view, saved, path, warnings }
    }

    /// The title for a window on `path`.
    pub fn title(path: &Path) -> String {
        match path.file_name().unwrap_or(path.as_os_str()) {
            name if name == "-" => "Standard input".into(),
            name => name.to_string_lossy().into_owned(),
        }
    }
}

/// Where the window's graph came from.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Source {
    /// From the loader that the window was started with.
    #[default]
    Loader,
    /// From a file that was read with the default options, and perhaps its table of nodes.
    Files(PathBuf, Option<PathBuf>),
    /// From the Generate dialog, with so many nodes and the seed 1.
    Generated(GraphKind, usize),
}
