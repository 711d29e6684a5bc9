//! What the writers share: which columns go out, and under which names.

use std::borrow::Cow;

use crate::graph::{Column, Graph};

/// The node columns that are left once the labels have been written as `label`.
pub(super) fn other_node_columns(graph: &Graph) -> impl Iterator<Item = &Column> {
    let written = graph.label_column().map(Column::name);
    let written = written.filter(|name| name.eq_ignore_ascii_case("label"));
    graph.node_columns().iter().filter(move |column| Some(column.name()) != written)
}

/// The column that marks the edges whose direction is not the graph's.
pub(super) fn direction_marks(graph: &Graph) -> Option<&Column> {
    let mark = if graph.is_directed() { "false" } else { "true" };
    graph.edge_columns().iter().find(|column| {
        let mut values = (0..graph.edges().len()).filter_map(|row| column.text(row));
        column.name() == "directed" && values.all(|value| value == mark)
    })
}

/// The [`direction_marks`], and the other edge columns.
pub(super) fn direction_column(graph: &Graph) -> (Option<&Column>, Vec<&Column>) {
    let marks = direction_marks(graph);
    let is_other = |column: &&Column| marks.is_none() || column.name() != "directed";
    (marks, graph.edge_columns().iter().filter(is_other).collect())
}

/// The name to write each column under: its own, with a suffix if the format has `reserved` it, in
/// any letter case, or if another column has it. `spell` makes a name legal.
pub(super) fn written_names<'a>(
    columns: impl IntoIterator<Item = &'a Column>,
    reserved: &[&str],
    spell: impl Fn(&str) -> Cow<str>,
) -> Vec<(String, &'a Column)> {
    let mut used = foldhash::HashSet::default();
    let named = columns.into_iter().map(|column| {
        let mut stem = spell(column.name()).into_owned();
        if reserved.iter().any(|other| other.eq_ignore_ascii_case(&stem)) {
            stem += "_attribute";
        }
        let (mut name, mut number) = (stem.clone(), used.len());
        while !used.insert(name.clone()) {
            number += 1;
            name = format!("{stem}_{number}");
        }
        (name, column)
    });
    named.collect()
}

/// Every id, value and name of an attribute.
pub(super) fn texts(graph: &Graph) -> impl Iterator<Item = &str> {
    let values = graph.node_columns().iter().chain(graph.edge_columns()).flat_map(|column| {
        (0..column.stored_rows()).filter_map(|row| column.text(row)).chain([column.name()])
    });
    (0..graph.node_count()).map(|node| graph.id(node)).chain(values)
}
