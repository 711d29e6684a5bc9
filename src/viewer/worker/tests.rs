use std::cell::RefCell;

use glam::Vec3;

use super::*;
use crate::backend::gpu::Tuning;
use crate::viewer::pace::{Costs, Pace};
use crate::{Engine, GraphKind};

#[test]
fn newcomers_spread_out_while_the_rest_stays_put() {
    let mut graph = Graph::from_edges(5, vec![[0, 1], [1, 2], [1, 3], [1, 4]]);
    let earlier = Session::start(graph.clone(), View::default(), Engine::cpu()).unwrap();
    let placed = [Vec3::new(40.0, 7.0, 0.0), Vec3::new(41.0, 7.0, 0.0)];
    graph.set_positions([&placed[..], &[Vec3::NAN; 3]].concat());
    let looks = Looks::plain(graph.adjacency(), &Theme::DARK);
    let plan = PartPlan { graph, looks, pinned: Vec::new(), moving: Some(vec![2, 3, 4]) };
    let mut session = start_part(&plan, &earlier).unwrap();
    session.run().unwrap();
    let positions = session.layout().unwrap().positions;
    assert_eq!(positions[..2], placed);
    let is_clear = |at: &Vec3| (0.5..5.0).contains(&at.distance(placed[1]));
    assert!(positions[2..].iter().all(is_clear), "{positions:?}");
}

const FRAME: Duration = Duration::from_micros(16_667);

/// A window on a clock of its own, which is closed when the graph has unfolded.
struct FakeWindow {
    start: Instant,
    elapsed: Duration,
    /// What each piece of the worker's work takes.
    work: Duration,
    /// The time that the worker spent waiting.
    waited: Duration,
    /// Commands with their times.
    script: VecDeque<(Duration, Command)>,
    pace: Pace,
    status: Option<Status>,
    next_frame: Duration,
    /// The progress that each frame showed.
    shown: Vec<f32>,
}

impl FakeWindow {
    fn after_unfolding(work: Duration, script: Vec<(Duration, Command)>) -> Self {
        let graph = crate::graph::generate(GraphKind::Grid, 10_000, None, 0).unwrap();
        let opening = (Duration::ZERO, Command::Open(graph, Box::default()));
        let script = [opening].into_iter().chain(script).collect();
        let (elapsed, waited, pace, status, next_frame, shown) = Default::default();
        let start = Instant::now();
        let window = RefCell::new(Self {
            start,
            elapsed,
            work,
            waited,
            script,
            pace,
            status,
            next_frame,
            shown,
        });
        let (hardware, gpu) =
            (Hardware::default().backend(Backend::Cpu), Gpu::for_test(Tuning::HARDWARE));
        pollster::block_on(serve(&window, hardware, gpu)).unwrap();
        window.into_inner()
    }

    fn due_command(&mut self) -> Option<Command> {
        if let Some((_, command)) = self.script.pop_front_if(|(time, _)| *time <= self.elapsed) {
            self.pace.is_paused = matches!(command, Command::SetPaused(true));
            return Some(command);
        }
        let status = self.status.as_ref()?;
        if status.coarse_node_count.is_none() {
            return Some(Command::Quit);
        }
        let is_due = self.elapsed >= self.next_frame;
        let budget = is_due.then(|| self.pace.tick_budget(status, Costs::default()))??;
        self.shown.push(status.progress);
        self.next_frame = self.elapsed + FRAME;
        Some(Command::Run(budget))
    }
}

impl Link for &RefCell<FakeWindow> {
    async fn receive(&self, timeout: Duration) -> Option<Command> {
        let window = &mut *self.borrow_mut();
        window.elapsed += window.work;
        let mut left = timeout;
        loop {
            assert!(window.elapsed < Duration::from_secs(600), "the graph never unfolds");
            let command = window.due_command();
            if command.is_some() || left.is_zero() {
                return command;
            }
            let step = left.min(Duration::from_micros(100));
            (window.elapsed, window.waited, left) =
                (window.elapsed + step, window.waited + step, left - step);
        }
    }

    fn report(&self, report: Report) {
        let window = &mut *self.borrow_mut();
        match report {
            Report::Opened(document) => window.status = Some(document.status),
            Report::Update(update) => {
                window.pace.is_budget_open &= !update.ends_budget;
                window.status = Some(update.status);
            }
            _ => {}
        }
    }

    fn now(&self) -> Instant {
        self.borrow().start + self.borrow().elapsed
    }
}

#[test]
fn a_fast_machine_unfolds_over_many_frames_in_a_second_and_a_half_at_most() {
    let window = FakeWindow::after_unfolding(Duration::from_micros(5), Vec::new());
    assert!((0.5..1.5).contains(&window.elapsed.as_secs_f32()), "{:?}", window.elapsed);
    assert!(window.shown.len() > 30 && window.shown.is_sorted_by(|one, next| one < next));
}

#[test]
fn a_slow_machine_never_waits_and_still_gets_frames() {
    let window = FakeWindow::after_unfolding(Duration::from_millis(100), Vec::new());
    assert_eq!(window.waited, Duration::ZERO);
    assert!(window.shown.len() as f32 > window.elapsed.as_secs_f32());
}

#[test]
fn a_pause_does_not_count_towards_the_unfolding() {
    let pause = [(100, true), (5100, false)]
        .map(|(ms, is_paused)| (Duration::from_millis(ms), Command::SetPaused(is_paused)));
    let [plain, paused] = [Vec::new(), pause.into()]
        .map(|script| FakeWindow::after_unfolding(Duration::from_micros(5), script).elapsed);
    assert!((4.95..5.05).contains(&(paused - plain).as_secs_f32()), "{paused:?} against {plain:?}");
}
