//! The strokes that stand for the edges: one for each linked pair and colour.

use std::collections::BTreeMap;

use bytemuck::{Pod, Zeroable};

use super::Colour;
use super::theme::opaque;
use crate::graph::{Graph, Random};

/// Parallel strokes lie side by side, in lanes. More than this many are squeezed into the same
/// width.
const MAX_LANES: i64 = 9;

/// WGSL: `EdgeLook` in `draw_graph.wgsl`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct EdgeLook {
    /// Transparent for a stroke that shades from the colour of one end to the other's.
    colour: [u8; 4],
    /// Bit 0 for an arrowhead at the first end, bit 1 at the second.
    heads: u16,
    /// How far the stroke lies to the left, seen from its first end, in halves of a lane.
    pub lane: i16,
}

impl EdgeLook {
    pub fn colour(self) -> Option<Colour> {
        own_colour(self.colour)
    }

    /// `end` is 0 or 1.
    pub fn points_at(self, end: usize) -> bool {
        self.heads >> end & 1 == 1
    }
}

/// An edge from a node to itself. WGSL: an item of `edges` in `draw_graph.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Loop {
    pub node: u32,
    /// Transparent if the loop takes its node's colour.
    colour: [u8; 4],
}

impl Loop {
    pub fn colour(self) -> Option<Colour> {
        own_colour(self.colour)
    }
}

fn own_colour([red, green, blue, opacity]: [u8; 4]) -> Option<Colour> {
    (opacity > 0).then_some([red, green, blue])
}

/// The strokes, shuffled so that any range of them is a fair sample for a draft.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Edges {
    /// The node with the lower index comes first.
    pub ends: Vec<[u32; 2]>,
    /// One for each of `ends`, or none at all if no edge has a colour or a direction.
    pub looks: Vec<EdgeLook>,
    /// At most one per node.
    pub loops: Vec<Loop>,
    pub has_colours: bool,
}

impl Edges {
    pub(crate) fn plain(mut ends: Vec<[u32; 2]>) -> Self {
        Random::new(0).shuffle(&mut ends);
        Self { ends, ..Self::default() }
    }

    /// `colours` has one for each of the graph's edges as given, or is empty.
    pub(crate) fn new(graph: &Graph, colours: &[Option<Colour>]) -> Self {
        let colour = |edge: usize| colours.get(edge).copied().flatten().map_or([0; 4], opaque);
        let looped = graph.edges().iter().enumerate().filter(|(_, [one, other])| one == other);
        let mut loops: Vec<_> =
            looped.map(|(edge, &[node, _])| Loop { node, colour: colour(edge) }).collect();
        loops.sort_by_key(|one| one.node);
        loops.dedup_by_key(|one| one.node);
        if colours.is_empty() && !graph.is_directed() {
            return Self { loops, ..Self::plain(graph.adjacency().pairs().collect()) };
        }
        let stroke = |(edge, &[source, target]): (usize, &[u32; 2])| {
            let heads = u16::from(graph.is_directed()) << u16::from(source < target);
            let ends = [source.min(target), source.max(target)];
            (source != target).then_some((ends, EdgeLook { colour: colour(edge), heads, lane: 0 }))
        };
        let mut strokes: Vec<_> = graph.edges().iter().enumerate().filter_map(stroke).collect();
        strokes.sort_unstable_by_key(|&(ends, look)| (ends, u32::from_ne_bytes(look.colour)));
        strokes.dedup_by(|(ends, look), (kept_ends, kept)| {
            let is_repeat = ends == kept_ends && look.colour == kept.colour;
            kept.heads |= if is_repeat { look.heads } else { 0 };
            is_repeat
        });
        assign_lanes(&mut strokes);
        Random::new(0).shuffle(&mut strokes);
        let (ends, looks) = strokes.into_iter().unzip();
        Self { ends, looks, loops, has_colours: colours.iter().any(Option::is_some) }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn look(&self, edge: usize) -> EdgeLook {
        self.looks.get(edge).copied().unwrap_or_default()
    }

    /// Keeps the strokes for which `new_ends` returns ends, and gives them those.
    pub(crate) fn filter_map(&self, new_ends: impl Fn([u32; 2]) -> Option<[u32; 2]>) -> Self {
        let mut kept = Self { has_colours: self.has_colours, ..Self::default() };
        for (edge, &ends) in self.ends.iter().enumerate() {
            if let Some(ends) = new_ends(ends) {
                kept.ends.push(ends);
                kept.looks.extend(self.looks.get(edge));
            }
        }
        let moved = |&one: &Loop| Some(Loop { node: new_ends([one.node; 2])?[0], ..one });
        kept.loops.extend(self.loops.iter().filter_map(moved));
        kept
    }
}

/// Lays the strokes of each pair of nodes side by side. `strokes` is sorted by ends, and then by
/// colour.
fn assign_lanes(strokes: &mut [([u32; 2], EdgeLook)]) {
    let bundles = strokes.chunk_by_mut(|(one, _), (other, _)| one == other);
    let bundles: Vec<_> = bundles.filter(|bundle| bundle.len() > 1).collect();
    let pairs: Vec<_> = bundles.iter().map(|bundle| bundle[0].0).collect();
    for (bundle, is_reversed) in bundles.into_iter().zip(walked_backwards(&pairs)) {
        let (gaps, side) = (bundle.len() as i64 - 1, if is_reversed { -1 } else { 1 });
        for (place, (_, look)) in (0..).zip(bundle) {
            look.lane = (side * (2 * place - gaps) * gaps.min(MAX_LANES - 1) / gaps) as i16;
        }
    }
}

/// Covers `pairs` with long walks, and returns for each whether it was walked from its second node.
/// Counting lanes along the walk keeps each colour on its side, like lines on a transit map.
fn walked_backwards(pairs: &[[u32; 2]]) -> Vec<bool> {
    let mut unwalked = BTreeMap::<u32, Vec<usize>>::new();
    for (pair, ends) in pairs.iter().enumerate() {
        ends.iter().for_each(|&end| unwalked.entry(end).or_default().push(pair));
    }
    // Start at the nodes with the fewest pairs, or a chain would be walked outwards from its
    // middle.
    let mut starts = Vec::from_iter(unwalked.keys().copied());
    starts.sort_by_key(|node| std::cmp::Reverse(unwalked[node].len()));
    let mut is_reversed = vec![None; pairs.len()];
    while let Some(&node) = starts.last() {
        match unwalked.get_mut(&node).and_then(Vec::pop) {
            Some(pair) if is_reversed[pair].is_none() => {
                let [first, second] = pairs[pair];
                is_reversed[pair] = Some(node == second);
                starts.push(if node == second { first } else { second });
            }
            Some(_) => {}
            None => drop(starts.pop()),
        }
    }
    is_reversed.into_iter().flatten().collect()
}
