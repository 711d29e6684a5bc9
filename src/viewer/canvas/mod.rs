//! The picture's part of the window: the camera, the pointer, and the marks over the nodes.

mod flight;
mod marks;
mod offscreen_labels;
mod picking;
mod pointer;
mod shown;
mod steering;

use egui::{CursorIcon, Rect, Response, Sense};
use glam::Vec2;

use super::action::Action;
use super::document::Document;
use super::widgets;
use crate::scene::{Camera, DensityStats, Picture, Scene};
use marks::NodeMarkers;
use pointer::{Gesture, Pointer};
use shown::covered_width;
pub(super) use shown::{Shown, on_canvas, on_screen};
use steering::Steering;

const EASING_SECONDS: f32 = 0.15;
const FLAT_HINT: &str =
    "Click a node to inspect it  ·  Drag to pan  ·  Scroll to zoom  ·  ? for all keys";
const SPACE_HINT: &str =
    "Drag to orbit  ·  Right-drag to pan  ·  Scroll to zoom  ·  ? for all keys";

/// What lies over the picture, for the labels to give way to.
#[derive(Default)]
pub(super) struct Overlay {
    /// The cards, the names of off-screen neighbours, and the hint.
    pub covered: Vec<Rect>,
    /// The node under the pointer, and where its name is. Labels there are hidden, not moved.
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

    /// Call it when another graph is shown. Without a `camera`, the view fits that graph.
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
        actions: &mut Vec<Action>,
    ) -> (Picture, Overlay) {
        // Unlike `Sense::click_and_drag`, this does not take the keyboard's focus.
        let response = ui.allocate_rect(ui.max_rect(), Sense::CLICK | Sense::DRAG);
        widgets::describe(&response, egui::accesskit::Role::Canvas, "Picture");
        let Document { snapshot, looks, .. } = shown.document;
        let size = Vec2::new(response.rect.width(), response.rect.height());
        self.steering.begin_frame(shown, size);
        let density = self.density.get_or_insert(snapshot.sample.density);
        let seen = Picture::new(self.steering.camera(), size, *density, shown.style, looks);
        self.pointer.obey(&response, (shown, &seen), &mut self.steering, actions);

        let seconds = ui.input(|input| input.stable_dt);
        let share = 1.0 - (-seconds / EASING_SECONDS).exp();
        density.approach(&snapshot.sample.density, share);
        if self.steering.advance(shown, size, seconds, share) || *density != snapshot.sample.density
        {
            ui.ctx().request_repaint();
        }
        let (camera, held) = (self.steering.camera(), self.pointer.held());
        let picture = Picture { camera, density: *density, held, ..seen };
        (picture, self.mark(ui, &response, (shown, picture), actions))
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
            None if is_flying => None,
            None => response
                .hover_pos()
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
