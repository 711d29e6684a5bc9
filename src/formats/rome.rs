//! The text format of the Rome graphs: lines `id 0`, a line `#`, lines `edge-id 0 source target`.

use super::lines::{for_each_line, has_lone_hash, lines};
use super::text::Text;
use super::{ReadError, ReadOptions, Report, cell, check_size, warn_count};
use crate::graph::GraphBuilder;

pub(super) fn recognises(start: &str, _extension: &str) -> bool {
    let mut lines = lines(start).map(str::trim).filter(|line| !line.is_empty()).peekable();
    let is_node = |line: &&str| fields::<2>(line).is_some();
    has_lone_hash(start)
        && std::iter::from_fn(|| lines.next_if(is_node)).count() > 0
        && lines.next() == Some("#")
        && lines.next().is_none_or(|line| fields::<4>(line).is_some())
}

pub(super) fn read(
    text: &mut Text,
    _options: &ReadOptions,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    // Set at the line `#`, which ends the list of nodes.
    let mut declared_nodes = None;
    for_each_line(text, |_, line| {
        let line = line.trim();
        let unexpected = |shape| format!("expected {shape}, but found {}", cell::quoted(line));
        let mut edge_count = 0;
        match (line, declared_nodes) {
            ("", _) => {}
            ("#", None) => declared_nodes = Some(builder.node_count()),
            (_, None) => {
                let [id, _] = fields(line).ok_or_else(|| unexpected("a node `id 0` or `#`"))?;
                builder.node(id);
            }
            (_, Some(_)) => {
                let [_, _, source, target] =
                    fields(line).ok_or_else(|| unexpected("an edge `edge-id 0 source target`"))?;
                let (source, target) = (builder.node(source), builder.node(target));
                edge_count = builder.edge(source, target) + 1;
            }
        }
        check_size(builder.node_count(), edge_count)
    })?;
    let declared_nodes = declared_nodes.ok_or_else(|| {
        text.name.fault(None, "it ends before the line `#` that follows the nodes")
    })?;
    let undeclared = builder.node_count() - declared_nodes;
    warn_count(&mut report.warnings, undeclared, "node", "appeared only among the edges");
    Ok(())
}

/// Exactly `COUNT` whole numbers, of which the second is 0.
fn fields<const COUNT: usize>(line: &str) -> Option<[&str; COUNT]> {
    let mut words = line.split_ascii_whitespace();
    let fields: [&str; COUNT] = std::array::from_fn(|_| words.next().unwrap_or_default());
    let is_whole = |word: &&str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    (words.next().is_none() && fields[1] == "0" && fields.iter().all(is_whole)).then_some(fields)
}
