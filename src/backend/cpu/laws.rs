//! The force laws, on 16 pairs at once. Each gives force per unit of distance.

use fearless_simd::prelude::*;

use super::lanes::{Floats, inverse, inverse_sqrt, ln, rough_inverse, rough_inverse_sqrt};
use crate::physics::custom::{FIRST_BITS, LAST_BITS, ROW_SHIFT, Row};
use crate::physics::law::{SHORTEST2, T_FORCE_NEAR_PULL, T_FORCE_NEAR_PUSH};
use crate::physics::{Attraction, Law, Repulsion, Tick};

/// From this opening angle on, the tree's error dwarfs that of an inverse with 11 bits.
const ROUGH_THETA: f32 = 0.4;

/// A tick's repulsion, as a function of the squared distance plus the softening.
#[derive(Clone, Copy)]
pub(super) struct Push<'a> {
    pub kind: Repulsion,
    pub softening: f32,
    pub softened_cutoff2: Option<f32>,
    /// A factor that is left out, to be applied once per node rather than once per pair.
    pub scale: f32,
    /// Whether the processor's estimates of inverses will do as they are.
    pub is_rough: bool,
    far_push: f32,
    table: &'a [Row],
}

/// Evaluates `$sum` with the usual laws known to the compiler, which then leaves no choice in its loop.
macro_rules! with_known_law {
    ($push:ident => $sum:expr) => {{
        use $crate::physics::Repulsion::{Inverse, InverseSquare, TForce};
        match ($push.kind, $push.is_rough, $push.softened_cutoff2) {
            (TForce, true, None) => with_known_law!($push, TForce => $sum),
            (InverseSquare, true, None) => with_known_law!($push, InverseSquare => $sum),
            (Inverse, true, None) => with_known_law!($push, Inverse => $sum),
            _ => $sum,
        }
    }};
    ($push:ident, $kind:ident => $sum:expr) => {{
        let mut $push = $push;
        ($push.kind, $push.is_rough, $push.softened_cutoff2) = ($kind, true, None);
        $sum
    }};
}
pub(super) use with_known_law;

impl<'a> Push<'a> {
    pub fn new(tick: &'a Tick) -> Self {
        let Law { repulsion: kind, softening, far_push, .. } = tick.law;
        let scale = if kind == Repulsion::TForce { T_FORCE_NEAR_PUSH } else { 1.0 };
        let softened_cutoff2 = tick.cutoff.map(|cutoff| cutoff * cutoff + softening);
        Self {
            kind,
            softening,
            softened_cutoff2,
            scale,
            is_rough: tick.theta >= ROUGH_THETA,
            far_push: far_push / scale,
            table: table(tick),
        }
    }

    #[inline(always)]
    pub fn at<S: Simd, V: Floats<S>>(self, softened2: V) -> V {
        self.with_slope(softened2).0
    }

    /// The force, and twice its derivative by the squared distance.
    #[inline(always)]
    pub fn with_slope<S: Simd, V: Floats<S>>(self, softened2: V) -> (V, V) {
        let root =
            if self.is_rough { rough_inverse_sqrt(softened2) } else { inverse_sqrt(softened2) };
        let square = root * root;
        let (force, slope) = match self.kind {
            Repulsion::TForce => {
                let widened2 = softened2 + (1.0 - self.softening);
                let bump = if self.is_rough { rough_inverse(widened2) } else { inverse(widened2) };
                let (far, near) = (root * self.far_push, bump * bump);
                (
                    square.mul_add(far, near),
                    (square * square).mul_add(far * -3.0, near * bump * -4.0),
                )
            }
            Repulsion::InverseSquare => (square * root, square * square * root * -3.0),
            Repulsion::Inverse => (square, square * square * -2.0),
            Repulsion::Custom => look_up(self.table, 0, softened2),
        };
        let Some(limit) = self.softened_cutoff2 else { return (force, slope) };
        let (is_beyond, zero) = (softened2.simd_gt(limit), V::splat(force.token(), 0.0));
        (is_beyond.select(zero, force), is_beyond.select(zero, slope))
    }
}

/// The force, and a bound on its slope.
#[inline(always)]
pub(super) fn attraction<S: Simd>(
    tick: &Tick,
    kind: Attraction,
    distance2: S::f32s,
    rest_length: S::f32s,
) -> (S::f32s, S::f32s) {
    let (law, one) = (&tick.law, S::f32s::splat(distance2.token(), 1.0));
    let inverse_rest = inverse(rest_length);
    let distance2 = distance2.max(SHORTEST2);
    let inverse_length = inverse_sqrt(distance2);
    let stretch = distance2 * inverse_length * inverse_rest;
    match kind {
        Attraction::TForce => {
            let stretch2 = distance2 * inverse_rest * inverse_rest;
            let far = inverse_sqrt(stretch2.mul_add(law.inverse_reach * law.inverse_reach, one));
            let force = inverse(one + stretch2).mul_add(T_FORCE_NEAR_PULL, far) * inverse_rest;
            (force, force)
        }
        Attraction::Hooke => (one - rest_length * inverse_length, one),
        Attraction::Logarithmic => {
            let force = ln::<S>(stretch) * inverse_length * 2.0;
            (force, force.max(inverse_length * 2.0))
        }
        Attraction::Quadratic => (stretch * inverse_rest, stretch * inverse_rest * 2.0),
        Attraction::Custom => {
            let (force, slope) = look_up(table(tick), 2, stretch * stretch);
            (
                force * inverse_rest,
                force.abs().max((stretch * stretch).mul_add(slope, force).abs()) * inverse_rest,
            )
        }
        Attraction::Linear => (inverse_rest, inverse_rest),
        Attraction::LinLog => {
            let force = ln::<S>(one + stretch) * inverse_length;
            (force, force)
        }
    }
}

fn table(tick: &Tick) -> &[Row] {
    tick.custom_law.as_ref().map_or(&[], |law| &law.rows)
}

/// The force in `column` of a custom law, and twice its derivative by the squared distance.
#[inline(always)]
fn look_up<S: Simd, V: Floats<S>>(table: &[Row], column: usize, distance2: V) -> (V, V) {
    let mut forces = distance2.max(f32::from_bits(FIRST_BITS)).min(f32::from_bits(LAST_BITS));
    let mut slopes = forces;
    interpolate(table, column, forces.as_mut_slice(), slopes.as_mut_slice());
    (forces, slopes * 2.0)
}

/// Replaces the squared distances in `values` by forces. Out of line, so that the built-in laws'
/// loops stay small.
#[inline(never)]
fn interpolate(table: &[Row], column: usize, values: &mut [f32], slopes: &mut [f32]) {
    for (value, slope) in values.iter_mut().zip(slopes) {
        let leading_bits = value.to_bits() >> ROW_SHIFT;
        let row = table.get(leading_bits.wrapping_sub(FIRST_BITS >> ROW_SHIFT) as usize);
        let into_row = *value - f32::from_bits(leading_bits << ROW_SHIFT);
        *slope = row.map_or(0.0, |row| row[column + 1]);
        *value = row.map_or(0.0, |row| row[column]) + *slope * into_row;
    }
}
