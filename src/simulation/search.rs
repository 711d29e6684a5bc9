//! Laying a small level out several times, and keeping the best.
//!
//! A fold in the coarsest levels survives to the end, and whether one forms is luck. These levels
//! are far too small to keep a GPU busy, so the tries run side by side on the CPU.

use glam::Vec3;
use rayon::prelude::*;

use super::levels::Level;
use crate::graph::Random;
use crate::measure;
use crate::physics::{Dimensions, SimulationError};

const MAX_NODES: usize = 600;
/// Costs are those of [`Level::cost`].
const MAX_COST: usize = 36_000;
const COST_OF_ALL_TRIES: usize = 200_000;
const TRIES: std::ops::RangeInclusive<usize> = 4..=24;
/// Crossings are counted among this many of the heaviest edges.
const MAX_JUDGED_EDGES: usize = 1500;
const STRESS_SOURCES: usize = 24;

pub(super) fn is_small_enough(level: &Level) -> bool {
    level.system.node_count() <= MAX_NODES && level.cost() <= MAX_COST
}

/// The best of the layouts of `level` that `lay_out` makes from several seeds.
pub(super) fn best_layout(
    level: &Level,
    lay_out: impl Fn(u64) -> Result<Vec<Vec3>, SimulationError> + Sync,
    random: &mut Random,
) -> Result<Vec<Vec3>, SimulationError> {
    let tries = (COST_OF_ALL_TRIES / level.cost().max(1)).clamp(*TRIES.start(), *TRIES.end());
    let seeds: Vec<u64> = (0..tries).map(|_| random.bits()).collect();
    let judge = Judge::new(level);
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
    weights: Vec<f64>,
}

impl<'a> Judge<'a> {
    fn new(level: &'a Level) -> Self {
        let system = &level.system;
        let weight = |[node, other]: [u32; 2]| {
            system.adjacency.slot(node, other).map_or(0.0, |slot| f64::from(system.weight(slot)))
        };
        let mut edges: Vec<_> = system.adjacency.pairs().map(|pair| (pair, weight(pair))).collect();
        Random::new(0).shuffle(&mut edges);
        edges.sort_by(|first, second| second.1.total_cmp(&first.1));
        let (edges, weights) = edges.into_iter().take(MAX_JUDGED_EDGES).unzip();
        Self { level, edges, weights }
    }

    /// The root of the stress, times the crossings that the edges stand for. In space, edges do not cross.
    fn cost(&self, positions: &[Vec3]) -> f64 {
        let system = &self.level.system;
        let mut crossings =
            (self.weights.iter().sum::<f64>() / self.weights.len().max(1) as f64).powi(2);
        if system.dimensions == Dimensions::Two {
            measure::for_each_crossing(&self.edges, positions, |first, second| {
                crossings += self.weights[first] * self.weights[second]
            });
        }
        let sources = (0..positions.len()).step_by(positions.len() / STRESS_SOURCES + 1);
        crossings * measure::stress_from(&system.adjacency, positions, sources).sqrt()
    }
}
