//! Tests that every back end must pass.

mod agreement;
mod awkward_input;
#[cfg(feature = "gpu")]
mod device;
mod forces;
mod pictures;
mod rest;
mod running;
#[cfg(feature = "gpu")]
mod self_check;

use glam::Vec3;

use super::{Engine, Run};
use crate::backend::cpu::Cpu;
#[cfg(feature = "gpu")]
use crate::backend::gpu::{Gpu, Tuning};
use crate::graph::{Graph, GraphKind, generate};
use crate::physics::{Advance, Backend, Forces, Settings, SimulationError, Start, Tick};

#[cfg(feature = "gpu")]
fn on_gpu(gpu: Gpu) -> Engine {
    Engine::cpu().with_gpu(gpu, false)
}

/// The CPU with each instruction set that it has, the portable one last.
fn cpus() -> Vec<Engine> {
    Cpu::all().into_iter().map(|cpu| Engine { cpu, ..Engine::cpu() }).collect()
}

/// The shaders as a GPU runs them, and the CPU with each instruction set.
fn engines() -> Vec<Engine> {
    let gpus: [Engine; _] = [
        #[cfg(feature = "gpu")]
        on_gpu(Gpu::for_test(Tuning::HARDWARE)),
    ];
    gpus.into_iter().chain(cpus()).collect()
}

/// The default settings, with the seed in `SPRINGLOOM_TEST_SEED` if that is set.
fn seeded() -> Settings {
    let seed = std::env::var("SPRINGLOOM_TEST_SEED").map_or(1, |seed| seed.parse().unwrap());
    Settings::default().seed(seed)
}

/// Each instruction set with a seed of its own, and the widest with a second, so that no test
/// passes by one lucky start.
fn cpu_trials() -> Vec<(Engine, Settings)> {
    let engines = cpus().into_iter().chain([Engine::cpu()]);
    engines.zip(seeded().seed..).map(|(engine, seed)| (engine, seeded().seed(seed))).collect()
}

/// The same and the shaders as a GPU runs them.
fn trials() -> Vec<(Engine, Settings)> {
    let gpu: [(Engine, Settings); _] = [
        #[cfg(feature = "gpu")]
        (on_gpu(Gpu::for_test(Tuning::HARDWARE)), seeded()),
    ];
    gpu.into_iter().chain(cpu_trials()).collect()
}

/// The software driver is about a hundred times slower than the CPU, so it gets smaller graphs.
fn affordable(engine: &Engine, nodes: usize) -> usize {
    if engine.is_gpu() { nodes / 4 } else { nodes }
}

/// Blocking forms of the polls.
impl Run {
    fn wait_for<T>(
        &mut self,
        poll: impl Fn(&mut Self) -> Result<Option<T>, SimulationError>,
    ) -> Result<T, SimulationError> {
        loop {
            match poll(self)? {
                Some(result) => return Ok(result),
                None => crate::native::wait_for_device(self),
            }
        }
    }

    /// Says whether that completed a tick.
    fn step(&mut self) -> Result<bool, SimulationError> {
        let advance =
            self.wait_for(|run| Ok(Some(run.advance()?).filter(|&it| it != Advance::Waiting)))?;
        self.wait_for(|run| Ok(run.poll_pending()?.then_some(advance == Advance::Tick)))
    }

    fn run(&mut self) -> Result<(), SimulationError> {
        while !self.has_ended() {
            self.step()?;
        }
        self.wait_for(|run| Ok(run.backend.is_idle()?.then_some(())))
    }

    fn positions(&mut self) -> Result<Vec<Vec3>, SimulationError> {
        self.wait_for(Self::poll_positions)
    }

    fn set_engine(&mut self, engine: Engine) -> Result<(), SimulationError> {
        self.positions()?;
        self.backend.switch_to(engine)
    }
}

impl dyn Backend {
    fn wait_for<T>(&mut self, poll: impl Fn(&mut Self) -> Result<Option<T>, SimulationError>) -> T {
        loop {
            match poll(self).unwrap() {
                Some(result) => return result,
                None => std::thread::sleep(std::time::Duration::from_micros(200)),
            }
        }
    }

    /// Says whether that completed the tick.
    fn step(&mut self, tick: &Tick) -> bool {
        self.wait_for(|backend| {
            Ok(Some(backend.advance(tick)?).filter(|&it| it != Advance::Waiting))
        }) == Advance::Tick
    }

    fn forces(&mut self, tick: &Tick) -> Forces {
        self.wait_for(|backend| backend.poll_forces(tick))
    }

    fn positions(&mut self) -> Vec<Vec3> {
        self.request_positions();
        self.wait_for(Self::take_positions)
    }
}

fn generated(kind: GraphKind, nodes: usize) -> Graph {
    generate(kind, nodes, None, 1).unwrap()
}

/// Every tick runs on the engine under test, which a multilevel start would not ensure.
fn for_ticks(ticks: u64) -> Settings {
    Settings { ticks: Some(ticks), start: Start::Random, ..seeded() }
}

fn started(graph: &Graph, settings: Settings, engine: Engine) -> Result<Run, SimulationError> {
    Run::new(graph, settings, &[], engine)
}

fn at_rest(graph: &Graph, settings: Settings, engine: &Engine) -> Run {
    let mut simulation = started(graph, settings, engine.clone()).unwrap();
    simulation.run().unwrap();
    simulation
}

fn laid_out(graph: &Graph, settings: Settings, engine: &Engine) -> Vec<Vec3> {
    at_rest(graph, settings, engine).positions().unwrap()
}

fn star(leaves: u32) -> Graph {
    Graph::from_edges(leaves as usize + 1, (1..=leaves).map(|leaf| [0, leaf]).collect())
}

fn weighted(node_count: usize, edges: Vec<[u32; 2]>, weights: Vec<f32>) -> Graph {
    let mut builder = crate::graph::GraphBuilder::new();
    for node in 0..node_count {
        builder.node(&node.to_string());
    }
    for ([source, target], weight) in edges.into_iter().zip(weights) {
        let row = builder.edge(source, target);
        builder.set_weight(row, weight);
    }
    builder.build()
}
