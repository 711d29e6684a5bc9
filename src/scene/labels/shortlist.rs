//! The few nodes that are worth trying to label, found in one pass over all of them.

use foldhash::HashSet;
use glam::{IVec2, Vec2};

use crate::scene::Scene;
use crate::scene::attribute::has_name;

/// With at most this many nodes in view, each is a candidate for a label.
pub(crate) const FEW_NODES: usize = 1000;
/// Hysteresis: how much larger a node must be to displace a label that is already shown.
pub(super) const SHOWN_BONUS: f32 = 1.2;
/// With many nodes in view, only the most important one in each cell of this size is a candidate.
const CELL: Vec2 = Vec2::new(48.0, 24.0);

/// A label's priority, the highest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tier {
    Selected,
    Neighbour,
    Rest,
}

/// Candidates for labels. They remain valid while the view changes a little.
#[derive(Default)]
pub(crate) struct Shortlist {
    pub(super) candidates: Vec<(usize, Tier)>,
    pub(super) visible_count: usize,
    /// Whether to place every label, whatever it hides.
    pub(super) wants_all: bool,
}

impl Shortlist {
    /// `shown` are the nodes that have labels now, which remain candidates.
    pub fn of(scene: &Scene, shown: impl Iterator<Item = usize>) -> Self {
        let adjacency = scene.graph.adjacency();
        let selected = || scene.looks.chosen().iter().map(|&node| node as usize);
        let neighbours =
            || selected().flat_map(|node| adjacency.row(node)).map(|&node| node as usize);
        let (mut rest, visible_count) = candidates_in_view(scene, 0..scene.positions.len());
        let mut tiers =
            [candidates_in_view(scene, selected()).0, candidates_in_view(scene, neighbours()).0];
        let shown: HashSet<_> = shown.collect();
        tiers[0].extend(selected().filter(|node| shown.contains(node)));
        tiers[1].extend(neighbours().filter(|node| shown.contains(node)));
        rest.extend(&shown);
        if visible_count > FEW_NODES {
            keep_landmarks(scene, &mut rest, &shown);
        }

        let mut seen = HashSet::default();
        let [first, second] = tiers;
        let candidates = [(first, Tier::Selected), (second, Tier::Neighbour), (rest, Tier::Rest)]
            .into_iter()
            .flat_map(|(nodes, tier)| nodes.into_iter().map(move |node| (node, tier)))
            .filter(|(node, _)| seen.insert(*node))
            .collect();
        Self { candidates, visible_count, wants_all: false }
    }

    /// For a picture that cannot be zoomed, where a small graph is to have all its labels.
    pub fn for_print(scene: &Scene) -> Self {
        Self { wants_all: true, ..Self::of(scene, std::iter::empty()) }
    }

    pub fn nodes(&self) -> impl Iterator<Item = usize> {
        self.candidates.iter().map(|(node, _)| *node)
    }
}

/// Drops tiny nodes and those named only by a number: among many nodes, their labels do not help
/// the reader.
fn keep_landmarks(scene: &Scene, nodes: &mut Vec<usize>, shown: &HashSet<usize>) {
    const LEADING_NODES: usize = 10;
    /// Nodes below this share of the smallest leading node's size are dropped.
    const MIN_SHARE: f32 = 0.27;
    nodes.retain(|&node| scene.style.label.is_some() || has_name(scene.graph, node));
    nodes.sort_unstable();
    nodes.dedup();
    let size = |node: usize| scene.looks.nodes[node].size;
    nodes.sort_unstable_by(|&one, &other| size(other).total_cmp(&size(one)));
    let min_size = nodes.get(LEADING_NODES - 1).map_or(0.0, |&node| MIN_SHARE * size(node));
    let bonus = |node| if shown.contains(&node) { SHOWN_BONUS } else { 1.0 };
    nodes.retain(|&node| size(node) * bonus(node) >= min_size);
}

/// The nodes of `pool` that are in view or, if they are many, the most important of each cell. Also
/// returns how many are in view.
fn candidates_in_view(scene: &Scene, pool: impl Iterator<Item = usize>) -> (Vec<usize>, usize) {
    let size = scene.picture.size;
    let counts = (size / CELL).as_ivec2().max(IVec2::ZERO) + 1;
    let mut cells = vec![None; counts.element_product() as usize];
    let (mut few, mut visible_count) = (Vec::new(), 0);
    for node in pool {
        let point = scene.centre(node) + size / 2.0;
        if !(point.cmpge(Vec2::ZERO) & point.cmple(size)).all() {
            continue;
        }
        visible_count += 1;
        if visible_count <= FEW_NODES {
            few.push(node);
        }
        let cell = (point / CELL).as_ivec2();
        let best = &mut cells[(cell.y * counts.x + cell.x) as usize];
        let importance = scene.importance(node, 1.0);
        if best.is_none_or(|(_, rival)| importance > rival) {
            *best = Some((node, importance));
        }
    }
    if visible_count > FEW_NODES {
        few = cells.into_iter().flatten().map(|(node, _)| node).collect();
    }
    (few, visible_count)
}
