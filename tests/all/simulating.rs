//! `layout`, `bench` and `adapters`.

use std::process::{Command, Output, Stdio};

use crate::support::Scratch;

fn with_grid(nodes: usize) -> Scratch {
    let scratch = Scratch::new();
    scratch.run(&format!("generate grid --nodes {nodes} -o grid.txt"));
    scratch
}

fn without_drivers(scratch: &Scratch, arguments: &str) -> Output {
    let nowhere = scratch.path("no-driver.json");
    let mut command = scratch.command(arguments);
    command
        .env("WGPU_BACKEND", "vulkan")
        .env("VK_ICD_FILENAMES", &nowhere)
        .env("VK_DRIVER_FILES", &nowhere);
    command.output().unwrap()
}

#[test]
fn a_layout_is_seeded_summed_up_and_can_be_started_from() {
    let scratch = with_grid(100);
    for backend in ["gpu", "cpu"] {
        let layout = |rest: &str| format!("layout grid.txt --backend {backend} {rest}");
        let summary = scratch.json(&layout("-o first.csv --seed 3"));
        assert_eq!((&summary["nodes"], &summary["edges"]), (&100.into(), &180.into()));
        assert_eq!((&summary["backend"], &summary["settled"]), (&backend.into(), &true.into()));
        let first = scratch.read("first.csv");
        assert!(first.starts_with("id,x,y\n0,") && first.lines().count() == 101);
        assert_eq!(scratch.run(&layout("-o - --seed 3")), first);
        assert_ne!(scratch.run(&layout("-o - --seed 4")), first);
        assert_eq!(scratch.run(&layout("-o - --positions first.csv --ticks 0")), first);
        assert!(scratch.run(&layout("-o - --dimensions 3 --ticks 3")).starts_with("id,x,y,z\n"));
        assert_eq!(scratch.stderr(&layout("-o - --ticks 1 -q"), 0), "");
    }
}

#[test]
fn timings_have_a_row_per_tick() {
    let scratch = with_grid(100);
    let summary = scratch.json("layout grid.txt -o out.csv --backend gpu --start random --ticks 7 --charge 2.5 --timings times.csv");
    assert_eq!(summary["ticks"], 7);
    let rows: Vec<std::collections::HashMap<String, String>> =
        csv::Reader::from_path(scratch.path("times.csv"))
            .unwrap()
            .deserialize()
            .map(Result::unwrap)
            .collect();
    assert_eq!(rows.len(), 7);
    assert!(
        rows.iter()
            .all(|row| row["charge"] == "2.5" && row["repulsion_ms"].parse::<f64>().unwrap() > 0.0)
    );
}

#[test]
fn bench_reports_the_stages_and_the_error() {
    let scratch = with_grid(2500);
    for backend in ["gpu", "cpu"] {
        let bench = |theta: f32| {
            scratch.json(&format!("bench grid.txt --backend {backend} --ticks 3 --theta {theta}"))
        };
        let (exact, rough) = (bench(0.0), bench(1.0));
        assert_eq!(exact["stages"].as_object().unwrap().len(), 5);
        assert_eq!(exact["interactions_per_node"], 2500.0);
        assert!(
            exact["force_error"].as_f64() < Some(1e-3)
                && rough["force_error"].as_f64() > Some(1e-3)
        );
        assert!(rough["interactions_per_node"].as_f64() < Some(500.0));
    }
}

#[test]
fn without_a_driver_the_cpu_works_and_the_gpu_says_what_to_install() {
    let scratch = with_grid(16);
    let automatic = without_drivers(&scratch, "layout grid.txt -o out.csv");
    assert!(
        automatic.status.success()
            && String::from_utf8_lossy(&automatic.stderr).contains("on the CPU")
    );
    let forced = without_drivers(&scratch, "layout grid.txt -o out.csv --backend gpu");
    assert_eq!(forced.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&forced.stderr).contains("mesa-vulkan-drivers"));
    assert!(
        String::from_utf8_lossy(&without_drivers(&scratch, "adapters").stdout)
            .ends_with("auto picks: cpu\n")
    );
}

#[test]
fn an_adapter_is_chosen_by_its_listed_number() {
    let scratch = with_grid(16);
    let listed = scratch.json("adapters");
    assert_eq!(
        scratch.json("layout grid.txt -o out.csv --adapter 1 --ticks 1")["adapter"],
        listed["adapters"][0]["name"]
    );
    assert!(
        scratch.stderr("layout grid.txt -o out.csv --adapter abacus", 1).contains("there are: 1: ")
    );
}

#[test]
fn wrong_calls_leave_the_files_alone() {
    let scratch = with_grid(16);
    scratch.write("edges.csv", "source,target\na,b\n");
    for (call, cause) in [
        ("layout grid.txt -o edges.csv --friction 1.5", "from 0 to 1"),
        ("layout grid.txt -o edges.csv --charge -1", "from 0 to 10000"),
        ("layout grid.txt -o edges.csv -o out.docx", "cannot write .docx"),
        ("layout grid.txt -o edges.csv --timings times.txt", ".csv or .json"),
        ("layout edges.csv -o edges.csv", "would overwrite"),
        ("bench edges.csv --timings edges.csv", "would overwrite"),
        ("layout grid.txt -o edges.csv --edges-out edges.csv", "twice"),
        ("layout grid.txt -o out.csv --positions edges.csv --timings edges.csv", "would overwrite"),
        ("layout grid.txt -o - --edges-out -", "standard output"),
        ("layout grid.txt -o edges.csv --frame 400", "1280x800"),
        ("bench grid.txt --backend cpu --tuning hardware", "--tuning is for a GPU"),
        ("layout -o edges.csv", "<GRAPH>"),
        ("layuot grid.txt -o edges.csv", "did you mean layout?"),
        ("--charge 2 layout grid.txt -o edges.csv", "put --charge after the command"),
        ("--nodes 5000", "GRAPH"),
    ] {
        assert!(scratch.stderr(call, 2).contains(cause), "{call}");
    }
    assert_eq!(scratch.read("edges.csv"), "source,target\na,b\n");
}

#[test]
fn the_options_for_messages_may_come_before_the_command() {
    let scratch = with_grid(16);
    assert_eq!(scratch.stderr("-q layout grid.txt -o out.csv", 0), "");
    assert_eq!(scratch.run("--json info grid.txt"), scratch.run("info grid.txt --json"));
}

#[test]
fn an_option_is_reported_only_where_it_does_nothing() {
    let scratch = with_grid(16);
    scratch.run("layout grid.txt -o start.csv");
    for (options, idle) in [
        ("--color degree --image-size 90x90", Some("--color, --image-size have")),
        ("--color degree -o view.json", None),
        ("--size degree --no-overlap", None),
        ("--strong-gravity", Some("--strong-gravity has")),
        ("--strong-gravity --gravity 1", None),
        ("--max-ticks 5", Some("--max-ticks has")),
        ("--positions start.csv --start random", Some("--positions has")),
        ("--positions start.csv", None),
    ] {
        let told = scratch.stderr(&format!("layout grid.txt -o out.csv --ticks 0 {options}"), 0);
        let warned =
            told.split_once(" no effect").map(|(before, _)| before.replace("warning: ", ""));
        assert_eq!(warned.as_deref(), idle, "{options}");
    }
    assert!(
        scratch.stderr("bench grid.txt --ticks 1 --shake 2", 0).contains("--shake has no effect")
    );
}

#[test]
fn a_closed_pipe_costs_no_other_output() {
    let scratch = with_grid(16);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = scratch.command("layout grid.txt -o - -o out.csv --edges-out edges.csv");
    let output = command.stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
    assert_eq!(["out.csv", "edges.csv"].map(|name| scratch.read(name).lines().count()), [17, 25]);
}

#[test]
fn a_layout_starts_from_the_positions_in_a_graph_file() {
    let scratch = with_grid(16);
    let first = scratch.run("layout grid.txt -o - -o first.gexf");
    assert_eq!(scratch.run("layout grid.txt --positions first.gexf --ticks 0 -o -"), first);
    scratch.run("generate grid --nodes 16 -o bare.gexf");
    assert!(
        scratch.stderr("layout grid.txt --positions bare.gexf -o -", 1).contains("no position")
    );
}

#[test]
fn a_position_out_of_reach_is_dropped_or_with_pins_refused() {
    let scratch = Scratch::new();
    scratch.write("path.txt", "a b\nb c\nc d\nd e\n");
    scratch.write("far.csv", "id,x,y,fixed\na,0,0,1\nb,1,0,0\nc,2,1,0\nd,3,1,0\ne,3e38,3e38,0\n");
    let call = "layout path.txt --nodes far.csv --start given -o out.csv";
    assert!(scratch.stderr(&format!("{call} --pin fixed"), 1).contains("3e38"));
    scratch.run(call);
    let table = scratch.read("out.csv");
    let mut cells = table.lines().skip(1).flat_map(|row| row.split(',').skip(1));
    assert!(cells.all(|cell| cell.parse::<f32>().unwrap().abs() < 20.0), "{table}");
}

/// The standard output of a `call` that gets Ctrl-C once it has written some `timings`.
#[cfg(unix)]
fn interrupted(scratch: &Scratch, call: &str, timings: &str) -> String {
    let call = format!("{call} --ticks 1000000000 --timings {timings} --json");
    let mut child = scratch.command(&call).stdout(Stdio::piped()).spawn().unwrap();
    while std::fs::metadata(scratch.path(timings)).map_or(0, |file| file.len()) < 1000 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let signal = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    String::from_utf8(output.stdout).unwrap()
}

#[cfg(unix)]
#[test]
fn ctrl_c_writes_the_layout_as_it_stands() {
    let scratch = with_grid(400);
    let summary = interrupted(&scratch, "layout grid.txt -o out.csv", "times.csv");
    assert!(summary.contains(r#""settled":false"#));
    assert_eq!(scratch.read("out.csv").lines().count(), 401);
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_a_bench_with_the_ticks_so_far_and_a_whole_trace() {
    let scratch = with_grid(400);
    let summary = interrupted(&scratch, "bench grid.txt --backend cpu", "times.json");
    let [summary, trace] = [summary, scratch.read("times.json")]
        .map(|text| serde_json::from_str::<serde_json::Value>(&text).unwrap());
    let events = trace["traceEvents"].as_array().unwrap();
    assert_eq!(summary["ticks"], events.iter().filter(|event| event["name"] == "tick").count());
}
