//! The picture's part of the window: the camera, the pointer, and the marks over the nodes.

mod flight;
mod marks;
mod offscreen_labels;
mod picking;
mod pointer;
mod steering;

use egui::{CursorIcon, Pos2, Rect, Response, Sense};
use glam::Vec2;

use super::actions::Action;
use super::document::Document;
use super::growing::Growing;
use super::messages::Command;
use super::selection::Selection;
use super::{inspector, widgets};
use crate::scene::{Camera, DensityStats, Picture, Scene, Style};
use marks::NodeMarkers;
use pointer::{Gesture, Pointer};
use steering::Steering;

const EASING_SECONDS: f32 = 0.15;
const FLAT_HINT: &str =
    "Click a node to inspect it  ·  Drag to pan  ·  Scroll to zoom  ·  ? for all keys";
const SPACE_HINT: &str =
    "Drag to orbit  ·  Right-drag to pan  ·  Scroll to zoom  ·  ? for all keys";

/// What the canvas shows.
#[derive(Clone, Copy)]
pub(super) struct Shown<'a> {
    pub document: &'a Document,
    pub selection: &'a Selection,
    pub growing: &'a Growing,
    pub style: &'a Style,
    pub is_3d: bool,
}

/// What the user has asked for in a frame.
#[derive(Default)]
pub(super) struct Requests {
    pub commands: Vec<Command>,
    pub actions: Vec<Action>,
}

/// What lies over the picture, for the labels to give way to.
#[derive(Default)]
pub(super) struct Overlay {
    /// The cards, the offscreen_labels and the hint.
    pub covered: Vec<Rect>,
    /// The node under the pointer, and where its name is. That only hides labels, and moves none.
    pub pointed: Option<(usize, Rect)>,
}

#[derive(Default)]
pub(super) struct CanvasState {
    pub steering: Steering,
    pointer: Pointer,
    /// `None` before the first frame of a graph.
    density: Option<DensityStats>,
}

impl CanvasState {
    pub fn is_holding_nodes(&self) -> bool {
        self.pointer.held().is_some()
    }

    /// Other nodes are shown now: from `camera`, or else all of them.
    pub fn change_graph(&mut self, camera: Option<Camera>) {
        (self.pointer.gesture, self.density) = (None, None);
        match camera {
            Some(camera) => self.steering.look_through(camera),
            None => self.steering.follow(),
        }
    }

    /// Takes the rest of `ui`, obeys the pointer there, and says what to draw.
    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        shown: Shown,
        requests: &mut Requests,
    ) -> (Picture, Overlay) {
        // Unlike `Sense::click_and_drag`, this does not take the keyboard's focus.
        let response = ui.allocate_rect(ui.max_rect(), Sense::CLICK | Sense::DRAG);
        let Document { snapshot, looks, .. } = shown.document;
        let size = Vec2::new(response.rect.width(), response.rect.height());
        self.steering.begin_frame(shown, size);
        let density = self.density.get_or_insert(snapshot.sample.density);
        let seen = Picture::new(self.steering.camera(), size, *density, shown.style, looks);
        self.pointer.obey(&response, (shown, &seen), &mut self.steering, requests);

        let seconds = ui.input(|input| input.stable_dt);
        let share = 1.0 - (-seconds / EASING_SECONDS).exp();
        density.approach(&snapshot.sample.density, share);
        if self.steering.advance(shown, size, seconds, share) || *density != snapshot.sample.density
        {
            ui.ctx().request_repaint();
        }
        let (camera, held) = (self.steering.camera(), self.pointer.held());
        let picture = Picture { camera, density: *density, held, ..seen };
        (picture, self.mark(ui, &response, (shown, picture), &mut requests.actions))
    }

    fn mark(
        &self,
        ui: &egui::Ui,
        response: &Response,
        (shown, picture): (Shown, Picture),
        actions: &mut Vec<Action>,
    ) -> Overlay {
        let Shown { document, selection, growing, style, is_3d } = shown;
        let Document { graph, looks, snapshot, .. } = document;
        let scene = Scene { graph, positions: &snapshot.positions, looks, style, picture };
        let (marks, rect) = (NodeMarkers { ui, scene, document }, response.rect);
        let (mut covered, is_flying) = (widgets::card_rects(ui.ctx()), self.steering.is_flying());
        marks.rings(selection.nodes());
        marks.pins();
        if self.steering.is_following() && !growing.is_active() {
            covered.push(widgets::hint(ui, if is_3d { SPACE_HINT } else { FLAT_HINT }));
        }
        if !is_flying {
            let open = rect.with_max_x(rect.right() - covered_width(rect.width()));
            let clicked = offscreen_labels::show(&marks, selection, open, &mut covered);
            actions.extend(clicked.map(|node| Action::Visit(growing.in_whole(node))));
        }
        let pointed = match &self.pointer.gesture {
            Some(Gesture::Drag { grabbed, .. }) => Some((*grabbed as u32, CursorIcon::Grabbing)),
            Some(Gesture::Box { corners: [one, other], .. }) => {
                marks.selection_box(Rect::from_two_pos(*one, *other));
                None
            }
            Some(_) => None,
            None => (response.hover_pos().filter(|_| !is_flying))
                .and_then(|at| picking::node_at(&picture, document, selection, on_canvas(rect, at)))
                .map(|node| (node, CursorIcon::PointingHand)),
        };
        let pointed = pointed.map(|(node, cursor)| {
            ui.ctx().set_cursor_icon(cursor);
            (node as usize, marks.name(node))
        });
        Overlay { covered, pointed }
    }
}

/// What the inspector hides at the right, unless that is most of the canvas.
fn covered_width(canvas_width: f32) -> f32 {
    inspector::COVERED_WIDTH.min(canvas_width / 2.0)
}

pub(super) fn on_canvas(rect: Rect, point: Pos2) -> Vec2 {
    let offset = point - rect.center();
    Vec2::new(offset.x, offset.y)
}

pub(super) fn on_screen(rect: Rect, point: Vec2) -> Pos2 {
    rect.center() + egui::vec2(point.x, point.y)
}
