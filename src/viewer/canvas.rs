//! The pointer on the picture: pan, zoom, rotate, and dragging a node.

use egui::{CursorIcon, PointerButton, Pos2, Rect, Response, Sense};
use glam::{Vec2, Vec3};

use super::messages::Command;
use super::state::Document;
use super::style;
use crate::draw::{Camera, Grain, Picture, Style};

/// Smaller nodes are not picked, or a crowded picture would leave nowhere to pan from.
const LEAST_PICKED_RADIUS: f32 = 1.0;
const EASING_SECONDS: f32 = 0.15;
const ZOOM_PER_SCROLLED_POINT: f32 = 0.0025;
const HINT: &str = "Drag a node, or the background to pan  ·  Scroll to zoom  ·  Right-drag to rotate  ·  F to fit";

#[derive(Clone, Copy)]
enum Gesture {
    Pan,
    Rotate,
    Drag { node: usize, at: Option<Vec3> },
}

/// The view of the layout.
#[derive(Default)]
pub(super) struct CanvasState {
    camera: Camera,
    /// `None` before the first frame.
    grain: Option<Grain>,
    /// Until the user moves the view, it follows the layout.
    is_steered: bool,
    gesture: Option<Gesture>,
}

impl CanvasState {
    pub fn follow(&mut self) {
        self.is_steered = false;
    }

    pub fn look_through(&mut self, camera: Camera) {
        (self.camera, self.is_steered) = (camera, true);
    }

    pub fn is_following(&self) -> bool {
        !self.is_steered
    }

    /// Takes the rest of `ui`, obeys the pointer there, and says what to draw.
    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        document: &Document,
        style: &Style,
        commands: &mut Vec<Command>,
    ) -> Picture {
        // Unlike `Sense::drag`, this does not take the keyboard's focus.
        let response = ui.allocate_rect(ui.max_rect(), Sense::DRAG);
        let rect = response.rect;
        let survey = &document.snapshot.survey;
        let size = Vec2::new(rect.width(), rect.height());
        let fitted = self.camera.fitted(&survey.nodes, size);
        if self.grain.is_none() && !self.is_steered {
            self.camera = fitted;
        }
        let grain = *self.grain.get_or_insert(survey.grain);
        let seen = Picture::new(self.camera, size, grain, style, &document.looks);
        let node_at = |pointer| {
            let positions = &document.snapshot.positions;
            seen.node_at(on_canvas(rect, pointer), LEAST_PICKED_RADIUS, positions, &document.looks)
        };

        if response.drag_started() {
            self.gesture = Some(ui.input(|input| {
                if input.pointer.secondary_down() || input.modifiers.shift {
                    return Gesture::Rotate;
                }
                let origin = input.pointer.press_origin().filter(|_| input.pointer.primary_down());
                origin
                    .and_then(node_at)
                    .map_or(Gesture::Pan, |node| Gesture::Drag { node, at: None })
            }));
        }
        if response.hovered() || response.dragged() {
            self.obey_wheel(ui, rect, fitted.points_per_unit, grain);
        }
        self.continue_gesture(&response, commands);
        if response.hovered()
            && ui.input(|input| input.pointer.button_double_clicked(PointerButton::Primary))
        {
            self.follow();
        }

        let share = 1.0 - (-ui.input(|input| input.stable_dt) / EASING_SECONDS).exp();
        if !self.is_steered {
            let fitted = if self.camera == seen.camera {
                fitted
            } else {
                self.camera.fitted(&survey.nodes, size)
            };
            self.camera.approach(&fitted, share);
        }
        let grain = self.grain.get_or_insert(grain);
        grain.approach(&survey.grain, share);
        if *grain != survey.grain || (!self.is_steered && self.camera != fitted) {
            ui.ctx().request_repaint();
        }

        let grain = *grain;
        let held = match self.gesture {
            Some(Gesture::Drag { node, at }) => at.map(|at| (node, at)),
            _ => None,
        };
        let picture = Picture { camera: self.camera, grain, held, ..seen };
        let hovered = || {
            let is_free = matches!(self.gesture, None | Some(Gesture::Drag { .. }));
            let node = response.hover_pos().filter(|_| is_free).and_then(node_at)?;
            Some((node, document.snapshot.positions[node]))
        };
        if let Some((node, at)) = held.or_else(hovered) {
            let cursor = if held.is_some() { CursorIcon::Grabbing } else { CursorIcon::Grab };
            ui.ctx().set_cursor_icon(cursor);
            let Vec2 { x, y } = picture.camera.canvas_from_layout(at);
            let radius = picture.node_radius() * document.looks.nodes[node].size;
            style::node_marker(
                ui,
                rect.center() + egui::vec2(x, y),
                radius,
                document.graph.label(node),
            );
        }
        if !self.is_steered {
            style::hint(ui, HINT);
        }
        picture
    }

    /// The wheel, a pinch and a twist of two fingers.
    fn obey_wheel(&mut self, ui: &egui::Ui, rect: Rect, fitted_zoom: f32, grain: Grain) {
        let (factor, radians, pointer) = ui.input(|input| {
            let scrolled = (input.smooth_scroll_delta().y * ZOOM_PER_SCROLLED_POINT).exp();
            (scrolled * input.zoom_delta(), input.rotation_delta(), input.pointer.latest_pos())
        });
        if factor == 1.0 && radians == 0.0 {
            return;
        }
        // From a speck to one node's surroundings: neither end can lose the user or the floats.
        let zoom = self.camera.points_per_unit;
        let (farthest, nearest) = ((fitted_zoom / 50.0).min(zoom), (2e4 / grain.spacing).max(zoom));
        let anchor = pointer.map_or(Vec2::ZERO, |pointer| on_canvas(rect, pointer));
        self.camera.zoom((zoom * factor).clamp(farthest, nearest) / zoom, anchor);
        self.camera.rotate(radians);
        self.is_steered = true;
    }

    fn continue_gesture(&mut self, response: &Response, commands: &mut Vec<Command>) {
        let pointer = response.interact_pointer_pos().filter(|_| response.dragged());
        let (Some(gesture), Some(pointer)) = (&mut self.gesture, pointer) else {
            if let Some(Gesture::Drag { node, at: Some(_) }) = self.gesture.take() {
                commands.push(Command::Release(node));
            }
            return;
        };
        // On the first frame the pointer's travel includes its way to where it was pressed.
        let origin = response.ctx.input(|input| input.pointer.press_origin());
        let earlier =
            origin.filter(|_| response.drag_started()).unwrap_or(pointer - response.drag_delta());
        let [from, to] = [earlier, pointer].map(|point| on_canvas(response.rect, point));
        self.is_steered |= from != to;
        match gesture {
            Gesture::Pan => self.camera.pan(to - from),
            Gesture::Rotate if from != to => {
                self.camera.rotate(from.perp_dot(to).atan2(from.dot(to)))
            }
            Gesture::Drag { node, at } if from != to || at.is_some() => {
                let place = self.camera.layout_from_canvas(to);
                if at.replace(place) != Some(place) {
                    commands.push(Command::Hold(*node, place));
                }
            }
            Gesture::Rotate | Gesture::Drag { .. } => {}
        }
    }
}

fn on_canvas(rect: Rect, point: Pos2) -> Vec2 {
    let offset = point - rect.center();
    Vec2::new(offset.x, offset.y)
}
