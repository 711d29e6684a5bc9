//! The far walk: 16 groups go down the tree together, one per lane.
//!
//! A cell that is far from a group, by its own size and by the group's, is evaluated once at the
//! group's centre, with its gradient. The other cells are left to the near walk.

use fearless_simd::{f32x16, prelude::*, u16x32};
use glam::Vec4;

use super::lanes::{LANES, Line, transposed};
use super::laws::{Push, with_known_law};
use super::queue::make_room;
use super::targets::{Targets, away_from};
use super::tree::Tree;
use crate::physics::Tick;

/// A cell is far only beyond this many of the group's radii, at θ = 1.
const FAR_RADII: f32 = 2.4;
/// The cells that were left are handed out this many at a time.
pub(super) const BATCH: usize = 64;

/// What a walk found, in lists that the next walk reuses.
#[derive(Default)]
pub(super) struct Far<const D: usize> {
    /// Sets of four sibling cells, each with the lanes that opened it.
    families: Vec<(u32, u16)>,
    /// Cells that push, each with the lanes that it is far from.
    sources: Vec<(u32, u16)>,
    /// Cells that were left, and the lanes that each was left to.
    left: Vec<u32>,
    left_lanes: Vec<u16>,
    left_count: usize,
    /// The push near each group's centre, to first order.
    centres: Targets<D>,
    gradient: [[Line; 3]; 3],
}

impl<const D: usize> Far<D> {
    /// Returns the number of pushes on a group.
    #[inline(always)]
    pub fn walk<S: Simd>(
        &mut self,
        simd: S,
        tree: &Tree,
        tick: &Tick,
        groups: std::ops::Range<usize>,
    ) -> u64 {
        let mut circles = [Vec4::ZERO; LANES];
        let boxes = &tree.boxes[tree.first_group()..][groups];
        for (circle, bounds) in circles.iter_mut().zip(boxes) {
            *circle =
                bounds.low.midpoint(bounds.high).extend(bounds.low.distance(bounds.high) / 2.0);
        }
        let circles = transposed(simd, &circles);
        let (centres, radius): ([_; D], _) =
            (std::array::from_fn(|axis| circles[axis]), circles[3]);
        self.centres = Targets::new(&centres);
        let diameter_reach = radius * (2.0 / tick.theta).min(1e15);
        let least_distance = (radius * (FAR_RADII / tick.theta).min(1e15))
            .min(radius + tick.cutoff.unwrap_or(f32::MAX))
            + tick.law.softening.sqrt();
        let (cells, first_large_family) =
            (tree.cells.as_chunks::<4>().0, tree.first_large() as u32 / 4);
        let Self { families, sources, left, left_lanes, .. } = self;

        let (mut family_count, mut source_count, mut left_count) = (1, 0, 0);
        make_room(families, 1)[0] = (tree.root() as u32 / 4, u16::MAX >> (LANES - boxes.len()));
        let mut next = 0;
        while next < family_count {
            // One round for each level, so that the lists grow only between rounds.
            let room = 4 * (family_count - next);
            let families = make_room(families, family_count + room);
            let sources = make_room(sources, source_count + room);
            let left = make_room(left, left_count + room + BATCH);
            let left_lanes = make_room(left_lanes, left_count + room + BATCH);
            let listed = std::mem::replace(&mut next, family_count)..family_count;
            for waiting in listed {
                let (family, lanes) = families[waiting];
                let may_open = u16::from(family < first_large_family).wrapping_sub(1);
                for (cell, index) in cells[family as usize].iter().zip(4 * family..) {
                    let softened2 = away_from(&cell.point, &centres, tick.law.softening).1;
                    let reach = least_distance.max(radius + cell.reach);
                    let lanes = lanes & u16::from(cell.point.w.to_bits() == 0).wrapping_sub(1);
                    let far_lanes = lanes & softened2.simd_gt(reach * reach).to_bitmask() as u16;
                    let near_lanes = lanes & !far_lanes;
                    // The near walk gets the cell once it is as small as a group, in nodes or in size.
                    let smaller = diameter_reach.simd_lt(cell.reach).to_bitmask() as u16;
                    let opening = near_lanes & smaller & may_open;
                    sources[source_count] = (index, far_lanes);
                    source_count += usize::from(far_lanes != 0);
                    families[family_count] = (cell.children, opening);
                    family_count += usize::from(opening != 0);
                    (left[left_count], left_lanes[left_count]) = (index, near_lanes & !opening);
                    left_count += usize::from(near_lanes != opening);
                }
            }
        }
        left_lanes[left_count..left_count + BATCH].fill(0);
        self.left_count = left_count;
        self.sum(simd, tree, Push::new(tick), source_count);
        self.sources[..source_count].iter().map(|(_, lanes)| u64::from(lanes.count_ones())).sum()
    }

    #[inline(always)]
    fn sum<S: Simd>(&mut self, simd: S, tree: &Tree, push: Push<'_>, source_count: usize) {
        let (zero, cells) = (S::f32s::splat(simd, 0.0), tree.cells.as_slice());
        for first in (0..LANES).step_by(S::f32s::LEN) {
            let [centres, mut force] = self.centres.load(simd, first);
            let (mut gradient, mut isotropic) = ([[zero; D]; D], zero);
            with_known_law!(push => for &(cell, lanes) in &self.sources[..source_count] {
                let point = &cells[cell as usize].point;
                let (away, softened2) = away_from(point, &centres, push.softening);
                let is_far = S::mask32s::from_bitmask(simd, (lanes >> first).into());
                let charge = is_far.select(S::f32s::splat(simd, point.as_ref()[3]), zero);
                let (per_distance, slope) = push.with_slope(softened2);
                let (per_distance, slope) = (per_distance * charge, slope * charge);
                for axis in 0..D {
                    force[axis] = away[axis].mul_add(per_distance, force[axis]);
                    for other in 0..=axis {
                        gradient[axis][other] =
                            (away[axis] * slope).mul_add(away[other], gradient[axis][other]);
                    }
                }
                isotropic += per_distance;
            });
            for (axis, slopes) in gradient.iter_mut().enumerate() {
                slopes[axis] += isotropic;
                self.centres.force[axis].store_part::<S>(first, force[axis]);
                for (line, &slope) in self.gradient[axis].iter_mut().zip(&*slopes) {
                    line.store_part::<S>(first, slope);
                }
            }
        }
    }

    /// Gives the nodes of the group in `lane` the push of the far cells.
    #[inline(always)]
    pub fn push<S: Simd>(&self, simd: S, lane: usize, targets: &mut Targets<D>) {
        for axis in 0..D {
            let mut force = f32x16::splat(simd, self.centres.force[axis].0[lane]);
            for other in 0..D {
                let offset =
                    targets.position[other].load(simd) - self.centres.position[other].0[lane];
                force =
                    offset.mul_add(self.gradient[axis.max(other)][axis.min(other)].0[lane], force);
            }
            targets.force[axis].store(force);
        }
    }

    pub fn batch_count(&self) -> usize {
        self.left_count.div_ceil(BATCH)
    }

    /// A batch of the cells that were left, and a bit for each that was left to `lane`.
    #[inline(always)]
    pub fn left_to<S: Simd>(&self, simd: S, lane: usize, batch: usize) -> (&[u32; BATCH], u64) {
        let mut bits = 0;
        let halves = self.left_lanes.as_chunks::<BATCH>().0[batch].as_chunks().0;
        for (half, lanes) in halves.iter().enumerate() {
            let is_own = (u16x32::load_array_ref(simd, lanes) & (1 << lane)).simd_ne(0);
            bits |= is_own.to_bitmask() << (32 * half);
        }
        (&self.left.as_chunks().0[batch], bits)
    }
}
