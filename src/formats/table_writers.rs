//! Writers of tables and edge lists.

use std::fmt::Display;
use std::io::{self, Write};

use glam::Vec3;

use super::cell;
use super::edge_table::{COLUMN_COMMENTS, LONE_NODES_COMMENT};
use super::table::simplified;
use super::written_columns::{direction_column, written_names};
use crate::graph::{Column, Graph};

/// Writes one row per node: the id, a coordinate for each of `axes`, the label and the attributes.
pub(super) fn write_node_table(
    out: &mut dyn Write,
    extension: Option<&str>,
    graph: &Graph,
    positions: &[Vec3],
    axes: &[&str],
) -> io::Result<()> {
    let label = graph.label_column();
    let is_label = |column: &Column| label.is_some_and(|label| label.name() == column.name());
    let others = graph.node_columns().iter().filter(|column| !is_label(column));
    let attributes: Vec<_> = others.collect();
    let mut table = TableWriter::new(out, delimiter(extension)?);
    let fixed = ["id"].iter().chain(axes).copied().chain(label.map(|_| "label"));
    table.header(fixed, &["id", "x", "y", "z", "label"], &attributes)?;
    for (node, position) in positions.iter().enumerate() {
        table.text(graph.id(node))?;
        position.to_array()[..axes.len()].iter().try_for_each(|value| table.number(value))?;
        table.finish_row(label.iter().chain(&attributes), node)?;
    }
    Ok(())
}

/// Writes one row per edge as given: `source,target`, then weight, direction and attributes.
///
/// A node without edges gets a row with an empty target.
pub(crate) fn write_edge_table(
    out: &mut dyn Write,
    extension: Option<&str>,
    graph: &Graph,
) -> io::Result<()> {
    let (marks, others) = direction_column(graph);
    let directions = direction_words(graph, marks, &others);
    let attributes: Vec<_> = directions.iter().chain(others.iter().copied()).collect();
    let mut table = TableWriter::new(out, delimiter(extension)?);
    let fixed = ["source", "target"].into_iter().chain(graph.weights().map(|_| "weight"));
    let reserved: Vec<_> = fixed.clone().chain(["directed"]).collect();
    table.header(fixed.clone().chain(directions.as_ref().map(Column::name)), &reserved, &others)?;
    for (row, ends) in graph.edges().iter().enumerate() {
        ends.iter().try_for_each(|&end| table.text(graph.id(end as usize)))?;
        if let Some(weights) = graph.weights() {
            table.number(weights[row])?;
        }
        table.finish_row(&attributes, row)?;
    }
    for node in lone_nodes(graph) {
        table.text(graph.id(node))?;
        (1..fixed.clone().count() + attributes.len()).try_for_each(|_| table.text(""))?;
        table.finish_row([], node)?;
    }
    Ok(())
}

/// Writes one line per edge as given: source, target and any weight, separated by spaces.
///
/// A node without edges is alone on its line, after a comment that says so.
pub(super) fn write_edge_list(out: &mut dyn Write, graph: &Graph) -> io::Result<()> {
    let mut table = TableWriter::new(out, b' ');
    let lone_nodes = lone_nodes(graph);
    if graph.is_directed() {
        writeln!(table.out, "# Directed graph")?;
    }
    if !lone_nodes.is_empty() {
        writeln!(table.out, "# {LONE_NODES_COMMENT}")?;
    }
    if could_be_misread(graph) {
        writeln!(table.out, "{}", COLUMN_COMMENTS[usize::from(graph.weights().is_some())])?;
    }
    for (row, ends) in graph.edges().iter().enumerate() {
        ends.iter().try_for_each(|&end| table.text(graph.id(end as usize)))?;
        if let Some(weights) = graph.weights() {
            table.number(weights[row])?;
        }
        table.finish_row([], row)?;
    }
    lone_nodes.into_iter().try_for_each(|node| {
        table.text(graph.id(node))?;
        table.finish_row([], node)
    })
}

/// Writes any table of texts.
pub(crate) fn write_rows(
    out: &mut dyn Write,
    extension: Option<&str>,
    rows: &[Vec<String>],
) -> io::Result<()> {
    let mut table = TableWriter::new(out, delimiter(extension)?);
    rows.iter().try_for_each(|row| {
        row.iter().try_for_each(|cell| table.text(cell))?;
        table.finish_row([], 0)
    })
}

/// Whether the rows of an edge list could pass for a header, for times or for another format.
/// Pairs of numbers that count from 0 cannot.
fn could_be_misread(graph: &Graph) -> bool {
    graph.weights().is_some()
        || (0..graph.node_count()).any(|node| graph.id(node).parse() != Ok(node))
}

/// Gephi's column `type`, or `directed` if an attribute has that name. None if no edge is directed
/// and no attribute could be taken to say so.
fn direction_words(graph: &Graph, marks: Option<&Column>, others: &[&Column]) -> Option<Column> {
    let kinds = others.iter().find(|column| simplified(column.name()) == "type");
    let holds_directions = |kinds: &&Column| {
        let mut values = (0..graph.edges().len()).filter_map(|row| kinds.text(row));
        values.any(|it| ["directed", "undirected"].iter().any(|word| it.eq_ignore_ascii_case(word)))
    };
    if marks.is_none() && !graph.is_directed() && !kinds.is_some_and(holds_directions) {
        return None;
    }
    let (mut column, words) = match kinds {
        None => (Column::new("type"), ["Undirected", "Directed"]),
        Some(_) => (Column::new("directed"), ["false", "true"]),
    };
    for row in 0..graph.edges().len() {
        let mark = marks.and_then(|marks| marks.text(row));
        let is_directed =
            mark.map_or(graph.is_directed(), |mark| mark.eq_ignore_ascii_case("true"));
        column.set(row, words[usize::from(is_directed)]);
    }
    Some(column)
}

fn lone_nodes(graph: &Graph) -> Vec<usize> {
    let mut is_named = vec![false; graph.node_count()];
    graph.edges().as_flattened().iter().for_each(|&end| is_named[end as usize] = true);
    (0..graph.node_count()).filter(|&node| !is_named[node]).collect()
}

fn delimiter(extension: Option<&str>) -> io::Result<u8> {
    match extension {
        Some("csv") | None => Ok(b','),
        Some("tsv") => Ok(b'\t'),
        Some(other) => Err(io::Error::other(format!(".{other}; end the name in .csv or .tsv"))),
    }
}

/// Unlike the `csv` crate's writer, this also quotes what our reader would trim or skip.
struct TableWriter<'a> {
    out: &'a mut dyn Write,
    delimiter: u8,
    /// The row so far, each cell followed by the delimiter.
    row: Vec<u8>,
}

impl<'a> TableWriter<'a> {
    fn new(out: &'a mut dyn Write, delimiter: u8) -> Self {
        Self { out, delimiter, row: Vec::new() }
    }

    /// An attribute with a `reserved` name gets a suffix, so that it reads back as an attribute.
    fn header<'n>(
        &mut self,
        mut fixed: impl Iterator<Item = &'n str>,
        reserved: &[&str],
        attributes: &[&Column],
    ) -> io::Result<()> {
        fixed.try_for_each(|name| self.text(name))?;
        // The reader compares only the letters and digits of a name.
        let names = attributes.iter().map(|column| column.name());
        let taken: Vec<_> = names.filter(|name| reserved.contains(&&*simplified(name))).collect();
        for (name, _) in written_names(attributes.iter().copied(), &taken, |name| name.into()) {
            self.text(&name)?;
        }
        self.finish_row([], 0)
    }

    fn text(&mut self, text: &str) -> io::Result<()> {
        let text = cell::escape_formula(text);
        let is_special = |byte| matches!(byte, b'"' | b',' | b';' | b'|' | b'\t' | b'\r' | b'\n');
        let needs_quotes = text.bytes().any(|byte| is_special(byte) || byte == self.delimiter)
            || cell::trimmed(&text).len() != text.len()
            || ((self.row.is_empty() || self.delimiter == b' ')
                && text.starts_with(['#', '%', '/', '{']));
        if needs_quotes {
            write!(self.row, "\"{}\"", text.replace('"', "\"\""))?;
        } else {
            self.row.extend_from_slice(text.as_bytes());
        }
        self.row.push(self.delimiter);
        Ok(())
    }

    /// Floats print as the shortest decimal that reads back exactly.
    fn number(&mut self, number: impl Display) -> io::Result<()> {
        write!(self.row, "{number}")?;
        self.row.push(self.delimiter);
        Ok(())
    }

    fn finish_row<'c>(
        &mut self,
        attributes: impl IntoIterator<Item = &'c &'c Column>,
        row: usize,
    ) -> io::Result<()> {
        for column in attributes {
            self.text(column.text(row).unwrap_or_default())?;
        }
        self.row.pop();
        self.row.push(b'\n');
        self.out.write_all(&self.row)?;
        self.row.clear();
        Ok(())
    }
}
