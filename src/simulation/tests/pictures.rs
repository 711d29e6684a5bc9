//! What the default settings must make of graphs whose right picture is known.

use super::*;
use crate::graph::{Components, Random};
use crate::measure::for_each_crossing;
use crate::physics::{Dimensions, Model, Start};

fn crossings(graph: &Graph, positions: &[Vec3]) -> usize {
    let mut count = 0;
    for_each_crossing(graph.edges(), positions, |_, _| count += 1);
    count
}

fn full_tree(branching: u32, depth: u32) -> Graph {
    let count = (branching.pow(depth + 1) - 1) / (branching - 1);
    Graph::from_edges(
        count as usize,
        (1..count).map(|node| [(node - 1) / branching, node]).collect(),
    )
}

#[test]
fn planar_graphs_come_out_with_almost_no_crossings() {
    for (engine, base) in trials() {
        let cases = [
            ("grid", generated(GraphKind::Grid, affordable(&engine, 10_000)), 0),
            ("small ring", generated(GraphKind::Ring, 100), 0),
            ("ring", generated(GraphKind::Ring, affordable(&engine, 3000)), 0),
            ("binary tree", full_tree(2, 6), 0),
            ("ternary tree", full_tree(3, 6), 10),
        ];
        for (name, graph, allowed) in cases {
            let mut simulation = at_rest(&graph, base.clone(), &engine);
            let found = crossings(&graph, &simulation.positions().unwrap());
            assert!(
                found <= allowed && simulation.is_settled(),
                "{name}: {found} on {}",
                engine.adapter_name()
            );
        }
    }
}

#[test]
fn planted_communities_come_out_apart() {
    let (count, size) = (2000, 250);
    let mut random = Random::new(4);
    let mut edge = |node: usize, stays_inside: bool| {
        let other = if stays_inside {
            node / size * size + random.below(size)
        } else {
            random.below(count)
        };
        [node as u32, other as u32]
    };
    let graph = Graph::from_edges(
        count,
        (0..5 * count).map(|index| edge(index % count, index % 19 > 0)).collect(),
    );
    for (engine, base) in trials() {
        let positions = laid_out(&graph, base.clone(), &engine);
        let centres: Vec<Vec3> = positions
            .chunks(size)
            .map(|members| members.iter().sum::<Vec3>() / size as f32)
            .collect();
        let is_at_home = |&node: &usize| {
            centres.iter().all(|centre| {
                centre.distance(positions[node]) >= centres[node / size].distance(positions[node])
            })
        };
        assert!((0..count).filter(is_at_home).count() > count * 98 / 100);
    }
}

#[test]
fn a_grid_in_space_is_not_flat() {
    for (engine, base) in trials() {
        let graph = generated(GraphKind::Grid3d, if engine.is_gpu() { 216 } else { 1000 });
        let positions =
            laid_out(&graph, Settings { dimensions: Dimensions::Three, ..base.clone() }, &engine);
        let centre = positions.iter().sum::<Vec3>() / positions.len() as f32;
        let outer = |offset: Vec3| {
            glam::Mat3::from_cols(offset * offset.x, offset * offset.y, offset * offset.z)
        };
        let spread: glam::Mat3 = positions.iter().map(|&position| outer(position - centre)).sum();
        let mean_variance = (spread.x_axis.x + spread.y_axis.y + spread.z_axis.z) / 3.0;
        assert!(spread.determinant() > 0.9 * mean_variance.powi(3), "{spread}");
    }
}

#[test]
fn auto_goes_by_the_structure() {
    let picked = |graph: &Graph| {
        started(graph, Settings { start: Start::Random, ..for_ticks(0) }, Engine::cpu())
            .unwrap()
            .describe()
    };
    assert_eq!(picked(&generated(GraphKind::Grid, 100)), "spring");
    assert_eq!(picked(&full_tree(2, 10)), "fruchterman-reingold");
    assert_eq!(picked(&generated(GraphKind::Grid, 2500)), "t-force, unlimited reach");
    assert_eq!(picked(&generated(GraphKind::ScaleFree, 2500)), "t-force, reach 2.5");
}

/// A grid of `side`² nodes, then rings of 3 to 22 nodes, then lone nodes.
fn archipelago(side: usize, lone_nodes: usize) -> Graph {
    let mut edges = generated(GraphKind::Grid, side * side).edges().to_vec();
    let mut count = (side * side) as u32;
    for length in 3..23 {
        edges.extend((0..length).map(|step| [count + step, count + (step + 1) % length]));
        count += length;
    }
    Graph::from_edges(count as usize + lone_nodes, edges)
}

fn assert_packed(graph: &Graph, positions: &[Vec3], context: &str) {
    let of_node = Components::new(graph.adjacency()).of_node;
    let mut lengths: Vec<f32> = graph
        .edges()
        .iter()
        .map(|&[a, b]| positions[a as usize].distance(positions[b as usize]))
        .collect();
    lengths.sort_by(f32::total_cmp);
    let edge = lengths[lengths.len() / 2];
    let component = |index: usize| of_node[graph.edges()[index][0] as usize];
    for_each_crossing(graph.edges(), positions, |a, b| {
        assert_eq!(component(a), component(b), "{context}")
    });

    let mut by_x: Vec<usize> = (0..positions.len()).collect();
    by_x.sort_by(|&a, &b| positions[a].x.total_cmp(&positions[b].x));
    let mut gaps = vec![f32::MAX; positions.len()];
    for (place, &node) in by_x.iter().enumerate() {
        let near = by_x[place + 1..]
            .iter()
            .take_while(|&&other| positions[other].x - positions[node].x < 4.0 * edge);
        for &other in near.filter(|&&other| of_node[other] != of_node[node]) {
            for component in [of_node[node], of_node[other]] {
                gaps[component as usize] =
                    gaps[component as usize].min(positions[node].distance(positions[other]) / edge);
            }
        }
    }
    gaps.truncate(*of_node.iter().max().unwrap() as usize + 1);
    assert_eq!(gaps.iter().find(|gap| !(0.8..4.0).contains(*gap)), None, "{context}");
    let reach =
        positions.iter().map(|position| position.distance(positions[0])).fold(0.0, f32::max);
    assert!(
        reach < 3.5 * edge * (positions.len() as f32).sqrt(),
        "{context}: {reach} for edges of {edge}"
    );
}

#[test]
fn components_lie_close_together_under_every_model_and_start() {
    for (engine, base) in cpu_trials() {
        let graph = archipelago(20, 60);
        for &model in Model::ALL {
            for start in [Start::Multilevel, Start::Random] {
                let positions =
                    laid_out(&graph, Settings { model, start, ..base.clone() }, &engine);
                assert_packed(&graph, &positions, &format!("{model:?} from {start:?}"));
            }
        }
    }
    let graph = archipelago(20, 60);
    assert_packed(&graph, &laid_out(&graph, seeded(), &engines()[0]), "WGSL");
}

#[test]
fn fifty_thousand_lone_nodes_are_packed_round_an_unharmed_grid() {
    for (engine, base) in cpu_trials() {
        let graph = archipelago(40, 50_000);
        let positions = laid_out(&graph, base.clone(), &engine);
        assert_packed(&graph, &positions, "lone nodes");
        assert_eq!(crossings(&graph, &positions), 0);
    }
}

#[test]
fn the_largest_component_makes_way_for_a_pinned_one() {
    for (engine, base) in cpu_trials() {
        let graph = archipelago(20, 1);
        let mut simulation = at_rest(&graph, base.clone(), &engine);
        let (lone, middle) = (graph.node_count() - 1, simulation.positions().unwrap()[210]);
        simulation.drag(lone, middle);
        simulation.set_pinned([lone], true);
        simulation.release(lone);
        simulation.reheat();
        simulation.run().unwrap();
        let positions = simulation.positions().unwrap();
        assert_eq!(positions[lone], middle);
        assert_packed(&graph, &positions, "pinned");
    }
}
