//! The shapes that both formats draw, measured from the picture's top left corner.

use glam::{Vec2, Vec4};
use rayon::prelude::*;

use crate::scene::fonts::{Faces, Line, TEXT_SIZE};
use crate::scene::labels::Area;
use crate::scene::marks::{Ring, Stroke};
use crate::scene::theme::mix;
use crate::scene::{Colour, Edges, Picture, Scene};

/// A straight line with a width, which shades from one colour to another.
#[derive(Clone, Copy)]
pub(super) struct Band {
    pub ends: [Vec2; 2],
    pub colours: [Colour; 2],
    pub width: f32,
    /// The opacity where no other band overlaps it.
    pub opacity: f32,
    /// What the band adds, at each end, to the sum over overlapping edges.
    pub intensity: [f32; 2],
}

impl Band {
    /// From the middle line to where smoothing ends, in pixels.
    pub fn reach(&self) -> f32 {
        0.5 * self.width + 0.5
    }

    pub fn scaled(&self, scale: f32) -> Self {
        Self { ends: self.ends.map(|end| end * scale), width: self.width * scale, ..*self }
    }
}

pub(super) struct Disc {
    pub centre: Vec2,
    pub radius: f32,
    pub colour: Colour,
    pub opacity: f32,
}

/// WGSL: `disc_opacity` and `disc_colour`.
impl Disc {
    pub const RIM_WIDTH: f32 = 1.1;
    pub const MIN_RADIUS: f32 = 0.7;

    /// How much of the background is mixed into the rim.
    pub fn rim_share(&self) -> f32 {
        0.6 * (0.3 * self.radius - 0.6).clamp(0.0, 1.0)
    }
}

impl Ring {
    pub(super) fn shifted(self, by: Vec2) -> Self {
        Self { centre: self.centre + by, ..self }
    }

    pub(super) fn scaled(self, scale: f32) -> Self {
        let Self { centre, radius, width, .. } = self;
        Self { centre: centre * scale, radius: radius * scale, width: width * scale, ..self }
    }
}

pub(super) struct Triangle {
    pub corners: [Vec2; 3],
    pub colour: Colour,
    pub opacity: f32,
}

/// A filled rectangle with round corners.
pub(super) struct RoundedRect {
    pub area: Area,
    pub rounding: f32,
    pub colour: Colour,
    pub opacity: f32,
}

impl RoundedRect {
    /// A box with a border, as two rectangles, one on the other.
    pub fn bordered(area: Area, border: Colour, fill: Colour) -> [Self; 2] {
        let layers = [(area, 4.0, border), (area.grown(Vec2::NEG_ONE), 3.0, fill)];
        layers.map(|(area, rounding, colour)| Self { area, rounding, colour, opacity: 1.0 })
    }

    pub fn scaled(&self, scale: f32) -> Self {
        let area = Area { low: self.area.low * scale, high: self.area.high * scale };
        Self { area, rounding: self.rounding * scale, ..*self }
    }
}

pub(super) struct Text {
    pub content: String,
    pub line: Line,
    /// The point of the baseline that `anchor` names.
    pub baseline: Vec2,
    /// -1 for the left end, 0 for the middle, 1 for the right end.
    pub anchor: f32,
    pub opacity: f32,
}

impl Text {
    pub fn new(content: String, baseline: Vec2, anchor: f32, faces: &mut Faces) -> Self {
        Self { line: Line::shape(&content, faces), content, baseline, anchor, opacity: 1.0 }
    }

    pub fn width(&self) -> f32 {
        self.line.width_ems * TEXT_SIZE
    }
}

/// Shapes in the order of drawing.
#[derive(Default)]
pub(super) struct Layer {
    pub bands: Vec<Band>,
    pub arrowheads: Vec<Triangle>,
    pub loops: Vec<Ring>,
    pub discs: Vec<Disc>,
}

/// The visible shapes of the graph.
pub(super) struct Shapes {
    pub picture: Picture,
    /// The whole graph. The intensities of its bands are summed.
    pub whole: Layer,
    /// The emphasis. Its bands are alpha-blended.
    pub highlighted: Layer,
    dimming: f32,
}

impl Shapes {
    /// `scale` is the number of output units per point.
    pub fn of(scene: &Scene, scale: f32) -> Self {
        let Scene { picture, looks, positions, .. } = *scene;
        let stroke = picture.strokes(looks, positions);
        let mut whole = Layer::of(scene, scale, stroke, &looks.edges, &looks.node_order);
        whole.loops.iter_mut().for_each(|ring| ring.opacity *= looks.dimming());
        let highlighted = looks.emphasis.as_ref().map_or_else(Layer::default, |emphasis| {
            let stroke = |edge| picture.highlighted_stroke(looks, &emphasis.edges, edge, positions);
            Layer::of(scene, scale, stroke, &emphasis.edges, &emphasis.nodes)
        });
        Self { picture, whole, highlighted, dimming: looks.dimming() }
    }

    pub fn opacity_of_intensity(&self, intensity: f32) -> f32 {
        self.picture.opacity_of_intensity(intensity) * self.dimming
    }

    /// [`Self::opacity_of_intensity`], of four at once.
    #[inline]
    pub fn opacities_of(&self, intensities: Vec4) -> Vec4 {
        Vec4::from_array(self.picture.opacities_of(intensities.to_array())) * self.dimming
    }
}

impl Layer {
    fn of(
        scene: &Scene,
        scale: f32,
        stroke: impl Fn(usize) -> Stroke + Sync,
        edges: &Edges,
        nodes: &[u32],
    ) -> Self {
        const MARKS_PER_TASK: usize = 4096;
        let (Scene { picture, looks, positions, .. }, canvas) = (*scene, scene.canvas());
        let on_sheet = |point: Vec2| (point - canvas.low) * scale;
        let surroundings = |stroke: &Stroke| canvas.grown(Vec2::splat(4.0 * stroke.width + 8.0));
        let strokes = |count| {
            let all = (0..count).into_par_iter().with_min_len(MARKS_PER_TASK).map(&stroke);
            all.filter(|stroke| stroke.opacity > 0.0 && stroke.width > 0.0)
        };
        let band = |stroke: Stroke| {
            let Stroke {
                ends: [start, end],
                colours: [first, last],
                width,
                opacity,
                intensity,
                ..
            } = stroke;
            let shares = surroundings(&stroke).shares_inside([start, end])?;
            let ends = shares.map(|share| on_sheet(start.lerp(end, share)));
            let colours = if shares == [0.0, 1.0] {
                [first, last]
            } else {
                shares.map(|share| mix(first, last, share))
            };
            let intensity =
                shares.map(|share| intensity[0] + (intensity[1] - intensity[0]) * share);
            Some(Band { ends, colours, width: width * scale, opacity, intensity })
        };
        let arrowheads = |stroke: Stroke| {
            (0..2).filter_map(move |end| {
                let corners = stroke.arrowheads[end]
                    .filter(|[tip, ..]| surroundings(&stroke).contains(*tip))?;
                let (colour, opacity) = (stroke.colours[end], stroke.arrowhead_opacity[end]);
                Some(Triangle { corners: corners.map(on_sheet), colour, opacity })
            })
        };
        let with_heads = if picture.arrowhead_length() > 0.0 { edges.len() } else { 0 };
        let mut layer = Self {
            bands: strokes(edges.len()).filter_map(band).collect(),
            arrowheads: strokes(with_heads).flat_map_iter(arrowheads).collect(),
            ..Self::default()
        };
        let rings = edges.loops.iter().map(|&one| picture.ring_of_loop(looks, one, positions));
        let rings = rings.filter(|ring| {
            ring.opacity > 0.0 && canvas.grown(Vec2::splat(ring.radius)).contains(ring.centre)
        });
        layer.loops.extend(rings.map(|ring| ring.shifted(-canvas.low).scaled(scale)));
        let disc = |&node: &u32| picture.disc(looks, node as usize, positions[node as usize]);
        let mut discs: Vec<_> = nodes.par_iter().with_min_len(MARKS_PER_TASK).map(disc).collect();
        discs.retain(|disc| canvas.grown(Vec2::splat(disc.radius + 1.0)).contains(disc.centre));
        discs.sort_by(|one, other| (one.nearness + 0.0).total_cmp(&(other.nearness + 0.0)));
        layer.discs.extend(discs.into_iter().map(|disc| Disc {
            centre: on_sheet(disc.centre),
            radius: (disc.radius * scale).max(Disc::MIN_RADIUS),
            colour: disc.colour,
            opacity: (disc.radius * scale / Disc::MIN_RADIUS).clamp(0.4, 1.0),
        }));
        layer
    }
}
