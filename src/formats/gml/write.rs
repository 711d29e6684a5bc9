//! Writes GML in ASCII, within what the strictest readers take.

use std::borrow::Cow;
use std::io::{self, Write};

use glam::Vec3;

use crate::formats::Drawing;
use crate::formats::written_columns::{direction_column, other_node_columns, written_names};
use crate::graph::{Column, ColumnKind, Graph, colour};

/// Most readers want whole numbers as ids, so any other id is written under this key.
pub(super) const TEXT_ID_KEY: &str = "springloom_id";
/// NetworkX wants a different label on each node. This key says that the labels are just ids.
pub(super) const LABELS_ARE_IDS_KEY: &str = "springloom_labels_are_ids";

const NODE_KEYS: [&str; 9] =
    ["id", TEXT_ID_KEY, "label", "x", "y", "z", "root_index", "graphics", "LabelGraphics"];
const EDGE_KEYS: [&str; 9] = [
    "source",
    "target",
    "weight",
    "value",
    "key",
    "directed",
    "root_index",
    "graphics",
    "LabelGraphics",
];
const MAX_KEY_CHARACTERS: usize = 100;

pub(in crate::formats) fn write(out: &mut dyn Write, drawing: &Drawing) -> io::Result<()> {
    let graph = drawing.graph;
    let as_number = |node| {
        let id = graph.id(node);
        id.parse::<i32>().ok().filter(|number| number.to_string() == id)
    };
    let own_numbers: Option<Vec<i32>> = (0..graph.node_count()).map(as_number).collect();
    let has_text_ids = own_numbers.is_none();
    let numbers = own_numbers.unwrap_or_else(|| (0..graph.node_count() as i32).collect());
    writeln!(out, "graph [\n  directed {}", u8::from(graph.is_directed()))?;
    if graph.has_parallel_edges() {
        writeln!(out, "  multigraph 1")?;
    }
    write_nodes(out, drawing, &numbers, has_text_ids)?;
    write_edges(out, graph, &numbers)?;
    writeln!(out, "]")
}

fn write_nodes(
    out: &mut dyn Write,
    drawing: &Drawing,
    numbers: &[i32],
    has_text_ids: bool,
) -> io::Result<()> {
    let graph = drawing.graph;
    let columns = written_names(other_node_columns(graph), &NODE_KEYS, legal_key);
    let label = |node| graph.label_column()?.text(node);
    let mut seen = foldhash::HashSet::default();
    let labels_differ =
        (0..numbers.len()).all(|node| label(node).is_some_and(|own| seen.insert(own)));
    if !labels_differ {
        writeln!(out, "  {LABELS_ARE_IDS_KEY} 1")?;
    }
    let (colours, sizes) = (
        Column::named_exactly(graph.node_columns(), "color"),
        Column::named_exactly(graph.node_columns(), "size"),
    );
    for (node, number) in numbers.iter().enumerate() {
        write!(out, "  node [ id {number}")?;
        if has_text_ids {
            write!(out, " {TEXT_ID_KEY} {}", string(graph.id(node)))?;
        }
        let name = if labels_differ { graph.label(node) } else { graph.id(node) };
        write!(out, " label {}", string(name))?;
        if !labels_differ && let Some(label) = label(node) {
            write!(out, " LabelGraphics [ text {} ]", string(label))?;
        }
        let mut graphics = fill(colours, node);
        if let Some(Vec3 { x, y, z }) = drawing.position(node) {
            graphics += &format!(" x {} y {}", float(x), float(0.0 - y));
            if drawing.dimensions == 3 {
                graphics += &format!(" z {}", float(z));
            }
        }
        let side = sizes.and_then(|column| column.number(node)).map(|radius| 2.0 * radius as f32);
        if let Some(side) = side.filter(|side| side.is_finite()) {
            graphics += &format!(" w {0} h {0}", float(side));
        }
        finish(out, &graphics, &columns, node)?;
    }
    Ok(())
}

fn write_edges(out: &mut dyn Write, graph: &Graph, numbers: &[i32]) -> io::Result<()> {
    let (directions, others) = direction_column(graph);
    let columns = written_names(others, &EDGE_KEYS, legal_key);
    let colours = Column::named_exactly(graph.edge_columns(), "color");
    for (row, ends) in graph.edges().iter().enumerate() {
        let [source, target] = ends.map(|end| numbers[end as usize]);
        write!(out, "  edge [ source {source} target {target}")?;
        if let Some(weights) = graph.weights() {
            write!(out, " weight {}", float(weights[row]))?;
        }
        if let Some(own) = directions.and_then(|column| column.text(row)) {
            write!(out, " directed {}", u8::from(own.eq_ignore_ascii_case("true")))?;
        }
        finish(out, &fill(colours, row), &columns, row)?;
    }
    Ok(())
}

fn finish(
    out: &mut dyn Write,
    graphics: &str,
    columns: &[(String, &Column)],
    row: usize,
) -> io::Result<()> {
    if !graphics.is_empty() {
        write!(out, " graphics [{graphics} ]")?;
    }
    for (key, column) in columns {
        match (column.text(row), column.kind()) {
            (None, _) => {}
            (Some(text), ColumnKind::Integer) => write!(out, " {key} {text}")?,
            (Some(text), ColumnKind::Number) => write!(out, " {key} {}", real(text))?,
            (Some(text), ColumnKind::Boolean) => write!(out, " {key} \"{text}\"")?,
            (Some(text), ColumnKind::Text) => write!(out, " {key} {}", string(text))?,
        }
    }
    writeln!(out, " ]")
}

fn fill(colours: Option<&Column>, row: usize) -> String {
    let colour = colours.and_then(|column| colour::parse(column.text(row)?));
    colour.map(|colour| format!(" fill \"{}\"", colour::hex(colour))).unwrap_or_default()
}

fn legal_key(name: &str) -> Cow<'_, str> {
    let start = if name.starts_with(|first: char| first.is_ascii_alphabetic()) { "" } else { "a" };
    let legal = name.chars().map(|next| if next.is_ascii_alphanumeric() { next } else { '_' });
    start.chars().chain(legal).take(MAX_KEY_CHARACTERS).collect()
}

/// GML requires a decimal point in a real, even before an exponent.
fn real(number: &str) -> Cow<'_, str> {
    if number.contains('.') {
        return number.into();
    }
    let (whole, exponent) = number.split_at(number.find(['e', 'E']).unwrap_or(number.len()));
    format!("{whole}.0{exponent}").into()
}

fn float(number: f32) -> String {
    real(&number.to_string()).into_owned()
}

fn string(text: &str) -> String {
    let mut quoted = String::from('"');
    // Our reader takes `"true"` for a boolean. An entity in it keeps it text.
    let is_like_boolean = ColumnKind::of(text) == ColumnKind::Boolean;
    for (index, character) in text.chars().enumerate() {
        match character {
            '"' => quoted += "&quot;",
            '&' => quoted += "&amp;",
            ' '..='~' if index > 0 || !is_like_boolean => quoted.push(character),
            _ => quoted += &format!("&#{};", u32::from(character)),
        }
    }
    quoted + "\""
}
