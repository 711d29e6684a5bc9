//! Writes GraphML, with positions under the keys `x`, `y` and `z` as Gephi has them.

use std::io::{self, Write};

use crate::formats::Drawing;
use crate::formats::written_columns::{direction_column, written_names};
use crate::formats::xml::{DECLARATION, Escaped, type_name, typed_value};
use crate::graph::Column;

pub(in crate::formats) fn write(out: &mut dyn Write, drawing: &Drawing) -> io::Result<()> {
    let graph = drawing.graph;
    let (marks, edge_columns) = direction_column(graph);
    let axes = drawing.axes();
    let node_columns = written_names(graph.node_columns(), &["x", "y", "z"], |name| name.into());
    let edge_columns =
        written_names(edge_columns, &["weight", "key", "directed"], |name| name.into());

    writeln!(out, "{DECLARATION}\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">")?;
    let mut key = |id: &str, domain: &str, name: &str, kind: &str| {
        let name = Escaped(name);
        writeln!(out, r#"  <key id="{id}" for="{domain}" attr.name="{name}" attr.type="{kind}"/>"#)
    };
    axes.iter().try_for_each(|axis| key(axis, "node", axis, "double"))?;
    if graph.weights().is_some() {
        key("weight", "edge", "weight", "double")?;
    }
    let node_columns = keyed(node_columns, "node", &mut key)?;
    let edge_columns = keyed(edge_columns, "edge", &mut key)?;

    let direction = if graph.is_directed() { "directed" } else { "undirected" };
    writeln!(out, r#"  <graph edgedefault="{direction}">"#)?;
    for node in 0..graph.node_count() {
        write!(out, r#"    <node id="{}">"#, Escaped(graph.id(node)))?;
        if let Some(position) = drawing.position(node) {
            for (axis, value) in axes.iter().zip(position.to_array()) {
                write!(out, r#"<data key="{axis}">{value}</data>"#)?;
            }
        }
        data(out, &node_columns, node)?;
        writeln!(out, "</node>")?;
    }
    for (row, ends) in graph.edges().iter().enumerate() {
        let [source, target] = ends.map(|end| Escaped(graph.id(end as usize)));
        write!(out, r#"    <edge source="{source}" target="{target}""#)?;
        if let Some(mark) = marks.and_then(|marks| marks.text(row)) {
            write!(out, r#" directed="{mark}""#)?;
        }
        write!(out, ">")?;
        if let Some(weights) = graph.weights() {
            write!(out, r#"<data key="weight">{}</data>"#, weights[row])?;
        }
        data(out, &edge_columns, row)?;
        writeln!(out, "</edge>")?;
    }
    writeln!(out, "  </graph>\n</graphml>")
}

/// Declares the columns, and returns each with the id of its key.
fn keyed<'a>(
    columns: Vec<(String, &'a Column)>,
    domain: &str,
    declare: &mut impl FnMut(&str, &str, &str, &str) -> io::Result<()>,
) -> io::Result<Vec<(String, &'a Column)>> {
    let keyed = columns.into_iter().enumerate().map(|(index, (name, column))| {
        // Some readers go by the key's id rather than its name.
        let is_known = domain == "node" && matches!(&*name, "label" | "size" | "color");
        let id = if is_known { name.clone() } else { format!("{}{index}", &domain[..1]) };
        declare(&id, domain, &name, type_name(column)).map(|()| (id, column))
    });
    keyed.collect()
}

fn data(out: &mut dyn Write, columns: &[(String, &Column)], row: usize) -> io::Result<()> {
    for (id, column) in columns {
        if let Some(value) = typed_value(column, row) {
            write!(out, r#"<data key="{id}">{}</data>"#, Escaped(&value))?;
        }
    }
    Ok(())
}
