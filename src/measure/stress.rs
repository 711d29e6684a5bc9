//! How well distances in the drawing follow distances in the graph.

use glam::{DVec3, Vec3};
use rayon::prelude::*;

use super::sampling::{Effort, Estimate, sample};
use crate::graph::{Adjacency, Graph};

/// A step is a node or the end of an edge that a search passes.
const MAX_EXACT_STEPS: usize = 200_000_000;
const SAMPLED_STEPS: usize = 16_000_000;
const MIN_SOURCES: usize = 48;
const MIN_QUICK_SOURCES: usize = 16;

/// The mean of `((a · drawn − hops) / hops)²` at the best scale `a`, over the pairs of nodes that
/// a path joins. From 0 to 1; lower is better. `None` without edges.
pub(crate) fn stress(graph: &Graph, positions: &[Vec3], effort: Effort) -> Option<Estimate> {
    let adjacency = graph.adjacency();
    let linked: Vec<_> = (0..positions.len()).filter(|&node| adjacency.degree(node) > 0).collect();
    let population = linked.len();
    if population == 0 {
        return None;
    }
    let steps = population + adjacency.neighbours.len();
    let fewest = if effort == Effort::Quick { MIN_QUICK_SOURCES } else { MIN_SOURCES };
    let size = if effort.affords(steps.saturating_mul(population), MAX_EXACT_STEPS) {
        population
    } else {
        (effort.scale(SAMPLED_STEPS) / steps).max(fewest)
    };
    let from_source = |source| moments(adjacency, positions, source);
    let parts: Vec<_> = sample(linked, size).into_par_iter().map(from_source).collect();
    let total: DVec3 = parts.iter().sum();
    // The jackknife: how far the result moves when each source in turn is left out.
    let without: Vec<_> = parts.iter().map(|&part| at_best_scale(total - part)).collect();
    let error = Estimate::mean(&without, population).standard_error;
    let standard_error = error.map(|error| error * (parts.len() - 1) as f64);
    Some(Estimate { value: at_best_scale(total), standard_error })
}

/// The stress over some pairs of nodes, each given with its hops.
pub(crate) fn stress_among(pairs: &[([u32; 2], u32)], positions: &[Vec3]) -> f64 {
    at_best_scale(pairs.iter().map(|&(pair, hops)| term(positions, pair, hops)).sum())
}

/// The count, sum and sum of squares of `drawn / hops`, over the nodes that `source` reaches.
fn moments(adjacency: &Adjacency, positions: &[Vec3], source: usize) -> DVec3 {
    let reached = adjacency.breadth_first([source as u32]).skip(1);
    reached.map(|(node, hops)| term(positions, [node, source as u32], hops)).sum()
}

fn term(positions: &[Vec3], [one, other]: [u32; 2], hops: u32) -> DVec3 {
    let ratio = distance(positions[one as usize], positions[other as usize]) / f64::from(hops);
    DVec3::new(1.0, ratio, ratio * ratio)
}

/// In single precision, unless the square is too large or too small for it.
fn distance(from: Vec3, to: Vec3) -> f64 {
    let square = from.distance_squared(to);
    if square.is_normal() { square.sqrt().into() } else { from.as_dvec3().distance(to.as_dvec3()) }
}

fn at_best_scale(moments: DVec3) -> f64 {
    let [count, sum, sum2] = moments.to_array();
    if sum2 > 0.0 {
        (1.0 - sum * sum / (count * sum2)).max(0.0)
    } else {
        // No scale helps a drawing that has shrunk to a point.
        f64::from(count > 0.0)
    }
}
