//! All that the user sees and changes, apart from the files.

use std::sync::Arc;

use super::canvas::CanvasState;
use super::cards::inspector::Inspector;
use super::cards::search::Search;
use super::document::{Document, Status};
use super::growing::Growing;
use super::measuring::Measuring;
use super::names::Indexer;
use super::pace::Pace;
use super::restyle::Restyler;
use super::selection::Selection;
use super::style::theme_of;
use super::timeline::Timeline;
use crate::scene::Picture;
use crate::{Error, Layout, Settings, Style, View, Viewpoint};

#[derive(Default)]
pub(crate) struct State {
    pub timeline: Timeline,
    pub pace: Pace,
    pub vsync: bool,
    pub drawing_adapter: String,
    pub document: Option<Document>,
    /// What the last frame showed, and where.
    pub picture: Option<(Picture, egui::Rect)>,
    pub settings: Settings,
    pub(super) style: Style,
    pub(super) canvas: CanvasState,
    pub(super) selection: Selection,
    pub(super) inspector: Inspector,
    pub(super) search: Search,
    pub(super) growing: Growing,
    pub(super) restyler: Restyler,
    pub(super) indexer: Indexer,
    pub(super) measuring: Measuring,
    pub(super) shows_help: bool,
    pub(super) shows_measures: bool,
    /// Whether the Record button writes a trace rather than a table.
    pub(super) records_trace: bool,
}

impl State {
    pub fn status(&self) -> Option<&Status> {
        self.document.as_ref().map(|document| &document.status)
    }

    /// Whether the layout wants more ticks.
    pub fn is_running(&self) -> bool {
        !self.pace.is_paused && self.status().is_some_and(|status| !status.is_at_rest)
    }

    pub(super) fn is_selection_pinned(&self) -> bool {
        let nodes = self.selection.nodes();
        self.document.as_ref().is_some_and(|shown| nodes.iter().all(|&node| shown.is_pinned(node)))
    }

    /// All that a file keeps besides the graph and its positions.
    pub(super) fn view(&self) -> View {
        // A fitted camera can be found again, but not a rotation.
        let is_fitted = |picture: &Picture| {
            self.canvas.steering.is_following()
                && picture.camera.view_from_layout == glam::Quat::IDENTITY
        };
        let picture = self.picture.map(|(picture, _)| picture).filter(|it| !is_fitted(it));
        let viewpoint = picture.map(|Picture { camera, size, .. }| Viewpoint { camera, size });
        let pins = self.status().map(pins).unwrap_or_default();
        let style = Style { theme: Some(theme_of(&self.style)), ..self.style.clone() };
        View { settings: self.settings.clone(), style, pins, viewpoint, is_at_rest: true }
    }

    /// What to save when the window fails: the whole graph, and then the part if one is shown.
    pub fn layouts(&self) -> Vec<Result<Layout, Error>> {
        let whole = self.growing.grown.as_ref().map(|(whole, _)| {
            let (settings, pins) = (whole.settings.clone(), pins(&whole.document.status));
            layout_of(&whole.document, View { settings, pins, viewpoint: None, ..self.view() })()
        });
        let shown = self.document.as_ref().map(|shown| layout_of(shown, self.view())());
        whole.into_iter().chain(shown).collect()
    }
}

fn pins(status: &Status) -> Vec<usize> {
    status.pinned.iter().map(|&node| node as usize).collect()
}

/// Returns a function, so that a background job can do the copying.
pub(super) fn layout_of(
    document: &Document,
    mut view: View,
) -> impl FnOnce() -> Result<Layout, Error> + use<> {
    let (graph, snapshot) = (Arc::clone(&document.graph), Arc::clone(&document.snapshot));
    // A part may lack the values by which the whole graph is styled.
    view.style.forget_unusable(&graph);
    move || snapshot.layout(&graph)?.with_view(view)
}
