//! Attraction: each node gathers the pull of its own edges.

use std::ops::Range;

use fearless_simd::{f32x16, prelude::*, u32x16};
use glam::Vec4;
use rayon::prelude::*;

use super::bodies::WINDOW;
use super::lanes::{LANES, Packet, gathered, plus_length2, transposed, vectorized};
use super::rows::Rows;
use super::{Cpu, laws};
use crate::physics::Tick;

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
        let springs = Springs { rows, points, tick };
        vectorized!(cpu, simd => springs.window::<_, D>(simd, window * WINDOW, pulls));
    });
}

struct Springs<'a> {
    rows: &'a Rows,
    points: &'a [Vec4],
    tick: &'a Tick,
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
        let lanes = u32x16::load_array(simd, std::array::from_fn(|lane| lane as u32));
        for ((pull, shape), first_rank) in
            pulls.iter_mut().zip(&self.rows.shapes).zip((first_rank..).step_by(LANES))
        {
            let own = transposed(simd, &self.points.as_chunks().0[first_rank / LANES]);
            let sums = self.sum::<S, D>(&own, lanes + first_rank as u32, take(shape.column_count));
            for line in (0..D).chain([3]) {
                pull[line].store(sums[line]);
            }
            for tail in tails.by_ref().take(shape.tail_count as usize) {
                let rank = first_rank + tail.lane as usize;
                let own = transposed(simd, &[self.points[rank]; LANES]);
                let sums = self.sum::<S, D>(
                    &own,
                    u32x16::splat(simd, rank as u32),
                    take(tail.vector_count),
                );
                for line in (0..D).chain([3]) {
                    pull[line].0[tail.lane as usize] += sums[line].reduce_sum();
                }
            }
        }
    }

    #[inline(always)]
    fn sum<S: Simd, const D: usize>(
        &self,
        own: &[f32x16<S>; 4],
        ranks: u32x16<S>,
        vectors: Range<usize>,
    ) -> [f32x16<S>; 4] {
        let simd = ranks.simd;
        let zero = f32x16::splat(simd, 0.0);
        let inverse_unit = self.tick.unit.recip();
        let mut sums = [zero; 4];
        for vector in vectors {
            let neighbours = &self.rows.neighbours[vector];
            let others = gathered(simd, self.points, neighbours);
            let mut along = [zero; D];
            for axis in 0..D {
                along[axis] = (others[axis] - own[axis]) * inverse_unit;
            }
            let mut rest_length = f32x16::splat(simd, self.tick.rest_length);
            if let Some(lengths) = self.rows.lengths.get(vector) {
                rest_length *= lengths.load(simd);
            }
            let weight = match self.rows.weights.get(vector) {
                Some(weights) => weights.load(simd),
                None => f32x16::splat(simd, 1.0),
            };
            let weight = ranks.simd_eq(*neighbours).select(zero, weight);
            let (force, slope) =
                laws::attraction(self.tick, plus_length2(0.0, &along), rest_length);
            for axis in 0..D {
                sums[axis] = along[axis].mul_add(force * weight, sums[axis]);
            }
            sums[3] = slope.mul_add(weight, sums[3]);
        }
        sums
    }
}
