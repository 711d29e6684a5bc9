//! Writes node-link JSON, as NetworkX and d3 read it.

use std::io::{self, Write};

use serde::de::IgnoredAny;

use crate::formats::Drawing;
use crate::formats::written_columns::{direction_marks, written_names};
use crate::graph::{Column, ColumnKind};

/// The top-level key of a saved view.
pub(super) const VIEW_KEY: &str = "springloom";

/// `saved_view` is any JSON text. Reading hands it back in the report.
pub(in crate::formats) fn write(
    out: &mut dyn Write,
    drawing: &Drawing,
    saved_view: Option<&str>,
) -> io::Result<()> {
    if let Some(Err(error)) = saved_view.map(serde_json::from_str::<IgnoredAny>) {
        return Err(io::Error::other(format!("the view is not JSON ({error})")));
    }
    let graph = drawing.graph;
    let node_columns =
        written_names(graph.node_columns(), &["id", "x", "y", "z"], |name| name.into());
    let mut reserved = vec!["source", "target", "weight", "key", "undirected"];
    reserved.extend(direction_marks(graph).is_none().then_some("directed"));
    let edge_columns = written_names(graph.edge_columns(), &reserved, |name| name.into());
    let (directed, multigraph) = (graph.is_directed(), graph.has_parallel_edges());
    write!(out, r#"{{"directed":{directed},"multigraph":{multigraph},"graph":{{}},"#)?;
    if let Some(view) = saved_view {
        write!(out, "\n\"{VIEW_KEY}\":{view},")?;
    }
    let separator = |row| if row == 0 { "\n" } else { ",\n" };
    write!(out, "\n\"nodes\":[")?;
    for node in 0..graph.node_count() {
        write!(out, r#"{}{{"id":"#, separator(node))?;
        string(out, graph.id(node))?;
        if let Some(position) = drawing.position(node) {
            for (axis, value) in drawing.axes().iter().zip(position.to_array()) {
                write!(out, r#","{axis}":{value}"#)?;
            }
        }
        finish_object(out, &node_columns, node)?;
    }
    write!(out, "\n],\n\"links\":[")?;
    for (row, &[source, target]) in graph.edges().iter().enumerate() {
        write!(out, r#"{}{{"source":"#, separator(row))?;
        string(out, graph.id(source as usize))?;
        write!(out, r#","target":"#)?;
        string(out, graph.id(target as usize))?;
        if let Some(weight) = graph.weights().map(|all| all[row]).filter(|it| it.is_finite()) {
            write!(out, r#","weight":{weight}"#)?;
        }
        finish_object(out, &edge_columns, row)?;
    }
    writeln!(out, "\n]}}")
}

fn string(out: &mut dyn Write, text: &str) -> io::Result<()> {
    Ok(serde_json::to_writer(out, text)?)
}

fn finish_object(out: &mut dyn Write, columns: &[(String, &Column)], row: usize) -> io::Result<()> {
    for (name, column) in columns {
        let Some(text) = column.text(row) else { continue };
        write!(out, ",")?;
        string(out, name)?;
        write!(out, ":")?;
        match (column.kind(), text.parse::<i64>()) {
            (ColumnKind::Text, _) => string(out, text),
            (ColumnKind::Boolean, _) => write!(out, "{}", text.eq_ignore_ascii_case("true")),
            _ if serde_json::from_str::<IgnoredAny>(text).is_ok() => write!(out, "{text}"),
            // JSON has no `+5`, `.5` or `5.`.
            (_, Ok(whole)) => write!(out, "{whole}"),
            _ => write!(out, "{:?}", column.number(row).unwrap_or_default()),
        }?;
    }
    write!(out, "}}")
}
