//! The thread that runs the simulation, so that nothing it does can freeze the panel.
//!
//! It runs only the ticks that the window grants, a frame's worth at a time, and reads its
//! commands between any two slices of a tick.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use glam::Vec3;

use super::messages::{Command, Event, Report, Snapshot, Status, Update};
use super::{Remote, ViewerError};
use crate::draw::{Looks, Scene, Survey, Theme};
use crate::gpu::Gpu;
use crate::graph::{self, Graph};
use crate::physics::{Settings, SimulationError};
use crate::simulation::{Engine, Simulation};

const SNAPSHOT_INTERVAL: Duration = Duration::from_millis(100);
/// Snapshots of a huge graph come more seldom, to take at most about a tenth of the time.
const SNAPSHOT_INTERVAL_PER_NODE: Duration = Duration::from_nanos(200);

pub(super) fn run(gpu: &Gpu, commands: &Receiver<Command>, window: &Remote) {
    let served = std::panic::AssertUnwindSafe(|| serve(gpu, commands, window));
    match std::panic::catch_unwind(served) {
        Ok(Ok(())) => {}
        Ok(Err(error)) => window.fail(error.into()),
        Err(_) => window.fail(ViewerError::WorkerEnded),
    }
}

fn serve(gpu: &Gpu, commands: &Receiver<Command>, window: &Remote) -> Result<(), SimulationError> {
    let mut worker: Option<Worker> = None;
    loop {
        let is_busy = worker.as_ref().is_some_and(|worker| worker.granted.is_some());
        let awaited = (!is_busy).then(|| commands.recv().unwrap_or(Command::Quit));
        for command in awaited.into_iter().chain(commands.try_iter()) {
            match (command, &mut worker) {
                (Command::Quit, _) => return Ok(()),
                (Command::Open(graph, settings), _) => {
                    worker = Some(Worker::open(gpu, window, graph, settings)?);
                }
                (command, Some(worker)) => worker.obey(command)?,
                (_, None) => {}
            }
        }
        worker.as_mut().map(Worker::advance).transpose()?;
    }
}

struct Worker<'a> {
    gpu: &'a Gpu,
    window: &'a Remote,
    graph: Arc<Graph>,
    simulation: Simulation,
    /// The ticks left of the open grant.
    granted: Option<u32>,
    is_paused: bool,
    has_moved: bool,
    /// When the last snapshot arrived; `None` while one is on its way.
    snapshot_time: Option<Instant>,
}

impl<'a> Worker<'a> {
    fn open(
        gpu: &'a Gpu,
        window: &'a Remote,
        graph: Arc<Graph>,
        settings: Settings,
    ) -> Result<Self, SimulationError> {
        let simulation = Simulation::new(&graph, settings.clone(), Engine::Gpu(gpu.clone()))?;
        let looks = Looks::plain(graph.adjacency(), &Theme::DARK);
        window.send(Event::Scene(Scene::new(gpu.device(), graph.adjacency(), &looks)));
        let mut worker = Self {
            gpu,
            window,
            graph: Arc::clone(&graph),
            simulation,
            granted: None,
            is_paused: false,
            has_moved: true,
            snapshot_time: None,
        };
        let positions = worker.simulation.positions()?;
        worker.publish_positions(Some(&positions));
        let snapshot = worker.snapshot(positions);
        let opened =
            Report::Opened { graph: Arc::clone(&graph), settings, looks: looks.clone(), snapshot };
        window.report(opened);

        // Communities of a huge graph take seconds, which the layout need not wait for.
        let window = window.clone();
        std::thread::spawn(move || {
            let looks = looks.coloured(&groups(&graph), graph.adjacency(), &Theme::DARK);
            window.report(Report::Recoloured(looks));
        });
        Ok(worker)
    }

    fn obey(&mut self, command: Command) -> Result<(), SimulationError> {
        match command {
            Command::Run(ticks) => self.granted = Some(ticks),
            Command::SetPaused(is_paused) => {
                self.is_paused = is_paused;
                self.granted = self.granted.map(|_| 0);
            }
            Command::Tune(settings) => self.simulation.set_settings(settings)?,
            Command::Restart => {
                self.simulation.restart()?;
                self.has_moved = true;
                self.granted = self.granted.map(|_| 0);
                self.report(true)?;
            }
            Command::Reheat => self.simulation.reheat(),
            Command::Hold(node, at) => {
                self.simulation.hold(node, at);
                self.has_moved = true;
            }
            Command::Release(node) => self.simulation.release(node),
            Command::Open(..) | Command::Quit => {}
        }
        Ok(())
    }

    /// Runs one slice of the grant, and reports unless more of it is left.
    fn advance(&mut self) -> Result<(), SimulationError> {
        if let Some(left) = &mut self.granted {
            if *left > 0 && !self.simulation.is_at_rest() {
                if self.simulation.step()? {
                    *left -= 1;
                    self.has_moved = true;
                } else {
                    // A frame then finds one slice ahead of it in the queue at most.
                    self.simulation.wait()?;
                }
            }
            if *left > 0 && !self.simulation.is_at_rest() {
                return Ok(());
            }
        }
        self.report(self.is_paused || self.simulation.is_at_rest())
    }

    /// A layout that stands is worth waiting for; a moving one sends what has arrived.
    fn report(&mut self, stands: bool) -> Result<(), SimulationError> {
        let positions = if stands {
            self.simulation.wait()?;
            let positions = self.simulation.positions()?;
            // An older one must not arrive after these.
            self.simulation.take_snapshot();
            Some(positions)
        } else {
            self.simulation.take_snapshot()
        };
        self.publish_positions(positions.as_deref());
        let snapshot = positions.map(|positions| self.snapshot(positions));
        if !stands
            && self.snapshot_time.is_some_and(|time| time.elapsed() >= self.snapshot_interval())
        {
            self.simulation.request_snapshot();
            self.snapshot_time = None;
        }
        let status = Status {
            ticks: self.simulation.ticks(),
            progress: self.simulation.progress(),
            is_at_rest: self.simulation.is_at_rest(),
            description: self.simulation.describe(),
        };
        let (ends_grant, timings) = (self.granted.take().is_some(), self.simulation.take_timings());
        self.window.report(Report::Update(Update { status, ends_grant, timings, snapshot }));
        self.gpu.check()
    }

    fn snapshot_interval(&self) -> Duration {
        if self.simulation.position_buffer().is_none() {
            return Duration::ZERO;
        }
        SNAPSHOT_INTERVAL.max(SNAPSHOT_INTERVAL_PER_NODE * self.graph.node_count() as u32)
    }

    /// The simulation's own buffer is drawn where it has one, else a copy of each snapshot.
    fn publish_positions(&mut self, positions: Option<&[Vec3]>) {
        let buffer = match self.simulation.position_buffer() {
            Some(buffer) => std::mem::take(&mut self.has_moved).then_some(buffer),
            None => {
                positions.map(|positions| Scene::upload_positions(self.gpu.device(), positions))
            }
        };
        if let Some(buffer) = buffer {
            self.window.send(Event::Moved(buffer));
        }
    }

    fn snapshot(&mut self, positions: Vec<Vec3>) -> Snapshot {
        self.snapshot_time = Some(Instant::now());
        Snapshot { survey: Survey::of(self.graph.adjacency(), &positions), positions }
    }
}

/// The values of the attribute `group`, numbered, or else the graph's communities.
fn groups(graph: &Graph) -> Vec<u32> {
    let Some(column) = graph.node_column("group") else {
        return graph::communities(graph.adjacency());
    };
    let mut numbers = HashMap::new();
    let number = |node| {
        let unused = numbers.len() as u32;
        *numbers.entry(column.text(node)).or_insert(unused)
    };
    (0..graph.node_count()).map(number).collect()
}
