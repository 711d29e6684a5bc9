//! The state, driven by egui's own input events, without a window or a device.

mod exploring;
mod files;
mod measures;

use std::sync::Arc;

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, pos2, vec2};
use glam::Vec3;

use super::document::{Snapshot, Status};
use super::messages::{Command, Report, Update};
use super::state::State;
use super::{Options, ViewerError, style};
use crate::graph::Graph;
use crate::physics::Settings;
use crate::scene::{LayoutSample, Looks, Picture, Theme};

const POSITIONS: [Vec3; 3] =
    [Vec3::new(-4.0, -2.0, 0.0), Vec3::new(4.0, -2.0, 0.0), Vec3::new(0.0, 3.0, 0.0)];
const EMPTY_SPOT: Pos2 = pos2(400.0, 100.0);

struct Harness {
    context: egui::Context,
    state: State,
    scale: f32,
    size: egui::Vec2,
    shown: Option<(Picture, Rect)>,
    texts: Vec<(String, Pos2)>,
    wants_frame: bool,
}

fn snapshot(graph: &Graph, spread: f32) -> Snapshot {
    let positions = POSITIONS.map(|position| position * spread).to_vec();
    Snapshot { sample: LayoutSample::of(graph.adjacency(), &positions), positions }
}

impl Harness {
    fn new(scale: f32, settings: Settings) -> Self {
        let graph = Arc::new(Graph::from_edges(3, vec![[0, 1], [1, 2]]));
        let (looks, snapshot) =
            (Looks::plain(graph.adjacency(), &Theme::DARK), snapshot(&graph, 1.0));
        let mut state = State::new(&Options::default());
        state
            .apply(Report::Opened {
                graph,
                settings: Box::new(settings),
                looks,
                snapshot,
                status: Status::default(),
            })
            .unwrap();
        let context = egui::Context::default();
        style::install(&context);
        let mut harness = Self {
            context,
            state,
            scale,
            size: vec2(1280.0, 800.0),
            shown: None,
            texts: Vec::new(),
            wants_frame: true,
        };
        harness.settle();
        harness
    }

    fn frame(&mut self, events: Vec<Event>) {
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, self.size));
        let mut input = egui::RawInput { events, screen_rect, ..Default::default() };
        input.viewports.entry(input.viewport_id).or_default().native_pixels_per_point =
            Some(self.scale);
        let mut output = self.context.run_ui(input, |ui| self.shown = self.state.show(ui));
        output.textures_delta.clear();
        self.wants_frame = output.viewport_output.values().any(|one| one.repaint_delay.is_zero());
        let texts = output.shapes.iter().filter_map(|clipped| match &clipped.shape {
            egui::Shape::Text(text) => {
                Some((text.galley.text().to_owned(), text.visual_bounding_rect().center()))
            }
            _ => None,
        });
        self.texts = texts.collect();
    }

    /// Draws until no frame is asked for, which must come about.
    fn settle(&mut self) {
        for _ in 0..300 {
            self.frame(Vec::new());
            if !self.wants_frame {
                return;
            }
        }
        panic!("the window never comes to rest");
    }

    fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.frame(vec![Event::PointerMoved(pos)]);
        self.frame(vec![Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE }]);
    }

    fn drag(&mut self, button: PointerButton, from: Pos2, to: Pos2) {
        self.button(from, button, true);
        self.button(to, button, false);
    }

    /// Clicks `offset` points to the right of a text.
    fn click(&mut self, text: &str, offset: f32) {
        self.settle();
        let found = self.texts.iter().find(|(shown, _)| shown == text);
        let place =
            found.unwrap_or_else(|| panic!("no {text} in {:?}", self.texts)).1 + vec2(offset, 0.0);
        self.drag(PointerButton::Primary, place, place);
    }

    fn press(&mut self, key: Key) {
        let event = |pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers: Modifiers::NONE,
        };
        self.frame(vec![event(true), event(false)]);
    }

    fn spread(&mut self, spread: f32) {
        let snapshot = Some(snapshot(&self.state.document.as_ref().unwrap().graph, spread));
        self.state.apply(Report::Update(Update { snapshot, ..Update::default() })).unwrap();
        self.settle();
    }

    fn on_screen(&self, position: Vec3) -> Pos2 {
        let (picture, rect) = self.shown.unwrap();
        rect.center() + egui::Vec2::from(picture.camera.canvas_from_layout(position).to_array())
    }

    fn commands(&mut self) -> Vec<Command> {
        std::mem::take(&mut self.state.commands)
    }
}

#[test]
fn a_dragged_node_stays_under_the_pointer_at_any_scale_and_rotation() {
    for scale in [1.0, 1.5, 2.0] {
        let mut harness = Harness::new(scale, Settings::default());
        let unturned = harness.on_screen(POSITIONS[2]);
        harness.drag(PointerButton::Secondary, EMPTY_SPOT, EMPTY_SPOT + vec2(200.0, 0.0));
        assert!(harness.on_screen(POSITIONS[2]).x > unturned.x + 20.0, "turned clockwise");
        let goal = pos2(700.0, 500.0);
        harness.button(
            harness.on_screen(POSITIONS[2]) + vec2(2.0, 2.0),
            PointerButton::Primary,
            true,
        );
        harness.frame(vec![Event::PointerMoved(goal)]);
        let (node, at) = harness.shown.unwrap().0.held.unwrap();
        assert!(node == 2 && harness.on_screen(at).distance(goal) < 0.01);
        harness.button(goal, PointerButton::Primary, false);
        assert!(
            matches!(harness.commands()[..], [Command::Hold(2, held), Command::Release(2)] if held == at)
        );
    }
}

#[test]
fn the_view_follows_the_layout_until_it_is_moved_and_again_after_fit() {
    let mut harness = Harness::new(1.0, Settings::default());
    let fitted = harness.on_screen(POSITIONS[0]);
    harness.spread(10.0);
    assert!(harness.on_screen(POSITIONS[0] * 10.0).distance(fitted) < 0.01);
    harness.drag(PointerButton::Primary, EMPTY_SPOT, EMPTY_SPOT + vec2(30.0, 40.0));
    harness.spread(1.0);
    assert!(harness.on_screen(POSITIONS[0] * 10.0).distance(fitted + vec2(30.0, 40.0)) < 0.01);
    harness.press(Key::F);
    harness.settle();
    assert!(harness.on_screen(POSITIONS[0]).distance(fitted) < 0.01);
    assert!(harness.commands().is_empty());
}

#[test]
fn zooming_keeps_what_is_under_the_pointer() {
    let mut harness = Harness::new(1.0, Settings::default());
    let [pointer, other] = [0, 1].map(|node| harness.on_screen(POSITIONS[node]));
    harness.frame(vec![Event::PointerMoved(pointer)]);
    harness.frame(vec![Event::Zoom(2.0)]);
    assert!(harness.on_screen(POSITIONS[0]).distance(pointer) < 0.01);
    assert!(harness.on_screen(POSITIONS[1]).distance(pointer + 2.0 * (other - pointer)) < 0.01);
}

#[test]
fn every_slider_tunes_the_simulation_and_reset_undoes_it() {
    let unusual = Settings { stiffness: 5000.0, time_step: 0.001_234_5, ..Settings::default() };
    let mut harness = Harness::new(1.0, unusual.clone());
    assert_eq!(harness.state.settings, unusual, "showing a value does not change it");
    for name in
        ["Stiffness", "Charge", "Friction", "Time step", "Gravity", "Rest length", "Theta (θ)"]
    {
        harness.click(name, 160.0);
        let tuned = |command: &Command| matches!(command, Command::Tune(new) if *new == harness.state.settings);
        assert!(harness.state.commands.last().is_some_and(tuned), "{name}");
        harness.commands();
    }
    harness.click("Reset", 0.0);
    assert!(
        matches!(&harness.commands()[..], [Command::Tune(reset)] if *reset == Settings::default())
    );
}

#[test]
fn ticks_are_granted_one_frame_at_a_time_and_only_while_running() {
    let mut harness = Harness::new(1.0, Settings::default());
    let answer = |harness: &mut Harness, is_at_rest| {
        let status = Status { is_at_rest, ..Status::default() };
        harness
            .state
            .apply(Report::Update(Update { status, ends_grant: true, ..Update::default() }))
            .unwrap();
        harness.state.grant_ticks();
    };
    harness.state.ticks_per_frame = 7.try_into().ok();
    harness.state.grant_ticks();
    harness.state.grant_ticks();
    assert!(matches!(harness.commands()[..], [Command::Run(7)]));
    harness.click("Pause", 0.0);
    answer(&mut harness, false);
    harness.click("Step", 0.0);
    assert!(matches!(harness.commands()[..], [Command::SetPaused(true), Command::Run(1)]));
    harness.press(Key::Space);
    answer(&mut harness, true);
    assert!(matches!(harness.commands()[..], [Command::SetPaused(false)]));
    harness.click("Reheat", 0.0);
    harness.click("Restart", 0.0);
    assert!(matches!(harness.commands()[..], [Command::Reheat, Command::Restart]));
}

#[test]
fn the_panel_switches_the_back_end_and_a_warning_stays_until_dismissed() {
    let mut harness = Harness::new(1.0, Settings::default());
    harness.size.y = 1200.0;
    harness.click("Back end: CPU", 0.0);
    harness.click("CPU", 0.0);
    harness.click("GPU", 0.0);
    assert!(matches!(harness.commands()[..], [Command::UseGpu(true)]));
    harness.state.apply(Report::Warning("lost".to_owned())).unwrap();
    harness.click("Lost.", 0.0);
    harness.click("×", 0.0);
    harness.settle();
    assert!(harness.texts.iter().all(|(text, _)| text != "×"));
}

#[test]
fn a_missing_display_is_told_without_a_source_path() {
    let error = ViewerError::no_display("os error at /src/mod.rs:765: DISPLAY is not set.");
    assert!(error.to_string().starts_with("cannot open a window: DISPLAY is not set."));
}
