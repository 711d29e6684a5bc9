//! The discs, strokes, arrowheads and loops of a picture, on the canvas, in points.
//!
//! These are the rules that `draw_graph.wgsl` follows too. From the bottom up a picture is its
//! strokes, arrowheads, loops and discs, and then the same for the emphasis.

use glam::{Vec2, Vec3};

use super::edges::Loop;
use super::looks::DIMMED;
use super::theme::mix;
use super::{Colour, Edges, Looks, Picture};

/// How much larger the nearest node of a 3D layout is, and how much smaller the farthest.
const DEPTH_GROWTH: f32 = 0.35;
/// How much of its strength the farthest has lost.
pub(crate) const DEPTH_FADE: f32 = 0.75;
/// However long an edge is, it keeps this much of its strength.
pub(crate) const FAINTEST_EDGE: f32 = 0.03;
/// From the middle of one parallel stroke to the next, in widths.
pub(crate) const LANE_PITCH: f32 = 1.15;
/// Half the base of an arrowhead, over its length.
pub(crate) const ARROWHEAD_SPREAD: f32 = 0.36;
pub(crate) const LIT_EDGE_WIDTH: f32 = 1.3;
/// How much of its node's radius a loop has, besides two widths of an edge.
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
    /// Beside the nodes' centres, if other strokes run parallel.
    pub ends: [Vec2; 2],
    pub width: f32,
    /// At each end.
    pub colours: [Colour; 2],
    /// Where no other stroke overlaps it.
    pub opacity: f32,
    /// What each end adds where strokes pile up; see [`Picture::opacity_of_ink`].
    pub ink: [f32; 2],
    /// At each end, the tip first. They have the colour of their end, and `arrowhead_opacity`.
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
    pub fn nearness(&self, position: Vec3) -> f32 {
        (position - self.camera.centre).dot(self.nearness_per_unit()).clamp(-1.0, 1.0)
    }

    pub(crate) fn nearness_per_unit(&self) -> Vec3 {
        let towards_viewer = self.camera.view_from_layout.inverse() * Vec3::Z;
        if self.has_depth() { towards_viewer / self.density.depth } else { Vec3::ZERO }
    }

    pub(crate) fn depth_growth(&self) -> f32 {
        if self.pen.has_true_radii { 0.0 } else { DEPTH_GROWTH }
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

    /// Undimmed, and without opacity while the view is too far to read it.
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

    /// Of `looks.edges`.
    pub fn stroke(&self, looks: &Looks, edge: usize, positions: &[Vec3]) -> Stroke {
        let mut stroke = self.bare_stroke(looks, &looks.edges, edge, positions, 1.0);
        let ratio = stroke.ends[0].distance(stroke.ends[1]) / self.fade_length();
        let shortness = (1.0 + ratio * ratio).recip().max(FAINTEST_EDGE);
        let strengths = looks.edges.ends[edge]
            .map(|node| shortness * self.strength(self.nearness(positions[node as usize])));
        let dimming = looks.dimming();
        stroke.ink = strengths.map(|strength| strength * self.edge_opacity());
        stroke.opacity = self.opacity_of_ink(stroke.ink[0].midpoint(stroke.ink[1])) * dimming;
        stroke.arrowhead_opacity =
            strengths.map(|strength| self.detail_opacity() * strength.sqrt() * dimming);
        stroke
    }

    /// Of `highlighted`, the edges of the emphasis.
    pub fn highlighted_stroke(
        &self,
        looks: &Looks,
        highlighted: &Edges,
        edge: usize,
        at: &[Vec3],
    ) -> Stroke {
        let stroke = self.bare_stroke(looks, highlighted, edge, at, LIT_EDGE_WIDTH);
        Stroke { opacity: highlighted_edge_opacity(highlighted.len()), ..stroke }
    }

    fn bare_stroke(
        &self,
        looks: &Looks,
        edges: &Edges,
        edge: usize,
        positions: &[Vec3],
        widening: f32,
    ) -> Stroke {
        let (nodes, look) = (edges.ends[edge].map(|node| node as usize), edges.look(edge));
        let centres = nodes.map(|node| self.camera.canvas_from_layout(positions[node]));
        let (along, span) = (centres[1] - centres[0]).normalize_and_length();
        let width = self.edge_width() * widening;
        // The canvas's y points down.
        let aside = 0.5 * LANE_PITCH * width * f32::from(look.lane);
        let ends = centres.map(|centre| centre - along.perp() * aside);
        let radii = nodes.map(|node| self.radius_at(looks.nodes[node].size, positions[node]));
        let length = self.arrowhead_length();
        let has_room = length > 0.0 && span > radii[0] + radii[1] + 1.5 * length;
        let arrowheads = [0, 1].map(|end| {
            let back = if end == 0 { along } else { -along };
            let tip = ends[end] + back * (radii[end].powi(2) - aside * aside).max(0.0).sqrt();
            let (base, wing) = (tip + back * length, back.perp() * length * ARROWHEAD_SPREAD);
            (has_room && look.points_at(end)).then_some([tip, base + wing, base - wing])
        });
        let colours = nodes.map(|node| look.colour().unwrap_or(looks.nodes[node].colour()));
        Stroke {
            ends,
            width,
            colours,
            opacity: 1.0,
            ink: [0.0; 2],
            arrowheads,
            arrowhead_opacity: [1.0; 2],
        }
    }

    /// What depth leaves of it.
    pub(crate) fn strength(&self, nearness: f32) -> f32 {
        let farness = 0.5 - 0.5 * nearness;
        if self.has_depth() { 1.0 - DEPTH_FADE * farness * farness } else { 1.0 }
    }
}

/// The more edges are highlighted, the fainter each.
pub(crate) fn highlighted_edge_opacity(count: usize) -> f32 {
    (0.9 * (15.0 / count.max(1) as f32).powf(0.28)).clamp(0.1, 0.9)
}
