//! Barnes–Hut repulsion, in two walks that both fill all 16 lanes.
//!
//! The far walk takes 16 groups down the tree, one per lane. A cell that is far from a group, by its
//! own size and by the group's, is evaluated once at the group's centre, with its gradient. The near
//! walk takes one group's 16 nodes through the cells that are left. So the work per node hardly
//! grows with the graph. Neither walk branches on a cell: each is evaluated, perhaps with no weight,
//! and its children are queued by moving the queue's end or not.

use std::ops::Range;

use fearless_simd::{f32x16, mask32x16, prelude::*, u32x16};
use glam::Vec4;
use rayon::prelude::*;

use super::Cpu;
use super::lanes::{LANES, Line, plus_length2, store_records, transposed, vectorized};
use super::laws::Push;
use super::tree::{Cell, Tree};
use crate::physics::{Repulsion, Tick};

/// The nodes that share a far walk.
pub(super) const BLOCK: usize = LANES * LANES;
/// A cell is far only beyond this many of the group's radii, at θ = 1.
const FAR_RADII: f32 = 3.0;

/// Writes the force on a unit charge at each of `places`, which start at a whole block, and
/// returns the number of forces evaluated.
pub(super) fn run<const D: usize>(
    cpu: Cpu,
    tree: &Tree,
    tick: &Tick,
    places: Range<usize>,
    fields: &mut [Vec4],
) -> u64 {
    let walk = Walk { tree, push: Push::new(tick), theta: tick.theta, cutoff: tick.cutoff };
    let blocks = fields[places.clone()].par_chunks_mut(BLOCK).enumerate().with_min_len(2);
    blocks
        .map_init(Queues::default, |queues, (block, fields)| {
            let first_group = places.start / LANES + block * LANES;
            vectorized!(cpu, simd => walk.block::<_, D>(simd, first_group, fields.as_chunks_mut().0, queues))
        })
        .sum()
}

#[derive(Clone, Copy)]
struct Walk<'a> {
    tree: &'a Tree,
    push: Push<'a>,
    cutoff: Option<f32>,
    theta: f32,
}

/// Scratch space that a thread reuses from block to block.
#[derive(Default)]
struct Queues {
    /// Sets of four sibling cells for the far walk, each with the lanes that opened it.
    far: Vec<(u32, u16)>,
    /// Cells that the far walk left, and the lanes that it left each to.
    left: Vec<u32>,
    left_lanes: Vec<u32>,
    /// The cells left to one group.
    own: Vec<u32>,
    /// Sets of four sibling cells, and of four nodes, for the near walk.
    cells: Vec<u32>,
    nodes: Vec<u32>,
}

impl Queues {
    /// Fills `own` with the cells that were left to `lane`, and counts them.
    #[inline(always)]
    fn pick_own<S: Simd>(&mut self, simd: S, lane: usize, left_count: usize) -> usize {
        let mut own_count = 0;
        let padded = left_count.next_multiple_of(LANES);
        for (cells, lanes) in
            self.left[..padded].as_chunks().0.iter().zip(self.left_lanes.as_chunks().0)
        {
            let is_own = (u32x16::load_array_ref(simd, lanes) & (1 << lane)).simd_ne(0);
            u32x16::load_array_ref(simd, cells)
                .compress(is_own)
                .store_slice(&mut self.own[own_count..][..LANES]);
            own_count += is_own.to_bitmask().count_ones() as usize;
        }
        own_count
    }
}

/// Makes `queue[..length]` writable.
#[inline(always)]
fn make_room<T: Clone + Default>(queue: &mut Vec<T>, length: usize) {
    if queue.len() < length {
        grow(queue, length);
    }
}

#[cold]
fn grow<T: Clone + Default>(queue: &mut Vec<T>, length: usize) {
    queue.resize(2 * length.max(256), T::default());
}

/// The push of the far cells near each group's centre, to first order.
struct FarField<const D: usize> {
    centre: [Line; D],
    force: [Line; D],
    gradient: [[Line; D]; D],
    left_count: usize,
    interactions: u64,
}

/// Sixteen points, and the force on them so far.
struct Targets<S: Simd, const D: usize> {
    position: [f32x16<S>; D],
    force: [f32x16<S>; D],
}

impl<S: Simd, const D: usize> Targets<S, D> {
    /// The vector from `point`, and its softened squared length.
    #[inline(always)]
    fn away_from(&self, point: &[f32], softening: f32) -> ([f32x16<S>; D], f32x16<S>) {
        let mut away = self.position;
        for axis in 0..D {
            away[axis] -= point[axis];
        }
        (away, plus_length2(softening, &away))
    }

    #[inline(always)]
    fn push(&mut self, away: &[f32x16<S>; D], per_distance: f32x16<S>) {
        for (force, away) in self.force.iter_mut().zip(away) {
            *force = away.mul_add(per_distance, *force);
        }
    }
}

impl Walk<'_> {
    #[inline(always)]
    fn block<S: Simd, const D: usize>(
        self,
        simd: S,
        first_group: usize,
        fields: &mut [[Vec4; LANES]],
        queues: &mut Queues,
    ) -> u64 {
        let far = self.far::<S, D>(simd, first_group, fields.len(), queues);
        let mut interactions = far.interactions;
        let zero = f32x16::splat(simd, 0.0);
        for (lane, fields) in fields.iter_mut().enumerate() {
            let nodes = transposed(simd, &self.tree.nodes.as_chunks().0[first_group + lane]);
            let mut targets = Targets { position: [zero; D], force: [zero; D] };
            for axis in 0..D {
                targets.position[axis] = nodes[axis];
                targets.force[axis] += far.force[axis].0[lane];
                for (other, &coordinate) in nodes[..D].iter().enumerate() {
                    let slope = far.gradient[axis.max(other)][axis.min(other)].0[lane];
                    targets.force[axis] = (coordinate - far.centre[other].0[lane])
                        .mul_add(slope, targets.force[axis]);
                }
            }

            let own_count = queues.pick_own(simd, lane, far.left_count);
            // The default law gets a copy of the walk in which the compiler knows it.
            let mut push = self.push;
            let pushers = if push.kind == Repulsion::TForce && push.softened_cutoff2.is_none() {
                (push.kind, push.softened_cutoff2) = (Repulsion::TForce, None);
                Self { push, ..self }.near(&mut targets, own_count, queues)
            } else {
                self.near(&mut targets, own_count, queues)
            };
            interactions += LANES as u64 * pushers;

            let mut force = [zero; 4];
            for (scaled, &unscaled) in force.iter_mut().zip(&targets.force) {
                *scaled = unscaled * self.push.scale;
            }
            store_records(force, fields);
        }
        interactions
    }

    #[inline(always)]
    fn far<S: Simd, const D: usize>(
        self,
        simd: S,
        first_group: usize,
        group_count: usize,
        queues: &mut Queues,
    ) -> FarField<D> {
        let tree = self.tree;
        let mut circles = [Vec4::ZERO; LANES];
        for (circle, bounds) in
            circles.iter_mut().zip(&tree.boxes[tree.first_group() + first_group..][..group_count])
        {
            *circle =
                bounds.low.midpoint(bounds.high).extend(bounds.low.distance(bounds.high) / 2.0);
        }
        let circles = transposed(simd, &circles);
        let radius = circles[3];
        let zero = f32x16::splat(simd, 0.0);
        let mut centres = Targets { position: [zero; D], force: [zero; D] };
        centres.position.copy_from_slice(&circles[..D]);
        let mut gradient = [[zero; D]; D];
        let mut isotropic = zero;
        let diameter_reach = radius * (2.0 / self.theta).min(1e15);
        let least_distance = (radius * (FAR_RADII / self.theta).min(1e15))
            .min(radius + self.cutoff.unwrap_or(f32::MAX))
            + self.push.softening.sqrt();
        let (families, first_group_family) =
            (tree.cells.as_chunks::<4>().0, tree.first_group() / 4);
        let Queues { far, left, left_lanes, own, .. } = queues;

        let (mut far_count, mut left_count, mut interactions) = (1, 0, 0);
        make_room(far, 1);
        far[0] = (tree.root() as u32 / 4, u16::MAX >> (LANES - group_count));
        let mut next = 0;
        while next < far_count {
            let (family, lanes) = far[next];
            next += 1;
            make_room(far, far_count + 4);
            make_room(left, left_count + 4 + LANES);
            make_room(left_lanes, left_count + 4 + LANES);
            let (far, left, left_lanes) =
                (far.as_mut_slice(), left.as_mut_slice(), left_lanes.as_mut_slice());
            let is_active = mask32x16::from_bitmask(simd, lanes.into());
            for (cell, index) in families[family as usize].iter().zip(4 * family..) {
                let (away, softened2) = centres.away_from(&cell.centre, self.push.softening);
                let reach = least_distance.max(radius + cell.reach);
                let is_far = is_active & softened2.simd_gt(reach * reach);
                let charge = is_far.select(f32x16::splat(simd, cell.charge[0]), zero);
                let (per_distance, slope) = self.push.with_slope(softened2);
                let (per_distance, slope) = (per_distance * charge, slope * charge);
                centres.push(&away, per_distance);
                for axis in 0..D {
                    for other in 0..=axis {
                        gradient[axis][other] =
                            (away[axis] * slope).mul_add(away[other], gradient[axis][other]);
                    }
                }
                isotropic += per_distance;

                // The near walk gets the cell once it is as small as a group, in nodes or in size.
                let far_lanes = is_far.to_bitmask() as u16;
                let near_lanes =
                    lanes & !far_lanes & u16::from(cell.charge[0].to_bits() == 0).wrapping_sub(1);
                let is_group = (cell.children as usize) < first_group_family;
                let smaller = diameter_reach.simd_lt(cell.reach).to_bitmask() as u16;
                let opening = near_lanes & smaller & u16::from(is_group).wrapping_sub(1);
                far[far_count] = (cell.children, opening);
                far_count += usize::from(opening != 0);
                (left[left_count], left_lanes[left_count]) =
                    (index, (near_lanes & !opening).into());
                left_count += usize::from(near_lanes != opening);
                interactions += u64::from(far_lanes.count_ones());
            }
        }
        left_lanes[left_count..left_count + LANES].fill(0);
        make_room(own, left_count + LANES);

        let lines = [Line::default(); D];
        let mut field = FarField {
            centre: lines,
            force: lines,
            gradient: [lines; D],
            left_count,
            interactions,
        };
        for (axis, slopes) in gradient.iter_mut().enumerate() {
            slopes[axis] += isotropic;
            field.centre[axis].store(centres.position[axis]);
            field.force[axis].store(centres.force[axis]);
            for (line, &slope) in field.gradient[axis].iter_mut().zip(&*slopes) {
                line.store(slope);
            }
        }
        field
    }

    /// Returns the number of cells and nodes that pushed.
    #[inline(always)]
    fn near<S: Simd, const D: usize>(
        self,
        targets: &mut Targets<S, D>,
        own_count: usize,
        queues: &mut Queues,
    ) -> u64 {
        let Queues { own, cells, nodes, .. } = queues;
        let (families, first_group_family) =
            (self.tree.cells.as_chunks::<4>().0, self.tree.first_group() / 4);
        let (mut cell_count, mut node_count) = (0, 0);
        make_room(cells, own_count);
        for &index in &own[..own_count] {
            let cell = &families.as_flattened()[index as usize];
            cells[cell_count] = cell.children;
            cell_count += usize::from(self.visit(targets, cell));
        }

        let mut next = 0;
        while next < cell_count {
            let family = cells[next] as usize;
            next += 1;
            if family < first_group_family {
                self.visit_family(targets, &families[family], nodes, &mut node_count);
            } else {
                self.visit_family(targets, &families[family], cells, &mut cell_count);
            }
        }

        let node_families = self.tree.nodes.as_chunks::<4>().0;
        for &family in &nodes[..node_count] {
            for node in &node_families[family as usize] {
                let point: &[f32; 4] = node.as_ref();
                let (away, softened2) = targets.away_from(point, self.push.softening);
                targets.push(&away, self.push.at(softened2) * point[3]);
            }
        }
        (own_count + 3 * (cell_count + node_count)) as u64
    }

    #[inline(always)]
    fn visit_family<S: Simd, const D: usize>(
        self,
        targets: &mut Targets<S, D>,
        family: &[Cell; 4],
        queue: &mut Vec<u32>,
        length: &mut usize,
    ) {
        make_room(queue, *length + 4);
        let end = &mut queue[*length..*length + 4];
        let mut opened = 0;
        for cell in family {
            end[opened & 3] = cell.children;
            opened += usize::from(self.visit(targets, cell));
        }
        *length += opened;
    }

    /// Adds the cell's push unless it must be opened, and says whether it must.
    #[inline(always)]
    fn visit<S: Simd, const D: usize>(self, targets: &mut Targets<S, D>, cell: &Cell) -> bool {
        let (away, softened2) = targets.away_from(&cell.centre, self.push.softening);
        let opens = softened2.simd_lt(cell.softened_reach2).any_true();
        targets.push(&away, self.push.at(softened2) * cell.charge[usize::from(opens)]);
        opens
    }
}
