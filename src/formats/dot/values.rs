//! Interprets DOT's attributes: names, labels, positions and colours.

use std::borrow::Cow;

use glam::Vec3;

use super::lexer::Value;
use crate::formats::entities;
use crate::graph::colour;

/// The graph attribute that says by how much the positions were enlarged for Graphviz.
pub(super) const SCALE_ATTRIBUTE: &str = "springloom_scale";
/// The attributes in which Graphviz stores its layout. A new layout would make them wrong.
pub(super) const LAYOUT_ATTRIBUTES: [&str; 12] = [
    "pos", "lp", "xlp", "head_lp", "tail_lp", "rects", "_draw_", "_ldraw_", "_hdraw_", "_tdraw_",
    "_hldraw_", "_tldraw_",
];

impl Value {
    /// The text of a name, or of an attribute other than a label.
    #[inline]
    pub fn plain(&self) -> Cow<'_, str> {
        if self.is_html || !self.raw.contains('\\') {
            return self.raw.as_str().into();
        }
        let pieces = self.raw.split("\\\\").map(|piece| piece.replace("\\\"", "\""));
        pieces.collect::<Vec<_>>().join("\\").into()
    }

    /// The text of an attribute, without any markup.
    pub fn text(&self) -> Cow<'_, str> {
        if self.is_html { html_text(&self.raw).into() } else { self.plain() }
    }

    /// The text that Graphviz draws. `names` are what `\N`, `\G` and so on stand for. The number
    /// of substitutions is limited, so that a small file cannot produce a huge label.
    pub fn label(&self, names: &[(char, &str)]) -> Cow<'_, str> {
        if self.is_html {
            return self.text();
        }
        if !self.raw.contains('\\') {
            return entities::decode(&self.raw);
        }
        let (mut label, mut characters) = (String::new(), self.raw.chars());
        let mut names_left = 16;
        while let Some(character) = characters.next() {
            match (character == '\\').then(|| characters.next()).flatten() {
                None => label.push(character),
                Some('l' | 'r') if characters.as_str().is_empty() => {}
                Some('n' | 'l' | 'r') => label.push('\n'),
                Some(escaped) => match names.iter().find(|&&(letter, _)| letter == escaped) {
                    Some((_, name)) if names_left > 0 && label.len() < 1 << 20 => {
                        label.push_str(name);
                        names_left -= 1;
                    }
                    _ => label.push(escaped),
                },
            }
        }
        entities::decode(&label).into_owned().into()
    }
}

/// Removes tags. `<br>` ends a line, and table cells are separated by a space.
fn html_text(mut rest: &str) -> String {
    let mut lines = vec![String::new()];
    while !rest.is_empty() {
        let (text, markup) = rest.split_once('<').unwrap_or((rest, ""));
        let closer = if markup.starts_with("!--") { "-->" } else { ">" };
        let (tag, after) = markup.split_once(closer).unwrap_or((markup, ""));
        let name = tag.split(|next: char| !next.is_ascii_alphabetic()).next().unwrap_or_default();
        let line = lines.last_mut().expect("there is always a line");
        line.push_str(text);
        if name.eq_ignore_ascii_case("td") {
            line.push(' ');
        } else if name.eq_ignore_ascii_case("br") {
            lines.push(String::new());
        }
        rest = after;
    }
    let tidy = |line: &String| line.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    entities::decode(lines.iter().map(tidy).collect::<Vec<_>>().join("\n").trim()).into_owned()
}

/// `x,y` or `x,y,z`, perhaps pinned by `!`, and written at `scale` times its size.
pub(super) fn position(text: &str, scale: f32) -> Option<Vec3> {
    let numbers = text.trim().trim_end_matches('!').split(',');
    let mut numbers = numbers.map(|number| number.trim().parse().ok());
    let position =
        Vec3::new(numbers.next()??, numbers.next()??, numbers.next().unwrap_or(Some(0.0))?);
    Some(position / scale).filter(|position| position.is_finite())
}

/// The first colour of a list as `#rrggbb`, with X11's meaning of the names.
pub(super) fn colour(text: &str) -> Option<String> {
    let first = text.split([':', ';']).next()?.rsplit('/').next()?.trim();
    let first = match first.to_ascii_lowercase().as_str() {
        "transparent" => return None,
        "green" => "#00ff00",
        "gray" | "grey" => "#c0c0c0",
        "maroon" => "#b03060",
        "purple" => "#a020f0",
        _ => first,
    };
    hue_saturation_value(first).or_else(|| colour::parse(first)).map(colour::hex)
}

fn hue_saturation_value(text: &str) -> Option<[u8; 4]> {
    let mut parts = text.split([',', ' ']).filter(|part| !part.is_empty());
    let mut next = || parts.next()?.parse().ok().filter(|part| (0.0..=1.0_f32).contains(part));
    let (hue, saturation, value) = (next()?, next()?, next()?);
    let channel = |offset: f32| {
        let sector = (offset + 6.0 * hue) % 6.0;
        let drop = saturation * sector.min(4.0 - sector).clamp(0.0, 1.0);
        (255.0 * value * (1.0 - drop)).round() as u8
    };
    Some([channel(5.0), channel(3.0), channel(1.0), 255])
}
