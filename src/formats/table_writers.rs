//! Writers of tables and edge lists.

use std::io::{self, Write};

use glam::Vec3;
use rayon::prelude::*;

use super::cell;
use super::decimal::push_decimal;
use super::edge_table::{COLUMN_COMMENTS, LONE_NODES_COMMENT};
use super::table::simplified;
use super::written_columns::{direction_column, written_names};
use crate::graph::{Column, Graph};

const ROWS_PER_TASK: usize = 2048;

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
    table.rows(positions.len(), |row, node| {
        row.text(graph.id(node));
        positions[node].to_array()[..axes.len()].iter().for_each(|&value| row.number(value));
        row.attributes(label.iter().chain(&attributes), node);
    })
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
    table.rows(graph.edges().len(), |row, edge| {
        row.edge(graph, edge);
        row.attributes(&attributes, edge);
    })?;
    let (lone_nodes, width) = (lone_nodes(graph), fixed.count() + attributes.len());
    table.rows(lone_nodes.len(), |row, index| {
        row.text(graph.id(lone_nodes[index]));
        (1..width).for_each(|_| row.text(""));
    })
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
    table.rows(graph.edges().len(), |row, edge| row.edge(graph, edge))?;
    table.rows(lone_nodes.len(), |row, index| row.text(graph.id(lone_nodes[index])))
}

/// Writes any table of texts.
pub(crate) fn write_rows(
    out: &mut dyn Write,
    extension: Option<&str>,
    rows: &[Vec<String>],
) -> io::Result<()> {
    let mut table = TableWriter::new(out, delimiter(extension)?);
    table.rows(rows.len(), |row, index| rows[index].iter().for_each(|cell| row.text(cell)))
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

struct TableWriter<'a> {
    out: &'a mut dyn Write,
    delimiter: u8,
}

impl<'a> TableWriter<'a> {
    fn new(out: &'a mut dyn Write, delimiter: u8) -> Self {
        Self { out, delimiter }
    }

    /// An attribute with a `reserved` name gets a suffix, so that it reads back as an attribute.
    fn header<'n>(
        &mut self,
        fixed: impl Iterator<Item = &'n str>,
        reserved: &[&str],
        attributes: &[&Column],
    ) -> io::Result<()> {
        // The reader compares only the letters and digits of a name.
        let names = attributes.iter().map(|column| column.name());
        let taken: Vec<_> = names.filter(|name| reserved.contains(&&*simplified(name))).collect();
        let written = written_names(attributes.iter().copied(), &taken, |name| name.into());
        let names = fixed.map(String::from).chain(written.into_iter().map(|(name, _)| name));
        let names = Vec::from_iter(names);
        self.rows(1, |row, _| names.iter().for_each(|name| row.text(name)))
    }

    /// Writes `count` rows. Each batch is filled in parallel while the one before is written.
    fn rows(&mut self, count: usize, fill: impl Fn(&mut Rows, usize) + Sync) -> io::Result<()> {
        let delimiter = self.delimiter;
        let fill_task = |(kept, first): (&mut Rows, usize)| {
            // Neighbours in a vector share a cache line, so these grow on the stack.
            let mut rows = Rows { delimiter, ..std::mem::take(kept) };
            rows.bytes.clear();
            rows.ends.clear();
            for index in first..count.min(first + ROWS_PER_TASK) {
                fill(&mut rows, index);
                rows.finish_row();
            }
            *kept = rows;
        };
        let mut write = |batch: &[Rows]| batch.iter().try_for_each(|rows| rows.write(self.out));
        let batch_rows = 4 * rayon::current_num_threads() * ROWS_PER_TASK;
        let (mut filling, mut filled) = (Vec::new(), Vec::new());
        for first in (0..count).step_by(batch_rows) {
            let firsts = (first..count.min(first + batch_rows)).into_par_iter();
            let firsts = firsts.step_by(ROWS_PER_TASK);
            filling.resize_with(firsts.len(), Rows::default);
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| filling.par_iter_mut().zip(firsts).for_each(fill_task));
                write(&filled)
            })?;
            std::mem::swap(&mut filling, &mut filled);
        }
        write(&filled)
    }
}

/// Unlike the `csv` crate's writer, this also quotes what our reader would trim or skip.
#[derive(Default)]
struct Rows {
    /// The finished rows, then the next so far, with the delimiter after each of its cells.
    bytes: Vec<u8>,
    ends: Vec<usize>,
    delimiter: u8,
}

impl Rows {
    fn text(&mut self, text: &str) {
        if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            self.bytes.extend_from_slice(text.as_bytes());
        } else {
            self.escaped(text);
        }
        self.bytes.push(self.delimiter);
    }

    fn escaped(&mut self, text: &str) {
        let text = cell::escape_formula(text);
        let is_special = |byte| matches!(byte, b'"' | b',' | b';' | b'|' | b'\t' | b'\r' | b'\n');
        let needs_quotes = text.bytes().any(|byte| is_special(byte) || byte == self.delimiter)
            || cell::trimmed(&text).len() != text.len()
            || ((self.is_at_row_start() || self.delimiter == b' ')
                && text.starts_with(['#', '%', '/', '{']));
        let text =
            if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")).into() } else { text };
        self.bytes.extend_from_slice(text.as_bytes());
    }

    fn number(&mut self, number: f32) {
        push_decimal(&mut self.bytes, number);
        self.bytes.push(self.delimiter);
    }

    /// Its ends, and its weight if the graph has any.
    fn edge(&mut self, graph: &Graph, edge: usize) {
        graph.edges()[edge].iter().for_each(|&end| self.text(graph.id(end as usize)));
        if let Some(weights) = graph.weights() {
            self.number(weights[edge]);
        }
    }

    fn attributes<'c>(&mut self, columns: impl IntoIterator<Item = &'c &'c Column>, item: usize) {
        columns.into_iter().for_each(|column| self.text(column.text(item).unwrap_or_default()));
    }

    fn is_at_row_start(&self) -> bool {
        self.bytes.len() == self.ends.last().copied().unwrap_or(0)
    }

    fn finish_row(&mut self) {
        if !self.is_at_row_start() {
            self.bytes.pop();
        }
        self.bytes.push(b'\n');
        self.ends.push(self.bytes.len());
    }

    /// Row by row, since gzip's output depends on where the writes are cut.
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut start = 0;
        let mut up_to = |end: usize| &self.bytes[std::mem::replace(&mut start, end)..end];
        self.ends.iter().try_for_each(|&end| out.write_all(up_to(end)))
    }
}
