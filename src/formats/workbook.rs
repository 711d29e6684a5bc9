//! Which sheets of a workbook hold the edges and the nodes.

use encoding_rs::UTF_8;

use super::bytes::Bytes;
use super::edge_table::{self, named_ends};
use super::node_table::{self, Purpose};
use super::sheets::Sheet;
use super::table::{Table, find_named};
use super::text::{FileName, Text};
use super::{ReadError, ReadOptions, Report, adjacency_matrix, cell};
use crate::graph::GraphBuilder;

const EDGE_WORDS: [&str; 6] = ["edge", "link", "arcs", "relation", "connection", "kanten"];
const NODE_WORDS: [&str; 5] = ["node", "vertices", "vertex", "elements", "knoten"];

pub(super) fn read(
    text: &mut Text,
    options: &ReadOptions,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    let options = &ReadOptions { delimiter: None, ..options.clone() };
    let file = &text.name;
    let sheets = text.sheets().ok_or_else(|| file.fault(None, "it is not an xlsx workbook"))?;
    let mut sheets = open(file, sheets)?;
    let edges = take(&mut sheets, |name, text| is_named(name, &EDGE_WORDS) && has_ends(text))
        .or_else(|| take(&mut sheets, |_, text| has_ends(text)))
        .or_else(|| take(&mut sheets, |name, _| is_named(name, &EDGE_WORDS)))
        .or_else(|| take(&mut sheets, |name, text| !is_named(name, &NODE_WORDS) && !has_ids(text)))
        .or_else(|| take(&mut sheets, |_, _| true));
    let Some(mut edges) = edges else { return Ok(()) };
    if adjacency_matrix::fits(&edges, options.delimiter, options) {
        adjacency_matrix::read(&mut edges, options, builder, report)?;
    } else {
        edge_table::read(&mut edges, options, builder, report)?;
    }
    if options.nodes.is_none()
        && let Some(mut nodes) = take_nodes(&mut sheets)
    {
        node_table::read(&mut nodes, Purpose::Nodes, builder, report)?;
    }
    warn_of_unread(file, &sheets, report);
    Ok(())
}

/// Reads a node table, whether it is text or a sheet.
pub(super) fn read_node_table(
    text: &mut Text,
    purpose: Purpose,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    let Some(sheets) = text.sheets() else {
        return node_table::read(text, purpose, builder, report);
    };
    let mut sheets = open(&text.name, sheets)?;
    let nodes = take_nodes(&mut sheets).or_else(|| take(&mut sheets, |_, _| true));
    let mut nodes = nodes.ok_or_else(|| text.name.fault(None, "the workbook is empty"))?;
    warn_of_unread(&text.name, &sheets, report);
    node_table::read(&mut nodes, purpose, builder, report)
}

type Opened<'a> = Vec<(&'a str, Text<'a>)>;

fn open<'a>(file: &FileName, sheets: &'a [Sheet]) -> Result<Opened<'a>, ReadError> {
    let texts = sheets.iter().map(|sheet| {
        let name = FileName(format!("{} (sheet {})", file.0, cell::quoted(&sheet.name)));
        let mut text = Text::new(name, Bytes::plain(sheet.csv.as_bytes()), |_| Some(UTF_8))?;
        text.known_delimiter = Some(b',');
        Ok((sheet.name.as_str(), text))
    });
    texts.collect()
}

fn take<'a>(sheets: &mut Opened<'a>, is_wanted: impl Fn(&str, &Text) -> bool) -> Option<Text<'a>> {
    let index = sheets.iter().position(|(name, text)| is_wanted(name, text))?;
    Some(sheets.remove(index).1)
}

fn take_nodes<'a>(sheets: &mut Opened<'a>) -> Option<Text<'a>> {
    take(sheets, |name, _| is_named(name, &NODE_WORDS))
        .or_else(|| take(sheets, |_, text| has_ids(text) && !has_ends(text)))
}

fn is_named(name: &str, words: &[&str]) -> bool {
    words.iter().any(|word| name.to_lowercase().contains(word))
}

fn has_header(text: &Text, is_header: impl Fn(&[String]) -> bool) -> bool {
    Table::new(text, None).sample.rows.iter().take(5).any(|row| is_header(&row.cells))
}

fn has_ends(text: &Text) -> bool {
    has_header(text, |names| named_ends(names).is_some())
}

fn has_ids(text: &Text) -> bool {
    has_header(text, |names| find_named(names, &["id", "nodeid"]).is_some())
}

fn warn_of_unread(file: &FileName, sheets: &Opened, report: &mut Report) {
    if !sheets.is_empty() {
        let names: Vec<_> = sheets.iter().map(|(name, _)| cell::quoted(name)).collect();
        report.warnings.push(format!("left sheets of {} unread: {}", file.0, names.join(", ")));
    }
}
