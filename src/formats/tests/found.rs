//! Faults that the fuzzer or a reading of the code found, each in its smallest form.

use super::*;

#[track_caller]
fn assert_survives(extensions: &[&str], texts: &[&str]) {
    for (text, extension) in
        texts.iter().flat_map(|text| extensions.iter().map(move |it| (text, it)))
    {
        let graph = load(text).graph;
        assert_eq!(round_trip::check_soundness(&graph), Ok(()), "{text}");
        assert_eq!(round_trip::check(&graph, extension), Ok(()), "{text}");
    }
}

fn node_values(graph: &Graph, name: &str) -> String {
    let column = graph.node_column(name).unwrap();
    let values: Vec<_> =
        (0..graph.node_count()).map(|node| column.text(node).unwrap_or("-")).collect();
    values.join(" ")
}

#[test]
fn written_lists_and_tables_pass_for_nothing_else() {
    assert_survives(
        &["txt", "csv"],
        &[
            r#"graph { "graph[" -- a }"#,
            "graph { a -- b -- 7 }",
            "graph { actors -- films }",
            "graph { source -- weight }",
            "graph { a -- b [weight=1247652859] c d e }",
            "graph { a -- pp [weight=1] }",
            "graph { 3 -- 3; 2 -- 3; 1 -- 3; 1 -- 2 }",
            "graph { 0 -- 1 [weight=0] 1 -- 0 [weight=1] 0 -- 1 [weight=0] }",
            r#"graph { "*Vertices" -- 3 }"#,
        ],
    );
}

#[test]
fn a_byte_order_mark_in_a_text_survives_a_table() {
    assert_survives(&["csv", "txt"], &["graph { 5 -- \u{feff}5 [note=x\u{feff}] }"]);
}

#[test]
fn attributes_do_not_turn_into_directions() {
    assert_survives(
        &round_trip::EXTENSIONS,
        &[
            "graph { a -- b [type=Directed] }",
            "graph { a -- b [directed=TRUE] }",
            "digraph { a -> b [directed=true] a -> c [directed=false] }",
        ],
    );
}

#[test]
fn extreme_positions_survive_the_scale_of_dot() {
    let huge = r#"graph { a [pos="0,0"] b [pos="1,1"] c [pos="3e38,0"] a -- b }"#;
    assert_survives(&["dot"], &[huge]);
    let Loaded { graph, report } = load(r#"graph { springloom_scale=1e-30 a [pos="1e30,0"] }"#);
    assert!(graph.positions().is_none() && report.warnings[0].contains("1 position"));
}

#[test]
fn a_colour_stays_the_same_in_dot() {
    assert_survives(
        &["dot"],
        &[r#"{"nodes":[{"id":"a","color":"green"},{"id":"b","color":"gray"}]}"#],
    );
}

#[test]
fn text_that_looks_typed_stays_text_where_the_format_can_tell() {
    let text = r#"{"nodes":[{"id":"a","label":"7","code":"7","word":"true","pos":"[1,2]","x":3,"y":4}],
        "links":[{"source":"a","target":"a","label":"false"}]}"#;
    assert_survives(&["json", "gml", "gexf", "graphml"], &[text]);
    assert_eq!(load(text).graph.positions().unwrap(), [Vec3::new(3.0, 4.0, 0.0)]);
}

#[test]
fn a_zero_character_is_written_with_a_warning() {
    let graph = load(r#"{"nodes":["a\u0000"]}"#).graph;
    for extension in round_trip::EXTENSIONS {
        assert_eq!(save_as(extension, &graph, None).1.is_empty(), extension == "json");
    }
}

#[test]
fn a_node_of_dot_can_take_a_default_back() {
    let text = r#"graph { node [label=x fillcolor=red shape=box] a [label="\N" fillcolor=""] b [label="" shape=""] c }"#;
    let values = ["label", "color", "shape"].map(|name| node_values(&load(text).graph, name));
    assert_eq!(values, ["- - x", "- #ff0000 #ff0000", "box - box"]);
    assert!(load(r#"graph { node [label=x] a [label=""] }"#).graph.node_columns().is_empty());
}

#[test]
fn later_columns_do_not_wipe_out_earlier_ones() {
    let project = load("*Vertices 1\n1 Ann\n*Edges\n*Partition label\n*Vertices 1\n5\n").graph;
    assert_eq!(["label", "label_attribute"].map(|name| node_values(&project, name)), ["Ann", "5"]);
    let joined = load_with_nodes("graph { a [label=Ann] b [label=Bo] }", "id,label\nb,Bea\n");
    assert_eq!(node_values(&joined.graph, "label"), "Ann Bea");
}

#[test]
fn one_late_and_wide_row_cannot_fill_the_memory() {
    let (blank_lines, values) = ("\n".repeat(400_000), "1 ".repeat(256));
    let table = format!(
        "from,to{}\n{}a,b{}\n",
        ",c".repeat(2000),
        "a,b\n".repeat(50_000),
        ",x".repeat(2000)
    );
    for (text, format) in
        [(table, Format::Csv), (format!("400001 0 10 256\n{blank_lines}{values}\n"), Format::Metis)]
    {
        let options = ReadOptions { format: Some(format), ..ReadOptions::default() };
        assert!(load_with(text, &options).unwrap_err().to_string().contains("hardly any values"));
    }
}

#[test]
fn a_table_may_be_very_wide() {
    let names: String = (0..20_000).map(|column| format!(",c{column}")).collect();
    let graph = load(format!("source,target{names}\na,b{}\n", ",x".repeat(20_000))).graph;
    assert_eq!(graph.edge_columns().len(), 20_000);
}

#[test]
fn json_may_spell_its_direction_loosely() {
    for (value, expected) in [("1", true), (r#""True""#, true), ("0", false), ("null", false)] {
        let graph = load(format!(r#"{{"directed":{value},"edges":[["a","b"]]}}"#)).graph;
        assert_eq!(graph.is_directed(), expected, "{value}");
    }
}
