//! DOT and GML.

use super::*;

const DOT: &str = r#"/* A sample. */ strict DiGraph "the map" {
    charset = "utf-8"; edge [weight=2]
    a [label="\N of " + "\G\l", pos="1,2!", width=1, fillcolor=green, color=red]
    subgraph cluster_x { node [color="0 1 1"] b; a } // a was there before
    c [label=<<table><tr><td>R&amp;D</td><td><b>two</b><br/>lines</td></tr></table>>]
    a:p:n -> {b c} -> "d\
e" [weight=.5]
    a -> b [weight=3]; subgraph cluster_x { f } -> c [dir=none]
}"#;
const GML: &str = r##"Creator "yFiles" directed 1
# A sample.
graph [ stats [ nodes 2 ]
  edge [ source -1 target 7 value 2.5 graphics [ fill "#00F" ] ]
  node [ id -1 label "K&ouml;ln &#8594; \"x\" y" graphics [ x 1 y 2.0 w 30 h 10 fill "#FFCC00" ] ]
  node [ id 7 LabelGraphics [ text "two" ] at [ floor 3 ] tags "a" tags "b" ]
]"##;
pub(super) const SAMPLES: [&str; 2] = [DOT, GML];

fn values(columns: &[Column], name: &str, count: usize) -> Vec<String> {
    let column = Column::named(columns, name).unwrap_or_else(|| panic!("no column {name}"));
    (0..count).map(|row| column.text(row).unwrap_or_default().to_owned()).collect()
}

#[test]
fn dot_follows_the_scopes_and_strings_of_graphviz() {
    let graph = load(DOT).graph;
    assert_eq!(outline(&graph), "a>b:3 a>c:0.5 b>de:0.5 c>de:0.5 b>c:2 f>c:2");
    let nodes = |name| values(graph.node_columns(), name, 5);
    assert_eq!(nodes("label"), ["a of the map", "", "R&D two\nlines", "", ""]);
    assert_eq!(nodes("color"), ["#00ff00", "#ff0000", "", "", "#ff0000"]);
    assert_eq!(nodes("size")[0], "36");
    assert_eq!(values(graph.edge_columns(), "tailport", 3), ["p:n", "p:n", ""]);
    assert_eq!(graph.positions().unwrap()[0], Vec3::new(1.0, 2.0, 0.0));
    assert_reads("a>c b>c -1>2.5", &["graph{a,b--c\r# note\r-1--2.5}"]);
    assert_reads("a>b a>b", &["graph { a--b [key=0] b--a [key=0] a--b [key=1] }"]);
    assert_reads("graph>b b>c", &["graph b {}\nb c {}\n"]);
    assert!(load("graph { a } graph { b }").report.warnings[0].contains("several graphs"));
    assert_eq!(load(b"graph { charset=latin1; \xe0\xe1\xe2\xe3 }").graph.id(0), "àáâã");
}

#[test]
fn gml_gives_labels_styling_and_nested_values() {
    let graph = load(GML).graph;
    assert_eq!((outline(&graph).as_str(), graph.is_directed()), ("-1>7:2.5", true));
    let nodes = |name| values(graph.node_columns(), name, 2);
    assert_eq!(nodes("label"), ["Köln → \"x\" y", "two"]);
    assert_eq!([nodes("color"), nodes("size")], [["#ffcc00", ""], ["15", ""]]);
    assert_eq!([nodes("at.floor"), nodes("tags")], [["", "3"], ["", "a,b"]]);
    assert_eq!(graph.positions().unwrap()[0], Vec3::new(1.0, -2.0, 0.0));
}

#[test]
fn gml_is_known_after_other_lists() {
    assert_reads(
        "1>2",
        &["about [ by \"graph [\" at [ day 3]]\n# x\ngraph [ edge [ source 1 target 2 ] ]"],
    );
}

#[test]
fn limits_and_faults_are_named() {
    let many: String = (0..5000).map(|node| format!("{node} ")).collect();
    for (text, message) in [
        (format!("graph {}", "{".repeat(300)), "nested more than 256"),
        ("graph [ ".repeat(300), "nested more than 256"),
        (format!("graph {{ {{{many}}} -- {{{many}}} }}"), "imply more than"),
        (format!("graph {{ node [a={}] {many} }}", "x".repeat(1 << 20)), "MiB of copies"),
        (
            format!("graph {{ subgraph s {{{many}}} {} }}", "--subgraph s".repeat(5000)),
            "MiB of copies",
        ),
        (format!("graph [ node [ {} ] ]", "a 1 b 1 ".repeat(60_000)), "100000 values"),
        ("graph {\n a -> b }".into(), "line 2: expected `--`"),
        ("graph {\n \"a\n b }".into(), "line 2: the quoted string"),
        (format!("graph {{\r\n{} = }}", "a--b\r\n".repeat(100_000)), "line 100002"),
        ("graph [\n edge [ source 1 ] ]".into(), "line 2: the edge that ends here has no target"),
    ] {
        assert!(refusal(&text).contains(message), "{}", refusal(&text));
    }
}

#[test]
fn cut_off_files_are_refused() {
    for (sample, format) in [(DOT, Format::Dot), (GML, Format::Gml)] {
        let options = ReadOptions { format: Some(format), ..ReadOptions::default() };
        assert!((0..sample.len()).all(|length| load_with(&sample[..length], &options).is_err()));
    }
}

#[test]
fn damaged_dot_and_gml_are_refused_or_sound() {
    fuzz::survive_damage(SAMPLES);
}

fn awkward(random: &mut Random) -> String {
    let pieces =
        ["\"", "\\", "\\N", "\n", "\r", "&amp;", "<b>", "]", "}", " ", "é😀", "node", "#", "l"];
    (0..=random.below(4)).map(|_| pieces[random.below(pieces.len())]).collect()
}

#[test]
fn what_is_written_reads_back() {
    for seed in 0..40 {
        let (mut random, mut builder) = (Random::new(seed), GraphBuilder::new());
        builder.set_directed(seed % 4 < 2);
        let [mut labels, mut reserved, mut notes] = ["label", "pos", "key"].map(Column::new);
        for row in 0..12 {
            let ends = [(); 2].map(|()| builder.node(&awkward(&mut random)));
            builder.edge(ends[0], ends[row % 2]);
            builder.edge(ends[0], ends[1]);
            builder.set_weight(row, random.unit() - 0.5);
            labels.set(ends[0] as usize, &awkward(&mut random));
            reserved.set(ends[1] as usize, "1.5");
            notes.set(row, &awkward(&mut random).repeat(1 + 1000 * usize::from(row == 0)));
        }
        [labels, reserved].into_iter().for_each(|column| builder.add_node_column(column));
        builder.add_edge_column(notes);
        let graph = builder.build();
        let count = graph.node_count();
        let positions: Vec<_> =
            (0..count).map(|_| Vec3::new(random.unit(), random.unit(), 1.0)).collect();
        let (extension, pos) = [("dot", "pos_attribute"), ("gml", "pos")][seed as usize % 2];
        let back =
            load_as(extension, save_as(extension, &graph, Some(&positions)).0).unwrap().graph;
        assert_eq!((outline(&back), back.is_directed()), (outline(&graph), graph.is_directed()));
        assert_eq!(back.positions(), Some(&positions[..]));
        let nodes = |graph: &Graph, name| values(graph.node_columns(), name, count);
        assert_eq!(nodes(&back, "label"), nodes(&graph, "label"));
        assert_eq!(nodes(&back, pos), nodes(&graph, "pos"));
        assert_eq!(
            values(back.edge_columns(), "key_attribute", 12),
            values(graph.edge_columns(), "key", 12)
        );
    }
}
