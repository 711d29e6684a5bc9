//! A sheet as PNG, encoded as it is drawn, so that memory does not grow with its size.

use std::io::{self, Write};

use glam::{UVec2, Vec2};
use rayon::prelude::*;

use super::raster::Strip;
use super::shapes::{Shapes, Text};
use super::sheet::Sheet;
use crate::scene::fonts::{Lettering, Sprite};

const PIXELS_PER_STRIP: usize = 1 << 20;
const MAX_STRIPS_AT_ONCE: usize = 8;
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
    let mut stream = writer.stream_writer_with_size(1 << 16)?;

    let shapes = Shapes::of(&sheet.scene, scale);
    let (width, height) = (size.x as usize, size.y as usize);
    let strip_height = PIXELS_PER_STRIP / width;
    let tops: Vec<_> = (0..height).step_by(strip_height).collect();
    for tops in tops.chunks(rayon::current_num_threads().min(MAX_STRIPS_AT_ONCE)) {
        let draw = |&top: &usize| {
            let mut strip = Strip::of(&shapes, width, top..height.min(top + strip_height));
            annotate(&mut strip, sheet, scale);
            strip.bytes()
        };
        let strips: Vec<_> = tops.par_iter().map(draw).collect();
        strips.iter().try_for_each(|bytes| stream.write_all(bytes))?;
    }
    stream.finish()?;
    Ok(writer.finish()?)
}

fn annotate(strip: &mut Strip, sheet: &Sheet, scale: f32) {
    let Sheet { rings, leaders, plates, labels, legend_box, scene, .. } = sheet;
    let draw_text = |strip: &mut Strip, text: &Text| {
        let lettering = Lettering::of(&scene.picture.theme, scale);
        let start = (text.baseline - Vec2::X * text.width() * (text.anchor + 1.0) / 2.0) * scale;
        if strip.is_near(start.y, 2.0 * lettering.pixels_per_em) {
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
