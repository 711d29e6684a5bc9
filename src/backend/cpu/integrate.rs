//! Moving the nodes, as in shaders/integrate.wgsl.

use fearless_simd::{f32x16, prelude::*, u32x16};
use glam::Vec4;
use rayon::prelude::*;

use super::Cpu;
use super::bodies::Bodies;
use super::lanes::{
    LANES, Packet, gathered, inverse_sqrt, plus_length2, store_records, transposed, vectorized,
};
use crate::physics::law::GRAVITY_SOFTENING;
use crate::physics::{MIN_STIFFNESS, Tick};

const PACKETS_PER_TASK: usize = 256;

/// What the earlier stages found.
pub(super) struct Loads<'a> {
    pub fields_by_place: &'a [Vec4],
    pub place_of_rank: &'a [u32],
    pub pulls: &'a [Packet],
}

pub(super) fn run<const D: usize>(cpu: Cpu, loads: &Loads<'_>, tick: &Tick, bodies: &mut Bodies) {
    let points = bodies.points.as_chunks_mut::<LANES>().0.par_chunks_mut(PACKETS_PER_TASK);
    let (nodes, constraints) =
        (bodies.node_of_rank.as_chunks().0, bodies.constraints.as_chunks().0);
    points.zip(bodies.motions.par_chunks_mut(PACKETS_PER_TASK)).enumerate().for_each(|(task, (points, motions))| {
        vectorized!(cpu, simd => {
            for ((points, motion), packet) in points.iter_mut().zip(&mut *motions).zip(task * PACKETS_PER_TASK..) {
                let mut field = gathered(simd, loads.fields_by_place, &loads.place_of_rank.as_chunks().0[packet]);
                field[3] = f32x16::splat(simd, 1.0);
                if let Some(constraints) = constraints.get(packet) {
                    let constraint = transposed(simd, constraints);
                    field = [field[0] + constraint[0], field[1] + constraint[1], field[2] + constraint[2], constraint[3]];
                }
                let noise = noise_bits(u32x16::load_array(simd, nodes[packet]), tick.noise_seed);
                advance::<_, D>(tick, &field, &loads.pulls[packet], noise, points, motion);
            }
        });
    });
}

/// Ten bits for each axis, from the node and the tick.
#[inline(always)]
fn noise_bits<S: Simd>(nodes: u32x16<S>, seed: u32) -> u32x16<S> {
    let bits = (nodes ^ seed) * 0x9e37_79b1;
    let bits = (bits ^ (bits >> 15)) * 0x85eb_ca6b;
    bits ^ (bits >> 13)
}

/// `field` holds the push on a unit charge, and last the node's freedom.
#[inline(always)]
fn advance<S: Simd, const D: usize>(
    tick: &Tick,
    field: &[f32x16<S>; 4],
    pull: &Packet,
    noise: u32x16<S>,
    points: &mut [Vec4; LANES],
    motion: &mut Packet,
) {
    let simd = noise.simd;
    let mut body = transposed(simd, points);
    let charge = body[3];
    let mut inward = [charge; D];
    for axis in 0..D {
        inward[axis] = (body[axis] - tick.centre[axis]) * -tick.unit.recip();
    }
    let mut gravity = f32x16::splat(simd, tick.gravity);
    if !tick.strong_gravity {
        gravity *= inverse_sqrt(plus_length2(GRAVITY_SOFTENING, &inward));
    }
    let stiffness =
        pull[3].load(simd) * tick.stiffness + charge * (gravity + tick.charge_stiffness());
    let compliance = stiffness.max(MIN_STIFFNESS).recip();

    let mut velocity = inward;
    for axis in 0..D {
        let force = pull[axis].load(simd) * tick.stiffness
            + charge * (field[axis] * tick.charge + gravity * inward[axis]);
        let draw: f32x16<S> = ((noise >> (10 * axis as u32)) & 1023).to_float();
        let acceleration = force * compliance + draw.mul_add(1.0 / 511.5, -1.0) * tick.noise;
        velocity[axis] =
            motion[axis].load(simd) * tick.damping + acceleration * (tick.time_step * tick.heat);
    }
    let is_pinned = motion[3].load(simd).simd_eq(0.0);
    let allowed = motion[3].load(simd)
        * field[3]
        * (inverse_sqrt(plus_length2(1e-24, &velocity)) * tick.max_speed).min(1.0);
    for axis in 0..D {
        let velocity = velocity[axis] * allowed;
        motion[axis].store(velocity);
        let limit = is_pinned
            .select(f32x16::splat(simd, f32::MAX), f32x16::splat(simd, tick.half_frame[axis]));
        body[axis] = velocity.mul_add(tick.time_step * tick.unit, body[axis]).clamp(-limit, limit);
    }
    store_records(body, points);
}
