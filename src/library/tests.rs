//! The public interface, used as a caller would.

use std::collections::BTreeSet;

use crate::graph::Random;
use crate::{
    Columns, Engine, Error, Graph, GraphKind, Layout, Model, ReadOptions, Settings, Simulation,
};

fn engines() -> Vec<Engine> {
    vec![
        Engine::cpu(),
        #[cfg(feature = "gpu")]
        Engine::gpu().unwrap(),
    ]
}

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
fn weights_that_are_no_numbers_can_be_laid_out_and_saved() {
    let graph = Graph::from_weighted_pairs([(1, 2, f32::NAN), (2, 3, f32::INFINITY)]);
    let settings = Settings::default().columns(Columns::default().stiffness("weight"));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.json");
    crate::layout_with(&graph, settings).unwrap().save(&path).unwrap();
    let reopened = Layout::stored(Graph::open(&path).unwrap()).unwrap();
    assert_eq!(reopened.graph().weights(), Some(&[1.0, f32::MAX][..]));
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

#[test]
fn mistakes_are_typed_errors() {
    let mut simulation =
        Simulation::new(Graph::from_pairs([(1, 2), (2, 3)]), Settings::default()).unwrap();
    assert!(matches!(simulation.unpin(4), Err(Error::UnknownNode(id)) if id == "4"));
    assert!(matches!(simulation.set_stiffness(1, 3, 1.0), Err(Error::UnknownEdge(..))));
    assert!(matches!(simulation.set_charge(1, f32::NAN), Err(Error::InvalidArgument(_))));
    assert!(matches!(
        simulation.retune(Settings::default().friction(2.0)),
        Err(Error::Simulation(_))
    ));
    assert!(matches!(simulation.layout().unwrap().save("layout.docx"), Err(Error::Write(_))));
    assert!(matches!(simulation.pin(1, [3e38, 0.0, 0.0]), Err(Error::InvalidArgument(_))));
    assert!(matches!(simulation.record_timings("ticks.txt"), Err(Error::InvalidArgument(_))));
    assert!(matches!(simulation.record_timings("no such/ticks.csv"), Err(Error::Write(_))));
    assert!(matches!(Graph::open("no such file"), Err(Error::Read(_))));
    assert!(matches!(Layout::stored(Graph::from_pairs([(1, 2)])), Err(Error::InvalidArgument(_))));
}

#[test]
fn the_public_types_cross_threads() {
    fn is_shared<T: Send + Sync>() {}
    is_shared::<(Graph, Layout, Settings, Simulation, Engine, Error)>();
}
