//! The pointer on the picture, and where the camera is headed.

use egui::{CursorIcon, Modifiers, PointerButton, Pos2, Rect, Response, Sense};
use glam::{Vec2, Vec3};

use super::actions::Action;
use super::flight::{self, Flight};
use super::growing::Growing;
use super::marks::Marks;
use super::messages::Command;
use super::selection::Selection;
use super::state::Document;
use super::{inspector, picking, style};
use crate::draw::{Camera, Grain, Picture, Style};
use crate::graph::picked;

const EASING_SECONDS: f32 = 0.15;
const ZOOM_PER_SCROLLED_POINT: f32 = 0.0025;
const ORBIT_RADIANS_PER_POINT: f32 = 0.006;
const FLAT_HINT: &str =
    "Click a node to inspect it  ·  Drag to pan  ·  Scroll to zoom  ·  ? for all keys";
const SPACE_HINT: &str =
    "Drag to orbit  ·  Right-drag to pan  ·  Scroll to zoom  ·  ? for all keys";

enum Gesture {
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

/// What the camera keeps in sight as the layout moves.
#[derive(Clone, Copy, Default, PartialEq)]
enum Aim {
    #[default]
    Everything,
    Selection,
    /// The user has moved the view.
    Nothing,
}

/// What the canvas shows.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub document: &'a Document,
    pub selection: &'a Selection,
    pub growing: &'a Growing,
    pub style: &'a Style,
    pub is_3d: bool,
}

/// The view of the layout.
#[derive(Default)]
pub(super) struct CanvasState {
    camera: Camera,
    /// `None` before the first frame of a graph.
    grain: Option<Grain>,
    has_shown: bool,
    aim: Aim,
    flight: Option<Flight>,
    gesture: Option<Gesture>,
    /// The keys that were down with the last press; they may be up again by the end of the frame.
    press_modifiers: Modifiers,
    press_position: Pos2,
}

impl CanvasState {
    pub fn follow(&mut self) {
        self.fly(Aim::Everything);
    }

    pub fn is_following(&self) -> bool {
        self.aim == Aim::Everything
    }

    pub fn camera(&self) -> Camera {
        self.camera
    }

    /// Takes this view at once, and keeps it.
    pub fn look_through(&mut self, camera: Camera) {
        self.camera = camera;
        self.steer();
    }

    pub fn fly_to_selection(&mut self) {
        self.fly(Aim::Selection);
    }

    /// The camera stays where it is when something else is selected.
    pub fn lose_selection(&mut self) {
        if self.aim == Aim::Selection {
            self.steer();
        }
    }

    /// Other nodes are shown now: from `camera`, or else all of them.
    pub fn change_graph(&mut self, camera: Option<Camera>) {
        (self.gesture, self.grain) = (None, None);
        match camera {
            Some(camera) => self.look_through(camera),
            None => self.follow(),
        }
    }

    fn fly(&mut self, aim: Aim) {
        (self.aim, self.flight) = (aim, self.has_shown.then(|| Flight::leaving(self.camera)));
    }

    fn steer(&mut self) {
        (self.aim, self.flight) = (Aim::Nothing, None);
    }

    /// Takes the rest of `ui`, obeys the pointer there, and says what to draw.
    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        subject: Subject,
        commands: &mut Vec<Command>,
        actions: &mut Vec<Action>,
    ) -> Picture {
        // Unlike `Sense::click_and_drag`, this does not take the keyboard's focus.
        let response = ui.allocate_rect(ui.max_rect(), Sense::CLICK | Sense::DRAG);
        let (rect, survey) = (response.rect, &subject.document.snapshot.survey);
        let size = Vec2::new(rect.width(), rect.height());
        if !subject.is_3d {
            self.camera.face_plane();
        }
        if !std::mem::replace(&mut self.has_shown, true) {
            self.camera = self.goal(subject, size).unwrap_or(self.camera);
        }
        let mut grain = self.grain.unwrap_or(survey.grain);
        let seen = Picture::new(self.camera, size, grain, subject.style, &subject.document.looks);

        self.note_press(ui);
        if response.drag_started() {
            self.gesture = Some(self.begin_gesture(&response, subject, &seen));
        }
        if response.hovered() || response.dragged() {
            self.obey_wheel(ui, &seen, subject.document);
        }
        if !self.continue_gesture(&response, commands) {
            self.end_gesture(rect, subject, &seen, commands, actions);
        }
        if response.clicked() {
            self.obey_click(&response, subject, &seen, actions);
        }

        let seconds = ui.input(|input| input.stable_dt);
        let share = 1.0 - (-seconds / EASING_SECONDS).exp();
        let goal = self.goal(subject, size);
        if let Some(goal) = goal {
            match self.flight.as_mut().map(|flight| flight.advance(&goal, size.x, seconds)) {
                Some(Some(camera)) => self.camera = camera,
                Some(None) => (self.camera, self.flight) = (goal, None),
                None => self.camera.approach(&goal, share),
            }
        }
        grain.approach(&survey.grain, share);
        self.grain = Some(grain);
        if grain != survey.grain
            || goal.is_some_and(|goal| goal != self.camera || self.flight.is_some())
        {
            ui.ctx().request_repaint();
        }
        let held = match self.gesture {
            Some(Gesture::Drag { grabbed, at, .. }) => Some((grabbed, at)),
            _ => None,
        };
        let picture = Picture { camera: self.camera, grain, held, ..seen };
        self.mark(ui, &response, subject, &picture, actions);
        picture
    }

    fn goal(&self, subject: Subject, size: Vec2) -> Option<Camera> {
        let (snapshot, selection) = (&subject.document.snapshot, subject.selection);
        let covered = covered_width(size.x);
        let open = size - Vec2::new(covered, 0.0);
        let mut goal = match (self.aim, selection.nodes()) {
            (Aim::Nothing, _) | (Aim::Selection, []) => return None,
            (Aim::Everything, _) if !subject.growing.is_active() => {
                return Some(self.camera.fitted(&snapshot.survey.nodes, size));
            }
            (Aim::Everything, _) => self.camera.fitted(&snapshot.survey.nodes, 0.92 * open),
            (Aim::Selection, &[node]) => {
                let place = |&node: &u32| snapshot.positions[node as usize];
                let neighbours = selection.neighbours().iter().map(place);
                flight::view_around(
                    self.camera,
                    place(&node),
                    neighbours,
                    snapshot.survey.grain,
                    open,
                )
            }
            (Aim::Selection, nodes) => {
                self.camera.fitted(&picked(&snapshot.positions, nodes), open)
            }
        };
        goal.pan(Vec2::new(-covered / 2.0, 0.0));
        Some(goal)
    }

    fn mark(
        &self,
        ui: &egui::Ui,
        response: &Response,
        Subject { document, selection, growing, is_3d, .. }: Subject,
        picture: &Picture,
        actions: &mut Vec<Action>,
    ) {
        let (marks, rect) = (Marks { ui, picture, document }, response.rect);
        marks.rings(selection.nodes());
        marks.pins();
        if self.flight.is_none() {
            let open = rect.with_max_x(rect.right() - covered_width(rect.width()));
            let clicked = marks.signposts(selection, open);
            actions.extend(clicked.map(|node| Action::Visit(growing.in_whole(node))));
        }
        let pointed = match &self.gesture {
            Some(Gesture::Drag { grabbed, .. }) => Some((*grabbed as u32, CursorIcon::Grabbing)),
            Some(Gesture::Box { corners: [one, other], .. }) => {
                marks.selection_box(Rect::from_two_pos(*one, *other));
                None
            }
            Some(_) => None,
            None => (response.hover_pos().filter(|_| self.flight.is_none()))
                .and_then(|at| picking::node_at(picture, document, selection, on_canvas(rect, at)))
                .map(|node| (node, CursorIcon::PointingHand)),
        };
        if let Some((node, cursor)) = pointed {
            ui.ctx().set_cursor_icon(cursor);
            marks.name(node);
        }
        if self.is_following() && !growing.is_active() {
            style::hint(ui, if is_3d { SPACE_HINT } else { FLAT_HINT });
        }
    }

    fn note_press(&mut self, ui: &egui::Ui) {
        ui.input(|input| {
            for event in &input.events {
                if let egui::Event::PointerButton { pressed: true, pos, modifiers, .. } = *event {
                    (self.press_position, self.press_modifiers) = (pos, modifiers);
                }
            }
        });
    }

    fn obey_click(
        &mut self,
        response: &Response,
        subject: Subject,
        seen: &Picture,
        actions: &mut Vec<Action>,
    ) {
        let point = on_canvas(response.rect, self.press_position);
        let node = picking::node_at(seen, subject.document, subject.selection, point);
        if self.press_modifiers.shift || self.press_modifiers.command {
            let others = subject.selection.nodes().iter().copied().filter(|&one| Some(one) != node);
            let added = node.filter(|&node| !subject.selection.contains(node));
            return actions.push(Action::Select(others.chain(added).collect()));
        }
        // Quick clicks on two different nodes are no double click.
        let is_second = response.double_clicked() && subject.selection.nodes() == node.as_slice();
        match node {
            _ if !is_second => actions.push(Action::Select(Vec::from_iter(node))),
            Some(_) if subject.growing.is_active() => actions.push(Action::Expand),
            Some(_) => actions.push(Action::GoTo),
            None => self.follow(),
        }
    }

    /// The wheel, a pinch and a twist of two fingers.
    fn obey_wheel(&mut self, ui: &egui::Ui, seen: &Picture, document: &Document) {
        let (factor, radians, pointer) = ui.input(|input| {
            let scrolled = (input.smooth_scroll_delta().y * ZOOM_PER_SCROLLED_POINT).exp();
            (scrolled * input.zoom_delta(), input.rotation_delta(), input.pointer.latest_pos())
        });
        if factor == 1.0 && radians == 0.0 {
            return;
        }
        // From a speck to one node's surroundings: neither end can lose the user or the floats.
        let zoom = self.camera.points_per_unit;
        let fitted = self.camera.fitted(&document.snapshot.survey.nodes, seen.size);
        let farthest = (fitted.points_per_unit / 50.0).min(zoom);
        let nearest = (2e4 / seen.grain.spacing).max(zoom);
        let anchor = pointer.map_or(Vec2::ZERO, |pointer| on_canvas(ui.max_rect(), pointer));
        self.camera.zoom((zoom * factor).clamp(farthest, nearest) / zoom, anchor);
        self.camera.rotate(radians);
        self.steer();
    }

    fn begin_gesture(&self, response: &Response, subject: Subject, seen: &Picture) -> Gesture {
        let Subject { document, selection, is_3d, .. } = subject;
        if !response.dragged_by(PointerButton::Primary) {
            let rotates = response.dragged_by(PointerButton::Secondary) && !is_3d;
            return if rotates { Gesture::Rotate } else { Gesture::Pan };
        }
        if self.press_modifiers.shift {
            let adds = self.press_modifiers.command;
            return Gesture::Box { corners: [self.press_position; 2], adds };
        }
        let point = on_canvas(response.rect, self.press_position);
        let Some(node) = picking::dragged_node(seen, document, selection, point) else {
            return if is_3d { Gesture::Orbit } else { Gesture::Pan };
        };
        let (positions, alone) = (&document.snapshot.positions, [node]);
        let at = positions[node as usize];
        let nodes = if selection.contains(node) { selection.nodes() } else { &alone };
        let carried = nodes.iter().map(|&node| (node as usize, positions[node as usize] - at));
        Gesture::Drag { grabbed: node as usize, at, carried: carried.collect() }
    }

    /// Says whether the button is still down.
    fn continue_gesture(&mut self, response: &Response, commands: &mut Vec<Command>) -> bool {
        let (Some(gesture), Some(pointer)) = (&mut self.gesture, response.interact_pointer_pos())
        else {
            return false;
        };
        // Each step goes from where the last ended, so no part of the way is lost.
        let earlier = std::mem::replace(&mut self.press_position, pointer);
        let [from, to] = [earlier, pointer].map(|point| on_canvas(response.rect, point));
        match gesture {
            _ if from == to => return response.dragged(),
            Gesture::Box { corners, .. } => corners[1] = pointer,
            Gesture::Pan => self.camera.pan(to - from),
            Gesture::Rotate => self.camera.rotate(from.perp_dot(to).atan2(from.dot(to))),
            Gesture::Orbit => self.camera.orbit((to - from) * ORBIT_RADIANS_PER_POINT),
            Gesture::Drag { at, carried, .. } => {
                *at = self.camera.moved_under(to, *at);
                let holds = carried.iter().map(|&(node, offset)| Command::Hold(node, *at + offset));
                commands.extend(holds);
            }
        }
        // An orbit goes on round the selected node.
        if !(matches!(gesture, Gesture::Orbit) && self.aim == Aim::Selection) {
            self.steer();
        }
        response.dragged()
    }

    fn end_gesture(
        &mut self,
        rect: Rect,
        subject: Subject,
        seen: &Picture,
        commands: &mut Vec<Command>,
        actions: &mut Vec<Action>,
    ) {
        match self.gesture.take() {
            Some(Gesture::Drag { carried, .. }) => {
                commands.extend(carried.into_iter().map(|(node, _)| Command::Release(node)));
            }
            Some(Gesture::Box { corners, adds }) => {
                let corners = corners.map(|corner| on_canvas(rect, corner));
                let mut nodes =
                    picking::nodes_in(seen, &subject.document.snapshot.positions, corners);
                nodes.extend(subject.selection.nodes().iter().filter(|_| adds));
                actions.push(Action::Select(nodes));
            }
            _ => {}
        }
    }
}

/// What the inspector hides at the right, unless that is most of the canvas.
fn covered_width(canvas_width: f32) -> f32 {
    inspector::COVERED_WIDTH.min(canvas_width / 2.0)
}

fn on_canvas(rect: Rect, point: Pos2) -> Vec2 {
    let offset = point - rect.center();
    Vec2::new(offset.x, offset.y)
}
