//! A back end that outlives its device: it keeps a recent copy of the positions, and can go on
//! from there on another engine.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::Vec3;

use super::Engine;
use crate::physics::{Backend, Forces, NodeConstraint, SimulationError, System, Tick, TickTiming};

/// The most work that a lost device takes with it.
const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(1);
/// Timings that nobody takes are dropped beyond this many.
const MAX_TIMINGS: usize = 4096;

pub(super) struct FallbackBackend {
    engine: Engine,
    system: Arc<System>,
    /// `None` while the system has no nodes.
    backend: Option<Box<dyn Backend>>,
    /// Kept only while the engine may fall back.
    checkpoint: Vec<Vec3>,
    checkpoint_asked: Instant,
    snapshot_is_wanted: bool,
    held: BTreeMap<usize, Vec3>,
    /// Empty while all are slack.
    constraints: Vec<NodeConstraint>,
    timings: VecDeque<TickTiming>,
    warnings: Vec<String>,
    has_lost_work: bool,
}

impl FallbackBackend {
    /// A backend that moves nothing until something is loaded.
    pub fn new(engine: Engine, system: Arc<System>) -> Self {
        Self {
            engine,
            system,
            backend: None,
            checkpoint: Vec::new(),
            checkpoint_asked: Instant::now(),
            snapshot_is_wanted: false,
            held: BTreeMap::new(),
            constraints: Vec::new(),
            timings: VecDeque::new(),
            warnings: Vec::new(),
            has_lost_work: false,
        }
    }

    pub fn engine(&self) -> &Engine {
        &self.engine
    }

    pub fn system(&self) -> &Arc<System> {
        &self.system
    }

    pub fn load(&mut self, system: Arc<System>, positions: &[Vec3]) -> Result<(), SimulationError> {
        self.held.clear();
        self.constraints.clear();
        self.system = system;
        self.start_backend(positions)
    }

    /// Ends `earlier`, and keeps what it has yet to report.
    pub fn succeed(&mut self, mut earlier: Self) {
        earlier.collect_timings();
        (self.timings, self.warnings) = (earlier.timings, earlier.warnings);
    }

    /// After a failure the old engine goes on.
    pub fn switch_to(&mut self, engine: Engine) -> Result<(), SimulationError> {
        let positions = self.positions()?;
        let earlier = std::mem::replace(&mut self.engine, engine);
        self.start_backend(&positions).or_else(|error| {
            self.engine = earlier;
            self.start_backend(&positions).and(Err(error))
        })
    }

    fn start_backend(&mut self, positions: &[Vec3]) -> Result<(), SimulationError> {
        self.collect_timings();
        self.backend = None;
        if positions.is_empty() {
            return Ok(());
        }
        let mut backend = self.engine.load(&self.system, positions).or_else(|error| {
            self.fall_back(error)?;
            self.engine.load(&self.system, positions)
        })?;
        for (&node, &position) in &self.held {
            backend.place(node, Some(position), true);
        }
        if !self.constraints.is_empty() {
            backend.set_constraints(&self.constraints);
        }
        if self.snapshot_is_wanted {
            backend.request_snapshot();
        }
        self.backend = Some(backend);
        self.checkpoint = if self.engine.may_fall_back() { positions.to_vec() } else { Vec::new() };
        Ok(())
    }

    fn fall_back(&mut self, error: SimulationError) -> Result<(), SimulationError> {
        if !self.engine.may_fall_back() {
            return Err(error);
        }
        self.warnings.push(format!("{error}; going on with the CPU"));
        self.engine = Engine::cpu();
        Ok(())
    }

    /// Does `work`, and if the device fails, again on the CPU from the checkpoint.
    fn attempt<T>(
        &mut self,
        work: impl Fn(&mut dyn Backend) -> Result<T, SimulationError>,
    ) -> Result<Option<T>, SimulationError> {
        let Some(backend) = &mut self.backend else { return Ok(None) };
        work(backend.as_mut()).map(Some).or_else(|error| {
            self.fall_back(error)?;
            let checkpoint = std::mem::take(&mut self.checkpoint);
            self.start_backend(&checkpoint)?;
            self.has_lost_work = true;
            self.attempt(work)
        })
    }

    /// Whether the positions went back to a checkpoint since the last call.
    pub fn take_lost_work(&mut self) -> bool {
        std::mem::take(&mut self.has_lost_work)
    }

    pub fn advance(&mut self, tick: &Tick) -> Result<bool, SimulationError> {
        let is_complete = self.attempt(|backend| backend.advance(tick))?;
        self.collect_timings();
        if let Some(backend) = self.backend.as_mut().filter(|_| self.engine.may_fall_back()) {
            if !self.snapshot_is_wanted
                && let Some(positions) = backend.take_snapshot()
            {
                self.checkpoint = positions;
            }
            if self.checkpoint_asked.elapsed() > CHECKPOINT_INTERVAL {
                backend.request_snapshot();
                self.checkpoint_asked = Instant::now();
            }
        }
        Ok(is_complete.unwrap_or(true))
    }

    pub fn wait(&mut self) -> Result<(), SimulationError> {
        self.attempt(|backend| backend.wait()).map(drop)
    }

    pub fn positions(&mut self) -> Result<Vec<Vec3>, SimulationError> {
        Ok(self.attempt(|backend| backend.positions())?.unwrap_or_default())
    }

    pub fn forces(&mut self, tick: &Tick) -> Result<Option<Forces>, SimulationError> {
        self.attempt(|backend| backend.forces(tick))
    }

    /// Keeps `node` at `position`, or with `None` lets it go.
    pub fn hold(&mut self, node: usize, position: Option<Vec3>) {
        match position {
            Some(position) => self.held.insert(node, position),
            None => self.held.remove(&node),
        };
        if let Some(backend) = &mut self.backend {
            backend.place(node, position, position.is_some() || self.system.pinned[node]);
        }
    }

    /// Takes the pins of `system`, which is otherwise the same.
    pub fn repin(&mut self, system: Arc<System>) {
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

    /// Changes each node's constraint.
    pub fn change_constraints(&mut self, change: impl Fn(usize, &mut NodeConstraint)) {
        self.constraints.resize(self.system.node_count(), NodeConstraint::NONE);
        self.constraints
            .iter_mut()
            .enumerate()
            .for_each(|(node, constraint)| change(node, constraint));
        if let Some(backend) = &mut self.backend {
            backend.set_constraints(&self.constraints);
        }
    }

    pub fn request_snapshot(&mut self) {
        if let Some(backend) = &mut self.backend {
            backend.request_snapshot();
            (self.snapshot_is_wanted, self.checkpoint_asked) = (true, Instant::now());
        }
    }

    pub fn take_snapshot(&mut self) -> Option<Vec<Vec3>> {
        let positions =
            self.backend.as_mut().filter(|_| self.snapshot_is_wanted)?.take_snapshot()?;
        self.snapshot_is_wanted = false;
        if self.engine.may_fall_back() {
            self.checkpoint.clone_from(&positions);
        }
        Some(positions)
    }

    #[cfg(feature = "gpu")]
    pub fn position_buffer(&self) -> Option<wgpu::Buffer> {
        self.backend.as_ref()?.position_buffer()
    }

    fn collect_timings(&mut self) {
        self.timings.extend(self.backend.iter_mut().flat_map(|backend| backend.take_timings()));
        self.timings.drain(..self.timings.len().saturating_sub(MAX_TIMINGS));
    }

    pub fn take_timings(&mut self) -> Vec<TickTiming> {
        self.collect_timings();
        self.timings.drain(..).collect()
    }

    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }
}
