//! The implicit 4-ary tree over the curve order. Lengths are in the law's unit.

use glam::{Vec3A, Vec4};
use rayon::prelude::*;

use super::lanes::LANES;
use crate::physics::Tick;

const CELLS_PER_TASK: usize = 1024;
/// Most of the error comes from the cells of four nodes, so the others count as this share of their size.
const UPPER_CELL_SHARE: f32 = 0.85;
/// A large cell pushes weakly, from afar. It counts as no more than this multiple of the distance
/// from its centre of charge to its farthest corner, plus a margin in the law's units.
const LARGE_CELL_RADII: f32 = 0.9;
const LARGE_CELL_MARGIN: f32 = 3.0;
/// Among this many nodes, summing all pairs costs less than sorting them and walking a tree.
const MAX_FLAT_NODES: usize = 160;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bounds {
    pub low: Vec3A,
    pub high: Vec3A,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cell {
    /// The centre of charge, and the charge.
    pub point: Vec4,
    /// The distance within which the cell is opened: about its box's diagonal over θ, or less
    /// where the cutoff puts all of it out of range.
    pub reach: f32,
    pub reach2: f32,
    /// Which four cells are its children; on the lowest level, which four nodes.
    pub children: u32,
}

/// What decides the distance at which a cell is opened.
#[derive(Clone, Copy)]
struct Opening {
    inverse_theta: f32,
    /// Of the size, on the level that is being built.
    share: f32,
    cutoff: f32,
}

/// Each level is padded to whole sets of four siblings, with cells that have neither charge nor size.
pub(super) struct Tree {
    /// Position and charge by place, padded to whole groups with chargeless copies of the last node.
    pub nodes: Vec<Vec4>,
    /// The levels from the lowest, whose cells hold four nodes, up to the root.
    pub cells: Vec<Cell>,
    pub boxes: Vec<Bounds>,
    /// Where each level starts in `cells`, and how many of its cells are real.
    levels: Vec<(usize, usize)>,
    earlier_group_sizes: Vec<f32>,
}

impl Tree {
    pub fn new(node_count: usize) -> Self {
        let group_count = node_count.div_ceil(LANES);
        let mut levels = vec![(0, 4 * group_count)];
        let (mut start, mut length) = levels[0];
        while length > 1 {
            (start, length) = (start + length.next_multiple_of(4), length.div_ceil(4));
            levels.push((start, length));
        }
        Self {
            nodes: vec![Vec4::ZERO; group_count * LANES],
            cells: vec![Cell::default(); start + 4],
            boxes: vec![Bounds::default(); start + 4],
            levels,
            earlier_group_sizes: vec![0.0; group_count],
        }
    }

    pub fn root(&self) -> usize {
        self.cells.len() - 4
    }

    pub fn bounds(&self) -> Bounds {
        self.boxes[self.root()]
    }

    /// The cell of the first group of 16 nodes. The cells before it have nodes as their children.
    pub fn first_group(&self) -> usize {
        self.levels[1].0
    }

    /// The first cell that is larger than a group.
    pub fn first_large(&self) -> usize {
        self.levels.get(2).map_or(self.cells.len(), |&(start, _)| start)
    }

    /// Whether there are only nodes, in any order, and no cells.
    pub fn is_flat(&self) -> bool {
        self.nodes.len() <= MAX_FLAT_NODES
    }

    pub fn build(&mut self, points: &[Vec4], order: &[u32], tick: &Tick) {
        if self.is_flat() {
            return gather(points, order, tick.unit, &mut self.nodes);
        }
        let opening = Opening {
            share: 1.0,
            inverse_theta: tick.theta.recip().min(1e9),
            cutoff: tick.cutoff.unwrap_or(f32::MAX),
        };
        self.build_lowest_level(points, order, tick.unit, opening);
        let opening = Opening { share: UPPER_CELL_SHARE, ..opening };
        for pair in self.levels.windows(2) {
            let [(below, _), (start, length)] = [pair[0], pair[1]];
            let (lower_cells, cells) = self.cells.split_at_mut(start);
            let (lower_boxes, boxes) = self.boxes.split_at_mut(start);
            let (families, family_boxes) =
                (lower_cells.as_chunks::<4>().0, lower_boxes.as_chunks::<4>().0);
            let parents = cells[..length].par_iter_mut().zip(&mut boxes[..length]).enumerate();
            parents.with_min_len(CELLS_PER_TASK).for_each(|(index, (cell, bounds))| {
                let children = below / 4 + index;
                let points = families[children].map(|child| child.point);
                (*cell, *bounds) = parent(&points, &family_boxes[children], children, opening);
            });
            let (last, last_bounds) = (cells[length - 1], boxes[length - 1]);
            let padding = length..length.next_multiple_of(4);
            cells[padding.clone()].fill(Cell { point: last.point.with_w(0.0), ..Cell::default() });
            boxes[padding].fill(last_bounds);
        }
    }

    fn build_lowest_level(&mut self, points: &[Vec4], order: &[u32], unit: f32, opening: Opening) {
        let tasks = (self
            .nodes
            .par_chunks_mut(4 * CELLS_PER_TASK)
            .zip(order.par_chunks(4 * CELLS_PER_TASK)))
        .zip(
            self.cells
                .par_chunks_mut(CELLS_PER_TASK)
                .zip(self.boxes.par_chunks_mut(CELLS_PER_TASK)),
        );
        tasks.enumerate().for_each(|(task, ((nodes, ranks), (cells, boxes)))| {
            gather(points, ranks, unit, nodes);
            for (index, (family, (cell, bounds))) in
                nodes.as_chunks::<4>().0.iter().zip(cells.iter_mut().zip(boxes)).enumerate()
            {
                let own_boxes = family.map(|node| Bounds {
                    low: Vec3A::from_vec4(node),
                    high: Vec3A::from_vec4(node),
                });
                (*cell, *bounds) =
                    parent(family, &own_boxes, task * CELLS_PER_TASK + index, opening);
            }
        });
    }

    /// The mean relative change in the size of the groups' boxes since the last call.
    pub fn take_change(&mut self) -> f32 {
        let groups = &self.boxes[self.levels[1].0..];
        let changes = self.earlier_group_sizes.iter_mut().zip(groups).map(|(earlier, group)| {
            let size = group.low.distance(group.high);
            let earlier = std::mem::replace(earlier, size);
            (size - earlier).abs() / (size + earlier).max(1e-12)
        });
        changes.sum::<f32>() / self.earlier_group_sizes.len() as f32
    }
}

/// Fills `nodes` with the points at `ranks`, and then with padding.
fn gather(points: &[Vec4], ranks: &[u32], unit: f32, nodes: &mut [Vec4]) {
    let scale = Vec4::splat(unit.recip()).with_w(1.0);
    for (node, &rank) in nodes.iter_mut().zip(ranks) {
        *node = points[rank as usize] * scale;
    }
    let padding = nodes[ranks.len() - 1].with_w(0.0);
    nodes[ranks.len()..].fill(padding);
}

#[inline(always)]
fn parent(
    points: &[Vec4; 4],
    boxes: &[Bounds; 4],
    children: usize,
    opening: Opening,
) -> (Cell, Bounds) {
    let low = boxes[0].low.min(boxes[1].low).min(boxes[2].low.min(boxes[3].low));
    let high = boxes[0].high.max(boxes[1].high).max(boxes[2].high.max(boxes[3].high));
    let charge = points.iter().sum::<Vec4>().w;
    let moment: Vec3A = points.iter().map(|&point| Vec3A::from_vec4(point) * point.w).sum();
    // The clamp serves cells without charge, and keeps rounding from moving coincident nodes' centre.
    let centre = (moment / charge.max(1e-20)).max(low).min(high);
    let size = low.distance(high);
    let radius = (centre - low).max(high - centre).length();
    let counted_size = (size * opening.share).min(radius * LARGE_CELL_RADII + LARGE_CELL_MARGIN);
    let reach = (counted_size * opening.inverse_theta).min(size + opening.cutoff);
    let point = centre.extend(charge);
    let cell = Cell { point, reach, reach2: reach * reach, children: children as u32 };
    (cell, Bounds { low, high })
}
