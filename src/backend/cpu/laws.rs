//! The force laws, on 16 pairs at once. Each gives force per unit of distance.

use fearless_simd::{f32x16, prelude::*, u32x16};

use super::lanes::{LANES, inverse, inverse_sqrt, ln};
use crate::physics::custom::{FIRST_BITS, LAST_BITS, ROW_SHIFT, Row};
use crate::physics::law::{SHORTEST2, T_FORCE_NEAR_PULL, T_FORCE_NEAR_PUSH};
use crate::physics::{Attraction, Law, Repulsion, Tick};

/// A tick's repulsion, as a function of the squared distance plus the softening.
#[derive(Clone, Copy)]
pub(super) struct Push<'a> {
    pub kind: Repulsion,
    pub softening: f32,
    pub softened_cutoff2: Option<f32>,
    /// A factor that is left out, to be applied once per node rather than once per pair.
    pub scale: f32,
    far_push: f32,
    table: &'a [Row],
}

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
            far_push: far_push / scale,
            table: table(tick),
        }
    }

    #[inline(always)]
    pub fn at<S: Simd>(self, softened2: f32x16<S>) -> f32x16<S> {
        self.with_slope(softened2).0
    }

    /// The force, and twice its derivative by the squared distance.
    #[inline(always)]
    pub fn with_slope<S: Simd>(self, softened2: f32x16<S>) -> (f32x16<S>, f32x16<S>) {
        let root = inverse_sqrt(softened2);
        let square = root * root;
        let (force, slope) = match self.kind {
            Repulsion::TForce => {
                let bump = inverse(softened2 + (1.0 - self.softening));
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
        let (is_beyond, zero) = (softened2.simd_gt(limit), f32x16::splat(force.simd, 0.0));
        (is_beyond.select(zero, force), is_beyond.select(zero, slope))
    }
}

/// The force, and a bound on its slope.
#[inline(always)]
pub(super) fn attraction<S: Simd>(
    tick: &Tick,
    distance2: f32x16<S>,
    rest_length: f32x16<S>,
) -> (f32x16<S>, f32x16<S>) {
    let (law, one) = (&tick.law, f32x16::splat(distance2.simd, 1.0));
    let inverse_rest = inverse(rest_length);
    let distance2 = distance2.max(SHORTEST2);
    let inverse_length = inverse_sqrt(distance2);
    let stretch = distance2 * inverse_length * inverse_rest;
    match law.attraction {
        Attraction::TForce => {
            let stretch2 = distance2 * inverse_rest * inverse_rest;
            let far = inverse_sqrt(stretch2.mul_add(law.inverse_reach * law.inverse_reach, one));
            let force = inverse(one + stretch2).mul_add(T_FORCE_NEAR_PULL, far) * inverse_rest;
            (force, force)
        }
        Attraction::Hooke => (one - rest_length * inverse_length, one),
        Attraction::Logarithmic => {
            let force = ln(stretch) * inverse_length * 2.0;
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
            let force = ln(one + stretch) * inverse_length;
            (force, force)
        }
    }
}

fn table(tick: &Tick) -> &[Row] {
    tick.custom_law.as_ref().map_or(&[], |law| &law.rows)
}

/// The force in `column` of a custom law, and twice its derivative by the squared distance.
#[inline(always)]
fn look_up<S: Simd>(table: &[Row], column: usize, distance2: f32x16<S>) -> (f32x16<S>, f32x16<S>) {
    let clamped = distance2.max(f32::from_bits(FIRST_BITS)).min(f32::from_bits(LAST_BITS));
    let leading_bits = clamped.bitcast::<u32x16<S>>() >> ROW_SHIFT;
    let [starts, slopes] =
        pick(table, column, (leading_bits - (FIRST_BITS >> ROW_SHIFT)).to_array());
    let slope = f32x16::load_array(distance2.simd, slopes);
    let into_row = clamped - (leading_bits << ROW_SHIFT).bitcast::<f32x16<S>>();
    (slope.mul_add(into_row, starts), slope * 2.0)
}

/// Out of line, so that the walks of the built-in laws stay small.
#[inline(never)]
fn pick(table: &[Row], column: usize, rows: [u32; LANES]) -> [[f32; LANES]; 2] {
    [column, column + 1]
        .map(|column| rows.map(|row| table.get(row as usize).map_or(0.0, |row| row[column])))
}
