//! Opening and saving, with real files but no window.

use std::path::Path;
use std::sync::mpsc;

use super::*;
use crate::viewer::Source;
use crate::{Engine, GraphKind, Session, ThemeName};

fn harness() -> Harness {
    Harness::new(1.0, Settings::default())
}

impl Harness {
    fn shortcut(&mut self, key: Key) {
        self.press_with(Modifiers::COMMAND, key);
        self.settle();
    }

    fn enter_path(&mut self, path: &Path) {
        self.shortcut(Key::A);
        self.frame(vec![Event::Text(path.to_string_lossy().into())]);
        self.press(Key::Enter);
    }

    /// Plays the worker's part until the files are read or written.
    fn await_files(&mut self) {
        self.settle();
        for command in self.commands() {
            let Command::Open(graph, view) = command else { continue };
            let mut session = Session::start(graph.clone(), *view, Engine::cpu()).unwrap();
            let mut opened = document(graph, session.layout().unwrap().positions);
            opened.status.is_at_rest = session.is_at_rest();
            self.viewer.receive(Report::Opened(opened));
        }
        self.settle();
        assert!(!self.viewer.files.is_loading());
    }

    fn place_a_node(&mut self) {
        let node = self.on_screen(POSITIONS[0]);
        self.drag(PointerButton::Primary, node, node + vec2(40.0, -30.0));
    }
}

#[test]
fn a_saved_view_reopens_the_same_and_at_rest() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = harness();
    (first.viewer.state.settings.charge, first.viewer.state.style.color) =
        (3.5, Some("degree".into()));
    first.drag_background(PointerButton::Secondary, vec2(200.0, -50.0));
    first.shortcut(Key::S);
    first.enter_path(&folder.path().join("mine"));
    first.await_files();
    assert_eq!(first.count("Saved "), 1);

    let mut second = harness();
    second.shortcut(Key::O);
    second.enter_path(&folder.path().join("mine.json"));
    second.await_files();
    assert_eq!(
        (second.viewer.files.title.as_str(), second.viewer.state.settings.charge),
        ("mine.json", 3.5)
    );
    assert_eq!(second.viewer.state.style, first.viewer.state.view().style);
    assert_eq!(second.document().snapshot.positions, POSITIONS);
    assert_eq!(POSITIONS.map(|at| second.on_screen(at)), POSITIONS.map(|at| first.on_screen(at)));
    assert!(!second.viewer.state.is_running());
}

#[test]
fn a_bad_file_is_told_once_and_the_graph_stays() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cut.json");
    std::fs::write(&path, r#"{"nodes": [{"id": 1}"#).unwrap();
    let mut harness = harness();
    for _ in 0..2 {
        harness.viewer.apply(Action::OpenFiles(vec![path.clone()]));
        harness.await_files();
    }
    assert_eq!((harness.count("cut.json, line 1"), harness.document().graph.node_count()), (1, 3));
}

#[test]
fn a_node_table_is_known_in_either_order_and_warnings_are_shown() {
    let folder = tempfile::tempdir().unwrap();
    let [edges, nodes] = ["a.csv", "b.csv"].map(|name| folder.path().join(name));
    std::fs::write(&edges, "stop1,stop2\n1,2\n2,1\n").unwrap();
    std::fs::write(&nodes, "id,zone,name\n1,2,Harbour\n2,1,Market\n").unwrap();
    for paths in [vec![edges.clone(), nodes.clone()], vec![nodes, edges]] {
        let mut harness = harness();
        harness.viewer.apply(Action::OpenFiles(paths));
        harness.await_files();
        assert_eq!(
            (harness.document().graph.label(0), harness.viewer.files.title.as_str()),
            ("Harbour", "a.csv")
        );
        assert_eq!(harness.count("repeated an earlier pair"), 1);
    }
}

#[test]
fn cancelling_stops_the_reader_and_drops_what_it_brings() {
    let mut harness = harness();
    let (tell, told) = mpsc::channel();
    harness.jobs.are_held.store(true, Ordering::Relaxed);
    let loader: crate::viewer::Loader = Box::new(move |on_progress| {
        tell.send(on_progress(Default::default()).is_break()).unwrap();
        Ok(Graph::from_edges(9, Vec::new()).into())
    });
    harness.viewer.files.load("slow".into(), Source::Loader, loader);
    harness.click("Cancel");
    harness.jobs.are_held.store(false, Ordering::Relaxed);
    harness.settle();
    assert_eq!(told.try_recv(), Ok(true));
    assert!(!harness.commands().iter().any(|command| matches!(command, Command::Open(..))));
}

#[test]
fn a_generated_graph_replaces_the_open_one_in_the_same_theme_and_has_a_command() {
    let mut harness = harness();
    harness.viewer.state.style.theme = Some(ThemeName::Light);
    harness.click("File");
    assert_eq!(harness.count("Copy as command"), 0);
    harness.click("Generate…");
    harness.click("Generate");
    harness.await_files();
    assert_eq!(harness.document().graph.node_count(), 10_000);
    harness.viewer.state.settings.gravity = 0.5;
    harness.viewer.files.command_line = Some(Box::new(|source, view, _| {
        assert_eq!(*source, Source::Generated(GraphKind::Communities, 10_000));
        format!("{} {:?}", view.settings.gravity, view.style.theme)
    }));
    harness.click("File");
    harness.click("Copy as command");
    assert_eq!(harness.count("Copied: 0.5 Some(Light)"), 1);
}

#[test]
fn closing_asks_about_placed_nodes_and_waits_for_a_save_that_succeeds() {
    let folder = tempfile::tempdir().unwrap();
    let mut untouched = harness();
    untouched.shortcut(Key::Q);
    assert!(untouched.viewer.files.wants_to_close);

    let mut harness = harness();
    harness.place_a_node();
    harness.shortcut(Key::Q);
    harness.click("Cancel");
    for (path, closes) in [("no/folder.json", false), ("kept.gexf", true)] {
        assert!(!harness.viewer.files.wants_to_close);
        harness.shortcut(Key::Q);
        harness.click("Save");
        harness.settle();
        harness.enter_path(&folder.path().join(path));
        harness.await_files();
        assert_eq!(
            (harness.viewer.files.wants_to_close, folder.path().join(path).exists()),
            (closes, closes)
        );
        assert_eq!(harness.count("there is no folder"), 1);
    }
}

#[test]
fn opening_asks_too_and_a_failed_open_leaves_the_nodes_unsaved() {
    let mut harness = harness();
    harness.place_a_node();
    harness.viewer.apply(Action::OpenFiles(vec!["nonesuch.csv".into()]));
    assert!(!harness.viewer.files.is_loading());
    harness.click("Discard");
    harness.await_files();
    assert_eq!(harness.count("annot read nonesuch.csv"), 1);
    harness.shortcut(Key::Q);
    assert!(!harness.viewer.files.wants_to_close);
    harness.click("Discard");
    assert!(harness.viewer.files.wants_to_close);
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
    harness.click("Replace");
    harness.await_files();
    assert!(std::fs::read_to_string(&path).unwrap().starts_with("id,x,y\n0,-4,-2"));
}
