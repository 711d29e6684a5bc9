//! The formats made of lines, matrices, workbooks and compression.

use std::io::{Cursor, Write};

use glam::Vec3;
use zip::write::SimpleFileOptions;

use super::{
    assert_reads, gzip, load, load_as, load_with, load_with_nodes, outline, refusal, save_as,
};
use crate::formats::{Format, ReadOptions};
use crate::graph::{Column, Graph};

const PAJEK: &str = "*Partition team\n*Vertices 3\n1\n1\n2\n*Network n\n*Vertices 3\n\
    1 \"Ann Lee\" 0.25 0.25 0.5 box ic Red x_fact 2\n2 Bo 0.5 1 0.5\n\
    *Arcs :1 \"likes\"\n1 2 2.5 l \"a lot\"\n*Edgeslist\n3 1 2\n";
const SPARSE: &str = "%%MatrixMarket matrix coordinate real general\n% c\n3 3 2\n1 2 .5\n3 1 0\n";
const DENSE: &str = "%%MatrixMarket matrix array real symmetric\n2 2\n0\n4\n1\n";
const METIS: &str = "% c\n4 2 11\n7 2 5 3 6\n8 1 5\n9 1 6\n1\n";
const SIF: &str = "lone one\na b\tpp\tc\td\n";
const TGF: &str = "1 Ann Lee\n2\n#\n1 2 knows well\n2 1\n";
const MATRIX: &str = ";a;b;c\na;0;0,5;0\nb;0,5;0;2\nc;0;2;0\n";
const ROME: &str = "1 0\n2 0\n3 0\n#\n1 0 3 1\n2 0 1 2\n";
pub(super) const SAMPLES: [&str; 8] = [PAJEK, SPARSE, DENSE, METIS, SIF, TGF, MATRIX, ROME];

fn edge_values<'a>(graph: &'a Graph, name: &str) -> Vec<&'a str> {
    let column = Column::named(graph.edge_columns(), name).unwrap();
    (0..graph.edges().len()).map(|row| column.text(row).unwrap_or_default()).collect()
}

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Each sheet is its name and its rows of cells, which start at B2.
fn workbook(sheets: &[(&str, &[&[&str]])]) -> Vec<u8> {
    let schemas = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: &str, kind: &str, target: &str| {
        format!(r#"<Relationship Id="{id}" Type="{schemas}/{kind}" Target="{target}"/>"#)
    };
    let (mut listed, mut links, mut parts) = (String::new(), String::new(), Vec::new());
    for (name, rows) in sheets {
        listed += &format!(r#"<sheet name="{name}" sheetId="1" r:id="{name}"/>"#);
        links += &link(name, "worksheet", &format!("worksheets/{name}.xml"));
        let mut xml = String::from("<worksheet><sheetData>");
        for (cells, row) in rows.iter().zip(2..) {
            xml += &format!(r#"<row r="{row}">"#);
            for (text, column) in cells.iter().zip('B'..) {
                xml += &match text.parse::<f64>() {
                    Ok(_) => format!(r#"<c r="{column}{row}"><v>{text}</v></c>"#),
                    _ => {
                        format!(r#"<c r="{column}{row}" t="inlineStr"><is><t>{text}</t></is></c>"#)
                    }
                };
            }
            xml += "</row>";
        }
        parts.push((format!("xl/worksheets/{name}.xml"), xml + "</sheetData></worksheet>"));
    }
    let root = link("book", "officeDocument", "xl/workbook.xml");
    let book = format!(r#"<workbook xmlns:r="{schemas}"><sheets>{listed}</sheets></workbook>"#);
    parts.push(("xl/workbook.xml".into(), book));
    for (name, links) in [("_rels/.rels", root), ("xl/_rels/workbook.xml.rels", links)] {
        parts.push((name.into(), format!("<Relationships>{links}</Relationships>")));
    }
    zipped(&parts.iter().map(|(name, xml)| (name.as_str(), xml.as_bytes())).collect::<Vec<_>>())
}

fn bzip2(text: &str) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn zstd(text: &str) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(text.as_bytes(), ruzstd::encoding::CompressionLevel::Fastest)
}

#[test]
fn pajek_keeps_labels_styles_places_relations_and_partitions() {
    let graph = load(PAJEK).graph;
    assert_eq!(outline(&graph), "1>2:2.5 3>1:1 3>2:1");
    let first = |name| graph.node_column(name).unwrap().text(0).unwrap();
    assert_eq!(["label", "color", "size", "team"].map(first), ["Ann Lee", "#ff0000", "2", "1"]);
    assert_eq!(graph.positions().unwrap()[0], Vec3::new(0.25, 0.75, 0.0));
    assert_eq!(edge_values(&graph, "relation"), ["likes", "", ""]);
    assert_eq!(
        (graph.is_directed(), edge_values(&graph, "directed")),
        (false, vec!["true", "", ""])
    );
    assert_eq!(load("*Vertices 1\n1 \"Ann Lee\n*Edges\n").graph.label(0), "Ann Lee");
    assert_reads("1>3:1 2>3:4", &["*vertices 3 2\n*matrix\n1\n4\n"]);
    assert_reads("1>2", &["*Vertices 2\n*Arcs\n1 2\n*Network b\n*Vertices 5\n*Arcs\n4 5\n"]);
}

#[test]
fn matrix_market_is_read_even_when_it_bends_the_rules() {
    assert_reads("1>2:0.5 3>1:0", &[SPARSE]);
    assert_reads("2>1:4 2>2:1", &[DENSE]);
    for (rest, expected, warning) in [
        ("complex general\n1 2 1\n1 2 3 4\n", "r1>c2:5", ""),
        ("pattern general\n2 2 1\n0 1\n", "0>1", "from 0"),
        ("pattern general\n5 6\n6 7\n", "5>6 6>7", "no size line"),
        ("integer general\n2 1 7\n3 1 8\n", "2>1:7 3>1:8", "no size line"),
    ] {
        let loaded = load(format!("%MatrixMarket matrix coordinate {rest}"));
        assert_eq!(outline(&loaded.graph), expected);
        assert!(loaded.report.warnings.concat().contains(warning), "{rest}");
    }
}

#[test]
fn line_formats_are_told_from_edge_lists_by_content() {
    assert_reads("1>2:5 1>3:6", &[METIS]);
    assert_reads("a b>c a b>d", &[SIF]);
    assert_reads("1>2 2>1", &[TGF]);
    assert_eq!(edge_values(&load(TGF).graph, "label"), ["knows well", ""]);
    for text in
        ["3 3\n1 2\n2 3\n3 1\n", "a hub x\nb hub x\n", "a b pp\nb c pp\n", "1 2 1\n2 3 1\n3 1 1\n"]
    {
        assert_eq!(load(text).report.format, Format::EdgeList, "{text}");
    }
    let nodes: String = (0..50_000).map(|node| format!("{node} n{node}\n")).collect();
    assert_reads("1>2", &[&format!("{nodes}#\n1 2\n")]);
}

#[test]
fn adjacency_matrices_are_read_with_or_without_names() {
    let named =
        ["a,b,c\na,0,.5,0\nb,.5,0,2\nc,0,2,0\n", "Title\nid,a,b,c\nc,,2,\na,,.5,\nb,.5,,2\n"];
    assert_reads("a>b:0.5 b>c:2", &[MATRIX, named[0], named[1]]);
    assert_reads("1>2 2>3 3>1", &["0 1 0\n0 0 1\n1 0 0\n"]);
    assert_reads("A>B", &["id,A,B\na,0,1\nb,1,0\n"]);
    assert!(refusal("id,a,b,c\na,0,1,x\nb,1,0,1\nc,1,1,0\n").contains("line 2: the value"));
    assert_reads("p>x q>y q>z", &[",x,y,z\np,1,0,0\nq,0,1,1\n"]);
    assert!(!load(MATRIX).graph.is_directed() && load(",a,b\na,0,1\nb,0,0\n").graph.is_directed());
}

#[test]
fn a_header_that_promises_too_much_is_refused() {
    let banner = "%%MatrixMarket matrix coordinate pattern general\n";
    for (text, expected) in [
        (format!("{banner}99000000 99000000 900000000\n1 2\n").as_str(), "holds 1; is it cut off"),
        (&format!("{banner}99000000 99000000 1\n1 2\n"), "never appear"),
        (&format!("{banner}2 2 1\n1 3\n"), "line 3: the entry lies outside"),
        ("*Vertices 4000000000\n", "at most 100000000 nodes"),
        ("*Vertices 99000000\n*Edges\n1 2\n", "never appear"),
        ("*Vertices 3\n1 a\n", "3 vertices but holds 1"),
        ("*Vertices 2\n*Matrix\n0 1\n1\n", "4 values but holds 3"),
        (",a,b,c\na,0,1,0\nb,1,0,1\n", "3 columns but 2 rows"),
    ] {
        assert!(refusal(text).contains(expected), "{}", refusal(text));
    }
    let metis = ReadOptions { format: Some(Format::Metis), ..Default::default() };
    for (text, expected) in
        [("2 9\n2\n1\n", "9 edges"), ("3 1\n2\n1\n", "3 nodes"), ("2 1\n2\n\n", "one of its ends")]
    {
        assert!(load_with(text, &metis).unwrap_err().to_string().contains(expected), "{text}");
    }
}

#[test]
fn every_compression_is_read_whole_and_a_cut_is_an_error() {
    let skippable = b"\x50\x2a\x4d\x18\x01\0\0\0x".to_vec();
    let beside =
        [("README.txt", &b"Hello"[..]), ("__MACOSX/._g", b"\0"), ("g.gz", &gzip("1 2\n2 3\n"))];
    for bytes in [
        [bzip2("1 2\n2 "), bzip2("3\n")].concat(),
        [skippable, zstd("1 2\n2 "), zstd("3\n")].concat(),
        zipped(&beside),
    ] {
        assert_eq!(outline(&load(&bytes).graph), "1>2 2>3");
        assert_eq!(outline(&load_as("txt", &bytes).unwrap().graph), "1>2 2>3");
        for cut in [3, 9] {
            assert!(refusal(&bytes[..bytes.len() - cut]).contains("cut off"));
        }
    }
    let mut flipped = zstd("1 2\n");
    *flipped.last_mut().unwrap() ^= 1;
    assert!(refusal(flipped).contains("checksum"));
    assert_eq!(outline(&load(zipped(&[("citation.csv", b"1,2"), ("CITATION", b"")])).graph), "1>2");
    assert!(refusal(zipped(&[("a.csv", b""), ("b.csv", b"")])).contains("2 files"));
}

#[test]
fn a_workbook_joins_its_node_sheet_to_its_edge_sheet() {
    let nodes: &[&[&str]] = &[&["Id", "Label"], &["7.0", " Ann, \"A\" "], &["#b", "Bo"]];
    let edges: &[&[&str]] = &[&["Our ties"], &["From", "To", "Weight"], &["#b", "7", "1.234"]];
    let loaded = load(workbook(&[("People", nodes), ("Notes", &[&["none"]]), ("Ties", edges)]));
    assert_eq!(outline(&loaded.graph), "#b>7:1.234");
    assert_eq!(loaded.graph.label(1), "Ann, \"A\"");
    assert!(loaded.report.warnings.concat().contains("unread: \"Notes\""));
}

#[test]
fn a_node_table_takes_the_place_of_the_node_sheet() {
    let nodes: &[&[&str]] = &[&["Id", "Label"], &["a", "Ann"], &["b", "Bo"]];
    let bytes = workbook(&[("Nodes", nodes), ("Edges", &[&["From", "To"], &["a", "b"]])]);
    let graph = load_with_nodes(bytes, "id,label\nb,Bea\n").graph;
    assert_eq!([graph.label(0), graph.label(1)], ["a", "Bea"]);
}

#[test]
fn direction_parallel_edges_and_loops_survive_csv() {
    let attributes = |graph: &Graph| {
        let columns = graph.edge_columns().iter().map(Column::name);
        let mut values: Vec<_> =
            columns.map(|name| format!("{name}{:?}", edge_values(graph, name))).collect();
        values.sort();
        (outline(graph), graph.is_directed(), values)
    };
    for text in [PAJEK, TGF, "*Vertices 3\n*Arcs\n1 2 1 type road\n1 2\n1 1\n*Edges\n2 1\n"] {
        let graph = load(text).graph;
        assert_eq!(
            attributes(&load_as("csv", save_as("csv", &graph, None).0).unwrap().graph),
            attributes(&graph)
        );
    }
}

#[test]
fn a_lone_header_of_column_words_is_no_edge() {
    assert_reads("", &["actors,films\n"]);
}

#[test]
fn damaged_lines_and_archives_are_refused_or_sound() {
    let archives = [zstd(METIS), bzip2(SIF), workbook(&[("Edges", &[&["a", "b"]])])];
    super::fuzz::survive_damage(SAMPLES.map(Vec::from).into_iter().chain(archives));
}
