//! Faults of a real driver, injected by the Vulkan layer in tests/faulty_driver.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use crate::support::Scratch;
use crate::window::Desktop;

const LAYER_NAME: &str = "VK_LAYER_SPRINGLOOM_faults";
/// `auto` keeps smaller graphs on the CPU.
const NODES: usize = 5000;

/// The folder of the layer, which is compiled on first use.
fn layer() -> &'static Path {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER.get_or_init(|| {
        let folder =
            Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("layer-{}", std::process::id()));
        std::fs::create_dir_all(&folder).unwrap();
        let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/faulty_driver/layer.c");
        // Without `nodelete` its state would be lost with each instance.
        let flags = [
            "-Wall",
            "-Wextra",
            "-Werror",
            "-shared",
            "-fPIC",
            "-Wl,-z,nodelete",
            "-o",
            "layer.so",
        ];
        let compiled = Command::new("cc").arg(source).args(flags).current_dir(&folder).status();
        assert!(compiled.unwrap().success(), "the layer needs the package libvulkan-dev");
        let manifest = serde_json::json!({"file_format_version": "1.1.0", "layer": {
            "name": LAYER_NAME, "type": "GLOBAL", "library_path": "./layer.so",
            "api_version": "1.3.0", "implementation_version": "1", "description": "Injects faults",
        }});
        std::fs::write(folder.join("layer.json"), manifest.to_string()).unwrap();
        folder
    })
}

struct Ended {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

fn run_on_layer(mut command: Command) -> Ended {
    command.env("VK_LAYER_PATH", layer()).env("VK_INSTANCE_LAYERS", LAYER_NAME);
    let output = command.output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ended { status: output.status.code(), stdout, stderr }
}

/// Runs `command` with `fault` from submission `after` on. The fault must strike, and nothing panic.
#[track_caller]
fn run_with(mut command: Command, fault: &str, after: u32) -> Ended {
    command.env("FAULT", fault).env("FAULT_AFTER", after.to_string());
    let ended = run_on_layer(command);
    let stderr = &ended.stderr;
    assert!(stderr.contains(&format!("layer: {fault}\n")), "{fault} never struck: {stderr}");
    assert!(!stderr.contains("panic"), "{fault}: {stderr}");
    ended
}

fn with_grid() -> Scratch {
    let scratch = Scratch::new();
    scratch.run(&format!("generate grid --nodes {NODES} -o large.txt"));
    scratch
}

const HEADLESS_FAULTS: [&str; 4] =
    ["lost-in-submit", "lost-in-wait", "lost-in-status", "dropped-work"];

#[test]
fn under_auto_a_layout_goes_on_with_the_cpu_and_comes_out_untangled() {
    let scratch = with_grid();
    let faults = HEADLESS_FAULTS.into_iter().chain(["short-dispatches"]);
    for (fault, after) in faults.zip([1, 5, 10, 15, 0]) {
        let ended = run_with(scratch.command("layout large.txt -o out.csv --json"), fault, after);
        assert_eq!(ended.status, Some(0), "{fault}: {}", ended.stderr);
        assert_eq!(ended.stderr.matches("going on with the CPU").count(), 1, "{}", ended.stderr);
        let summary: serde_json::Value = serde_json::from_str(&ended.stdout).unwrap();
        assert!(summary["backend"] == "cpu" && summary["settled"] == true, "{fault}: {summary}");
        let measured = scratch.json("measure large.txt --positions out.csv");
        assert_eq!(measured["drawings"][0]["crossings"], 0, "{fault}");
    }
}

#[test]
fn with_backend_gpu_a_layout_ends_with_an_error_and_is_kept_for_recovery() {
    for fault in HEADLESS_FAULTS {
        let scratch = with_grid();
        scratch.write("out.csv", "earlier");
        let ended =
            run_with(scratch.command("layout large.txt -o out.csv --backend gpu"), fault, 20);
        assert_eq!(ended.status, Some(1), "{fault}: {}", ended.stderr);
        assert!(
            ended.stderr.contains("error: the GPU (")
                && ended.stderr.contains("out-recovered.json"),
            "{}",
            ended.stderr
        );
        assert_eq!(scratch.read("out.csv"), "earlier");
        assert_eq!(scratch.json("info out-recovered.json")["positioned_nodes"], NODES);
    }
}

#[test]
fn bench_counts_what_the_driver_sees_and_ticks_make_no_buffers() {
    let scratch = Scratch::new();
    scratch.run("generate grid --nodes 100 -o grid.txt");
    let run = |ticks: u32| {
        let call =
            format!("bench grid.txt --start random --tuning hardware --ticks {ticks} --json");
        let Ended { stdout, stderr, .. } = run_on_layer(scratch.command(&call));
        let summary: serde_json::Value = serde_json::from_str(&stdout).expect(&stderr);
        assert_eq!(summary["tuning"], "hardware");
        assert!(summary["dispatches_without_sort"].as_f64().unwrap() <= 10.0, "{summary}");
        let counted = |key: &str| summary[key].as_f64().unwrap() * f64::from(ticks);
        let seen = stderr.split("layer: counts").nth(1).unwrap().split_whitespace();
        let seen = Vec::from_iter(seen.take(3).map(|count| count.parse::<f64>().unwrap()));
        // What the driver saw beyond the timed ticks, and all its buffers.
        [
            seen[0] - counted("submissions_per_tick"),
            seen[1] - counted("dispatches_per_tick"),
            seen[2],
        ]
    };
    let (few, many) = (run(100), run(1100));
    // The forces whose error is measured may or may not need a sort.
    assert!((few[0] - many[0]).abs() < 1.5 && (few[1] - many[1]).abs() < 11.5, "{few:?} {many:?}");
    // The pools of buffers may be a little fuller in one run than in the other.
    assert!(many[2] - few[2] < 20.0, "{few:?} {many:?}");
}

#[test]
fn the_check_of_adapters_tells_a_sound_driver_from_a_faulty_one() {
    let scratch = Scratch::new();
    let sound = &scratch.json("adapters --check")["adapters"][0];
    assert!(sound["agrees"] == true && sound["tick_ms"].as_f64().unwrap() > 0.0, "{sound}");
    let ended = run_with(scratch.command("adapters --check"), "short-dispatches", 0);
    assert_eq!(ended.status, Some(1));
    assert!(ended.stdout.contains("| **no** |"), "{}", ended.stdout);
    assert!(ended.stderr.contains("error: adapter 1: its results differ"), "{}", ended.stderr);
}

#[test]
fn zero_timestamps_give_wall_time_without_stages() {
    let ended = run_with(
        with_grid().command("bench large.txt --start random --ticks 5 --json"),
        "zero-timestamps",
        0,
    );
    let summary: serde_json::Value = serde_json::from_str(&ended.stdout).unwrap();
    assert_eq!((&summary["backend"], &summary["stages"]), (&"gpu".into(), &serde_json::json!({})));
    assert!(summary["slowest_tick_ms"].as_f64().unwrap() > 0.0);
    assert!(ended.stderr.contains("no usable timestamp"), "{}", ended.stderr);
}

const WINDOW_LOSSES: [&str; 5] =
    ["lost-in-submit", "lost-in-status", "lost-in-acquire", "lost-in-present", "dropped-work"];

/// Thirty frames of a small graph on the GPU, recorded.
fn window(desktop: &Desktop, backend: &str) -> Command {
    desktop.command(&format!("grid.txt --adapter 1 --backend {backend} --frames 30 --ticks-per-frame 1 --timings frames.csv"))
}

#[test]
fn under_auto_the_window_goes_on_with_the_cpu_and_a_new_device() {
    let desktop = Desktop::scaled(1);
    for fault in WINDOW_LOSSES {
        let ended = run_with(window(&desktop, "auto"), fault, 25);
        assert_eq!(ended.status, Some(0), "{fault}: {}", ended.stderr);
        assert_eq!(ended.stderr.matches("going on with the CPU").count(), 1, "{}", ended.stderr);
        let rows = desktop.rows("frames.csv");
        let is_on_cpu = |row: usize| rows[row]["adapter"].contains("thread");
        assert!(rows.len() == 30 && !is_on_cpu(0) && is_on_cpu(29), "{fault}: {rows:?}");
    }
}

#[test]
fn with_backend_gpu_the_window_ends_with_an_error_and_saves_the_layout() {
    for fault in WINDOW_LOSSES {
        let desktop = Desktop::scaled(1);
        let ended = run_with(window(&desktop, "gpu"), fault, 25);
        assert_eq!(ended.status, Some(1), "{fault}: {}", ended.stderr);
        assert!(
            ended.stderr.contains("error: the GPU (")
                && ended.stderr.contains("grid-recovered.json"),
            "{}",
            ended.stderr
        );
        assert_eq!(desktop.scratch.json("info grid-recovered.json")["positioned_nodes"], 100);
    }
}

#[test]
fn a_troubled_surface_costs_no_device_and_few_swapchains() {
    let desktop = Desktop::scaled(1);
    for fault in ["failed-swapchain", "suboptimal"] {
        let Ended { status, stderr, .. } = run_with(window(&desktop, "gpu"), fault, 25);
        assert!(status == Some(0) && !stderr.contains("warning"), "{fault}: {stderr}");
        assert_eq!(stderr.matches("layer: device made").count(), 1, "{stderr}");
        assert!(stderr.matches("layer: swapchain made").count() <= 3, "{stderr}");
    }
}

#[test]
fn with_zero_timestamps_the_window_records_wall_time_and_leaves_the_rest_empty() {
    let desktop = Desktop::scaled(1);
    assert_eq!(run_with(window(&desktop, "gpu"), "zero-timestamps", 0).status, Some(0));
    let rows = desktop.rows("frames.csv");
    assert!(
        rows.iter().any(|row| row["tick_ms"].parse().is_ok_and(|ms: f64| ms > 0.0)),
        "{rows:?}"
    );
    assert!(
        rows.iter().all(|row| row["repulsion_ms"].is_empty() && row["draw_ms"].is_empty()),
        "{rows:?}"
    );
}
