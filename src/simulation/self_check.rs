//! Whether a GPU's forces can be trusted, judged on a sample of nodes.

use std::sync::Arc;

use glam::{DVec3, Vec3};
use rayon::prelude::*;

use super::accuracy::{exact_push, sample};
use super::engine::Engine;
use crate::physics::{Forces, SimulationError, System, Tick};

/// The first look sums about this many pairs, which takes a few milliseconds.
const PAIRS: usize = 1 << 21;
const SAMPLE_SIZES: [usize; 2] = [16, 256];
/// The second look takes this many times as many nodes.
const SECOND_LOOK_FACTOR: usize = 8;
/// A relative error that is always accepted, on top of a multiple of the CPU's.
const TOLERANCE: f64 = 0.1;
const CPU_ERROR_FACTOR: f64 = 3.0;
/// Weaker forces move nothing, and may be all rounding.
const NEGLIGIBLE_FORCE: f64 = 1e-4;

/// Fails unless the `found` forces of `engine` are about as close to the exact ones as the CPU's.
pub(super) fn check(
    engine: &Engine,
    system: &Arc<System>,
    positions: &[Vec3],
    tick: &Tick,
    found: &Forces,
) -> Result<(), SimulationError> {
    let fault = |cause| Err(SimulationError::Device { adapter: engine.adapter_name(), cause });
    if !found.repulsion.iter().chain(&found.attraction).all(|force| force.is_finite()) {
        return fault("some of its forces are not numbers".to_owned());
    }
    let size = (PAIRS / positions.len()).clamp(SAMPLE_SIZES[0], SAMPLE_SIZES[1]);
    let errors = ExactForces::new(system, positions, tick, size).errors(found);
    if errors.iter().all(|&error| error <= TOLERANCE) {
        return Ok(());
    }
    // A wide angle or a steep law can explain a large error, but then the CPU's is large too.
    let Some(on_cpu) = engine.without_gpu().load(system, positions)?.poll_forces(tick)? else {
        return Ok(());
    };
    let exact = ExactForces::new(system, positions, tick, SECOND_LOOK_FACTOR * size);
    for (error, cpu_error) in exact.errors(found).into_iter().zip(exact.errors(&on_cpu)) {
        if error > TOLERANCE + CPU_ERROR_FACTOR * cpu_error {
            let [error, cpu_error] = [error, cpu_error].map(|share| 100.0 * share);
            return fault(format!(
                "its forces are off by {error:.0}%, the CPU's by {cpu_error:.0}%"
            ));
        }
    }
    Ok(())
}

/// Some nodes, each with its repulsion and attraction.
struct ExactForces(Vec<(usize, [DVec3; 2])>);

impl ExactForces {
    fn new(system: &System, positions: &[Vec3], tick: &Tick, size: usize) -> Self {
        let forces_on = |node| {
            let push = exact_push(tick, positions, &system.charges, node);
            (node, [push, exact_pull(system, positions, tick, node)])
        };
        Self(sample(positions.len(), size).into_par_iter().map(forces_on).collect())
    }

    /// RMS error over RMS force, for repulsion and for attraction.
    fn errors(&self, found: &Forces) -> [f64; 2] {
        std::array::from_fn(|kind| {
            let found = [&found.repulsion, &found.attraction][kind];
            let (mut error2, mut force2) = (0.0, 0.0);
            for &(node, exact) in &self.0 {
                error2 += found[node].as_dvec3().distance_squared(exact[kind]);
                force2 += exact[kind].length_squared() + NEGLIGIBLE_FORCE * NEGLIGIBLE_FORCE;
            }
            (error2 / force2).sqrt()
        })
    }
}

fn exact_pull(system: &System, positions: &[Vec3], tick: &Tick, node: usize) -> DVec3 {
    let pull = |slot: usize| {
        let other = positions[system.adjacency.neighbours[slot] as usize];
        let along = (other.as_dvec3() - positions[node].as_dvec3()) / f64::from(tick.unit);
        let rest_length = tick.rest_length * system.lengths.as_ref().map_or(1.0, |all| all[slot]);
        along.normalize_or_zero()
            * tick.pull(along.length(), rest_length.into())
            * f64::from(system.weight(slot))
    };
    system.adjacency.slots(node).map(pull).sum()
}
