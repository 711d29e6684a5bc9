//! One run: down the levels, through the phases of heat, to rest.
//!
//! This file holds the state. `beginning` starts a run and its levels, `ticking` moves it on,
//! `placing` hands positions to the back end, and `controls`, `drag` and `editing` change it
//! from outside.

mod beginning;
mod controls;
mod drag;
mod editing;
mod placing;
mod ticking;

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::Vec3;

pub(crate) use self::editing::NodePatch;
use super::choice::Structure;
use super::engine::Engine;
use super::extent::Extent;
use super::fallback::FallbackBackend;
use super::levels::Level;
use super::physics::Physics;
use super::preview::Preview;
use super::schedule::{Phase, Schedule};
use crate::graph::{Components, Random};
use crate::physics::{Settings, System};

/// A stretch of full heat, after which the run looks whether the layout still changes.
const UNTANGLING_TICKS: u64 = 100;
/// How often that stretch may be repeated after a start without levels, and after a change.
const FLAT_START_REPEATS: u32 = 12;
const CHANGE_REPEATS: u32 = 3;

/// What is to be laid out. It outlasts a restart.
#[derive(Clone)]
struct Problem {
    /// Before a model has changed the charges.
    system: Arc<System>,
    components: Arc<Components>,
    structure: Structure,
    given: Option<Arc<[Vec3]>>,
    /// Scales the laws to positions that must stay in another tool's units.
    foreign_unit: f32,
}

impl Problem {
    fn new(system: System, given: Option<Arc<[Vec3]>>, foreign_unit: f32) -> Self {
        let components = Arc::new(Components::new(&system.adjacency));
        let structure = Structure::of(&system.adjacency, &components);
        Self { system: Arc::new(system), components, structure, given, foreign_unit }
    }

    fn physics(&self, settings: Settings) -> Physics {
        Physics::new(settings, &self.structure, self.system.node_count(), self.foreign_unit)
    }

    fn full_level(&self, physics: &Physics) -> Level {
        let system = match physics.law.charges_by_degree {
            true => Arc::new(self.system.charged_by_degree()),
            false => Arc::clone(&self.system),
        };
        Level::full(system, Arc::clone(&self.components))
    }
}

/// Work that has to wait for something from the back end. It is done before the next tick.
#[derive(Default)]
struct Pending {
    /// A phase has ended, after so many ticks.
    ended_phase: Option<(Phase, u64)>,
    has_reached_last_tick: bool,
    /// The law or the frame has changed, so the layout must be scaled anew.
    must_refit: bool,
    /// The push of the components on each other must be measured and cancelled.
    must_anchor: bool,
    /// Nodes were taken hold of, and their surroundings must be set free.
    must_free_surroundings: bool,
}

impl Pending {
    fn needs_positions(&self) -> bool {
        self.ended_phase.is_some() || self.has_reached_last_tick || self.must_refit
    }
}

/// How a run stood when it ended.
#[derive(Clone, Debug)]
pub(crate) struct Ending {
    pub settings: Settings,
    pub positions: Vec<Vec3>,
    pub ticks: u64,
    pub is_settled: bool,
}

/// A graph's layout, in motion. No call waits for a device.
pub(crate) struct Run {
    pub backend: FallbackBackend,
    problem: Problem,
    physics: Physics,
    /// The full graph first, and the level in motion last.
    levels: Vec<Level>,
    preview: Option<Preview>,
    schedule: Schedule,
    pending: Pending,
    extent: Extent,
    random: Random,
    /// The positions when the present phase began, if it measures movement.
    phase_start: Vec<Vec3>,
    repeats_left: u32,
    /// The tick at which the run ends even if it has not come to rest.
    last_tick: u64,
    /// Whether the components are kept in place and packed at the end.
    packs: bool,
    /// Whether the run is one of several that a search chooses from.
    is_a_try: bool,
    is_settled: bool,
    /// Whether only the surroundings of dragged nodes may move.
    is_local: bool,
    /// The factor on the unit of length that makes the layout fit its frame.
    frame_fit: f32,
    /// Whether the run began radially, on a large forest, and so takes short and exact steps.
    is_careful: bool,
    /// Whether the back end has changes or spare nodes that the graph lacks.
    is_patched: bool,
    held: BTreeMap<usize, Vec3>,
    ticks: u64,
    ticks_on_all_levels: u64,
    work_done: f64,
}

impl Run {
    fn unstarted(problem: Problem, full: Level, physics: Physics, engine: Engine) -> Self {
        Self {
            backend: FallbackBackend::new(engine, Arc::clone(&full.system)),
            random: Random::new(physics.settings.seed),
            last_tick: physics.settings.ticks.unwrap_or(physics.settings.max_ticks),
            packs: physics.allows_packing(),
            problem,
            physics,
            levels: vec![full],
            preview: None,
            schedule: Schedule::default(),
            pending: Pending::default(),
            extent: Extent::UNIT,
            phase_start: Vec::new(),
            repeats_left: 0,
            is_a_try: false,
            is_settled: true,
            is_local: false,
            frame_fit: 1.0,
            is_careful: false,
            is_patched: false,
            held: BTreeMap::new(),
            ticks: 0,
            ticks_on_all_levels: 0,
            work_done: 0.0,
        }
    }

    /// Becomes an unstarted run on the same engine.
    fn reset(&mut self, problem: Problem, settings: Settings) {
        let physics = problem.physics(settings);
        let (full, engine) = (problem.full_level(&physics), self.backend.engine().clone());
        let earlier = std::mem::replace(self, Self::unstarted(problem, full, physics, engine));
        self.backend.inherit_reports(earlier.backend);
    }

    fn level(&self) -> &Level {
        &self.levels[self.levels.len() - 1]
    }

    fn unit(&self) -> f32 {
        self.physics.unit * self.frame_fit * self.level().scale
    }

    pub fn system(&self) -> &System {
        &self.problem.system
    }

    pub fn settings(&self) -> &Settings {
        &self.physics.settings
    }

    /// The model in use and its constants, in a few words.
    pub fn describe(&self) -> String {
        self.problem.structure.describe(self.settings())
    }

    pub fn is_on_full_graph(&self) -> bool {
        self.levels.len() == 1
    }

    /// While the graph unfolds, the number of nodes in the coarse level that stands in for it.
    pub fn coarse_node_count(&self) -> Option<usize> {
        (!self.is_on_full_graph()).then(|| self.level().system.node_count())
    }

    /// A change of settings, a drag or [`Self::reheat`] wakes a run that has ended.
    pub fn has_ended(&self) -> bool {
        self.schedule.phase().is_none() && !self.pending.needs_positions()
    }

    /// Whether the run ended because the movement died down, rather than at a limit.
    pub fn is_settled(&self) -> bool {
        self.is_settled
    }

    /// Ticks on the full graph since the start.
    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    pub fn ticks_on_all_levels(&self) -> u64 {
        self.ticks_on_all_levels
    }

    /// The share of the work foreseen so far that is done.
    pub fn progress(&self) -> f32 {
        let finer = self.levels[..self.levels.len() - 1]
            .iter()
            .map(|level| self.ticks_for(level) as f64 * level.cost() as f64);
        let left =
            finer.sum::<f64>() + self.schedule.ticks_left() as f64 * self.level().cost() as f64;
        if left == 0.0 { 1.0 } else { (self.work_done / (self.work_done + left)) as f32 }
    }
}
