//! Input that could be skipped or misread is refused, kept or warned of.

use super::*;

fn warns(loaded: &Loaded, words: &str) -> bool {
    loaded.report.warnings.iter().any(|warning| warning.contains(words))
}

#[test]
fn a_structured_extension_needs_its_content() {
    for extension in "json GraphML gexf gml dot gv net mtx metis sif tgf xlsx".split(' ') {
        for blank in ["", " \r\n\n", "\u{feff}"] {
            assert!(load_as(extension, blank).is_err(), "{extension} {blank:?}");
        }
    }
    assert!(warns(&load_as("json", "404: Not Found").unwrap(), "not that of a .json file"));
}

#[test]
fn options_act_or_are_reported() {
    let weighted = |name: &str| ReadOptions { weight: Some(name.into()), ..ReadOptions::default() };
    for text in [
        "graph { 1 -- 2 [weight=3] }",
        "graph [ edge [ source 1 target 2 weight 3 ] ]",
        r#"{"links": [{"source": "1", "target": "2", "weight": 3}]}"#,
        r#"<gexf><graph><edges><edge source="1" target="2" weight="3"/></edges></graph></gexf>"#,
        "*Vertices 2\n*Edges\n1 2 3\n",
        "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 3\n",
    ] {
        let error = load_with(text, &weighted("cost")).unwrap_err().to_string();
        assert!(error.contains("option `weight`") && error.contains("cost"), "{error}");
        assert_eq!(outline(&load_with(text, &weighted("weight")).unwrap().graph), "1>2:3");
        assert_eq!(outline(&load_with(text, &weighted("none")).unwrap().graph), "1>2");
        let idle = ReadOptions { header: Some(true), delimiter: Some(b';'), ..Default::default() };
        assert!(warns(
            &load_with(text, &idle).unwrap(),
            "option `header=true` and option `delimiter` had no effect"
        ));
    }
    for text in ["graph { 1 -- 2 [cost=4] }", "graph [ edge [ source 1 target 2 cost 4 ] ]"] {
        assert_eq!(outline(&load_with(text, &weighted("cost")).unwrap().graph), "1>2:4");
    }
}

#[test]
fn totals_are_pointed_out() {
    for text in [
        "source,target,weight\na,b,1\nb,c,2\nTotal,,3\n",
        ",a,b,Sum\na,0,1,1\nb,2,0,2\nSum,2,1,3\n",
        ",a,b,All\na,0,1,1\nb,2,0,2\nAll,2,1,3\n",
        "who,a,b,c\na,0,1,1\nb,2,0,2\nc,0,0,0\nGrand Total,2,1,3\n",
    ] {
        assert!(warns(&load(text), "totals"), "{text}");
    }
    assert!(refusal(",a,b,Total\na,0,1,1\nb,2,0,2\n").contains("column of totals"));
    assert!(!warns(&load("source,target\nTotal,Shell\nShell,Eni\n"), "totals"));
}

#[test]
fn ports_and_telling_edge_ids_are_kept() {
    let with_ids = |[first, second]: [&str; 2]| {
        load(format!(
            r#"<graphml><graph><node id="a"><port name="up"/></node>
            <edge id="{first}" source="a" target="a" sourceport="up"/>
            <edge id="{second}" source="a" target="a"/></graph></graphml>"#
        ))
    };
    let column = |loaded: &Loaded, name| {
        let column = Column::named(loaded.graph.edge_columns(), name)?;
        Some([0, 1].map(|row| column.text(row).unwrap_or_default()).join("|"))
    };
    let counted = with_ids(["e0", "e1"]);
    assert!(warns(&counted, "1 port"));
    assert_eq!(column(&counted, "sourceport").unwrap(), "up|");
    assert_eq!(column(&counted, "edge_id"), None);
    assert_eq!(column(&with_ids(["e1", "ferry"]), "edge_id").unwrap(), "e1|ferry");
}

#[test]
fn a_quoted_number_in_gml_stays_text() {
    let graph = load(r#"graph [ node [ id 1 code "7" count 7 open "true" ] ]"#).graph;
    let kinds: Vec<_> = graph.node_columns().iter().map(|column| column.kind().name()).collect();
    assert_eq!(kinds, ["text", "integer", "boolean"]);
}

#[test]
fn a_table_warns_that_it_cannot_hold_an_empty_id() {
    let graph = load(r#"graph { "" -- a }"#).graph;
    assert!(save_as("csv", &graph, None).1[0].contains("empty"));
    assert!(save_as("dot", &graph, None).1.is_empty());
}

#[test]
fn formats_that_would_pass_for_tables_are_refused() {
    assert!(refusal("c a note\np edge 2 1\ne 1 2\n").contains("DIMACS"));
    assert!(refusal("nodedef>name,label\na,A\nedgedef>node1,node2\na,a\n").contains("GDF"));
    assert_reads("c>p p>edge", &["c p\np edge\n"]);
}

#[test]
fn ids_that_differ_by_a_decimal_zero_are_pointed_out() {
    assert!(warns(&load("source,target\n1,2.0\n2,3.0\n"), "2 and 2.0 are two nodes"));
}

#[test]
fn joined_strings_obey_the_limit_on_a_token() {
    let piece = format!("\"{}\" + ", "x".repeat(1 << 20));
    assert!(refusal(format!("graph {{ {} \"\" }}", piece.repeat(65))).contains("64 MiB"));
}
