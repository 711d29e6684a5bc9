//! A sheet as SVG, in points, with a group for each kind of mark and labels as text.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::io::{self, Write};

use glam::{UVec2, Vec2};

use super::blending;
use super::shapes::{Band, Disc, Layer, RoundedRect, Shapes, Text, Triangle};
use super::sheet::Sheet;
use crate::scene::fonts::{HALO_OPACITY, HALO_WIDTH, Line, TEXT_SIZE};
use crate::scene::marks::Ring;
use crate::scene::theme::mix;
use crate::scene::{Colour, Theme};
use crate::xml_text::{DECLARATION, Escaped};

/// Up to this many edges or nodes are an element each; more share paths, to keep the file small.
const MAX_ELEMENTS: usize = 5000;
/// Strokes of one path do not darken where they cross, so keep each path small.
const STROKES_PER_PATH: usize = 64;
/// These are about as wide as the bundled font, with which labels are measured.
const FONTS: &str = "Arial, Helvetica, 'Liberation Sans', sans-serif";

pub(super) fn write(out: &mut dyn Write, sheet: &Sheet, size: UVec2) -> io::Result<()> {
    let (mut shapes, picture) = (Shapes::of(&sheet.scene, 1.0), sheet.scene.picture);
    let Vec2 { x: width, y: height } = picture.size;
    let background = picture.theme.background;
    writeln!(out, "{DECLARATION}")?;
    write!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}""#,
        size.x, size.y
    )?;
    writeln!(
        out,
        r#" viewBox="0 0 {width} {height}" font-family="{FONTS}" font-size="{TEXT_SIZE}">"#
    )?;
    writeln!(out, r#"<rect width="{width}" height="{height}" fill="{}"/>"#, Hex(background))?;
    // However many edges pile up, they stay as dim as on the screen.
    let densest_opacity = blending::assign_opacities(&mut shapes);
    layer(out, "", &shapes.whole, densest_opacity, background)?;
    if !shapes.highlighted.discs.is_empty() || !shapes.highlighted.bands.is_empty() {
        layer(out, "selected-", &shapes.highlighted, 1.0, background)?;
    }
    writeln!(out, r#"<g id="leaders">"#)?;
    sheet.rings.iter().try_for_each(|it| ring(out, it))?;
    sheet.leaders.iter().try_for_each(|it| stroke(out, it, Hex(it.colours[0])))?;
    sheet.plates.iter().try_for_each(|it| rect(out, it))?;
    writeln!(out, "</g>")?;
    labels(out, &sheet.labels, &picture.theme)?;
    writeln!(out, r#"<g id="legend" fill="{}">"#, Hex(picture.theme.text))?;
    sheet.legend_box.rects.iter().try_for_each(|it| rect(out, it))?;
    sheet.legend_box.texts.iter().try_for_each(|it| text(out, it))?;
    writeln!(out, "</g>\n</svg>")
}

fn layer(
    out: &mut dyn Write,
    prefix: &str,
    layer: &Layer,
    densest_opacity: f32,
    background: Colour,
) -> io::Result<()> {
    writeln!(out, r#"<g id="{prefix}edges" fill="none"{}>"#, Opacity(densest_opacity))?;
    let bands = layer.bands.iter().copied();
    if layer.bands.len() > MAX_ELEMENTS {
        shared_edges(out, bands)?;
    } else {
        single_edges(out, prefix, bands)?;
    }
    writeln!(out, "</g>\n<g id=\"{prefix}arrowheads\">")?;
    for &Triangle { corners, colour, opacity } in &layer.arrowheads {
        let ([a, b, c], colour) = (corners.map(Pair), Hex(colour));
        writeln!(out, r#"<path d="M{a} {b} {c}z" fill="{colour}"{}/>"#, Opacity(opacity))?;
    }
    writeln!(out, "</g>\n<g id=\"{prefix}loops\">")?;
    layer.loops.iter().try_for_each(|it| ring(out, it))?;
    write!(out, "</g>\n<g id=\"{prefix}nodes\"")?;
    writeln!(out, r#" stroke-linecap="round" stroke-width="{}">"#, Disc::RIM_WIDTH)?;
    nodes(out, &layer.discs, background)?;
    writeln!(out, "</g>")
}

fn single_edges(
    out: &mut dyn Write,
    prefix: &str,
    bands: impl Iterator<Item = Band>,
) -> io::Result<()> {
    for (index, band) in bands.enumerate() {
        let [first, last] = band.colours.map(Hex);
        if band.colours[0] == band.colours[1] {
            stroke(out, &band, first)?;
            continue;
        }
        let [[x1, y1], [x2, y2]] = band.ends.map(|end| end.to_array().map(Short));
        write!(out, r#"<linearGradient id="{prefix}e{index}" gradientUnits="userSpaceOnUse""#)?;
        write!(out, r#" x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}"><stop stop-color="{first}"/>"#)?;
        writeln!(out, r#"<stop offset="1" stop-color="{last}"/></linearGradient>"#)?;
        stroke(out, &band, format_args!("url(#{prefix}e{index})"))?;
    }
    Ok(())
}

fn stroke(out: &mut dyn Write, band: &Band, paint: impl Display) -> io::Result<()> {
    let ([start, end], width) = (band.ends.map(Pair), band.width);
    write!(out, r#"<path d="M{start} {end}" stroke="{paint}" stroke-width="{width:.2}""#)?;
    writeln!(out, r#" stroke-opacity="{:.3}"/>"#, band.opacity)
}

fn ring(out: &mut dyn Write, ring: &Ring) -> io::Result<()> {
    let [x, y, radius] = [ring.centre.x, ring.centre.y, ring.radius].map(Short);
    write!(out, r#"<circle cx="{x}" cy="{y}" r="{radius}" fill="none""#)?;
    let (colour, opacity) = (Hex(ring.colour), Opacity(ring.opacity));
    writeln!(out, r#" stroke="{colour}" stroke-width="{:.2}"{opacity}/>"#, ring.width)
}

fn rect(out: &mut dyn Write, rect: &RoundedRect) -> io::Result<()> {
    let RoundedRect { area, rounding, colour, opacity } = *rect;
    let [x, y] = area.low.to_array().map(Short);
    let [width, height] = (area.high - area.low).to_array().map(Short);
    write!(out, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{rounding}""#)?;
    writeln!(out, r#" fill="{}"{}/>"#, Hex(colour), Opacity(opacity))
}

/// Edges of about the same look share paths, and one of two colours becomes two halves.
fn shared_edges(out: &mut dyn Write, bands: impl Iterator<Item = Band>) -> io::Result<()> {
    const STEPS_PER_DOUBLING: f32 = 3.0;
    let mut kinds: BTreeMap<_, Vec<[Vec2; 2]>> = BTreeMap::new();
    for Band { ends: [start, end], colours: [first, last], opacity, width, .. } in bands {
        let step = (opacity.log2() * STEPS_PER_DOUBLING).round() as i32;
        let mut add = |colour, ends| {
            kinds.entry((step, width.to_bits(), coarse(colour))).or_default().push(ends);
        };
        if first == last {
            add(first, [start, end]);
        } else {
            add(mix(first, last, 0.25), [start, start.midpoint(end)]);
            add(mix(first, last, 0.75), [start.midpoint(end), end]);
        }
    }
    let mut paths = Vec::new();
    for (&(step, width, colour), strokes) in &kinds {
        let path_count = strokes.len().div_ceil(STROKES_PER_PATH);
        for (index, some) in strokes.chunks(STROKES_PER_PATH).enumerate() {
            let turn = (index as f32 + 0.5) / path_count as f32;
            paths.push((turn, step, width, colour, some.iter()));
        }
    }
    // Interleave the colours, so that none lies on top of all the others.
    paths.sort_by(|one, other| one.0.total_cmp(&other.0));
    for (_, step, width, colour, mut strokes) in paths {
        let (opacity, width) = ((step as f32 / STEPS_PER_DOUBLING).exp2(), f32::from_bits(width));
        write!(out, r#"<path stroke="{}" stroke-width="{width:.2}""#, Hex(colour))?;
        write!(out, r#" stroke-opacity="{opacity:.4}" d=""#)?;
        strokes
            .try_for_each(|&[start, end]| write!(out, "M{}l{}", Pair(start), Pair(end - start)))?;
        writeln!(out, r#""/>"#)?;
    }
    Ok(())
}

fn nodes(out: &mut dyn Write, discs: &[Disc], background: Colour) -> io::Result<()> {
    let (small, large) = discs.split_at(discs.len().saturating_sub(MAX_ELEMENTS));
    // In batches, so that the order of drawing stays roughly what it was.
    for batch in small.chunks(MAX_ELEMENTS) {
        let mut kinds: BTreeMap<_, Vec<Vec2>> = BTreeMap::new();
        for disc in batch {
            let [diameter, opacity] =
                [2.0 * disc.radius, disc.opacity].map(|it| (it * 10.0).round() as u32);
            kinds.entry((diameter, opacity, coarse(disc.colour))).or_default().push(disc.centre);
        }
        for ((diameter, opacity, colour), centres) in kinds {
            let [diameter, opacity] = [diameter, opacity].map(|tenths| Short(tenths as f32 / 10.0));
            write!(out, r#"<path stroke="{}" stroke-width="{diameter}""#, Hex(colour))?;
            write!(out, r#" stroke-opacity="{opacity}" d=""#)?;
            centres.iter().try_for_each(|&centre| write!(out, "M{}h.01", Pair(centre)))?;
            writeln!(out, r#""/>"#)?;
        }
    }
    for disc in large {
        let [x, y] = disc.centre.to_array().map(Short);
        write!(out, r#"<circle cx="{x}" cy="{y}" fill="{}""#, Hex(disc.colour))?;
        let mut radius = disc.radius;
        if disc.rim_share() > 0.0 {
            radius -= Disc::RIM_WIDTH / 2.0;
            write!(out, r#" stroke="{}""#, Hex(mix(disc.colour, background, disc.rim_share())))?;
        }
        writeln!(out, r#" r="{radius:.2}"{}/>"#, Opacity(disc.opacity))?;
    }
    Ok(())
}

/// The halo is the text's own stroke, painted first, so that each label is one editable element.
fn labels(out: &mut dyn Write, labels: &[Text], theme: &Theme) -> io::Result<()> {
    write!(out, r#"<g id="labels" fill="{}" stroke="{}""#, Hex(theme.text), Hex(theme.background))?;
    write!(
        out,
        r#" stroke-width="{}" stroke-opacity="{HALO_OPACITY}""#,
        Short(HALO_WIDTH * TEXT_SIZE)
    )?;
    writeln!(out, r#" stroke-linejoin="round" paint-order="stroke">"#)?;
    labels.iter().try_for_each(|label| text(out, label))?;
    writeln!(out, "</g>")
}

fn text(out: &mut dyn Write, text: &Text) -> io::Result<()> {
    let [x, y] = text.baseline.to_array().map(Short);
    write!(out, r#"<text x="{x}" y="{y}"{}"#, Opacity(text.opacity))?;
    // In right-to-left text, "start" is the right end.
    let is_right_to_left = Line::is_right_to_left(&text.content);
    if is_right_to_left {
        write!(out, r#" direction="rtl""#)?;
    }
    if text.anchor == 0.0 {
        write!(out, r#" text-anchor="middle""#)?;
    } else if (text.anchor > 0.0) != is_right_to_left {
        write!(out, r#" text-anchor="end""#)?;
    }
    writeln!(out, ">{}</text>", Escaped(&text.content))
}

/// Rounds a colour just enough that the shades of a scale can share paths.
fn coarse(colour: Colour) -> Colour {
    colour.map(|channel| channel & !7 | 4)
}

struct Hex(Colour);

impl Display for Hex {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(formatter, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// Prints a number rounded to a tenth.
struct Short(f32);

impl Display for Short {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        ((self.0 * 10.0).round() / 10.0 + 0.0).fmt(formatter)
    }
}

struct Pair(Vec2);

impl Display for Pair {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} {}", Short(self.0.x), Short(self.0.y))
    }
}

/// Prints the `opacity` attribute, or nothing if opaque.
struct Opacity(f32);

impl Display for Opacity {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if self.0 < 1.0 { write!(formatter, r#" opacity="{:.2}""#, self.0) } else { Ok(()) }
    }
}
