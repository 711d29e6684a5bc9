//! Files that are dropped on the window or chosen together: a graph, and perhaps its node table.

use std::io::Read;
use std::path::{Path, PathBuf};

use egui::{Align2, Color32, FontId, Stroke, StrokeKind};

use super::Opening;
use super::notices::Tone;
use crate::viewer::state::State;
use crate::viewer::style;

const HEADER_BYTES: u64 = 1024;

pub(super) fn obey(ui: &egui::Ui, state: &mut State) {
    let (is_hovered, dropped) = ui.input(|input| {
        let dropped = input.raw.dropped_files.iter().map(|file| file.path().to_owned());
        (!input.raw.hovered_files.is_empty(), dropped.collect::<Vec<_>>())
    });
    if state.files.is_loading() {
        return;
    }
    if is_hovered {
        let painter =
            ui.ctx().layer_painter(egui::LayerId::new(egui::Order::Tooltip, ui.scope_id()));
        let window = ui.ctx().content_rect();
        painter.rect_filled(window, 0, Color32::from_black_alpha(190));
        let outline = Stroke::new(2.0, style::tones(ui).accent);
        painter.rect_stroke(window.shrink(14.0), 10, outline, StrokeKind::Inside);
        let (text, font) =
            ("Drop a graph, or a graph and its node table", FontId::proportional(20.0));
        painter.text(window.center(), Align2::CENTER_CENTER, text, font, Color32::WHITE);
    }
    if !dropped.is_empty() {
        state.open_files(dropped);
    }
}

impl State {
    pub fn open_files(&mut self, mut paths: Vec<PathBuf>) {
        if paths.len() > 2 {
            let told = "Open one graph at a time, with at most one node table.";
            return self.files.notices.tell(Tone::Error, told.into());
        }
        if paths.len() == 2 {
            paths.sort_by_cached_key(|path| likeness_to_node_table(path));
        }
        let mut paths = paths.into_iter();
        if let Some(graph) = paths.next() {
            self.open_file(graph, paths.next());
        }
    }
}

/// By the header, else by the name; of two that are alike, the smaller file holds the nodes.
fn likeness_to_node_table(path: &Path) -> (i32, std::cmp::Reverse<u64>) {
    let size = path.metadata().ok().filter(std::fs::Metadata::is_file).map(|found| found.len());
    let mut start = Vec::new();
    if let Some(file) = size.and_then(|_| std::fs::File::open(path).ok()) {
        // The reader will tell of a file that cannot be read.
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
    (likeness, std::cmp::Reverse(size.unwrap_or(0)))
}
