//! The simulation that callers step, watch and retune.

mod drag;

use std::sync::Arc;

use glam::Vec3;

use super::accuracy::{self, Accuracy};
use super::choice::Structure;
use super::levels::Level;
use super::physics::Physics;
use super::run::{CHANGE_REPEATS, FLAT_START_REPEATS, Run};
use super::start::{self, Given};
use super::{Engine, distinct};
use crate::graph::{Components, Graph, Random};
use crate::physics::{Settings, SimulationError, Start, System, TickTiming};

const SHAKES_ON_REQUEST: u32 = 3;

/// A graph's layout, in motion.
pub(crate) struct Simulation {
    run: Run,
    /// Before a model has had its say on the charges.
    system: Arc<System>,
    components: Arc<Components>,
    structure: Structure,
    given: Option<Vec<Vec3>>,
    /// Scales the laws to positions that must stay in another tool's units.
    foreign_unit: f32,
    /// Whether only the surroundings of dragged nodes may move.
    is_local: bool,
    warnings: Vec<String>,
    /// Found once before the next tick, however many nodes were taken hold of.
    must_find_surroundings: bool,
}

impl Simulation {
    /// Places the nodes at their start.
    pub fn new(graph: &Graph, settings: Settings, engine: Engine) -> Result<Self, SimulationError> {
        Self::with_pins(graph, settings, &[], engine)
    }

    /// Like [`Self::new`], with more nodes pinned.
    pub(crate) fn with_pins(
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
        let system = Arc::new(system);
        let components = Arc::new(Components::new(&system.adjacency));
        let structure = Structure::of(&system.adjacency, &components);
        let physics = Physics { law: structure.law(&settings), unit: 1.0, settings };
        let mut simulation = Self {
            run: Run::new(
                Level::full(Arc::clone(&system), Arc::clone(&components)),
                physics,
                engine,
            ),
            system,
            components,
            structure,
            given: graph.positions().map(<[Vec3]>::to_vec),
            foreign_unit: 1.0,
            warnings,
            is_local: false,
            must_find_surroundings: false,
        };
        simulation.restart()?;
        Ok(simulation)
    }

    /// Takes the graph's stored positions, unchanged, for the end of a run with `settings`.
    #[cfg(feature = "pictures")]
    pub(crate) fn at_rest(
        graph: &Graph,
        settings: Settings,
        pins: &[usize],
        engine: Engine,
    ) -> Result<Self, SimulationError> {
        let unmoved = Settings { start: Start::Given, ticks: Some(0), ..settings.clone() };
        let mut simulation = Self::with_pins(graph, unmoved, pins, engine)?;
        simulation.run.physics.settings = settings;
        simulation.run.end();
        Ok(simulation)
    }

    /// Ends the run with the nodes at `positions`. A graph that still unfolds ignores this.
    #[cfg(feature = "viewer")]
    pub(crate) fn rest_at(&mut self, positions: Vec<Vec3>) -> Result<(), SimulationError> {
        if self.run.is_on_full_graph() && !positions.is_empty() {
            self.run.end();
            self.run.load(positions, None)?;
        }
        Ok(())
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

    /// Goes back to the start, with the present settings.
    pub fn restart(&mut self) -> Result<(), SimulationError> {
        let settings = self.settings().clone();
        if self.system.dimensions != settings.dimensions {
            Arc::make_mut(&mut self.system).dimensions = settings.dimensions;
        }
        (self.foreign_unit, self.is_local, self.must_find_surroundings) = (1.0, false, false);
        let unit = self.physics(settings.clone()).unit;
        let mut given =
            self.given.as_ref().map(|positions| Given::new(positions, settings.dimensions, unit));
        let is_anchored = |(position, &pinned): (&Vec3, &bool)| pinned && position.is_finite();
        let has_anchors = self.given.iter().flatten().zip(&self.system.pinned).any(is_anchored);
        if let Some(given) = given.as_ref().filter(|_| has_anchors) {
            given.check_reach()?;
        }
        let keeps_coordinates = has_anchors || settings.ticks == Some(0);
        let was_converted =
            given.as_mut().is_some_and(|given| !keeps_coordinates && given.convert());
        self.foreign_unit = given.as_ref().filter(|_| has_anchors).map_or(1.0, Given::foreign_unit);

        let physics = self.physics(settings.clone());
        let (unit, system) = (physics.unit, &self.system);
        self.run = Run::new(self.full_level(&physics), physics, self.engine().clone());
        let mut random = Random::new(settings.seed);
        let start = if has_anchors { Start::Given } else { settings.start };
        match start {
            _ if system.node_count() == 0 => Ok(()),
            Start::Multilevel => self.run.begin_multilevel(),
            Start::Random => self.run.begin_flat(start::scattered(system, unit, &mut random), true),
            Start::Circle => self.run.begin_flat(start::circle(system, unit), true),
            Start::Given => {
                let given = given.ok_or(SimulationError::NoPositions)?;
                let unit = if has_anchors { unit } else { unit * given.foreign_unit() };
                self.run.begin_flat(given.completed(system, unit, &mut random), was_converted)
            }
        }
    }

    /// Goes on with other nodes and edges. A node whose position is NaN starts among its neighbours.
    pub(crate) fn replace_system(
        &mut self,
        system: System,
        positions: &[Vec3],
    ) -> Result<(), SimulationError> {
        self.system = Arc::new(system);
        self.components = Arc::new(Components::new(&self.system.adjacency));
        self.structure = Structure::of(&self.system.adjacency, &self.components);
        (self.given, self.is_local, self.must_find_surroundings) = (None, false, false);
        let physics = self.physics(Settings { ticks: None, ..self.settings().clone() });
        let given = Given::new(positions, self.system.dimensions, physics.unit);
        let positions = given.completed(
            &self.system,
            physics.unit,
            &mut Random::new(physics.settings.seed ^ self.ticks()),
        );
        let run = Run::new(self.full_level(&physics), physics, self.engine().clone());
        let earlier = std::mem::replace(&mut self.run, run);
        self.run.resume(positions, earlier)
    }

    pub(crate) fn system(&self) -> &System {
        &self.system
    }

    /// Starts one tick, or one slice of a slow tick, and says whether that completed a tick.
    /// On a GPU the work goes on after the call, which blocks only while the queue is full.
    pub fn step(&mut self) -> Result<bool, SimulationError> {
        self.free_surroundings();
        self.run.step()
    }

    /// Steps until the run ends.
    #[cfg(test)]
    pub fn run(&mut self) -> Result<(), SimulationError> {
        while !self.is_at_rest() {
            self.step()?;
        }
        self.wait()
    }

    /// Blocks until the work that was started is done.
    pub fn wait(&mut self) -> Result<(), SimulationError> {
        self.run.backend.wait()
    }

    /// Ticks on the full graph since the start.
    pub fn ticks(&self) -> u64 {
        self.run.ticks()
    }

    /// The same, with those of the coarse levels.
    pub fn ticks_on_all_levels(&self) -> u64 {
        self.run.ticks_on_all_levels()
    }

    /// Whether the run has ended. A change of settings, a drag or [`Self::reheat`] wakes it.
    pub fn is_at_rest(&self) -> bool {
        self.run.has_ended()
    }

    /// Whether the run ended with the movement measured to have died down, rather than at a limit.
    pub fn is_settled(&self) -> bool {
        self.run.is_settled()
    }

    /// How much of the run is done, from 0 to 1.
    pub fn progress(&self) -> f32 {
        self.run.progress()
    }

    /// The settings in force.
    pub fn settings(&self) -> &Settings {
        &self.run.physics.settings
    }

    /// Where the simulation runs.
    pub fn engine(&self) -> &Engine {
        self.run.backend.engine()
    }

    /// Goes on elsewhere, from the same positions. After a failure nothing has changed.
    pub fn set_engine(&mut self, engine: Engine) -> Result<(), SimulationError> {
        self.run.backend.switch_to(engine)
    }

    /// What went wrong without ending the run, since the last call.
    pub fn take_warnings(&mut self) -> Vec<String> {
        self.warnings.drain(..).chain(self.run.backend.take_warnings()).collect()
    }

    /// The model in use and its constants, in a few words.
    pub fn describe(&self) -> String {
        self.structure.describe(self.settings())
    }

    /// While the graph unfolds, the number of nodes in the coarse level that stands in for it.
    pub fn coarse_node_count(&self) -> Option<usize> {
        (!self.run.is_on_full_graph()).then(|| self.run.level_size())
    }

    /// Acts on the next tick, and wakes a layout at rest. Start, seed and dimensions wait for a
    /// restart; the columns are read only when the simulation is made.
    pub fn set_settings(&mut self, settings: Settings) -> Result<(), SimulationError> {
        settings.validate()?;
        if settings == *self.settings() {
            return Ok(());
        }
        let physics = self.physics(settings);
        let earlier = std::mem::replace(&mut self.run.physics, physics);
        let changes_size =
            earlier.law != self.run.physics.law || earlier.settings.frame != self.settings().frame;
        if changes_size && self.system.node_count() > 0 {
            if !self.run.is_on_full_graph() {
                return self.restart();
            }
            self.run.replace_full(self.full_level(&self.run.physics))?;
        }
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

    fn wake_everywhere(&mut self, repeats: u32, shakes: u32) {
        self.must_find_surroundings = false;
        if std::mem::take(&mut self.is_local) {
            self.run.backend.change_constraints(|_, constraint| constraint.freedom = 1.0);
        }
        self.run.set_packing(true);
        self.run.wake(repeats, shakes);
    }

    /// The position of each node, after all work started so far. Blocks.
    pub fn positions(&mut self) -> Result<Vec<Vec3>, SimulationError> {
        let mut positions = self.run.positions()?;
        if self.ticks() > 0 {
            distinct::part_coincident(&mut positions);
        }
        Ok(positions)
    }

    /// Asks for the positions without holding up any tick.
    pub fn request_snapshot(&mut self) {
        self.run.backend.request_snapshot();
    }

    /// The positions that were asked for, once they have arrived.
    pub fn take_snapshot(&mut self) -> Option<Vec<Vec3>> {
        self.run.backend.take_snapshot().map(|positions| self.run.for_full_graph(positions))
    }

    /// The positions as one `vec4<f32>` per node, while the full graph lives on a device. Any call
    /// that changes the simulation may replace the buffer.
    #[cfg(feature = "gpu")]
    pub fn position_buffer(&self) -> Option<wgpu::Buffer> {
        self.run.backend.position_buffer().filter(|_| self.run.is_on_full_graph())
    }

    /// The timings of the ticks that have finished since the last call.
    pub fn take_timings(&mut self) -> Vec<TickTiming> {
        self.run.backend.take_timings()
    }

    /// Steps through the coarse levels that are left.
    pub(crate) fn unfold(&mut self) -> Result<(), SimulationError> {
        while !self.run.is_on_full_graph() {
            self.step()?;
        }
        Ok(())
    }

    /// Unfolds, and compiles the full graph's shaders without moving a node.
    pub(crate) fn warm_up(&mut self) -> Result<(), SimulationError> {
        self.unfold()?;
        self.run.backend.forces(&self.run.next_tick()).map(drop)
    }

    pub(crate) fn accuracy(&mut self) -> Result<Accuracy, SimulationError> {
        let tick = self.run.next_tick();
        let Some(forces) = self.run.backend.forces(&tick)? else { return Ok(Accuracy::default()) };
        let positions = self.run.backend.positions()?;
        let force_error = accuracy::force_error(
            &tick,
            &positions,
            &self.run.backend.system().charges,
            &forces.repulsion,
        );
        Ok(Accuracy { interactions_per_node: forces.interactions_per_node, force_error })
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
