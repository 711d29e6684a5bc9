//! Holding each adapter against the CPU, for agreement and speed.

use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::Vec3;

use super::benchmark::Benchmark;
use crate::graph::{Graph, GraphKind, Random};
use crate::physics::{Advance, Dimensions, Law, Settings, SimulationError, Start, System, Tick};
use crate::session::{Adapter, Backend, Error, Hardware, Session};
use crate::simulation::Engine;

const COMPARED_NODES: usize = 1100;
/// Rounding alone gives about a hundredth of this.
const MAX_DIFFERENCE: f64 = 0.01;
const TIMED_NODES: usize = 100_000;
/// Both back ends open cells by one rule, so their force errors are alike.
const MAX_ERROR_FACTOR: f64 = 2.0;
/// Timing ends at whichever comes first.
const MAX_TIMED_TICKS: u64 = 500;
const MAX_TIMING: Duration = Duration::from_secs(1);

/// What [`Hardware::check_adapters`] found on one adapter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AdapterCheck {
    /// The adapter.
    pub adapter: Adapter,
    /// Why it cannot be trusted; `None` if it agrees with the CPU.
    pub fault: Option<String>,
    /// The largest relative difference from the CPU in forces and moves, at θ = 0, under each kind
    /// of built-in force in 2D and 3D. `None` if the adapter failed before that was known.
    pub difference: Option<f64>,
    /// Ticks on a finished layout of 100,000 nodes; `None` unless the difference was small.
    pub benchmark: Option<Benchmark>,
    /// The same on the CPU.
    pub on_cpu: Benchmark,
}

impl Hardware {
    /// Runs the same work on every adapter and on the CPU, and compares results and speed. It takes
    /// a few seconds for each adapter.
    ///
    /// # Errors
    /// None are known: an adapter's failure is its [`AdapterCheck::fault`].
    pub fn check_adapters() -> Result<Vec<AdapterCheck>, Error> {
        let adapters = pollster::block_on(Self::adapters());
        if adapters.is_empty() {
            return Ok(Vec::new());
        }
        let graph = laid_out_graph()?;
        let on_cpu = time(Engine::cpu(), &graph)?;
        let check = |adapter| {
            let on_cpu = on_cpu.clone();
            let mut check =
                AdapterCheck { adapter, fault: None, difference: None, benchmark: None, on_cpu };
            check.fault = check.run(&graph).unwrap_or_else(|error| Some(error.to_string()));
            check
        };
        Ok(adapters.into_iter().map(check).collect())
    }
}

impl AdapterCheck {
    /// Fills in the figures, and returns what is wrong with them.
    fn run(&mut self, graph: &Graph) -> Result<Option<String>, Error> {
        let hardware =
            Hardware::default().backend(Backend::Gpu).adapter(self.adapter.number.to_string());
        let engine = pollster::block_on(hardware.engine_for(graph))?;
        if *self.difference.insert(difference_from_cpu(&engine)?) > MAX_DIFFERENCE {
            return Ok(Some("its results differ from the CPU's".to_owned()));
        }
        let error = self.benchmark.insert(time(engine, graph)?).force_error;
        let is_accurate = error <= MAX_ERROR_FACTOR * self.on_cpu.force_error;
        Ok((!is_accurate).then(|| "its force error is far above the CPU's".to_owned()))
    }
}

fn laid_out_graph() -> Result<Graph, Error> {
    let graph = Graph::generate(GraphKind::SmallWorld, TIMED_NODES, 1)?;
    let mut session = Session::on(Engine::cpu(), graph.clone(), Settings::default())?;
    session.run()?;
    graph.with_positions(session.layout()?.coordinates())
}

fn time(engine: Engine, graph: &Graph) -> Result<Benchmark, Error> {
    let mut session = Session::on(engine, graph.clone(), Settings::default().start(Start::Given))?;
    let mut started = None;
    session.benchmark(|ticks| {
        ticks < MAX_TIMED_TICKS && started.get_or_insert_with(Instant::now).elapsed() < MAX_TIMING
    })
}

fn difference_from_cpu(engine: &Engine) -> Result<f64, Error> {
    let graph = Graph::generate(GraphKind::ScaleFree, COMPARED_NODES, 1)?;
    let laws = [
        Law::t_force(2.0),
        Law::SPRING,
        Law::EADES,
        Law::FRUCHTERMAN_REINGOLD,
        Law::FORCE_ATLAS_2,
        Law::LIN_LOG,
    ];
    let (mut random, mut largest) = (Random::new(1), 0.0_f64);
    for dimensions in [Dimensions::Two, Dimensions::Three] {
        let system = Arc::new(System::plain(Arc::clone(graph.adjacency()), dimensions));
        let point =
            |_| dimensions.project(30.0 * Vec3::from(std::array::from_fn(|_| random.unit())));
        let start = Vec::from_iter((0..graph.node_count()).map(point));
        for law in laws {
            let tick = Tick::new(1, law, &Settings::default().theta(0.0));
            let expected = forces_and_moves(&Engine::cpu(), &system, &start, &tick)?;
            let found = forces_and_moves(engine, &system, &start, &tick)?;
            let differences = found.iter().zip(&expected).map(relative_difference);
            largest = differences.fold(largest, f64::max);
        }
    }
    Ok(largest)
}

/// Each node's repulsion, attraction and move in one tick.
fn forces_and_moves(
    engine: &Engine,
    system: &Arc<System>,
    start: &[Vec3],
    tick: &Tick,
) -> Result<[Vec<Vec3>; 3], SimulationError> {
    let mut backend = engine.load(system, start)?;
    let forces = wait_for(|| backend.poll_forces(tick))?;
    wait_for(|| Ok((backend.advance(tick)? == Advance::Tick).then_some(())))?;
    backend.request_positions();
    let moved = wait_for(|| backend.take_positions())?;
    let moves = moved.iter().zip(start).map(|(now, then)| now - then).collect();
    Ok([forces.repulsion, forces.attraction, moves])
}

fn wait_for<T>(
    mut poll: impl FnMut() -> Result<Option<T>, SimulationError>,
) -> Result<T, SimulationError> {
    loop {
        match poll()? {
            Some(result) => return Ok(result),
            None => std::thread::sleep(Duration::from_millis(1)),
        }
    }
}

/// Infinite where a result is not a number.
fn relative_difference((found, expected): (&Vec<Vec3>, &Vec<Vec3>)) -> f64 {
    let difference2: f32 = found.iter().zip(expected).map(|(a, b)| a.distance_squared(*b)).sum();
    let size2: f32 = expected.iter().map(|vector| vector.length_squared()).sum();
    if difference2.is_nan() { f64::INFINITY } else { f64::from(difference2 / size2).sqrt() }
}
