//! NetworkX reads the GraphML, GEXF and JSON that are written.

use std::process::Command;

use serde_json::json;

use crate::support::Scratch;

const SUMMARISE: &str = r#"
import json, sys
import networkx as nx
path = sys.argv[1]
if path.endswith(".json"):
    data = json.load(open(path, encoding="utf-8"))
    graph = nx.node_link_graph({**data, "edges": data["links"]})
else:
    graph = nx.read_gexf(path) if path.endswith(".gexf") else nx.read_graphml(path)
node = graph.nodes['<a & "é">']
print(json.dumps({
    "directed": graph.is_directed(),
    "edges": sorted([u, v, d["weight"], d["open"]] for u, v, d in graph.edges(data=True)),
    "node": [node[name] for name in ("label", "code", "count", "share")],
    "placed": isinstance(node.get("viz", {}).get("position", node)["x"], float),
}))
"#;

#[test]
fn networkx_reads_graphml_gexf_and_json() {
    let (scratch, id) = (Scratch::new(), "<a & \"é\">");
    let link = |source, target, weight| json!({"source": source, "target": target, "weight": weight, "open": true});
    let graph = json!({
        "directed": true,
        "nodes": [{"id": id, "label": "two\nlines", "code": "7", "count": 7, "share": 0.5, "color": "red", "size": 2}],
        "links": [link(id, "b", 1.5), link(id, "b", 2.5), link("b", "b", 3.5)],
    });
    scratch.write("in.json", graph.to_string());
    scratch.run("layout in.json --backend cpu -o out.graphml -o out.gexf -o out.json");
    let expected = json!({
        "directed": true,
        "edges": [[id, "b", 1.5, true], [id, "b", 2.5, true], ["b", "b", 3.5, true]],
        "node": ["two\nlines", "7", 7, 0.5],
        "placed": true,
    });
    for name in ["out.graphml", "out.gexf", "out.json"] {
        let mut python = Command::new("/usr/bin/python3");
        let output = python.args(["-c", SUMMARISE]).arg(scratch.path(name)).output();
        let output = output.expect("this test needs the package python3-networkx");
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{name} (is python3-networkx installed?): {errors}");
        let summary: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(summary, expected, "{name}");
    }
}
