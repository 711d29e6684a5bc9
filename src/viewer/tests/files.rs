//! Opening and saving, with real threads and files but no window.

use std::path::Path;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, PointerButton, vec2};

use super::{Harness, POSITIONS};
use crate::graph::Graph;
use crate::physics::Settings;
use crate::scene::{LayoutSample, Looks, Theme, ThemeName};
use crate::simulation::Engine;
use crate::viewer::Opening;
use crate::viewer::document::{Snapshot, Status};
use crate::viewer::messages::{Command, Report};

fn harness() -> Harness {
    Harness::new(1.0, Settings::default())
}

impl Harness {
    fn shortcut(&mut self, key: Key) {
        let modifiers = Modifiers::COMMAND;
        let event =
            |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.frame(vec![event(true), event(false)]);
        self.settle();
    }

    fn enter_path(&mut self, path: &Path) {
        self.shortcut(Key::A);
        self.frame(vec![Event::Text(path.to_string_lossy().into())]);
        self.press(Key::Enter);
    }

    fn count_told(&mut self, part: &str) -> usize {
        self.settle();
        self.texts.iter().filter(|(text, _)| text.contains(part)).count()
    }

    /// Plays the window's part and the worker's until the files are read or written.
    fn await_files(&mut self) {
        self.state.files.finish_writing();
        let deadline = Instant::now() + Duration::from_secs(60);
        self.state.collect_file_outcomes();
        while self.state.files.is_loading() {
            assert!(Instant::now() < deadline, "the graph never arrived");
            std::thread::sleep(Duration::from_millis(1));
            self.state.collect_file_outcomes();
            for command in self.commands() {
                let Command::Open(graph, view) = command else { continue };
                let mut simulation =
                    view.simulate(&graph, Engine::Cpu(Default::default())).unwrap();
                let positions = simulation.positions().unwrap();
                let opened = Report::Opened {
                    settings: Box::new(view.settings),
                    looks: Looks::plain(graph.adjacency(), &Theme::DARK),
                    snapshot: Snapshot {
                        sample: LayoutSample::of(graph.adjacency(), &positions),
                        positions,
                    },
                    status: Status { is_at_rest: simulation.is_at_rest(), ..Status::default() },
                    graph,
                };
                self.state.apply(opened).unwrap();
            }
        }
        self.settle();
    }

    fn place_a_node(&mut self) {
        let node = self.on_screen(POSITIONS[0]);
        self.drag(PointerButton::Primary, node, node + vec2(40.0, -30.0));
    }

    fn open_graph(&self) -> &Graph {
        &self.state.document.as_ref().unwrap().graph
    }
}

#[test]
fn a_saved_view_reopens_the_same_and_at_rest() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = harness();
    (first.state.settings.charge, first.state.style.color) = (3.5, Some("degree".into()));
    first.drag(PointerButton::Secondary, [400.0, 300.0].into(), [600.0, 200.0].into());
    first.shortcut(Key::S);
    first.enter_path(&folder.path().join("mine"));
    first.await_files();
    assert_eq!(first.count_told("Saved "), 1);

    let mut second = harness();
    second.shortcut(Key::O);
    second.enter_path(&folder.path().join("mine.json"));
    second.await_files();
    assert_eq!((second.state.title.as_str(), second.state.settings.charge), ("mine.json", 3.5));
    assert_eq!(second.state.style, first.state.style);
    assert_eq!(second.state.document.as_ref().unwrap().snapshot.positions, POSITIONS);
    assert_eq!(POSITIONS.map(|at| second.on_screen(at)), POSITIONS.map(|at| first.on_screen(at)));
    assert!(!second.state.is_running());
}

#[test]
fn a_bad_file_is_told_once_and_the_graph_stays() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cut.json");
    std::fs::write(&path, r#"{"nodes": [{"id": 1}"#).unwrap();
    let mut harness = harness();
    for _ in 0..2 {
        harness.state.open_files(vec![path.clone()]);
        harness.await_files();
    }
    assert_eq!((harness.count_told("cut.json, line 1"), harness.open_graph().node_count()), (1, 3));
}

#[test]
fn a_node_table_is_known_in_either_order_and_warnings_are_shown() {
    let folder = tempfile::tempdir().unwrap();
    let [edges, nodes] = ["a.csv", "b.csv"].map(|name| folder.path().join(name));
    std::fs::write(&edges, "stop1,stop2\n1,2\n2,1\n").unwrap();
    std::fs::write(&nodes, "id,zone,name\n1,2,Harbour\n2,1,Market\n").unwrap();
    for paths in [vec![edges.clone(), nodes.clone()], vec![nodes, edges]] {
        let mut harness = harness();
        harness.state.open_files(paths);
        harness.await_files();
        assert_eq!(
            (harness.open_graph().label(0), harness.state.title.as_str()),
            ("Harbour", "a.csv")
        );
        assert_eq!(harness.count_told("repeated an earlier pair"), 1);
    }
}

#[test]
fn cancelling_stops_the_reader_and_drops_what_it_brings() {
    let mut harness = harness();
    let (go_on, is_cancelled) = mpsc::channel();
    let ((tell, told), (wake, woken)) = (mpsc::channel(), mpsc::channel());
    harness.state.files.waker = std::sync::Arc::new(move || wake.send(()).unwrap());
    harness.state.load(
        "slow".into(),
        Box::new(move |on_progress| {
            is_cancelled.recv().unwrap();
            tell.send(on_progress(Default::default()).is_break()).unwrap();
            Ok(Opening::from(Graph::from_edges(9, Vec::new())))
        }),
    );
    harness.click("Cancel", 0.0);
    go_on.send(()).unwrap();
    assert!(told.recv().unwrap());
    // The waker is called once the graph has been handed in.
    woken.recv().unwrap();
    harness.state.collect_file_outcomes();
    assert!(!harness.commands().iter().any(|command| matches!(command, Command::Open(..))));
}

#[test]
fn a_generated_graph_replaces_the_open_one_in_the_same_theme_and_has_a_command() {
    let mut harness = harness();
    harness.state.style.theme = ThemeName::Light;
    harness.click("File", 0.0);
    harness.click("Generate…", 0.0);
    harness.click("Generate", 0.0);
    harness.await_files();
    assert_eq!(harness.open_graph().node_count(), 10_000);
    harness.state.settings.gravity = 0.5;
    let expected = "springloom generate communities --nodes 10000 -o - | \
                    springloom - --gravity 0.5 --theme light";
    assert_eq!(harness.state.command_line(), expected);
}

#[test]
fn closing_asks_about_placed_nodes_and_waits_for_a_save_that_succeeds() {
    let folder = tempfile::tempdir().unwrap();
    let mut untouched = harness();
    untouched.shortcut(Key::Q);
    assert!(untouched.state.wants_to_close);

    let mut harness = harness();
    harness.place_a_node();
    harness.shortcut(Key::Q);
    harness.click("Cancel", 0.0);
    for (path, closes) in [("no/folder.json", false), ("kept.gexf", true)] {
        assert!(!harness.state.wants_to_close);
        harness.shortcut(Key::Q);
        harness.click("Save", 0.0);
        harness.settle();
        harness.enter_path(&folder.path().join(path));
        harness.await_files();
        assert_eq!(
            (harness.state.wants_to_close, folder.path().join(path).exists()),
            (closes, closes)
        );
        assert_eq!(harness.count_told("there is no folder"), 1);
    }
}

#[test]
fn opening_asks_too_and_a_failed_open_leaves_the_nodes_unsaved() {
    let mut harness = harness();
    harness.place_a_node();
    harness.state.open_files(vec!["nonesuch.csv".into()]);
    assert!(!harness.state.files.is_loading());
    harness.click("Discard", 0.0);
    harness.await_files();
    assert_eq!(harness.count_told("annot read nonesuch.csv"), 1);
    harness.shortcut(Key::Q);
    assert!(!harness.state.wants_to_close);
    harness.click("Discard", 0.0);
    assert!(harness.state.wants_to_close);
}

#[test]
fn an_existing_file_is_replaced_only_after_asking() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.csv");
    std::fs::write(&path, "old").unwrap();
    let mut harness = harness();
    harness.shortcut(Key::S);
    harness.enter_path(&path);
    harness.await_files();
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
    harness.click("Replace", 0.0);
    harness.await_files();
    assert!(std::fs::read_to_string(&path).unwrap().starts_with("id,x,y\n0,-4,-2"));
}
