//! Writes node-link JSON, as NetworkX and d3 read it.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::de::IgnoredAny;

use super::VIEW_KEY;
use crate::formats::written::{direction_marks, written_names};
use crate::formats::{Drawing, Output, WriteError};
use crate::graph::{Column, ColumnKind};

/// Writes node-link JSON, whatever the output's extension.
///
/// `saved_view` is any JSON text. It goes under the key `springloom`, and reading hands it back in
/// [`Report::saved_view`](crate::Report::saved_view).
pub fn write_json(
    output: &Output,
    drawing: &Drawing,
    saved_view: Option<&str>,
) -> Result<(), WriteError> {
    drawing.check(output)?;
    if let Some(Err(error)) = saved_view.map(serde_json::from_str::<IgnoredAny>) {
        return Err(output.error(io::Error::other(format!("the view is not JSON ({error})"))));
    }
    output.write(|sink| document(sink, drawing, saved_view))
}

fn document(sink: &mut dyn Write, drawing: &Drawing, saved_view: Option<&str>) -> io::Result<()> {
    let graph = drawing.graph;
    let node_columns =
        written_names(graph.node_columns(), &["id", "x", "y", "z"], |it| Cow::from(it));
    let mut reserved = vec!["source", "target", "weight", "key", "undirected"];
    reserved.extend(direction_marks(graph).is_none().then_some("directed"));
    let edge_columns = written_names(graph.edge_columns(), &reserved, |it| Cow::from(it));
    let (directed, multigraph) = (graph.is_directed(), graph.has_parallel_edges());
    write!(sink, r#"{{"directed":{directed},"multigraph":{multigraph},"graph":{{}},"#)?;
    if let Some(view) = saved_view {
        write!(sink, "\n\"{VIEW_KEY}\":{view},")?;
    }
    let separator = |row| if row == 0 { "\n" } else { ",\n" };
    write!(sink, "\n\"nodes\":[")?;
    for node in 0..graph.node_count() {
        write!(sink, r#"{}{{"id":"#, separator(node))?;
        string(sink, graph.id(node))?;
        if let Some(position) = drawing.position(node) {
            for (axis, value) in drawing.axes().iter().zip(position.to_array()) {
                write!(sink, r#","{axis}":{value}"#)?;
            }
        }
        finish_object(sink, &node_columns, node)?;
    }
    write!(sink, "\n],\n\"links\":[")?;
    for (row, &[source, target]) in graph.edges().iter().enumerate() {
        write!(sink, r#"{}{{"source":"#, separator(row))?;
        string(sink, graph.id(source as usize))?;
        write!(sink, r#","target":"#)?;
        string(sink, graph.id(target as usize))?;
        if let Some(weight) = graph.weights().map(|all| all[row]).filter(|it| it.is_finite()) {
            write!(sink, r#","weight":{weight}"#)?;
        }
        finish_object(sink, &edge_columns, row)?;
    }
    writeln!(sink, "\n]}}")
}

fn string(sink: &mut dyn Write, text: &str) -> io::Result<()> {
    Ok(serde_json::to_writer(sink, text)?)
}

fn finish_object(
    sink: &mut dyn Write,
    columns: &[(String, &Column)],
    row: usize,
) -> io::Result<()> {
    for (name, column) in columns {
        let Some(text) = column.text(row) else { continue };
        write!(sink, ",")?;
        string(sink, name)?;
        write!(sink, ":")?;
        match (column.kind(), text.parse::<i64>()) {
            (ColumnKind::Text, _) => string(sink, text),
            (ColumnKind::Boolean, _) => write!(sink, "{}", text.eq_ignore_ascii_case("true")),
            _ if serde_json::from_str::<IgnoredAny>(text).is_ok() => write!(sink, "{text}"),
            // JSON has no `+5`, `.5` or `5.`.
            (_, Ok(whole)) => write!(sink, "{whole}"),
            _ => write!(sink, "{:?}", column.number(row).unwrap_or_default()),
        }?;
    }
    write!(sink, "}}")
}
