//! Cytoscape's simple interaction format: `source interaction target...`, or a node alone.

use foldhash::HashSet;

use super::edge_table::named_ends;
use super::lines::{for_each_line, lines, without_cut_line};
use super::text::Text;
use super::{ReadError, ReadOptions, Report, cell, check_size};
use crate::graph::{Column, EdgeQueue, GraphBuilder};

/// The interaction types in Cytoscape's manual, and its default one.
const USUAL_INTERACTIONS: [&str; 10] =
    ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with", "interactsWith"];

/// Without the extension, the second column must hold a few words that are never nodes.
pub(super) fn recognises(start: &str, extension: &str) -> bool {
    let start = without_cut_line(start);
    let has_tabs = has_tabs(start);
    let rows: Vec<Vec<_>> =
        content(start).take(2000).map(|line| fields(line, has_tabs).take(64).collect()).collect();
    let links: Vec<_> = rows.iter().filter(|row| row.len() > 2).collect();
    let is_table = content(start).take(20).all(|line| !has_tabs && line.contains([',', ';']));
    let is_header = |row: &Vec<&str>| {
        named_ends(&row.iter().map(|&name| name.into()).collect::<Vec<_>>()).is_some()
    };
    let pairs = rows.iter().filter(|row| row.len() == 2).count();
    if is_table || pairs > links.len() || rows.iter().take(3).any(is_header) {
        return false;
    }
    let column = |index: usize| links.iter().map(|row| row[index]).collect::<HashSet<_>>();
    let (sources, interactions, targets) = (column(0), column(1), column(2));
    let is_word = |name: &&str| {
        name.contains(char::is_alphabetic) && !sources.contains(name) && !targets.contains(name)
    };
    let is_usual = interactions.iter().all(|name| USUAL_INTERACTIONS.contains(name));
    let is_vocabulary = 2 * interactions.len() <= links.len() && !sources.is_disjoint(&targets);
    extension == "sif"
        || (pairs == 0
            && !links.is_empty()
            && interactions.iter().all(is_word)
            && (is_usual || is_vocabulary))
}

pub(super) fn read(
    text: &mut Text,
    options: &ReadOptions,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    if options.format.is_none() && text.extension() != Some("sif") {
        let guess =
            "took column 2 for SIF's interactions (option `source` and option `target` overrule)";
        report.warnings.push(guess.into());
    }
    let (mut has_tabs, mut interactions) =
        (has_tabs(text.whole_lines()), Column::new("interaction"));
    let mut edges = EdgeQueue::new(builder);
    for_each_line(text, |_, line| {
        if !is_content(line) {
            return Ok(());
        }
        has_tabs = has_tabs || line.trim().contains('\t');
        let mut fields = fields(line, has_tabs).peekable();
        let Some(source) = fields.next() else { return Ok(()) };
        let Some(interaction) = fields.next() else {
            return check_size(edges.builder().node(source) as usize + 1, 0);
        };
        if fields.peek().is_none() {
            let found = cell::quoted(line);
            return Err(format!("expected `source interaction target`, but found {found}"));
        }
        fields.try_for_each(|target| {
            let edge = edges.push(source, target);
            interactions.set(edge, interaction);
            check_size(edges.flushed_node_count(), edge + 1)
        })
    })?;
    if !interactions.is_empty() {
        edges.builder().add_edge_column(interactions);
    }
    Ok(())
}

fn is_content(line: &str) -> bool {
    !line.trim().is_empty() && !line.starts_with("# ")
}

fn content(text: &str) -> impl Iterator<Item = &str> {
    lines(text).filter(|line| is_content(line))
}

/// In a file with tabs, names may hold spaces.
fn has_tabs(text: &str) -> bool {
    memchr::memchr(b'\t', text.as_bytes()).is_some()
        && content(text).any(|line| line.trim().contains('\t'))
}

fn fields(line: &str, has_tabs: bool) -> impl Iterator<Item = &str> {
    line.split(if has_tabs { '\t' } else { ' ' }).map(str::trim).filter(|field| !field.is_empty())
}
