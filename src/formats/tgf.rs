//! The trivial graph format: lines `id [label]`, a line `#`, lines `source target [label]`.

use foldhash::HashSet;

use super::lines::{for_each_line, has_lone_hash, lines};
use super::text::Text;
use super::{ReadError, ReadOptions, Report, cell, check_size, warn_count};
use crate::graph::{Column, GraphBuilder};

const MAX_LOOK_AHEAD_BYTES: usize = 16 << 20;

/// A list of nodes looks like a list of edges until its `#`, so the window widens to find that.
pub(super) fn look_ahead(text: &mut Text) -> Result<(), ReadError> {
    if text.is_finished() || declared_ids(text.whole_lines()).is_none_or(|ids| ids.len() < 100) {
        return Ok(());
    }
    while !text.is_finished()
        && (1..MAX_LOOK_AHEAD_BYTES).contains(&text.whole_lines().len())
        && !has_lone_hash(text.whole_lines())
    {
        let known_bytes = text.whole_lines().len();
        text.advance(0, 1)?;
        if text.whole_lines().len() == known_bytes {
            break;
        }
    }
    Ok(())
}

pub(super) fn recognises(start: &str, extension: &str) -> bool {
    let has_mark = has_lone_hash(start);
    if extension == "tgf" {
        return has_mark || declared_ids(start).is_some_and(|ids| !ids.is_empty());
    }
    has_mark
        && declared_ids(start).is_some_and(|ids| {
            let is_known = |line: &str| {
                let (source, rest) = split(line);
                ids.contains(source) && ids.contains(split(rest).0)
            };
            let edges = content(start).skip_while(|&line| line != "#").skip(1);
            let votes = edges.take(1000).map(|line| if is_known(line) { 1 } else { -1 });
            !ids.is_empty() && votes.sum::<i32>() >= 0
        })
}

pub(super) fn read(
    text: &mut Text,
    _options: &ReadOptions,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    let (mut node_labels, mut edge_labels) = (Column::new("label"), Column::new("label"));
    let (mut node_lines, mut declared_nodes) = (0, None);
    for_each_line(text, |_, line| {
        let (id, rest) = split(line.trim());
        let mut edge_count = 0;
        match (id, declared_nodes) {
            ("", _) | ("#", Some(_)) => {}
            ("#", None) if rest.is_empty() => declared_nodes = Some(builder.node_count()),
            ("#", None) => {}
            (_, None) => {
                node_labels.set(builder.node(id) as usize, rest);
                node_lines += 1;
            }
            (_, Some(_)) if rest.is_empty() => {
                return Err(format!("expected `source target`, but found {}", cell::quoted(line)));
            }
            (_, Some(_)) => {
                let (target, label) = split(rest);
                let (source, target) = (builder.node(id), builder.node(target));
                edge_count = builder.edge(source, target) + 1;
                edge_labels.set(edge_count - 1, label);
            }
        }
        check_size(builder.node_count(), edge_count)
    })?;
    let declared_nodes = declared_nodes.ok_or_else(|| {
        let cause =
            "it ends before the line `#` that follows TGF's nodes (option `format` names another)";
        text.name.fault(None, cause)
    })?;
    builder.set_directed(true);
    let warnings = &mut report.warnings;
    warn_count(
        warnings,
        node_lines - declared_nodes,
        "line",
        "repeated an id; the later label holds",
    );
    warn_count(
        warnings,
        builder.node_count() - declared_nodes,
        "node",
        "appeared only among the edges",
    );
    if !node_labels.is_empty() {
        builder.add_node_column(node_labels);
    }
    if !edge_labels.is_empty() {
        builder.add_edge_column(edge_labels);
    }
    Ok(())
}

fn content(text: &str) -> impl Iterator<Item = &str> {
    lines(text).map(str::trim).filter(|line| !line.is_empty())
}

/// The first words of the lines above the `#`, unless one repeats or starts a comment.
fn declared_ids(text: &str) -> Option<HashSet<&str>> {
    let mut ids = HashSet::default();
    let mut words = content(text).take_while(|&line| line != "#").map(|line| split(line).0);
    words
        .all(|id| !id.starts_with(['#', '%']) && !id.contains([',', ';']) && ids.insert(id))
        .then_some(ids)
}

/// The first word and the rest.
fn split(line: &str) -> (&str, &str) {
    line.split_once([' ', '\t']).map_or((line, ""), |(word, rest)| (word, rest.trim_start()))
}
