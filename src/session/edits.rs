//! Changes to a running graph, gathered so that many cost one rebuild.

use std::collections::{BTreeMap, HashMap};

use glam::Vec3;

use crate::graph::Graph;
use crate::physics::System;

/// What a caller has said about a node.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct NodeChange {
    pub is_removed: bool,
    pub charge: Option<f32>,
    pub is_pinned: Option<bool>,
    pub position: Option<Vec3>,
}

/// What a caller has said about a pair of nodes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct EdgeChange {
    /// The edges that the graph has between them go.
    pub is_removed: bool,
    /// A new edge comes, with this source and target.
    pub added: Option<[u32; 2]>,
    pub stiffness: Option<f32>,
    pub length: Option<f32>,
}

/// Nodes are numbered as in the graph, and new ones after those.
#[derive(Debug, Default)]
pub(super) struct Edits {
    new_ids: Vec<String>,
    new_nodes: HashMap<String, u32>,
    nodes: BTreeMap<u32, NodeChange>,
    edges: BTreeMap<[u32; 2], EdgeChange>,
}

fn pair([one, other]: [u32; 2]) -> [u32; 2] {
    [one.min(other), one.max(other)]
}

impl Edits {
    pub fn is_empty(&self) -> bool {
        self.new_ids.is_empty() && self.nodes.is_empty() && self.edges.is_empty()
    }

    pub fn find(&self, graph: &Graph, id: &str) -> Option<u32> {
        let node = self.new_nodes.get(id).copied().or_else(|| Some(graph.find(id)? as u32))?;
        self.is_kept(node).then_some(node)
    }

    fn is_kept(&self, node: u32) -> bool {
        self.nodes.get(&node).is_none_or(|change| !change.is_removed)
    }

    pub fn find_or_add(&mut self, graph: &Graph, id: String) -> u32 {
        self.find(graph, &id).unwrap_or_else(|| {
            let node = (graph.node_count() + self.new_ids.len()) as u32;
            self.new_nodes.insert(id.clone(), node);
            self.new_ids.push(id);
            node
        })
    }

    pub fn are_linked(&self, graph: &Graph, ends: [u32; 2]) -> bool {
        let change = self.edges.get(&pair(ends)).copied().unwrap_or_default();
        let is_old = ends.iter().all(|&end| (end as usize) < graph.node_count());
        change.added.is_some()
            || (!change.is_removed && is_old && graph.adjacency().slot(ends[0], ends[1]).is_some())
    }

    pub fn node(&mut self, node: u32) -> &mut NodeChange {
        self.nodes.entry(node).or_default()
    }

    pub fn edge(&mut self, ends: [u32; 2]) -> &mut EdgeChange {
        self.edges.entry(pair(ends)).or_default()
    }

    /// The edited graph, its system, and its positions; NaN for a node that has none yet.
    pub fn apply(
        &self,
        graph: &Graph,
        system: &System,
        positions: &[Vec3],
    ) -> (Graph, System, Vec<Vec3>) {
        let old_count = graph.node_count() as u32;
        let kept: Vec<u32> =
            (0..old_count + self.new_ids.len() as u32).filter(|&node| self.is_kept(node)).collect();
        let edited = self.edited_graph(graph, &kept);

        let change = |node: &u32| self.nodes.get(node).copied().unwrap_or_default();
        let charge = |node: &u32| {
            change(node).charge.or(system.charges.get(*node as usize).copied()).unwrap_or(1.0)
        };
        let is_pinned = |node: &u32| {
            change(node).is_pinned.or(system.pinned.get(*node as usize).copied()).unwrap_or(false)
        };
        let position = |node: &u32| {
            change(node).position.or(positions.get(*node as usize).copied()).unwrap_or(Vec3::NAN)
        };
        let by_slot = |earlier: &Option<Vec<f32>>, changed: fn(&EdgeChange) -> Option<f32>| {
            let value = |ends: [u32; 2]| {
                let change = self.edges.get(&pair(ends)).copied().unwrap_or_default();
                let is_old = !change.is_removed && ends.iter().all(|&end| end < old_count);
                let slot = is_old.then(|| system.adjacency.slot(ends[0], ends[1])).flatten();
                changed(&change)
                    .or(slot.zip(earlier.as_ref()).map(|(slot, values)| values[slot]))
                    .unwrap_or(1.0)
            };
            let rows = kept.iter().enumerate().flat_map(|(node, &old)| {
                edited.adjacency().row(node).iter().map(move |&other| (old, other))
            });
            let is_needed =
                earlier.is_some() || self.edges.values().any(|change| changed(change).is_some());
            is_needed.then(|| rows.map(|(old, other)| value([old, kept[other as usize]])).collect())
        };
        let system = System {
            weights: by_slot(&system.weights, |change| change.stiffness),
            lengths: by_slot(&system.lengths, |change| change.length),
            charges: kept.iter().map(charge).collect(),
            pinned: kept.iter().map(is_pinned).collect(),
            ..System::plain(edited.adjacency().clone(), system.dimensions)
        };
        (edited, system, kept.iter().map(position).collect())
    }

    /// `kept` ascends, so a node's place in it is its new number.
    fn edited_graph(&self, graph: &Graph, kept: &[u32]) -> Graph {
        let old_count = graph.node_count();
        let (old, new) = kept.split_at(kept.partition_point(|&node| (node as usize) < old_count));
        let is_kept = |ends| self.edges.get(&pair(ends)).is_none_or(|change| !change.is_removed);
        let mut builder = graph.part(old, is_kept);
        for &node in new {
            builder.node(&self.new_ids[node as usize - old_count]);
        }
        for ends in self.edges.values().filter_map(|change| change.added) {
            if let [Ok(source), Ok(target)] = ends.map(|end| kept.binary_search(&end)) {
                builder.edge(source as u32, target as u32);
            }
        }
        builder.build()
    }
}
