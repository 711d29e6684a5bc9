//! The force laws, on 16 pairs at once. Each gives force per unit of distance.

use fearless_simd::{f32x16, prelude::*};

use super::lanes::{inverse, inverse_sqrt};
use crate::physics::law::{
    SHORTEST2, SOFTENING, T_FORCE_FAR_PUSH, T_FORCE_NEAR_PULL, T_FORCE_NEAR_PUSH,
};
use crate::physics::{Attraction, Law, Repulsion};

/// From the squared distance plus [`SOFTENING`], and to be multiplied by [`repulsion_scale`].
#[inline(always)]
pub(super) fn repulsion<S: Simd>(law: Repulsion, softened2: f32x16<S>) -> f32x16<S> {
    repulsion_and_slope(law, softened2).0
}

/// The same, and twice its derivative by the squared distance.
#[inline(always)]
pub(super) fn repulsion_and_slope<S: Simd>(
    law: Repulsion,
    softened2: f32x16<S>,
) -> (f32x16<S>, f32x16<S>) {
    let root = inverse_sqrt(softened2);
    let square = root * root;
    match law {
        Repulsion::TForce => {
            let bump = inverse(softened2 + (1.0 - SOFTENING));
            let (far, near) = (root * (T_FORCE_FAR_PUSH / T_FORCE_NEAR_PUSH), bump * bump);
            (square.mul_add(far, near), (square * square).mul_add(far * -3.0, near * bump * -4.0))
        }
        Repulsion::Coulomb => (square * root, square * square * root * -3.0),
    }
}

/// A factor that is applied once per node rather than once per pair.
pub(super) fn repulsion_scale(law: Repulsion) -> f32 {
    if law == Repulsion::TForce { T_FORCE_NEAR_PUSH } else { 1.0 }
}

/// The force, and a bound on its slope.
#[inline(always)]
pub(super) fn attraction<S: Simd>(
    law: &Law,
    distance2: f32x16<S>,
    rest_length: f32x16<S>,
) -> (f32x16<S>, f32x16<S>) {
    let one = f32x16::splat(distance2.simd, 1.0);
    match law.attraction {
        Attraction::TForce => {
            let inverse_rest = inverse(rest_length);
            let stretch2 = distance2 * inverse_rest * inverse_rest;
            let far = inverse_sqrt(stretch2.mul_add(law.inverse_reach * law.inverse_reach, one));
            let force = inverse(one + stretch2).mul_add(T_FORCE_NEAR_PULL, far) * inverse_rest;
            (force, force)
        }
        Attraction::Hooke => (one - rest_length * inverse_sqrt(distance2.max(SHORTEST2)), one),
    }
}
