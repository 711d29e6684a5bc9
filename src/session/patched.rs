//! The edits that act on the run, but are not yet part of its graph.
//!
//! Until they are, nodes keep their numbers in the run: a removed one stays as a node without charge
//! or edges, and a new one takes the place of a spare.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::OnceLock;

use super::edits::{Edits, loaded_row, pair};
use crate::graph::Graph;
use crate::physics::System;
use crate::simulation::{NodePatch, SpringChange};

/// What the run must be told.
pub(super) struct Changes<'a> {
    pub nodes: Vec<NodePatch>,
    pub springs: Vec<SpringChange>,
    pub new_nodes: BTreeMap<u32, &'a [u32]>,
}

#[derive(Default)]
pub(super) struct Patched {
    edits: Edits,
    /// The neighbours that each node has gained, less those that it has lost again.
    gained: HashMap<u32, Vec<u32>>,
    degree_changes: HashMap<u32, isize>,
    removed_count: usize,
    edge_count_change: isize,
    shown: Shown,
}

/// What a caller sees. Each takes time in proportion to the graph, so it is made when asked for.
#[derive(Default)]
struct Shown {
    graph: OnceLock<Graph>,
    kept: OnceLock<Vec<u32>>,
    pins: OnceLock<Vec<bool>>,
}

impl Patched {
    /// Takes over the fresh ones among `edits`.
    pub fn catch_up(&mut self, edits: &mut Edits, graph: &Graph, system: &System) -> Changes<'_> {
        let (mut nodes, mut pairs) = edits.take_fresh();
        let first_new = self.used_nodes(graph) as u32;
        for &node in nodes.iter().filter(|&&node| !edits.is_kept(node)) {
            let gained = self.gained.get(&node).into_iter().flatten();
            pairs.extend(loaded_row(graph, node).iter().chain(gained).map(|&it| pair([node, it])));
            self.removed_count += 1;
        }
        let change = |&ends: &[u32; 2]| {
            let [before, after] = [&self.edits, &*edits].map(|it| it.spring(graph, system, ends));
            (before != after).then_some(SpringChange { ends, before, after })
        };
        let springs: Vec<SpringChange> = pairs.iter().filter_map(change).collect();
        self.shown = Shown::default();
        self.edits.copy_from(edits, &nodes, &pairs);
        springs.iter().for_each(|change| self.count(change, &mut nodes));

        let patch = |&node: &u32| NodePatch {
            position: edits.take_position(node),
            ..self.node_patch(graph, system, node)
        };
        let row = |&node: &u32| (node, self.gained.get(&node).map_or(&[][..], Vec::as_slice));
        let new_nodes = nodes.range(first_new..).map(row).collect();
        let nodes = nodes.iter().map(patch).collect();
        Changes { nodes, springs, new_nodes }
    }

    fn count(
        &mut self,
        &SpringChange { ends: [one, other], before, after }: &SpringChange,
        nodes: &mut BTreeSet<u32>,
    ) {
        let step = isize::from(after.is_some()) - isize::from(before.is_some());
        self.edge_count_change += step;
        for (node, neighbour) in [(one, other), (other, one)].into_iter().filter(|_| step != 0) {
            *self.degree_changes.entry(node).or_default() += step;
            let gained = self.gained.entry(node).or_default();
            if step > 0 {
                gained.push(neighbour);
            } else {
                gained.retain(|&it| it != neighbour);
            }
            nodes.insert(node);
        }
    }

    fn node_patch(&self, graph: &Graph, system: &System, node: u32) -> NodePatch {
        let (charge, is_pinned) = self.edits.charge_and_pin(graph, system, node);
        let change = self.degree_changes.get(&node).copied().unwrap_or(0);
        let degree = loaded_row(graph, node).len().saturating_add_signed(change);
        NodePatch { node, charge, degree, is_pinned, position: None }
    }

    /// Pins or frees a node at once, here and in `edits`.
    pub fn set_pinned(
        &mut self,
        edits: &mut Edits,
        graph: &Graph,
        system: &System,
        node: u32,
        is_pinned: bool,
    ) -> NodePatch {
        edits.follow_pin(node, is_pinned);
        self.edits.follow_pin(node, is_pinned);
        self.shown.pins.take();
        self.node_patch(graph, system, node)
    }

    /// The nodes of the run that are no longer spare.
    pub fn used_nodes(&self, graph: &Graph) -> usize {
        graph.node_count() + self.edits.new_node_count()
    }

    /// The numbers of nodes and of edges.
    pub fn counts(&self, graph: &Graph) -> (usize, usize) {
        let edges = graph.edge_count().saturating_add_signed(self.edge_count_change);
        (self.used_nodes(graph) - self.removed_count, edges)
    }

    /// For each node of [`Self::graph`], its number in the run.
    pub fn kept(&self, graph: &Graph) -> &[u32] {
        self.shown.kept.get_or_init(|| self.edits.kept(graph))
    }

    pub fn graph(&self, graph: &Graph) -> &Graph {
        self.shown.graph.get_or_init(|| self.edits.edited_graph(graph, self.kept(graph)))
    }

    pub fn pins(&self, graph: &Graph, system: &System) -> &[bool] {
        let is_pinned = |&node: &u32| self.edits.charge_and_pin(graph, system, node).1;
        self.shown.pins.get_or_init(|| self.kept(graph).iter().map(is_pinned).collect())
    }
}
