//! Changes to a running graph, since it was last built.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use glam::Vec3;

use crate::graph::Graph;
use crate::physics::System;
use crate::simulation::Spring;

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
    /// Those whose changes do not act yet.
    fresh_nodes: BTreeSet<u32>,
    fresh_edges: BTreeSet<[u32; 2]>,
    fresh_pins: BTreeSet<u32>,
    /// The edges of the nodes that were removed.
    lost_edges: usize,
}

pub(super) fn pair([one, other]: [u32; 2]) -> [u32; 2] {
    [one.min(other), one.max(other)]
}

/// The neighbours of `node` in `graph`: none if it is new.
pub(super) fn loaded_row(graph: &Graph, node: u32) -> &[u32] {
    if (node as usize) < graph.node_count() { graph.adjacency().row(node as usize) } else { &[] }
}

impl Edits {
    pub fn has_fresh(&self) -> bool {
        !self.fresh_nodes.is_empty() || !self.fresh_edges.is_empty()
    }

    pub fn take_fresh(&mut self) -> (BTreeSet<u32>, BTreeSet<[u32; 2]>) {
        self.fresh_pins.clear();
        (std::mem::take(&mut self.fresh_nodes), std::mem::take(&mut self.fresh_edges))
    }

    /// About how many nodes and springs differ from the graph's.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.edges.len() + self.lost_edges
    }

    pub fn new_node_count(&self) -> usize {
        self.new_ids.len()
    }

    /// Becomes like `later`, which differs only in these nodes and pairs. It cannot then [`Self::find`].
    pub fn copy_from(&mut self, later: &Self, nodes: &BTreeSet<u32>, pairs: &BTreeSet<[u32; 2]>) {
        self.new_ids.extend_from_slice(&later.new_ids[self.new_ids.len()..]);
        self.nodes.extend(nodes.iter().filter_map(|&node| Some((node, *later.nodes.get(&node)?))));
        self.edges.extend(pairs.iter().filter_map(|&ends| Some((ends, *later.edges.get(&ends)?))));
    }

    pub fn find(&self, graph: &Graph, id: &str) -> Option<u32> {
        let node = self.new_nodes.get(id).copied().or_else(|| Some(graph.find(id)? as u32))?;
        self.is_kept(node).then_some(node)
    }

    pub fn is_kept(&self, node: u32) -> bool {
        self.nodes.get(&node).is_none_or(|change| !change.is_removed)
    }

    pub fn find_or_add(&mut self, graph: &Graph, id: String) -> u32 {
        self.find(graph, &id).unwrap_or_else(|| {
            let node = (graph.node_count() + self.new_ids.len()) as u32;
            self.new_nodes.insert(id.clone(), node);
            self.new_ids.push(id);
            self.node(node);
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
        self.fresh_nodes.insert(node);
        self.nodes.entry(node).or_default()
    }

    pub fn remove_node(&mut self, graph: &Graph, node: u32) {
        self.node(node).is_removed = true;
        self.lost_edges += loaded_row(graph, node).len();
    }

    /// A position is given to the run once.
    pub fn take_position(&mut self, node: u32) -> Option<Vec3> {
        self.nodes.get_mut(&node)?.position.take()
    }

    pub fn set_pin(&mut self, node: u32, is_pinned: bool) -> &mut NodeChange {
        self.fresh_pins.insert(node);
        let change = self.node(node);
        change.is_pinned = Some(is_pinned);
        change
    }

    /// Notes a pin that acts already. A fresh change of it still has the last word.
    pub fn follow_pin(&mut self, node: u32, is_pinned: bool) {
        if !self.fresh_pins.contains(&node) {
            self.nodes.entry(node).or_default().is_pinned = Some(is_pinned);
        }
    }

    pub fn edge(&mut self, ends: [u32; 2]) -> &mut EdgeChange {
        self.fresh_edges.insert(pair(ends));
        self.edges.entry(pair(ends)).or_default()
    }

    /// Here and below, `system` is the one that `graph` was loaded as. A removed node neither pushes nor moves.
    pub fn charge_and_pin(&self, graph: &Graph, system: &System, node: u32) -> (f32, bool) {
        let change = self.nodes.get(&node).copied().unwrap_or_default();
        let (charge, is_pinned) = match node as usize {
            _ if change.is_removed => return (0.0, true),
            old if old < graph.node_count() => (system.charges[old], system.pinned[old]),
            _ => (1.0, false),
        };
        (change.charge.unwrap_or(charge), change.is_pinned.unwrap_or(is_pinned))
    }

    pub fn spring(&self, graph: &Graph, system: &System, ends: [u32; 2]) -> Option<Spring> {
        let change = self.edges.get(&pair(ends)).copied().unwrap_or_default();
        let is_old =
            !change.is_removed && ends.iter().all(|&end| (end as usize) < graph.node_count());
        let slot = is_old.then(|| system.adjacency.slot(ends[0], ends[1])).flatten();
        let value = |changed: Option<f32>, loaded: &Option<Vec<f32>>| {
            changed.or(slot.zip(loaded.as_ref()).map(|(slot, values)| values[slot])).unwrap_or(1.0)
        };
        let exists =
            (slot.is_some() || change.added.is_some()) && ends.iter().all(|&end| self.is_kept(end));
        exists.then(|| Spring {
            weight: value(change.stiffness, &system.weights),
            length: value(change.length, &system.lengths),
        })
    }

    /// The nodes that remain, in order.
    pub fn kept(&self, graph: &Graph) -> Vec<u32> {
        let mut removed = self.nodes.iter().filter(|(_, change)| change.is_removed).peekable();
        let nodes = 0..(graph.node_count() + self.new_ids.len()) as u32;
        nodes.filter(|node| removed.next_if(|&(it, _)| it == node).is_none()).collect()
    }

    /// NaN for a node that has no position yet.
    pub fn edited_positions(&self, positions: &[Vec3], kept: &[u32]) -> Vec<Vec3> {
        let given = |node: &u32| self.nodes.get(node)?.position;
        let position = |node| given(node).or(positions.get(*node as usize).copied());
        kept.iter().map(|node| position(node).unwrap_or(Vec3::NAN)).collect()
    }

    pub fn edited_system(
        &self,
        graph: &Graph,
        system: &System,
        edited: &Graph,
        kept: &[u32],
    ) -> System {
        let by_slot = |is_needed: bool, value: fn(Spring) -> f32| {
            let rows = kept.iter().enumerate().flat_map(|(node, &old)| {
                edited.adjacency().row(node).iter().map(move |&other| [old, kept[other as usize]])
            });
            is_needed.then(|| {
                rows.map(|ends| self.spring(graph, system, ends).map_or(1.0, value)).collect()
            })
        };
        let changes = || self.edges.values();
        let has_weights = system.weights.is_some() || changes().any(|it| it.stiffness.is_some());
        let has_lengths = system.lengths.is_some() || changes().any(|it| it.length.is_some());
        let (charges, pinned) =
            kept.iter().map(|&node| self.charge_and_pin(graph, system, node)).unzip();
        System {
            dimensions: system.dimensions,
            adjacency: edited.adjacency().clone(),
            weights: by_slot(has_weights, |spring| spring.weight),
            lengths: by_slot(has_lengths, |spring| spring.length),
            charges,
            pinned,
        }
    }

    /// `kept` ascends, so a node's place in it is its new number.
    pub fn edited_graph(&self, graph: &Graph, kept: &[u32]) -> Graph {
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
