//! The viewer's access to files, which the front end provides.

use std::path::{Path, PathBuf};

use super::opening::{OnProgress, Opening};
use crate::session::recording::{Recorder, RunFacts};
use crate::{Error, ExportOptions, Exported, Layout};

/// `read`, `write` and `ask` may block: only background jobs call them.
pub(crate) trait Storage: Send + Sync {
    fn read(&self, graph: &Path, nodes: Option<PathBuf>, on: OnProgress) -> Result<Opening, Error>;
    fn write(&self, path: &Path, layout: &Layout, how: &ExportOptions) -> Result<Exported, Error>;
    /// Shows the system's file dialog. `None` if there is none; no path if the user cancels.
    fn ask(&self, purpose: Purpose, folder: &Path, name: &str) -> Option<Vec<PathBuf>>;
    /// Starts a recording, whose times count from now.
    fn record(&self, path: &Path, facts: RunFacts) -> Result<Recorder, Error>;
    /// Of a graph and its table of nodes, puts the graph first.
    fn sort_graph_first(&self, paths: &mut [PathBuf]);
    fn exists(&self, path: &Path) -> bool;
    fn is_folder(&self, path: &Path) -> bool;
}

/// What a path is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Open,
    Save,
    Export,
}

impl Purpose {
    pub fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a graph",
            Self::Save => "Save the layout",
            Self::Export => "Export a picture",
        }
    }

    /// Names and extensions, the usual one first. Any file may be opened.
    pub fn formats(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Open => &[],
            Self::Save => &[
                ("JSON, with the view", "json"),
                ("GEXF", "gexf"),
                ("GraphML", "graphml"),
                ("GML", "gml"),
                ("Graphviz", "dot"),
                ("Table of nodes", "csv"),
                ("Table of nodes, with tabs", "tsv"),
            ],
            Self::Export => &[("PNG", "png"), ("SVG", "svg"), ("Interactive page", "html")],
        }
    }
}
