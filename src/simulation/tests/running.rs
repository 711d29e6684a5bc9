//! Seeds, retuning, dragging and timings.

use super::*;
use crate::physics::Start;

fn mean_edge_length(graph: &Graph, positions: &[Vec3]) -> f32 {
    let lengths =
        graph.edges().iter().map(|&[a, b]| positions[a as usize].distance(positions[b as usize]));
    lengths.sum::<f32>() / graph.edges().len() as f32
}

#[test]
fn the_same_seed_gives_the_same_bytes() {
    let graph = generated(GraphKind::SmallWorld, 3000);
    for engine in engines() {
        let run = |seed| laid_out(&graph, Settings { seed, ..for_ticks(40) }, &engine);
        let first = run(7);
        assert!(first == run(7));
        assert!(first != run(8));
    }
}

#[test]
fn no_ticks_keep_the_start() {
    let mut graph = star(2);
    let given =
        vec![Vec3::new(1.5, -2.0, 0.0), Vec3::new(4e5, 0.25, 0.0), Vec3::new(1.5, -2.0, 0.0)];
    graph.set_positions(given.clone());
    for engine in engines() {
        assert_eq!(
            laid_out(&graph, Settings { start: Start::Given, ..for_ticks(0) }, &engine),
            given
        );
    }
}

#[test]
fn a_heavier_edge_is_shorter() {
    let graph = weighted(4, vec![[0, 1], [1, 2], [2, 3]], vec![10.0, 1.0, 1.0]);
    for engine in engines() {
        let positions = laid_out(&graph, seeded(), &engine);
        assert!(positions[0].distance(positions[1]) < 0.8 * positions[2].distance(positions[3]));
    }
}

#[test]
fn a_change_wakes_a_layout_at_rest() {
    let graph = generated(GraphKind::Grid, 100);
    for engine in engines() {
        let mut simulation = at_rest(&graph, seeded(), &engine);
        let before = mean_edge_length(&graph, &simulation.positions().unwrap());
        simulation.set_settings(seeded()).unwrap();
        assert!(simulation.has_ended());
        simulation.set_settings(Settings { charge: 10.0, ..seeded() }).unwrap();
        assert!(!simulation.has_ended());
        simulation.run().unwrap();
        assert!(mean_edge_length(&graph, &simulation.positions().unwrap()) > 1.3 * before);
    }
}

#[test]
fn a_held_node_stays_put_and_pulls_its_neighbours() {
    let target = Vec3::new(20.0, -5.0, 0.0);
    for engine in engines() {
        let mut simulation = at_rest(&star(5), seeded(), &engine);
        simulation.drag(0, target);
        simulation.run().unwrap();
        let positions = simulation.positions().unwrap();
        assert_eq!(positions[0], target);
        assert!(positions.iter().all(|position| position.distance(target) < 3.0), "{positions:?}");
        simulation.release(0);
        simulation.run().unwrap();
        assert_ne!(simulation.positions().unwrap()[0], target);
    }
}

#[test]
fn snapshots_follow_the_run_and_come_once() {
    for engine in engines() {
        let mut simulation =
            started(&generated(GraphKind::Tree, 200), for_ticks(20), engine).unwrap();
        let start = simulation.positions().unwrap();
        assert_eq!(simulation.poll_snapshot().unwrap().as_ref(), Some(&start));
        assert_eq!(simulation.poll_snapshot().unwrap(), None);
        simulation.step().unwrap();
        let snapshot = simulation.wait_for(Run::poll_snapshot).unwrap();
        assert!(snapshot != start && snapshot == simulation.positions().unwrap());
        assert_eq!(simulation.poll_snapshot().unwrap(), None);
    }
}

#[test]
fn every_tick_is_timed_once() {
    for engine in engines() {
        let timings = at_rest(&generated(GraphKind::Tree, 200), for_ticks(20), &engine)
            .backend
            .take_timings();
        assert!(timings.iter().map(|timing| timing.tick).eq(1..=20));
        assert!(timings.iter().all(|timing| timing.stage_ms.unwrap().iter().sum::<f64>() > 0.0));
    }
}
