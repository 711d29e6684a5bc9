//! Scaling a layout to the size at which its forces balance.
//!
//! Under long-range repulsion that size depends on the whole graph, and growing to it is the slowest
//! motion there is. At the right size, the work of all pushes and all pulls over a small uniform
//! expansion is zero. Samples of pairs and edges find it at once.

use glam::Vec3;

use super::extent::{Extent, sampled_slots};
use super::levels::Level;
use crate::graph::Random;
use crate::physics::Tick;

const SAMPLE_SIZE: usize = 1000;
/// The search covers factors up to this power of two, either way.
const MAX_DOUBLINGS: f64 = 16.0;

/// The factor that balances the largest component of `positions`, which `tick`'s unit measures.
pub(super) fn balancing_factor(
    level: &Level,
    positions: &[Vec3],
    extent: &Extent,
    tick: &Tick,
) -> f32 {
    let (system, of_node) = (&level.system, &level.components.of_node);
    let members: Vec<usize> = (0..positions.len()).filter(|&node| of_node[node] == 0).collect();
    let distance = |first: Vec3, second: Vec3| f64::from(first.distance(second) / tick.unit);
    let edge = |(node, slot): (usize, usize)| {
        let length =
            distance(positions[node], positions[system.adjacency.neighbours[slot] as usize]);
        let rest_length =
            tick.rest_length * system.lengths.as_ref().map_or(1.0, |lengths| lengths[slot]);
        [length, rest_length.into(), system.weight(slot).into()]
    };
    let edges: Vec<[f64; 3]> = sampled_slots(level, SAMPLE_SIZE)
        .filter(|&(node, _)| of_node[node] == 0)
        .map(edge)
        .collect();
    if edges.is_empty() {
        return 1.0;
    }
    let edge_count =
        members.iter().map(|&node| system.adjacency.degree(node)).sum::<usize>() as f64 / 2.0;
    let charge = members.iter().map(|&node| f64::from(system.charges[node])).sum::<f64>();
    let mut random = Random::new(0);
    let mut anywhere = || positions[members[random.below(members.len())]];
    let pairs: Vec<f64> =
        (0..SAMPLE_SIZE.min(8 * members.len())).map(|_| distance(anywhere(), anywhere())).collect();

    let wants_to_grow = |factor: f64| {
        let push = |&distance: &f64| {
            (distance * factor).powi(2) * tick.push_per_distance((distance * factor).powi(2))
        };
        let pull = |&[length, rest_length, weight]: &[f64; 3]| {
            weight * length * factor * tick.pull(length * factor, rest_length)
        };
        let radius = f64::from(extent.radius / tick.unit) * factor;
        let weight = charge
            * f64::from(tick.gravity)
            * if tick.strong_gravity { radius * radius } else { radius };
        let pushes =
            pairs.iter().map(push).sum::<f64>() / pairs.len() as f64 * charge * charge / 2.0;
        let pulls = edges.iter().map(pull).sum::<f64>() / edges.len() as f64 * edge_count;
        f64::from(tick.charge) * pushes > f64::from(tick.stiffness) * pulls + weight
    };
    let (mut low, mut high) = (-MAX_DOUBLINGS, MAX_DOUBLINGS);
    if wants_to_grow(high.exp2()) {
        return 1.0;
    }
    for _ in 0..10 {
        let middle = low.midpoint(high);
        *(if wants_to_grow(middle.exp2()) { &mut low } else { &mut high }) = middle;
    }
    // Softening makes the push vanish at tiny sizes, so a result at the lower bound means nothing.
    if low == -MAX_DOUBLINGS { 1.0 } else { low.midpoint(high).exp2() as f32 }
}

/// The root mean square radius of a layout that about fills a frame.
pub(super) fn radius_within([width, height]: [f32; 2]) -> f32 {
    let (short, long) = (width.min(height), width.max(height));
    0.3 * short * (long / short).sqrt().sqrt()
}
