//! One line of text, shaped and in visual order.

use std::ops::Range;
use std::sync::Arc;

use glam::Vec2;
use harfrust::{Buffer, Direction, Script, ShapeOptions, ShaperFont};
use unicode_bidi::{Level, ParagraphBidiInfo};

use super::faces::{Face, Faces};

/// Glyphs of one face, each with its origin in ems from the start of the baseline, y down.
pub(super) struct GlyphRun {
    pub face: Arc<Face>,
    pub glyphs: Vec<(u32, Vec2)>,
}

/// Shaped text.
pub(crate) struct Line {
    pub(super) runs: Vec<GlyphRun>,
    pub width_ems: f32,
}

impl Line {
    pub fn shape(text: &str, faces: &mut Faces) -> Self {
        let mut line = Self { runs: Vec::new(), width_ems: 0.0 };
        for (range, is_right_to_left) in visual_runs(text) {
            let mut pieces = pieces(&text[range], faces);
            if is_right_to_left {
                pieces.reverse();
            }
            for (piece, face) in pieces {
                line.append(piece, face, is_right_to_left);
            }
        }
        line
    }

    /// Whether `text` as a whole reads from right to left.
    pub fn is_right_to_left(text: &str) -> bool {
        unicode_bidi::get_base_direction(text) == unicode_bidi::Direction::Rtl
    }

    fn append(&mut self, text: &str, face: Arc<Face>, is_right_to_left: bool) {
        let mut buffer = Buffer::new();
        buffer.push_str(text);
        buffer.set_direction(if is_right_to_left {
            Direction::RightToLeft
        } else {
            Direction::LeftToRight
        });
        buffer.guess_segment_properties();
        let shaper = ShaperFont::new(&face.shaping);
        if harfrust::shape(&shaper, &mut buffer, ShapeOptions::new()).is_err() {
            return;
        }
        let units_per_em = f32::from(face.shaping.units_per_em().max(1));
        let mut glyphs = Vec::with_capacity(buffer.len());
        for (glyph, place) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
            let offset = Vec2::new(place.x_offset as f32, -place.y_offset as f32) / units_per_em;
            glyphs.push((glyph.glyph_id, offset + Vec2::X * self.width_ems));
            self.width_ems += place.x_advance as f32 / units_per_em;
        }
        self.runs.push(GlyphRun { face, glyphs });
    }
}

/// The runs of one direction, from left to right, and whether each is right-to-left.
pub(crate) fn visual_runs(text: &str) -> Vec<(Range<usize>, bool)> {
    if text.is_ascii() {
        return vec![(0..text.len(), false)];
    }
    let (levels, runs) = ParagraphBidiInfo::new(text, None).visual_runs(0..text.len());
    let is_right_to_left = |run: &Range<usize>| levels.get(run.start).is_some_and(Level::is_rtl);
    runs.into_iter().map(|run| (run.clone(), is_right_to_left(&run))).collect()
}

/// Splits `text` where the script changes, and within a script only if no single face covers it.
fn pieces<'a>(text: &'a str, faces: &mut Faces) -> Vec<(&'a str, Arc<Face>)> {
    let mut pieces = Vec::new();
    let own_script = |character: char| {
        let script = harfrust::unicode::script(character.into());
        (![Script::COMMON, Script::INHERITED].contains(&script)).then_some(script)
    };
    for (stretch, _) in split_by(text, own_script, PartialEq::eq) {
        let mut used: Vec<_> = stretch.chars().filter_map(|it| faces.find(it)).collect();
        used.dedup_by(|one, other| Arc::ptr_eq(one, other));
        if let Some(face) = used.into_iter().find(|face| face.covers(stretch)) {
            pieces.push((stretch, face));
            continue;
        }
        let last_resort = faces.last_resort();
        // Joiners and marks stay with the letter before them.
        let own_face = |character: char| {
            let is_attached = harfrust::unicode::script(character.into()) == Script::INHERITED;
            (!is_attached).then(|| faces.find(character).unwrap_or_else(|| last_resort.clone()))
        };
        let parts = split_by(stretch, own_face, Arc::ptr_eq).into_iter();
        pieces.extend(parts.map(|(part, face)| (part, face.unwrap_or(last_resort.clone()))));
    }
    pieces
}

/// Splits `text` into runs of characters of the same kind. A character without a kind joins its
/// neighbours.
fn split_by<Kind>(
    text: &str,
    mut kind_of: impl FnMut(char) -> Option<Kind>,
    is_same: impl Fn(&Kind, &Kind) -> bool,
) -> Vec<(&str, Option<Kind>)> {
    let (mut stretches, mut start, mut current) = (Vec::new(), 0, None);
    for (at, character) in text.char_indices() {
        let Some(kind) = kind_of(character) else { continue };
        if current.as_ref().is_some_and(|current| !is_same(current, &kind)) {
            stretches.push((&text[start..at], current.take()));
            start = at;
        }
        current = Some(kind);
    }
    stretches.push((&text[start..], current));
    stretches
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mixed_directions_are_put_in_reading_order() {
        let seen = |text: &'static str| -> Vec<_> {
            visual_runs(text).into_iter().map(|(run, is_rtl)| (text[run].trim(), is_rtl)).collect()
        };
        assert_eq!(seen("שלום BBC עולם"), [("עולם", true), ("BBC", false), ("שלום", true)]);
        assert_eq!(seen("BBC عربي"), [("BBC", false), ("عربي", true)]);
    }

    #[test]
    fn width_follows_the_letters() {
        let width = |text| Line::shape(text, &mut Faces::new(Default::default())).width_ems;
        assert!(width("") == 0.0 && width("WWW") > 2.0 * width("iii") && width("iii") > 0.5);
    }
}
