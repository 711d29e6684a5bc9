//! The forces against their formulas.

use std::sync::Arc;

use glam::DVec3;

use super::*;
use crate::graph::{Adjacency, Random};
use crate::physics::{CustomLaw, Dimensions, Law, Model, System, Tick};
use crate::simulation::accuracy::{exact_push, force_error};
use crate::simulation::start::{radius, scatter};

pub(super) fn cloud(count: usize, dimensions: Dimensions) -> (Arc<System>, Vec<Vec3>) {
    let mut random = Random::new(count as u64);
    let mut system = System::plain(Arc::new(Adjacency::from_edges(count, &[])), dimensions);
    system.charges.fill_with(|| 0.5 + random.unit());
    (
        Arc::new(system),
        (0..count).map(|_| scatter(&mut random, dimensions) * radius(count, dimensions)).collect(),
    )
}

pub(super) fn tick_at(theta: f32, law: Law) -> Tick {
    let custom_law = CustomLaw::new(|distance| (-distance).exp(), f64::sqrt).ok();
    Tick::new(1, law, &Settings { theta, custom_law, ..Settings::default() })
}

fn assert_exact(engine: &Engine, count: usize, dimensions: Dimensions, tick: &Tick) {
    let (system, positions) = cloud(count, dimensions);
    let forces = engine.load(&system, &positions).unwrap().forces(tick);
    let error = force_error(tick, &positions, &system.charges, &forces.repulsion);
    assert!(
        error < 2e-4,
        "error {error} with {count} nodes in {dimensions:?} under {:?}",
        tick.law
    );
    assert_eq!(forces.interactions_per_node.round(), count as f64);
}

#[test]
fn at_theta_zero_repulsion_is_the_sum_over_all_pairs() {
    for engine in engines() {
        for dimensions in [Dimensions::Two, Dimensions::Three] {
            for law in [Law::t_force(2.0), Law::SPRING, Law::FORCE_ATLAS_2, Law::CUSTOM] {
                for count in [1, 2, 5, 16, 17, 63, 257, 1500] {
                    assert_exact(
                        &engine,
                        count,
                        dimensions,
                        &Tick { unit: 1.5, ..tick_at(0.0, law) },
                    );
                }
            }
        }
    }
}

#[cfg(feature = "gpu")]
#[test]
fn far_outliers_leave_the_other_nodes_in_order() {
    for dimensions in [Dimensions::Two, Dimensions::Three] {
        let (system, mut positions) = cloud(8000, dimensions);
        let (engine, tick) = (on_gpu(Gpu::for_test(Tuning::HARDWARE)), tick_at(0.8, Law::SPRING));
        let interactions = |positions: &[Vec3]| {
            engine.load(&system, positions).unwrap().forces(&tick).interactions_per_node
        };
        let without = interactions(&positions);
        positions.iter_mut().step_by(2000).for_each(|position| *position *= 1e7);
        let with = interactions(&positions);
        assert!(with < 1.5 * without, "{with} against {without} in {dimensions:?}");
    }
}

/// Layouts that make groups straddle gaps, cells overlap, or walks deep.
#[test]
fn awkward_layouts_lose_no_force() {
    type Place = fn(usize, Vec3) -> Vec3;
    let layouts: [(&str, Place); 5] = [
        ("outliers", |node, at| if node % 1000 == 7 { at * 1e7 } else { at }),
        ("heaps", |_, at| (at / 8.0).round() * 8.0),
        ("line", |_, at| Vec3::X * at.x),
        ("scales", |node, at| at * 0.7_f32.powi(node as i32 % 20)),
        ("shell", |node, at| if node < 40 { at * 1e3 } else { at.normalize() * 20.0 }),
    ];
    for dimensions in [Dimensions::Two, Dimensions::Three] {
        let (system, scattered) = cloud(2001, dimensions);
        for (name, place) in layouts {
            let positions =
                Vec::from_iter(scattered.iter().zip(0..).map(|(&at, node)| place(node, at)));
            for (theta, bound) in [(0.05, 2e-4), (0.8, 0.06)] {
                let tick = tick_at(theta, Law::FORCE_ATLAS_2);
                let forces = engines()[0].load(&system, &positions).unwrap().forces(&tick);
                let error = force_error(&tick, &positions, &system.charges, &forces.repulsion);
                assert!(error < bound, "{error} for {name} in {dimensions:?} at θ = {theta}");
            }
        }
    }
}

/// Without the gradient, or with a wrong one, the error would be of first order in θ.
#[test]
fn far_cells_push_with_their_gradient() {
    for dimensions in [Dimensions::Two, Dimensions::Three] {
        // The first 16 nodes have no charge, and the last, far away, has all.
        let (mut system, mut positions) = cloud(17, dimensions);
        Arc::make_mut(&mut system).charges[..16].fill(0.0);
        positions[16] = dimensions.project(Vec3::new(200.0, 150.0, 120.0));
        let custom_law = CustomLaw::new(|distance| distance.powf(-1.5), f64::sqrt).ok();
        for law in [Law::t_force(2.0), Law::SPRING, Law::FORCE_ATLAS_2, Law::CUSTOM] {
            let tick = Tick { custom_law: custom_law.clone(), ..tick_at(0.8, law) };
            let found = engines()[0].load(&system, &positions).unwrap().forces(&tick).repulsion;
            for (node, found) in found[..16].iter().enumerate() {
                let exact = exact_push(&tick, &positions, &system.charges, node);
                let error = exact.distance(found.as_dvec3()) / exact.length();
                assert!(error < 1e-3, "{error} in {dimensions:?} under {law:?}");
            }
        }
    }
}

#[test]
fn the_reference_follows_the_formulas() {
    let close = |a: f64, b: f64| (a - b).abs() < 1e-6;
    assert!(close(tick_at(0.0, Law::SPRING).push_per_distance(4.0), 4.02_f64.powf(-1.5)));
    assert!(close(
        tick_at(0.0, Law::t_force(2.0)).push_per_distance(4.0),
        10.0 / 25.0 + 0.15 * 4.02_f64.powf(-1.5)
    ));
}

#[test]
fn the_force_error_of_a_finished_layout_is_bounded() {
    for kind in [GraphKind::Communities, GraphKind::Grid] {
        let graph = generated(kind, 4000);
        for engine in engines() {
            let mut simulation = at_rest(&graph, Settings::default(), &Engine::cpu());
            simulation.set_engine(engine).unwrap();
            for (theta, bound) in [(Settings::default().theta, 0.1), (0.5, 0.02)] {
                simulation.set_settings(Settings { theta, ..Settings::default() }).unwrap();
                let accuracy = simulation.wait_for(Run::poll_accuracy).unwrap();
                assert!(
                    accuracy.force_error > 1e-4 && accuracy.force_error <= bound,
                    "{accuracy:?} at θ = {theta}"
                );
                assert!(accuracy.interactions_per_node < 1000.0, "{accuracy:?} at θ = {theta}");
            }
        }
    }
}

#[test]
fn every_edge_of_a_hub_pulls_with_its_own_weight_and_length() {
    let leaves = 70_000;
    let mut edges = star(leaves).edges().to_vec();
    edges.extend((2..300).map(|leaf| [1, leaf]));
    let adjacency = Arc::new(Adjacency::from_edges(leaves as usize + 1, &edges));
    let mut random = Random::new(2);
    let [weights, lengths] = [(); 2]
        .map(|()| adjacency.neighbours.iter().map(|_| 0.5 + random.unit()).collect::<Vec<_>>());
    for dimensions in [Dimensions::Two, Dimensions::Three] {
        let (mut system, positions) = cloud(adjacency.node_count(), dimensions);
        let rows = Arc::make_mut(&mut system);
        (rows.adjacency, rows.weights, rows.lengths) =
            (adjacency.clone(), Some(weights.clone()), Some(lengths.clone()));
        for engine in engines() {
            let forces =
                engine.load(&system, &positions).unwrap().forces(&tick_at(2.0, Law::SPRING));
            for (node, found) in forces.attraction.iter().enumerate() {
                let hooke = |slot: usize| {
                    let along = (positions[adjacency.neighbours[slot] as usize] - positions[node])
                        .as_dvec3();
                    along.normalize()
                        * (along.length() - f64::from(lengths[slot]))
                        * f64::from(weights[slot])
                };
                let expected: DVec3 = adjacency.slots(node).map(hooke).sum();
                assert!(
                    expected.distance(found.as_dvec3()) < 1e-4 * (1.0 + expected.length()),
                    "node {node}"
                );
            }
        }
    }
}

#[test]
fn a_cutoff_ends_repulsion_and_skips_the_cells_beyond_it() {
    let (system, positions) = cloud(3000, Dimensions::Two);
    for engine in engines() {
        for (theta, bound) in [(0.0, 2e-3), (0.8, 0.1)] {
            let tick = Tick { cutoff: Some(2.0), ..tick_at(theta, Law::FRUCHTERMAN_REINGOLD) };
            let forces = engine.load(&system, &positions).unwrap().forces(&tick);
            assert!(force_error(&tick, &positions, &system.charges, &forces.repulsion) < bound);
            assert!(forces.interactions_per_node < 300.0, "{}", forces.interactions_per_node);
        }
    }
}

#[test]
fn the_grid_variant_cuts_off_at_twice_the_ideal_distance() {
    for engine in cpus() {
        let moved = |distance: f32| {
            let mut graph = Graph::from_edges(2, Vec::new());
            graph.set_positions(vec![Vec3::ZERO, Vec3::X * distance]);
            let settings = Settings {
                model: Model::FruchtermanReingold,
                grid_variant: true,
                rest_length: 3.0,
                start: Start::Given,
                ..for_ticks(1)
            };
            laid_out(&graph, settings, &engine)[0].length()
        };
        assert!(moved(5.9) > 0.5 && moved(6.1) < 0.05, "{} {}", moved(5.9), moved(6.1));
    }
}

/// The grid lies at any angle, so its size is judged by its corners' distance from the centre. Its
/// reach along the axes would differ by √2 from one seed to the next.
#[test]
fn a_layout_fills_its_frame_without_piling_up_on_the_walls() {
    for (engine, base) in trials() {
        let graph = generated(GraphKind::Grid, affordable(&engine, 900));
        for &model in Model::ALL {
            let positions =
                laid_out(&graph, base.clone().model(model).frame([40.0, 30.0]), &engine);
            let radius = positions.iter().map(|position| position.length()).fold(0.0, f32::max);
            let reaches =
                positions.iter().map(|at| (at.abs() / Vec3::new(20.0, 15.0, 1.0)).max_element());
            let context = format!("{model:?}, seed {} on {engine}", base.seed);
            assert!(radius >= 0.9 * 15.0, "{context}: {radius}");
            assert!(reaches.clone().all(|reach| reach <= 1.0), "{context}");
            assert!(
                reaches.filter(|&reach| reach > 0.999).count() < positions.len() / 10,
                "{context}"
            );
        }
    }
}

#[test]
fn a_frame_is_fitted_after_a_given_start_and_after_a_change() {
    for (engine, base) in cpu_trials() {
        for &model in Model::ALL {
            let mut graph = generated(GraphKind::Grid, 900);
            let free = Settings { model, ..base.clone() };
            let framed = Settings { frame: Some([10.0; 2]), ..free.clone() };
            let mut changed = at_rest(&graph, free, &engine);
            changed.set_settings(framed.clone()).unwrap();
            changed.run().unwrap();
            graph.set_positions(laid_out(&graph, framed.clone(), &engine));
            let given = Settings { start: Start::Given, ..framed };
            let on_walls =
                [changed.positions().unwrap(), laid_out(&graph, given, &engine)].map(|all| {
                    all.iter().filter(|position| position.abs().max_element() > 4.99).count()
                });
            assert!(on_walls.iter().all(|&count| count < 45), "{on_walls:?} under {model:?}");
        }
    }
}

#[test]
fn the_walls_of_a_frame_hold() {
    for (engine, base) in trials() {
        for ticks in [0, 50] {
            let settings = Settings {
                frame: Some([4.0, 2.0]),
                cutoff: Some(3.0),
                ..for_ticks(ticks).seed(base.seed)
            };
            let positions = laid_out(&generated(GraphKind::Tree, 200), settings, &engine);
            let farthest = positions
                .iter()
                .fold(Vec3::ZERO, |farthest, position| farthest.max(position.abs()));
            assert!(
                (1.99..=2.0).contains(&farthest.x) && (0.99..=1.0).contains(&farthest.y),
                "{farthest}"
            );
        }
    }
}

#[test]
fn the_host_pulls_like_the_back_ends() {
    for engine in cpus() {
        let system = Arc::new(System::plain(star(1).adjacency().clone(), Dimensions::Two));
        for law in Law::examples() {
            let tick = Tick { rest_length: 1.5, ..tick_at(0.0, law) };
            let found = engine
                .clone()
                .load(&system, &[Vec3::ZERO, Vec3::X * 4.0])
                .unwrap()
                .forces(&tick)
                .attraction[0]
                .x;
            assert!((f64::from(found) / tick.pull(4.0, 1.5) - 1.0).abs() < 1e-3, "{law:?}");
        }
    }
}

/// The distance at which `net_pull` changes sign.
fn balance(net_pull: impl Fn(f32) -> f32) -> f32 {
    (1..100_000).map(|step| step as f32 * 1e-4).find(|&distance| net_pull(distance) > 0.0).unwrap()
}

#[test]
fn two_linked_nodes_rest_where_the_law_says() {
    let coulomb = |d: f32| d / (d * d + 0.02).powf(1.5);
    let t_push = |d: f32| d * 10.0 / (1.0 + d * d).powi(2) + 0.15 * coulomb(d);
    let t_pull = |d: f32| d * (1.0 + 8.0 / (1.0 + d * d));
    let under = |model| Settings { model, ..for_ticks(250) };
    let spring = under(Model::Spring);
    let t_force = under(Model::TForce);
    let cases = [
        (spring.clone(), balance(|d| d - 1.0 - coulomb(d))),
        (Settings { rest_length: 3.0, ..spring.clone() }, balance(|d| d - 3.0 - coulomb(d))),
        (
            Settings { stiffness: 0.5, charge: 4.0, ..spring.clone() },
            balance(|d| 0.5 * (d - 1.0) - 4.0 * coulomb(d)),
        ),
        (
            Settings { gravity: 5.0, ..spring },
            balance(|d| d - 1.0 - coulomb(d) + 0.25 * d / (0.01 + d * d / 4.0).sqrt()),
        ),
        (under(Model::Eades), balance(|d| 2.0 * d.ln() - 1.0 / (d * d))),
        (under(Model::FruchtermanReingold), 1.0),
        (Settings { rest_length: 7.0, charge: 8.0, ..under(Model::FruchtermanReingold) }, 14.0),
        // k = √(area / n) = 5, and d²/k = k²/d / 8 at k/2.
        (
            Settings {
                frame: Some([10.0, 5.0]),
                charge: 0.125,
                ..under(Model::FruchtermanReingold)
            },
            2.5,
        ),
        (under(Model::ForceAtlas2), 2.0),
        (
            Settings {
                custom_law: CustomLaw::new(|d| 9.0 / d.sqrt(), |u| u * u.sqrt()).ok(),
                ..for_ticks(250)
            },
            3.0,
        ),
        (Settings { lin_log: true, ..under(Model::ForceAtlas2) }, balance(|d| d.ln_1p() - 4.0 / d)),
        // Each node has mass 2 and is d/2 from the centre.
        (Settings { gravity: 3.0, strong_gravity: true, ..under(Model::ForceAtlas2) }, 1.0),
        (t_force.clone(), balance(|d| t_pull(d) - t_push(d))),
        (
            Settings { rest_length: 4.0, ..t_force.clone() },
            4.0 * balance(|d| t_pull(d) - t_push(d)),
        ),
        (
            Settings { charge: 2.0, time_step: 0.5, ..t_force },
            balance(|d| t_pull(d) - 2.0 * t_push(d)),
        ),
    ];
    for engine in engines() {
        for (settings, expected) in &cases {
            let positions = laid_out(&star(1), settings.clone(), &engine);
            let distance = positions[0].distance(positions[1]);
            assert!(
                (distance / expected - 1.0).abs() < 0.005,
                "{distance} is not {expected} under {settings:?}"
            );
        }
    }
}
