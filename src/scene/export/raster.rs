//! Marks as pixels, a strip of rows at a time, by the same rules as the shaders.

use std::ops::Range;

use glam::{IVec2, Vec2, Vec3, Vec4};

use super::marks::{Band, Disc, Layer, Marks, Swatch, Triangle, shade};
use crate::scene::Colour;
use crate::scene::fonts::Sprite;
use crate::scene::marks::Ring;

/// Some rows of the picture. Coordinates are those of the whole picture, in pixels.
pub(super) struct Strip {
    width: usize,
    rows: Range<usize>,
    pixels: Vec<Vec4>,
}

impl Strip {
    pub fn of(marks: &Marks, width: usize, rows: Range<usize>) -> Self {
        let mut strip = Self { width, pixels: vec![Vec4::ZERO; width * rows.len()], rows };
        for band in &marks.whole.bands {
            let [start, end] =
                [0, 1].map(|end| shade(band.colours[end]).extend(1.0) * band.ink[end]);
            strip.along(band, |pixel, share, cover| *pixel += start.lerp(end, share) * cover);
        }
        let background = shade(marks.picture.theme.background);
        for ink in &mut strip.pixels {
            let colour = ink.truncate() / ink.w.max(1e-9);
            *ink = background.lerp(colour, marks.opacity_of_ink(ink.w)).extend(1.0);
        }
        strip.solids(&marks.whole, background);
        marks.highlighted.bands.iter().for_each(|band| strip.line(band));
        strip.solids(&marks.highlighted, background);
        strip
    }

    fn solids(&mut self, layer: &Layer, background: Vec3) {
        layer.arrowheads.iter().for_each(|arrowhead| self.triangle(arrowhead));
        layer.loops.iter().for_each(|ring| self.ring(ring));
        layer.discs.iter().for_each(|disc| self.disc(disc, background));
    }

    /// Red, green and blue.
    pub fn bytes(&self) -> Vec<u8> {
        let byte = |share: f32| (share * 255.0 + 0.5) as u8;
        self.pixels.iter().flat_map(|pixel| pixel.truncate().to_array().map(byte)).collect()
    }

    fn rows_within(&self, top: f32, bottom: f32) -> Range<usize> {
        (top as usize).max(self.rows.start)..(bottom.ceil() as usize).min(self.rows.end)
    }

    /// The pixels of a row between two abscissae, with their centres.
    fn span(
        &mut self,
        row: usize,
        left: f32,
        right: f32,
    ) -> impl Iterator<Item = (Vec2, &mut Vec4)> {
        let end = (right.ceil() as usize).min(self.width);
        let start = (left as usize).min(end);
        let first = (row - self.rows.start) * self.width;
        let centres = (start..end).map(move |column| Vec2::new(column as f32, row as f32) + 0.5);
        centres.zip(&mut self.pixels[first + start..first + end])
    }

    /// Lays over each pixel of a rectangle the colour and opacity that `paint` gives its centre.
    fn cover(&mut self, low: Vec2, high: Vec2, paint: impl Fn(Vec2) -> (Vec3, f32)) {
        for row in self.rows_within(low.y, high.y) {
            for (centre, pixel) in self.span(row, low.x, high.x) {
                let (colour, opacity) = paint(centre);
                *pixel = pixel.lerp(colour.extend(1.0), opacity);
            }
        }
    }

    /// Visits a band's pixels, with how far along it each is and how much of it is covered.
    fn along(&mut self, band: &Band, mut visit: impl FnMut(&mut Vec4, f32, f32)) {
        let ([start, end], reach) = (band.ends, 0.5 * band.width + 0.5);
        let rows = self.rows_within(start.y.min(end.y) - reach, start.y.max(end.y) + reach);
        if rows.is_empty() {
            return;
        }
        let (direction, length) = (end - start).normalize_and_length();
        let (left, right) = (start.x.min(end.x) - reach, start.x.max(end.x) + reach);
        let rise = direction.y.abs().max(1e-6).copysign(direction.y);
        for row in rows {
            let middle = start.x + (row as f32 + 0.5 - start.y) * direction.x / rise;
            let spread = reach / rise.abs();
            let span = self.span(row, (middle - spread).max(left), (middle + spread).min(right));
            for (centre, pixel) in span {
                let offset = centre - start;
                let (run, across) = (offset.dot(direction), offset.perp_dot(direction));
                if (0.0..length).contains(&run) {
                    visit(pixel, run / length, (reach - across.abs()).clamp(0.0, 1.0));
                }
            }
        }
    }

    /// A band that is laid over what is there.
    pub fn line(&mut self, band: &Band) {
        let [start, end] = band.colours.map(|colour| shade(colour).extend(1.0));
        self.along(band, |pixel, share, cover| {
            *pixel = pixel.lerp(start.lerp(end, share), cover * band.opacity)
        });
    }

    fn disc(&mut self, disc: &Disc, background: Vec3) {
        let reach = disc.radius + 0.5;
        self.cover(disc.centre - reach, disc.centre + reach, |point| {
            let depth = disc.radius - point.distance(disc.centre);
            let rim = (Disc::RIM_WIDTH + 0.5 - depth).clamp(0.0, 1.0) * disc.rim_share();
            (shade(disc.colour).lerp(background, rim), disc.opacity * (depth + 0.5).clamp(0.0, 1.0))
        });
    }

    pub fn ring(&mut self, &Ring { centre, radius, width, colour, opacity }: &Ring) {
        let reach = 0.5 * width + 0.5;
        self.cover(centre - radius - reach, centre + radius + reach, |point| {
            let depth = reach - (point.distance(centre) - radius).abs();
            (shade(colour), opacity * depth.clamp(0.0, 1.0))
        });
    }

    fn triangle(&mut self, &Triangle { corners: [a, b, c], colour, opacity }: &Triangle) {
        let turn = (b - a).perp_dot(c - a).signum();
        self.cover(a.min(b).min(c) - 0.5, a.max(b).max(c) + 0.5, |point| {
            let inside = |from: Vec2, to: Vec2| {
                turn * (to - from).normalize_or_zero().perp_dot(point - from)
            };
            let depth = inside(a, b).min(inside(b, c)).min(inside(c, a));
            (shade(colour), opacity * (depth + 0.5).clamp(0.0, 1.0))
        });
    }

    pub fn swatch(&mut self, &Swatch { area, rounding, colour, opacity }: &Swatch) {
        let core = area.grown(Vec2::splat(-rounding));
        self.cover(area.low - 0.5, area.high + 0.5, |point| {
            let beyond = (core.low - point).max(point - core.high);
            let distance = beyond.max(Vec2::ZERO).length() + beyond.max_element().min(0.0);
            (shade(colour), opacity * (rounding + 0.5 - distance).clamp(0.0, 1.0))
        });
    }

    /// Whether any of the rows lies within `reach` of `y`.
    pub fn is_near(&self, y: f32, reach: f32) -> bool {
        !self.rows_within(y - reach, y + reach).is_empty()
    }

    pub fn sprite(&mut self, sprite: &Sprite, baseline_start: Vec2, opacity: f32) {
        let low = baseline_start.round().as_ivec2() - sprite.origin;
        self.cover(low.as_vec2(), (low + sprite.size.as_ivec2()).as_vec2(), |point| {
            let IVec2 { x, y } = point.as_ivec2() - low;
            let texel = &sprite.pixels[4 * (y as usize * sprite.size.x as usize + x as usize)..];
            let (premultiplied, alpha): (Colour, _) = ([texel[0], texel[1], texel[2]], texel[3]);
            let alpha = f32::from(alpha) / 255.0;
            (shade(premultiplied) / alpha.max(1e-4), alpha * opacity)
        });
    }
}
