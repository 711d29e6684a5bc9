//! A line of text as pixels, with a halo that keeps it legible over edges.

use glam::{IVec2, UVec2, Vec2};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{GlyphId, MetadataProvider};
use vello_cpu::color::AlphaColor;
use vello_cpu::kurbo::{BezPath, Point, Stroke};
use vello_cpu::{Pixmap, RenderContext, Resources};

use super::line::{GlyphRun, Line};
use crate::scene::{Colour, Theme};

/// The font size, in points.
pub(crate) const TEXT_SIZE: f32 = 12.0;
/// The stroke that makes the halo, in ems: half of it lies outside the letters.
pub(crate) const HALO_WIDTH: f32 = 0.28;
pub(crate) const HALO_OPACITY: f32 = 0.85;
/// The stroke that brings a light face to a regular weight, in ems.
const THICKENING: f32 = 0.03;
/// In ems from the baseline, with room for stacked accents and the halo.
const ASCENT: f32 = 1.25;
const DESCENT: f32 = 0.55;

/// The size and colours of text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lettering {
    pub pixels_per_em: f32,
    pub fill: Colour,
    pub halo: Colour,
}

impl Lettering {
    pub fn of(theme: &Theme, pixels_per_point: f32) -> Self {
        Self {
            pixels_per_em: TEXT_SIZE * pixels_per_point,
            fill: theme.text,
            halo: theme.background,
        }
    }

    /// How far a [`Sprite`] reaches above and below its baseline at most, in pixels.
    pub fn reach(&self) -> f32 {
        ASCENT.max(DESCENT) * self.pixels_per_em + 2.0
    }
}

/// Rows of premultiplied, gamma-encoded RGBA.
pub(crate) struct Sprite {
    pub size: UVec2,
    /// The start of the baseline.
    pub origin: IVec2,
    pub pixels: Vec<u8>,
}

impl Sprite {
    pub fn of(line: &Line, Lettering { pixels_per_em, fill, halo }: Lettering) -> Self {
        const LONGEST_SIDE: f32 = 32_768.0;
        let origin = (Vec2::new(HALO_WIDTH, ASCENT) * pixels_per_em).ceil();
        let beyond = Vec2::new(line.width_ems + HALO_WIDTH, DESCENT) * pixels_per_em;
        let size = (origin + beyond).ceil().clamp(Vec2::ONE, Vec2::splat(LONGEST_SIDE)).as_uvec2();
        let paths: Vec<_> =
            line.runs.iter().map(|run| outline(run, origin, pixels_per_em)).collect();
        let stroke = |ems: f32| Stroke::new(f64::from(ems * pixels_per_em));

        let mut context = RenderContext::new(size.x as u16, size.y as u16);
        context
            .set_paint(AlphaColor::from_rgb8(halo[0], halo[1], halo[2]).with_alpha(HALO_OPACITY));
        context.set_stroke(stroke(HALO_WIDTH));
        paths.iter().for_each(|path| context.stroke_path(path));
        context.set_paint(AlphaColor::from_rgb8(fill[0], fill[1], fill[2]));
        context.set_stroke(stroke(THICKENING));
        for (run, path) in line.runs.iter().zip(&paths) {
            context.fill_path(path);
            if run.face.is_light {
                context.stroke_path(path);
            }
        }
        context.flush();
        let mut pixmap = Pixmap::new(size.x as u16, size.y as u16);
        context.render(pixmap.as_mut(), &mut Resources::new());
        Self { size, origin: origin.as_ivec2(), pixels: pixmap.data_as_u8_slice().to_vec() }
    }
}

fn outline(run: &GlyphRun, origin: Vec2, pixels_per_em: f32) -> BezPath {
    let mut builder = GlyphPath { path: BezPath::new(), origin };
    let Some(outlines) = run.face.font().map(|font| font.outline_glyphs()) else {
        return builder.path;
    };
    for &(glyph, offset) in &run.glyphs {
        let Some(glyph) = outlines.get(GlyphId::new(glyph)) else { continue };
        builder.origin = origin + offset * pixels_per_em;
        let drawn_so_far = builder.path.elements().len();
        if glyph.draw((Size::new(pixels_per_em), LocationRef::default()), &mut builder).is_err() {
            builder.path.truncate(drawn_so_far);
        }
    }
    builder.path
}

struct GlyphPath {
    path: BezPath,
    origin: Vec2,
}

impl GlyphPath {
    fn at(&self, x: f32, y: f32) -> Point {
        Point::new(f64::from(self.origin.x + x), f64::from(self.origin.y - y))
    }
}

impl OutlinePen for GlyphPath {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.at(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.at(x, y));
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        self.path.quad_to(self.at(control_x, control_y), self.at(x, y));
    }

    fn curve_to(&mut self, x0: f32, y0: f32, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.curve_to(self.at(x0, y0), self.at(x1, y1), self.at(x, y));
    }

    fn close(&mut self) {
        self.path.close_path();
    }
}
