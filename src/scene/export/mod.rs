//! Pictures as PNG and SVG files, drawn without a GPU, and as interactive pages.

mod blending;
mod coverage;
mod deflate;
mod framing;
mod intensity;
mod legend_box;
mod page;
mod png;
mod raster;
mod shapes;
mod sheet;
mod svg;
#[cfg(test)]
pub(crate) mod tests;

use std::io::{self, Write};

pub(crate) use framing::Framing;
use glam::UVec2;
pub(crate) use page::Page;
pub(crate) use sheet::Sheet;

/// The allowed width and height of a picture, in pixels.
pub(crate) const SIDES: std::ops::RangeInclusive<u32> = 16..=32_768;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PictureFormat {
    Png,
    Svg,
}

impl PictureFormat {
    pub fn named(extension: &str) -> Option<Self> {
        match extension {
            "png" => Some(Self::Png),
            "svg" => Some(Self::Svg),
            _ => None,
        }
    }
}

pub(crate) fn check_size(size: UVec2) -> Result<UVec2, String> {
    if SIDES.contains(&size.x) && SIDES.contains(&size.y) {
        return Ok(size);
    }
    let (min, max) = (SIDES.start(), SIDES.end());
    Err(format!("each side of a picture takes {min} to {max} pixels, not {}x{}", size.x, size.y))
}

impl Sheet<'_> {
    /// An SVG has a pixel for each point, and a PNG two.
    pub fn natural_size(&self, format: PictureFormat) -> UVec2 {
        let scale = if format == PictureFormat::Png { 2.0 } else { 1.0 };
        (self.scene.picture.size * scale).round().as_uvec2()
    }

    /// `size` is in pixels, and has the sheet's proportions.
    pub fn write(&self, out: &mut dyn Write, format: PictureFormat, size: UVec2) -> io::Result<()> {
        let size = check_size(size).map_err(io::Error::other)?;
        match format {
            PictureFormat::Png => png::write(out, self, size),
            PictureFormat::Svg => svg::write(out, self, size),
        }
    }
}
