//! The view that `layout` saves in JSON, and takes up again.

use serde_json::Value;

use crate::support::Scratch;

fn with_fixture() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("view.json", include_str!("../fixtures/view-1.json"));
    scratch
}

fn parsed(scratch: &Scratch, name: &str) -> Value {
    serde_json::from_str(&scratch.read(name)).unwrap()
}

#[test]
fn a_saved_layout_comes_back_byte_for_byte_without_a_tick() {
    let scratch = Scratch::new();
    scratch.run("generate small-world --nodes 60 -o graph.txt");
    for (space, backend) in [(2, "cpu"), (3, "gpu")] {
        let options = format!("--dimensions {space} --charge 2 --color degree");
        scratch.run(&format!("layout graph.txt {options} --backend cpu -o first.json"));
        let summary = scratch.json(&format!("layout first.json --backend {backend} -o again.json"));
        assert!(summary["ticks"] == 0 && summary["settled"] == true, "{summary}");
        assert_eq!(scratch.read("again.json"), scratch.read("first.json"));
        let view = &parsed(&scratch, "again.json")["springloom"];
        assert!(view["settings"]["charge"] == 2.0 && view["looks"]["color"] == "degree", "{view}");
    }
}

#[test]
fn options_overrule_the_saved_ones_and_physics_wakes_the_layout() {
    let scratch = with_fixture();
    let before = parsed(&scratch, "view.json");
    assert_eq!(scratch.json("layout view.json --theme dark -o dark.json")["ticks"], 0);
    let dark = &parsed(&scratch, "dark.json")["springloom"];
    assert!(dark["looks"]["theme"] == "dark" && dark["looks"]["color"] == "wood");
    assert_eq!(dark["camera"], before["springloom"]["camera"]);

    // 1 is also the default, and must still count as given.
    assert_ne!(scratch.json("layout view.json --charge 1 -o woken.json")["ticks"], 0);
    let woken = parsed(&scratch, "woken.json");
    let settings = &woken["springloom"]["settings"];
    assert!(settings["charge"] == 1.0 && settings["stiffness"] == 2.5, "{settings}");
    assert_eq!(woken["nodes"][1], before["nodes"][1]);
    assert_ne!(woken["nodes"][0], before["nodes"][0]);

    scratch.run("layout view.json --ignore-view -o fresh.json");
    let fresh = &parsed(&scratch, "fresh.json")["springloom"];
    assert!(fresh["settings"]["model"] == "auto" && fresh["pins"][0].is_null(), "{fresh}");
}

#[test]
fn a_newer_view_costs_a_warning_and_not_the_graph() {
    let scratch = with_fixture();
    scratch.write("new.json", scratch.read("view.json").replace("\"version\":1", "\"version\":2"));
    let told = scratch.stderr("layout new.json -o out.csv", 0);
    assert_eq!(told.matches("version 2").count(), 1, "{told}");
    assert_eq!(scratch.read("out.csv").lines().count(), 5);
}

#[test]
fn a_picture_is_drawn_through_the_saved_camera() {
    let scratch = with_fixture();
    scratch
        .write("near.json", scratch.read("view.json").replace("\"scale\":60.0", "\"scale\":200"));
    for (name, shows_all) in [("view", true), ("near", false)] {
        scratch.run(&format!("layout {name}.json -o map.svg"));
        let map = scratch.read("map.svg");
        assert!(map.contains(r#"width="640" height="480""#) && map.contains("Ulmus"), "{map}");
        assert_eq!(map.contains("Taxus"), shows_all, "{name}");
    }
}
