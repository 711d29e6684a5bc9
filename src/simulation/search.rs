//! Laying a small level out several times, and keeping the best.
//!
//! A fold in the coarsest levels survives to the end, and whether one forms is luck. These levels
//! are far too small to keep a GPU busy, so the tries run side by side on the CPU.

use glam::{Vec2, Vec3, Vec4};
use rayon::prelude::*;

use super::coarsen::{DROPPED, follow};
use super::extent::Extent;
use super::levels::Level;
use crate::graph::Random;
use crate::measure;
use crate::physics::{Dimensions, Law, SimulationError};

const MAX_NODES: usize = 600;
/// Costs are those of [`Level::cost`].
const MAX_COST: usize = 36_000;
const COST_OF_ALL_TRIES: usize = 100_000;
const TRIES: std::ops::RangeInclusive<usize> = 4..=24;
/// Crossings are counted among this many of the heaviest edges.
const MAX_JUDGED_EDGES: usize = 1500;
/// Hops on a coarse level say little, so stress goes by those on the finest level within this cost.
const MAX_COST_FOR_HOPS: usize = 400_000;
const STRESS_SOURCES: usize = 32;
const STRESS_TARGETS: usize = 600;
/// In a solid mesh all tries cross about equally often, and a twist shows only as a few per cent of strain.
const STRAIN_POWER: i32 = 15;

pub(super) fn is_small_enough(level: &Level) -> bool {
    level.system.node_count() <= MAX_NODES && level.cost() <= MAX_COST
}

/// The best of the layouts of the last of `levels` that `lay_out` makes from several seeds.
pub(super) fn best_layout(
    levels: &[Level],
    law: &Law,
    lay_out: impl Fn(u64) -> Result<Vec<Vec3>, SimulationError> + Sync,
    random: &mut Random,
) -> Result<Vec<Vec3>, SimulationError> {
    let judge = Judge::new(levels, law);
    let tries = (COST_OF_ALL_TRIES / judge.level.cost().max(1)).clamp(*TRIES.start(), *TRIES.end());
    let seeds: Vec<u64> = (0..tries).map(|_| random.bits()).collect();
    let attempt = |&seed: &u64| lay_out(seed).map(|positions| (judge.cost(&positions), positions));
    let layouts = seeds.par_iter().map(attempt).collect::<Result<Vec<_>, SimulationError>>()?;
    Ok(layouts
        .into_iter()
        .min_by(|first, second| first.0.total_cmp(&second.0))
        .map(|best| best.1)
        .unwrap_or_default())
}

struct Judge<'a> {
    level: &'a Level,
    edges: Vec<[u32; 2]>,
    weights: Vec<f32>,
    pairs: Vec<([u32; 2], u32)>,
    minds_strain: bool,
}

impl<'a> Judge<'a> {
    fn new(levels: &'a [Level], law: &Law) -> Self {
        let level = &levels[levels.len() - 1];
        let system = &level.system;
        let adjacency = &system.adjacency;
        let edges_of = |node: usize| {
            let edge = move |slot| ([node as u32, adjacency.neighbours[slot]], system.weight(slot));
            adjacency.slots(node).map(edge).filter(|([node, other], _)| node < other)
        };
        let mut edges: Vec<_> = (0..system.node_count()).flat_map(edges_of).collect();
        Random::new(0).shuffle(&mut edges);
        edges.sort_by(|first, second| second.1.total_cmp(&first.1));
        let (edges, weights) = edges.into_iter().take(MAX_JUDGED_EDGES).unzip();
        // A law with a reach means some edges to be long, and the full graph shows its own crossings.
        let minds_strain = law.inverse_reach == 0.0 && levels.len() > 1;
        Self { level, edges, weights, pairs: pairs_with_hops(levels), minds_strain }
    }

    /// The root of the stress, times the crossings that the edges stand for. In space, edges do not cross.
    fn cost(&self, positions: &[Vec3]) -> f64 {
        let system = &self.level.system;
        let mean_weight = self.weights.iter().sum::<f32>() / self.weights.len().max(1) as f32;
        let mut crossings = f64::from(mean_weight).powi(2);
        if system.dimensions == Dimensions::Two {
            crossings += self.crossings(positions);
        }
        let strain = if self.minds_strain { self.strain(positions) } else { 1.0 };
        crossings * measure::stress_among(&self.pairs, positions).sqrt() * strain.powi(STRAIN_POWER)
    }

    /// The weighted sum of the edges' squared lengths, over the layout's squared radius.
    fn strain(&self, positions: &[Vec3]) -> f64 {
        let (system, adjacency) = (&self.level.system, &self.level.system.adjacency);
        let at_node = |(node, &at): (usize, &Vec3)| {
            let squared =
                |slot| at.distance_squared(positions[adjacency.neighbours[slot] as usize]);
            adjacency.slots(node).map(|slot| system.weight(slot) * squared(slot)).sum::<f32>()
        };
        let sum: f32 = positions.iter().enumerate().map(at_node).sum();
        f64::from(sum / Extent::of(self.level, positions, 1.0).radius.powi(2))
    }

    /// Each crossing counts with the product of the two weights. The edges are few and may cross
    /// often, so trying all pairs is quicker than the exact search in `measure`.
    fn crossings(&self, positions: &[Vec3]) -> f64 {
        let segments: Vec<[Vec2; 2]> = self
            .edges
            .iter()
            .map(|ends| ends.map(|end| positions[end as usize].truncate()))
            .collect();
        // Four edges at a time; the padding has no weight.
        let fours = |(segments, weights): (&[[Vec2; 2]], &[f32])| {
            let of_each = |value: &dyn Fn(usize) -> f32| {
                Vec4::from_array(std::array::from_fn(|at| {
                    if at < weights.len() { value(at) } else { 0.0 }
                }))
            };
            let ends = [0, 1].map(|end| [0, 1].map(|axis| of_each(&|at| segments[at][end][axis])));
            (ends, of_each(&|at| weights[at]))
        };
        let fours: Vec<_> = segments.chunks(4).zip(self.weights.chunks(4)).map(fours).collect();
        let separates = |[[x, y], [to_x, to_y]]: [[Vec4; 2]; 2], ends: [[Vec4; 2]; 2]| {
            let side =
                |[end_x, end_y]: [Vec4; 2]| (to_x - x) * (end_y - y) - (to_y - y) * (end_x - x);
            (side(ends[0]) * side(ends[1])).cmplt(Vec4::ZERO)
        };
        let crossed = |(index, (segment, &weight)): (usize, (&[Vec2; 2], &f32))| {
            let own = segment.map(|end| [Vec4::splat(end.x), Vec4::splat(end.y)]);
            let weights = |&(others, weights): &(_, Vec4)| {
                Vec4::select(separates(own, others) & separates(others, own), weights, Vec4::ZERO)
            };
            // The pairs within a four are met from both sides.
            let earlier: Vec4 = fours[..index / 4].iter().map(weights).sum();
            f64::from(weight)
                * f64::from((earlier + weights(&fours[index / 4]) / 2.0).element_sum())
        };
        segments.iter().zip(&self.weights).enumerate().map(crossed).sum()
    }
}

/// A sample of pairs of nodes on the last of `levels`, with the hops between members of theirs.
fn pairs_with_hops(levels: &[Level]) -> Vec<([u32; 2], u32)> {
    let finest = levels.iter().position(|level| level.cost() <= MAX_COST_FOR_HOPS).unwrap_or(0);
    let adjacency = &levels[finest].system.adjacency;
    let count = adjacency.node_count();
    let mut ancestors = Vec::from_iter(0..count as u32);
    levels[finest + 1..].iter().for_each(|level| follow(&mut ancestors, &level.parents));
    let target_step = count / STRESS_TARGETS + 1;
    let pairs_from = |source: usize| {
        let reached = adjacency.breadth_first([source as u32]).skip(1).step_by(target_step);
        let ancestors = &ancestors;
        reached.map(move |(node, hops)| ([ancestors[source], ancestors[node as usize]], hops))
    };
    let sources = (0..count).into_par_iter().step_by(count / STRESS_SOURCES + 1);
    sources.filter(|&source| ancestors[source] != DROPPED).flat_map_iter(pairs_from).collect()
}
