//! The strokes that stand for the edges: one for each linked pair and colour.

use bytemuck::{Pod, Zeroable};

use super::Colour;
use crate::graph::{Graph, Random};

/// More parallel strokes than this are pressed together.
const MOST_LANES: i64 = 9;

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
        let [red, green, blue, opacity] = self.colour;
        (opacity > 0).then_some([red, green, blue])
    }

    /// `end` is 0 or 1.
    pub fn points_at(self, end: usize) -> bool {
        self.heads >> end & 1 == 1
    }
}

/// In random order, so that any run of them is a fair sample.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Edges {
    /// The lower node first.
    pub ends: Vec<[u32; 2]>,
    /// One for each of `ends`, or none at all if no edge has a colour or a direction.
    pub looks: Vec<EdgeLook>,
    pub has_colours: bool,
}

impl Edges {
    pub(super) fn plain(mut ends: Vec<[u32; 2]>) -> Self {
        Random::new(0).shuffle(&mut ends);
        Self { ends, ..Self::default() }
    }

    /// `colours` has one for each of the graph's edges as given, or is empty.
    pub(super) fn new(graph: &Graph, colours: &[Option<Colour>]) -> Self {
        if colours.is_empty() && !graph.is_directed() {
            return Self::plain(graph.adjacency().pairs().collect());
        }
        let stroke = |(edge, &[source, target]): (usize, &[u32; 2])| {
            let colour = colours.get(edge).copied().flatten().map_or([0; 4], super::looks::opaque);
            let heads = u16::from(graph.is_directed()) << u16::from(source < target);
            let ends = [source.min(target), source.max(target)];
            (source != target).then_some((ends, EdgeLook { colour, heads, lane: 0 }))
        };
        let mut strokes: Vec<_> = graph.edges().iter().enumerate().filter_map(stroke).collect();
        strokes.sort_unstable_by_key(|&(ends, look)| (ends, u32::from_ne_bytes(look.colour)));
        strokes.dedup_by(|(ends, look), (kept_ends, kept)| {
            let is_repeat = ends == kept_ends && look.colour == kept.colour;
            kept.heads |= if is_repeat { look.heads } else { 0 };
            is_repeat
        });
        for parallel in strokes.chunk_by_mut(|(one, _), (other, _)| one == other) {
            let gaps = parallel.len() as i64 - 1;
            for (place, (_, look)) in (0..).zip(parallel) {
                look.lane = ((2 * place - gaps) * gaps.min(MOST_LANES - 1) / gaps.max(1)) as i16;
            }
        }
        Random::new(0).shuffle(&mut strokes);
        let (ends, looks) = strokes.into_iter().unzip();
        Self { ends, looks, has_colours: colours.iter().any(Option::is_some) }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn look(&self, edge: usize) -> EdgeLook {
        self.looks.get(edge).copied().unwrap_or_default()
    }

    /// The strokes for which `new_ends` gives ends.
    pub(super) fn filter_map(&self, new_ends: impl Fn([u32; 2]) -> Option<[u32; 2]>) -> Self {
        let mut kept = Self { has_colours: self.has_colours, ..Self::default() };
        for (edge, &ends) in self.ends.iter().enumerate() {
            if let Some(ends) = new_ends(ends) {
                kept.ends.push(ends);
                kept.looks.extend(self.looks.get(edge));
            }
        }
        kept
    }
}
