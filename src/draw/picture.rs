//! Everything that decides a picture, apart from the graph, its positions and its looks.

use glam::{Vec2, Vec3};

use super::{Camera, Grain, Looks, Theme};

/// A view of a layout. Lengths are in points, so it holds for any renderer and resolution.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Picture {
    pub camera: Camera,
    pub size: Vec2,
    pub grain: Grain,
    pub theme: Theme,
    /// A node that is drawn at this place, wherever the simulation has it yet.
    pub held: Option<(usize, Vec3)>,
}

impl Picture {
    /// The radius of a node of size 1: a share of the room it has, levelling off when near.
    pub fn node_radius(&self) -> f32 {
        const LARGEST: f32 = 11.0;
        let in_proportion = 0.3 * self.grain.spacing * self.camera.points_per_unit;
        in_proportion / (1.0 + in_proportion / LARGEST)
    }

    pub fn contains(&self, position: Vec3) -> bool {
        self.camera.canvas_from_layout(position).abs().cmple(self.size / 2.0).all()
    }

    pub fn edge_width(&self) -> f32 {
        (0.22 * self.node_radius()).clamp(0.8, 1.6)
    }

    /// The opacity of one short edge: the more edges share a point, the less.
    pub fn edge_opacity(&self) -> f32 {
        const CROWD_OPACITY: f32 = 0.7;
        const LONE_OPACITY: f32 = 0.9;
        let overlap = self.grain.ink_density * self.edge_width() / self.camera.points_per_unit;
        // Less than in proportion, so that a crowd still looks denser than a few.
        LONE_OPACITY / (1.0 + 4.0 * overlap * LONE_OPACITY / CROWD_OPACITY).powf(0.8)
    }

    /// The node at `point` of the canvas, among those of at least `least_radius`.
    pub fn node_at(
        &self,
        point: Vec2,
        least_radius: f32,
        positions: &[Vec3],
        looks: &Looks,
    ) -> Option<usize> {
        const SLACK: f32 = 3.0;
        let unit_radius = self.node_radius();
        let hits =
            positions.iter().zip(&looks.nodes).enumerate().filter_map(|(node, (&at, look))| {
                let radius = unit_radius * look.size;
                if radius < least_radius {
                    return None;
                }
                let gap = self.camera.canvas_from_layout(at).distance(point) - radius;
                (gap <= SLACK).then_some((node, gap))
            });
        hits.min_by(|(_, one), (_, other)| one.total_cmp(other)).map(|(node, _)| node)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zooming_out_shrinks_nodes_and_fades_edges() {
        let at_zoom = |points_per_unit| Picture {
            camera: Camera { points_per_unit, ..Camera::default() },
            size: Vec2::splat(500.0),
            grain: Grain { spacing: 1.0, fade_length: 4.0, ink_density: 5.0 },
            theme: Theme::DARK,
            held: None,
        };
        let (far, near) = (at_zoom(1.0), at_zoom(1e4));
        assert!(far.edge_opacity() < 0.1 && near.edge_opacity() > 0.8);
        assert!(far.node_radius() < 0.5 && (8.0..12.0).contains(&near.node_radius()));
    }
}
