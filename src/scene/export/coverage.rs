//! Finds the pixels that a band covers, by the same rules as the shaders.

use std::ops::Range;

use glam::{Vec2, Vec2Swizzles, Vec4};

use super::shapes::Band;

/// A band is covered so many pixels at a time, which is the whole of a thin one's cross-section.
pub(super) const LANES: usize = 4;
/// Adding this rounds a float, and leaves the whole number in its last bits: faster than a cast.
pub(super) const ROUNDER: f32 = (3 << 22) as f32;

/// Pixels that follow each other across a band: along a row if it is steep, else down a column.
pub(super) struct Section {
    /// The column and the row of the first pixel. Some of the pixels may lie beyond the bounds.
    pub first: [i32; 2],
    /// How far along the band they are, from 0 to 1.
    pub share: f32,
    /// How much of each is covered.
    pub covers: Vec4,
}

/// A band in coordinates whose x is the axis along which it runs furthest.
pub(super) struct Track {
    pub is_steep: bool,
    start: Vec2,
    end: Vec2,
    direction: Vec2,
    length: f32,
    /// From the middle line to where the cover is zero.
    reach: f32,
}

impl Track {
    /// `None` for a band without length.
    #[inline]
    pub fn of(band: &Band) -> Option<Self> {
        let step = (band.ends[1] - band.ends[0]).abs();
        let is_steep = step.y > step.x;
        let [start, end] = if is_steep { band.ends.map(Vec2::yx) } else { band.ends };
        let (direction, length) = (end - start).normalize_and_length();
        (length > 0.0).then_some(Self {
            is_steep,
            start,
            end,
            direction,
            length,
            reach: band.reach(),
        })
    }

    /// Visits the sections that meet the bounds. Each is computed afresh, so that the
    /// bounds change no pixel.
    #[inline(always)]
    pub fn visit(&self, width: usize, rows: Range<usize>, mut visit: impl FnMut(Section)) {
        let Self { is_steep, start, end, direction, length, reach } = *self;
        let (along, across) = if is_steep { (rows, 0..width) } else { (0..width, rows) };
        let (top, bottom) = (across.start as i32 as f32, across.end as i32 as f32);
        let run_per_step = direction.x.recip();
        let (slope, spread) = (direction.y * run_per_step, reach * run_per_step.abs());
        let overhang = reach * direction.y.abs();
        let (mut low, mut high) = (start.x.min(end.x) - overhang, start.x.max(end.x) + overhang);
        if slope.abs() > 1e-6 {
            let [one, other] =
                [top - spread, bottom + spread].map(|y| start.x + (y - start.y) / slope);
            (low, high) = (low.max(one.min(other)), high.min(one.max(other)));
        }
        let (steps, share_per_step) = (centres_within(low, high, along), run_per_step / length);
        let first_allowed = across.start as i32 + 1 - LANES as i32..across.end as i32;
        for section in 0..=(2.0 * spread / LANES as f32) as i32 {
            let lead = (section * LANES as i32) as f32;
            for step in steps.start as i32..steps.end as i32 {
                let advance = step as f32 + (0.5 - start.x);
                let middle = start.y + slope * advance;
                let shifted = middle - spread + ROUNDER + lead;
                let first = shifted.to_bits().wrapping_sub(ROUNDER.to_bits()) as i32;
                if !first_allowed.contains(&first) {
                    continue;
                }
                let offsets = Vec4::new(0.5, 1.5, 2.5, 3.5) + (shifted - ROUNDER - middle);
                let covers =
                    (reach - offsets.abs() * direction.x.abs()).clamp(Vec4::ZERO, Vec4::ONE);
                let share = Vec4::splat(share_per_step * advance);
                let shares = share + offsets * (direction.y / length);
                let is_between_ends = shares.cmpge(Vec4::ZERO) & shares.cmplt(Vec4::ONE);
                visit(Section {
                    first: if is_steep { [first, step] } else { [step, first] },
                    share: share.clamp(Vec4::ZERO, Vec4::ONE).x,
                    covers: Vec4::select(is_between_ends, covers, Vec4::ZERO),
                });
            }
        }
    }
}

/// The pixels among `bounds` whose centres lie from `low` to `high`.
#[inline]
pub(super) fn centres_within(low: f32, high: f32, bounds: Range<usize>) -> Range<usize> {
    let [start, end] =
        [low, high].map(|side| ((side + 0.5) as u32 as usize).clamp(bounds.start, bounds.end));
    start..end.max(start)
}
