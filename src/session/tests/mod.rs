//! The public interface, used as a caller would.

mod editing;

use crate::{
    Columns, Dimensions, Effort, Engine, Error, Graph, GraphKind, Hardware, Input, Layout, Loaded,
    Measure, Plan, ReadOptions, Session, Settings, Simulation, Status, Style, Value, View,
};

fn engines() -> Vec<Engine> {
    let cpus = Hardware::instruction_sets()
        .into_iter()
        .map(|set| Hardware::default().instruction_set(set).unwrap().cpu_engine);
    let gpus: [Engine; _] = [
        #[cfg(feature = "gpu")]
        Engine::gpu().unwrap(),
    ];
    cpus.chain(gpus).collect()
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

fn two_trees() -> Graph {
    let edges = (1..60)
        .filter(|&node| node != 40)
        .map(|node| [if node < 40 { node / 2 } else { 40 }, node]);
    Graph::from_arrays(60, edges.collect(), None).unwrap()
}

#[test]
fn polling_alone_gives_the_layout_that_the_blocking_calls_give() {
    for engine in engines() {
        let start = || {
            let mut session =
                Session::on(engine.clone(), two_trees(), Settings::default()).unwrap();
            session.set_plan(Plan::default().tries(2).no_overlap(true)).unwrap();
            session
        };
        let (mut waited, mut polled) = (start(), start());
        waited.run().unwrap();
        while polled.poll().unwrap() != Status::Done {}
        let layout = polled.poll_layout().unwrap().unwrap();
        assert_eq!(layout.coordinates(), waited.layout().unwrap().coordinates());
        assert!(polled.is_at_rest() && polled.is_settled());
    }
}

#[test]
fn the_best_try_is_the_layout_of_its_seed() {
    let graph = Graph::generate(GraphKind::Random, 60, 1).unwrap();
    let mut session = Session::new(graph.clone(), Settings::default().seed(5)).unwrap();
    session.set_plan(Plan::default().tries(4).best(Measure::Stress).log_every(100)).unwrap();
    session.run().unwrap();
    let alone = [5, 6, 7, 8]
        .map(|seed| crate::layout_with(&graph, Settings::default().seed(seed)).unwrap());
    let stresses = alone.each_ref().map(|layout| layout.stress(Effort::Usual));
    assert!(session.outcome().scores.iter().map(|score| score.estimate).eq(stresses));
    let best = (0..4)
        .min_by(|&a, &b| stresses[a].unwrap().value.total_cmp(&stresses[b].unwrap().value))
        .unwrap();
    assert_eq!(session.settings().seed, 5 + best as u64);
    assert_eq!(session.layout().unwrap().coordinates(), alone[best].coordinates());
    assert_eq!(session.outcome().log.iter().filter(|entry| entry.tick == 0).count(), 4);
}

#[test]
fn a_cancelled_plan_ends_with_a_whole_flat_layout_that_can_be_woken() {
    let graph = Graph::generate(GraphKind::Grid, 4900, 1).unwrap();
    let mut session =
        Session::new(graph, Settings::default().dimensions(Dimensions::Three)).unwrap();
    session
        .set_plan(Plan::default().tries(9).project(true).cancel(std::sync::Arc::new(true.into())))
        .unwrap();
    assert!(session.coarse_node_count().is_some());
    session.run().unwrap();
    assert!(!session.is_settled() && session.outcome().scores.len() == 1);
    session.reheat();
    session.step().unwrap();
    let layout = session.layout().unwrap();
    assert_eq!(
        (layout.coordinates().len(), layout.dimensions(), session.ticks()),
        (4900, Dimensions::Two, 1)
    );
    assert!(layout.coordinates().iter().all(|&[x, _, z]| x.is_finite() && z == 0.0));
}

#[test]
fn a_view_goes_through_bytes_and_back_with_every_setting_changed() {
    let mut options = Vec::new();
    for (name, kind, default) in (Settings::DECLARED.iter().filter(|it| it.is_saved))
        .map(|it| (it.name, it.kind, it.get(&Settings::default())))
        .chain(Style::DECLARED.iter().map(|it| (it.name, it.kind, it.get(&Style::default()))))
    {
        let changed = match kind {
            // It belongs to another model than `linlog`.
            _ if name == "grid-variant" => continue,
            crate::Kind::Switch => Value::Switch(default != Value::Switch(true)),
            crate::Kind::Number => Value::Number(0.3),
            crate::Kind::Count => Value::Count(7),
            crate::Kind::Size => Value::Size([30.0, 20.0]),
            crate::Kind::Attribute => Value::Text("heft".into()),
            crate::Kind::Choice(choices) => Value::Text(choices[choices.len() - 1].name.into()),
        };
        options.push((name, changed));
    }
    let read = |bytes: &[u8]| {
        let on_progress = &mut |_| std::ops::ControlFlow::Continue(());
        Loaded::read(
            Input::bytes("g.json", bytes),
            None,
            None,
            &ReadOptions::default(),
            on_progress,
        )
        .unwrap()
    };
    let graph = read(br#"{"nodes": [{"id": 1, "heft": 2}, {"id": 2}], "links": [{"source": 1, "target": 2, "heft": 3}]}"#).graph;
    let view = View::default().overruled(&options, false).unwrap();
    let mut session = Session::start(graph, view.clone(), Engine::cpu()).unwrap();
    session.set_pinned([1], true);
    let mut bytes = Vec::new();
    session.layout().unwrap().write(&mut bytes, Some("json"), &Default::default()).unwrap();

    let reopened = View::take_from(&mut read(&bytes)).unwrap();
    assert_eq!(reopened.settings, view.settings.start(crate::Start::Given));
    assert_eq!((reopened.style, reopened.pins), (view.style, vec![1]));
}

#[cfg(feature = "gpu")]
#[test]
fn one_rule_picks_the_back_end() {
    let [small, large] =
        [4999, 5000].map(|nodes| Graph::from_arrays(nodes, Vec::new(), None).unwrap());
    let picks_gpu = |hardware: Hardware| {
        [&small, &large]
            .map(|graph| pollster::block_on(hardware.engine_for(graph)).unwrap().is_gpu())
    };
    let has_hardware =
        pollster::block_on(Hardware::adapters()).iter().any(crate::Adapter::is_hardware);
    assert_eq!(picks_gpu(Hardware::default()), [false, has_hardware]);
    assert_eq!(picks_gpu(Hardware::default().adapter("1")), [true; 2]);
    assert_eq!(picks_gpu(Hardware::default().backend(crate::Backend::Gpu)), [true; 2]);
    assert_eq!(picks_gpu(Hardware::default().backend(crate::Backend::Cpu)), [false; 2]);
    assert!(
        Session::with_view(small, View::default(), &Hardware::default().adapter("no such"))
            .is_err()
    );
}

#[test]
fn mistakes_in_a_view_or_a_plan_name_the_option() {
    let told = |outcome: Result<(), Error>| match outcome {
        Err(Error::InvalidArgument(told)) => told,
        other => panic!("{other:?}"),
    };
    let with = |name, value| told(View::default().overruled(&[(name, value)], false).map(drop));
    assert_eq!(
        with("time_step", Value::Count(5)),
        "option `time_step` must be above 0 and at most 4, not 5"
    );
    assert_eq!(
        with("seed", Value::Number(0.5)),
        "option `seed` must be a whole number, 0 or more, not 0.5"
    );
    assert_eq!(
        with("linlog", Value::Switch(true)),
        "option `linlog` needs option `model=forceatlas2`"
    );
    assert!(with("spin", Value::Unset).contains("spin"));

    let mut session = Session::new(two_trees(), Settings::default()).unwrap();
    assert!(told(session.set_style(Style::default().color("age"))).contains("option `color`"));
    assert!(
        told(session.set_plan(Plan::default().project(true))).contains("option `dimensions=3`")
    );
    assert!(told(session.remove_overlaps(vec![1.0])).contains("radius"));
    assert!(told(Graph::from_arrays(2, vec![[0, 2]], None).map(drop)).contains("node 2"));
}

#[test]
fn a_recovery_file_replaces_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (layout, near) = (crate::layout(&two_trees()).unwrap(), folder.path().join("map.csv.gz"));
    for name in ["map-recovered.json", "map-recovered-2.json"] {
        let path = layout.save_for_recovery(Some(&near)).unwrap();
        assert_eq!(path, folder.path().join(name));
        assert_eq!(Graph::open(path).unwrap().stored_positions(), Some(layout.coordinates()));
    }
}
