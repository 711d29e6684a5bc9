//! What clicks, drags and the wheel do on the picture.

use egui::{Modifiers, PointerButton, Pos2, Rect, Response};
use glam::{Vec2, Vec3};

use super::picking;
use super::shown::{Shown, on_canvas};
use super::steering::Steering;
use crate::scene::Picture;
use crate::viewer::action::Action;

const ZOOM_PER_SCROLLED_POINT: f32 = 0.0025;
const ORBIT_RADIANS_PER_POINT: f32 = 0.006;

pub(super) enum Gesture {
    Pan,
    Rotate,
    Orbit,
    Box {
        corners: [Pos2; 2],
        adds: bool,
    },
    /// `grabbed` is under the pointer, and each of the `carried` keeps its offset from it.
    Drag {
        grabbed: usize,
        at: Vec3,
        carried: Vec<(usize, Vec3)>,
    },
}

#[derive(Default)]
pub(super) struct Pointer {
    pub gesture: Option<Gesture>,
    /// The keys that were down with the last press; they may be up again by the end of the frame.
    press_modifiers: Modifiers,
    press_position: Pos2,
}

impl Pointer {
    /// `seen` is the picture that the user acted on.
    pub fn obey(
        &mut self,
        response: &Response,
        (shown, seen): (Shown, &Picture),
        steering: &mut Steering,
        actions: &mut Vec<Action>,
    ) {
        self.note_press(&response.ctx);
        if response.drag_started() {
            self.gesture = Some(self.begin_gesture(response, shown, seen));
        }
        if response.hovered() || response.dragged() {
            obey_wheel(response, shown, seen, steering);
        }
        if !self.continue_gesture(response, steering, actions) {
            self.end_gesture(response.rect, shown, seen, actions);
        }
        if response.clicked() {
            actions.push(self.click(response, shown, seen));
        }
    }

    /// The node that is being dragged, and its place.
    pub fn held(&self) -> Option<(usize, Vec3)> {
        match self.gesture {
            Some(Gesture::Drag { grabbed, at, .. }) => Some((grabbed, at)),
            _ => None,
        }
    }

    fn note_press(&mut self, context: &egui::Context) {
        context.input(|input| {
            for event in &input.events {
                if let egui::Event::PointerButton { pressed: true, pos, modifiers, .. } = *event {
                    (self.press_position, self.press_modifiers) = (pos, modifiers);
                }
            }
        });
    }

    fn click(&self, response: &Response, shown: Shown, seen: &Picture) -> Action {
        let Shown { document, selection, growing, .. } = shown;
        let point = on_canvas(response.rect, self.press_position);
        let node = picking::node_at(seen, document, selection, point);
        if self.press_modifiers.shift || self.press_modifiers.command {
            let others = selection.nodes().iter().copied().filter(|&one| Some(one) != node);
            let added = node.filter(|&node| !selection.contains(node));
            return Action::Select(others.chain(added).collect());
        }
        // Quick clicks on two different nodes are no double click.
        if !response.double_clicked() || selection.nodes() != node.as_slice() {
            return Action::Select(Vec::from_iter(node));
        }
        match node {
            Some(_) if growing.is_active() => Action::Expand,
            Some(_) => Action::GoTo,
            None => Action::Fit,
        }
    }

    fn begin_gesture(&self, response: &Response, shown: Shown, seen: &Picture) -> Gesture {
        let Shown { document, selection, growing, is_3d, .. } = shown;
        if !response.dragged_by(PointerButton::Primary) {
            let rotates = response.dragged_by(PointerButton::Secondary) && !is_3d;
            return if rotates { Gesture::Rotate } else { Gesture::Pan };
        }
        if self.press_modifiers.shift {
            let adds = self.press_modifiers.command;
            return Gesture::Box { corners: [self.press_position; 2], adds };
        }
        let point = on_canvas(response.rect, self.press_position);
        let node = picking::dragged_node(seen, document, selection, point);
        let (Some(node), true) = (node, growing.is_steady()) else {
            return if is_3d { Gesture::Orbit } else { Gesture::Pan };
        };
        let (positions, alone) = (&document.snapshot.positions, [node]);
        let at = positions[node as usize];
        let nodes = if selection.contains(node) { selection.nodes() } else { &alone };
        let carried = nodes.iter().map(|&node| (node as usize, positions[node as usize] - at));
        Gesture::Drag { grabbed: node as usize, at, carried: carried.collect() }
    }

    /// Says whether the button is still down.
    fn continue_gesture(
        &mut self,
        response: &Response,
        steering: &mut Steering,
        actions: &mut Vec<Action>,
    ) -> bool {
        let (Some(gesture), Some(pointer)) = (&mut self.gesture, response.interact_pointer_pos())
        else {
            return false;
        };
        // Each step goes from where the last ended, so no part of the way is lost.
        let earlier = std::mem::replace(&mut self.press_position, pointer);
        let [from, to] = [earlier, pointer].map(|point| on_canvas(response.rect, point));
        match gesture {
            _ if from == to => {}
            Gesture::Box { corners, .. } => steering.steer(|_| corners[1] = pointer),
            Gesture::Pan => steering.steer(|camera| camera.pan(to - from)),
            Gesture::Rotate => {
                steering.steer(|camera| camera.rotate(from.perp_dot(to).atan2(from.dot(to))))
            }
            Gesture::Orbit => steering.orbit((to - from) * ORBIT_RADIANS_PER_POINT),
            Gesture::Drag { at, carried, .. } => {
                steering.steer(|camera| *at = camera.moved_under(to, *at));
                let places = carried.iter().map(|&(node, offset)| (node, *at + offset));
                actions.push(Action::Drag(places.collect()));
            }
        }
        response.dragged()
    }

    fn end_gesture(&mut self, rect: Rect, shown: Shown, seen: &Picture, actions: &mut Vec<Action>) {
        match self.gesture.take() {
            Some(Gesture::Drag { carried, .. }) => {
                actions.push(Action::Release(carried.into_iter().map(|(node, _)| node).collect()));
            }
            Some(Gesture::Box { corners, adds }) => {
                let corners = corners.map(|corner| on_canvas(rect, corner));
                let mut nodes =
                    picking::nodes_in(seen, &shown.document.snapshot.positions, corners);
                if adds {
                    nodes.extend(shown.selection.nodes());
                }
                actions.push(Action::Select(nodes));
            }
            _ => {}
        }
    }
}

/// The wheel, a pinch and a twist of two fingers.
fn obey_wheel(response: &Response, shown: Shown, seen: &Picture, steering: &mut Steering) {
    let (factor, radians, pointer) = response.ctx.input(|input| {
        let scrolled = (input.smooth_scroll_delta().y * ZOOM_PER_SCROLLED_POINT).exp();
        (scrolled * input.zoom_delta(), input.rotation_delta(), input.pointer.latest_pos())
    });
    if factor == 1.0 && radians == 0.0 {
        return;
    }
    // Limit the zoom, so that the graph stays visible and `f32` stays precise enough.
    let zoom = seen.camera.points_per_unit;
    let fitted = seen.camera.fitted(&shown.document.snapshot.sample.nodes, seen.size);
    let farthest = (fitted.points_per_unit / 50.0).min(zoom);
    let nearest = (2e4 / seen.density.spacing).max(zoom);
    let anchor = pointer.map_or(Vec2::ZERO, |pointer| on_canvas(response.rect, pointer));
    steering.steer(|camera| {
        camera.zoom((zoom * factor).clamp(farthest, nearest) / zoom, anchor);
        camera.rotate(radians);
    });
}
