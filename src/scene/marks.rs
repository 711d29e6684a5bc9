//! The discs, strokes, arrowheads and loops of a picture, on the canvas, in points.
//!
//! These are the rules that `draw_graph.wgsl` and the page's `marks.js` follow too. From the bottom
//! up a picture is its strokes, arrowheads, loops and discs, and then the same for the emphasis.

use glam::{Vec2, Vec3};

use super::edges::Loop;
use super::looks::DIMMED;
pub(crate) use super::sample::MIN_EDGE_STRENGTH;
use super::theme::mix;
use super::{Colour, Edges, Looks, Picture};

/// How much larger the nearest node of a 3D layout is, and how much smaller the farthest.
const DEPTH_GROWTH: f32 = 0.35;
/// How much the farthest node fades into the background.
pub(crate) const DEPTH_FADE: f32 = 0.75;
/// The distance between the centres of parallel strokes, in stroke widths.
pub(crate) const LANE_PITCH: f32 = 1.15;
/// Half the base of an arrowhead, over its length.
pub(crate) const ARROWHEAD_SPREAD: f32 = 0.36;
pub(crate) const HIGHLIGHTED_EDGE_WIDTH: f32 = 1.3;
/// A loop's radius is this share of its node's, plus two edge widths.
pub(crate) const LOOP_SHARE: f32 = 0.5;
/// How far a loop's middle lies above its node, in its own radii.
pub(crate) const LOOP_LIFT: f32 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Disc {
    pub centre: Vec2,
    pub radius: f32,
    /// With depth and dimming mixed in.
    pub colour: Colour,
    /// From -1 to 1, and 0 in a flat layout. Nearer discs go on top.
    pub nearness: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stroke {
    /// The nodes' centres, moved sideways if there are parallel strokes.
    pub ends: [Vec2; 2],
    pub width: f32,
    /// At each end.
    pub colours: [Colour; 2],
    /// The opacity where no other stroke overlaps it.
    pub opacity: f32,
    /// What the stroke adds, at each end, to the sum over overlapping strokes; see
    /// [`Picture::opacity_of_intensity`].
    pub intensity: [f32; 2],
    /// A triangle for each end, tip first, in that end's colour.
    pub arrowheads: [Option<[Vec2; 3]>; 2],
    pub arrowhead_opacity: [f32; 2],
}

/// The outline of a circle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ring {
    pub centre: Vec2,
    pub radius: f32,
    pub width: f32,
    pub colour: Colour,
    pub opacity: f32,
}

impl Picture {
    #[inline]
    pub fn nearness(&self, position: Vec3) -> f32 {
        if !self.has_depth() {
            return 0.0;
        }
        (position - self.camera.centre).dot(self.nearness_per_unit()).clamp(-1.0, 1.0)
    }

    pub(crate) fn nearness_per_unit(&self) -> Vec3 {
        let towards_viewer = self.camera.view_from_layout.inverse() * Vec3::Z;
        if self.has_depth() { towards_viewer / self.density.depth } else { Vec3::ZERO }
    }

    pub(crate) fn depth_growth(&self) -> f32 {
        if self.mark_style.has_true_radii { 0.0 } else { DEPTH_GROWTH }
    }

    /// The radius of a node of this size at this place.
    pub fn radius_at(&self, size: f32, position: Vec3) -> f32 {
        self.node_radius() * size * (1.0 + self.depth_growth() * self.nearness(position))
    }

    pub fn disc(&self, looks: &Looks, node: usize, position: Vec3) -> Disc {
        let (look, nearness) = (looks.nodes[node], self.nearness(position));
        let strength = match &looks.emphasis {
            Some(emphasis) if emphasis.is_highlighted[node] => 1.0,
            Some(_) => DIMMED * self.strength(nearness),
            None => self.strength(nearness),
        };
        Disc {
            centre: self.camera.canvas_from_layout(position),
            radius: self.radius_at(look.size, position),
            colour: mix(self.theme.background, look.colour(), strength),
            nearness,
        }
    }

    /// The ring of a self-loop, ignoring the emphasis. It is transparent when zoomed too far out to
    /// be read.
    pub(crate) fn ring_of_loop(&self, looks: &Looks, edge: Loop, positions: &[Vec3]) -> Ring {
        let node = edge.node as usize;
        let (disc, width) = (self.disc(looks, node, positions[node]), self.edge_width());
        let radius = LOOP_SHARE * disc.radius + 2.0 * width;
        Ring {
            centre: disc.centre - Vec2::Y * (disc.radius + LOOP_LIFT * radius),
            radius,
            width,
            colour: edge.colour().unwrap_or(looks.nodes[node].colour()),
            opacity: self.detail_opacity() * self.strength(disc.nearness),
        }
    }

    /// Gives the stroke for each edge of `looks.edges`.
    pub fn strokes(&self, looks: &Looks, positions: &[Vec3]) -> impl Fn(usize) -> Stroke + Sync {
        let (edge_opacity, detail_opacity) = (self.edge_opacity(), self.detail_opacity());
        move |edge| {
            let mut stroke = self.base_stroke(looks, &looks.edges, edge, positions, 1.0);
            let ratio = stroke.ends[0].distance(stroke.ends[1]) / self.fade_length();
            let shortness = (1.0 + ratio * ratio).recip().max(MIN_EDGE_STRENGTH);
            let strengths = looks.edges.ends[edge]
                .map(|node| shortness * self.strength(self.nearness(positions[node as usize])));
            let dimming = looks.dimming();
            stroke.intensity = strengths.map(|strength| strength * edge_opacity);
            stroke.opacity = self
                .opacity_of_intensity(stroke.intensity[0].midpoint(stroke.intensity[1]))
                * dimming;
            stroke.arrowhead_opacity =
                strengths.map(|strength| detail_opacity * strength.sqrt() * dimming);
            stroke
        }
    }

    /// The stroke for an edge of `highlighted`, the edges of the emphasis.
    pub fn highlighted_stroke(
        &self,
        looks: &Looks,
        highlighted: &Edges,
        edge: usize,
        at: &[Vec3],
    ) -> Stroke {
        let stroke = self.base_stroke(looks, highlighted, edge, at, HIGHLIGHTED_EDGE_WIDTH);
        Stroke { opacity: highlighted_edge_opacity(highlighted.len()), ..stroke }
    }

    fn base_stroke(
        &self,
        looks: &Looks,
        edges: &Edges,
        edge: usize,
        positions: &[Vec3],
        widening: f32,
    ) -> Stroke {
        let ([first, last], look) = (edges.ends[edge], edges.look(edge));
        let nodes = [first as usize, last as usize];
        let [start, end] = [positions[nodes[0]], positions[nodes[1]]];
        let [start, end] =
            [self.camera.canvas_from_layout(start), self.camera.canvas_from_layout(end)];
        let (along, span) = (end - start).normalize_and_length();
        let width = self.edge_width() * widening;
        // The canvas's y points down.
        let aside = 0.5 * LANE_PITCH * width * f32::from(look.lane);
        let ends = [start - along.perp() * aside, end - along.perp() * aside];
        let (length, mut arrowheads) = (self.arrowhead_length(), [None; 2]);
        if length > 0.0 {
            let radii = nodes.map(|node| self.radius_at(looks.nodes[node].size, positions[node]));
            let has_room = span > radii[0] + radii[1] + 1.5 * length;
            arrowheads = [0, 1].map(|end| {
                let back = if end == 0 { along } else { -along };
                let tip = ends[end] + back * (radii[end].powi(2) - aside * aside).max(0.0).sqrt();
                let (base, wing) = (tip + back * length, back.perp() * length * ARROWHEAD_SPREAD);
                (has_room && look.points_at(end)).then_some([tip, base + wing, base - wing])
            });
        }
        let colours = nodes.map(|node| look.colour().unwrap_or(looks.nodes[node].colour()));
        Stroke {
            ends,
            width,
            colours,
            opacity: 1.0,
            intensity: [0.0; 2],
            arrowheads,
            arrowhead_opacity: [1.0; 2],
        }
    }

    /// The strength that is left after fading with depth: 1 at the front, and in a flat layout.
    pub(crate) fn strength(&self, nearness: f32) -> f32 {
        let farness = 0.5 - 0.5 * nearness;
        if self.has_depth() { 1.0 - DEPTH_FADE * farness * farness } else { 1.0 }
    }
}

/// The more edges are highlighted, the fainter each.
pub(crate) fn highlighted_edge_opacity(count: usize) -> f32 {
    (0.9 * (15.0 / count.max(1) as f32).powf(0.28)).clamp(0.1, 0.9)
}
