//! The points that are pushed, one per lane.

use fearless_simd::{f32x16, prelude::*};
use glam::Vec4;

use super::lanes::{Floats, LANES, Line, plus_length2, store_records};
use super::laws::{Push, with_known_law};

/// The vector from `point` to each of `targets`, and `start` plus its squared length.
#[inline(always)]
pub(super) fn away_from<S: Simd, V: Floats<S>, const D: usize>(
    point: &Vec4,
    targets: &[V; D],
    start: f32,
) -> ([V; D], V) {
    let point: &[f32; 4] = point.as_ref();
    let mut away = *targets;
    for axis in 0..D {
        away[axis] -= point[axis];
    }
    (away, plus_length2(start, &away))
}

/// Sixteen points, and the sum of the pushes on them so far.
pub(super) struct Targets<const D: usize> {
    pub position: [Line; D],
    pub force: [Line; D],
}

impl<const D: usize> Default for Targets<D> {
    fn default() -> Self {
        Self { position: [Line::default(); D], force: [Line::default(); D] }
    }
}

impl<const D: usize> Targets<D> {
    /// At the first `D` of `coordinates`.
    #[inline(always)]
    pub fn new<S: Simd>(coordinates: &[f32x16<S>]) -> Self {
        let mut targets = Self::default();
        for (line, &values) in targets.position.iter_mut().zip(coordinates) {
            line.store(values);
        }
        targets
    }

    /// The positions and forces in the lanes from `first` on, as many as fill a register.
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, first: usize) -> [[S::f32s; D]; 2] {
        let [mut position, mut force] = [[S::f32s::splat(simd, 0.0); D]; 2];
        for axis in 0..D {
            position[axis] = self.position[axis].load_part(simd, first);
            force[axis] = self.force[axis].load_part(simd, first);
        }
        [position, force]
    }

    /// Adds the push of `sources`, each a position and a charge, and writes the sums to `fields`.
    #[inline(always)]
    pub fn finish<S: Simd>(
        mut self,
        simd: S,
        push: Push<'_>,
        sources: &[Vec4],
        fields: &mut [Vec4; LANES],
    ) {
        // All 16 lanes at once would not fit AVX2's registers.
        for first in (0..LANES).step_by(S::f32s::LEN) {
            let [position, mut force] = self.load(simd, first);
            with_known_law!(push => for source in sources {
                let (away, softened2) = away_from(source, &position, push.softening);
                let per_distance = push.at(softened2) * source.as_ref()[3];
                for axis in 0..D {
                    force[axis] = away[axis].mul_add(per_distance, force[axis]);
                }
            });
            for (line, force) in self.force.iter_mut().zip(force) {
                line.store_part::<S>(first, force);
            }
        }
        let mut force = [f32x16::splat(simd, 0.0); 4];
        for (scaled, unscaled) in force.iter_mut().zip(&self.force) {
            *scaled = unscaled.load(simd) * push.scale;
        }
        store_records(force, fields);
    }
}
