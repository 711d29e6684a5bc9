//! `springloom measure`.

use serde_json::json;

use crate::support::Scratch;

/// K4, drawn as a square and without a crossing.
fn k4() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("k4.txt", "a b\na c\na d\nb c\nb d\nc d\n");
    scratch.write("square.csv", "id,x,y\na,0,0\nb,2,0\nc,2,2\nd,0,2\n");
    scratch.write("planar.csv", "id,x,y\nd,2,1\na,0,0\nb,4,0\nc,2,4\n");
    let nodes = r#"d [pos="0,2"] c [pos="2,2"] b [pos="2,0"] a [pos="0,0"]"#;
    scratch.write("square.dot", format!("graph {{ {nodes} a -- {{b c d}} b -- {{c d}} c -- d }}"));
    scratch
}

#[test]
fn a_square_scores_the_same_wherever_its_positions_are() {
    let scratch = k4();
    for call in ["square.dot", "k4.txt --positions square.csv", "k4.txt --positions square.dot"] {
        let drawing = &scratch.json(&format!("measure {call}"))["drawings"][0];
        assert_eq!([&drawing["crossings"], &drawing["sampled"]], [&json!(1), &json!(false)]);
        assert_eq!([&drawing["edge_length"]["min"], &drawing["neighbourhood"]], [2.0, 1.0]);
        let mean = drawing["edge_length"]["normalised"]["mean"].as_f64().unwrap();
        assert!((mean - 0.805).abs() < 5e-4, "{mean}");
    }
}

#[test]
fn the_better_drawing_is_marked_and_a_tie_is_not() {
    let scratch = k4();
    let call = "measure k4.txt --positions square.csv --positions planar.csv";
    let text = scratch.run(call);
    let row = |name| text.lines().find(|line| line.starts_with(name)).unwrap().split_whitespace();
    assert!(row("crossings").eq(["crossings", "1", "0", "*"]), "{text}");
    assert!(row("min-angle").take(3).eq(["min-angle", "45.00", "*"]), "{text}");
    assert!(row("neighbourhood").eq(["neighbourhood", "1", "1"]), "{text}");
    assert_eq!(scratch.json(call)["drawings"][1]["best"], json!(["crossings", "mean_angle"]));
}

#[test]
fn without_positions_it_scores_what_layout_writes() {
    let scratch = k4();
    scratch.run("generate tree --nodes 40 -o tree.txt");
    let options = "--model eades --seed 3 --backend cpu";
    scratch.run(&format!("layout tree.txt -o tree.csv {options}"));
    let stress = |call: &str| scratch.json(call)["drawings"][0]["stress"].as_f64().unwrap();
    let laid_out = stress(&format!("measure tree.txt {options}"));
    assert_eq!(laid_out, stress("measure tree.txt --positions tree.csv"));
    assert!(scratch.stderr("measure square.dot --model eades", 0).contains("--lay-out"));
    assert_eq!(
        scratch.json("measure square.dot --lay-out")["drawings"][0]["positions"],
        "laid out"
    );
}

#[test]
fn a_folder_is_summed_up_in_spite_of_a_bad_file() {
    let scratch = k4();
    std::fs::create_dir(scratch.path("all")).unwrap();
    scratch.write("all/bad.gexf", "<gexf><graph><nodes><node");
    scratch.write("all/square.dot", scratch.read("square.dot"));
    scratch.write("=1+1,.txt", "a b\n");
    let errors = scratch.stderr("measure all =1+1,.txt -o table.csv", 1);
    assert!(errors.contains("bad.gexf") && errors.contains("1 of 3 files"), "{errors}");
    let mut table = csv::Reader::from_path(scratch.path("table.csv")).unwrap();
    assert_eq!(&table.headers().unwrap()[4], "crossings");
    let rows: Vec<_> = table.records().map(Result::unwrap).collect();
    assert_eq!(&rows[1][0], "'=1+1,.txt");
    let crossings: Vec<_> = rows.iter().map(|row| &row[4]).collect();
    assert_eq!(crossings, ["1", "0", "0.5", "0.5", "0.5", "0", "1"]);
    assert_eq!(scratch.json("measure square.dot =1+1,.txt")["summary"]["edges"]["mean"], 3.5);
}

#[test]
fn partial_positions_are_refused_even_over_stored_ones() {
    let scratch = k4();
    scratch.write("part.csv", "id,x,y\na,0,0\nb,1,0\nd,1,1\n");
    scratch.write("part.dot", r#"graph { a [pos="0,0"] a -- c }"#);
    for call in ["measure square.dot --positions part.csv", "measure part.dot"] {
        let error = scratch.stderr(call, 1);
        assert!(error.contains("no position for 1 of") && error.contains("\"c\""), "{error}");
    }
}

#[test]
fn wrong_calls_end_with_status_2() {
    let scratch = k4();
    for call in [
        "k4.txt square.dot --positions square.csv",
        "k4.txt --positions square.csv -o square.csv",
        "k4.txt --csv --json",
        "k4.txt -o table.png",
        "k4.txt --parallel-angle 91",
        "- --positions -",
    ] {
        scratch.stderr(&format!("measure {call}"), 2);
    }
}
