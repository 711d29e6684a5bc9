//! Edge crossings in the x–y plane.
//!
//! An edge is a point with four coordinates, those of its two ends, so a cell of the tree is a
//! box of starts and a box of ends. Unlike one box around whole edges, that stays selective for
//! long edges and for the edges of a hub.

use glam::Vec3;
use rayon::prelude::*;

use super::box_tree::{BoxTree, Branch, Cell, Item};
use super::sampling::{Effort, Estimate, sample};
use crate::graph::Graph;

/// A step is a cell or an edge that a search looks at.
const MAX_EXACT_STEPS: usize = 60_000_000;
const EXACT_STEPS_PER_EDGE: usize = 150;
const SAMPLED_STEPS: usize = 10_000_000;
/// This many edges are searched first, to learn what a search costs.
const TRIAL_EDGES: usize = 256;

/// The x and y of the start, then of the end.
type Segment = [f64; 4];

/// The number of pairs of edges that cross in the x–y plane.
///
/// Two edges cross if each has one end strictly on either side of the other's line, which is
/// decided without rounding. So edges that share an end, touch, overlap along a line or have no
/// length do not cross, and three edges through one point are three crossings.
pub(crate) fn crossings(graph: &Graph, positions: &[Vec3], effort: Effort) -> Estimate {
    let degree = |node: u32| graph.adjacency().degree(node as usize);
    let hub_first = |[a, b]: [u32; 2]| if degree(a) >= degree(b) { [a, b] } else { [b, a] };
    let tree = tree_of(graph.adjacency().pairs().map(hub_first), positions);
    let count = tree.items().len();
    let search = |place: usize, first: usize| {
        let mut found = 0_u64;
        let steps = visit(tree.root(), &tree.items()[place].point, first, &mut |_| found += 1);
        (found, steps)
    };
    let sampled = |size| sample((0..count).collect(), size).into_par_iter().map(|at| search(at, 0));
    if effort != Effort::Exact && count > TRIAL_EDGES {
        let steps = sampled(TRIAL_EDGES).map(|(_, steps)| steps).sum::<usize>() / TRIAL_EDGES + 1;
        // The exact count visits each pair once rather than twice, so it takes half the steps.
        let is_cheap = steps / 2 <= EXACT_STEPS_PER_EDGE
            || effort.affords(count.saturating_mul(steps / 2), MAX_EXACT_STEPS);
        if !is_cheap {
            let size = (effort.scale(SAMPLED_STEPS) / steps).max(TRIAL_EDGES);
            let totals: Vec<_> =
                sampled(size).map(|(found, _)| found as f64 * count as f64 / 2.0).collect();
            let estimate = Estimate::mean(&totals, count);
            // A sample without a crossing does not prove that there is none.
            let one_crossing = count as f64 / 2.0 / size as f64;
            let standard_error = estimate.standard_error.map(|error| error.max(one_crossing));
            return Estimate { value: estimate.value.round(), standard_error };
        }
    }
    Estimate::exact((0..count).into_par_iter().map(|at| search(at, at + 1).0).sum::<u64>() as f64)
}

/// Calls `found` with the indices of each two edges that cross.
#[cfg(test)]
pub(crate) fn for_each_crossing(
    edges: &[[u32; 2]],
    positions: &[Vec3],
    mut found: impl FnMut(usize, usize),
) {
    let tree = tree_of(edges.iter().copied(), positions);
    for (place, edge) in tree.items().iter().enumerate() {
        visit(tree.root(), &edge.point, place + 1, &mut |other| {
            found(edge.id as usize, other as usize);
        });
    }
}

fn tree_of(edges: impl Iterator<Item = [u32; 2]>, positions: &[Vec3]) -> BoxTree<4> {
    let items = edges.zip(0..).filter_map(|(ends, id)| {
        let [start, end] = ends.map(|node| positions[node as usize].truncate().as_dvec2());
        (start != end).then_some(Item { point: [start.x, start.y, end.x, end.y], id })
    });
    BoxTree::new(items.collect())
}

/// Finds the edges from index `first` on that cross `segment`, and returns the steps taken.
fn visit(branch: Branch<4>, segment: &Segment, first: usize, found: &mut impl FnMut(u32)) -> usize {
    let cell = branch.cell();
    if branch.start + branch.items.len() <= first
        || !boxes_meet(segment, &cell.low, &cell.high)
        || !may_cross(segment, cell)
    {
        return 1;
    }
    if let Some([low, high]) = branch.halves() {
        return 1 + visit(low, segment, first, found) + visit(high, segment, first, found);
    }
    let items = &branch.items[first.saturating_sub(branch.start)..];
    for Item { point: other, id } in items {
        if boxes_meet(segment, other, other)
            && separates(segment, other)
            && separates(other, segment)
        {
            found(*id);
        }
    }
    1 + items.len()
}

/// Whether the box of `segment` meets the box of all segments between `low` and `high`.
fn boxes_meet(segment: &Segment, low: &Segment, high: &Segment) -> bool {
    let on_axis = |axis: usize| {
        let (start, end) = (segment[axis], segment[axis + 2]);
        ((start >= low[axis].min(low[axis + 2])) | (end >= low[axis].min(low[axis + 2])))
            & ((start <= high[axis].max(high[axis + 2])) | (end <= high[axis].max(high[axis + 2])))
    };
    on_axis(0) & on_axis(1)
}

/// False only if no segment of `cell` crosses `segment`.
fn may_cross(segment: &Segment, cell: &Cell<4>) -> bool {
    // Most cells on the way down hold the segment itself, and the tests would be wasted on them.
    let is_within = |axis: usize| (cell.low[axis]..=cell.high[axis]).contains(&segment[axis]);
    if (0..4).all(is_within) && cell.low[..2] != cell.high[..2] {
        return true;
    }
    // The corners of a box that lie furthest to the left and to the right of the segment.
    let (rises, advances) = (segment[3] > segment[1], segment[2] > segment[0]);
    let corner = |at: usize, is_left: bool| {
        let x = if rises == is_left { cell.low[at] } else { cell.high[at] };
        let y = if advances == is_left { cell.high[at + 1] } else { cell.low[at + 1] };
        side(segment, x, y)
    };
    let straddles =
        |left: usize, right: usize| corner(left, true) > 0.0 && corner(right, false) < 0.0;
    if !straddles(0, 2) && !straddles(2, 0) {
        return false;
    }
    let [start, end] = [0, 2].map(|at| common_side(cell, segment[at], segment[at + 1]));
    start.is_none() || start != end
}

/// Whether a point is to the left of the lines of `cell`, if it is on one side of them all.
fn common_side(cell: &Cell<4>, x: f64, y: f64) -> Option<bool> {
    const ROUNDING: f64 = 8.0 * f64::EPSILON;
    let product_range = |x_axis: usize, y_axis: usize| {
        let [left, right] = [cell.low[x_axis] - x, cell.high[x_axis] - x];
        let [bottom, top] = [cell.low[y_axis] - y, cell.high[y_axis] - y];
        let [a, b, c, d] = [left * bottom, left * top, right * bottom, right * top];
        (a.min(b).min(c.min(d)), a.max(b).max(c.max(d)))
    };
    let exceeds = |a: f64, b: f64| a - b > ROUNDING * (a.abs() + b.abs());
    let (plus, minus) = (product_range(0, 3), product_range(2, 1));
    let is_left = exceeds(plus.0, minus.1);
    (is_left || exceeds(minus.0, plus.1)).then_some(is_left)
}

/// Whether the line through `line` has one of `ends` strictly on either side.
fn separates(line: &Segment, ends: &Segment) -> bool {
    side(line, ends[0], ends[1]) * side(line, ends[2], ends[3]) < 0.0
}

/// Positive to the left of `line`, negative to its right, and 0 exactly on it.
fn side(line: &Segment, x: f64, y: f64) -> f64 {
    let point = |x, y| robust::Coord { x, y };
    robust::orient2d(point(line[0], line[1]), point(line[2], line[3]), point(x, y))
}
