//! What must hold for any graph that was read: it is sound, and each writer keeps it.

use super::*;
use crate::graph::colour;

pub(super) const EXTENSIONS: [&str; 7] = ["csv", "txt", "json", "gexf", "graphml", "gml", "dot"];

/// What went wrong in a few fixed words, and the particulars.
pub(super) type Fault = (String, String);

fn same<T: PartialEq + std::fmt::Debug>(what: &str, [one, other]: [T; 2]) -> Result<(), Fault> {
    if one == other { Ok(()) } else { Err((what.into(), format!("{one:?} became {other:?}"))) }
}

pub(super) fn check_soundness(graph: &Graph) -> Result<(), Fault> {
    let (nodes, edges) = (graph.node_count(), graph.edges().len());
    let has_fitting = |columns: &[Column], rows| {
        columns.iter().enumerate().all(|(index, column)| {
            column.text(rows).is_none()
                && columns[..index].iter().all(|other| other.name() != column.name())
        })
    };
    let mut positions = graph.positions().into_iter().flatten();
    let rules = [
        ("ids", (0..nodes).all(|node| graph.find(graph.id(node)) == Some(node))),
        ("weights", graph.weights().into_iter().flatten().all(|weight| weight.is_finite())),
        ("positions", positions.all(|it| it.is_finite() || it.is_nan_mask().all())),
        ("node columns", has_fitting(graph.node_columns(), nodes)),
        ("edge columns", has_fitting(graph.edge_columns(), edges)),
    ];
    let broken = rules.into_iter().find(|(_, holds)| !holds);
    broken.map_or(Ok(()), |(what, _)| Err((format!("unsound {what}"), String::new())))
}

/// Writes the graph and reads it back. A loss that the writer warns of is allowed.
pub(super) fn check(graph: &Graph, extension: &str) -> Result<(), Fault> {
    let is_table = matches!(extension, "csv" | "txt");
    let positions = if is_table { None } else { graph.positions() };
    let (bytes, warnings) = save_as(extension, graph, positions);
    if !warnings.is_empty() {
        return Ok(());
    }
    let compare = || {
        let copy = load_as(extension, &bytes);
        let Loaded { graph: copy, report } =
            copy.map_err(|error| ("refused".to_owned(), error.to_string()))?;
        if extension == "csv" && is_reinterpreted(graph, &report) {
            return Ok(());
        }
        let both = [graph, &copy];
        same("node count", both.map(Graph::node_count))?;
        same("edges", both.map(ends))?;
        same("weights", both.map(Graph::weights))?;
        if extension != "txt" {
            same("directions", both.map(directions))?;
            keeps("edge values", both.map(Graph::edge_columns), extension)?;
        }
        if !is_table {
            same("ids", both.map(ids))?;
            same("positions", both.map(places))?;
            keeps("node values", both.map(Graph::node_columns), extension)?;
        }
        Ok(())
    };
    compare().map_err(|(what, particulars): Fault| (format!("{extension}: {what}"), particulars))
}

/// In a table, a column named like a weight is one, and a row like the header is none.
fn is_reinterpreted(graph: &Graph, report: &Report) -> bool {
    (graph.weights().is_none() && report.columns.iter().any(|&(role, _)| role == "weight"))
        || report.warnings.iter().any(|warning| warning.contains("repeated the header"))
}

fn ids(graph: &Graph) -> Vec<&str> {
    (0..graph.node_count()).map(|node| graph.id(node)).collect()
}

fn ends(graph: &Graph) -> Vec<[&str; 2]> {
    graph.edges().iter().map(|ends| ends.map(|end| graph.id(end as usize))).collect()
}

fn places(graph: &Graph) -> Vec<Option<Vec3>> {
    let place = |node: usize| Some(graph.positions()?[node]).filter(|it| it.is_finite());
    (0..graph.node_count()).map(place).collect()
}

fn directions(graph: &Graph) -> Vec<bool> {
    let marks = written_columns::direction_marks(graph);
    let mark = |row| Some(marks?.text(row)?.eq_ignore_ascii_case("true"));
    (0..graph.edges().len()).map(|row| mark(row).unwrap_or(graph.is_directed())).collect()
}

/// Each column must come back, though perhaps under another name.
fn keeps(what: &str, [columns, copies]: [&[Column]; 2], extension: &str) -> Result<(), Fault> {
    let mut expected = columns.iter().filter(|it| !it.is_empty() && it.name() != "directed");
    let is_kept = |column: &&Column| copies.iter().any(|copy| is_copy(column, copy, extension));
    let describe = |column: &Column| {
        let values = (0..column.stored_rows()).filter_map(|row| column.text(row));
        format!("{} {:?} {:?}", column.name(), column.kind(), values.collect::<Vec<_>>())
    };
    expected.find(|column| !is_kept(column)).map_or(Ok(()), |lost| {
        let copies: Vec<_> = copies.iter().map(describe).collect();
        Err((what.into(), format!("{} is not in {copies:?}", describe(lost))))
    })
}

/// Allows for just the changes that `docs/formats.md` lists.
fn is_copy(column: &Column, copy: &Column, extension: &str) -> bool {
    let is_text = column.kind() == ColumnKind::Text;
    let (is_table, is_dot) = (extension == "csv", extension == "dot");
    let rgb = |text| colour::parse(text).map(colour::hex);
    let is_same = |row| match (column.text(row), copy.text(row)) {
        (own, other) if own == other => true,
        (Some(own), _) if is_table => cell::is_missing(own) || cell::is_number(own),
        (Some(own), Some(other)) if is_text && column.name() == "color" => {
            rgb(own).map_or(is_dot, |own| rgb(other) == Some(own))
        }
        (Some(own), Some(other)) if !is_text => {
            own.eq_ignore_ascii_case(other)
                || column.number(row).is_some_and(|own| copy.number(row) == Some(own))
        }
        (None, _) => is_dot && column.name() == "size",
        _ => false,
    };
    (0..column.stored_rows().max(copy.stored_rows())).all(is_same)
        && (is_table || is_dot || !is_text || copy.kind() == ColumnKind::Text)
}
