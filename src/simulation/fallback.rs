//! A back end that survives its device: it keeps a recent copy of the positions on the host, and
//! can go on from that copy on another engine. Where it may, it also leaves small levels to the CPU,
//! and checks a GPU before it relies on it.

mod editing;

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use glam::Vec3;
use web_time::Instant;

use super::engine::{Engine, MIN_NODES_FOR_A_GPU};
use super::patch::Patch;
use super::self_check;
use crate::physics::{
    Advance, Backend, Forces, NodeConstraint, SimulationError, System, Tick, TickTiming,
};

/// How often a GPU's positions are copied, and so the most work that a lost device takes with it.
const COPY_INTERVAL: Duration = Duration::from_secs(1);
/// Timings that nobody takes are dropped beyond this many.
const MAX_TIMINGS: usize = 4096;

/// Where the nodes are, and where they are going.
pub(crate) struct Motion {
    pub positions: Vec<Vec3>,
    /// Empty for nodes at rest.
    pub velocities: Vec<Vec3>,
}

/// A copy of the positions that has been asked for.
struct Request {
    /// Ticks started since.
    ticks_behind: u64,
    /// Nodes placed since, which the copy will not show.
    placed: Vec<(usize, Vec3)>,
}

/// Forces that have been asked for, to be compared with the CPU's.
struct Check {
    tick: Tick,
    /// Whether a node was placed meanwhile, so that the host's copy may not match them. The check
    /// then waits for the next load.
    is_void: bool,
}

pub(crate) struct FallbackBackend {
    engine: Engine,
    /// A system with fewer is a coarse level.
    full_node_count: usize,
    check: Option<Check>,
    system: Arc<System>,
    patch: Patch,
    /// `None` while the system has no nodes.
    backend: Option<Box<dyn Backend>>,
    copy: Vec<Vec3>,
    /// Ticks started since `copy` was made.
    ticks_behind: u64,
    /// Whether `copy` has changed since [`Self::poll_snapshot`] returned it.
    is_copy_new: bool,
    request: Option<Request>,
    last_request: Instant,
    /// Ticks that were undone by going back to `copy`.
    lost_ticks: u64,
    held: BTreeMap<usize, Vec3>,
    /// Empty while no node has one.
    constraints: Vec<NodeConstraint>,
    timings: VecDeque<TickTiming>,
    pub warnings: Vec<String>,
}

impl FallbackBackend {
    /// For the full graph's `system`. Moves nothing until something is loaded.
    pub(super) fn new(mut engine: Engine, system: Arc<System>) -> Self {
        Self {
            warnings: Vec::from_iter(engine.warning.take()),
            last_request: (engine.clock)(),
            engine,
            full_node_count: system.node_count(),
            check: None,
            system,
            patch: Patch::default(),
            backend: None,
            copy: Vec::new(),
            ticks_behind: 0,
            is_copy_new: false,
            request: None,
            lost_ticks: 0,
            held: BTreeMap::new(),
            constraints: Vec::new(),
            timings: VecDeque::new(),
        }
    }

    pub fn engine(&self) -> &Engine {
        &self.engine
    }

    /// Whether the present level runs on the engine's GPU.
    pub(super) fn is_on_gpu(&self) -> bool {
        let is_small_level =
            self.system.node_count() < self.full_node_count.min(MIN_NODES_FOR_A_GPU);
        self.engine.is_gpu() && !(self.engine.may_fall_back && is_small_level)
    }

    pub(super) fn load(
        &mut self,
        system: Arc<System>,
        positions: Vec<Vec3>,
    ) -> Result<(), SimulationError> {
        self.held.clear();
        self.constraints.clear();
        self.patch = Patch::default();
        (self.system, self.copy, self.is_copy_new) = (system, positions, true);
        self.start_from_copy()
    }

    /// Takes over the timings and warnings that `earlier` has yet to report.
    pub(super) fn inherit_reports(&mut self, mut earlier: Self) {
        earlier.collect_timings();
        (self.timings, self.warnings) = (earlier.timings, earlier.warnings);
    }

    /// Goes on from the copy on `engine`. After a failure the old engine goes on.
    pub fn switch_to(&mut self, engine: Engine) -> Result<(), SimulationError> {
        let earlier = self.replace_engine(engine);
        self.start_from_copy().or_else(|error| {
            self.engine = earlier;
            self.start_from_copy().and(Err(error))
        })
    }

    fn replace_engine(&mut self, mut engine: Engine) -> Engine {
        self.warnings.extend(engine.warning.take());
        std::mem::replace(&mut self.engine, engine)
    }

    fn start_from_copy(&mut self) -> Result<(), SimulationError> {
        self.collect_timings();
        (self.backend, self.request, self.check, self.ticks_behind) = (None, None, None, 0);
        if self.copy.is_empty() {
            return Ok(());
        }
        let engine = if self.is_on_gpu() { &self.engine } else { &self.engine.without_gpu() };
        let mut backend = match engine.load(&self.system, &self.copy) {
            Ok(backend) => backend,
            Err(error) => return self.fall_back(error),
        };
        self.patch.send_all(backend.as_mut());
        for (&node, &position) in &self.held {
            backend.place(node, Some(position), true);
        }
        if !self.constraints.is_empty() {
            backend.set_constraints(&self.constraints);
        }
        self.backend = Some(backend);
        Ok(())
    }

    fn fall_back(&mut self, error: SimulationError) -> Result<(), SimulationError> {
        if !self.engine.may_fall_back {
            return Err(error);
        }
        self.replace_engine(self.engine.after_failure(&error));
        self.lost_ticks += self.ticks_behind;
        self.start_from_copy()
    }

    /// Does `work`, and if the device fails, does it again on the CPU. `None` without nodes.
    fn attempt<T>(
        &mut self,
        work: impl Fn(&mut dyn Backend) -> Result<T, SimulationError>,
    ) -> Result<Option<T>, SimulationError> {
        let Some(backend) = &mut self.backend else { return Ok(None) };
        work(backend.as_mut()).map(Some).or_else(|error| {
            self.fall_back(error)?;
            self.attempt(work)
        })
    }

    pub(super) fn take_lost_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.lost_ticks)
    }

    /// Whether a GPU's first forces have yet to be checked, which needs a system without patches.
    pub fn awaits_check(&self) -> bool {
        self.engine.must_check && self.is_on_gpu()
    }

    /// Works towards checking a GPU's first forces, and says whether the back end may be used.
    fn poll_check(&mut self, tick: &Tick) -> Result<bool, SimulationError> {
        if !self.awaits_check() || !self.patch.is_empty() {
            return Ok(true);
        }
        let Some(backend) = &mut self.backend else { return Ok(true) };
        let check = self.check.get_or_insert_with(|| Check { tick: tick.clone(), is_void: false });
        if check.is_void {
            return Ok(true);
        }
        let verdict = match backend.poll_forces(&check.tick) {
            Ok(None) => return Ok(false),
            Ok(Some(forces)) => {
                self.engine.must_check = false;
                self_check::check(&self.engine, &self.system, &self.copy, &check.tick, &forces)
            }
            Err(error) => Err(error),
        };
        self.check = None;
        verdict.or_else(|error| self.fall_back(error)).map(|()| true)
    }

    pub(super) fn advance(&mut self, tick: &Tick) -> Result<Advance, SimulationError> {
        if !self.poll_check(tick)? {
            return Ok(Advance::Waiting);
        }
        if self.is_on_gpu() {
            self.receive_copy()?;
            if self.request.is_none() && (self.engine.clock)() - self.last_request > COPY_INTERVAL {
                self.request_copy();
            }
        }
        let advance = self.attempt(|backend| backend.advance(tick))?.unwrap_or(Advance::Tick);
        if advance == Advance::Tick && self.backend.is_some() {
            self.ticks_behind += 1;
            self.request.iter_mut().for_each(|request| request.ticks_behind += 1);
        }
        self.collect_timings();
        Ok(advance)
    }

    fn request_copy(&mut self) {
        let Some(backend) = &mut self.backend else { return };
        backend.request_positions();
        self.request = Some(Request { ticks_behind: 0, placed: Vec::new() });
        self.last_request = (self.engine.clock)();
    }

    fn receive_copy(&mut self) -> Result<(), SimulationError> {
        if self.request.is_some()
            && let Some(Some(positions)) = self.attempt(|backend| backend.take_positions())?
            && let Some(Request { ticks_behind, placed }) = self.request.take()
        {
            (self.copy, self.ticks_behind, self.is_copy_new) = (positions, ticks_behind, true);
            placed.into_iter().for_each(|(node, position)| self.copy[node] = position);
        }
        Ok(())
    }

    /// Works towards a [`Self::copy`] of the present positions, and says whether it is there.
    pub(super) fn poll_copy(&mut self) -> Result<bool, SimulationError> {
        let is_requested = self.request.as_ref().is_some_and(|request| request.ticks_behind == 0);
        if self.ticks_behind > 0 && !is_requested {
            self.request_copy();
        }
        self.receive_copy()?;
        Ok(self.ticks_behind == 0)
    }

    /// Works towards a newer [`Self::copy`] without holding up a tick, and says whether there is one.
    pub(super) fn poll_snapshot(&mut self) -> Result<bool, SimulationError> {
        let is_worth_asking = !self.is_copy_new || !self.is_on_gpu();
        if self.ticks_behind > 0 && self.request.is_none() && is_worth_asking {
            self.request_copy();
        }
        self.receive_copy()?;
        Ok(std::mem::take(&mut self.is_copy_new))
    }

    /// The latest positions that have reached the host.
    pub(super) fn copy(&self) -> &[Vec3] {
        &self.copy
    }

    pub fn is_idle(&mut self) -> Result<bool, SimulationError> {
        Ok(self.attempt(|backend| backend.is_idle())?.unwrap_or(true))
    }

    pub(super) fn poll_forces(&mut self, tick: &Tick) -> Result<Option<Forces>, SimulationError> {
        if !self.poll_check(tick)? {
            return Ok(None);
        }
        Ok(self.attempt(|backend| backend.poll_forces(tick))?.flatten())
    }

    /// Keeps `node` at `position`, or with `None` lets it go.
    pub(super) fn hold(&mut self, node: usize, position: Option<Vec3>) {
        let Some(backend) = &mut self.backend else { return };
        let is_pinned = self.patch.nodes.get(&node).map_or(self.system.pinned[node], |it| it.1);
        backend.place(node, position, position.is_some() || is_pinned);
        let Some(position) = position else {
            self.held.remove(&node);
            return;
        };
        self.held.insert(node, position);
        self.note_placed(node, position);
    }

    fn note_placed(&mut self, node: usize, position: Vec3) {
        self.check.iter_mut().for_each(|check| check.is_void = true);
        (self.copy[node], self.is_copy_new) = (position, true);
        self.request.iter_mut().for_each(|request| request.placed.push((node, position)));
    }

    /// Takes the pins of `system`, which is otherwise the same.
    pub(super) fn repin(&mut self, system: Arc<System>) {
        let earlier = std::mem::replace(&mut self.system, system);
        let Some(backend) = &mut self.backend else { return };
        for (node, (&is_pinned, &was_pinned)) in
            self.system.pinned.iter().zip(&earlier.pinned).enumerate()
        {
            if is_pinned != was_pinned && !self.held.contains_key(&node) {
                backend.place(node, None, is_pinned);
            }
        }
    }

    pub(super) fn change_constraints(&mut self, change: impl Fn(usize, &mut NodeConstraint)) {
        self.constraints.resize(self.system.node_count(), NodeConstraint::NONE);
        self.constraints.iter_mut().enumerate().for_each(|(node, it)| change(node, it));
        if let Some(backend) = &mut self.backend {
            backend.set_constraints(&self.constraints);
        }
    }

    #[cfg(feature = "gpu")]
    pub fn inner(&self) -> Option<&dyn Backend> {
        self.backend.as_deref()
    }

    fn collect_timings(&mut self) {
        self.timings.extend(self.backend.iter_mut().flat_map(|backend| backend.take_timings()));
        self.timings.drain(..self.timings.len().saturating_sub(MAX_TIMINGS));
    }

    pub fn take_timings(&mut self) -> Vec<TickTiming> {
        self.collect_timings();
        self.timings.drain(..).collect()
    }
}
