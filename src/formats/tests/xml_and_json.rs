//! GraphML, GEXF and JSON.

use super::*;

const GRAPHML: &str = r##"<?xml version="1.0"?>
<!-- a comment -->
<graphml xmlns:y="http://www.yworks.com/xml/graphml">
<key id="k" for="node" attr.name="code" attr.type="string"><default>7</default></key>
<key id="w" for="edge" attr.name="weight" attr.type="double"><default>3</default></key>
<key id="f" attr.name="flag" attr.type="boolean"/>
<graph edgedefault="directed">
<edge source="a" target="late"><data key="w"> 0.5 </data><data key="f">1</data></edge>
<node id="a"><data key="k">1</data><data key="other">R&amp;<![CDATA[<D>]]>&#233;</data>
 <data key="g"><y:ShapeNode><y:Geometry x="0" y="10" width="40" height="20"/>
 <y:Fill color="#FFCC00"/><y:NodeLabel/><y:NodeLabel>Ann<y:LabelModel/> </y:NodeLabel></y:ShapeNode></data></node>
<node id="group"><data key="g"><y:Realizers active="1">
 <y:GroupNode><y:NodeLabel>open</y:NodeLabel></y:GroupNode>
 <y:GroupNode><y:NodeLabel>closed</y:NodeLabel></y:GroupNode></y:Realizers></data>
 <graph><node id="b"/><edge source="b" target="a"/></graph><data key="k">2</data></node>
<edge source="a" target="a" directed="false"/>
<hyperedge><endpoint node="a"/></hyperedge>
</graph></graphml>"##;

const GEXF: &str = r##"<gexf version="1.3"><graph defaultedgetype="directed">
<attributes class="node"><attribute id="0" title="color" type="string"><default>plaid</default></attribute></attributes>
<attributes class="edge"><attribute id="0" title="Weight" type="double"/></attributes>
<nodes><node id="a" label="Ann"><viz:position x="1" y="2" z="3"/><viz:size value="4.5"/><viz:color r="255" g="0" b="16"/>
 <nodes><node id="b"><viz:color hex="#ABCDEF"/></node></nodes></node><node id="c" pid="b"/></nodes>
<edges><edge source="a" target="b" weight="9"/><edge source="b" target="c" type="mutual" label="both"/>
<edge source="c" target="d"><attvalues><attvalue for="0" value="1" timestamp="1"/><attvalue for="0" value="4" timestamp="2"/></attvalues></edge>
</edges></graph></gexf>"##;

const JSON_DIALECTS: [&str; 13] = [
    r#"{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":"0","target":"1","value":"2"}]}"#,
    r#"{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":"a","target":"b","value":2}]}"#,
    r#"{"links":[{"value":2,"target":1,"source":0}],"nodes":[{"name":"a"},{"name":"b"}]}"#,
    r#"{"links":[{"source":0,"target":1,"weight":2}],"nodes":[{"id":"a"},{"id":"b"}]}"#,
    r#"{"nodes":["a","b"],"links":[{"source":{"id":"a","x":1},"target":{"id":"b"},"value":2}]}"#,
    r#"{"graph":{"nodes":9},"edges":[{"source":"a","target":"b","weight":2,"z":NaN}],"nodes":[]}"#,
    r#"{"adjacency":[[{"id":"b","weight":2}],[{"id":"a","weight":2}]],"directed":false,"nodes":[{"id":"a"},{"id":"b"}]}"#,
    r#"{"nodes":[{"key":"a"}],"edges":[{"key":"e","source":"a","target":"b","attributes":{"weight":2}}]}"#,
    r#"{"graphDataset":{"edgeData":{"e":{"weight":2}},"fullGraph":{"edges":[{"key":"e","source":"a","target":"b"}]}}}"#,
    r#"[{"data":{"source":"a","target":"b","weight":2}},{"data":{"id":"a"},"group":"nodes"}]"#,
    r#"{"elements":{"edges":[{"data":{"source":"a","target":"b","weight":2}}],"nodes":[{"data":{"id":"a"}}]}}"#,
    r#"{"graph":{"nodes":{"a":{},"b":{}},"edges":[{"from":"a","to":"\u0062","weight":2}]}}"#,
    r#"{"edges":[["a","b",2]]}"#,
];

pub(super) fn samples() -> impl Iterator<Item = &'static str> {
    [GRAPHML, GEXF].into_iter().chain(JSON_DIALECTS)
}

/// Such as `a=1 b=2`, for the nodes that have a value.
fn node_values(graph: &Graph, name: &str) -> String {
    let column = graph.node_column(name).unwrap();
    let value = |node| Some(format!("{}={}", graph.id(node), column.text(node)?));
    (0..graph.node_count()).filter_map(value).collect::<Vec<_>>().join(" ")
}

fn edge_values<'a>(graph: &'a Graph, name: &str) -> Vec<Option<&'a str>> {
    let column = Column::named(graph.edge_columns(), name).unwrap();
    (0..graph.edges().len()).map(|row| column.text(row)).collect()
}

#[test]
fn graphml_has_keys_defaults_groups_and_the_drawing_of_yed() {
    let Loaded { graph, report } = load(GRAPHML);
    assert_eq!(outline(&graph), "a>late:0.5 b>a:3 a>a:3");
    assert_eq!(node_values(&graph, "code"), "a=1 late=7 group=2 b=7");
    assert_eq!(graph.node_column("code").unwrap().kind(), ColumnKind::Text);
    assert_eq!(
        ["other", "label", "color", "size", "parent"].map(|name| node_values(&graph, name)),
        ["a=R&<D>é", "a=Ann group=closed", "a=#ffcc00", "a=10", "b=group"]
    );
    assert_eq!(graph.positions().unwrap()[0], Vec3::new(20.0, -20.0, 0.0));
    assert!(graph.is_directed());
    assert_eq!(edge_values(&graph, "directed"), [None, None, Some("false")]);
    assert_eq!(edge_values(&graph, "flag"), [Some("true"), None, None]);
    let warnings = report.warnings.join("; ");
    assert!(warnings.contains("1 hyperedge") && warnings.contains("1 node appeared"), "{warnings}");
}

#[test]
fn gephis_keys_give_colours_and_positions() {
    let data = [("r", 1), ("g", 2), ("b", 255), ("x", 3), ("y", 4)]
        .map(|(key, value)| format!("<data key='{key}'>{value}</data>"))
        .concat();
    let graph = load(format!("<graphml><graph><node id='a'>{data}</node></graph></graphml>")).graph;
    assert_eq!((node_values(&graph, "color"), graph.node_columns().len()), ("a=#0102ff".into(), 1));
    assert_eq!(graph.positions().unwrap(), [Vec3::new(3.0, 4.0, 0.0)]);
}

#[test]
fn gexf_has_viz_a_hierarchy_and_weights_in_time() {
    let graph = load(GEXF).graph;
    assert_eq!(outline(&graph), "a>b:9 b>c:1 c>d:2.5");
    assert_eq!(
        ["label", "color", "size", "parent"].map(|name| node_values(&graph, name)),
        ["a=Ann", "a=#ff0010 b=#abcdef", "a=4.5", "b=a c=b"]
    );
    assert_eq!(graph.node_column("color_attribute").unwrap().text(0), Some("plaid"));
    assert_eq!(graph.positions().unwrap()[0], Vec3::new(1.0, 2.0, 3.0));
    assert_eq!(edge_values(&graph, "directed"), [None, Some("false"), None]);
}

#[test]
fn every_dialect_of_json_gives_the_same_edge() {
    assert_reads("a>b:2", &JSON_DIALECTS);
}

#[test]
fn numbers_in_json_are_ids_before_they_are_places() {
    let links = r#""links":[{"source":0,"target":1.0}]"#;
    assert_reads("0>1", &[&format!(r#"{{{links},"nodes":[{{"id":1}},{{"id":0}}]}}"#)]);
    assert_reads("1>2", &[&format!(r#"{{{links},"nodes":[{{"id":1}},{{"id":2}}]}}"#)]);
    assert_reads("a>a (1)", &[&format!(r#"{{{links},"nodes":[{{"name":"a"}},{{"name":"a"}}]}}"#)]);
    assert!(refusal(format!(r#"{{{links},"nodes":[{{"name":"a"}}]}}"#)).contains("from 0 to 0"));
}

#[test]
fn json_keeps_spellings_positions_and_directions() {
    let text = r#"[{"data":{"id":"a","n":0.10,"list":[1, {"k": "\n"}]},"position":{"x":1,"y":2},"locked":true}]"#;
    let graph = load(text).graph;
    let values = ["n", "list"].map(|name| node_values(&graph, name));
    assert_eq!(values, ["a=0.10", r#"a=[1,{"k":"\n"}]"#]);
    assert_eq!((graph.node_columns().len(), graph.positions().unwrap()[0].y), (2, -2.0));
    let text = r#"{"edges":[["a","b"],["b","c"],{"source":"a","target":"c","undirected":true}],"options":{"type":"mixed"}}"#;
    assert_eq!(edge_values(&load(text).graph, "directed"), [None, None, Some("false")]);
}

#[test]
fn json_has_the_pos_of_networkx_and_the_colours_of_gephi_lite() {
    let graph = load(r#"{"nodes":[{"id":"a","pos":[1,2]}]}"#).graph;
    assert_eq!((graph.positions().unwrap()[0].y, graph.node_columns().len()), (2.0, 0));
    let graph = load(r#"{"graphDataset":{"nodeData":{"a":{"color":"rgb(1,2,3)"}}}}"#).graph;
    assert_eq!(node_values(&graph, "color"), "a=#010203");
}

#[test]
fn ids_in_angle_brackets_are_not_xml() {
    assert_reads("<a>><http://b/>", &["<a> <http://b/>\n"]);
}

#[test]
fn the_weight_option_picks_an_attribute() {
    let text = r#"{"links":[{"source":"a","target":"b","weight":2,"km":5}]}"#;
    let with = |name: &str| {
        let options = ReadOptions { weight: Some(name.into()), ..ReadOptions::default() };
        load_with(text, &options).map(|loaded| outline(&loaded.graph)).ok()
    };
    assert_eq!(["km", "none", "miles"].map(with), [Some("a>b:5".into()), Some("a>b".into()), None]);
}

#[test]
fn a_declared_encoding_is_honoured() {
    let text =
        b"<?xml version='1.0' encoding='ISO-8859-7'?><gexf><graph><node id='\xe1'/></graph></gexf>";
    let Loaded { graph, report } = load(text);
    assert_eq!((graph.id(0), report.encoding, report.warnings.len()), ("α", "ISO-8859-7", 0));
}

#[test]
fn faults_name_their_line_and_cause() {
    let entity = "<!DOCTYPE graphml [<!ENTITY e SYSTEM 'other.txt'>]>\n<graphml><graph>";
    for (text, message) in [
        (format!("{entity}<node id='&e;'/>"), "line 2: entities such as &e;"),
        (format!("{entity}<node id='a'><data key='k'>&e;"), "line 2: entities such as &e;"),
        ("<gexf>\r\n<graph>\r\n</gexf>".into(), "line 3: expected </graph>"),
        ("<graphml><graph>\n<edge source='a'/>".into(), "line 2: an edge lacks"),
        (format!("<gexf>{}", "<a>".repeat(300)), "256 deep"),
        (format!("{{\"a\":{}", "[".repeat(300)), "256 deep"),
        ("{\"nodes\":[\n{\"id\":1}\n{".into(), "line 3: expected `,`"),
        (r#"{"name":"a package"}"#.into(), "holds no graph"),
        ("<?xml version='1.0'?>\n<svg/>".into(), "XML"),
        ("<network>\n<a b='c'/>\n</network>".into(), "XML"),
        ("// a note\n{\"nodes\":[1,2],\"links\":[]}".into(), "line 1: expected `{`"),
        ("<!DOCTYPE html>\n<html>a b".into(), "HTML"),
    ] {
        let refusal = refusal(&text);
        assert!(refusal.contains(message), "{text}: {refusal}");
    }
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    for text in samples() {
        let options = ReadOptions { format: Some(load(text).report.format), ..Default::default() };
        for length in 0..text.len() {
            assert!(load_with(&text[..length], &options).is_err(), "{}", &text[..length]);
        }
    }
}

#[test]
fn damaged_xml_and_json_are_refused_or_sound() {
    fuzz::survive_damage(samples());
}

#[test]
fn a_token_may_straddle_two_blocks() {
    let xml = "<node id='é'><data key='k'>a\r\n&amp;\u{feff}b</data></node></graph></graphml>";
    let json = r#"{"id":"é","n":12.5,"k":"a\n&\ufeffb"}]}"#;
    for (head, tail) in [("<graphml><graph>", xml), (r#"{"nodes":["#, json)] {
        for inside in 0..tail.len() {
            // The first decoding takes two blocks.
            let padding = " ".repeat((1 << 19) - head.len() - inside - 9);
            let text = [head, if tail == xml { "<!--é-->" } else { r#"["é"]  ,"# }, &padding, tail];
            assert_eq!(node_values(&load(text.concat()).graph, "k"), "é=a\n&\u{feff}b", "{inside}");
        }
    }
}

fn written(graph: &Graph, extension: &str) -> (Loaded, Vec<String>) {
    let (bytes, warnings) = save_as(extension, graph, graph.positions());
    (load_as(extension, bytes).unwrap(), warnings)
}

fn awkward_graph(random: &mut Random) -> Graph {
    const PIECES: [&str; 16] = [
        "<", ">", "&amp;", "\"", "'", "\\", " ", "\n", "\r\n", "\t", "]]>", "é", "😀", "007", "1",
        "NaN",
    ];
    let text = |random: &mut Random| -> String {
        (0..=random.below(4)).map(|_| PIECES[random.below(PIECES.len())]).collect()
    };
    let mut builder = GraphBuilder::new();
    builder.set_directed(random.below(2) == 0);
    let columns = |random: &mut Random| {
        let mut columns = ["label", "a \"<b>\"", "value", "flag", "code"].map(Column::new);
        for row in 0..3 {
            let number = (random.unit() as f64 / 3.0).to_string();
            let values =
                [format!("x{}", text(random)), text(random), number, "true".into(), "1".into()];
            columns.iter_mut().zip(values).for_each(|(column, value)| column.set(row * 2, &value));
        }
        columns[4].widen(ColumnKind::Text);
        columns
    };
    while builder.node_count() < 6 {
        let node = builder.node(&text(random));
        builder.set_position(node, Vec3::new(random.unit(), -1e20 * random.unit(), 1e-20));
    }
    let has_weights = random.below(2) == 0;
    for _ in 0..20 {
        let row = builder.edge(random.below(5) as u32, random.below(5) as u32);
        if has_weights {
            builder.set_weight(row, random.unit() - 0.5);
        }
    }
    columns(random).into_iter().for_each(|column| builder.add_node_column(column));
    columns(random).into_iter().for_each(|column| builder.add_edge_column(column));
    builder.build()
}

fn description(graph: &Graph) -> String {
    let columns = |columns: &[Column]| {
        let describe = |column: &Column| {
            let values: Vec<_> = (0..20).map(|row| column.text(row)).collect();
            format!("{} {:?} {values:?}", column.name(), column.kind())
        };
        columns.iter().map(describe).collect::<std::collections::BTreeSet<_>>()
    };
    let ids: Vec<_> = (0..graph.node_count()).map(|node| graph.id(node)).collect();
    let structure = (ids, outline(graph), graph.is_directed(), graph.positions());
    format!("{structure:?} {:?}", [graph.node_columns(), graph.edge_columns()].map(columns))
}

#[test]
fn xml_and_json_read_back_as_they_were_written() {
    let random = &mut Random::new(11);
    for extension in ["graphml", "gexf", "json"] {
        let samples = [load(GEXF).graph];
        for graph in (0..40).map(|_| awkward_graph(random)).chain(samples) {
            let (loaded, warnings) = written(&graph, extension);
            assert_eq!(description(&loaded.graph), description(&graph), "{extension}");
            assert!(warnings.is_empty());
        }
    }
}

#[test]
fn reserved_names_and_control_characters_are_not_lost() {
    let mut builder = GraphBuilder::new();
    let ends = ["a\u{1}", "a\u{2}"].map(|id| builder.node(id));
    builder.edge(ends[0], ends[1]);
    let column = |name| {
        let mut column = Column::new(name);
        column.set(0, "+5");
        column
    };
    builder.add_node_column(column("x"));
    builder.add_edge_column(column("weight"));
    let graph = builder.build();
    for (extension, edge, told) in
        [("graphml", "a␁>a␂", 1), ("gexf", "a␁>a␂", 1), ("json", "a\u{1}>a\u{2}", 0)]
    {
        let (Loaded { graph, .. }, warnings) = written(&graph, extension);
        assert_eq!((outline(&graph).as_str(), warnings.len()), (edge, told));
        assert_eq!(graph.node_column("x_attribute").unwrap().number(0), Some(5.0));
        assert_eq!(graph.edge_columns()[0].name(), "weight_attribute");
    }
}

#[test]
fn a_saved_view_travels_in_json() {
    let graph = load(GEXF).graph;
    let drawing = Drawing { graph: &graph, positions: None, dimensions: 2 };
    let (mut bytes, view) = (Vec::new(), r#"{"nodes":["x"],"zoom":1.50}"#);
    write(&mut bytes, Some("json"), &drawing, Some(view)).unwrap();
    assert!(write(&mut bytes, Some("json"), &drawing, Some("{")).is_err());
    let loaded = load(bytes);
    assert_eq!((loaded.report.saved_view.as_deref(), loaded.graph.node_count()), (Some(view), 4));
}
