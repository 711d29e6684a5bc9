//! Writes DOT that `neato -n` draws as it stands.

use std::io::{self, Write};

use glam::Vec3;

use super::values::{LAYOUT_ATTRIBUTES, SCALE_ATTRIBUTE};
use crate::formats::Drawing;
use crate::formats::written_columns::{direction_column, other_node_columns, written_names};
use crate::graph::{Column, colour};

/// The edge length to aim for. Graphviz's default node is 54 points wide.
const EDGE_POINTS: f32 = 128.0;
const SAMPLED_LENGTHS: usize = 2000;
/// Graphviz 2 takes at most 16 KiB between two quotes.
const PIECE_CHARACTERS: usize = 2000;

pub(in crate::formats) fn write(out: &mut dyn Write, drawing: &Drawing) -> io::Result<()> {
    let keyword = if drawing.graph.is_directed() { "digraph" } else { "graph" };
    writeln!(out, "{keyword} {{")?;
    write_nodes(out, drawing)?;
    write_edges(out, drawing)?;
    writeln!(out, "}}")
}

fn write_nodes(out: &mut dyn Write, drawing: &Drawing) -> io::Result<()> {
    let graph = drawing.graph;
    let reserved = [&LAYOUT_ATTRIBUTES[..], &["label", "fillcolor"]].concat();
    let mut columns = written_names(other_node_columns(graph), &reserved, |name| name.into());
    columns.splice(..0, graph.label_column().map(|column| ("label".into(), column)));
    let scale = scale(drawing);
    if drawing.positions.is_some() {
        writeln!(out, "  graph [{SCALE_ATTRIBUTE}={scale}];")?;
    }
    let mut line = Statement::default();
    for node in 0..graph.node_count() {
        line.string(graph.id(node), false);
        if let Some(Vec3 { x, y, z }) = drawing.position(node).map(|position| position * scale) {
            let depth = if drawing.dimensions == 3 { format!(",{z}") } else { String::new() };
            line.attribute("pos", &format!("{x},{y}{depth}"), false);
        }
        line.finish(out, &columns, node)?;
    }
    Ok(())
}

fn write_edges(out: &mut dyn Write, drawing: &Drawing) -> io::Result<()> {
    let graph = drawing.graph;
    let (directions, others) = direction_column(graph);
    let mut reserved = [&LAYOUT_ATTRIBUTES[..], &["weight", "key", "directed"]].concat();
    let would_set_direction = |column: &&Column| {
        column.name() == "dir"
            && (0..graph.edges().len())
                .any(|row| matches!(column.text(row), Some("none" | "forward")))
    };
    reserved.extend(others.iter().any(would_set_direction).then_some("dir"));
    let columns = written_names(others, &reserved, |name| name.into());
    let mut line = Statement::default();
    for (row, &[tail, head]) in graph.edges().iter().enumerate() {
        line.string(graph.id(tail as usize), false);
        line.text += if graph.is_directed() { " -> " } else { " -- " };
        line.string(graph.id(head as usize), false);
        if let Some(weights) = graph.weights() {
            line.attribute("weight", &weights[row].to_string(), true);
        }
        if let Some(own) = directions.and_then(|column| column.text(row)) {
            let is_directed = own.eq_ignore_ascii_case("true");
            line.attribute("dir", if is_directed { "forward" } else { "none" }, false);
        }
        line.finish(out, &columns, row)?;
    }
    Ok(())
}

/// The factor that brings the median edge, or without edges the spacing of the nodes, nearest to
/// [`EDGE_POINTS`]. It is a power of two, so that reading can undo it exactly.
fn scale(drawing: &Drawing) -> f32 {
    let (edges, node_count) = (drawing.graph.edges(), drawing.graph.node_count());
    let median = |pairs: &mut dyn Iterator<Item = [usize; 2]>| {
        let length = |[one, other]: [usize; 2]| {
            Some(drawing.position(one)?.distance(drawing.position(other)?))
        };
        let mut lengths: Vec<f32> =
            pairs.filter_map(length).filter(|length| length.is_normal()).collect();
        lengths.sort_unstable_by(f32::total_cmp);
        lengths.get(lengths.len() / 2).copied()
    };
    let sampled = edges.iter().step_by(edges.len() / SAMPLED_LENGTHS + 1);
    let length = median(&mut sampled.map(|ends| ends.map(|end| end as usize))).or_else(|| {
        let nodes = (1..node_count).step_by(node_count / SAMPLED_LENGTHS + 1);
        Some(2.0 * median(&mut nodes.map(|node| [0, node]))? / (node_count as f32).sqrt())
    });
    let scale = length.map_or(1.0, |length| {
        2_f32.powi((EDGE_POINTS / length).log2().round().clamp(-20.0, 20.0) as i32)
    });
    // Scaling cannot be undone if it overflows or underflows.
    let mut positions = (0..node_count).filter_map(|node| drawing.position(node));
    if positions.all(|position| position * scale / scale == position) { scale } else { 1.0 }
}

/// Graphviz knows no `rgb(...)`, and its `green` is not that of CSS.
fn opaque_hex(text: &str) -> Option<String> {
    colour::parse(text).filter(|&[.., opacity]| opacity == u8::MAX).map(colour::hex)
}

#[derive(Default)]
struct Statement {
    text: String,
    has_attributes: bool,
}

impl Statement {
    fn string(&mut self, text: &str, is_label: bool) {
        self.text.push('"');
        for (index, character) in text.chars().enumerate() {
            if index > 0 && index % PIECE_CHARACTERS == 0 {
                self.text += "\" + \"";
            }
            match character {
                '"' | '\\' => self.text.extend(['\\', character]),
                '\n' if is_label => self.text += "\\n",
                '&' if is_label => self.text += "&amp;",
                _ => self.text.push(character),
            }
        }
        self.text.push('"');
    }

    fn attribute(&mut self, name: &str, value: &str, is_number: bool) {
        self.text += if std::mem::replace(&mut self.has_attributes, true) { ", " } else { " [" };
        let is_keyword = super::lexer::keyword(name).is_some();
        if !name.is_empty() && !is_keyword && name.bytes().all(|byte| byte.is_ascii_alphabetic()) {
            self.text += name;
        } else {
            self.string(name, false);
        }
        self.text.push('=');
        if is_number && !value.contains(['e', 'E', '+']) {
            self.text += value;
        } else {
            self.string(value, name == "label");
        }
    }

    fn finish(
        &mut self,
        out: &mut dyn Write,
        columns: &[(String, &Column)],
        row: usize,
    ) -> io::Result<()> {
        for (name, column) in columns {
            if let Some(value) = column.text(row) {
                let hex = (name == "color").then(|| opaque_hex(value)).flatten();
                self.attribute(name, hex.as_deref().unwrap_or(value), column.is_numeric());
            }
        }
        let bracket = if std::mem::take(&mut self.has_attributes) { "]" } else { "" };
        writeln!(out, "  {}{bracket};", self.text)?;
        self.text.clear();
        Ok(())
    }
}
