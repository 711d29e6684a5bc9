//! The window's files and file dialogs.

use std::cmp::Reverse;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::session::recording::{Recorder, RunFacts};
use crate::viewer::{OnProgress, Opening, Purpose, Storage};
use crate::{Error, ExportOptions, Exported, Layout, Loaded, ReadOptions, WriteError};

/// rfd answers alike whether its dialog was cancelled or never shown, but nobody cancels so fast.
const QUICKEST_CANCEL: Duration = Duration::from_millis(500);
const HEADER_BYTES: u64 = 1024;

pub(crate) struct Disk;

impl Storage for Disk {
    fn read(&self, graph: &Path, nodes: Option<PathBuf>, on: OnProgress) -> Result<Opening, Error> {
        let options = ReadOptions { nodes, ..ReadOptions::default() };
        Ok(Opening::read_from(graph, Loaded::open(graph, &options, on)?))
    }

    fn write(&self, path: &Path, layout: &Layout, how: &ExportOptions) -> Result<Exported, Error> {
        layout.save_with(path, how)
    }

    fn ask(&self, purpose: Purpose, folder: &Path, name: &str) -> Option<Vec<PathBuf>> {
        let mut dialog = rfd::FileDialog::new().set_title(purpose.title());
        if let Ok(folder) = std::path::absolute(folder.join(".")) {
            dialog = dialog.set_directory(folder);
        }
        for &(format, extension) in purpose.formats() {
            dialog = dialog.add_filter(format, &[extension]);
        }
        let asked = Instant::now();
        let paths = match purpose {
            Purpose::Open => dialog.pick_files().unwrap_or_default(),
            _ => dialog.set_file_name(name).save_file().into_iter().collect(),
        };
        (!paths.is_empty() || asked.elapsed() >= QUICKEST_CANCEL).then_some(paths)
    }

    fn record(&self, path: &Path, facts: RunFacts) -> Result<Recorder, Error> {
        let name = path.to_string_lossy();
        Recorder::is_trace(&name)?;
        let file = File::create(path).map_err(|cause| WriteError::new(&name, cause))?;
        Recorder::new(&name, Box::new(file), facts, Instant::now())
    }

    fn sort_graph_first(&self, paths: &mut [PathBuf]) {
        paths.sort_by_cached_key(|path| likeness_to_node_table(path));
    }

    fn exists(&self, path: &Path) -> bool {
        path.symlink_metadata().is_ok()
    }

    fn is_folder(&self, path: &Path) -> bool {
        path.is_dir()
    }
}

/// By the header, else by the name; of two that are alike, the smaller file holds the nodes.
fn likeness_to_node_table(path: &Path) -> (i32, Reverse<u64>) {
    let size = path.metadata().ok().filter(std::fs::Metadata::is_file).map(|found| found.len());
    let mut start = Vec::new();
    if size.is_some()
        && let Ok(file) = File::open(path)
    {
        // The reader will report a file that cannot be read.
        let _ = file.take(HEADER_BYTES).read_to_end(&mut start);
    }
    let start = String::from_utf8_lossy(&start).to_lowercase();
    let header = start.lines().find(|line| !line.starts_with(['#', '%'])).unwrap_or_default();
    let has_cell = |names: &[&str]| {
        header.split(|letter: char| !letter.is_alphanumeric()).any(|cell| names.contains(&cell))
    };
    let name = Opening::title(path).to_lowercase();
    let is_named = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
    let signs = [
        (is_named(&[".csv", ".tsv", ".txt", ".xls", ".nodes"]), 4),
        (has_cell(&["source", "target", "from", "to"]), -3),
        (has_cell(&["id"]), 2),
        (is_named(&["node", "vert", "label", "name"]), 1),
        (is_named(&["edge", "link"]), -1),
    ];
    let likeness = signs.iter().filter(|(holds, _)| *holds).map(|(_, weight)| weight).sum();
    (likeness, Reverse(size.unwrap_or(0)))
}
