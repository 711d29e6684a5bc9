//! The camera, and where it is headed.

use glam::Vec2;

use super::flight::{self, Flight};
use super::shown::{Shown, covered_width};
use crate::graph::picked;
use crate::scene::Camera;

/// What the camera keeps in sight as the layout moves.
#[derive(Clone, Copy, Default, PartialEq)]
enum Aim {
    #[default]
    Everything,
    Selection,
    /// The user has moved the view.
    Nothing,
}

#[derive(Default)]
pub(in crate::viewer) struct Steering {
    camera: Camera,
    has_shown: bool,
    aim: Aim,
    flight: Option<Flight>,
}

impl Steering {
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
        (self.aim, self.flight) = (Aim::Nothing, None);
    }

    pub fn fly_to_selection(&mut self) {
        self.fly(Aim::Selection);
    }

    /// The camera stays where it is when something else is selected.
    pub fn lose_selection(&mut self) {
        if self.aim == Aim::Selection {
            self.look_through(self.camera);
        }
    }

    pub(super) fn is_flying(&self) -> bool {
        self.flight.is_some()
    }

    /// Moves the view by hand, after which it follows nothing.
    pub(super) fn steer(&mut self, movement: impl FnOnce(&mut Camera)) {
        movement(&mut self.camera);
        self.look_through(self.camera);
    }

    /// Unlike other moves, orbiting keeps following the selection.
    pub(super) fn orbit(&mut self, radians: Vec2) {
        self.camera.orbit(radians);
        if self.aim != Aim::Selection {
            self.look_through(self.camera);
        }
    }

    /// The first frame of a graph starts at its goal.
    pub(super) fn begin_frame(&mut self, shown: Shown, size: Vec2) {
        if !shown.is_3d {
            self.camera.face_plane();
        }
        if !std::mem::replace(&mut self.has_shown, true) {
            self.camera = self.goal(shown, size).unwrap_or(self.camera);
        }
    }

    /// Flies on for `seconds`, or else goes `share` of the way. Says whether it has further to go.
    pub(super) fn advance(&mut self, shown: Shown, size: Vec2, seconds: f32, share: f32) -> bool {
        let Some(goal) = self.goal(shown, size) else { return false };
        match self.flight.as_mut().map(|flight| flight.advance(&goal, size.x, seconds)) {
            Some(Some(camera)) => self.camera = camera,
            Some(None) => (self.camera, self.flight) = (goal, None),
            None => self.camera.approach(&goal, share),
        }
        goal != self.camera || self.is_flying()
    }

    fn fly(&mut self, aim: Aim) {
        (self.aim, self.flight) = (aim, self.has_shown.then(|| Flight::leaving(self.camera)));
    }

    fn goal(&self, shown: Shown, size: Vec2) -> Option<Camera> {
        let (snapshot, selection) = (&shown.document.snapshot, shown.selection);
        let covered = covered_width(size.x);
        let open = size - Vec2::new(covered, 0.0);
        let mut goal = match (self.aim, selection.nodes()) {
            (Aim::Nothing, _) | (Aim::Selection, []) => return None,
            (Aim::Everything, _) if !shown.growing.is_active() => {
                return Some(self.camera.fitted(&snapshot.sample.nodes, size));
            }
            (Aim::Everything, _) => self.camera.fitted(&snapshot.sample.nodes, 0.92 * open),
            (Aim::Selection, &[node]) => {
                let place = |&node: &u32| snapshot.positions[node as usize];
                let neighbours = selection.neighbours().iter().map(place);
                let density = snapshot.sample.density;
                flight::view_around(self.camera, place(&node), neighbours, density, open)
            }
            (Aim::Selection, nodes) => {
                self.camera.fitted(&picked(&snapshot.positions, nodes), open)
            }
        };
        goal.pan(Vec2::new(-covered / 2.0, 0.0));
        Some(goal)
    }
}
