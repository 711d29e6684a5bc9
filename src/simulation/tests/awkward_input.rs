//! Degenerate graphs and extreme settings.

use std::collections::HashSet;

use super::*;
use crate::physics::{Model, SimulationError, Start};
use crate::setting::Value;

fn assert_finite_and_distinct(name: &str, graph: &Graph, settings: &Settings) {
    for engine in engines() {
        let positions = laid_out(graph, settings.clone(), &engine);
        assert_eq!(positions.len(), graph.node_count(), "{name}");
        assert!(positions.iter().all(|position| position.is_finite()), "{name}");
        let spots: HashSet<_> =
            positions.iter().map(|position| position.to_array().map(f32::to_bits)).collect();
        assert_eq!(spots.len(), positions.len(), "{name}");
    }
}

#[test]
fn degenerate_graphs_are_laid_out() {
    for count in [0, 1, 100] {
        assert_finite_and_distinct(
            "no edges",
            &Graph::from_edges(count, Vec::new()),
            &for_ticks(40),
        );
    }
    assert_finite_and_distinct("clique", &generated(GraphKind::Complete, 100), &for_ticks(40));
    assert_finite_and_distinct("hub", &star(70_000), &for_ticks(10));
}

#[test]
fn loops_and_parallel_edges_change_nothing() {
    let plain = generated(GraphKind::Grid, 100);
    let mut edges = plain.edges().to_vec();
    edges.extend(plain.edges().iter().step_by(3).flat_map(|&[a, b]| [[b, a], [a, a]]));
    let noisy = Graph::from_edges(plain.node_count(), edges);
    for engine in engines() {
        assert_eq!(
            laid_out(&noisy, for_ticks(30), &engine),
            laid_out(&plain, for_ticks(30), &engine)
        );
    }
}

#[test]
fn nodes_on_one_spot_come_well_apart() {
    for spot in [Vec3::ZERO, Vec3::new(1e6, -3e7, 0.0), Vec3::splat(1e30)] {
        for mut graph in [star(200), Graph::from_edges(201, Vec::new())] {
            graph.set_positions(vec![spot; 201]);
            for engine in engines() {
                let positions =
                    laid_out(&graph, Settings { start: Start::Given, ..for_ticks(150) }, &engine);
                let gap = |node: usize| {
                    positions[..node]
                        .iter()
                        .map(|other| other.distance(positions[node]))
                        .fold(f32::MAX, f32::min)
                };
                assert!(
                    (1..201).all(|node| gap(node) > 0.01 && gap(node).is_finite()),
                    "from {spot}"
                );
            }
        }
    }
}

#[test]
fn any_weights_are_safe() {
    let edges = generated(GraphKind::Grid, 64).edges().to_vec();
    for pattern in [&[0.0][..], &[-1.0, 2.0], &[f32::MAX, 1.0, 1e-40], &[0.0, 1e30]] {
        let weights = pattern.iter().copied().cycle().take(edges.len()).collect();
        assert_finite_and_distinct(
            &format!("{pattern:?}"),
            &weighted(64, edges.clone(), weights),
            &for_ticks(40),
        );
    }
}

#[test]
fn every_setting_works_at_either_end() {
    let graph = generated(GraphKind::ScaleFree, 150);
    for &model in Model::ALL {
        let [mut lowest, mut highest] = [(); 2].map(|()| Settings { model, ..for_ticks(25) });
        for setting in Settings::sliders() {
            let (min, max) = setting.limits.clone().unwrap().into_inner();
            for (value, all) in [(min, &mut lowest), (max, &mut highest)] {
                let mut settings = Settings { model, ..for_ticks(25) };
                setting.set(&mut settings, &Value::Number(value)).unwrap();
                setting.set(all, &Value::Number(value)).unwrap();
                assert_finite_and_distinct(&format!("{settings:?}"), &graph, &settings);
            }
        }
        assert_finite_and_distinct("all lowest", &graph, &lowest);
        assert_finite_and_distinct("all highest", &graph, &highest);
    }
}

#[test]
fn settings_beyond_their_limits_are_refused() {
    let refusal = |settings| started(&star(1), settings, engines().remove(0)).err().unwrap();
    assert_eq!(
        refusal(Settings { time_step: 0.0, ..Settings::default() }).to_string(),
        "time-step must be above 0 and at most 4, not 0"
    );
    assert!(matches!(
        refusal(Settings { charge: f32::NAN, ..Settings::default() }),
        SimulationError::InvalidSetting { .. }
    ));
    assert_eq!(
        refusal(Settings { start: Start::Given, ..Settings::default() }),
        SimulationError::NoPositions
    );
}
