//! Whole files through the whole reading pipeline.

mod dot_and_gml;
mod found;
mod fuzz;
mod large_tables;
mod lines_and_archives;
mod mutator;
mod nothing_silent;
mod round_trip;
mod xml_and_json;

use std::error::Error;
use std::io::Write;
use std::ops::ControlFlow;

use flate2::{Compression, write::GzEncoder};
use glam::Vec3;

use super::*;
use crate::graph::{Column, ColumnKind, Graph, GraphBuilder, Random};

const TABLES: [&str; 6] = [
    "Title\nsource;target;weight\n\"a\";é;1,5\nb;c;2\n",
    "from,to,type,line\na,b,Directed,\"x, y\"\nb,c,Undirected,7\nd,,,\n",
    ",0,1\n0,a,b\n1,b,c\n",
    "% bip x\n1 2 3\n2 3 1 99\n",
    "1 2 {'a': 1, 'weight': 2}\n2 3 {}\n",
    "# Directed graph\n# src dst weight year\na b 0.5 1999\nb c 2 2001\n",
];

fn read_inputs(
    graph: Input,
    nodes: Option<Input>,
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    Loaded::read(graph, nodes, None, options, &mut |_| ControlFlow::Continue(()))
}

fn load_with(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Loaded, ReadError> {
    read_inputs(Input::stream("graph", bytes.as_ref()), None, options)
}

fn load_as(extension: &str, bytes: impl AsRef<[u8]>) -> Result<Loaded, ReadError> {
    let input = Input::bytes(format!("graph.{extension}"), bytes.as_ref());
    read_inputs(input, None, &ReadOptions::default())
}

fn load_with_nodes(graph: impl AsRef<[u8]>, nodes: impl AsRef<[u8]>) -> Loaded {
    let (graph, nodes) =
        (Input::bytes("graph", graph.as_ref()), Input::bytes("nodes", nodes.as_ref()));
    read_inputs(graph, Some(nodes), &ReadOptions::default()).unwrap()
}

/// The bytes and the warnings.
fn save_as(extension: &str, graph: &Graph, positions: Option<&[Vec3]>) -> (Vec<u8>, Vec<String>) {
    let (mut bytes, drawing) = (Vec::new(), Drawing { graph, positions, dimensions: 3 });
    let warnings = write(&mut bytes, Some(extension), &drawing, None).unwrap();
    (bytes, warnings)
}

fn load(bytes: impl AsRef<[u8]>) -> Loaded {
    load_with(bytes, &ReadOptions::default()).unwrap()
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    let error = load_with(bytes, &ReadOptions::default()).unwrap_err();
    error.source().map_or(error.to_string(), |source| format!("{error}: {source}"))
}

/// Such as `a>b:2 b>c:1`.
fn outline(graph: &Graph) -> String {
    let edges = graph.edges().iter().enumerate().map(|(row, ends)| {
        let [source, target] = ends.map(|end| graph.id(end as usize));
        let weight = graph.weights().map(|weights| format!(":{}", weights[row]));
        format!("{source}>{target}{}", weight.unwrap_or_default())
    });
    edges.collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_reads(expected: &str, texts: &[&str]) {
    for text in texts {
        let loaded = load_with(text, &ReadOptions::default()).map_err(|error| error.to_string());
        assert_eq!(
            loaded.map(|loaded| outline(&loaded.graph)).as_deref(),
            Ok(expected),
            "{text:?}"
        );
    }
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn tables_read_alike_however_they_were_saved() {
    assert_reads(
        "a>b:0.5 b>c:2",
        &[
            "source,target,weight\na,b,0.5\nb,c,2",
            "\u{feff}SOURCE;Target;Weight\ra;b;0,5\rb;c;2\r",
            "sep=|\r\nfrom|to|weight\r\na|b|0.5\r\nb|c|2\r\n",
            " source , target , weight \n\n a , \"b\" , \"0,5\" \n,,\nb,c,2,\n",
            "Our network,,\nExported in May, by hand\n\nsource,target,weight\na,b,0.5\nb,c,2\n",
            "Our network\na\tb\t0.5\nb\tc\t2\n",
            "weight\tTarget Node\tkind\tSource Node\n0.5\tb\tx\ta\n2\tc\ty\tb\n",
            ",one,other,weight\n0,a,b,0.5\n1,b,c,2\n",
            "\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 0.5\n\"2\" \"b\" \"c\" 2\n",
            "1,a,b,0.5\n2,b,c,2\n",
            "a b 0,5\nb \t c 2,0 # the last\n",
            "a b {'weight': 0.5, 'kind': 'x, y'}\nb c {'weight': np.int64(2), 'at': (1, 2)}\n",
            "# a note, with a comma\n#source,target,weight\na,b,0.5\n#source,target,weight\nb,c,2\n",
        ],
    );
}

#[test]
fn any_key_of_a_dictionary_can_be_the_weight() {
    let weighed_by = |key: &str| {
        let options = ReadOptions { weight: Some(key.into()), ..ReadOptions::default() };
        let text = "a b {'weight': 2, 'cost': 0.5}\nb c {'cost': 3, 'weight': 4}\n";
        load_with(text, &options).map(|loaded| outline(&loaded.graph))
    };
    assert_eq!(weighed_by("cost").unwrap(), outline(&load("a b 0.5\nb c 3\n").graph));
    assert_eq!(weighed_by("weight").unwrap(), outline(&load("a b 2\nb c 4\n").graph));
    assert!(weighed_by("price").unwrap_err().to_string().contains("option `weight=price`"));
}

#[test]
fn rome_files_are_known_by_their_content() {
    for end in ["\n", "\r", "\r\n"] {
        let Loaded { graph, report } =
            load("1 0\n2 0\n3 0\n9 0\n#\n1 0 3 1\n\n2 0 1 2".replace('\n', end));
        assert_eq!((report.format, graph.node_count()), (Format::Rome, 4));
        assert_eq!(outline(&graph), "3>1 1>2");
    }
    assert_reads("1>0 2>0 1>2", &["#\n1 0\n2 0\n1 2\n"]);
    assert_eq!(load("1 0\n2 0\n#\n1 2\n").report.format, Format::Tgf);
    assert_eq!(load("1 0\n#\n1 0 1 2\n").report.warnings, ["1 node appeared only among the edges"]);
}

#[test]
fn faults_in_rome_files_name_their_line() {
    let long = format!("1 0\r\n2 0\r\n#\r\n{}7 0 1", "10 0 1 2\r\n".repeat(100_000));
    assert!(refusal(long).starts_with("graph, line 100004: expected an edge"));
    let options = ReadOptions { format: Some(Format::Rome), ..Default::default() };
    let refusal = |text| load_with(text, &options).unwrap_err().to_string();
    assert!(refusal("1 0\n2 5\n#\n").starts_with("graph, line 2: expected a node"));
    assert!(refusal("1 0\n2 0\n").contains("ends before the line `#`"));
}

#[test]
fn a_third_column_is_not_always_a_weight() {
    for text in [
        "source,target,time\na,b,3\nb,c,4\n",
        "one,other,line\na,b,3\nb,c,4\n",
        "# src dst year\na b 1999\nb c 2001\n",
        "a b 1247658439\nb c 1247660019\n",
        "a,b,road\nb,c,rail\n",
        "source,target,weight\na,b,heavy\nb,c,light\n",
    ] {
        let graph = load(text).graph;
        assert_eq!(
            (outline(&graph).as_str(), graph.edge_columns().len()),
            ("a>b b>c", 1),
            "{text:?}"
        );
    }
}

#[test]
fn numbered_edges_may_mix_tabs_and_spaces() {
    assert_reads("1>2 2>3 3>4", &["1\t2\n2 3\n3\t4\n", "1 2\n2\t 3\n 3  4\n"]);
}

#[test]
fn ids_are_text() {
    assert_reads("007>7 NA>7.0", &["007 7\nNA 7.0\n", "from,to\n007,7\nNA,7.0\n"]);
    assert_reads("#a>#b #b>\"Big\" Joe", &["from,to\n#a,#b\n#b,\"Big\" Joe\n"]);
    assert_reads("New York>Le Havre Le Havre>Rome", &["New York\tLe Havre\nLe Havre\tRome\n"]);
    assert_reads("node1>node2 node3>node4", &["node1,node2\nnode3,node4\n"]);
}

#[test]
fn an_unknown_header_is_told_by_its_kind_and_can_be_overruled() {
    let cast = "singers,songs\nAnn Lee,The Sea\nBo Ray,The Sea\nBo Ray,Rain\n";
    let Loaded { graph, report } = load(cast);
    assert_eq!(graph.edge_count(), 3);
    assert_eq!(
        report.warnings,
        ["took \"singers, songs\" for a header (option `header=false` overrules)"]
    );
    let edges_with = |text, header| {
        load_with(text, &ReadOptions { header, ..Default::default() }).unwrap().graph.edge_count()
    };
    assert_eq!(edges_with(cast, Some(false)), 4);
    let friends = "Ann,Bo\nCy,Di\nDi,Ed\nEd,Cy\n";
    assert_eq!([edges_with(friends, None), edges_with(friends, Some(true))], [4, 3]);
    assert_reads("1>2 2>3", &["u v\n1 2\n2 3\n", "My edges for May\nu v\n1 2\n2 3\n"]);
    assert!(
        refusal(format!("u v\n{}u 1\n", "1 2\n".repeat(3000))).contains("option `header=false`")
    );
}

#[test]
fn columns_are_chosen_by_name_or_number() {
    let choose = |source: &str| {
        let [source, target, weight] = [source, "1", "KM"].map(|choice| Some(choice.into()));
        load_with("p,km,q\na,7,b\n", &ReadOptions { source, target, weight, ..Default::default() })
    };
    assert_eq!(outline(&choose("q").unwrap().graph), "b>a:7");
    assert_eq!(
        choose("r").unwrap_err().to_string(),
        "graph: option `source=r` names no column; there are: p, km, q"
    );
}

#[test]
fn comments_declare_direction_and_sides() {
    assert_reads("r1>c1 r1>c2", &["% bip unweighted\n% 2 1 2\n1 1\n1 2\n"]);
    let konect =
        load("% asym positive\n1 2 3 1247658439\n2 1 4 1247658440\n2 2 1 1247658441\n").graph;
    assert_eq!(konect.edge_columns()[0].name(), "time");
    assert_eq!(
        (konect.is_directed(), konect.merged_edge_count(), konect.self_loop_count()),
        (true, 1, 1)
    );
    assert!(load("# Directed graph: roads\n1\t2\n").graph.is_directed());
    assert!(!load("# Undirected graph: roads\n1\t2\n").graph.is_directed());
}

#[test]
fn encodings_are_detected_even_late_in_a_file() {
    let text = "from,to\nZürich,Genève\nGenève,Besançon\n";
    let legacy = encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    let little: Vec<_> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<_> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [&legacy, &little, &big] {
        assert_eq!(outline(&load(bytes).graph), "Zürich>Genève Genève>Besançon");
    }
    let late = load(["a,b\n".repeat(200_000).as_bytes(), &legacy].concat());
    assert_eq!((late.report.encoding, late.graph.find("Zürich").is_some()), ("windows-1252", true));
}

#[test]
fn every_gzip_member_is_read_and_a_cut_is_an_error() {
    let members = [gzip("1 2\n2 "), gzip("3\n")].concat();
    assert_eq!(outline(&load(&members).graph), "1>2 2>3");
    for cut in [1, 8, 12] {
        assert!(refusal(&members[..members.len() - cut]).contains("gzip data is cut off"));
    }
}

#[test]
fn a_fault_names_its_line_and_cause() {
    let many = "10 2\r\n".repeat(100_000);
    for (text, expected) in [
        ("1 2\n\n3\n4 5\n", "graph, line 3: expected a source and a target"),
        (&format!("{many}3\r\n"), "graph, line 100001: expected"),
        (&format!("{many}3 \0"), "graph, line 100001: it holds a zero byte"),
        ("1 2 1\r2 3 1\r3 4 x\r", "graph, line 3: the weight \"x\" is not a number"),
        ("from,to\n\"a\nb\",c\nc,d,e\n", "graph, line 4: found 3 cells"),
        ("from,to\na,b\n\"c,d\ne,f\n", "graph, line 3: a quote opens"),
        ("digraph G {\n a -> b", "graph, line 2: expected a statement or `}`, but the file ends"),
    ] {
        assert!(refusal(text).starts_with(expected), "{}", refusal(text));
    }
}

#[test]
fn files_without_edges_are_empty_graphs() {
    assert_reads("", &["", "\n", "# nothing\n", "source,target\n"]);
}

#[test]
fn damaged_tables_are_refused_or_sound() {
    fuzz::survive_damage(TABLES);
}

#[test]
fn reading_reports_progress_and_can_be_cancelled() {
    let bytes = gzip(&"1 2\n".repeat(100_000));
    let mut last = Progress::default();
    let mut read_and = |answer| {
        Loaded::read(
            Input::bytes("graph", &bytes),
            None,
            None,
            &ReadOptions::default(),
            &mut |progress| {
                last = progress;
                answer
            },
        )
    };
    assert!(matches!(read_and(ControlFlow::Break(())), Err(ReadError::Cancelled)));
    assert!(read_and(ControlFlow::Continue(())).is_ok());
    assert_eq!(Some(last.bytes_read), last.total_bytes);
}

#[test]
fn a_path_in_the_options_is_not_ignored() {
    let (nodes, positions) =
        (ReadOptions::default().nodes("n"), ReadOptions::default().positions("p"));
    for (options, name) in [(nodes, "option `nodes`"), (positions, "option `positions`")] {
        let error = load_with("a b\n", &options).unwrap_err();
        assert!(matches!(error, ReadError::Options(cause) if cause.starts_with(name)));
    }
}

#[test]
fn positions_are_read_for_a_loaded_graph() {
    let table = Input::bytes("table", b"id,x,y\nb,1,2\n");
    let (positions, warnings) = load("a b\n").read_positions(table, None).unwrap();
    assert!(positions[0][0].is_nan() && positions[1] == [1.0, 2.0, 0.0]);
    assert_eq!(warnings, ["1 node had no position in table"]);
}

#[test]
fn an_endless_zip_stream_is_refused() {
    let stream = std::io::Read::chain(&b"PK\x03\x04"[..], std::io::repeat(0));
    let error = read_inputs(Input::stream("graph", stream), None, &ReadOptions::default());
    assert!(error.unwrap_err().source().unwrap().to_string().contains("larger than 256 MiB"));
}

fn awkward_graph(random: &mut Random) -> Graph {
    let pieces = [
        "a", "7", "007", " ", ",", ";", "\t", "\"", "'", "=", "-", "@", "#", "%", "\n", "é", "{",
        "|", "NA",
    ];
    let text = |random: &mut Random| -> String {
        (0..=random.below(3)).map(|_| pieces[random.below(pieces.len())]).collect()
    };
    let (mut builder, mut labels) = (GraphBuilder::new(), Column::new("label"));
    for _ in 0..=random.below(8) {
        let [source, target] = [(); 2].map(|()| builder.node(&text(random)));
        let edge = builder.edge(source, target);
        builder.set_weight(edge, random.unit() * 1e3 - 1.0);
        labels.set(source as usize, &format!("{}x", text(random)));
    }
    builder.node("alone");
    builder.add_node_column(labels);
    builder.build()
}

#[test]
fn what_is_written_reads_back_unchanged() {
    let random = &mut Random::new(11);
    for round in 0..240 {
        let graph = awkward_graph(random);
        let positions: Vec<_> =
            (0..graph.node_count()).map(|_| Vec3::new(random.unit(), -1e-9, 3e20)).collect();
        let extensions = [["csv", "csv"], ["tsv", "tsv"], ["txt", "csv"]][round % 3];
        let (edges, _) = save_as(extensions[0], &graph, None);
        let (nodes, _) = save_as(extensions[1], &graph, Some(&positions));

        assert_eq!(load_as(extensions[0], &edges).unwrap().graph.node_count(), graph.node_count());
        let copy = load_with_nodes(edges, nodes).graph;
        assert_eq!(outline(&copy), outline(&graph));
        assert_eq!(copy.positions(), Some(&positions[..]));
        assert!((0..graph.node_count()).all(|node| copy.label(node) == graph.label(node)));
    }
}
