//! A sheet as PNG. Strips of rows are drawn and compressed on their own, so that all cores help and
//! memory does not grow with the picture's size.

use std::io::{self, Write};

use glam::{UVec2, Vec2};
use rayon::prelude::*;

use super::deflate::{Piece, Stream};
use super::raster::Strip;
use super::shapes::{Shapes, Text};
use super::sheet::Sheet;
use crate::scene::fonts::{Lettering, Sprite};

/// Fixed, so that the number of threads changes no byte.
const ROWS_PER_STRIP: usize = 128;
const STRIPS_AT_ONCE: usize = 32;
/// At one pixel per point, which is 96 dpi.
const PIXELS_PER_METRE: f32 = 3779.5;

pub(super) fn write(out: &mut dyn Write, sheet: &Sheet, size: UVec2) -> io::Result<()> {
    let scale = size.x as f32 / sheet.scene.picture.size.x;
    let mut encoder = png::Encoder::new(out, size.x, size.y);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    let density = (PIXELS_PER_METRE * scale) as u32;
    let unit = png::Unit::Meter;
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: density, yppu: density, unit }));
    let mut writer = encoder.write_header()?;

    let shapes = Shapes::of(&sheet.scene, scale);
    let (width, height) = (size.x as usize, size.y as usize);
    let draw = |&top: &usize| {
        let mut strip = Strip::of(&shapes, width, top..height.min(top + ROWS_PER_STRIP));
        annotate(&mut strip, sheet, scale);
        Piece::of(strip.bytes(), 3 * width)
    };
    let tops: Vec<_> = (0..height).step_by(ROWS_PER_STRIP).collect();
    let mut stream = Stream::begin(&mut writer)?;
    for tops in tops.chunks(STRIPS_AT_ONCE) {
        let pieces: io::Result<Vec<_>> = tops.par_iter().with_max_len(1).map(draw).collect();
        pieces?.iter().try_for_each(|piece| stream.append(piece))?;
    }
    stream.finish()?;
    Ok(writer.finish()?)
}

fn annotate(strip: &mut Strip, sheet: &Sheet, scale: f32) {
    let Sheet { rings, leaders, plates, labels, legend_box, scene, .. } = sheet;
    let draw_text = |strip: &mut Strip, text: &Text| {
        let lettering = Lettering::of(&scene.picture.theme, scale);
        let start = (text.baseline - Vec2::X * text.width() * (text.anchor + 1.0) / 2.0) * scale;
        if strip.is_near(start.y, lettering.reach()) {
            strip.sprite(&Sprite::of(&text.line, lettering), start, text.opacity);
        }
    };
    rings.iter().for_each(|ring| strip.ring(&ring.scaled(scale)));
    leaders.iter().for_each(|leader| strip.line(&leader.scaled(scale)));
    plates.iter().for_each(|plate| strip.rect(&plate.scaled(scale)));
    labels.iter().for_each(|label| draw_text(strip, label));
    legend_box.rects.iter().for_each(|rect| strip.rect(&rect.scaled(scale)));
    legend_box.texts.iter().for_each(|text| draw_text(strip, text));
}
