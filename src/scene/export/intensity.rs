//! Sums the intensities of the edges, and turns the sums into colours. WGSL: `draw_compose.wgsl`.

use std::ops::Range;

use glam::Vec4;

use super::coverage::{LANES, ROUNDER, Section, Track, centres_within};
use super::shapes::{Band, Shapes};
use crate::scene::Colour;

/// The sums of so many rows of a usual picture stay in a core's cache.
const ROWS_AT_ONCE: usize = 32;

/// The whole graph's edges over the background, in these rows.
pub(super) fn edge_pixels(shapes: &Shapes, width: usize, rows: Range<usize>) -> Vec<Colour> {
    let mut pixels = [shapes.picture.theme.background].repeat(width * rows.len());
    let mut groups = vec![Vec::new(); rows.len().div_ceil(ROWS_AT_ONCE)];
    let (top, bottom) = (rows.start as f32, rows.end as f32);
    for (index, band) in (0_u32..).zip(&shapes.whole.bands) {
        let ([start, end], reach) = (band.ends, band.reach());
        let is_above = (start.y + reach < top) & (end.y + reach < top);
        if is_above | (start.y - reach > bottom) & (end.y - reach > bottom) {
            continue;
        }
        let own =
            centres_within(start.y.min(end.y) - reach, start.y.max(end.y) + reach, rows.clone());
        if !own.is_empty() {
            let [first, last] =
                [own.start, own.end - 1].map(|row| (row - rows.start) / ROWS_AT_ONCE);
            groups[first..=last].iter_mut().for_each(|group| group.push(index));
        }
    }
    let mut sums = Sums::new(width);
    let tops = rows.step_by(ROWS_AT_ONCE);
    for ((top, pixels), group) in tops.zip(pixels.chunks_mut(ROWS_AT_ONCE * width)).zip(groups) {
        let bands = group.iter().map(|&index| &shapes.whole.bands[index as usize]);
        bands.for_each(|band| sums.add(band, top..top + pixels.len() / width));
        sums.drain(shapes, pixels);
    }
    pixels
}

/// Colour times intensity, and then the intensity itself.
struct Sums {
    width: usize,
    stride: usize,
    /// With a margin of [`LANES`] all round, which takes what a section reaches beyond the bounds.
    values: Vec<Vec4>,
}

impl Sums {
    fn new(width: usize) -> Self {
        // An odd stride keeps the pixels of a column out of each other's place in the cache.
        let stride = (width + 2 * LANES) | 1;
        Self { width, stride, values: vec![Vec4::ZERO; stride * (ROWS_AT_ONCE + 2 * LANES)] }
    }

    fn add(&mut self, band: &Band, rows: Range<usize>) {
        let Some(track) = Track::of(band) else { return };
        let [start, end] = [0, 1].map(|end| channels(band.colours[end]) * band.intensity[end]);
        let (values, stride) = (&mut self.values[..], self.stride);
        let origin = (LANES * stride + LANES) as isize - (rows.start * stride) as isize;
        let mut add = |Section { first: [column, row], share, covers }, pitch: usize| {
            let (ink, first) = (
                start + (end - start) * share,
                (origin + row as isize * stride as isize + column as isize) as usize,
            );
            let values = &mut values[first..=first + (LANES - 1) * pitch];
            (0..LANES).for_each(|lane| values[lane * pitch] += ink * covers[lane]);
        };
        // Two calls, so that each loop is compiled for its own direction.
        match track.is_steep {
            true => track.visit(self.width, rows, |section| add(section, 1)),
            false => track.visit(self.width, rows, |section| add(section, stride)),
        }
    }

    /// Paints the sums onto the background in `pixels`, and clears them.
    fn drain(&mut self, shapes: &Shapes, pixels: &mut [Colour]) {
        let background = channels(shapes.picture.theme.background);
        for (pixels, sums) in pixels
            .chunks_mut(self.width)
            .zip(self.values[LANES * self.stride + LANES..].chunks_mut(self.stride))
        {
            for (pixels, sums) in pixels.chunks_mut(LANES).zip(sums.as_chunks_mut::<LANES>().0) {
                let intensities = Vec4::new(sums[0].w, sums[1].w, sums[2].w, sums[3].w);
                if intensities == Vec4::ZERO {
                    continue;
                }
                let opacities = shapes.opacities_of(intensities);
                let weights = opacities / intensities.max(Vec4::splat(1e-9));
                for (lane, pixel) in pixels.iter_mut().enumerate() {
                    *pixel =
                        rounded(background * (1.0 - opacities[lane]) + sums[lane] * weights[lane]);
                }
                *sums = [Vec4::ZERO; LANES];
            }
        }
    }
}

/// Red, green and blue from 0 to 255, and then 1.
#[inline]
pub(super) fn channels([red, green, blue]: Colour) -> Vec4 {
    Vec4::new(red.into(), green.into(), blue.into(), 1.0)
}

/// The inverse of [`channels`].
#[inline]
pub(super) fn rounded(channels: Vec4) -> Colour {
    let [red, green, blue, _]: [u32; 4] =
        bytemuck::cast(channels.min(Vec4::splat(255.0)) + ROUNDER);
    [red as u8, green as u8, blue as u8]
}
