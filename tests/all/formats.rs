//! `info`, `generate` and the options that say how to read a graph.

use std::fs::File;
use std::process::Stdio;

use serde_json::json;

use crate::support::Scratch;

#[test]
fn info_counts_what_was_merged_and_tells_it_once() {
    let scratch = Scratch::new();
    scratch.write("g.txt", "a b\nb a\nc c\nd e\n");
    let summary = scratch.json("info g.txt");
    for (key, count) in
        [("nodes", 5), ("edges", 2), ("components", 3), ("self_loops", 1), ("merged_edges", 1)]
    {
        assert_eq!(summary[key], count, "{key}");
    }
    assert_eq!(summary["warnings"].as_array().unwrap().len(), 2);
    assert_eq!(scratch.stderr("info g.txt", 0).lines().count(), 2);
    assert_eq!(scratch.stderr("info g.txt -q", 0), "");
}

#[test]
fn generated_graphs_read_back_with_their_lone_nodes() {
    let scratch = Scratch::new();
    for (name, format) in [("g.csv", "csv"), ("g.txt", "edgelist"), ("g.TSV.gz", "csv")] {
        scratch.run(&format!("generate random --nodes 300 --edges 100 -o {name}"));
        let summary = scratch.json(&format!("info {name}"));
        assert_eq!(
            json!([summary["format"], summary["nodes"], summary["edges"]]),
            json!([format, 300, 100])
        );
    }
    assert_eq!(scratch.run("generate ring --nodes 3 -o -"), "0 1\n1 2\n2 0\n");
}

#[test]
fn a_gzipped_graph_is_recognised_on_standard_input() {
    let scratch = Scratch::new();
    scratch.run("generate grid --nodes 9 -o g.csv.gz");
    let input = File::open(scratch.path("g.csv.gz")).unwrap();
    let output = scratch.command("info - --json").stdin(input).output().unwrap();
    let summary: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(json!([summary["compression"], summary["edges"]]), json!(["gzip", 12]));
}

#[test]
fn node_tables_and_positions_are_joined_on_the_id() {
    let scratch = Scratch::new();
    scratch.write("g.csv", "from,to\na,b\nb,c\n");
    scratch.write("n.csv", "People;;\nAge;Full name;code\n3,5;Ann Lee;a\nNA;Bo;b\n4;Di;d\n");
    scratch.write("p.txt", "a 0 1\nc 2 3\nz 4 5\n");
    let summary = scratch.json("info g.csv --nodes n.csv --positions p.txt");
    assert_eq!(
        json!([summary["nodes"], summary["positioned_nodes"], summary["label"]]),
        json!([4, 2, "Full name"])
    );
    assert_eq!(summary["node_attributes"][0], json!({"name": "Age", "kind": "number"}));

    scratch.write("other.csv", "id,x,y\nq,1,2\n");
    assert!(scratch.stderr("info g.csv --positions other.csv", 1).contains("none of its ids"));
    scratch.write("bad.csv", "id,x,y\na,1,2\nb,1e99,2\n");
    assert!(scratch.stderr("info g.csv --positions bad.csv", 1).contains("bad.csv, line 3"));
}

#[test]
fn a_failure_exits_1_and_a_wrong_call_2() {
    let scratch = Scratch::new();
    scratch.write("old.csv", "kept");
    for (arguments, status, message) in [
        ("info absent.txt", 1, "cannot read absent.txt"),
        ("generate ring --nodes 3 -o absent/g.csv", 1, "there is no folder"),
        ("info", 2, "GRAPH"),
        ("info old.csv --encoding klingon", 2, "no known encoding"),
        ("info - --nodes -", 2, "only one input"),
        ("generate ring --nodes 3 -o g.png", 2, ".png"),
        ("generate random --nodes 3 --edges 4 -o old.csv", 2, "0 to 3 edges, not 4"),
    ] {
        assert!(scratch.stderr(arguments, status).contains(message), "{arguments}");
    }
    assert_eq!(scratch.read("old.csv"), "kept");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let scratch = Scratch::new();
    let mut command = scratch.command("generate grid --nodes 100000 -o -");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
