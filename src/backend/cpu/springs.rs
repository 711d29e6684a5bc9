//! Attraction: each node gathers the pull of its own edges.

use std::ops::Range;

use fearless_simd::{Fallback, f32x4, prelude::*};
use glam::Vec4;
use rayon::prelude::*;

use super::bodies::{Bodies, WINDOW};
use super::lanes::{LANES, Line, Packet, plus_length2, vectorized};
use super::rows::Rows;
use super::{Cpu, laws};
use crate::physics::{Attraction, ExtraSpring, Tick};

/// Writes each rank's force, and how fast it changes as the node moves.
pub(super) fn run<const D: usize>(
    cpu: Cpu,
    windows: &[Rows],
    points: &[Vec4],
    tick: &Tick,
    pulls: &mut [Packet],
) {
    let tasks = pulls.par_chunks_mut(WINDOW / LANES).zip(windows).enumerate().with_min_len(2);
    tasks.for_each(|(window, (pulls, rows))| {
        let (kind, lengths) = (tick.law.attraction, rows.lengths.as_slice());
        let springs = Springs { rows, points, tick, kind, lengths };
        // The default law gets a copy of the loops in which the compiler knows it.
        if kind == Attraction::TForce && lengths.is_empty() {
            vectorized!(cpu, simd => Springs { kind: Attraction::TForce, lengths: &[], ..springs }.window::<_, D>(simd, window * WINDOW, pulls));
        } else {
            vectorized!(cpu, simd => springs.window::<_, D>(simd, window * WINDOW, pulls));
        }
    });
}

/// Adds `springs` to what [`run`] has found. They are few, so the portable instructions will do.
pub(super) fn add_extra(
    springs: &[ExtraSpring],
    bodies: &Bodies,
    tick: &Tick,
    pulls: &mut [Packet],
) {
    let splat = |value: f32| f32x4::splat(Fallback::new(), value);
    for spring in springs {
        let [rank, other] =
            [spring.node, spring.other].map(|it| bodies.rank_of_node[it as usize] as usize);
        let along = (bodies.points[other] - bodies.points[rank]).truncate() / tick.unit;
        let (distance2, rest_length) = (along.length_squared(), tick.rest_length * spring.length);
        let (force, slope) = laws::attraction::<Fallback>(
            tick,
            tick.law.attraction,
            splat(distance2),
            splat(rest_length),
        );
        let pull = (along * force[0]).extend(slope[0]) * spring.weight;
        for (line, value) in pulls[rank / LANES].iter_mut().zip(pull.to_array()) {
            line.0[rank % LANES] += value;
        }
    }
}

struct Springs<'a> {
    rows: &'a Rows,
    points: &'a [Vec4],
    tick: &'a Tick,
    kind: Attraction,
    lengths: &'a [Line],
}

impl Springs<'_> {
    #[inline(always)]
    fn window<S: Simd, const D: usize>(&self, simd: S, first_rank: usize, pulls: &mut [Packet]) {
        let mut tails = self.rows.tails.iter();
        let mut next = 0;
        let mut take = |count: u32| {
            next += count as usize;
            next - count as usize..next
        };
        for ((pull, shape), first_rank) in
            pulls.iter_mut().zip(&self.rows.shapes).zip((first_rank..).step_by(LANES))
        {
            let columns = take(shape.column_count);
            for first in (0..LANES).step_by(S::f32s::LEN) {
                let ranks =
                    S::u32s::from_fn(simd, |lane| lane as u32) + (first_rank + first) as u32;
                let own = self.gathered::<S, D>(simd, ranks.as_slice());
                let (force, slope) = self.sum::<S, D>(&own, ranks, first, columns.clone());
                for axis in 0..D {
                    pull[axis].store_part::<S>(first, force[axis]);
                }
                pull[3].store_part::<S>(first, slope);
            }
            for tail in tails.by_ref().take(shape.tail_count as usize) {
                let (lane, vectors) = (tail.lane as usize, take(tail.vector_count));
                let ranks = S::u32s::splat(simd, (first_rank + lane) as u32);
                let own = self.gathered::<S, D>(simd, ranks.as_slice());
                for first in (0..LANES).step_by(S::f32s::LEN) {
                    let (force, slope) = self.sum::<S, D>(&own, ranks, first, vectors.clone());
                    for axis in 0..D {
                        pull[axis].0[lane] += force[axis].reduce_sum();
                    }
                    pull[3].0[lane] += slope.reduce_sum();
                }
            }
        }
    }

    /// The positions at as many of `ranks` as fill a register.
    #[inline(always)]
    fn gathered<S: Simd, const D: usize>(&self, simd: S, ranks: &[u32]) -> [S::f32s; D] {
        let mut positions = [S::f32s::splat(simd, 0.0); D];
        for (lane, &rank) in ranks[..S::f32s::LEN].iter().enumerate() {
            let point: &[f32; 4] = self.points[rank as usize].as_ref();
            for axis in 0..D {
                positions[axis][lane] = point[axis];
            }
        }
        positions
    }

    /// Sums over the lanes of `vectors` from `first` on that fill a register.
    #[inline(always)]
    fn sum<S: Simd, const D: usize>(
        &self,
        own: &[S::f32s; D],
        ranks: S::u32s,
        first: usize,
        vectors: Range<usize>,
    ) -> ([S::f32s; D], S::f32s) {
        let simd = ranks.token();
        let (zero, inverse_unit) = (S::f32s::splat(simd, 0.0), self.tick.unit.recip());
        let (mut pull, mut total_slope) = ([zero; D], zero);
        for (neighbours, vector) in self.rows.neighbours[vectors.clone()].iter().zip(vectors) {
            let neighbours = &neighbours[first..][..S::f32s::LEN];
            let mut along = self.gathered::<S, D>(simd, neighbours);
            for axis in 0..D {
                along[axis] = (along[axis] - own[axis]) * inverse_unit;
            }
            let mut rest_length = S::f32s::splat(simd, self.tick.rest_length);
            if let Some(lengths) = self.lengths.get(vector) {
                rest_length *= lengths.load_part(simd, first);
            }
            let weight = match self.rows.weights.get(vector) {
                Some(weights) => weights.load_part(simd, first),
                None => S::f32s::splat(simd, 1.0),
            };
            let weight = ranks.simd_eq(S::u32s::from_slice(simd, neighbours)).select(zero, weight);
            let distance2 = plus_length2(0.0, &along);
            let (force, slope) =
                laws::attraction::<S>(self.tick, self.kind, distance2, rest_length);
            for axis in 0..D {
                pull[axis] = along[axis].mul_add(force * weight, pull[axis]);
            }
            total_slope = slope.mul_add(weight, total_slope);
        }
        (pull, total_slope)
    }
}
