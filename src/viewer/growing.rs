//! A view of part of the graph, which grows and shrinks while the whole waits unchanged.

use glam::Vec3;

use super::document::Document;
use super::selection::ascending;
use crate::Settings;
use crate::graph::{Graph, picked};
use crate::scene::{Camera, Looks};

/// What the worker needs to simulate and draw a part.
#[derive(Debug)]
pub(crate) struct PartPlan {
    /// With the positions that are known.
    pub graph: Graph,
    pub looks: Looks,
    pub pinned: Vec<usize>,
    /// The nodes that may move; `None` for all.
    pub moving: Option<Vec<usize>>,
}

/// The whole graph as it was left.
pub(super) struct Whole {
    pub document: Document,
    pub settings: Settings,
    pub camera: Option<Camera>,
}

/// A change of view that the worker has yet to answer.
pub(super) struct Change {
    /// `None` is the whole graph.
    pub members: Option<Vec<u32>>,
    /// To be selected then, as nodes of the whole graph.
    pub selected: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Growing {
    /// While a part is shown: the whole graph, and the part's nodes in it in ascending order.
    pub grown: Option<(Whole, Vec<u32>)>,
    pub awaited: Option<Change>,
}

impl Growing {
    pub fn is_active(&self) -> bool {
        self.grown.is_some()
    }

    /// False while the worker changes the view, as it then numbers the nodes differently.
    pub fn is_steady(&self) -> bool {
        self.awaited.is_none()
    }

    pub fn whole<'a>(&'a self, shown: &'a Document) -> &'a Document {
        self.grown.as_ref().map_or(shown, |(whole, _)| &whole.document)
    }

    /// The nodes of the part; none while the whole graph is shown.
    pub fn members(&self) -> &[u32] {
        self.grown.as_ref().map_or(&[], |(_, members)| members)
    }

    pub fn in_whole(&self, shown_node: u32) -> u32 {
        self.grown.as_ref().map_or(shown_node, |(_, members)| members[shown_node as usize])
    }

    pub fn in_shown(&self, whole_node: u32) -> Option<u32> {
        let Some((_, members)) = &self.grown else { return Some(whole_node) };
        members.binary_search(&whole_node).ok().map(|index| index as u32)
    }

    /// Of nodes of the whole graph, those neighbours that the view lacks.
    pub fn hidden_neighbours(&self, nodes: &[u32]) -> Vec<u32> {
        let Some((whole, _)) = &self.grown else { return Vec::new() };
        let adjacency = whole.document.graph.adjacency();
        let linked = nodes.iter().flat_map(|&node| adjacency.row(node as usize)).copied();
        ascending(linked.filter(|&node| self.in_shown(node).is_none()))
    }

    /// Beside a neighbour that is shown, on the side where `node` lies in the whole layout: a
    /// random side would tangle it with the nodes that stay put.
    fn entry_place(&self, shown: &Document, node: u32) -> Option<Vec3> {
        let whole = self.whole(shown);
        let mut linked = whole.graph.adjacency().row(node as usize).iter();
        let (host, shown_host) = linked.find_map(|&one| Some((one, self.in_shown(one)?)))?;
        let [there, here] = [node, host].map(|one| whole.snapshot.positions[one as usize]);
        let step = (there - here).try_normalize()? * shown.snapshot.sample.density.spacing;
        Some(shown.snapshot.positions[shown_host as usize] + step)
    }

    /// A view of `nodes` of the whole graph. A fresh one is laid out anew; otherwise only the nodes
    /// that are not `shown` yet move.
    pub fn plan(&self, shown: &Document, nodes: &[u32], is_fresh: bool) -> PartPlan {
        let whole = self.whole(shown);
        let mut graph = whole.graph.subgraph(nodes);
        let before: Vec<_> = nodes.iter().map(|&node| self.in_shown(node)).collect();
        let places = picked(&whole.snapshot.positions, nodes);
        let pinned: Vec<_> = (0..nodes.len())
            .filter(|&index| match before[index] {
                Some(node) => shown.is_pinned(node),
                None => whole.is_pinned(nodes[index]),
            })
            .collect();
        let position = |(index, before): (usize, &Option<u32>)| match before {
            Some(node) => shown.snapshot.positions[*node as usize],
            None if pinned.binary_search(&index).is_ok() => places[index],
            None => self.entry_place(shown, nodes[index]).unwrap_or(Vec3::NAN),
        };
        graph.set_positions(before.iter().enumerate().map(position).collect());
        let newcomers = (0..nodes.len()).filter(|&index| before[index].is_none());
        let moving = (!is_fresh).then(|| newcomers.collect());
        PartPlan { graph, looks: whole.looks.of_part(nodes), pinned, moving }
    }
}
