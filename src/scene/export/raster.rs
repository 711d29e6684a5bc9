//! Rasterises shapes, a strip of rows at a time, by the same rules as the shaders.

use std::ops::Range;

use glam::{IVec2, Vec2, Vec3, Vec4};

use super::shapes::{Band, Disc, Layer, RoundedRect, Shapes, Triangle};
use crate::scene::fonts::Sprite;
use crate::scene::marks::Ring;
use crate::scene::{Colour, unit_rgb};

/// Some rows of the picture. Coordinates are those of the whole picture, in pixels.
pub(super) struct Strip {
    width: usize,
    rows: Range<usize>,
    pixels: Vec<Vec4>,
}

impl Strip {
    pub fn of(shapes: &Shapes, width: usize, rows: Range<usize>) -> Self {
        let mut strip = Self { width, pixels: vec![Vec4::ZERO; width * rows.len()], rows };
        for band in &shapes.whole.bands {
            let [start, end] =
                [0, 1].map(|end| unit_rgb(band.colours[end]).extend(1.0) * band.intensity[end]);
            strip.visit_band(band, |pixel, share, cover| *pixel += start.lerp(end, share) * cover);
        }
        let background = unit_rgb(shapes.picture.theme.background);
        for sum in &mut strip.pixels {
            let colour = sum.truncate() / sum.w.max(1e-9);
            *sum = background.lerp(colour, shapes.opacity_of_intensity(sum.w)).extend(1.0);
        }
        strip.draw_solids(&shapes.whole, background);
        shapes.highlighted.bands.iter().for_each(|band| strip.line(band));
        strip.draw_solids(&shapes.highlighted, background);
        strip
    }

    fn draw_solids(&mut self, layer: &Layer, background: Vec3) {
        layer.arrowheads.iter().for_each(|arrowhead| self.triangle(arrowhead));
        layer.loops.iter().for_each(|ring| self.ring(ring));
        layer.discs.iter().for_each(|disc| self.disc(disc, background));
    }

    /// The pixels as 8-bit RGB.
    pub fn bytes(&self) -> Vec<u8> {
        let byte = |share: f32| (share * 255.0 + 0.5) as u8;
        self.pixels.iter().flat_map(|pixel| pixel.truncate().to_array().map(byte)).collect()
    }

    fn rows_within(&self, top: f32, bottom: f32) -> Range<usize> {
        (top as usize).max(self.rows.start)..(bottom.ceil() as usize).min(self.rows.end)
    }

    /// The pixels of a row from `left` to `right`, with their centres.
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

    /// Blends into each pixel of a rectangle the colour and opacity that `paint` gives for its
    /// centre.
    fn blend(&mut self, low: Vec2, high: Vec2, paint: impl Fn(Vec2) -> (Vec3, f32)) {
        for row in self.rows_within(low.y, high.y) {
            for (centre, pixel) in self.span(row, low.x, high.x) {
                let (colour, opacity) = paint(centre);
                *pixel = pixel.lerp(colour.extend(1.0), opacity);
            }
        }
    }

    /// Visits a band's pixels, with how far along it each is and how much of it is covered.
    fn visit_band(&mut self, band: &Band, mut visit: impl FnMut(&mut Vec4, f32, f32)) {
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

    /// Alpha-blends a band, instead of adding its intensity.
    pub fn line(&mut self, band: &Band) {
        let [start, end] = band.colours.map(|colour| unit_rgb(colour).extend(1.0));
        self.visit_band(band, |pixel, share, cover| {
            *pixel = pixel.lerp(start.lerp(end, share), cover * band.opacity)
        });
    }

    fn disc(&mut self, disc: &Disc, background: Vec3) {
        let reach = disc.radius + 0.5;
        self.blend(disc.centre - reach, disc.centre + reach, |point| {
            let depth = disc.radius - point.distance(disc.centre);
            let rim = (Disc::RIM_WIDTH + 0.5 - depth).clamp(0.0, 1.0) * disc.rim_share();
            let colour = unit_rgb(disc.colour).lerp(background, rim);
            (colour, disc.opacity * (depth + 0.5).clamp(0.0, 1.0))
        });
    }

    pub fn ring(&mut self, &Ring { centre, radius, width, colour, opacity }: &Ring) {
        let reach = 0.5 * width + 0.5;
        self.blend(centre - radius - reach, centre + radius + reach, |point| {
            let depth = reach - (point.distance(centre) - radius).abs();
            (unit_rgb(colour), opacity * depth.clamp(0.0, 1.0))
        });
    }

    fn triangle(&mut self, &Triangle { corners: [a, b, c], colour, opacity }: &Triangle) {
        let turn = (b - a).perp_dot(c - a).signum();
        self.blend(a.min(b).min(c) - 0.5, a.max(b).max(c) + 0.5, |point| {
            let inside = |from: Vec2, to: Vec2| {
                turn * (to - from).normalize_or_zero().perp_dot(point - from)
            };
            let depth = inside(a, b).min(inside(b, c)).min(inside(c, a));
            (unit_rgb(colour), opacity * (depth + 0.5).clamp(0.0, 1.0))
        });
    }

    pub fn rect(&mut self, &RoundedRect { area, rounding, colour, opacity }: &RoundedRect) {
        let core = area.grown(Vec2::splat(-rounding));
        self.blend(area.low - 0.5, area.high + 0.5, |point| {
            let beyond = (core.low - point).max(point - core.high);
            let distance = beyond.max(Vec2::ZERO).length() + beyond.max_element().min(0.0);
            (unit_rgb(colour), opacity * (rounding + 0.5 - distance).clamp(0.0, 1.0))
        });
    }

    /// Whether any of the rows lies within `reach` of `y`.
    pub fn is_near(&self, y: f32, reach: f32) -> bool {
        !self.rows_within(y - reach, y + reach).is_empty()
    }

    pub fn sprite(&mut self, sprite: &Sprite, baseline_start: Vec2, opacity: f32) {
        let low = baseline_start.round().as_ivec2() - sprite.origin;
        self.blend(low.as_vec2(), (low + sprite.size.as_ivec2()).as_vec2(), |point| {
            let IVec2 { x, y } = point.as_ivec2() - low;
            let texel = &sprite.pixels[4 * (y as usize * sprite.size.x as usize + x as usize)..];
            let (premultiplied, alpha): (Colour, _) = ([texel[0], texel[1], texel[2]], texel[3]);
            let alpha = f32::from(alpha) / 255.0;
            (unit_rgb(premultiplied) / alpha.max(1e-4), alpha * opacity)
        });
    }
}
