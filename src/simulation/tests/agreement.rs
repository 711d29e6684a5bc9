//! Every back end against the portable one, stage by stage.

use std::sync::Arc;

use super::forces::{cloud, tick_at};
use super::*;
use crate::physics::{Dimensions, Law, Tick};

fn relative_difference(found: &[Vec3], expected: &[Vec3]) -> f32 {
    let difference2: f32 = found.iter().zip(expected).map(|(a, b)| a.distance_squared(*b)).sum();
    (difference2 / expected.iter().map(|vector| vector.length_squared()).sum::<f32>()).sqrt()
}

/// Without this, `scripts/test-neon.sh` could pass on portable code alone.
#[test]
#[cfg(target_arch = "aarch64")]
fn arm_processors_run_neon() {
    let names = Vec::from_iter(cpus().iter().map(|engine| engine.cpu.instructions()));
    assert_eq!(names, ["neon", "portable"]);
}

#[test]
fn each_stage_agrees_with_the_portable_back_end() {
    let graph = generated(GraphKind::ScaleFree, 1100);
    for dimensions in [Dimensions::Two, Dimensions::Three] {
        let (mut system, start) = cloud(graph.node_count(), dimensions);
        Arc::make_mut(&mut system).adjacency = graph.adjacency().clone();
        Arc::make_mut(&mut system).pinned[7] = true;
        for law in Law::examples() {
            let exact = Tick {
                unit: 1.3,
                gravity: 0.2,
                stiffness: 0.7,
                charge: 1.4,
                rest_length: 1.2,
                heat: 0.9,
                time_step: 0.8,
                ..tick_at(0.0, law)
            };
            let stages = |engine: &Engine| {
                let mut backend = engine.load(&system, &start).unwrap();
                let approximate = backend.forces(&Tick { theta: 0.7, ..exact.clone() }).repulsion;
                let forces = backend.forces(&exact);
                for _ in 0..2 {
                    while !backend.step(&exact) {}
                }
                let moves =
                    backend.positions().iter().zip(&start).map(|(now, then)| now - then).collect();
                [approximate, forces.repulsion, forces.attraction, moves]
            };
            let mut engines = engines();
            let expected = stages(&engines.pop().unwrap());
            assert_eq!(expected[3][7], Vec3::ZERO);
            for engine in engines {
                // The shaders walk the same tree by another path, so only their error bounds agree.
                let walk_tolerance = if !engine.is_gpu() { 2e-3 } else { 0.04 };
                let tolerances = [
                    ("walk", walk_tolerance),
                    ("repulsion", 2e-4),
                    ("springs", 2e-4),
                    ("integration", 1e-3),
                ];
                for ((found, expected), (stage, tolerance)) in
                    stages(&engine).iter().zip(&expected).zip(tolerances)
                {
                    let difference = relative_difference(found, expected);
                    assert!(
                        difference < tolerance,
                        "{stage}: {difference} on {} in {dimensions:?} under {law:?}",
                        engine.adapter_name()
                    );
                }
            }
        }
    }
}

/// Large and long enough for the parallel sort, and for the ranks to be assigned again.
#[test]
fn the_thread_count_changes_nothing() {
    for engine in cpus() {
        let graph = generated(GraphKind::ScaleFree, 40_000);
        let run = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                laid_out(
                    &graph,
                    Settings { start: crate::physics::Start::Random, ..for_ticks(60) },
                    &engine,
                )
            })
        };
        assert!(run(1) == run(5));
    }
}

#[test]
fn switching_back_ends_keeps_the_layout_and_the_held_node() {
    let mut simulation = at_rest(&generated(GraphKind::Grid, 400), for_ticks(30), &Engine::cpu());
    let held = Vec3::new(3.0, 4.0, 0.0);
    simulation.drag(5, held);
    for engine in engines() {
        let before = simulation.positions().unwrap();
        simulation.set_engine(engine).unwrap();
        assert_eq!(simulation.positions().unwrap(), before);
        while !simulation.step().unwrap() {}
        let after = simulation.positions().unwrap();
        assert!(after[5] == held && after != before);
    }
}
