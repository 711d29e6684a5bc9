//! The table of the formats that are written.

use glam::Vec3;

use super::{Output, WriteError, write_edge_list, write_edge_table, write_positions};
use crate::graph::Graph;

/// What is written: a graph, and where its nodes are.
#[derive(Clone, Copy, Debug)]
pub struct Drawing<'a> {
    /// The graph.
    pub graph: &'a Graph,
    /// One position for each node, with y up, or `None` for the graph alone.
    pub positions: Option<&'a [Vec3]>,
    /// 3 if z is written too, else 2.
    pub dimensions: usize,
}

impl Drawing<'_> {
    /// The position of a node, if it has a finite one.
    pub(super) fn position(&self, node: usize) -> Option<Vec3> {
        Some(self.positions?[node]).filter(|position| position.is_finite())
    }

    /// The names of the coordinates that are written.
    pub(super) fn axes(&self) -> &'static [&'static str] {
        &["x", "y", "z"][..self.positions.map_or(0, |_| self.dimensions.clamp(2, 3))]
    }

    pub(super) fn check(&self, output: &Output) -> Result<(), WriteError> {
        if self.positions.is_some_and(|positions| positions.len() != self.graph.node_count()) {
            let cause = "there is not one position for each node";
            return Err(output.error(std::io::Error::other(cause)));
        }
        Ok(())
    }
}

type Writer = fn(&Output, &Drawing) -> Result<(), WriteError>;

/// A format is a row here and a function that hands its text to [`Output::write`].
const WRITERS: &[(&[&str], Writer)] = &[
    (&["csv", "tsv"], table),
    (&["gml"], super::gml::write),
    (&["dot", "gv"], super::dot::write),
    (&["json"], |output, drawing| super::write_json(output, drawing, None)),
    (&["gexf"], super::gexf::write),
    (&["graphml"], super::graphml::write),
    // Only formats that hold positions belong here.
];
const EDGE_LIST_EXTENSIONS: [&str; 4] = ["txt", "edges", "edgelist", "el"];

/// Writes in the format that the output's extension names.
///
/// A table is one of nodes if there are positions, else one of edges. A name without an extension
/// gets a node table or an edge list. Returns a warning for whatever the format could not hold.
pub fn write(output: &Output, drawing: &Drawing) -> Result<Vec<String>, WriteError> {
    let refuse = |cause| output.error(std::io::Error::other(cause));
    drawing.check(output)?;
    writer(output, drawing.positions.is_some()).map_err(refuse)?(output, drawing)?;
    let graph = drawing.graph;
    let has_zero = || super::written::texts(graph).any(|text| text.contains('\0'));
    let warning = match output.extension().as_deref() {
        Some("gexf" | "graphml") => super::xml::unwritable_warning(graph),
        Some("json") => None,
        _ if has_zero() => {
            Some("a text holds a zero character, which reads back from JSON only".to_owned())
        }
        Some("gml" | "dot" | "gv") => None,
        _ => graph
            .find("")
            .map(|_| "one node's id is empty, which reads as no node in a table".to_owned()),
    };
    Ok(warning.into_iter().collect())
}

/// Says beforehand whether [`write`] knows the output's format.
#[cfg(feature = "cli")]
pub(crate) fn check_format(output: &Output, has_positions: bool) -> Result<(), String> {
    writer(output, has_positions).map(drop).map_err(|cause| format!("cannot write {cause}"))
}

fn writer(output: &Output, has_positions: bool) -> Result<Writer, String> {
    let edge_list: Writer = |output, drawing| write_edge_list(output, drawing.graph);
    let Some(extension) = output.extension() else {
        return Ok(if has_positions { table } else { edge_list });
    };
    let edge_lists = (!has_positions).then_some((&EDGE_LIST_EXTENSIONS[..], edge_list));
    let writers = || WRITERS.iter().copied().chain(edge_lists);
    let found = writers().find(|(extensions, _)| extensions.contains(&extension.as_str()));
    found.map(|(_, writer)| writer).ok_or_else(|| {
        let known: Vec<_> = writers().flat_map(|(extensions, _)| extensions).copied().collect();
        format!(".{extension}; end the name in one of .{}", known.join(", ."))
    })
}

fn table(output: &Output, drawing: &Drawing) -> Result<(), WriteError> {
    match drawing.positions {
        Some(positions) => write_positions(output, drawing.graph, positions, drawing.dimensions),
        None => write_edge_table(output, drawing.graph),
    }
}
