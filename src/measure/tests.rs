//! Known drawings, and the fast algorithms against brute force.

use glam::{DVec3, Vec3, vec3};

use super::*;
use crate::graph::{Graph, Random};

fn exactly(graph: &Graph, positions: &[Vec3]) -> Measures {
    Measures::of(graph, positions, Effort::Exact, 45.0)
}

fn complete(count: u32) -> Graph {
    let edges = (0..count).flat_map(|node| (0..node).map(move |other| [node, other]));
    Graph::from_edges(count as usize, edges.collect())
}

fn circle(count: u32) -> Vec<Vec3> {
    let angle = |node| node as f32 / count as f32 * std::f32::consts::TAU;
    (0..count).map(|node| glam::Vec2::from_angle(angle(node)).extend(0.0)).collect()
}

/// Whole coordinates below `side`; with a hub, loops and repeated edges.
fn random_drawing(seed: u64, nodes: usize, side: usize, is_flat: bool) -> (Graph, Vec<Vec3>) {
    let mut random = Random::new(seed);
    let mut edges: Vec<_> =
        (0..nodes * 3 / 2).map(|_| [(); 2].map(|()| random.below(nodes) as u32)).collect();
    if seed.is_multiple_of(5) {
        edges.extend((0..nodes as u32).map(|node| [1, node]));
    }
    let sides = [side, side, if is_flat { 1 } else { side }];
    let positions = (0..nodes).map(|_| sides.map(|side| random.below(side) as f32).into());
    (Graph::from_edges(nodes, edges), positions.collect())
}

fn drawings() -> impl Iterator<Item = (Graph, Vec<Vec3>)> {
    (0..84).map(|seed| {
        let side = [2, 3, 6, 1 << 20][seed % 4];
        random_drawing(seed as u64, 8 + seed * 3 / 2, side, !seed.is_multiple_of(3))
    })
}

fn vectors(graph: &Graph, positions: &[Vec3]) -> Vec<[DVec3; 2]> {
    graph.adjacency().pairs().map(|ends| ends.map(|n| positions[n as usize].as_dvec3())).collect()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[test]
fn k4_as_a_square() {
    let square = [Vec3::ZERO, Vec3::X, Vec3::X + Vec3::Y, Vec3::Y].map(|corner| corner * 3.0);
    let measures = exactly(&complete(4), &square);
    assert_eq!(measures.crossings, Estimate::exact(1.0));
    let lengths = measures.edge_length.unwrap().normalised.unwrap();
    assert_near(lengths.mean, 0.805, 5e-4);
    assert_near(lengths.median, 0.707, 5e-4);
    assert_near(lengths.deviation, 0.138, 5e-4);
    assert_near(measures.angles.unwrap().min, 45.0, 1e-9);
    assert_near(measures.angles.unwrap().max, 90.0, 1e-9);
    assert_eq!(measures.bounds.map(|found| (found.area, found.aspect)), Some((9.0, Some(1.0))));
    assert_eq!(measures.evenness.map(|gaps| (gaps.mean, gaps.deviation)), Some((3.0, 0.0)));
    assert_eq!(measures.parallel_edges.map(|found| (found.fewest, found.most)), Some((3, 4)));
}

#[test]
fn a_complete_graph_on_a_circle_crosses_once_for_any_four_nodes() {
    for n in 4..=32 {
        let found = crossings::crossings(&complete(n), &circle(n), Effort::Usual);
        assert_eq!(found, Estimate::exact(f64::from(n * (n - 1) * (n - 2) * (n - 3) / 24)));
    }
}

#[test]
fn touching_is_not_crossing_but_the_least_step_further_is() {
    let count = |end: Vec3| {
        let positions = [vec3(-3e9, -1e9, 0.0), vec3(3e9, 1e9, 0.0), Vec3::Y, end];
        exactly(&Graph::from_edges(4, vec![[0, 1], [2, 3]]), &positions).crossings.value
    };
    assert_eq!([1e-30, 0.0, -1e-30].map(|y| count(Vec3::Y * y)), [0.0, 0.0, 1.0]);
}

#[test]
fn crossings_agree_with_whole_number_arithmetic() {
    let side = |[a, b]: [DVec3; 2], point: DVec3| {
        let [along, to] = [b - a, point - a].map(|vector| vector.truncate().as_i64vec2());
        along.perp_dot(to).signum()
    };
    let parts = |line, [a, b]: [DVec3; 2]| side(line, a) * side(line, b) < 0;
    for (graph, positions) in drawings() {
        let edges = vectors(&graph, &positions);
        let mut expected = Vec::new();
        for (at, &edge) in edges.iter().enumerate() {
            let crosses = |&other: &usize| parts(edge, edges[other]) && parts(edges[other], edge);
            expected.extend((0..at).filter(crosses).map(|other| (at, other)));
        }
        let counted = crossings::crossings(&graph, &positions, Effort::Usual);
        assert_eq!(counted, Estimate::exact(expected.len() as f64));
        let (pairs, mut listed) = (Vec::from_iter(graph.adjacency().pairs()), Vec::new());
        for_each_crossing(&pairs, &positions, |a, b| listed.push((a.max(b), a.min(b))));
        listed.sort_unstable();
        assert_eq!(listed, expected);
    }
}

#[test]
fn angles_and_parallel_edges_agree_with_trying_every_pair() {
    let between = |a: DVec3, b: DVec3| a.cross(b).length().atan2(a.dot(b)).to_degrees();
    for (graph, positions) in drawings() {
        let mut all = Vec::new();
        for (node, &origin) in positions.iter().enumerate() {
            let row = graph.adjacency().row(node).iter();
            let arms = row.map(|&other| (positions[other as usize] - origin).as_dvec3());
            let arms: Vec<_> = arms.filter(|&arm| arm != DVec3::ZERO).collect();
            for (at, &arm) in arms.iter().enumerate() {
                all.extend(arms[..at].iter().map(|&other| between(arm, other)));
            }
        }
        let (found, expected) =
            (angles::angles(&graph, &positions).unwrap(), Spread::of(all).unwrap());
        assert_near(found.min, expected.min, 1e-5);
        assert_near(found.max, expected.max, 1e-5);

        let lines = vectors(&graph, &positions).into_iter().map(|[a, b]| (b - a).with_z(0.0));
        let lines: Vec<_> = lines.filter(|&line| line != DVec3::ZERO).collect();
        for within in [0.0, 45.0, 90.0] {
            let is_near = |a, b| 90.0 - (between(a, b) - 90.0).abs() <= within + 1e-9;
            let counts =
                lines.iter().map(|&a| lines.iter().filter(|&&b| is_near(a, b)).count() - 1);
            let counts: Vec<_> = counts.collect();
            let found = parallel_edges::parallel_edges(&graph, &positions, within).unwrap();
            assert_eq!(
                (Some(&found.fewest), Some(&found.most)),
                (counts.iter().min(), counts.iter().max())
            );
        }
    }
}

#[test]
fn neighbourhood_evenness_and_stress_agree_with_their_definitions() {
    for (graph, positions) in drawings() {
        let (mut gaps, mut overlaps, mut ratios) = (Vec::new(), Vec::new(), Vec::new());
        for node in 0..positions.len() as u32 {
            let at = |node: u32| positions[node as usize].as_dvec3();
            let distance = |other: u32| at(other).distance(at(node));
            let mut others: Vec<_> = (0..positions.len() as u32).filter(|&n| n != node).collect();
            others.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
            gaps.push(distance(others[0]));
            let row = graph.adjacency().row(node as usize);
            let shared = others[..row.len()].iter().filter(|other| row.contains(other)).count();
            overlaps
                .extend((!row.is_empty()).then(|| shared as f64 / (2 * row.len() - shared) as f64));
            let reached = graph.adjacency().breadth_first([node]).skip(1);
            ratios.extend(reached.map(|(other, hops)| distance(other) / f64::from(hops)));
        }
        let measures = exactly(&graph, &positions);
        assert_near(
            measures.evenness.unwrap().deviation,
            Spread::of(gaps).unwrap().deviation,
            1e-6,
        );
        assert_near(
            measures.neighbourhood.unwrap().value,
            Spread::of(overlaps).unwrap().mean,
            1e-12,
        );
        let scale = ratios.iter().sum::<f64>() / ratios.iter().map(|r| r * r).sum::<f64>();
        let errors = ratios.iter().map(|ratio| (scale * ratio - 1.0).powi(2)).collect();
        assert_near(
            measures.stress.unwrap().value,
            Spread::of(errors).unwrap().mean,
            f32::EPSILON.into(),
        );
    }
}

#[test]
fn a_sample_is_marked_and_lies_within_its_error_of_the_truth() {
    let cases =
        [(Measure::Crossings, 2500), (Measure::Stress, 2500), (Measure::Neighbourhood, 30_000)];
    for (measure, nodes) in cases {
        let (graph, positions) = random_drawing(5, nodes, 1 << 20, true);
        let [sampled, exact] = [Effort::Quick, Effort::Exact]
            .map(|effort| measure.of(&graph, &positions, effort).unwrap());
        assert_eq!(exact.standard_error, None);
        let error = sampled.standard_error.unwrap_or_else(|| panic!("{measure} is exact"));
        assert_near(sampled.value, exact.value, 4.0 * error);
        assert!(error < 0.05 * exact.value.max(0.1), "{measure}: {sampled:?}");
    }
}

#[test]
fn a_large_wheel_is_cheap_enough_to_count_exactly() {
    let rim = 30_000;
    let edges = (0..rim).flat_map(|node| [[node, rim], [node, (node + 1) % rim]]);
    let graph = Graph::from_edges(rim as usize + 1, edges.collect());
    let positions = [circle(rim), vec![Vec3::ZERO]].concat();
    assert_eq!(crossings::crossings(&graph, &positions, Effort::Quick), Estimate::exact(0.0));
}

#[test]
fn what_a_drawing_does_not_define_is_none() {
    let defined = |graph: &Graph, positions: &[Vec3]| -> Vec<_> {
        let value = |&measure: &Measure| {
            Some((measure, measure.of(graph, positions, Effort::Usual)?.value))
        };
        Measure::ALL.iter().filter_map(value).collect()
    };
    assert_eq!(defined(&complete(0), &[]), [(Measure::Crossings, 0.0)]);
    assert_eq!(defined(&complete(1), &[Vec3::ONE]), [(Measure::Crossings, 0.0)]);
    let collapsed =
        [(Measure::Crossings, 0.0), (Measure::Stress, 1.0), (Measure::Neighbourhood, 1.0)];
    assert_eq!(defined(&complete(3), &[Vec3::ONE; 3]), collapsed);
}

#[test]
fn a_measure_alone_is_the_same_as_among_all() {
    let (graph, positions) = random_drawing(1, 40, 100, true);
    let all = exactly(&graph, &positions);
    for &measure in Measure::ALL {
        assert_eq!(measure.of(&graph, &positions, Effort::Exact), Some(all.get(measure).unwrap()));
        assert_eq!(measure.name().parse(), Ok(measure));
    }
}
