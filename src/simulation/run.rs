//! The simulation that callers step, watch and retune.

use std::sync::Arc;

use glam::Vec3;

use super::accuracy::{self, Accuracy};
use super::cooling::Cooling;
use super::motor::Motor;
use super::{Engine, distinct, start};
use crate::graph::Graph;
use crate::physics::{Law, Model, Settings, SimulationError, System, Tick, TickTiming};

const RUN_TICKS: u64 = 600;
const WAKE_TICKS: u64 = 300;

/// A graph's layout, in motion.
pub struct Simulation {
    settings: Settings,
    motor: Motor,
    given: Option<Vec<Vec3>>,
    centre: Vec3,
    radius: f32,
    cooling: Cooling,
    ticks: u64,
}

impl Simulation {
    /// Places the nodes at their start.
    pub fn new(graph: &Graph, settings: Settings, engine: Engine) -> Result<Self, SimulationError> {
        settings.validate()?;
        let mut simulation = Self {
            motor: Motor::new(engine, Arc::new(System::new(graph, settings.dimensions))),
            given: graph.positions().map(<[Vec3]>::to_vec),
            settings,
            centre: Vec3::ZERO,
            radius: 0.0,
            cooling: Cooling::new(0),
            ticks: 0,
        };
        simulation.restart()?;
        Ok(simulation)
    }

    /// Goes back to the start, with the present settings.
    pub fn restart(&mut self) -> Result<(), SimulationError> {
        let Settings { start, dimensions, seed, ticks, .. } = self.settings;
        let mut system = Arc::clone(self.motor.system());
        let count = system.node_count();
        if count == 0 {
            return Ok(());
        }
        let mut positions =
            start::positions(start, count, self.given.as_deref(), dimensions, seed)?;
        if ticks != Some(0) {
            start::bring_to_scale(&mut positions, dimensions);
        }
        if system.dimensions != dimensions {
            Arc::make_mut(&mut system).dimensions = dimensions;
        }
        let (centre, spread) = start::centre_and_spread(&positions);
        self.centre = centre.as_vec3();
        self.radius = start::radius(count, dimensions).max(spread as f32);
        self.motor.load(system, &positions)?;
        self.cooling = Cooling::new(ticks.unwrap_or(RUN_TICKS));
        self.ticks = 0;
        Ok(())
    }

    /// Starts one tick, or one slice of a slow tick, and says whether that completed a tick.
    /// On a GPU the work goes on after the call, which blocks only while the queue is full.
    pub fn step(&mut self) -> Result<bool, SimulationError> {
        let is_complete = self.motor.advance(&self.next_tick())?;
        if is_complete {
            self.ticks += 1;
            self.cooling.advance();
        }
        if self.motor.take_lost_work() && self.settings.ticks.is_none() {
            self.reheat();
        }
        Ok(is_complete)
    }

    /// Steps until the layout is at rest.
    pub fn run(&mut self) -> Result<(), SimulationError> {
        while !self.is_at_rest() {
            self.step()?;
        }
        self.wait()
    }

    fn law(&self) -> Law {
        match self.settings.model {
            Model::Auto | Model::TForce => Law::t_force(8.0),
            Model::Spring => Law::SPRING,
        }
    }

    pub(super) fn next_tick(&self) -> Tick {
        let heat = self.cooling.heat();
        Tick {
            centre: self.centre,
            heat,
            max_speed: heat * (0.03 * self.radius).max(1.0),
            ..Tick::new(self.ticks + 1, self.law(), &self.settings)
        }
    }

    /// Blocks until the work that was started is done.
    pub fn wait(&mut self) -> Result<(), SimulationError> {
        self.motor.wait()
    }

    /// Ticks since the start.
    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    /// Whether the run has ended. A change of settings, a drag or [`Self::reheat`] wakes it.
    pub fn is_at_rest(&self) -> bool {
        self.cooling.is_cold()
    }

    /// How much of the run is done, from 0 to 1.
    pub fn progress(&self) -> f32 {
        self.cooling.progress()
    }

    /// The share of the forces that acts, from 1 down to 0 at rest.
    pub fn heat(&self) -> f32 {
        self.cooling.heat()
    }

    /// The settings in force.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Where the simulation runs.
    pub fn engine(&self) -> &Engine {
        self.motor.engine()
    }

    /// Goes on elsewhere, from the same positions. After a failure nothing has changed.
    pub fn set_engine(&mut self, engine: Engine) -> Result<(), SimulationError> {
        self.motor.switch_to(engine)
    }

    /// What went wrong without ending the run, since the last call.
    pub fn take_warnings(&mut self) -> Vec<String> {
        self.motor.take_warnings()
    }

    /// The model in use, in a few words.
    pub fn describe(&self) -> String {
        match self.settings.model {
            Model::Auto => Model::TForce.name().to_owned(),
            model => model.name().to_owned(),
        }
    }

    /// Acts on the next tick, and wakes a layout at rest. Start, seed and dimensions wait for a restart.
    pub fn set_settings(&mut self, settings: Settings) -> Result<(), SimulationError> {
        settings.validate()?;
        if std::mem::replace(&mut self.settings, settings) != self.settings {
            self.wake();
        }
        Ok(())
    }

    /// Runs again from full heat, from where the nodes are.
    pub fn reheat(&mut self) {
        if self.motor.system().node_count() > 0 {
            self.cooling = Cooling::new(RUN_TICKS);
        }
    }

    fn wake(&mut self) {
        if self.motor.system().node_count() > 0 && self.cooling.progress() > 0.5 {
            self.cooling = Cooling::new(WAKE_TICKS);
        }
    }

    /// Keeps a node at `position` until it is released. An unknown node is ignored.
    pub fn hold(&mut self, node: usize, position: Vec3) {
        if position.is_finite() {
            self.place(node, Some(self.motor.system().dimensions.project(position)));
        }
    }

    /// Lets a held node move again, unless it is pinned.
    pub fn release(&mut self, node: usize) {
        self.place(node, None);
    }

    fn place(&mut self, node: usize, position: Option<Vec3>) {
        if node < self.motor.system().node_count() {
            self.motor.hold(node, position);
            self.wake();
        }
    }

    /// The position of each node, after all work started so far. Blocks.
    pub fn positions(&mut self) -> Result<Vec<Vec3>, SimulationError> {
        let mut positions = self.motor.positions()?;
        if self.ticks > 0 {
            distinct::part_coincident(&mut positions);
        }
        Ok(positions)
    }

    /// Asks for the positions without holding up any tick.
    pub fn request_snapshot(&mut self) {
        self.motor.request_snapshot();
    }

    /// The positions that were asked for, once they have arrived.
    pub fn take_snapshot(&mut self) -> Option<Vec<Vec3>> {
        self.motor.take_snapshot()
    }

    /// The positions as one `vec4<f32>` per node, if they live on a device. Any call that changes
    /// the simulation may replace the buffer.
    #[cfg(feature = "gpu")]
    pub fn position_buffer(&self) -> Option<wgpu::Buffer> {
        self.motor.position_buffer()
    }

    /// The timings of the ticks that have finished since the last call.
    pub fn take_timings(&mut self) -> Vec<TickTiming> {
        self.motor.take_timings()
    }

    /// Compiles shaders and touches memory, without moving a node.
    pub(crate) fn warm_up(&mut self) -> Result<(), SimulationError> {
        self.motor.forces(&self.next_tick()).map(drop)
    }

    pub(crate) fn accuracy(&mut self) -> Result<Accuracy, SimulationError> {
        let tick = self.next_tick();
        let Some(forces) = self.motor.forces(&tick)? else { return Ok(Accuracy::default()) };
        let positions = self.motor.positions()?;
        let force_error = accuracy::force_error(
            &tick,
            &positions,
            &self.motor.system().charges,
            &forces.repulsion,
        );
        Ok(Accuracy { interactions_per_node: forces.interactions_per_node, force_error })
    }
}
