//! The box in a corner that holds the legends and the caption.

use glam::{Vec2, vec2};

use super::marks::{Swatch, Text};
use crate::scene::fonts::Faces;
use crate::scene::labels::{Area, BASELINE_DROP, one_line};
use crate::scene::theme::{along_ramp, mix};
use crate::scene::{Colour, Legend, Ramp, Theme};

const ROW_HEIGHT: f32 = 17.0;
const PADDING: f32 = 10.0;
const RAMP_WIDTH: f32 = 150.0;
const QUIET_OPACITY: f32 = 0.7;
/// Between the box and the picture's border.
pub(super) const MARGIN: f32 = 12.0;

#[derive(Default)]
pub(super) struct Key {
    /// Zero if there is nothing to say.
    pub size: Vec2,
    pub swatches: Vec<Swatch>,
    pub texts: Vec<Text>,
}

impl Key {
    /// With its top left corner at the origin.
    pub fn new(legends: &[Legend], caption: &[String], theme: &Theme, faces: &mut Faces) -> Self {
        let mut key = Self::default();
        if legends.is_empty() && caption.is_empty() {
            return key;
        }
        for legend in legends {
            key.size.y += PADDING / 2.0;
            key.legend(legend, faces);
        }
        if !caption.is_empty() {
            key.size.y += PADDING / 2.0;
        }
        caption.iter().for_each(|line| key.row(line, 0.0, 1.0, faces));
        key.size += vec2(PADDING, PADDING / 2.0);
        let area = Area { low: Vec2::ZERO, high: key.size };
        let border = mix(theme.background, theme.text, 0.18);
        key.swatches.splice(..0, Swatch::plate(area, border, theme.background));
        key
    }

    /// Where it lies on `canvas` in the corner with these signs, if it holds anything.
    pub fn area_in(&self, canvas: Area, corner: Vec2) -> Option<Area> {
        let reach = (canvas.high - canvas.low - self.size) / 2.0 - MARGIN;
        (self.size != Vec2::ZERO).then(|| Area::around(corner * reach, self.size))
    }

    pub fn shift(&mut self, by: Vec2) {
        for Swatch { area, .. } in &mut self.swatches {
            *area = area.shifted(by);
        }
        self.texts.iter_mut().for_each(|text| text.baseline += by);
    }

    fn legend(&mut self, legend: &Legend, faces: &mut Faces) {
        self.row(&one_line(&legend.title), 0.0, QUIET_OPACITY, faces);
        let size = if legend.is_of_edges { vec2(22.0, 4.0) } else { Vec2::splat(10.0) };
        for (name, colour) in &legend.swatches {
            self.swatch(0.0, size, size.y / 2.0, *colour);
            self.row(&one_line(name), size.x + 7.0, 1.0, faces);
        }
        if let Some(ramp) = &legend.ramp {
            self.ramp(ramp, faces);
        }
        if let Some(note) = &legend.note {
            self.row(note, 0.0, QUIET_OPACITY, faces);
        }
    }

    fn ramp(&mut self, Ramp { colours, ticks }: &Ramp, faces: &mut Faces) {
        const STEP: f32 = 2.0;
        for left in (0..(RAMP_WIDTH / STEP) as u32).map(|step| step as f32 * STEP) {
            let colour = along_ramp(colours, left / RAMP_WIDTH);
            // Each reaches under the next, so that no seam shows.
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
        self.swatches.push(Swatch {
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
