//! Edges are buffered until the end of the file: only then is it known whether their ends are ids
//! or indices into the list of nodes.

use std::mem::take;

use super::cursor::Kind;
use super::record::Value;
use crate::formats::check_size;
use crate::formats::collector::Collector;
use crate::formats::keyed::Columns;
use crate::graph::Interner;

/// Marks an end that is known to be an index into the list of nodes.
const LISTED: u32 = 1 << 31;
const UNKNOWN: [u32; 2] = [u32::MAX; 2];

#[derive(Default)]
pub(super) struct Links {
    /// Each end is a number in `end_texts`, or [`LISTED`].
    ends: Vec<[u32; 2]>,
    end_texts: Interner,
    has_named_end: bool,
    /// Gephi Lite keeps an edge's attributes apart from its ends, under a key.
    keys: Interner,
    row_of_key: Vec<usize>,
    /// The rows that graphology calls undirected.
    pub undirected: Vec<usize>,
    /// The node at each index of the list of nodes.
    pub listed: Vec<u32>,
    pub has_node_ids: bool,
}

impl Links {
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The row of the edge with this key, or a new row.
    pub fn row(&mut self, key: Option<&str>) -> Result<usize, String> {
        if let Some(key) = key {
            if let Some(&row) = self.row_of_key.get(self.keys.intern(key) as usize) {
                return Ok(row);
            }
            self.row_of_key.push(self.ends.len());
        }
        self.ends.push(UNKNOWN);
        check_size(self.end_texts.len(), self.ends.len())?;
        Ok(self.ends.len() - 1)
    }

    pub fn set_ends(&mut self, row: usize, ends: [Value; 2]) -> Result<(), String> {
        if self.ends[row] != UNKNOWN {
            return Err("two edges have the same key".into());
        }
        self.has_named_end |= ends.iter().any(|end| end.kind != Kind::Number);
        self.ends[row] = ends.map(|end| self.end_texts.intern(id_of(end)));
        Ok(())
    }

    /// Adds an edge of an adjacency list, from the node at `place` to an id.
    pub fn push_neighbour(&mut self, place: usize, id: Value) -> Result<usize, String> {
        check_size(place, 0)?;
        let row = self.row(None)?;
        self.ends[row] = [LISTED | place as u32, self.end_texts.intern(id_of(id))];
        Ok(row)
    }

    /// Adds the edges to the graph.
    pub fn finish(
        self,
        collector: &mut Collector,
        is_directed: bool,
        warnings: &mut Vec<String>,
    ) -> Result<(), String> {
        if self.ends.contains(&UNKNOWN) {
            return Err("`edgeData` names an edge that the graph lacks".into());
        }
        let nodes = self.nodes_of_end_texts(collector, warnings)?;
        let is_adjacency = self.ends.first().is_some_and(|ends| ends[0] & LISTED != 0);
        let mut edges = self.ends;
        for end in edges.as_flattened_mut() {
            let table = if *end & LISTED == 0 { &nodes } else { &self.listed };
            *end = *table
                .get((*end & !LISTED) as usize)
                .ok_or("`adjacency` has more lists than there are nodes")?;
        }
        if is_adjacency && !is_directed {
            drop_mirrored(&mut edges, &mut collector.attributes.edges)?;
        }
        collector.builder.set_directed(is_directed);
        let mut undirected = self.undirected;
        undirected.sort_unstable();
        for ends in edges {
            let row = collector.edge(ends)?;
            if is_directed && !undirected.is_empty() {
                collector.attributes.push_direction(undirected.binary_search(&row).is_err());
            }
        }
        Ok(())
    }

    fn nodes_of_end_texts(
        &self,
        collector: &mut Collector,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<u32>, String> {
        let texts = || (0..self.end_texts.len()).map(|index| self.end_texts.text(index));
        let are_all_ids = texts().all(|id| collector.builder.find(id).is_some());
        let may_be_places = match self.has_named_end {
            true => !self.has_node_ids && !are_all_ids,
            false => !self.has_node_ids || !are_all_ids,
        };
        if may_be_places && !self.listed.is_empty() {
            let node_at = |text: &str| self.listed.get(text.parse::<usize>().ok()?).copied();
            match texts().map(|text| node_at(text).ok_or(text)).collect() {
                Ok(nodes) => {
                    if self.has_node_ids {
                        warnings.push(
                            "the ends of the edges are not ids; read them as places in the list of nodes, from 0".into(),
                        );
                    }
                    return Ok(nodes);
                }
                Err(text) if !self.has_named_end && !self.has_node_ids && !are_all_ids => {
                    let last = self.listed.len() - 1;
                    return Err(format!(
                        "an edge ends at {text:.60}, but the nodes have no `id` and count from 0 to {last}"
                    ));
                }
                Err(_) => {}
            }
        }
        Ok(texts().map(|id| collector.builder.node(id)).collect())
    }
}

/// The numbers `7` and `7.0` are the same id, as pandas mixes them.
pub(super) fn id_of(value: Value<'_>) -> &str {
    match value.text.strip_suffix(".0") {
        Some(whole) if value.kind == Kind::Number => whole,
        _ => value.text,
    }
}

/// An undirected adjacency list has each edge at both of its ends.
fn drop_mirrored(edges: &mut Vec<[u32; 2]>, columns: &mut Columns) -> Result<(), String> {
    let forward: foldhash::HashSet<_> = edges.iter().filter(|ends| ends[0] < ends[1]).collect();
    let is_kept = |&row: &usize| !forward.contains(&[edges[row][1], edges[row][0]]);
    let kept: Vec<_> = (0..edges.len()).filter(is_kept).collect();
    *edges = kept.iter().map(|&row| edges[row]).collect();
    for column in take(columns).finish() {
        let index = columns.index(column.name())?;
        for (row, &old_row) in kept.iter().enumerate() {
            let text = column.text(old_row).unwrap_or_default();
            columns.set_as(row, index, text, Some(column.kind()))?;
        }
    }
    Ok(())
}
