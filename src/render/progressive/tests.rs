//! The budget, on simulated devices.

use std::collections::VecDeque;

use glam::{UVec2, Vec3};

use super::*;
use crate::graph::{Adjacency, Random};
use crate::scene::Camera;

const COUNTS: [usize; 2] = [100_000, 300_000];
/// How many frames late a time is known.
const LATENCY: usize = 2;

/// A device with a cost model of its own.
#[derive(Clone, Copy)]
struct Device {
    ns_per_vertex: f32,
    ns_per_pixel: f32,
    /// How much longer a picture in full takes than that.
    slowness_in_full: f32,
    /// Each time is off by up to this share.
    noise: f32,
}

const FAST: Device =
    Device { ns_per_vertex: 0.5, ns_per_pixel: 0.05, slowness_in_full: 1.0, noise: 0.15 };
const SLOW: Device = FAST.slowed(150.0);

impl Device {
    const fn slowed(self, factor: f32) -> Self {
        Self {
            ns_per_vertex: self.ns_per_vertex * factor,
            ns_per_pixel: self.ns_per_pixel * factor,
            ..self
        }
    }
}

/// Edges of 40 points, in a window of 800.
struct Window {
    budget: Budget,
    picture: Picture,
    sample: LayoutSample,
    scale: f32,
    pending: VecDeque<(Work, f32)>,
    random: Random,
}

impl Window {
    fn new(scale: f32) -> Self {
        let sample =
            LayoutSample::of(&Adjacency::from_edges(2, &[[0, 1]]), &[Vec3::ZERO, Vec3::X * 40.0]);
        let density = crate::scene::DensityStats { spacing: 2.0, ..sample.density };
        let picture = Picture::plain(Camera::default(), 800.0, density);
        let (budget, pending) = Default::default();
        Self { budget, picture, sample, scale, pending, random: Random::new(3) }
    }

    /// The batch after `previous`, and its time on `device`.
    fn frame(&mut self, device: Device, previous: Option<&DrawBatch>) -> Option<(DrawBatch, f32)> {
        let size = UVec2::splat((800.0 * self.scale) as u32);
        let canvas = Canvas { origin: UVec2::ZERO, size, pixels_per_point: self.scale };
        let goal = (&self.picture, &self.sample, canvas);
        let Plan { batch, work, .. } = plan(&mut self.budget, None, previous, COUNTS, goal)?;
        let (corners, width, slowness) = match batch.is_draft {
            true => (2.0, 1.0, 1.0),
            false => (4.0, 1.0 + self.scale, device.slowness_in_full),
        };
        let (edges, nodes) = (batch.edges.len() as f32, batch.nodes.unwrap_or(0) as f32);
        let vertices = edges * corners + 3.0 * nodes - 2.0 * batch.specks as f32;
        let pixels = edges * 40.0 * self.scale * width + nodes * 4.0 * self.scale.powi(2);
        let ms =
            0.1 + slowness * (vertices * device.ns_per_vertex + pixels * device.ns_per_pixel) / 1e6;
        let ms = ms * (1.0 + device.noise * (2.0 * self.random.unit() - 1.0));
        self.pending.extend(work.map(|work| (work, ms)));
        while self.pending.len() > LATENCY {
            let (work, ms) = self.pending.pop_front().unwrap();
            self.budget.learn(work, ms);
        }
        Some((batch, ms))
    }

    /// The frames of a picture that keeps changing.
    fn moving(&mut self, device: Device, count: usize) -> Vec<(DrawBatch, f32)> {
        (0..count).map(|_| self.frame(device, None).unwrap()).collect()
    }
}

fn are_whole(frames: &[(DrawBatch, f32)]) -> bool {
    frames.iter().all(|(batch, _)| *batch == DrawBatch::whole(COUNTS))
}

#[test]
fn a_fast_device_soon_draws_everything_and_a_hitch_changes_nothing() {
    let mut window = Window::new(1.0);
    assert!(are_whole(&window.moving(FAST, 100)[5..]));
    window.moving(SLOW, 1);
    assert!(are_whole(&window.moving(FAST, 100)));
}

#[test]
fn a_slow_device_gets_steady_drafts_that_fit_a_frame() {
    let frames = &Window::new(1.0).moving(SLOW.slowed(0.3), 200)[10..];
    assert!(
        frames.iter().all(|(batch, ms)| batch.is_draft && (7.0..19.0).contains(ms)),
        "{frames:?}"
    );
    assert!(frames.iter().all(|(batch, _)| *batch == frames[0].0), "the draft shimmers");
}

#[test]
fn more_pixels_to_a_point_thin_the_picture_on_the_same_device() {
    let device = FAST.slowed(4.0);
    assert!(are_whole(&Window::new(1.0).moving(device, 50)[15..]));
    let frames = Window::new(3.0).moving(device, 50);
    assert!(frames[15..].iter().all(|(batch, ms)| batch.is_draft && *ms < 19.0), "{frames:?}");
    let first_edges = |scale| Window::new(scale).moving(device, 1)[0].0.edges.len();
    assert!(first_edges(1.0) > 2 * first_edges(3.0), "before anything is measured");
}

#[test]
fn no_device_goes_back_and_forth_between_drafts_and_whole_pictures() {
    for slowness_in_full in [0.3, 1.0, 3.0, 10.0] {
        for step in 0..60 {
            let device = Device { slowness_in_full, ..FAST.slowed(0.3 * 1.1_f32.powi(step)) };
            let frames = Window::new(1.0).moving(device, 300);
            let changes = frames.windows(2).filter(|pair| pair[0].0.is_draft != pair[1].0.is_draft);
            assert!(changes.count() <= 2, "{slowness_in_full}, step {step}");
            assert!(
                frames[280..].iter().all(|(_, ms)| *ms < 40.0),
                "{slowness_in_full}, step {step}"
            );
        }
    }
}

#[test]
fn the_budget_follows_a_device_that_slows_down_and_recovers() {
    let mut window = Window::new(1.0);
    window.moving(FAST, 30);
    assert!(window.moving(SLOW, 30)[5..].iter().all(|(batch, _)| batch.is_draft));
    assert!(are_whole(&window.moving(FAST, 30)[10..]));
}

#[test]
fn one_fast_refinement_makes_up_for_a_bad_first_try_at_whole_pictures() {
    let (mut window, device) = (Window::new(1.0), FAST.slowed(2.0));
    let draft = window.moving(Device { slowness_in_full: 100.0, ..device }, 30).pop().unwrap().0;
    assert!(draft.is_draft && window.frame(device, Some(&draft)).is_some());
    assert!(are_whole(&window.moving(device, 30)[5..]));
}

#[test]
fn a_draft_is_refined_by_drawing_each_edge_once() {
    let mut window = Window::new(1.0);
    let draft = window.moving(SLOW, 10).pop().unwrap().0;
    assert!(draft.is_draft && draft.edges.len() < COUNTS[1] / 2 && draft.specks > 0);
    let next = |previous: &DrawBatch| Some(window.frame(SLOW, Some(previous))?.0);
    let all: Vec<_> = std::iter::successors(Some(draft), next).collect();
    assert_eq!(all[1].nodes, Some(COUNTS[0]));
    assert!(all.len() > 3 && all[1..].iter().flat_map(|part| part.edges.clone()).eq(0..COUNTS[1]));
}

#[test]
fn edges_outside_the_canvas_cost_little() {
    let edges_drawn = |centre| {
        let mut window = Window::new(1.0);
        window.picture.camera.centre = centre;
        window.moving(SLOW, 1)[0].0.edges.len()
    };
    assert!(edges_drawn(Vec3::splat(1e4)) > 3 * edges_drawn(Vec3::ZERO));
}
