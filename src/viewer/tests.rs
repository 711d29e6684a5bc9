//! The viewer, driven by egui's own input events, without a window or a device.

mod exploring;
mod files;
mod measures;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, pos2, vec2};
use glam::Vec3;

use super::accessibility::{Widget, widgets};
use super::action::Action;
use super::document::{Document, Snapshot, Status};
use super::messages::{Command, Report, Update};
use super::pace::TickBudget;
use super::{Job, Queue, Runner, Viewer};
use crate::native::window::disk::Disk;
use crate::scene::{Looks, Picture, Theme};
use crate::{Graph, Settings};

const POSITIONS: [Vec3; 3] =
    [Vec3::new(-4.0, -2.0, 0.0), Vec3::new(4.0, -2.0, 0.0), Vec3::new(0.0, 3.0, 0.0)];

/// Keeps the jobs for the harness to run between frames.
#[derive(Default)]
struct Jobs {
    waiting: Mutex<Vec<Job>>,
    are_held: AtomicBool,
}

impl Runner for Jobs {
    fn run(&self, _: Queue, job: Job) {
        self.waiting.lock().unwrap().push(job);
    }
}

struct Harness {
    context: egui::Context,
    viewer: Viewer,
    jobs: Arc<Jobs>,
    scale: f32,
    size: egui::Vec2,
    widgets: Vec<Widget>,
    wants_frame: bool,
}

fn document(graph: Graph, positions: Vec<Vec3>) -> Box<Document> {
    let (looks, snapshot) =
        (Looks::plain(graph.adjacency(), &Theme::DARK), Snapshot::new(&graph, positions));
    Document { graph: graph.into(), looks, snapshot, status: Status::default(), label: None }.into()
}

impl Harness {
    fn new(scale: f32, settings: Settings) -> Self {
        Self::showing(scale, Graph::from_edges(3, vec![[0, 1], [1, 2]]), POSITIONS.into(), settings)
    }

    fn showing(scale: f32, graph: Graph, positions: Vec<Vec3>, settings: Settings) -> Self {
        let jobs = Arc::new(Jobs::default());
        let mut viewer = Viewer::new(jobs.clone(), Arc::new(Disk), Default::default());
        viewer.receive(Report::Opened(document(graph, positions)));
        viewer.state.settings = settings;
        let (context, size) = (viewer.new_context(), vec2(1280.0, 800.0));
        context.enable_accesskit();
        let mut harness =
            Self { context, viewer, jobs, scale, size, widgets: Vec::new(), wants_frame: true };
        harness.settle();
        harness
    }

    fn frame(&mut self, events: Vec<Event>) {
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, self.size));
        let mut input = egui::RawInput { events, screen_rect, ..Default::default() };
        input.viewports.entry(input.viewport_id).or_default().native_pixels_per_point =
            Some(self.scale);
        let mut output = self.context.run_ui(input, |ui| self.viewer.show(ui));
        output.textures_delta.clear();
        self.widgets = widgets(&output.platform_output.accesskit_update.unwrap());
        self.wants_frame = output.viewport_output.values().any(|one| one.repaint_delay.is_zero());
        if !self.jobs.are_held.load(Ordering::Relaxed) {
            let jobs = std::mem::take(&mut *self.jobs.waiting.lock().unwrap());
            self.wants_frame |= !jobs.is_empty();
            jobs.into_iter().for_each(|job| job());
        }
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

    #[track_caller]
    fn find(&mut self, role: Role, label: &str) -> Rect {
        self.settle();
        let found = self.widgets.iter().find(|it| it.role == role && it.label == label);
        found.unwrap_or_else(|| panic!("no {role:?} {label} in {:?}", self.widgets)).rect
    }

    /// How many widgets have `part` in their label.
    fn count(&mut self, part: &str) -> usize {
        self.settle();
        self.widgets.iter().filter(|widget| widget.label.contains(part)).count()
    }

    fn click_on(&mut self, place: Pos2) {
        self.drag(PointerButton::Primary, place, place);
    }

    #[track_caller]
    fn click(&mut self, button: &str) {
        let place = self.find(Role::Button, button).center();
        self.click_on(place);
    }

    fn open_section(&mut self, heading: &str) {
        let place = self.find(Role::DisclosureTriangle, heading).center();
        self.click_on(place);
    }

    /// The point at `share` of a slider's length.
    fn on_slider(&mut self, label: &str, share: f32) -> Pos2 {
        self.find(Role::Slider, label).lerp_inside(vec2(share, 0.5))
    }

    /// A place in the picture without a node or a card.
    fn empty_spot(&mut self) -> Pos2 {
        self.find(Role::Canvas, "Picture").lerp_inside(vec2(0.1, 0.125))
    }

    fn drag_background(&mut self, button: PointerButton, by: egui::Vec2) {
        let from = self.empty_spot();
        self.drag(button, from, from + by);
    }

    fn press(&mut self, key: Key) {
        self.press_with(Modifiers::NONE, key);
    }

    fn press_with(&mut self, modifiers: Modifiers, key: Key) {
        let event =
            |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.frame(vec![event(true), event(false)]);
    }

    fn move_nodes(&mut self, positions: [Vec3; 3]) {
        let snapshot = Some(Snapshot::new(&self.document().graph, positions.into()));
        self.viewer.receive(Report::Update(Update { snapshot, ..Update::default() }.into()));
    }

    fn spread(&mut self, spread: f32) {
        self.move_nodes(POSITIONS.map(|position| position * spread));
        self.settle();
    }

    fn document(&self) -> &Document {
        self.viewer.state.document.as_ref().unwrap()
    }

    fn picture(&self) -> Picture {
        self.viewer.state.picture.unwrap().0
    }

    fn on_screen(&self, position: Vec3) -> Pos2 {
        let (picture, rect) = self.viewer.state.picture.unwrap();
        rect.center() + egui::Vec2::from(picture.camera.canvas_from_layout(position).to_array())
    }

    fn commands(&mut self) -> Vec<Command> {
        std::mem::take(&mut self.viewer.commands)
    }
}

#[test]
fn a_dragged_node_stays_under_the_pointer_at_any_scale_and_rotation() {
    for scale in [1.0, 1.5, 2.0] {
        let mut harness = Harness::new(scale, Settings::default());
        let unturned = harness.on_screen(POSITIONS[2]);
        harness.drag_background(PointerButton::Secondary, vec2(200.0, 0.0));
        assert!(harness.on_screen(POSITIONS[2]).x > unturned.x + 20.0, "turned clockwise");
        let goal = pos2(700.0, 500.0);
        harness.button(
            harness.on_screen(POSITIONS[2]) + vec2(2.0, 2.0),
            PointerButton::Primary,
            true,
        );
        harness.frame(vec![Event::PointerMoved(goal)]);
        let (node, at) = harness.picture().held.unwrap();
        assert!(node == 2 && harness.on_screen(at).distance(goal) < 0.01);
        harness.button(goal, PointerButton::Primary, false);
        assert!(
            matches!(&harness.commands()[..], [Command::Drag(held), Command::Release(released)] if *held == [(2, at)] && *released == [2])
        );
    }
}

#[test]
fn the_view_follows_the_layout_until_it_is_moved_and_again_after_fit() {
    let mut harness = Harness::new(1.0, Settings::default());
    let fitted = harness.on_screen(POSITIONS[0]);
    harness.spread(10.0);
    assert!(harness.on_screen(POSITIONS[0] * 10.0).distance(fitted) < 0.01);
    harness.drag_background(PointerButton::Primary, vec2(30.0, 40.0));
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
    assert_eq!(harness.viewer.state.settings, unusual, "showing a value does not change it");
    for name in
        ["Stiffness", "Charge", "Friction", "Time step", "Gravity", "Rest length", "Theta (θ)"]
    {
        let (before, place) = (harness.viewer.state.settings.clone(), harness.on_slider(name, 0.7));
        harness.click_on(place);
        let Some(Command::Tune(new)) = harness.commands().pop() else { panic!("{name}") };
        assert!(*new == harness.viewer.state.settings && *new != before, "{name}");
    }
    harness.click("Reset");
    assert!(
        matches!(&harness.commands()[..], [Command::Tune(reset)] if **reset == Settings::default())
    );
}

#[test]
fn ticks_are_budgeted_one_frame_at_a_time_and_only_while_running() {
    let mut harness = Harness::new(1.0, Settings::default());
    let answer = |harness: &mut Harness, is_at_rest| {
        let status = Status { is_at_rest, ..Status::default() };
        harness.viewer.receive(Report::Update(
            Update { status, ends_budget: true, ..Update::default() }.into(),
        ));
        harness.viewer.budget_ticks();
    };
    harness.viewer.state.pace.ticks_per_frame = 7.try_into().ok();
    harness.viewer.budget_ticks();
    harness.viewer.budget_ticks();
    assert!(matches!(harness.commands()[..], [Command::Run(TickBudget { ticks: 7, .. })]));
    harness.click("Pause");
    answer(&mut harness, false);
    harness.click("Step");
    harness.viewer.budget_ticks();
    assert!(matches!(
        harness.commands()[..],
        [Command::SetPaused(true), Command::Run(TickBudget { ticks: 1, .. })]
    ));
    harness.press(Key::Space);
    answer(&mut harness, true);
    assert!(matches!(harness.commands()[..], [Command::SetPaused(false)]));
    harness.click("Reheat");
    harness.click("Restart");
    assert!(matches!(harness.commands()[..], [Command::Reheat, Command::Restart(_)]));
}

#[test]
fn the_panel_switches_the_back_end_and_a_warning_stays_until_dismissed() {
    let mut harness = Harness::new(1.0, Settings::default());
    harness.size.y = 1200.0;
    harness.open_section("Back end: CPU");
    harness.click("CPU");
    harness.click("GPU");
    assert!(matches!(harness.commands()[..], [Command::UseGpu(true)]));
    harness.viewer.receive(Report::Warning("lost".to_owned()));
    let warning = harness.find(Role::Label, "Lost.").center();
    harness.click_on(warning);
    harness.click("×");
    assert_eq!(harness.count("Lost."), 0);
}
