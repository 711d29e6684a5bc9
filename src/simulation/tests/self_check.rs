//! The check of a GPU's first forces.

use std::sync::Arc;

use super::forces::{cloud, tick_at};
use super::*;
use crate::physics::{CustomLaw, Dimensions, Law};
use crate::simulation::self_check::check;

const NODES: usize = 600;

#[test]
fn right_forces_pass_whatever_the_angle_the_law_and_the_start() {
    let (engine, graph) = (&engines()[0], generated(GraphKind::ScaleFree, NODES));
    let starts: [fn(Vec3) -> Vec3; 4] =
        [|at| at, |_| Vec3::ZERO, |at| (at / 3.0).round() * 3.0, |at| at * 1e-7 + Vec3::X];
    let ring = CustomLaw::new(|distance| f64::from((5.0..5.2).contains(&distance)), f64::sin).ok();
    for dimensions in [Dimensions::Two, Dimensions::Three] {
        let (mut system, scattered) = cloud(NODES, dimensions);
        Arc::make_mut(&mut system).adjacency = graph.adjacency().clone();
        let mut ticks = Vec::from(Law::examples().map(|law| tick_at(2.0, law)));
        ticks.push(Tick { cutoff: Some(3.0), ..tick_at(2.0, Law::FRUCHTERMAN_REINGOLD) });
        ticks.push(Tick { custom_law: ring.clone(), ..tick_at(0.8, Law::CUSTOM) });
        for (start, place) in starts.into_iter().enumerate() {
            let positions = Vec::from_iter(scattered.iter().copied().map(place));
            let mut backend = engine.load(&system, &positions).unwrap();
            for tick in &ticks {
                let verdict = check(engine, &system, &positions, tick, &backend.forces(tick));
                assert_eq!(verdict, Ok(()), "start {start} in {dimensions:?} under {:?}", tick.law);
            }
        }
    }
}

#[test]
fn wrong_forces_fail() {
    let (engine, tick) = (&engines()[0], tick_at(0.8, Law::t_force(2.0)));
    let (mut system, positions) = cloud(NODES, Dimensions::Two);
    Arc::make_mut(&mut system).adjacency = generated(GraphKind::Tree, NODES).adjacency().clone();
    let mut backend = engine.load(&system, &positions).unwrap();
    let faults: [fn(&mut Forces); 4] = [
        |forces| forces.repulsion.iter_mut().for_each(|force| *force *= 0.6),
        |forces| forces.repulsion[NODES * 3 / 4..].fill(Vec3::ZERO),
        |forces| forces.attraction.rotate_left(1),
        |forces| forces.attraction[7].y = f32::NAN,
    ];
    for (number, spoil) in faults.into_iter().enumerate() {
        let mut forces = backend.forces(&tick);
        spoil(&mut forces);
        let verdict = check(engine, &system, &positions, &tick, &forces);
        assert!(matches!(verdict, Err(SimulationError::Device { .. })), "fault {number}");
    }
}

#[test]
fn the_check_changes_no_result_and_survives_a_drag() {
    let graph = generated(GraphKind::Tree, NODES);
    let run = |is_checked| {
        let engine = Engine::cpu().with_gpu(Gpu::for_test(Tuning::HARDWARE), is_checked);
        let mut undisturbed = at_rest(&graph, for_ticks(30), &engine);
        let mut dragged = started(&graph, for_ticks(30), engine).unwrap();
        dragged.advance().unwrap();
        (0..NODES / 2).for_each(|node| dragged.drag(node, Vec3::X * node as f32));
        dragged.step().unwrap();
        assert!(dragged.backend.warnings.is_empty() && undisturbed.backend.warnings.is_empty());
        assert!(!undisturbed.backend.engine().must_check);
        undisturbed.positions().unwrap()
    };
    assert!(run(true) == run(false));
}
