//! `layout` with `--every`, `--measures`, `--until`, `--tries`, `--project` and `--annotate`.

use crate::support::Scratch;

const LAYOUT: &str = "layout graph.txt --backend cpu";

/// A ring of 24 nodes; with `chords`, far from planar.
fn with_ring(chords: bool) -> Scratch {
    let scratch = Scratch::new();
    let ring = (0..24).map(|node| format!("{node} {}\n", (node + 1) % 24));
    let chords = (0..24).filter(|_| chords).map(|node| format!("{node} {}\n", (node * 7 + 3) % 24));
    scratch.write("graph.txt", ring.chain(chords).collect::<String>());
    scratch
}

fn column(table: &str, name: &str) -> Vec<f64> {
    let mut rows = table.lines().map(|line| line.split(','));
    let place = rows.next().unwrap().position(|heading| heading == name).unwrap();
    rows.map(|mut row| row.nth(place).unwrap().parse().unwrap()).collect()
}

#[test]
fn snapshots_and_the_log_follow_the_run_without_changing_it() {
    let scratch = with_ring(true);
    scratch.run(&format!("{LAYOUT} --ticks 0 -o start.csv"));
    scratch.run(&format!("{LAYOUT} --ticks 50 -o plain.csv"));
    let watched = "-o map.csv -o map.svg --every 20 --measures log.csv --annotate";
    scratch.run(&format!("{LAYOUT} --ticks 50 {watched}"));
    assert_eq!(scratch.read("map.csv"), scratch.read("plain.csv"));
    assert_eq!(scratch.read("map-000000.csv"), scratch.read("start.csv"));
    assert_ne!(scratch.read("map-000020.csv"), scratch.read("map-000040.csv"));
    let log = scratch.read("log.csv");
    assert!(log.contains(",edge_deviation,") && log.contains(",stress_error,"));
    assert_eq!(column(&log, "tick"), [0.0, 20.0, 40.0, 50.0]);
    let pictures = ["map-000000.svg", "map-000020.svg", "map-000040.svg", "map.svg"];
    for (picture, stress) in pictures.into_iter().zip(column(&log, "stress")) {
        assert!(scratch.read(picture).contains(&format!(">stress: {stress:.3}<")), "{picture}");
    }
}

#[test]
fn until_stops_at_the_first_tick_that_meets_it_or_says_that_none_did() {
    let scratch = with_ring(false);
    let call = format!("{LAYOUT} --start random -o map.csv");
    let summary =
        scratch.json(&format!("{call} --until crossings<=3 --every 1 --measures log.csv"));
    assert_eq!((&summary["until"]["met"], &summary["settled"]), (&true.into(), &false.into()));
    let crossings = column(&scratch.read("log.csv"), "crossings");
    assert!(crossings.len() > 1);
    assert_eq!(summary["ticks"], crossings.iter().position(|&count| count <= 3.0).unwrap());
    assert_eq!(summary["ticks"], crossings.len() - 1);

    let summary = scratch.json(&format!("{call} --until stress<0"));
    assert_eq!((&summary["until"]["met"], &summary["settled"]), (&false.into(), &true.into()));
    assert!(scratch.stderr(&format!("{call} --until stress<0"), 0).contains("not met"));
}

#[test]
fn tries_keep_the_layout_of_the_best_seed() {
    let scratch = with_ring(true);
    let call = format!("{LAYOUT} --start random");
    for (measure, sign) in [("stress", 1.0), ("mean-angle", -1.0)] {
        let summary =
            scratch.json(&format!("{call} -o best.json --seed 5 --tries 4 --best {measure}"));
        let tries = summary["tries"].as_array().unwrap();
        assert_eq!(Vec::from_iter(tries.iter().map(|one| one["seed"].clone())), [5, 6, 7, 8]);
        let cost = |one: &serde_json::Value| sign * one["value"].as_f64().unwrap();
        assert!(tries.iter().all(|one| cost(one) >= cost(&summary["best"])));
        assert!(tries.iter().any(|one| cost(one) > cost(&summary["best"])));
        scratch.run(&format!("{call} -o alone.json --seed {}", summary["best"]["seed"]));
        assert_eq!(scratch.read("best.json"), scratch.read("alone.json"));
    }
}

#[test]
fn the_best_projection_is_flat_and_beats_the_front_view() {
    let scratch = with_ring(true);
    let call = format!("{LAYOUT} --dimensions 3 --project best --tries 1 --measures log.csv");
    // By chance the front view can be the best, so several layouts are tried.
    let gains = [1, 2, 3, 4].map(|seed| {
        let summary = scratch.json(&format!("{call} --seed {seed} -o flat.csv"));
        assert_eq!(scratch.read("flat.csv").lines().next(), Some("id,x,y"));
        let front = *column(&scratch.read("log.csv"), "crossings").last().unwrap();
        front - summary["best"]["value"].as_f64().unwrap()
    });
    assert!(gains.iter().all(|&gain| gain >= 0.0) && gains.iter().sum::<f64>() > 0.0, "{gains:?}");
}

#[test]
fn mistakes_are_refused_before_anything_is_written() {
    let scratch = with_ring(false);
    scratch.write("map-000020.csv", "a,b\n");
    for (options, cause) in [
        ("--until crossings", "neighbourhood"),
        ("--until beauty>1", "neighbourhood"),
        ("--until stress<nan", "a number"),
        ("--tries 2 --best beauty", "neighbourhood"),
        ("--best stress", "--tries"),
        ("--tries 0", "--tries"),
        ("--every 0", "--every"),
        ("--every 5 -o -", "--every"),
        ("--every 5 --nodes map-000020.csv", "overwrite"),
        ("--measures log.svg", ".csv"),
        ("--measures map.csv", "twice"),
        ("--measures - -o -", "standard output"),
        ("--annotate", ".svg"),
        ("--project best", "--dimensions 3"),
    ] {
        let told = scratch.stderr(&format!("{LAYOUT} -o map.csv {options}"), 2);
        assert!(told.contains(cause), "{options}: {told}");
    }
    scratch.stderr(&format!("{LAYOUT} -o map.csv --measures nowhere/log.csv"), 1);
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn ctrl_c_writes_the_best_try_so_far() {
    let scratch = with_ring(true);
    let call = format!("{LAYOUT} --start random -o map.csv");
    let mut command = scratch.command(&format!("{call} --tries 1000000 --every 100000 --json"));
    command.args(["--seed", "1"]).stdout(std::process::Stdio::piped());
    let mut child = command.spawn().unwrap();
    while !scratch.path("map-seed4-000000.csv").exists() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let kill = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    let summary: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let kept = scratch.read("map.csv");
    scratch.run(&format!("{call} --seed {}", summary["best"]["seed"]));
    assert_eq!(scratch.read("map.csv"), kept);
}
