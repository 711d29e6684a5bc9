//! Everything that decides a picture, apart from the graph, its positions and its looks.

use glam::{Vec2, Vec3};

use super::{Camera, DensityStats, Looks, Style, Theme};

const RADIUS_PER_SPACING: f32 = 0.3;
/// However many edges pile up, they stay dimmer than a node.
pub(super) const DENSEST_OPACITY: f32 = 0.8;
/// The weight of the square root that keeps a lone edge visible when dense parts elsewhere make
/// every edge faint.
pub(super) const LONE_EDGE_BOOST: f32 = 0.8;

/// A view of a layout. Lengths are in points, so it holds for any renderer and resolution.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Picture {
    pub camera: Camera,
    pub size: Vec2,
    pub density: DensityStats,
    pub theme: Theme,
    pub mark_style: MarkStyle,
    /// The node that is being dragged, and where to draw it before the simulation has caught up.
    pub held: Option<(usize, Vec3)>,
}

/// The parts of the style and the looks that decide the size and opacity of all marks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MarkStyle {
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
        let mark_style = MarkStyle {
            node_scale: factor(style.node_scale),
            edge_width: factor(style.edge_width),
            edge_opacity: factor(style.edge_opacity),
            has_arrowheads: style.arrowheads
                && (0..2).any(|end| looks.edges.look(0).points_at(end)),
            has_edge_colours: looks.edges.has_colours,
            has_true_radii: looks.has_true_radii,
        };
        Self { camera, size, density, theme: style.colours(), mark_style, held: None }
    }

    /// The radius of a node of size 1.
    pub fn node_radius(&self) -> f32 {
        if self.mark_style.has_true_radii {
            return self.camera.points_per_unit;
        }
        let share = if self.mark_style.has_edge_colours { 0.75 } else { 1.0 };
        self.base_radius() * self.mark_style.node_scale * share
    }

    /// The upper bound of [`Self::node_radius`] over all zooms, in layout units.
    pub fn largest_node_radius(&self) -> f32 {
        RADIUS_PER_SPACING * self.density.spacing * self.mark_style.node_scale
    }

    /// A share of the spacing between nodes on the canvas, levelling off when zoomed in.
    fn base_radius(&self) -> f32 {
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
        let (share, widest) =
            if self.mark_style.has_edge_colours { (0.7, 4.0) } else { (0.22, 1.6) };
        (share * self.base_radius()).clamp(0.8, widest) * self.mark_style.edge_width
    }

    /// An edge of this length on the canvas is half as strong as a very short one.
    pub(crate) fn fade_length(&self) -> f32 {
        self.density.fade_length * self.camera.points_per_unit
    }

    /// Zero without arrowheads.
    pub(crate) fn arrowhead_length(&self) -> f32 {
        let length = (1.2 * self.base_radius()).max(2.6 * self.edge_width());
        if self.mark_style.has_arrowheads && self.detail_opacity() > 0.0 { length } else { 0.0 }
    }

    /// Arrowheads and loops fade in as they become large enough to be read.
    pub(crate) fn detail_opacity(&self) -> f32 {
        let closeness = (self.base_radius() - 2.3).clamp(0.0, 1.0);
        0.85 * closeness * self.mark_style.edge_opacity.min(1.0)
    }

    /// The opacity where overlapping edges sum to `intensity`. WGSL: `compose_fragment`.
    /// The page: `compose` in `shaders.js`.
    pub fn opacity_of_intensity(&self, intensity: f32) -> f32 {
        self.opacities_of([intensity])[0]
    }

    /// [`Self::opacity_of_intensity`], in a form that vectorises.
    #[inline]
    pub fn opacities_of<const COUNT: usize>(&self, intensities: [f32; COUNT]) -> [f32; COUNT] {
        let densities = intensities.map(|intensity| intensity + LONE_EDGE_BOOST * intensity.sqrt());
        if self.mark_style.has_edge_colours {
            densities.map(|density| 1.0 - (-density * (1.0 + 2.0 * density)).exp())
        } else {
            densities.map(|density| DENSEST_OPACITY * density / (DENSEST_OPACITY + density))
        }
    }

    /// The intensity of one short edge, which falls as more edges overlap.
    pub fn edge_opacity(&self) -> f32 {
        const CROWD_OPACITY: f32 = 0.7;
        const LONE_OPACITY: f32 = 0.9;
        let overlap = self.density.edge_density * self.edge_width() / self.camera.points_per_unit;
        // Sublinear, so that dense parts still look denser than sparse ones.
        let crowding = (1.0 + 4.0 * overlap * LONE_OPACITY / CROWD_OPACITY).powf(0.8);
        self.mark_style.edge_opacity * LONE_OPACITY / crowding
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
                DensityStats { spacing: 1.0, fade_length: 4.0, edge_density: 5.0, depth: 0.0 };
            Picture::plain(Camera { points_per_unit, ..Camera::default() }, 500.0, density)
        };
        let (far, near) = (at_zoom(1.0), at_zoom(1e4));
        assert!(far.edge_opacity() < 0.1 && near.edge_opacity() > 0.8);
        assert!(far.node_radius() < 0.5 && (8.0..12.0).contains(&near.node_radius()));
    }
}
