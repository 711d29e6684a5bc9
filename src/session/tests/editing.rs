//! Changing the graph of a running session.

use std::collections::BTreeSet;

use glam::Vec3;

use super::engines;
use crate::graph::Random;
use crate::{
    Columns, Dimensions, Engine, Graph, GraphKind, Layout, Model, ReadOptions, Settings,
    Simulation, Start,
};

#[test]
fn any_sequence_of_edits_gives_the_graph_that_it_describes() {
    let mut random = Random::new(8);
    let mut simulation =
        Simulation::new(Graph::from_pairs::<usize>([]), Settings::default()).unwrap();
    let (mut nodes, mut edges) = (BTreeSet::new(), BTreeSet::new());
    for round in 0..2000 {
        let (one, other) = (random.below(12), random.below(12));
        let pair = (one.min(other), one.max(other));
        match random.below(6) {
            0 => {
                assert_eq!(simulation.remove_node(one).is_ok(), nodes.remove(&one));
                edges.retain(|&(low, high)| low != one && high != one);
            }
            1 => assert_eq!(simulation.remove_edge(one, other).is_ok(), edges.remove(&pair)),
            2 => assert_eq!(simulation.set_length(one, other, 2.0).is_ok(), edges.contains(&pair)),
            _ => {
                simulation.add_edge(one, other);
                nodes.extend([one, other]);
                edges.extend((one != other).then_some(pair));
            }
        }
        if round % 17 == 0 {
            simulation.step().unwrap();
            let layout = simulation.layout().unwrap();
            let number = |node: u32| layout.graph().id(node as usize).parse::<usize>().unwrap();
            let found = layout
                .graph()
                .edges()
                .iter()
                .map(|ends| ends.map(number))
                .map(|[a, b]| (a.min(b), a.max(b)));
            assert_eq!((found.len(), found.collect()), (edges.len(), edges.clone()));
            assert_eq!(
                layout.positions().map(|(id, _)| id.parse().unwrap()).collect::<BTreeSet<usize>>(),
                nodes
            );
            assert!(
                layout
                    .positions()
                    .all(|(_, position)| position.iter().all(|coordinate| coordinate.is_finite()))
            );
        }
    }
}

#[test]
fn an_edit_leaves_the_other_nodes_where_they_were() {
    for engine in engines() {
        let graph = Graph::generate(GraphKind::Grid, 900, 1).unwrap();
        let mut simulation = Simulation::on(engine, graph, Settings::default()).unwrap();
        simulation.run().unwrap();
        let (before, ticks) = (simulation.layout().unwrap(), simulation.ticks());
        simulation.remove_node(0).unwrap();
        simulation.add_edge(450, "new");
        assert!(!simulation.is_at_rest());
        let after = simulation.layout().unwrap();
        assert!((1..900).all(|id| after.position(id) == before.position(id)));
        assert!(after.distance(450, "new").unwrap() < 1.0);
        simulation.run().unwrap();
        assert!(simulation.is_settled() && simulation.ticks() > ticks);
    }
}

#[test]
fn an_edit_loses_no_timings() {
    for engine in engines() {
        let graph = Graph::from_pairs([(0, 1)]);
        let mut simulation = Simulation::on(engine, graph, Settings::default()).unwrap();
        let grow = |simulation: &mut Simulation| {
            simulation.add_edge(0, simulation.graph().node_count());
            simulation.ticks() < 5
        };
        simulation.run_while(grow).unwrap();
        assert_eq!(simulation.layout().unwrap().positions().len(), 8);
        let ticks = simulation.take_timings().into_iter().map(|timing| timing.tick);
        assert_eq!(Vec::from_iter(ticks), [1, 2, 3, 4, 5]);
    }
}

#[test]
fn an_edit_does_not_press_a_framed_layout_against_the_walls() {
    let graph = Graph::generate(GraphKind::Grid, 400, 1).unwrap();
    let mut simulation = Simulation::new(graph, Settings::default().frame([4.0; 2])).unwrap();
    simulation.add_edge(210, "new");
    simulation.run().unwrap();
    let layout = simulation.layout().unwrap();
    let on_walls = layout.positions().filter(|(_, [x, y, _])| x.abs().max(y.abs()) > 1.99).count();
    assert!(on_walls < 40, "{on_walls} nodes");
}

#[test]
fn per_node_and_per_edge_values_act_and_outlive_other_edits() {
    for engine in engines() {
        let graph = Graph::from_pairs([("spare", "a"), ("a", "b")]);
        let mut simulation =
            Simulation::on(engine, graph, Settings::default().model(Model::Spring)).unwrap();
        simulation.set_charge("b", 50.0).unwrap();
        simulation.set_stiffness("b", "a", 2.0).unwrap();
        simulation.set_length("a", "b", 4.0).unwrap();
        simulation.step().unwrap();
        simulation.remove_node("spare").unwrap();
        simulation.run().unwrap();
        // 2 (d − 4) = 50 / d² at d = 5.
        assert!((simulation.layout().unwrap().distance("a", "b").unwrap() - 5.0).abs() < 0.02);
    }
}

#[test]
fn attributes_and_positions_survive_edits_and_saving() {
    let folder = tempfile::tempdir().unwrap();
    let [edges, nodes, saved] =
        ["edges.csv", "nodes.csv", "saved.graphml"].map(|name| folder.path().join(name));
    std::fs::write(&edges, "source,target\na,b\nb,c\n").unwrap();
    std::fs::write(&nodes, "id,heft\na,1\nb,2\nc,3\n").unwrap();
    let (graph, _) = Graph::open_with(&edges, &ReadOptions::default().nodes(&nodes)).unwrap();
    let mut simulation =
        Simulation::new(graph, Settings::default().columns(Columns::default().charge("heft")))
            .unwrap();
    simulation.remove_node("a").unwrap();
    simulation.add_edge("c", "d");
    let layout = simulation.layout().unwrap();
    layout.save(&saved).unwrap();
    let reopened = Layout::stored(Graph::open(&saved).unwrap()).unwrap();
    assert!(reopened.positions().eq(layout.positions()));
    assert_eq!(
        ["b", "c", "d"].map(|id| reopened.graph().attribute(id, "heft")),
        [Some("2"), Some("3"), None]
    );
}

/// A hot grid that is large enough for a few edits to be a patch. It has room for new nodes.
fn in_motion(engine: Engine, settings: Settings) -> Simulation {
    let graph = Graph::generate(GraphKind::Grid, 900, 1).unwrap();
    let settings = settings.start(Start::Random).theta(0.0).pack(false);
    let mut simulation = Simulation::on(engine, graph, settings).unwrap();
    simulation.add_edge(1, "first");
    steps(&mut simulation, 10);
    simulation
}

fn steps(simulation: &mut Simulation, count: usize) {
    (0..count).for_each(|_| simulation.step().unwrap());
}

fn rebuild(simulation: &mut Simulation) {
    while !simulation.poll_edits(true).unwrap() {}
    assert!(simulation.patched.is_none());
}

fn edit_in_every_way(simulation: &mut Simulation) {
    simulation.remove_node(100).unwrap();
    simulation.remove_edge(200, 201).unwrap();
    simulation.add_edge(5, 700);
    simulation.add_edge(300, "new");
    simulation.pin("new", [1.0, 2.0, 0.0]).unwrap();
    simulation.unpin("new").unwrap();
    simulation.set_charge(400, 9.0).unwrap();
    simulation.set_stiffness(500, 501, 6.0).unwrap();
    simulation.set_length(600, 601, 4.0).unwrap();
    simulation.pin(800, [-3.0, 0.5, 0.0]).unwrap();
}

/// How far each node of `after` is from its place in `before`, if it has one.
fn moves(before: &Layout, after: &Layout) -> Vec<f32> {
    let moved = |(id, at)| Some(Vec3::from(at).distance(before.position(id)?.into()));
    after.positions().filter_map(moved).collect()
}

#[test]
fn a_patch_moves_the_nodes_as_a_rebuilt_graph_does() {
    let laws = [
        Settings::default(),
        Settings::default().model(Model::ForceAtlas2),
        Settings::default().model(Model::Spring).dimensions(Dimensions::Three),
    ];
    for (engine, settings) in engines().iter().flat_map(|it| laws.clone().map(|law| (it, law))) {
        let [patched, rebuilt] = [true, false].map(|is_patched| {
            let mut simulation = in_motion(engine.clone(), settings.clone());
            // A rebuild measures the layout, and the cap on speed with it. So both get one here.
            let motion = loop {
                if let Some(motion) = simulation.run.backend.poll_motion().unwrap() {
                    break motion;
                }
            };
            simulation.rebuild(motion, 10).unwrap();
            edit_in_every_way(&mut simulation);
            if !is_patched {
                rebuild(&mut simulation);
            }
            let before = simulation.layout().unwrap();
            steps(&mut simulation, 1);
            assert_eq!(simulation.patched.is_some(), is_patched);
            let after = simulation.layout().unwrap();
            (moves(&before, &after), after)
        });
        assert_eq!(patched.1.graph().edges(), rebuilt.1.graph().edges());
        for (node, apart) in moves(&patched.1, &rebuilt.1).into_iter().enumerate() {
            let (step, id) = (rebuilt.0[node], rebuilt.1.graph().id(node));
            assert!(apart <= 0.02 * step + 1e-3, "{engine:?}, node {id}: {apart} of {step}");
        }
    }
}

#[test]
fn an_edit_does_not_stop_the_other_nodes() {
    for engine in engines() {
        // Almost without forces a node can only coast.
        let last_step = |edit: fn(&mut Simulation)| {
            let mut simulation = in_motion(engine.clone(), Settings::default());
            simulation.retune(simulation.settings().clone().charge(0.0).stiffness(0.0)).unwrap();
            edit(&mut simulation);
            let before = simulation.layout().unwrap();
            steps(&mut simulation, 1);
            moves(&before, &simulation.layout().unwrap()).iter().sum::<f32>()
        };
        let unedited = last_step(|_| ());
        let patched = last_step(edit_in_every_way);
        let rebuilt = last_step(|simulation| {
            edit_in_every_way(simulation);
            rebuild(simulation);
        });
        assert!(unedited > 9.0, "{engine:?}: {unedited}");
        for edited in [patched, rebuilt] {
            assert!((edited / unedited - 1.0).abs() < 0.05, "{engine:?}: {edited} of {unedited}");
        }
    }
}

#[test]
fn patches_give_the_graph_that_they_describe_and_come_to_rest() {
    let mut random = Random::new(3);
    let graph = Graph::generate(GraphKind::Grid, 2500, 1).unwrap();
    let ends = |graph: &Graph| -> BTreeSet<[usize; 2]> {
        let number = |node: u32| graph.id(node as usize).parse::<usize>().unwrap();
        graph.edges().iter().map(|it| it.map(number)).map(|[a, b]| [a.min(b), a.max(b)]).collect()
    };
    let (mut edges, mut patched_rounds) = (ends(&graph), 0);
    let mut simulation = Simulation::on(Engine::cpu(), graph, Settings::default()).unwrap();
    for round in 0..600 {
        // The last nodes of the grid, and some that it lacks.
        let [one, other] = [(); 2].map(|()| 2470 + random.below(50));
        let pair = [one.min(other), one.max(other)];
        match random.below(5) {
            0 if simulation.remove_node(one).is_ok() => edges.retain(|it| !it.contains(&one)),
            1 => assert_eq!(simulation.remove_edge(one, other).is_ok(), edges.remove(&pair)),
            2 => assert_eq!(simulation.set_length(one, other, 2.0).is_ok(), edges.contains(&pair)),
            _ => {
                simulation.add_edge(one, other);
                edges.extend((one != other).then_some(pair));
            }
        }
        if round % 3 == 0 {
            simulation.step().unwrap();
            patched_rounds += usize::from(simulation.patched.is_some());
            let graph = simulation.graph();
            assert_eq!(simulation.counts(), (graph.node_count(), edges.len()));
            assert_eq!(ends(graph), edges);
        }
    }
    assert!(patched_rounds > 150, "{patched_rounds}");
    simulation.run().unwrap();
    assert!(simulation.is_settled() && simulation.patched.is_none());
    assert_eq!(ends(simulation.layout().unwrap().graph()), edges);
}

#[test]
fn numbers_are_those_of_the_edited_graph_while_it_is_patched() {
    for engine in engines() {
        let mut simulation = in_motion(engine, Settings::default());
        edit_in_every_way(&mut simulation);
        steps(&mut simulation, 1);
        let [dragged, pinned] = ["700", "new"].map(|id| simulation.graph().find(id).unwrap());
        let before = simulation.layout().unwrap();
        simulation.drag(dragged, [7.0, 8.0, 0.0]);
        simulation.set_pinned([pinned, 5000], true);
        for is_rebuilt in [false, true] {
            steps(&mut simulation, 2);
            assert_eq!(simulation.patched.is_none(), is_rebuilt);
            let layout = simulation.layout().unwrap();
            assert_eq!(layout.position(700), Some([7.0, 8.0, 0.0]));
            assert_eq!(layout.position("new"), before.position("new"));
            assert_eq!(simulation.view().pins, [799, pinned]);
            rebuild(&mut simulation);
        }
    }
}

#[test]
fn patches_outlive_a_change_of_engine_and_a_restart() {
    for engine in engines() {
        let mut simulation = in_motion(engine, Settings::default());
        edit_in_every_way(&mut simulation);
        let before = simulation.layout().unwrap();
        simulation.set_engine(Engine::cpu());
        let after = simulation.layout().unwrap();
        assert_eq!(before.coordinates(), after.coordinates());

        simulation.remove_node(7).unwrap();
        steps(&mut simulation, 1);
        assert!(simulation.patched.is_some());
        simulation.restart(Settings::default()).unwrap();
        simulation.run().unwrap();
        let layout = simulation.layout().unwrap();
        assert_eq!((layout.positions().len(), layout.position(7)), (900, None));
        assert_eq!(layout.position(800), Some([-3.0, 0.5, 0.0]));
    }
}

#[cfg(feature = "gpu")]
#[test]
fn the_buffer_to_draw_from_leaves_out_removed_and_spare_nodes() {
    use crate::backend::gpu::{Gpu, Tuning, read};

    let gpu = Gpu::for_test(Tuning::HARDWARE).drawn_with();
    let engine = Engine::cpu().with_gpu(gpu.clone(), false);
    let mut simulation = in_motion(engine, Settings::default());
    edit_in_every_way(&mut simulation);
    steps(&mut simulation, 2);
    let drawn = read::<[f32; 4]>(&gpu, &simulation.position_buffer().unwrap()).unwrap();
    let drawn = Vec::from_iter(drawn.into_iter().map(|[x, y, z, _]| [x, y, z]));
    assert!(drawn == simulation.layout().unwrap().coordinates());
}

fn rested_grid_and_lone_node() -> Simulation {
    let grid = Graph::generate(GraphKind::Grid, 400, 1).unwrap();
    let graph = Graph::from_edges(401, grid.edges().to_vec());
    let mut simulation = Simulation::on(Engine::cpu(), graph, Settings::default()).unwrap();
    simulation.run().unwrap();
    simulation
}

#[test]
fn a_component_that_joins_another_is_no_longer_held_in_place() {
    let mut simulation = rested_grid_and_lone_node();
    simulation.retune(Settings::default().model(Model::FruchtermanReingold)).unwrap();
    simulation.run().unwrap();
    simulation.add_edge(400, 0);
    simulation.run().unwrap();
    let joined = simulation.layout().unwrap();
    let settings = simulation.settings().clone().start(Start::Given);
    let afresh = crate::layout_with(
        &joined.graph().clone().with_positions(joined.coordinates()).unwrap(),
        settings,
    );
    let ratio = joined.distance(400, 0).unwrap() / afresh.unwrap().distance(400, 0).unwrap();
    assert!((ratio - 1.0).abs() < 0.05, "{ratio}");
}

#[test]
fn progress_starts_over_after_an_edit() {
    let mut simulation = rested_grid_and_lone_node();
    simulation.add_edge(3, 9);
    steps(&mut simulation, 1);
    assert!(simulation.progress() < 0.05, "{}", simulation.progress());
}

#[test]
fn radii_follow_their_nodes_through_edits_which_still_wake_the_layout() {
    let mut simulation = rested_grid_and_lone_node();
    simulation.remove_node(5).unwrap();
    steps(&mut simulation, 1);
    let mut radii = vec![0.0; 400];
    radii[simulation.graph().find("210").unwrap()] = 6.0;
    simulation.remove_overlaps(radii).unwrap();
    simulation.remove_node(0).unwrap();
    let layout = simulation.layout().unwrap();
    let others = layout.positions().filter(|(id, _)| *id != "210");
    let nearest = others.map(|(id, _)| layout.distance(id, 210).unwrap()).fold(f32::MAX, f32::min);
    assert!(nearest > 5.9 && !simulation.is_at_rest(), "{nearest}");
}

#[test]
fn a_node_that_was_freed_stays_free_through_another_edit() {
    let mut simulation = rested_grid_and_lone_node();
    simulation.pin(7, [0.0; 3]).unwrap();
    steps(&mut simulation, 1);
    simulation.set_charge(7, 2.0).unwrap();
    simulation.set_pinned([7], false);
    steps(&mut simulation, 1);
    assert!(simulation.patched.is_some() && simulation.view().pins.is_empty());
}

#[cfg(feature = "gpu")]
#[test]
fn patches_wait_for_the_check_of_a_gpu_and_outlive_its_loss() {
    let gpu = crate::backend::gpu::Gpu::private_for_test(wgpu::Features::empty());
    let graph = Graph::generate(GraphKind::Grid, 900, 1).unwrap();
    let settings = Settings::default().start(Start::Random);
    let mut simulation =
        Simulation::on(Engine::cpu().with_gpu(gpu.clone(), true), graph, settings).unwrap();
    simulation.set_charge(1, 2.0).unwrap();
    steps(&mut simulation, 1);
    assert!(!simulation.run.backend.awaits_check());

    simulation.pin(800, [-3.0, 0.5, 0.0]).unwrap();
    simulation.add_edge(5, 700);
    simulation.set_stiffness(5, 700, 1000.0).unwrap();
    steps(&mut simulation, 1);
    gpu.device().destroy();
    steps(&mut simulation, 60);
    let layout = simulation.layout().unwrap();
    assert!(simulation.patched.is_some() && !simulation.run.backend.engine().is_gpu());
    assert_eq!(layout.position(800), Some([-3.0, 0.5, 0.0]));
    assert!(layout.distance(5, 700).unwrap() < 0.5);
}
