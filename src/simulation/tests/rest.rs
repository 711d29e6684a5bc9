//! Levels, cooling and rest.

use super::*;
use crate::physics::{Cooling, Model, Start};

#[test]
fn a_large_graph_unfolds_through_ever_finer_levels() {
    for (engine, base) in trials() {
        let graph = generated(GraphKind::Grid, if engine.is_gpu() { 3600 } else { 4900 });
        let mut simulation = started(&graph, base.clone(), engine).unwrap();
        let mut sizes = Vec::new();
        while let Some(size) = simulation.coarse_node_count() {
            if sizes.last() != Some(&size) {
                sizes.push(size);
                assert_eq!(simulation.positions().unwrap().len(), graph.node_count());
                simulation
                    .set_settings(Settings { charge: 1.0 + sizes.len() as f32, ..base.clone() })
                    .unwrap();
                simulation.drag(0, Vec3::X);
            }
            assert_eq!(simulation.ticks(), 0);
            simulation.step().unwrap();
        }
        assert!(sizes.len() >= 2 && sizes.is_sorted(), "{sizes:?}");
        simulation.run().unwrap();
        assert_eq!(simulation.positions().unwrap()[0], Vec3::X);
    }
}

#[test]
fn settled_is_told_truthfully() {
    for (engine, base) in cpu_trials() {
        let graph = generated(GraphKind::SmallWorld, 1000);
        let tangled = Settings { start: Start::Random, ..base.clone() };
        let end = |settings| {
            let simulation = at_rest(&graph, settings, &engine);
            (simulation.is_settled(), simulation.ticks())
        };
        assert_eq!(end(Settings { ticks: Some(5), ..tangled.clone() }), (false, 5));
        assert_eq!(end(Settings { ticks: Some(1000), ..tangled.clone() }), (true, 1000));
        assert_eq!(end(Settings { max_ticks: 30, ..tangled.clone() }), (false, 30));
        assert_eq!(
            end(Settings { simmer: 1.0, friction: 0.0, max_ticks: 2000, ..tangled.clone() }),
            (false, 2000)
        );
        for &model in Model::ALL {
            for &cooling in Cooling::ALL {
                assert!(
                    end(Settings { model, cooling, ..tangled.clone() }).0,
                    "{model:?}, {cooling:?}"
                );
            }
        }
    }
}

#[test]
fn a_drag_at_rest_moves_only_its_surroundings() {
    let graph = generated(GraphKind::Grid, 900);
    for (engine, base) in trials() {
        let mut simulation = at_rest(&graph, base.clone(), &engine);
        let before = simulation.positions().unwrap();
        simulation.drag(0, before[0] + (before[0] - before[899]) / 4.0);
        simulation.run().unwrap();
        let after = simulation.positions().unwrap();
        assert!(after[1].distance(before[1]) > 1.0);
        assert_eq!(after[300..], before[300..]);
        simulation.reheat();
        simulation.run().unwrap();
        assert_ne!(simulation.positions().unwrap()[899], before[899]);
    }
}

/// About one random start in ten ends twisted, so the seeds run on until a few have.
#[test]
fn shaking_leaves_local_minima() {
    let graph = generated(GraphKind::Grid, 400);
    for engine in cpus() {
        let crossings = |seed, shakes| {
            let settings = Settings { start: Start::Random, shakes, seed, ..Settings::default() };
            let (positions, mut count) = (laid_out(&graph, settings, &engine), 0);
            crate::measure::for_each_crossing(graph.edges(), &positions, |_, _| count += 1);
            count
        };
        let (mut calm, mut shaken, mut twisted_starts) = (0, 0, 0);
        for seed in (seeded().seed..).take(400) {
            let found = crossings(seed, 0);
            (calm, shaken) = (calm + found, shaken + crossings(seed, 5));
            twisted_starts += usize::from(found > 0);
            if twisted_starts == 4 {
                break;
            }
        }
        assert!(2 * shaken < calm, "{shaken} against {calm}");
    }
}

#[test]
fn a_new_model_takes_over_a_layout_at_its_own_size() {
    for (engine, base) in cpu_trials() {
        let graph = generated(GraphKind::Grid, 900);
        let size = |positions: Vec<Vec3>| positions[0].distance(positions[899]);
        let mut simulation = at_rest(&graph, base.clone(), &engine);
        for model in [Model::ForceAtlas2, Model::TForce] {
            let settings = Settings { model, ..base.clone() };
            simulation.set_settings(settings.clone()).unwrap();
            simulation.run().unwrap();
            let ratio =
                size(simulation.positions().unwrap()) / size(laid_out(&graph, settings, &engine));
            assert!((ratio - 1.0).abs() < 0.1, "{model:?}: {ratio}");
        }
    }
}

#[test]
fn a_node_without_a_position_starts_among_its_neighbours() {
    for (engine, base) in cpu_trials() {
        let mut graph = Graph::from_edges(5, vec![[0, 2], [1, 2], [2, 3]]);
        graph.set_positions(vec![
            Vec3::new(10.0, 0.0, 0.0),
            Vec3::new(10.0, 8.0, 0.0),
            Vec3::NAN,
            Vec3::NAN,
            Vec3::NAN,
        ]);
        let positions = laid_out(
            &graph,
            Settings { start: Start::Given, ..for_ticks(0).seed(base.seed) },
            &engine,
        );
        assert_eq!(positions[..2], graph.positions().unwrap()[..2]);
        assert!(
            positions[2].distance(Vec3::new(10.0, 4.0, 0.0)) < 0.5
                && positions[3].distance(positions[2]) < 0.5
        );
        assert!(positions[4].is_finite());
    }
}

#[test]
fn pins_come_and_go_and_chosen_nodes_settle_alone() {
    for (engine, base) in trials() {
        let mut simulation =
            at_rest(&generated(GraphKind::Grid, 100), for_ticks(5).seed(base.seed), &engine);
        let mut moved_by = |change: &dyn Fn(&mut Run)| {
            let before = simulation.positions().unwrap();
            change(&mut simulation);
            simulation.run().unwrap();
            let after = simulation.positions().unwrap();
            (0..100).filter(|&node| before[node] != after[node]).collect::<Vec<_>>()
        };
        assert_eq!(moved_by(&|simulation| simulation.settle_only([3, 4])), [3, 4]);
        assert!(moved_by(&|simulation| simulation.set_pinned(1..200, true)).is_empty());
        assert_eq!(moved_by(&Run::reheat), [0]);
        moved_by(&|simulation| simulation.set_pinned([9], false));
        assert_eq!(moved_by(&Run::reheat), [0, 9]);
    }
}

#[test]
fn drifting_components_do_not_prolong_a_run_and_slow_motion_does() {
    for (engine, base) in cpu_trials() {
        let pairs =
            Graph::from_edges(2000, (0..1000).map(|pair| [2 * pair, 2 * pair + 1]).collect());
        assert!(at_rest(&pairs, base.clone(), &engine).ticks() < 1000);
        let slow = Settings { start: Start::Random, time_step: 0.02, ..base.clone() };
        assert!(at_rest(&generated(GraphKind::Grid, 900), slow, &engine).ticks() > 1000);
    }
}

#[test]
fn a_small_layout_lies_round_the_origin() {
    for (engine, base) in cpu_trials() {
        let positions = laid_out(&generated(GraphKind::Grid, 100), base, &engine);
        let (centre, radius) = crate::simulation::start::centre_and_spread(positions.into_iter());
        assert!(centre.length() < 0.2 * radius, "{centre} for a radius of {radius}");
    }
}

#[test]
fn one_stray_position_does_not_rescale_the_others() {
    for (engine, base) in cpu_trials() {
        let mut graph = generated(GraphKind::Grid, 100);
        let mut given = laid_out(&graph, base.clone(), &engine);
        given[99] = Vec3::X * 1e7;
        graph.set_positions(given.clone());
        let mut simulation = started(
            &graph,
            Settings { start: Start::Given, ..for_ticks(1).seed(base.seed) },
            engine.clone(),
        )
        .unwrap();
        assert_eq!(simulation.positions().unwrap(), given);
    }
}
