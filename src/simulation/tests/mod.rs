//! Tests that every back end must pass.

mod agreement;
mod awkward_input;
#[cfg(feature = "gpu")]
mod device;
mod forces;
mod pictures;
mod rest;
mod running;

use glam::Vec3;

use super::{Engine, Simulation};
use crate::backend::cpu::Cpu;
#[cfg(feature = "gpu")]
use crate::backend::gpu::{Gpu, Tuning};
use crate::graph::{Graph, GraphKind, generate};
use crate::physics::{Settings, Start};

/// Each back end, with each set of tuning constants and each instruction set.
fn engines() -> Vec<Engine> {
    [
        #[cfg(feature = "gpu")]
        Engine::Gpu(Gpu::for_test(Tuning::SOFTWARE)),
        #[cfg(feature = "gpu")]
        Engine::Gpu(Gpu::for_test(Tuning::HARDWARE)),
    ]
    .into_iter()
    .chain(Cpu::all().into_iter().map(Engine::Cpu))
    .collect()
}

/// For runs too long to repeat with every variant.
fn one_of_each() -> Vec<Engine> {
    vec![
        #[cfg(feature = "gpu")]
        Engine::Gpu(Gpu::for_test(Tuning::SOFTWARE)),
        Engine::cpu(),
    ]
}

fn generated(kind: GraphKind, nodes: usize) -> Graph {
    generate(kind, nodes, None, 1).unwrap()
}

/// Every tick runs on the engine under test, which a multilevel start would not ensure.
fn for_ticks(ticks: u64) -> Settings {
    Settings { ticks: Some(ticks), start: Start::Random, ..Settings::default() }
}

fn at_rest(graph: &Graph, settings: Settings, engine: &Engine) -> Simulation {
    let mut simulation = Simulation::new(graph, settings, engine.clone()).unwrap();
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
