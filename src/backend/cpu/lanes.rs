//! Vectors of 16 lanes, on the widest instructions that the processor has.
//!
//! Code that runs inside [`vectorized!`] must be inlined into it to get those instructions. Hence
//! `#[inline(always)]` on every kernel, and plain loops over the axes instead of closures.

use fearless_simd::{Level, f32x4, f32x16, prelude::*};
use glam::Vec4;

pub(super) const LANES: usize = 16;

/// A vector of floats: 16 of them, or as many as fill a register.
pub(super) trait Floats<S: Simd>: SimdFloat<S, Element = f32> {}
impl<S: Simd, V: SimdFloat<S, Element = f32>> Floats<S> for V {}

/// Sixteen floats on a cache line of their own.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub(super) struct Line(pub [f32; LANES]);

/// Sixteen nodes' x, y and z, and a fourth value of each.
pub(super) type Packet = [Line; 4];

/// The processor, and the instruction set that the simulation uses on it.
#[derive(Clone, Copy, Debug)]
pub struct Cpu {
    pub(super) level: Level,
}

impl Default for Cpu {
    /// The widest instructions that this processor has.
    fn default() -> Self {
        Self { level: Level::new() }
    }
}

impl Cpu {
    /// Every instruction set that this processor can run, the portable one last.
    pub(crate) fn all() -> Vec<Self> {
        let mut levels = vec![Level::new()];
        #[cfg(target_arch = "x86_64")]
        levels.extend(Level::new().as_avx2().map(Level::Avx2));
        levels.push(Level::fallback());
        let mut all: Vec<Self> = levels.into_iter().map(|level| Self { level }).collect();
        all.dedup_by_key(|cpu| cpu.instructions());
        all
    }

    /// `avx-512`, `avx2`, `neon` or `portable`.
    pub fn instructions(self) -> &'static str {
        match self.level {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => "avx-512",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => "avx2",
            #[cfg(target_arch = "aarch64")]
            Level::Neon(_) => "neon",
            _ => "portable",
        }
    }
}

/// Evaluates `$kernel` with `$simd` bound to the token of `$cpu`'s instruction set.
macro_rules! vectorized {
    ($cpu:expr, $simd:ident => $kernel:expr) => {{
        use fearless_simd::{Fallback, Level, Simd};
        match $cpu.level {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512($simd) => $simd.vectorize(
                #[inline(always)]
                || $kernel,
            ),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2($simd) => $simd.vectorize(
                #[inline(always)]
                || $kernel,
            ),
            #[cfg(target_arch = "aarch64")]
            Level::Neon($simd) => $simd.vectorize(
                #[inline(always)]
                || $kernel,
            ),
            _ => {
                let $simd = Fallback::new();
                $kernel
            }
        }
    }};
}
pub(super) use vectorized;

impl Line {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, values: f32x16<S>) {
        values.store_array(&mut self.0);
    }

    /// The lanes from `first` on that fill one register.
    #[inline(always)]
    pub fn load_part<S: Simd>(&self, simd: S, first: usize) -> S::f32s {
        S::f32s::from_slice(simd, &self.0[first..][..S::f32s::LEN])
    }

    #[inline(always)]
    pub fn store_part<S: Simd>(&mut self, first: usize, values: S::f32s) {
        values.store_slice(&mut self.0[first..][..S::f32s::LEN]);
    }
}

/// The x, y, z and w of 16 records.
#[inline(always)]
pub(super) fn transposed<S: Simd>(simd: S, records: &[Vec4; LANES]) -> [f32x16<S>; 4] {
    let floats: &[[f32; LANES]; 4] = bytemuck::cast_ref(records);
    let mut quarters = [f32x16::splat(simd, 0.0); 4];
    for (quarter, floats) in quarters.iter_mut().zip(floats) {
        *quarter = f32x16::load_array_ref(simd, floats);
    }
    transposed_quarters(quarters)
}

#[inline(always)]
fn transposed_quarters<S: Simd>(quarters: [f32x16<S>; 4]) -> [f32x16<S>; 4] {
    let (even_low, odd_low) = quarters[0].deinterleave(quarters[1]);
    let (even_high, odd_high) = quarters[2].deinterleave(quarters[3]);
    let (x, z) = even_low.deinterleave(even_high);
    let (y, w) = odd_low.deinterleave(odd_high);
    [x, y, z, w]
}

/// The inverse of [`transposed`].
#[inline(always)]
pub(super) fn store_records<S: Simd>([x, y, z, w]: [f32x16<S>; 4], records: &mut [Vec4; LANES]) {
    let floats: &mut [[f32; LANES]; 4] = bytemuck::cast_mut(records);
    let (even_low, even_high) = x.interleave(z);
    let (odd_low, odd_high) = y.interleave(w);
    let (first, second) = even_low.interleave(odd_low);
    let (third, fourth) = even_high.interleave(odd_high);
    *floats = [first.to_array(), second.to_array(), third.to_array(), fourth.to_array()];
}

#[inline(always)]
pub(super) fn gathered<S: Simd>(
    simd: S,
    records: &[Vec4],
    indices: &[u32; LANES],
) -> [f32x16<S>; 4] {
    // Joining in registers: a wide load of narrow stores would stall.
    let mut quarters = [f32x16::splat(simd, 0.0); 4];
    for (quarter, indices) in quarters.iter_mut().zip(indices.as_chunks::<4>().0) {
        let mut picked = [f32x4::splat(simd, 0.0); 4];
        for (record, &index) in picked.iter_mut().zip(indices) {
            *record = f32x4::load_array_ref(simd, records[index as usize].as_ref());
        }
        *quarter = picked[0].combine(picked[1]).combine(picked[2].combine(picked[3]));
    }
    transposed_quarters(quarters)
}

/// `start` plus the squared length of the first `D` axes.
#[inline(always)]
pub(super) fn plus_length2<S: Simd, V: Floats<S>, const D: usize>(
    start: f32,
    vector: &[V; D],
) -> V {
    let mut sum = V::splat(vector[0].token(), start);
    for &component in vector {
        sum = component.mul_add(component, sum);
    }
    sum
}

/// `1 / √value`, to 11 bits or better.
#[inline(always)]
pub(super) fn rough_inverse_sqrt<S: Simd, V: Floats<S>>(value: V) -> V {
    #[cfg(target_arch = "x86_64")]
    if let Some(estimate) = x86::inverse_sqrt(value) {
        return estimate;
    }
    value.sqrt().recip()
}

/// `1 / √value`, to 14 bits or better.
#[inline(always)]
pub(super) fn inverse_sqrt<S: Simd, V: Floats<S>>(value: V) -> V {
    let rough = rough_inverse_sqrt(value);
    match value.token().level() {
        #[cfg(target_arch = "x86_64")]
        Level::Avx2(_) => rough * (value * -0.5 * rough).mul_add(rough, 1.5),
        _ => rough,
    }
}

/// `1 / value`, to 11 bits or better.
#[inline(always)]
pub(super) fn rough_inverse<S: Simd, V: Floats<S>>(value: V) -> V {
    match value.token().level() {
        #[cfg(target_arch = "x86_64")]
        Level::Avx2(_) => value.approximate_recip(),
        _ => inverse(value),
    }
}

/// `1 / value`, to 14 bits or better.
#[inline(always)]
pub(super) fn inverse<S: Simd, V: Floats<S>>(value: V) -> V {
    match value.token().level() {
        #[cfg(target_arch = "x86_64")]
        Level::Avx512(_) => value.approximate_recip(),
        _ => value.recip(),
    }
}

/// The natural logarithm of a positive normal number, within 2e-6.
#[inline(always)]
pub(super) fn ln<S: Simd>(value: S::f32s) -> S::f32s {
    // With value = m · 2^e and m between √½ and √2, ln m = 2 atanh z, whose series is short.
    let bits: S::i32s = value.bitcast();
    let exponent = (bits - std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let mantissa: S::f32s = (bits - (exponent << 23)).bitcast();
    let z = (mantissa - 1.0) / (mantissa + 1.0);
    let series = (z * z).mul_add((z * z).mul_add(2.0 / 5.0, 2.0 / 3.0), 2.0);
    exponent.to_float::<S::f32s>().mul_add(std::f32::consts::LN_2, z * series)
}

/// The portable layer has no estimate of the inverse root.
#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::{_mm256_rsqrt_ps, _mm512_rsqrt14_ps};

    use bytemuck::cast;
    use fearless_simd::{Level, f32x16, prelude::*};

    /// To 14 bits with AVX-512, and to 11 with AVX2.
    #[inline(always)]
    pub fn inverse_sqrt<S: Simd, V: super::Floats<S>>(mut values: V) -> Option<V> {
        match values.token().level() {
            Level::Avx512(token) => {
                for part in values.as_mut_slice().as_chunks_mut().0 {
                    *part = of_16(token, *part);
                }
            }
            Level::Avx2(token) => {
                for part in values.as_mut_slice().as_chunks_mut().0 {
                    *part = of_8(token, *part);
                }
            }
            _ => return None,
        }
        Some(values)
    }

    fearless_simd::kernel!(
        #[inline(always)]
        fn of_16(token: Avx512, values: [f32; 16]) -> [f32; 16] {
            f32x16::simd_from(token, _mm512_rsqrt14_ps(f32x16::load_array(token, values).into()))
                .to_array()
        }
    );

    fearless_simd::kernel!(
        #[inline(always)]
        fn of_8(_token: Avx2, values: [f32; 8]) -> [f32; 8] {
            cast(_mm256_rsqrt_ps(cast(values)))
        }
    );
}
