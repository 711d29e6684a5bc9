//! Starting a run, changing it from outside, and reading its positions.

use std::sync::Arc;

use glam::Vec3;

use super::{CHANGE_REPEATS, Ending, FLAT_START_REPEATS, Pending, Problem, Run};
use crate::graph::{Graph, Random};
use crate::physics::{Settings, SimulationError, Start, System};
use crate::simulation::distinct;
use crate::simulation::engine::Engine;
use crate::simulation::preview::Preview;
use crate::simulation::schedule::Schedule;
use crate::simulation::start::{self, Given};

const SHAKES_ON_REQUEST: u32 = 3;

impl Run {
    /// Places the nodes at their start. `pins` are pinned beside those that the settings name.
    pub fn new(
        graph: &Graph,
        settings: Settings,
        pins: &[usize],
        engine: Engine,
    ) -> Result<Self, SimulationError> {
        settings.validate()?;
        let mut system = System::new(graph, &settings)?;
        pins.iter().for_each(|&node| system.pinned[node] = true);
        let mut warnings =
            Vec::from_iter(free_unplaced_pins(&mut system, graph.positions().unwrap_or_default()));
        if system.pinned.contains(&true) && matches!(settings.start, Start::Random | Start::Circle)
        {
            let start = settings.start.name();
            warnings.push(format!("with pinned nodes the start is `given`, not `{start}`"));
        }
        let problem = Problem::new(system, graph.positions().map(Arc::from), 1.0);
        let physics = problem.physics(settings.clone());
        let full = problem.full_level(&physics);
        let mut run = Self::unstarted(problem, full, physics, engine);
        run.backend.warnings.append(&mut warnings);
        run.restart(settings).map(|()| run)
    }

    /// Takes the graph's stored positions, unchanged, for the end of a run with `settings`.
    pub fn at_rest(
        graph: &Graph,
        settings: Settings,
        pins: &[usize],
        engine: Engine,
    ) -> Result<Self, SimulationError> {
        let unmoved = Settings { start: Start::Given, ticks: Some(0), ..settings.clone() };
        let mut run = Self::new(graph, unmoved, pins, engine)?;
        (run.physics.settings, run.is_settled) = (settings, true);
        Ok(run)
    }

    /// Goes back to the start that `settings` ask for.
    pub fn restart(&mut self, settings: Settings) -> Result<(), SimulationError> {
        let mut problem = Problem { foreign_unit: 1.0, ..self.problem.clone() };
        if problem.system.dimensions != settings.dimensions {
            Arc::make_mut(&mut problem.system).dimensions = settings.dimensions;
        }
        let (system, unit) = (Arc::clone(&problem.system), problem.physics(settings.clone()).unit);
        let mut given = problem
            .given
            .as_ref()
            .map(|positions| Given::new(positions, settings.dimensions, unit));
        let is_anchored = |(position, &pinned): (&Vec3, &bool)| pinned && position.is_finite();
        let stored = problem.given.as_deref().unwrap_or_default();
        let has_anchors = stored.iter().zip(&system.pinned).any(is_anchored);
        let start = if has_anchors { Start::Given } else { settings.start };
        let mut was_converted = false;
        match &mut given {
            None if start == Start::Given && system.node_count() > 0 => {
                return Err(SimulationError::NoPositions);
            }
            Some(given) if has_anchors => {
                given.check_reach()?;
                problem.foreign_unit = given.foreign_unit();
            }
            Some(given) if settings.ticks != Some(0) => was_converted = given.convert(),
            _ => {}
        }
        let mut random = Random::new(settings.seed);
        self.reset(problem, settings);
        let unit = self.physics.unit;
        match (start, given) {
            _ if system.node_count() == 0 => Ok(()),
            (Start::Given, Some(given)) => {
                let unit = if has_anchors { unit } else { unit * given.foreign_unit() };
                self.begin_flat(given.completed(&system, unit, &mut random), was_converted)
            }
            (Start::Random, _) => {
                self.begin_flat(start::scattered(&system, unit, &mut random), true)
            }
            (Start::Circle, _) => self.begin_flat(start::circle(&system, unit), true),
            _ => self.begin_multilevel(),
        }
    }

    /// How the run stands, once its positions have arrived.
    pub fn poll_ending(&mut self) -> Result<Option<Ending>, SimulationError> {
        Ok(self.poll_positions()?.map(|positions| Ending {
            settings: self.settings().clone(),
            positions,
            ticks: self.ticks,
            is_settled: self.is_settled,
        }))
    }

    /// Ends the run as `ending` says, with exactly its positions.
    pub fn end_as(&mut self, ending: Ending) -> Result<(), SimulationError> {
        let Ending { settings, positions, ticks, is_settled } = ending;
        if self.system().dimensions != settings.dimensions {
            Arc::make_mut(&mut self.problem.system).dimensions = settings.dimensions;
        }
        self.physics.settings = settings;
        self.levels = vec![self.problem.full_level(&self.physics)];
        (self.schedule, self.pending) = (Schedule::default(), Pending::default());
        (self.ticks, self.is_settled, self.is_local) = (ticks, is_settled, false);
        self.measure_extent(&positions);
        self.hand_over(positions)
    }

    /// Acts on the next tick, and wakes a layout at rest. Start, seed and dimensions wait for a
    /// restart; the columns are read only when the run is made.
    pub fn set_settings(&mut self, settings: Settings) -> Result<(), SimulationError> {
        settings.validate()?;
        if settings == *self.settings() {
            return Ok(());
        }
        let physics = self.problem.physics(settings);
        let changes_size =
            physics.law != self.physics.law || physics.settings.frame != self.settings().frame;
        if changes_size && !self.is_on_full_graph() {
            // The coarse levels were made for the old law, and hold no positions for the full graph.
            return self.restart(physics.settings);
        }
        self.physics = physics;
        self.pending.must_refit |= changes_size && self.system().node_count() > 0;
        self.wake_everywhere(CHANGE_REPEATS, 0);
        Ok(())
    }

    /// Runs again from full heat, from where the nodes are.
    pub fn reheat(&mut self) {
        self.wake_everywhere(FLAT_START_REPEATS, 0);
    }

    /// Alternates free and damped phases, so that the layout can leave a local minimum.
    pub fn shake(&mut self) {
        self.wake_everywhere(CHANGE_REPEATS, SHAKES_ON_REQUEST);
    }

    pub(super) fn wake_everywhere(&mut self, repeats: u32, shakes: u32) {
        self.pending.must_free_surroundings = false;
        if std::mem::take(&mut self.is_local) {
            self.backend.change_constraints(|_, constraint| constraint.freedom = 1.0);
        }
        self.packs = self.physics.allows_packing();
        self.wake(repeats, shakes);
    }

    /// The position of each node after all work started so far, once that has arrived.
    pub fn poll_positions(&mut self) -> Result<Option<Vec<Vec3>>, SimulationError> {
        if !self.backend.poll_copy()? || !self.poll_pending()? {
            return Ok(None);
        }
        let mut positions = self.last_positions();
        if self.ticks > 0 {
            distinct::part_coincident(&mut positions);
        }
        Ok(Some(positions))
    }

    /// Positions newer than those last returned, if any have arrived. It holds up no tick.
    pub fn poll_snapshot(&mut self) -> Result<Option<Vec<Vec3>>, SimulationError> {
        Ok(self.backend.poll_snapshot()?.then(|| self.last_positions()))
    }

    /// The latest positions that have reached the host, for each node of the full graph.
    pub fn last_positions(&mut self) -> Vec<Vec3> {
        self.make_preview();
        match &self.preview {
            Some(preview) => preview.spread(self.backend.copy(), &self.extent),
            None => self.backend.copy().to_vec(),
        }
    }

    pub(super) fn make_preview(&mut self) {
        if !self.is_on_full_graph() && self.preview.is_none() {
            let spacing = self.extent.spacing / self.level().scale;
            self.preview = Some(Preview::new(&self.levels, spacing));
        }
    }
}

/// A pin without a position would hold its node wherever the start happened to drop it.
fn free_unplaced_pins(system: &mut System, positions: &[Vec3]) -> Option<String> {
    let is_unplaced =
        |node: usize| positions.get(node).is_none_or(|position| !position.is_finite());
    let unplaced = system
        .pinned
        .iter_mut()
        .enumerate()
        .filter(|(node, is_pinned)| **is_pinned && is_unplaced(*node));
    let count = unplaced.map(|(_, is_pinned)| *is_pinned = false).count();
    (count > 0).then(|| format!("pinned nodes without a position move freely; there are {count}"))
}
