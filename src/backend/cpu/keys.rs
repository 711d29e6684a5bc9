//! Each node's place along a Hilbert curve, by Skilling's method as in shaders/keys.wgsl.

use fearless_simd::{prelude::*, u32x16};
use glam::Vec4;

use super::lanes::{LANES, transposed};
use super::tree::Bounds;

#[inline(always)]
pub(super) fn hilbert_keys<S: Simd, const D: usize>(
    simd: S,
    points: &[Vec4; LANES],
    bounds: &Bounds,
) -> [u32; LANES] {
    let bits = 32 / D as u32;
    let last_cell = ((1 << bits) - 1) as f32;
    let scale = last_cell / (bounds.high - bounds.low).max_element().max(1e-12);
    let coordinates = transposed(simd, points);
    let zero = u32x16::splat(simd, 0);
    let mut cell = [zero; D];
    for axis in 0..D {
        cell[axis] = ((coordinates[axis] - bounds.low[axis]) * scale).min(last_cell).to_int();
    }
    let mut gray = zero;
    for bit in (0..bits).rev() {
        let below = u32x16::splat(simd, (1 << bit) - 1);
        for axis in 0..D {
            let is_set = (cell[axis] >> bit) & 1;
            gray = gray + gray + is_set;
            // Reflect the first axis where the bit is set, and swap it with this one elsewhere.
            let reflected = (zero - is_set) & below;
            let swapped = (cell[0] ^ cell[axis]) & (reflected ^ below);
            cell[axis] ^= swapped;
            cell[0] ^= reflected | swapped;
        }
    }
    for shift in [1, 2, 4, 8, 16] {
        gray ^= gray >> shift;
    }
    gray.to_array()
}
