//! Everything that decides a picture, apart from the graph, its positions and its looks.

use glam::{Vec2, Vec3};

use super::{Camera, DensityStats, Looks, Style, Theme};

const RADIUS_PER_SPACING: f32 = 0.3;

/// A view of a layout. Lengths are in points, so it holds for any renderer and resolution.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Picture {
    pub camera: Camera,
    pub size: Vec2,
    pub density: DensityStats,
    pub theme: Theme,
    pub pen: Pen,
    /// A node that is drawn at this place, wherever the simulation has it yet.
    pub held: Option<(usize, Vec3)>,
}

/// What the style and the looks say of the weight of all marks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pen {
    node_scale: f32,
    edge_width: f32,
    edge_opacity: f32,
    has_arrowheads: bool,
    /// Edges with colours of their own are wider and more solid, so that the colours can be read.
    pub(crate) has_edge_colours: bool,
    pub(crate) has_true_radii: bool,
}

impl Picture {
    pub fn new(
        camera: Camera,
        size: Vec2,
        density: DensityStats,
        style: &Style,
        looks: &Looks,
    ) -> Self {
        let factor = |value: f32| value.clamp(0.0, Style::MAX_FACTOR);
        let pen = Pen {
            node_scale: factor(style.node_scale),
            edge_width: factor(style.edge_width),
            edge_opacity: factor(style.edge_opacity),
            has_arrowheads: style.arrowheads
                && (0..2).any(|end| looks.edges.look(0).points_at(end)),
            has_edge_colours: looks.edges.has_colours,
            has_true_radii: looks.has_true_radii,
        };
        Self { camera, size, density, theme: style.theme(), pen, held: None }
    }

    /// The radius of a node of size 1.
    pub fn node_radius(&self) -> f32 {
        if self.pen.has_true_radii {
            return self.camera.points_per_unit;
        }
        let share = if self.pen.has_edge_colours { 0.75 } else { 1.0 };
        self.roomy_radius() * self.pen.node_scale * share
    }

    /// In layout units, what [`Self::node_radius`] stays below at any zoom.
    #[cfg(feature = "viewer")]
    pub fn largest_node_radius(&self) -> f32 {
        RADIUS_PER_SPACING * self.density.spacing * self.pen.node_scale
    }

    /// A share of the room that a node has, levelling off when near.
    fn roomy_radius(&self) -> f32 {
        const LARGEST: f32 = 9.0;
        let in_proportion = RADIUS_PER_SPACING * self.density.spacing * self.camera.points_per_unit;
        in_proportion / (1.0 + in_proportion / LARGEST)
    }

    pub fn has_depth(&self) -> bool {
        self.density.depth > 0.0
    }

    pub fn contains(&self, position: Vec3) -> bool {
        self.camera.canvas_from_layout(position).abs().cmple(self.size / 2.0).all()
    }

    pub fn edge_width(&self) -> f32 {
        let (share, widest) = if self.pen.has_edge_colours { (0.7, 4.0) } else { (0.22, 1.6) };
        (share * self.roomy_radius()).clamp(0.8, widest) * self.pen.edge_width
    }

    /// An edge of this length on the canvas is half as strong as a very short one.
    pub(crate) fn fade_length(&self) -> f32 {
        self.density.fade_length * self.camera.points_per_unit
    }

    /// Zero without arrowheads.
    pub(crate) fn arrowhead_length(&self) -> f32 {
        let length = (1.2 * self.roomy_radius()).max(2.6 * self.edge_width());
        if self.pen.has_arrowheads && self.detail_opacity() > 0.0 { length } else { 0.0 }
    }

    /// Arrowheads and loops fade in as they become large enough to be read.
    pub(crate) fn detail_opacity(&self) -> f32 {
        let closeness = (self.roomy_radius() - 2.3).clamp(0.0, 1.0);
        0.85 * closeness * self.pen.edge_opacity.min(1.0)
    }

    /// The opacity where edges add up to `density`. WGSL: `compose_fragment`.
    pub fn opacity_of_ink(&self, density: f32) -> f32 {
        const DENSEST: f32 = 0.8;
        // The root keeps a lone edge in sight when a crowd elsewhere has thinned the ink.
        let density = density + 0.8 * density.sqrt();
        if self.pen.has_edge_colours {
            1.0 - (-density * (1.0 + 2.0 * density)).exp()
        } else {
            DENSEST * density / (DENSEST + density)
        }
    }

    /// The ink of one short edge: the more edges share a point, the less.
    pub fn edge_opacity(&self) -> f32 {
        const CROWD_OPACITY: f32 = 0.7;
        const LONE_OPACITY: f32 = 0.9;
        let overlap = self.density.ink_density * self.edge_width() / self.camera.points_per_unit;
        // Less than in proportion, so that a crowd still looks denser than a few.
        let crowding = (1.0 + 4.0 * overlap * LONE_OPACITY / CROWD_OPACITY).powf(0.8);
        self.pen.edge_opacity * LONE_OPACITY / crowding
    }
}

#[cfg(test)]
impl Picture {
    /// A square in the default style.
    pub fn plain(camera: Camera, side: f32, density: DensityStats) -> Self {
        let looks = Looks::plain(&crate::graph::Adjacency::from_edges(0, &[]), &Theme::DARK);
        Self::new(camera, Vec2::splat(side), density, &Style::default(), &looks)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zooming_out_shrinks_nodes_and_fades_edges() {
        let at_zoom = |points_per_unit| {
            let density =
                DensityStats { spacing: 1.0, fade_length: 4.0, ink_density: 5.0, depth: 0.0 };
            Picture::plain(Camera { points_per_unit, ..Camera::default() }, 500.0, density)
        };
        let (far, near) = (at_zoom(1.0), at_zoom(1e4));
        assert!(far.edge_opacity() < 0.1 && near.edge_opacity() > 0.8);
        assert!(far.node_radius() < 0.5 && (8.0..12.0).contains(&near.node_radius()));
    }
}
