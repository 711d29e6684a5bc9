use glam::{Quat, Vec3, vec2};
use serde_json::{Value, json};

use super::*;
use crate::formats::Loaded;
use crate::physics::{Columns, Cooling};
use crate::scene::ThemeName;

const VERSION_1: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/view-1.json");

fn fixture() -> Loaded {
    Loaded::open(VERSION_1, &Default::default(), &mut |_| std::ops::ControlFlow::Continue(()))
        .unwrap()
}

/// The fixture's graph with another view: what becomes of that, and the warnings.
fn opened_with(view: Value) -> (Option<View>, String) {
    let mut loaded = fixture();
    loaded.report.saved_view = Some(view.to_string());
    (View::take_from(&mut loaded), loaded.report.warnings.join("\n"))
}

#[test]
fn version_1_means_what_it_always_did() {
    let mut loaded = fixture();
    let text = loaded.report.saved_view.clone().unwrap();
    let name = |name: &str| Some(name.to_owned());
    let expected = View {
        settings: Settings {
            model: Model::ForceAtlas2,
            stiffness: 2.5,
            charge: 0.75,
            friction: 0.3,
            time_step: 0.5,
            gravity: 0.125,
            rest_length: 1.5,
            theta: 0.6,
            start: Start::Given,
            seed: 7,
            max_ticks: 500,
            cutoff: Some(40.0),
            frame: Some([200.0, 100.0]),
            lin_log: true,
            strong_gravity: true,
            cooling: Cooling::Exponential,
            simmer: 0.1,
            shakes: 2,
            pack: false,
            columns: Columns {
                charge: name("height"),
                pin: None,
                stiffness: name("span"),
                length: name("span"),
            },
            ..Settings::default()
        },
        style: Style {
            color: name("wood"),
            size: name("height"),
            label: name("latin"),
            edge_color: name("soil"),
            theme: Some(ThemeName::Light),
            node_scale: 1.5,
            edge_width: 2.0,
            edge_opacity: 0.5,
            arrowheads: false,
            legend: false,
            ..Style::default()
        },
        pins: vec![1],
        viewpoint: Some(Viewpoint {
            camera: Camera {
                centre: Vec3::new(1.0, 0.5, 0.0),
                view_from_layout: Quat::from_xyzw(0.0, 0.0, 0.6, 0.8),
                points_per_unit: 60.0,
            },
            size: vec2(640.0, 480.0),
        }),
        is_at_rest: true,
    };
    assert_eq!(View::take_from(&mut loaded).as_ref(), Some(&expected));
    assert_eq!(expected.to_json(&loaded.graph), text);
}

#[test]
fn a_saved_layout_rests_unchanged_and_wakes_around_its_pins() {
    let mut loaded = fixture();
    let view = View::take_from(&mut loaded).unwrap();
    let mut session =
        crate::Session::start(loaded.graph.clone(), view.clone(), crate::Engine::cpu()).unwrap();
    let stored = loaded.graph.stored_positions().unwrap();
    assert!(session.is_at_rest() && session.is_settled());
    assert_eq!((session.layout().unwrap().coordinates(), session.view()), (stored, view));

    session.reheat();
    session.run().unwrap();
    let moved = session.layout().unwrap().coordinates().to_vec();
    assert!(moved[1] == stored[1] && moved[0] != stored[0], "{moved:?}");
}

#[test]
fn missing_fields_take_defaults_and_unknown_ones_are_passed_over() {
    let sparse =
        json!({"version": 1, "settings": {"charge": 3, "spin": {"axis": []}}, "notes": []});
    let settings = Settings { charge: 3.0, start: Start::Given, ..Settings::default() };
    let style = Style::default().theme(ThemeName::Dark);
    let expected = View { settings, style, is_at_rest: true, ..View::default() };
    assert_eq!(opened_with(sparse), (Some(expected), String::new()));
}

#[test]
fn a_newer_or_damaged_view_is_a_warning() {
    for (view, told) in [
        (json!({"version": 2, "settings": 5}), "version 2"),
        (json!({"settings": {}}), "version"),
        (json!("text"), "invalid type"),
        (json!({"version": 1, "settings": {"charge": "much"}}), "much"),
        (json!({"version": 1, "settings": {"friction": 7}}), "friction"),
        (json!({"version": 1, "settings": {"model": "magic"}}), "magic"),
        (json!({"version": 1, "settings": {"dimensions": 4}}), "dimensions"),
        (json!({"version": 1, "settings": {"node_charge": "age"}}), "age"),
        (json!({"version": 1, "looks": {"node_scale": -1}}), "node_scale"),
        (json!({"version": 1, "camera": {"scale": 0}}), "camera"),
        (json!({"version": 1, "camera": {"rotation": [0, 0, 0, 0]}}), "camera"),
    ] {
        let (view, warnings) = opened_with(view);
        assert!(view.is_none() && warnings.contains(told), "{told}: {warnings}");
    }
}

#[test]
fn a_pin_or_a_look_that_names_nothing_costs_only_itself() {
    let looks = json!({"color": "age", "theme": "light"});
    let (view, warnings) =
        opened_with(json!({"version": 1, "pins": ["oak", "yew"], "looks": looks}));
    let View { pins, style, .. } = view.unwrap();
    assert_eq!((pins, style.color, style.theme), (vec![3], None, Some(ThemeName::Light)));
    assert!(warnings.contains("1 of the saved pins") && warnings.contains("age"), "{warnings}");
}
