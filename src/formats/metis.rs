//! METIS: a line `nodes edges [format [weights per node]]`, then each node's neighbours on a line.

use super::cell_budget::CellBudget;
use super::lines::{for_each_line, lines, without_cut_line};
use super::numbered::{self, whole};
use super::text::Text;
use super::{ReadError, ReadOptions, Report, cell, check_size};
use crate::graph::{Column, GraphBuilder, Random};

const MAX_NODE_WEIGHTS: usize = 256;

/// An edge list is also lines of numbers, but only here is each link listed at both of its ends.
pub(super) fn recognises(start: &str, extension: &str) -> bool {
    let start = without_cut_line(start);
    let mut lines = lines(start).filter(|line| !is_comment(line)).skip_while(|line| is_blank(line));
    let Some(first) = lines.next() else { return false };
    let Ok(header) = Header::parse(first) else { return false };
    let is_hinted = matches!(extension, "graph" | "mgraph" | "metis");
    let (mut links, mut node, mut is_ragged, mut is_valid) = (Vec::new(), 0, false, true);
    for line in lines {
        is_ragged |= !is_blank(line) && width(line) != width(first);
        let mut link = |neighbour, _| links.push([node as u32, neighbour]);
        is_valid = is_valid && header.read_node(node, line, |_, _| Ok(()), &mut link).is_ok();
        if !is_valid && !is_hinted {
            return false;
        }
        node += 1;
    }
    if !is_valid {
        return is_hinted && is_ragged;
    }
    links.sort_unstable();
    let seen = || links.iter().filter(|link| (link[1] as usize) < node);
    let is_mutual =
        seen().all(|&[from, to]| from != to && links.binary_search(&[to, from]).is_ok());
    let is_whole = node >= header.nodes && links.len() / 2 == header.edges && !links.is_empty();
    (is_hinted && is_ragged) || (is_mutual && (is_hinted || is_whole || seen().count() >= 8))
}

pub(super) fn read(
    text: &mut Text,
    options: &ReadOptions,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    let (mut header, mut header_line, mut columns) = (None, None, Vec::new());
    let (mut node, mut edges, mut imbalance, mut is_all_pairs) = (0, 0, 0_u64, true);
    let mut budget = CellBudget::default();
    for_each_line(text, |number, line| {
        if is_comment(line) || (header.is_none() && is_blank(line)) {
            return Ok(());
        }
        is_all_pairs = is_all_pairs && (is_blank(line) || width(line) == 2);
        let Some(header) = &header else {
            let parsed = Header::parse(line)?;
            check_size(parsed.nodes, parsed.edges)?;
            (columns, header_line) = (parsed.columns(), Some(number));
            header = Some(parsed);
            return Ok(());
        };
        let on_value = |column: usize, value: &str| budget.set(&mut columns[column], node, value);
        header.read_node(node, line, on_value, |neighbour, weight| {
            let (from, to) = (node as u32, neighbour);
            // Each edge is listed at both ends, with opposite signs here, so the sum must be 0.
            let hash = Random::new(u64::from(from.min(to)) << 32 | u64::from(from.max(to))).bits();
            imbalance = imbalance.wrapping_add(hash.wrapping_mul(from.cmp(&to) as i64 as u64));
            if from <= to {
                edges = builder.edge(from, to) + 1;
                if let Some(weight) = weight {
                    builder.set_weight(edges - 1, weight);
                }
            }
        })?;
        node += 1;
        check_size(0, edges)
    })?;
    let fault = |cause: &str| text.name.fault(header_line, cause);
    let header = header.ok_or_else(|| fault("it ends before the line `nodes edges`"))?;
    if node < header.nodes {
        return Err(fault(&numbered::too_few_message(header.nodes, node, "nodes")));
    } else if edges < header.edges {
        return Err(fault(&numbered::too_few_message(header.edges, edges, "edges")));
    } else if imbalance != 0 {
        let cause = "an edge is listed at only one of its ends; is the file cut off?";
        return Err(text.name.fault(None, cause));
    } else if edges > header.edges {
        report.warnings.push(format!("the file declares {} edges; read all {edges}", header.edges));
    }
    if is_all_pairs && options.format.is_none() {
        report.warnings.push("took the file for METIS (option `format=edgelist` overrules)".into());
    }
    numbered::add_nodes(builder, "", 1, header.nodes);
    let filled = columns.into_iter().filter(|column| !column.is_empty());
    filled.for_each(|column| builder.add_node_column(column));
    Ok(())
}

struct Header {
    nodes: usize,
    edges: usize,
    has_volumes: bool,
    node_weights: usize,
    has_edge_weights: bool,
}

impl Header {
    fn parse(line: &str) -> Result<Self, String> {
        let numbers = line.split_ascii_whitespace().take(5).map(whole);
        let (nodes, edges, format, weights) = match numbers.collect::<Result<Vec<_>, _>>()?[..] {
            [nodes, edges] => (nodes, edges, 0, 1),
            [nodes, edges, format @ (0 | 1 | 10 | 11 | 100 | 101 | 110 | 111), ref rest @ ..]
                if matches!(rest, [] | [0..=MAX_NODE_WEIGHTS]) =>
            {
                (nodes, edges, format, rest.first().map_or(1, |&weights| weights.max(1)))
            }
            _ => {
                let found = cell::quoted(line);
                return Err(format!(
                    "expected `nodes edges [format [weights]]`, but found {found}"
                ));
            }
        };
        let (has_volumes, has_edge_weights) = (format >= 100, format % 10 == 1);
        let node_weights = format / 10 % 10 * weights;
        Ok(Self { nodes, edges, has_volumes, node_weights, has_edge_weights })
    }

    /// METIS's vertex size is a volume of communication, not a radius.
    fn columns(&self) -> Vec<Column> {
        let weights = (1..=self.node_weights).map(|number| match self.node_weights {
            1 => Column::new("weight"),
            _ => Column::new(format!("weight {number}")),
        });
        self.has_volumes.then(|| Column::new("volume")).into_iter().chain(weights).collect()
    }

    fn read_node(
        &self,
        node: usize,
        line: &str,
        mut on_value: impl FnMut(usize, &str) -> Result<(), String>,
        mut on_link: impl FnMut(u32, Option<f32>),
    ) -> Result<(), String> {
        if is_blank(line) {
            return Ok(());
        } else if node >= self.nodes {
            return Err(format!("there are more lines than the {} declared nodes", self.nodes));
        }
        let mut words = line.split_ascii_whitespace();
        for column in 0..usize::from(self.has_volumes) + self.node_weights {
            let word = words.next().unwrap_or_default();
            numbered::weight(word)?;
            on_value(column, word)?;
        }
        while let Some(word) = words.next() {
            let neighbour = numbered::index(word)?;
            if neighbour as usize >= self.nodes {
                return Err(format!("node {word} is beyond the {} declared", self.nodes));
            }
            let weight = self.has_edge_weights.then(|| words.next().unwrap_or_default());
            on_link(neighbour, weight.map(numbered::weight).transpose()?);
        }
        Ok(())
    }
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('%')
}

fn is_blank(line: &str) -> bool {
    line.trim_start().is_empty()
}

fn width(line: &str) -> usize {
    line.split_ascii_whitespace().count()
}
