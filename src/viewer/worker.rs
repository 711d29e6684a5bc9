//! The thread that runs the simulation, so that nothing it does can freeze the panel.
//!
//! It runs only the ticks that the window grants, a frame's worth at a time, and reads its
//! commands between any two slices of a tick. The CPU also runs ahead while a frame is drawn.

mod parts;
mod reporting;

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::messages::{Command, Event, Report};
use super::pace::MAX_TICKS_PER_SECOND;
use super::{Options, Preference, Remote, ViewerError};
use crate::backend::gpu::Gpu;
use crate::graph::Graph;
use crate::physics::SimulationError;
use crate::render::SceneBuffers;
use crate::saved::View;
use crate::scene::{Looks, Theme};
use crate::simulation::{Engine, Simulation, remove_overlaps};

/// Coarse levels take over a thousand cheap ticks, so the automatic pace runs several as one.
const COARSE_TICKS_PER_STEP: u32 = 6;
const COARSE_STEP_TIME: Duration = Duration::from_millis(4);

pub(super) fn run(gpu: Gpu, options: &Options, commands: &Receiver<Command>, window: &Remote) {
    let served = std::panic::AssertUnwindSafe(|| serve(gpu, options, commands, window));
    if let Err(error) = std::panic::catch_unwind(served).unwrap_or(Err(ViewerError::WorkerEnded)) {
        window.fail(error);
    }
}

fn serve(
    mut gpu: Gpu,
    options: &Options,
    commands: &Receiver<Command>,
    window: &Remote,
) -> Result<(), ViewerError> {
    let mut worker: Option<Worker> = None;
    // A window that was started for one graph fails with it.
    let mut is_first = true;
    loop {
        let awaited = match commands
            .recv_timeout(worker.as_ref().map_or(Duration::MAX, Worker::idle_timeout))
        {
            Ok(command) => Some(command),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        };
        if let Some(worker) =
            worker.as_mut().filter(|worker| awaited.is_none() && worker.granted.is_none())
        {
            worker.run_ahead()?;
            continue;
        }
        for command in awaited.into_iter().chain(commands.try_iter()) {
            match (command, &mut worker) {
                (Command::Quit, _) => return Ok(()),
                (Command::Open(graph, view), worker) => {
                    match Worker::open(gpu.clone(), options, window, graph, &view) {
                        Ok(opened) => *worker = Some(opened),
                        Err(error) if is_first => return Err(error),
                        Err(error) => window.report(Report::NotOpened(error.to_string())),
                    }
                    is_first = false;
                }
                (Command::Adopt(new), worker) => {
                    gpu = new;
                    let scene =
                        worker.as_mut().map(|worker| worker.adopt(gpu.clone())).transpose()?;
                    window.send(Event::Adopted(scene));
                }
                (command, Some(worker)) => worker.obey(command)?,
                (_, None) => {}
            }
        }
        worker.as_mut().map(Worker::advance).transpose()?;
    }
}

fn engine(gpu: &Gpu, options: &Options, uses_gpu: bool) -> Engine {
    match (uses_gpu, options.preference) {
        (false, _) => Engine::Cpu(options.cpu),
        (true, Preference::Gpu) => Engine::Gpu(gpu.clone()),
        (true, _) => Engine::GpuOrCpu(gpu.clone()),
    }
}

fn scene(gpu: &Gpu, graph: &Graph) -> Result<(SceneBuffers, Looks), ViewerError> {
    let adjacency = graph.adjacency();
    SceneBuffers::check_size(
        &gpu.device().limits(),
        adjacency.node_count(),
        adjacency.edge_count(),
    )?;
    let looks = Looks::plain(adjacency, &Theme::DARK);
    Ok((SceneBuffers::new(gpu.device(), &looks), looks))
}

struct Worker<'a> {
    gpu: Gpu,
    options: &'a Options,
    window: &'a Remote,
    graph: Arc<Graph>,
    simulation: Simulation,
    /// Set aside while those two are of a part.
    whole: Option<(Arc<Graph>, Simulation)>,
    /// The ticks left of the open grant.
    granted: Option<u32>,
    /// The ticks run since the last grant ended, if that allowed any.
    ahead: Option<u32>,
    last_step: Instant,
    is_paused: bool,
    has_moved: bool,
    /// The simulation's own buffer, while the window draws from it.
    shared_buffer: Option<wgpu::Buffer>,
    /// When the last snapshot arrived; `None` while one is on its way.
    snapshot_time: Option<Instant>,
}

impl<'a> Worker<'a> {
    fn open(
        gpu: Gpu,
        options: &'a Options,
        window: &'a Remote,
        graph: Arc<Graph>,
        view: &View,
    ) -> Result<Self, ViewerError> {
        let (scene, looks) = scene(&gpu, &graph)?;
        let uses_gpu = match options.preference {
            Preference::Auto => options.adapter.is_some() || !gpu.is_software(),
            preference => preference == Preference::Gpu,
        };
        let simulation = view.simulate(&graph, engine(&gpu, options, uses_gpu))?;
        let mut worker = Self {
            gpu,
            options,
            window,
            graph: Arc::clone(&graph),
            simulation,
            whole: None,
            granted: None,
            ahead: None,
            last_step: Instant::now(),
            is_paused: false,
            has_moved: true,
            shared_buffer: None,
            snapshot_time: None,
        };
        let positions = worker.simulation.positions()?;
        // Nothing fails from here on, so the window can let go of the graph that it had.
        window.send(Event::SceneBuffers(scene));
        worker.publish_positions(Some(&positions), true);
        let snapshot = worker.snapshot(positions);
        let opened = Report::Opened {
            graph: Arc::clone(&graph),
            settings: Box::new(view.settings.clone()),
            looks,
            snapshot,
            status: worker.status(),
        };
        window.report(opened);
        worker.pass_on_warnings();
        Ok(worker)
    }

    /// Leaves a lost device for the CPU, and gives the graph to the one that draws now.
    fn adopt(&mut self, gpu: Gpu) -> Result<SceneBuffers, ViewerError> {
        self.simulation.set_engine(Engine::Cpu(self.options.cpu))?;
        // The window has told of the loss.
        self.simulation.take_warnings();
        (self.gpu, self.has_moved) = (gpu, true);
        Ok(scene(&self.gpu, &self.graph)?.0)
    }

    fn is_on_gpu(&self) -> bool {
        self.simulation.engine().gpu().is_some()
    }

    /// How long to wait for a command before the next step.
    fn idle_timeout(&self) -> Duration {
        let stands = self.is_paused || self.simulation.is_at_rest();
        if self.granted.is_some() {
            Duration::ZERO
        } else if self.ahead.is_none() || stands || self.is_on_gpu() {
            Duration::MAX
        } else {
            Duration::from_secs_f64(MAX_TICKS_PER_SECOND.recip())
                .saturating_sub(self.last_step.elapsed())
        }
    }

    fn run_ahead(&mut self) -> Result<(), SimulationError> {
        let ticks = self.step()?;
        self.ahead = self.ahead.map(|ahead| ahead + ticks);
        Ok(())
    }

    /// Runs one slice, and says how many ticks that completed.
    fn step(&mut self) -> Result<u32, SimulationError> {
        self.last_step = Instant::now();
        let mut is_complete = self.simulation.step()?;
        if self.ahead.is_some() {
            for _ in 1..COARSE_TICKS_PER_STEP {
                if self.simulation.coarse_node_count().is_none()
                    || self.last_step.elapsed() > COARSE_STEP_TIME
                {
                    break;
                }
                is_complete = self.simulation.step()?;
            }
        }
        if !is_complete {
            // A frame then finds one slice ahead of it in the queue at most.
            self.simulation.wait()?;
        }
        self.has_moved |= is_complete;
        Ok(is_complete.into())
    }

    fn obey(&mut self, command: Command) -> Result<(), SimulationError> {
        match command {
            Command::Run(ticks) => (self.granted, self.ahead) = (Some(ticks), None),
            Command::RunOn(ticks) => {
                self.granted = Some(ticks.saturating_sub(self.ahead.replace(0).unwrap_or(0)));
            }
            Command::UseGpu(uses_gpu) => {
                // The old back end's timings go out under its own name.
                self.report(true)?;
                if let Err(error) =
                    self.simulation.set_engine(engine(&self.gpu, self.options, uses_gpu))
                {
                    self.window.report(Report::Warning(error.to_string()));
                }
            }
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
            Command::Shake => self.simulation.shake(),
            Command::RemoveOverlaps(radii) => self.remove_overlaps(&radii)?,
            Command::Reheat => self.simulation.reheat(),
            Command::Hold(node, at) => {
                self.simulation.hold(node, at);
                self.has_moved = true;
            }
            Command::Release(node) => self.simulation.release(node),
            Command::SetPinned(nodes, is_pinned) => {
                self.simulation.set_pinned(nodes.into_iter().map(|node| node as usize), is_pinned);
            }
            Command::ShowPart(plan) => self.show_part(plan)?,
            Command::ShowWhole(looks) => self.show_whole(looks)?,
            Command::Open(..) | Command::Adopt(_) | Command::Quit => {}
        }
        Ok(())
    }

    fn remove_overlaps(&mut self, radii: &[f32]) -> Result<(), SimulationError> {
        let mut positions = self.simulation.positions()?;
        remove_overlaps(&mut positions, radii, self.simulation.pins());
        self.has_moved = true;
        self.simulation.rest_at(positions)
    }

    /// Runs one slice of the grant, and reports unless more of it is left.
    fn advance(&mut self) -> Result<(), SimulationError> {
        if let Some(left) = self.granted.filter(|&left| left > 0 && !self.simulation.is_at_rest()) {
            let left = left - self.step()?;
            self.granted = Some(left);
            if left > 0 && !self.simulation.is_at_rest() {
                return Ok(());
            }
        }
        self.report(self.is_paused || self.simulation.is_at_rest())
    }
}
