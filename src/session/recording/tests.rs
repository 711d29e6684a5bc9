//! Both formats, read back.

use std::collections::HashMap;

use serde_json::Value;

use super::*;

const ADAPTER: &str = "=odd, \"adapter\"";

/// Two frames, the second with two ticks and a moved slider, then a lone tick without stages.
fn record(name: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    let facts = RunFacts { adapter: ADAPTER.to_owned(), nodes: 3, edges: 2 };
    let mut recorder =
        Recorder::new(name, Box::new(std::fs::File::create(&path).unwrap()), facts, Instant::now())
            .unwrap();
    let started = Instant::now();
    let tick = |tick, stage_ms| TickTiming {
        tick,
        ordinal: tick,
        started,
        tick_ms: 5.0 * stage_ms,
        stage_ms: Some([stage_ms; 5]),
    };
    let idle =
        FrameTiming { frame: 1, started, frame_ms: 9.0, draw_ms: None, tick: 0, ticks: vec![] };
    recorder.record_frame(&idle, &Settings::default()).unwrap();
    let ticks = vec![tick(1, 1.0), tick(2, 2.0)];
    let busy = FrameTiming { frame: 2, draw_ms: Some(4.0), tick: 2, ticks, ..idle };
    let settings = Settings { time_step: 0.5, ..Settings::default() };
    recorder.record_frame(&busy, &settings).unwrap();
    recorder.record_tick(&TickTiming { stage_ms: None, ..tick(3, 1.0) }, &settings).unwrap();
    recorder.finish().unwrap();
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn a_table_holds_means_per_tick_and_leaves_the_unmeasured_empty() {
    let text = record("timings.CSV");
    let rows: Vec<HashMap<String, String>> =
        csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect();
    let column = |name: &str| rows.iter().map(|row| row[name].as_str()).collect::<Vec<_>>();
    assert_eq!(column("frame"), ["1", "2", ""]);
    assert_eq!(column("tick"), ["0", "2", "3"]);
    assert_eq!(column("tick_ms"), ["", "7.5000", "5.0000"]);
    assert_eq!(column("repulsion_ms"), ["", "1.5000", ""]);
    assert_eq!(column("draw_ms"), ["", "4.0000", ""]);
    assert_eq!(column("time_step"), ["1", "0.5", "0.5"]);
    assert_eq!(rows[0]["adapter"], format!("'{ADAPTER}"));
}

#[test]
fn a_trace_is_json_whose_ticks_follow_one_another() {
    let trace: Value = serde_json::from_str(&record("timings.json")).unwrap();
    assert_eq!(trace["otherData"]["adapter"], ADAPTER);
    let events = trace["traceEvents"].as_array().unwrap();
    let named = |name: &str| events.iter().filter(|e| e["name"] == name).collect::<Vec<_>>();
    let ticks = named("tick");
    assert_eq!((named("frame").len(), ticks.len(), named("springs").len()), (2, 3, 2));
    assert_eq!(ticks[1]["ts"].as_u64().unwrap(), ticks[0]["ts"].as_u64().unwrap() + 5000);
    let steps: Vec<_> = named("time_step").iter().map(|e| &e["args"]["value"]).collect();
    assert_eq!(steps, [1.0, 0.5]);
}

#[test]
fn checking_a_path_names_the_fault_and_harms_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let check = |name| {
        crate::Session::check_timings_path(folder.path().join(name)).map_err(|e| e.to_string())
    };
    assert!(check("timings.txt").unwrap_err().contains(".csv or .json"));
    assert!(check("missing/timings.csv").unwrap_err().contains("timings.csv"));
    std::fs::write(folder.path().join("old.csv"), "kept").unwrap();
    assert_eq!((check("old.csv"), check("new.csv")), (Ok(()), Ok(())));
    assert_eq!(std::fs::read_to_string(folder.path().join("old.csv")).unwrap(), "kept");
    assert!(!folder.path().join("new.csv").exists());
}
