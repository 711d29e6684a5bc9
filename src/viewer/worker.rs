//! Drives the session apart from the frames, so that a slow tick cannot freeze the panel.
//!
//! It runs the ticks of each frame's budget, and reads its commands between any two slices of a
//! tick. It never blocks on the device, which would hold a lock that presenting a frame needs.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::document::{Document, LivePositions, Snapshot, Status};
use super::growing::PartPlan;
use super::messages::{Command, Report, Update};
use super::unfolding::Unfolding;
use crate::backend::gpu::Gpu;
use crate::render::SceneBuffers;
use crate::scene::{Looks, Theme};
use crate::{Backend, Error, Graph, Hardware, Session, View};

/// While the GPU works. Without timestamps, a tick's time is as exact as this.
const POLL_INTERVAL: Duration = Duration::from_micros(250);
const SNAPSHOT_INTERVAL: Duration = Duration::from_millis(100);

/// The worker's connection to the front end.
pub(crate) trait Link {
    /// The next command, unless none comes within `timeout`.
    async fn receive(&self, timeout: Duration) -> Option<Command>;
    fn report(&self, report: Report);
    fn now(&self) -> Instant;
}

/// Obeys commands until [`Command::Quit`]. `gpu` draws, and simulates if `hardware` chooses so.
pub(crate) async fn serve(link: impl Link, hardware: Hardware, mut gpu: Gpu) -> Result<(), Error> {
    // A window that was started for one graph fails with it.
    let session = loop {
        match link.receive(Duration::MAX).await {
            Some(Command::Quit) => return Ok(()),
            Some(Command::ReplaceDevice(new)) => gpu = new,
            Some(Command::Open(graph, view)) => break start(&hardware, &gpu, graph, *view).await?,
            _ => {}
        }
    };
    let (backlog, run) = Default::default();
    let mut worker = Worker { link, backlog, hardware, gpu, session, run };
    worker.announce_opening().await?;
    let mut timeout = Duration::ZERO;
    loop {
        let command = match worker.backlog.pop_front() {
            None => worker.link.receive(timeout).await,
            earlier => earlier,
        };
        timeout = match command {
            Some(Command::Quit) => return Ok(()),
            Some(command) => worker.obey(command).await.map(|()| Duration::ZERO)?,
            None => worker.advance().await?,
        };
    }
}

async fn start(hardware: &Hardware, gpu: &Gpu, graph: Graph, view: View) -> Result<Session, Error> {
    SceneBuffers::check_size(&gpu.device().limits(), graph.node_count(), graph.edge_count())
        .map_err(|error| Error::Window(error.into()))?;
    Session::open(graph, view, &hardware.clone().with_gpu(gpu.clone())).await
}

struct Worker<L> {
    link: L,
    /// The commands that arrived while the worker waited for the GPU.
    backlog: VecDeque<Command>,
    hardware: Hardware,
    gpu: Gpu,
    session: Session,
    run: Run,
}

/// What starts afresh with each graph.
#[derive(Default)]
struct Run {
    /// The whole graph's session, set aside while a part is shown.
    whole: Option<Session>,
    /// What is left of the open budget.
    ticks_left: Option<u32>,
    run_ahead: Option<Duration>,
    /// The ticks run since the last budget ended.
    ticks_ahead: u32,
    unfolding: Unfolding,
    /// If the coarse levels go by the clock: when the open budget ends even though they are behind.
    catches_up_until: Option<Instant>,
    last_tick: Option<Instant>,
    last_snapshot: Option<Instant>,
    is_paused: bool,
    must_report: bool,
    /// Whether the latest tick had no timestamps.
    uses_wall_time: bool,
    /// Whether the nodes may have moved since the last exact snapshot.
    has_moved: bool,
    /// Counts the reports of moved nodes.
    version: u64,
}

impl<L: Link> Worker<L> {
    async fn obey(&mut self, command: Command) -> Result<(), Error> {
        let Self { session, run, .. } = self;
        run.must_report = true;
        run.has_moved |= matches!(command, Command::Drag(_) | Command::Tune(_));
        match command {
            Command::Open(graph, view) => {
                match start(&self.hardware, &self.gpu, graph, *view).await {
                    Ok(opened) => {
                        (*session, *run) = (opened, Run::default());
                        self.announce_opening().await?;
                    }
                    Err(error) => self.link.report(Report::NotOpened(error.to_string())),
                }
            }
            Command::Run(budget) => {
                run.ticks_left = Some(budget.ticks.saturating_sub(run.ticks_ahead));
                (run.run_ahead, run.ticks_ahead) = (budget.run_ahead, 0);
                run.catches_up_until = budget.catching_up.map(|time| self.link.now() + time);
                if run.uses_wall_time && budget.catching_up.is_none() {
                    self.await_frame().await;
                }
            }
            Command::SetPaused(is_paused) => {
                (run.is_paused, run.ticks_ahead) = (is_paused, 0);
                run.ticks_left = run.ticks_left.and(Some(0));
                run.unfolding.pause();
            }
            Command::UseGpu(uses_gpu) => {
                // The old back end's timings must go out under its own name.
                self.report(true).await?;
                self.switch_engine(uses_gpu).await?;
            }
            Command::ReplaceDevice(gpu) => {
                self.switch_engine(false).await?;
                self.gpu = gpu;
            }
            Command::Restart(settings) => {
                session.restart(*settings)?;
                (run.has_moved, run.unfolding, run.catches_up_until) =
                    (true, Unfolding::default(), None);
                // The viewer recognises a restart by the tick count, so no tick may come first.
                self.report(true).await?;
            }
            Command::Tune(settings) => session.retune(*settings)?,
            Command::Reheat => session.reheat(),
            Command::Shake => session.shake(),
            Command::RemoveOverlaps(radii) => {
                session.remove_overlaps(radii)?;
                run.has_moved = true;
                self.report(true).await?;
            }
            Command::Drag(places) => {
                places.into_iter().for_each(|(node, at)| session.drag(node, at.into()))
            }
            Command::Release(nodes) => nodes.into_iter().for_each(|node| session.release(node)),
            Command::SetPinned(nodes, is_pinned) => {
                session.set_pinned(nodes.into_iter().map(|node| node as usize), is_pinned);
            }
            Command::ShowPart(plan) => {
                let part = start_part(&plan, session)?;
                run.whole.get_or_insert(std::mem::replace(session, part));
                self.announce(Report::ViewChanged, plan.looks).await?;
            }
            Command::ShowWhole(looks) => {
                let Some(whole) = run.whole.take() else { return Ok(()) };
                *session = whole;
                self.announce(Report::ViewChanged, looks).await?;
            }
            Command::Quit => {}
        }
        Ok(())
    }

    /// Lets the device finish drawing, which would otherwise count towards the next tick's time.
    async fn await_frame(&mut self) {
        let pending = Arc::new(());
        let held_until_done = Arc::clone(&pending);
        // The poll below finds a failure.
        let _ = self.gpu.guard(|| {
            let _submitting = self.gpu.exclusive();
            self.gpu.queue().on_submitted_work_done(|| drop(held_until_done));
        });
        while self.gpu.poll(wgpu::PollType::Poll).is_ok() && Arc::strong_count(&pending) > 1 {
            self.backlog.extend(self.link.receive(POLL_INTERVAL).await);
        }
    }

    async fn switch_engine(&mut self, uses_gpu: bool) -> Result<(), Error> {
        let backend = match self.hardware.backend {
            _ if !uses_gpu => Backend::Cpu,
            Backend::Gpu => Backend::Gpu,
            _ => Backend::Auto,
        };
        // A named adapter is used for a graph of any size.
        let hardware = self.hardware.clone().backend(backend).adapter(self.gpu.name());
        let engine = hardware.with_gpu(self.gpu.clone()).engine_for(self.session.graph()).await?;
        for session in self.run.whole.iter_mut().chain([&mut self.session]) {
            session.set_engine(engine.clone());
            while !session.poll_idle()? {
                self.backlog.extend(self.link.receive(POLL_INTERVAL).await);
            }
        }
        self.run.has_moved = true;
        self.report(true).await
    }

    /// Does the next piece of work, and returns how long to wait for a command before the next.
    async fn advance(&mut self) -> Result<Duration, Error> {
        let is_at_rest = self.session.is_at_rest();
        if let (Some(left @ 1..), false) = (self.run.ticks_left, is_at_rest) {
            let (ticks, timeout) = self.step().await?;
            self.run.ticks_left = Some(left.saturating_sub(ticks));
            return Ok(timeout);
        }
        let stands = self.run.is_paused || is_at_rest;
        let unfolds = !stands && self.session.coarse_node_count().is_some();
        if let Some(deadline) = self.run.catches_up_until.filter(|_| unfolds) {
            return self.unfold(deadline).await;
        }
        // Presenting a frame blocks polling, which would lengthen the ticks that are still running.
        if self.run.uses_wall_time && !self.session.poll_idle()? {
            return Ok(POLL_INTERVAL);
        }
        if self.run.must_report {
            self.report(stands).await?;
        }
        if let (Some(interval), false) =
            (self.run.run_ahead, stands || self.session.engine().is_gpu())
        {
            let wait = interval.saturating_sub(self.since(self.run.last_tick));
            if wait.is_zero() {
                self.run.ticks_ahead += self.step().await?.0;
            }
            return Ok(wait);
        }
        Ok(if self.session.poll_idle()? { Duration::MAX } else { POLL_INTERVAL })
    }

    /// Ticks whenever the clock allows. Reports once it has caught up, or at the `deadline`.
    async fn unfold(&mut self, deadline: Instant) -> Result<Duration, Error> {
        let now = self.link.now();
        let delay = self.run.unfolding.delay(now, self.session.progress());
        if self.run.must_report && (!delay.is_zero() || now >= deadline) {
            return self.report(false).await.map(|()| Duration::ZERO);
        }
        Ok(if delay.is_zero() { self.step().await?.1 } else { delay })
    }

    /// Starts a tick or a slice of one. Returns the ticks that this completed, and how long to wait.
    async fn step(&mut self) -> Result<(u32, Duration), Error> {
        (self.run.last_tick, self.run.has_moved) = (Some(self.link.now()), true);
        let before = self.session.ticks_on_all_levels();
        let is_waiting = self.session.poll()? == crate::Status::Waiting;
        let ticks = self.session.ticks_on_all_levels().saturating_sub(before) as u32;
        // Each slice of a slow tick is awaited, so that a frame finds at most one ahead of it.
        while ticks == 0 && !is_waiting && !self.session.poll_idle()? {
            self.backlog.extend(self.link.receive(POLL_INTERVAL).await);
        }
        Ok((ticks, if is_waiting { POLL_INTERVAL } else { Duration::ZERO }))
    }

    /// The positions after all work started so far.
    async fn exact_positions(&mut self) -> Result<Vec<[f32; 3]>, Error> {
        loop {
            if self.session.poll_idle()?
                && let Some(layout) = self.session.poll_layout()?
            {
                return Ok(layout.coordinates().to_vec());
            }
            self.backlog.extend(self.link.receive(POLL_INTERVAL).await);
        }
    }

    /// Ends the budget. With `is_exact` it waits for the GPU; otherwise it sends what has arrived.
    async fn report(&mut self, is_exact: bool) -> Result<(), Error> {
        self.run.version += u64::from(self.run.has_moved);
        let positions = if is_exact {
            let positions = self.exact_positions().await?;
            std::mem::take(&mut self.run.has_moved).then_some(positions)
        } else if self.since(self.run.last_snapshot) >= self.snapshot_interval() {
            self.session.poll_snapshot()?
        } else {
            None
        };
        let snapshot = positions.map(|positions| self.snapshot(positions));
        let sessions = self.run.whole.iter_mut().chain([&mut self.session]);
        let warnings: Vec<_> = sessions.flat_map(Session::take_warnings).collect();
        // The window reports a lost device itself, as it replaces it.
        if self.gpu.check().is_ok() {
            warnings.into_iter().for_each(|warning| self.link.report(Report::Warning(warning)));
        }
        let (ends_budget, timings) =
            (self.run.ticks_left.take().is_some(), self.session.take_timings());
        if let Some(tick) = timings.last() {
            self.run.uses_wall_time = tick.stage_ms.is_none();
        }
        let update = Update { status: self.status(), ends_budget, timings, snapshot };
        self.link.report(Report::Update(Box::new(update)));
        self.run.must_report = false;
        Ok(())
    }

    fn since(&self, moment: Option<Instant>) -> Duration {
        moment.map_or(Duration::MAX, |moment| self.link.now() - moment)
    }

    fn snapshot_interval(&self) -> Duration {
        // Without a buffer on the device, the snapshots are what is drawn.
        if self.session.position_buffer().is_none() {
            return Duration::ZERO;
        }
        // On a small graph the labels would be seen to lag. On a huge one, copying must take
        // no more than about a tenth of the time.
        let per_node =
            |nanos| Duration::from_nanos(nanos) * self.session.graph().node_count() as u32;
        SNAPSHOT_INTERVAL.min(per_node(10_000)).max(per_node(200))
    }

    fn snapshot(&mut self, positions: Vec<[f32; 3]>) -> Arc<Snapshot> {
        self.run.last_snapshot = Some(self.link.now());
        Snapshot::new(self.session.graph(), bytemuck::cast_vec(positions))
    }

    async fn announce_opening(&mut self) -> Result<(), Error> {
        let looks = Looks::plain(self.session.graph().adjacency(), &Theme::DARK);
        self.announce(Report::Opened, looks).await
    }

    /// Hands the viewer the session's graph, in a report of this `kind`.
    async fn announce(
        &mut self,
        kind: fn(Box<Document>) -> Report,
        looks: Looks,
    ) -> Result<(), Error> {
        let positions = self.exact_positions().await?;
        let (graph, snapshot) = (self.session.graph().clone().into(), self.snapshot(positions));
        let document = Document { graph, looks, snapshot, status: self.status(), label: None };
        self.link.report(kind(Box::new(document)));
        self.run.must_report = true;
        Ok(())
    }

    fn status(&self) -> Status {
        let (session, engine) = (&self.session, self.session.engine());
        let pins = (0..).zip(session.pins());
        let (device, version) = (self.gpu.device().clone(), self.run.version);
        let live_positions =
            session.position_buffer().map(|buffer| LivePositions { device, buffer, version });
        Status {
            ticks: session.ticks_on_all_levels(),
            progress: session.progress(),
            is_at_rest: session.is_at_rest(),
            coarse_node_count: session.coarse_node_count(),
            description: session.describe_model(),
            is_on_gpu: engine.is_gpu(),
            adapter: engine.adapter_name(),
            pinned: pins.filter_map(|(node, is_pinned)| is_pinned.then_some(node)).collect(),
            live_positions,
        }
    }
}

/// The part at its planned positions, with the settings and on the back end of `earlier`.
fn start_part(plan: &PartPlan, earlier: &Session) -> Result<Session, Error> {
    let view = View { is_at_rest: true, ..View::default().settings(earlier.settings().clone()) };
    let mut session = Session::start(plan.graph.clone(), view, earlier.engine())?;
    session.set_pinned(0..plan.graph.node_count(), false);
    session.set_pinned(plan.pinned.iter().copied(), true);
    match &plan.moving {
        Some(nodes) => session.settle_only(nodes.iter().copied()),
        None => session.reheat(),
    }
    Ok(session)
}

#[cfg(test)]
mod tests;
