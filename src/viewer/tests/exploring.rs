//! Searching, picking, pinning and growing, with the test standing in for the worker.

use glam::vec3;

use super::*;
use crate::Dimensions;
use crate::graph::{Column, GraphBuilder};

const NAMES: [&str; 6] = ["Dog", "puppy", "animal", "cat", "dogma", "poodle"];
const PLACES: [Vec3; 6] = [
    vec3(0.0, 0.0, 0.0),
    vec3(3.0, 1.0, 0.0),
    vec3(-90.0, 20.0, 0.0),
    vec3(-95.0, 40.0, 0.0),
    vec3(-40.0, -50.0, 0.0),
    vec3(-1.0, -3.0, 0.0),
];

impl Harness {
    fn animals(scale: f32) -> Self {
        let (mut builder, mut names) = (GraphBuilder::new(), Column::new("name"));
        for (node, name) in NAMES.into_iter().enumerate() {
            builder.node(&format!("n{node}"));
            names.set(node, name);
        }
        for [source, target] in [[0, 1], [0, 2], [2, 3], [0, 5]] {
            builder.edge(source, target);
        }
        builder.add_node_column(names);
        Self::showing(scale, builder.build(), PLACES.to_vec(), Settings::default())
    }

    /// Long enough after the last click not to make a double one.
    fn click_at(&mut self, place: Pos2) {
        (0..40).for_each(|_| self.frame(Vec::new()));
        self.drag(PointerButton::Primary, place, place);
        self.settle();
    }

    fn search(&mut self, query: &str) {
        self.press(Key::Slash);
        self.frame(vec![Event::Text(query.to_owned())]);
        self.settle();
    }

    fn shows_text(&mut self, text: &str) -> bool {
        self.settle();
        self.widgets.iter().any(|widget| widget.label == text)
    }

    fn click_row(&mut self, name: &str, share: f32) {
        let place = self.find(Role::ListItem, name).lerp_inside(vec2(share, 0.5));
        self.click_on(place);
    }

    fn select(&mut self, nodes: &[u32]) {
        self.viewer.apply(Action::Select(nodes.into()));
    }

    fn names(&self, nodes: impl IntoIterator<Item = u32>) -> Vec<&str> {
        nodes.into_iter().map(|node| self.document().name(node)).collect()
    }

    fn selected(&self) -> Vec<&str> {
        self.names(self.viewer.state.selection.nodes().iter().copied())
    }

    /// Opens the part that was asked for, and gives the names in it and the nodes that may move.
    fn open_part(&mut self) -> (Vec<&str>, Option<Vec<usize>>) {
        let Some(Command::ShowPart(plan)) = self.commands().pop() else { panic!("no part") };
        let given = plan.graph.positions().unwrap().iter().zip(0..);
        let placed =
            given.map(|(&at, node)| if at.is_finite() { at } else { Vec3::Y * node as f32 });
        let (count, part) =
            (plan.graph.node_count() as u32, document(plan.graph.clone(), placed.collect()));
        self.viewer.receive(Report::ViewChanged(Document { looks: plan.looks, ..*part }.into()));
        self.settle();
        (self.names(0..count), plan.moving)
    }
}

#[test]
fn a_name_is_typed_and_flown_to_and_a_far_neighbour_gets_a_signpost() {
    let mut harness = Harness::animals(1.0);
    harness.search("DOG");
    assert!(harness.shows_text("dogma") && harness.commands().is_empty());
    harness.press(Key::Enter);
    harness.settle();
    assert_eq!(harness.selected(), ["Dog"]);
    assert!(harness.document().looks.is_dimmed(3) && !harness.document().looks.is_dimmed(2));
    let (canvas, dog) = (harness.find(Role::Canvas, "Picture"), harness.on_screen(PLACES[0]));
    assert!(dog.distance(canvas.center()) < 150.0);
    assert!(dog.distance(harness.on_screen(PLACES[1])) > 100.0);
    assert!(!canvas.contains(harness.on_screen(PLACES[2])));

    let signpost = harness.find(Role::Link, "animal").center();
    assert!(signpost.x < dog.x - 200.0);
    harness.click_at(signpost);
    assert_eq!(harness.selected(), ["animal"]);
    harness.press(Key::Escape);
    assert!(harness.selected().is_empty() && !harness.document().looks.is_dimmed(4));
}

#[test]
fn matches_are_chosen_by_arrow_or_click_and_typing_triggers_no_key() {
    let mut harness = Harness::animals(1.0);
    harness.search("dog");
    harness.press(Key::ArrowDown);
    harness.press(Key::Enter);
    assert_eq!(harness.selected(), ["dogma"]);
    harness.search("N3");
    [Key::P, Key::I, Key::Space].into_iter().for_each(|key| harness.press(key));
    harness.click_row("cat", 0.2);
    assert!(harness.selected() == ["cat"] && harness.commands().is_empty());
    harness.search("x");
    harness.press(Key::Escape);
    assert_eq!(harness.selected(), ["cat"], "Escape only leaves the field");
}

#[test]
fn typing_goes_on_while_the_names_are_being_read() {
    let mut harness = Harness::animals(1.0);
    harness.jobs.are_held.store(true, Ordering::Relaxed);
    harness.press(Key::Slash);
    for letters in ["p", "oo"] {
        harness.frame(vec![Event::Text(letters.to_owned())]);
        assert_eq!(harness.count("Reading the names"), 1);
    }
    harness.jobs.are_held.store(false, Ordering::Relaxed);
    assert!(harness.shows_text("poodle") && !harness.shows_text("puppy"));
}

#[test]
fn enter_waits_for_the_names() {
    let mut harness = Harness::animals(1.0);
    harness.jobs.are_held.store(true, Ordering::Relaxed);
    harness.search("cat");
    harness.press(Key::Enter);
    harness.jobs.are_held.store(false, Ordering::Relaxed);
    harness.settle();
    assert_eq!(harness.selected(), ["cat"]);
}

#[test]
fn in_a_small_window_the_inspector_hides_neither_the_search_nor_a_warning() {
    let mut harness = Harness::animals(1.0);
    harness.size = vec2(700.0, 330.0);
    harness.viewer.receive(Report::Warning("Mind the gap.".to_owned()));
    harness.settle();
    harness.select(&[0]);
    harness.settle();
    let mut layer_over = |role, label| {
        let place = harness.find(role, label).center();
        harness.context.layer_id_at(place)
    };
    let inspector = layer_over(Role::Button, "Go to");
    assert_ne!(layer_over(Role::Button, "?"), inspector);
    let warning = harness.find(Role::Label, "Mind the gap.").center() + vec2(150.0, 0.0);
    assert_ne!(harness.context.layer_id_at(warning), inspector);
    harness.search("dogm");
    harness.click_row("dogma", 0.8);
    assert_eq!(harness.selected(), ["dogma"]);
}

#[test]
fn a_click_takes_the_very_node_at_any_scale_turn_and_zoom() {
    let place = |node: u32| vec3((node % 100) as f32, (node / 100) as f32, 0.0);
    for scale in [1.0, 1.5, 2.0] {
        let graph = Graph::from_edges(10_000, Vec::new());
        let places = (0..10_000).map(place).collect();
        let mut harness = Harness::showing(scale, graph, places, Settings::default());
        for points_per_unit in [0.8, 6.0, 90.0] {
            let mut camera =
                crate::scene::Camera { centre: place(5050), points_per_unit, ..Default::default() };
            camera.rotate(points_per_unit);
            harness.viewer.state.canvas.steering.look_through(camera);
            harness.select(&[]);
            harness.settle();
            for node in [5050, 5051, 5151] {
                harness.click_at(harness.on_screen(place(node)) + vec2(0.2, -0.2));
                assert_eq!(
                    harness.viewer.state.selection.nodes(),
                    [node],
                    "{scale} {points_per_unit}"
                );
            }
        }
    }
}

#[test]
fn a_box_selects_and_the_selection_is_dragged_and_pinned_as_one() {
    let mut harness = Harness::animals(1.5);
    let [animal, cat] = [2, 3].map(|node| harness.on_screen(PLACES[node]));
    let (pos, end) = (animal + vec2(40.0, 30.0), cat - vec2(30.0, 30.0));
    let (button, modifiers) = (PointerButton::Primary, Modifiers::SHIFT);
    harness.frame(vec![Event::PointerMoved(pos)]);
    harness.frame(vec![Event::PointerButton { pos, button, pressed: true, modifiers }]);
    harness.button(end, button, false);
    assert_eq!(harness.selected(), ["animal", "cat"]);

    harness.drag(button, animal, animal + vec2(50.0, 0.0));
    let [Command::Drag(held), Command::Release(released)] = &harness.commands()[..] else {
        panic!("they are held and released");
    };
    let ([(2, one), (3, other)], [2, 3]) = (&held[..], &released[..]) else { panic!("both are") };
    let (one, other) = (*one, *other);
    assert!(harness.on_screen(other).distance(cat + vec2(50.0, 0.0)) < 0.01);
    assert!((other - one).distance(PLACES[3] - PLACES[2]) < 1e-4);

    harness.press(Key::P);
    assert!(
        matches!(&harness.commands()[..], [Command::SetPinned(nodes, true)] if nodes == &[2, 3])
    );
    harness.viewer.state.document.as_mut().unwrap().status.pinned = vec![2, 3];
    harness.click("Unpin");
    assert!(matches!(harness.commands()[..], [Command::SetPinned(_, false)]));
}

#[test]
fn in_space_the_nearest_node_is_picked_and_dragged_in_the_plane_of_the_view() {
    let places = vec![Vec3::NEG_Z, Vec3::Z, vec3(3.0, 3.0, 0.0), vec3(-3.0, -3.0, 0.0)];
    let graph = Graph::from_edges(4, vec![[0, 2], [0, 3]]);
    let mut harness =
        Harness::showing(2.0, graph, places, Settings::default().dimensions(Dimensions::Three));
    harness.click_at(harness.on_screen(Vec3::ZERO));
    assert_eq!(harness.selected(), ["1"]);
    harness.press(Key::Escape);
    let half_turn = vec2(std::f32::consts::PI / 0.006, 0.0);
    harness.drag_background(PointerButton::Primary, half_turn);
    harness.click_at(harness.on_screen(Vec3::ZERO));
    assert_eq!(harness.selected(), ["0"]);

    harness.drag_background(PointerButton::Primary, vec2(60.0, 90.0));
    let goal = pos2(600.0, 600.0);
    harness.drag(PointerButton::Primary, harness.on_screen(Vec3::NEG_Z), goal);
    let Command::Drag(held) = harness.commands().remove(0) else { panic!("nothing is held") };
    let [(0, at)] = held[..] else { panic!("node 0 is held") };
    let camera = harness.viewer.state.canvas.steering.camera();
    assert!((camera.nearness(at) - camera.nearness(Vec3::NEG_Z)).abs() < 1e-4);
    assert!(harness.on_screen(at).distance(goal) < 0.01);
}

#[test]
fn a_view_grows_and_shrinks_in_the_colours_of_the_whole_which_then_returns() {
    let mut harness = Harness::animals(1.0);
    harness.viewer.apply(Action::Visit(3));
    harness.settle();
    let (looks, camera) =
        (harness.document().looks.clone(), harness.viewer.state.canvas.steering.camera());
    harness.press(Key::I);
    assert_eq!(harness.open_part(), (vec!["cat"], None));
    harness.click("Add 1 neighbour");
    assert_eq!(harness.open_part(), (vec!["animal", "cat"], Some(vec![0])));
    assert_eq!(harness.document().snapshot.positions[1], PLACES[3]);
    assert_eq!(harness.document().looks.nodes[..], looks.nodes[2..4]);
    harness.search("puppy");
    harness.press(Key::Enter);
    assert_eq!(harness.open_part(), (vec!["puppy", "animal", "cat"], Some(vec![0])));
    harness.press(Key::Delete);
    assert_eq!(harness.open_part(), (vec!["animal", "cat"], Some(Vec::new())));

    harness.select(&[0]);
    harness.viewer.state.settings.charge = 9.0;
    harness.click("Whole graph");
    let Some(Command::ShowWhole(looks)) = harness.commands().pop() else { panic!("no way back") };
    let graph = Graph::clone(&harness.viewer.state.growing.whole(harness.document()).graph);
    let whole = Document { looks, ..*document(graph, PLACES.to_vec()) };
    harness.viewer.receive(Report::ViewChanged(whole.into()));
    assert!(!harness.shows_text("Whole graph") && harness.commands().is_empty());
    assert_eq!((harness.selected(), harness.viewer.state.settings.charge), (vec!["animal"], 1.0));
    assert_eq!(harness.viewer.state.canvas.steering.camera(), camera);
}

#[test]
fn a_hub_lists_only_the_neighbours_in_sight_and_they_can_be_clicked() {
    let graph = Graph::from_edges(20_000, (1..20_000).map(|leaf| [0, leaf]).collect());
    let places = (0..20_000).map(|node| vec3((node % 200) as f32, (node / 200) as f32, 0.0));
    let mut harness = Harness::showing(1.0, graph, places.collect(), Settings::default());
    harness.select(&[0]);
    assert!(harness.shows_text("19,999") && harness.widgets.len() < 400);
    harness.click_row("12", 0.2);
    assert_eq!(harness.selected(), ["12"]);
}

#[test]
fn the_help_opens_and_closes_and_leaves_the_selection() {
    let mut harness = Harness::animals(1.0);
    harness.select(&[0]);
    for key in [Key::Questionmark, Key::F1] {
        harness.press(key);
        assert!(harness.shows_text("Keys and pointer"));
        harness.press(Key::Escape);
        assert!(!harness.shows_text("Keys and pointer") && harness.selected() == ["Dog"]);
    }
}

#[test]
fn no_node_is_sent_by_its_number_while_the_view_changes() {
    let mut harness = Harness::animals(1.0);
    let (button, cat) = (PointerButton::Primary, harness.on_screen(PLACES[3]));
    harness.select(&[3]);
    harness.button(cat, button, true);
    harness.frame(vec![Event::PointerMoved(cat + vec2(30.0, 0.0))]);
    harness.press(Key::I);
    harness.button(cat + vec2(30.0, 0.0), button, false);
    assert!(
        matches!(&harness.commands()[..], [Command::Drag(held), Command::Release(released)] if held[0].0 == 3 && *released == [3])
    );

    harness.press(Key::I);
    harness.press(Key::P);
    harness.viewer.apply(Action::RemoveOverlaps);
    harness.drag(button, cat, cat + vec2(30.0, 0.0));
    assert!(matches!(harness.commands()[..], [Command::ShowPart(_)]));
}

#[test]
fn overlaps_are_removed_by_the_sizes_that_are_drawn() {
    let mut harness = Harness::animals(1.0);
    harness.viewer.state.style.node_scale = 3.0;
    harness.open_section("More physics");
    harness.click("Remove overlaps");
    let Some(Command::RemoveOverlaps(radii)) = harness.commands().pop() else { panic!("none") };
    let mut picture = harness.picture();
    for (points_per_unit, least_share) in [(0.001, 0.99), (1.0, 0.0), (100.0, 0.0)] {
        picture.camera.points_per_unit = points_per_unit;
        for (radius, look) in radii.iter().zip(&*harness.document().looks.nodes) {
            let drawn = picture.node_radius() * look.size / points_per_unit;
            assert!((least_share..=1.0).contains(&(drawn / radius)), "{radius} for {drawn}");
        }
    }
}

#[test]
fn a_turned_view_is_saved_even_when_it_is_fitted() {
    let mut harness = Harness::animals(1.0);
    assert!(harness.viewer.state.view().viewpoint.is_none());
    harness.drag_background(PointerButton::Secondary, vec2(200.0, 0.0));
    harness.press(Key::F);
    harness.settle();
    assert_eq!(harness.viewer.state.view().viewpoint.unwrap().camera, harness.picture().camera);
}
