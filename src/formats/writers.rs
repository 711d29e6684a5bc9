//! Picks the writer for an extension.

use std::io::{self, Write};

use super::table_writers::{write_edge_list, write_edge_table, write_node_table};
use super::{Drawing, dot, gexf, gml, graphml, json, written_columns, xml};
use crate::graph::Graph;

const EXTENSIONS: [&str; 8] = ["csv", "tsv", "gml", "dot", "gv", "json", "gexf", "graphml"];
/// An edge list cannot hold positions.
const EDGE_LIST_EXTENSIONS: [&str; 4] = ["txt", "edges", "edgelist", "el"];

/// Writes in the format that `extension` names, in lower case. `out` should be buffered.
///
/// A table is one of nodes if there are positions, else one of edges. Without an extension it is a
/// node table or an edge list. Only JSON stores the `saved_view`. Returns a warning for whatever
/// the format could not hold.
pub(crate) fn write(
    out: &mut dyn Write,
    extension: Option<&str>,
    drawing: &Drawing,
    saved_view: Option<&str>,
) -> io::Result<Vec<String>> {
    let Drawing { graph, positions, .. } = *drawing;
    if positions.is_some_and(|positions| positions.len() != graph.node_count()) {
        return Err(io::Error::other("there is not one position for each node"));
    }
    check_extension(extension, positions.is_some()).map_err(io::Error::other)?;
    match (extension, positions) {
        (Some("gml"), _) => gml::write(out, drawing),
        (Some("dot" | "gv"), _) => dot::write(out, drawing),
        (Some("json"), _) => json::write(out, drawing, saved_view),
        (Some("gexf"), _) => gexf::write(out, drawing),
        (Some("graphml"), _) => graphml::write(out, drawing),
        (_, Some(positions)) => write_node_table(out, extension, graph, positions, drawing.axes()),
        (Some("csv" | "tsv"), None) => write_edge_table(out, extension, graph),
        (_, None) => write_edge_list(out, graph),
    }?;
    Ok(loss_warning(extension, graph).into_iter().collect())
}

/// Says beforehand whether [`write()`] knows the format.
pub(crate) fn check_format(extension: Option<&str>, has_positions: bool) -> Result<(), String> {
    check_extension(extension, has_positions).map_err(|cause| format!("cannot write {cause}"))
}

fn check_extension(extension: Option<&str>, has_positions: bool) -> Result<(), String> {
    let edge_lists: &[&str] = if has_positions { &[] } else { &EDGE_LIST_EXTENSIONS };
    let known = [&EXTENSIONS, edge_lists].concat();
    match extension {
        Some(extension) if !known.contains(&extension) => {
            Err(format!(".{extension}; end the name in one of .{}", known.join(", .")))
        }
        _ => Ok(()),
    }
}

fn loss_warning(extension: Option<&str>, graph: &Graph) -> Option<String> {
    match extension {
        Some("gexf" | "graphml") => xml::unwritable_warning(graph),
        Some("json") => None,
        _ if written_columns::texts(graph).any(|text| text.contains('\0')) => {
            Some("a text holds a zero character, which reads back from JSON only".to_owned())
        }
        Some("gml" | "dot" | "gv") => None,
        _ => graph
            .find("")
            .map(|_| "one node's id is empty, which reads as no node in a table".to_owned()),
    }
}
