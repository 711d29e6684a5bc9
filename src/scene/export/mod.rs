//! Pictures as PNG and SVG files, drawn without a GPU.

mod blending;
mod framing;
mod key;
mod marks;
mod png;
mod raster;
mod svg;
#[cfg(test)]
mod tests;

use std::io::{self, Write};

pub(crate) use framing::Framing;
use glam::{UVec2, Vec2};
use key::Key;
use marks::{Band, Swatch, Text};

use super::fonts::Faces;
use super::labels::{
    Area, BASELINE_DROP, LEADER_OPACITY, LEADER_WIDTH, PLATE_BORDER_SHARE, Placed,
};
use super::marks::Ring;
use super::theme::mix;
use super::{Legend, Looks, Scene, Style, label_text};
use crate::formats::Output;

/// The fewest and the most pixels on either side of a picture.
pub(crate) const SIDES: std::ops::RangeInclusive<u32> = 16..=32_768;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PictureFormat {
    Png,
    Svg,
}

impl PictureFormat {
    pub fn of(output: &Output) -> Option<Self> {
        match output.extension()?.as_str() {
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
    let (least, most) = (SIDES.start(), SIDES.end());
    Err(format!("each side of a picture takes {least} to {most} pixels, not {}x{}", size.x, size.y))
}

/// A picture with its labels and legends in place, ready to be written.
pub(crate) struct Sheet<'a> {
    scene: Scene<'a>,
    /// Round the selected nodes.
    rings: Vec<Ring>,
    leaders: Vec<Band>,
    plates: Vec<Swatch>,
    labels: Vec<Text>,
    key: Key,
}

impl<'a> Sheet<'a> {
    /// A copy of what the window shows, with the legends in the corner that has these signs.
    #[cfg(any(test, feature = "viewer"))]
    pub fn of_view(scene: Scene<'a>, labels: &[Placed], legend_corner: Vec2) -> Self {
        let mut faces = Faces::default();
        let legends = legends(scene.looks, scene.style);
        let key = Key::new(legends, &[], &scene.picture.theme, &mut faces);
        let key_area = key.area_in(scene.canvas(), legend_corner);
        Self::assemble(scene, labels, key, key_area, faces)
    }

    fn assemble(
        scene: Scene<'a>,
        placed: &[Placed],
        mut key: Key,
        key_area: Option<Area>,
        mut faces: Faces,
    ) -> Self {
        let origin = scene.canvas().low;
        key.shift(key_area.map_or(Vec2::ZERO, |area| (area.low - origin).round()));
        let placed =
            placed.iter().filter(|label| key_area.is_none_or(|key| !key.meets(&label.area)));
        let leader = |label: &Placed| {
            let ends = label.leader?.map(|end| end - origin);
            let (colours, opacity) =
                ([scene.picture.theme.text; 2], LEADER_OPACITY * label.opacity);
            Some(Band { ends, colours, width: LEADER_WIDTH, opacity, ink: [0.0; 2] })
        };
        let text = |&Placed { node, area, anchor, opacity, .. }: &Placed| {
            let content = label_text(scene.graph, scene.style.label.as_deref(), node);
            let offset = Vec2::new(anchor * (area.high.x - area.low.x) / 2.0, BASELINE_DROP);
            Text {
                opacity,
                ..Text::new(content, area.centre() + offset - origin, anchor, &mut faces)
            }
        };
        let leaders = placed.clone().filter_map(leader).collect();
        let theme = scene.picture.theme;
        let border = mix(theme.background, theme.text, PLATE_BORDER_SHARE);
        let plates = placed.clone().filter_map(|label| label.plate);
        let plate = |area: Area| Swatch::plate(area.shifted(-origin), border, theme.background);
        let plates = plates.flat_map(plate).collect();
        let rings = scene.rings(scene.looks.chosen());
        let rings = rings.into_iter().map(|ring| ring.shifted(-origin)).collect();
        Self { scene, rings, leaders, plates, labels: placed.map(text).collect(), key }
    }

    /// An SVG has a pixel for each point, and a PNG two.
    pub fn natural_size(&self, format: PictureFormat) -> UVec2 {
        let scale = if format == PictureFormat::Png { 2.0 } else { 1.0 };
        (self.scene.picture.size * scale).round().as_uvec2()
    }

    pub fn label_count(&self) -> usize {
        self.labels.len()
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

fn legends<'a>(looks: &'a Looks, style: &Style) -> &'a [Legend] {
    if style.legend { &looks.legends } else { &[] }
}
