//! How far Barnes–Hut repulsion is from the sum over all pairs.

use glam::{DVec3, Vec3};
use rayon::prelude::*;

use crate::graph::Random;
use crate::physics::Tick;

const SAMPLE_SIZE: usize = 1000;

/// The price and the error of the approximation, at the present positions.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Accuracy {
    pub interactions_per_node: f64,
    /// RMS error of repulsion over RMS repulsion.
    pub force_error: f64,
}

/// Up to `size` of `node_count` nodes, the same each time.
pub(super) fn sample(node_count: usize, size: usize) -> Vec<usize> {
    let mut nodes: Vec<usize> = (0..node_count).collect();
    Random::new(1).shuffle(&mut nodes);
    nodes.truncate(size);
    nodes
}

/// The push of all nodes on a unit charge at `node`.
pub(super) fn exact_push(tick: &Tick, positions: &[Vec3], charges: &[f32], node: usize) -> DVec3 {
    let push = |(other, &charge): (&Vec3, &f32)| {
        let away = (positions[node].as_dvec3() - other.as_dvec3()) / f64::from(tick.unit);
        let is_in_range = tick.cutoff.is_none_or(|cutoff| away.length() <= f64::from(cutoff));
        away * f64::from(charge)
            * f64::from(is_in_range)
            * tick.push_per_distance(away.length_squared())
    };
    positions.iter().zip(charges).map(push).sum()
}

/// Compares `repulsion` on unit charges with an `f64` sum over all nodes, at a sample of nodes.
pub(super) fn force_error(
    tick: &Tick,
    positions: &[Vec3],
    charges: &[f32],
    repulsion: &[Vec3],
) -> f64 {
    let squares: Vec<[f64; 2]> = sample(positions.len(), SAMPLE_SIZE)
        .into_par_iter()
        .map(|node| {
            let exact = exact_push(tick, positions, charges, node);
            [repulsion[node].as_dvec3() - exact, exact]
                .map(|force| (force * f64::from(charges[node])).length_squared())
        })
        .collect();
    let [error2, force2] = [0, 1].map(|column| squares.iter().map(|row| row[column]).sum::<f64>());
    if error2 == 0.0 { 0.0 } else { (error2 / force2).sqrt() }
}
