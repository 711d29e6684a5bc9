//! The box in a corner that holds the legends and the caption.

use glam::{Vec2, vec2};

use super::shapes::{RoundedRect, Text};
use crate::scene::fonts::Faces;
use crate::scene::labels::{Area, BASELINE_DROP, one_line};
use crate::scene::theme::{along_ramp, mix};
use crate::scene::{Colour, Legend, Ramp, Theme};

const ROW_HEIGHT: f32 = 17.0;
const PADDING: f32 = 10.0;
const RAMP_WIDTH: f32 = 150.0;
const SECONDARY_OPACITY: f32 = 0.7;
/// Between the box and the picture's border.
pub(super) const MARGIN: f32 = 12.0;

#[derive(Default)]
pub(super) struct LegendBox {
    /// Zero if there is no legend and no caption.
    pub size: Vec2,
    pub rects: Vec<RoundedRect>,
    pub texts: Vec<Text>,
}

impl LegendBox {
    /// Lays out the box with its top left corner at the origin.
    pub fn new(legends: &[Legend], caption: &[String], theme: &Theme, faces: &mut Faces) -> Self {
        let mut legend_box = Self::default();
        if legends.is_empty() && caption.is_empty() {
            return legend_box;
        }
        for legend in legends {
            legend_box.size.y += PADDING / 2.0;
            legend_box.legend(legend, faces);
        }
        if !caption.is_empty() {
            legend_box.size.y += PADDING / 2.0;
        }
        caption.iter().for_each(|line| legend_box.row(line, 0.0, 1.0, faces));
        legend_box.size += vec2(PADDING, PADDING / 2.0);
        let area = Area { low: Vec2::ZERO, high: legend_box.size };
        let border = mix(theme.background, theme.text, 0.18);
        legend_box.rects.splice(..0, RoundedRect::bordered(area, border, theme.background));
        legend_box
    }

    /// The box's area in a corner of `canvas`, given by the signs of its x and y. `None` if the box
    /// is empty.
    pub fn area_in(&self, canvas: Area, corner: Vec2) -> Option<Area> {
        let reach = (canvas.high - canvas.low - self.size) / 2.0 - MARGIN;
        (self.size != Vec2::ZERO).then(|| Area::around(corner * reach, self.size))
    }

    pub fn shift(&mut self, by: Vec2) {
        for RoundedRect { area, .. } in &mut self.rects {
            *area = area.shifted(by);
        }
        self.texts.iter_mut().for_each(|text| text.baseline += by);
    }

    fn legend(&mut self, legend: &Legend, faces: &mut Faces) {
        self.row(&one_line(&legend.title), 0.0, SECONDARY_OPACITY, faces);
        let size = if legend.is_of_edges { vec2(22.0, 4.0) } else { Vec2::splat(10.0) };
        for (name, colour) in &legend.swatches {
            self.swatch(0.0, size, size.y / 2.0, *colour);
            self.row(&one_line(name), size.x + 7.0, 1.0, faces);
        }
        if let Some(ramp) = &legend.ramp {
            self.ramp(ramp, faces);
        }
        if let Some(note) = &legend.note {
            self.row(note, 0.0, SECONDARY_OPACITY, faces);
        }
    }

    fn ramp(&mut self, Ramp { colours, ticks }: &Ramp, faces: &mut Faces) {
        const STEP: f32 = 2.0;
        for left in (0..(RAMP_WIDTH / STEP) as u32).map(|step| step as f32 * STEP) {
            let colour = along_ramp(colours, left / RAMP_WIDTH);
            // Each step overlaps the next, so that no seam shows.
            self.swatch(left, vec2((2.0 * STEP).min(RAMP_WIDTH - left), 10.0), 0.0, colour);
        }
        self.size.y += ROW_HEIGHT;
        for (tick, anchor) in ticks.iter().zip([-1.0, 0.0, 1.0]) {
            let baseline = self.baseline(RAMP_WIDTH * (anchor + 1.0) / 2.0);
            self.texts.push(Text::new(tick.clone(), baseline, anchor, faces));
        }
        self.size = vec2(self.size.x.max(PADDING + RAMP_WIDTH), self.size.y + ROW_HEIGHT);
    }

    fn swatch(&mut self, indent: f32, size: Vec2, rounding: f32, colour: Colour) {
        let centre = vec2(PADDING + indent + size.x / 2.0, self.size.y + ROW_HEIGHT / 2.0);
        self.rects.push(RoundedRect {
            area: Area::around(centre, size),
            rounding,
            colour,
            opacity: 1.0,
        });
    }

    fn baseline(&self, indent: f32) -> Vec2 {
        vec2(PADDING + indent, self.size.y + ROW_HEIGHT / 2.0 + BASELINE_DROP)
    }

    fn row(&mut self, content: &str, indent: f32, opacity: f32, faces: &mut Faces) {
        let text = Text::new(content.to_owned(), self.baseline(indent), -1.0, faces);
        self.size = vec2(self.size.x.max(text.baseline.x + text.width()), self.size.y + ROW_HEIGHT);
        self.texts.push(Text { opacity, ..text });
    }
}
