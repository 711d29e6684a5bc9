//! Rasterises shapes, a strip of rows at a time, by the same rules as the shaders.

use std::ops::Range;

use glam::{IVec2, Vec2, Vec4};

use super::coverage::{Section, Track, centres_within};
use super::intensity::{channels, edge_pixels, rounded};
use super::shapes::{Band, Disc, Layer, RoundedRect, Shapes, Triangle};
use crate::scene::Colour;
use crate::scene::fonts::Sprite;
use crate::scene::marks::Ring;

/// Some rows of the picture. Coordinates are those of the whole picture, in pixels.
pub(super) struct Strip {
    width: usize,
    rows: Range<usize>,
    pixels: Vec<Colour>,
}

impl Strip {
    pub fn of(shapes: &Shapes, width: usize, rows: Range<usize>) -> Self {
        let mut strip = Self { width, pixels: edge_pixels(shapes, width, rows.clone()), rows };
        let background = channels(shapes.picture.theme.background);
        strip.draw_solids(&shapes.whole, background);
        shapes.highlighted.bands.iter().for_each(|band| strip.line(band));
        strip.draw_solids(&shapes.highlighted, background);
        strip
    }

    fn draw_solids(&mut self, layer: &Layer, background: Vec4) {
        layer.arrowheads.iter().for_each(|arrowhead| self.triangle(arrowhead));
        layer.loops.iter().for_each(|ring| self.ring(ring));
        layer.discs.iter().for_each(|disc| self.disc(disc, background));
    }

    /// The pixels as 8-bit RGB.
    pub fn bytes(&self) -> &[u8] {
        self.pixels.as_flattened()
    }

    /// Whether any of the rows lies within `reach` of `y`.
    pub fn is_near(&self, y: f32, reach: f32) -> bool {
        let [top, bottom] = [self.rows.start, self.rows.end].map(|row| row as i32 as f32);
        (y + reach > top) & (y - reach < bottom)
    }

    /// Blends into each pixel of a rectangle the colour and opacity that `paint` gives for its
    /// centre.
    fn blend(&mut self, low: Vec2, high: Vec2, paint: impl Fn(Vec2) -> (Vec4, f32)) {
        let columns = centres_within(low.x, high.x, 0..self.width);
        for row in centres_within(low.y, high.y, self.rows.clone()) {
            let pixels = &mut self.pixels[(row - self.rows.start) * self.width..][columns.clone()];
            for (column, pixel) in (columns.start as i32..).zip(pixels) {
                let (colour, opacity) = paint(IVec2::new(column, row as i32).as_vec2() + 0.5);
                *pixel = rounded(channels(*pixel).lerp(colour, opacity));
            }
        }
    }

    /// Alpha-blends a band, instead of adding its intensity.
    pub fn line(&mut self, band: &Band) {
        let Some(track) = Track::of(band) else { return };
        let ([start, end], width, rows) =
            (band.colours.map(channels), self.width, self.rows.clone());
        track.visit(width, rows.clone(), |Section { first, share, covers }| {
            let across = if track.is_steep { IVec2::X } else { IVec2::Y };
            for (lane, cover) in (0..).zip(covers.to_array()) {
                let [column, row] =
                    (IVec2::from(first) + lane * across).to_array().map(|it| it as usize);
                if column < width && rows.contains(&row) {
                    let pixel = &mut self.pixels[(row - rows.start) * width + column];
                    *pixel = rounded(
                        channels(*pixel).lerp(start.lerp(end, share), cover * band.opacity),
                    );
                }
            }
        });
    }

    fn disc(&mut self, disc: &Disc, background: Vec4) {
        let reach = disc.radius + 0.5;
        if !self.is_near(disc.centre.y, reach) {
            return;
        }
        let (colour, rim_share) = (channels(disc.colour), disc.rim_share());
        self.blend(disc.centre - reach, disc.centre + reach, |point| {
            let depth = disc.radius - point.distance(disc.centre);
            let rim = (Disc::RIM_WIDTH + 0.5 - depth).clamp(0.0, 1.0) * rim_share;
            (colour.lerp(background, rim), disc.opacity * (depth + 0.5).clamp(0.0, 1.0))
        });
    }

    pub fn ring(&mut self, &Ring { centre, radius, width, colour, opacity }: &Ring) {
        let reach = 0.5 * width + 0.5;
        self.blend(centre - radius - reach, centre + radius + reach, |point| {
            let depth = reach - (point.distance(centre) - radius).abs();
            (channels(colour), opacity * depth.clamp(0.0, 1.0))
        });
    }

    fn triangle(&mut self, &Triangle { corners: [a, b, c], colour, opacity }: &Triangle) {
        let turn = (b - a).perp_dot(c - a).signum();
        self.blend(a.min(b).min(c) - 0.5, a.max(b).max(c) + 0.5, |point| {
            let inside = |from: Vec2, to: Vec2| {
                turn * (to - from).normalize_or_zero().perp_dot(point - from)
            };
            let depth = inside(a, b).min(inside(b, c)).min(inside(c, a));
            (channels(colour), opacity * (depth + 0.5).clamp(0.0, 1.0))
        });
    }

    pub fn rect(&mut self, &RoundedRect { area, rounding, colour, opacity }: &RoundedRect) {
        let core = area.grown(Vec2::splat(-rounding));
        self.blend(area.low - 0.5, area.high + 0.5, |point| {
            let beyond = (core.low - point).max(point - core.high);
            let distance = beyond.max(Vec2::ZERO).length() + beyond.max_element().min(0.0);
            (channels(colour), opacity * (rounding + 0.5 - distance).clamp(0.0, 1.0))
        });
    }

    pub fn sprite(&mut self, sprite: &Sprite, baseline_start: Vec2, opacity: f32) {
        let low = baseline_start.round().as_ivec2() - sprite.origin;
        self.blend(low.as_vec2(), (low + sprite.size.as_ivec2()).as_vec2(), |point| {
            let IVec2 { x, y } = point.as_ivec2() - low;
            let texel = &sprite.pixels[4 * (y as usize * sprite.size.x as usize + x as usize)..];
            let (premultiplied, alpha): (Colour, _) = ([texel[0], texel[1], texel[2]], texel[3]);
            let alpha = f32::from(alpha) / 255.0;
            (channels(premultiplied) / alpha.max(1e-4), alpha * opacity)
        });
    }
}
