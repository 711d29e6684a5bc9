//! Where the layout is seen from.
//!
//! *Canvas* coordinates are in points, from the middle of the picture, with y down.

use glam::{Quat, Vec2, Vec3};

/// An orthographic view. Its orientation is a full rotation, so it serves 3D layouts too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Camera {
    /// The place in the layout that is in the middle of the picture.
    pub centre: Vec3,
    pub view_from_layout: Quat,
    pub points_per_unit: f32,
}

impl Default for Camera {
    fn default() -> Self {
        Self { centre: Vec3::ZERO, view_from_layout: Quat::IDENTITY, points_per_unit: 1.0 }
    }
}

/// The layout's y points up, and the canvas's down.
const FLIP: Vec2 = Vec2::new(1.0, -1.0);

impl Camera {
    #[inline]
    pub fn canvas_from_layout(&self, position: Vec3) -> Vec2 {
        (self.view_from_layout * (position - self.centre)).truncate() * FLIP * self.points_per_unit
    }

    /// The place under `point` that is as deep as the centre.
    pub fn layout_from_canvas(&self, point: Vec2) -> Vec3 {
        let offset = (point * FLIP / self.points_per_unit).extend(0.0);
        self.centre + self.view_from_layout.inverse() * offset
    }

    /// Moves the picture by `shift` points.
    pub fn pan(&mut self, shift: Vec2) {
        self.centre = self.layout_from_canvas(-shift);
    }

    /// Magnifies the picture, leaving what is under `anchor` there.
    pub fn zoom(&mut self, factor: f32, anchor: Vec2) {
        self.pan(-anchor);
        self.points_per_unit *= factor;
        self.pan(anchor);
    }

    /// Turns the picture clockwise about its middle.
    pub fn rotate(&mut self, radians: f32) {
        let turned = Quat::from_rotation_z(-radians) * self.view_from_layout;
        self.view_from_layout = turned.normalize();
    }

    /// Orbits the layout about the centre, as if its near side were dragged right and down by
    /// `radians`.
    pub fn orbit(&mut self, radians: Vec2) {
        let turn = Quat::from_scaled_axis(Vec3::new(radians.y, radians.x, 0.0));
        self.view_from_layout = (turn * self.view_from_layout).normalize();
    }

    /// Looks straight at a flat layout, if an orbit has tilted the view.
    pub fn face_plane(&mut self) {
        if self.view_from_layout.xyz().truncate() != Vec2::ZERO {
            (self.view_from_layout, self.centre.z) = (Quat::IDENTITY, 0.0);
        }
    }

    /// How far `position` lies in front of the centre.
    pub fn nearness(&self, position: Vec3) -> f32 {
        (self.view_from_layout * (position - self.centre)).z
    }

    /// The place under `point` that is as deep as `position`.
    pub fn moved_under(&self, point: Vec2, position: Vec3) -> Vec3 {
        let towards_viewer = self.view_from_layout.inverse() * Vec3::Z;
        self.layout_from_canvas(point) + towards_viewer * self.nearness(position)
    }

    /// The camera with this orientation in which `positions` fill a canvas of `size` points. A few
    /// distant outliers are left outside.
    pub fn fitted(&self, positions: &[Vec3], size: Vec2) -> Self {
        const FILLED_SHARE: f32 = 0.92;
        if positions.is_empty() {
            return *self;
        }
        let mut axes: [Vec<f32>; 3] = Default::default();
        for &position in positions {
            let turned = self.view_from_layout * position;
            axes.iter_mut().zip(turned.to_array()).for_each(|(axis, value)| axis.push(value));
        }
        let ranges = axes.map(|mut axis| range_without_outliers(&mut axis));
        let [low, high] = [0, 1].map(|end| Vec3::from_array(ranges.map(|range| range[end])));
        let extent = (high - low).truncate();
        let extent = if extent.max_element() > 1e-12 { extent } else { Vec2::ONE };
        // A few large discs need more margin than many small ones.
        let filled_share = FILLED_SHARE - 0.5 / (positions.len() as f32).sqrt().max(1.5);
        Self {
            centre: self.view_from_layout.inverse() * low.midpoint(high),
            view_from_layout: self.view_from_layout,
            points_per_unit: filled_share / (extent / size.max(Vec2::ONE)).max_element(),
        }
    }

    /// Moves `share` of the way to `goal`, and snaps to it once the difference is too small to see.
    pub fn approach(&mut self, goal: &Self, share: f32) {
        let zoom = goal.points_per_unit / self.points_per_unit;
        if (zoom - 1.0).abs() < 2e-3 && self.canvas_from_layout(goal.centre).length() < 0.5 {
            *self = *goal;
            return;
        }
        let centre = self.centre.lerp(goal.centre, share);
        // Far from the origin a small step is lost to rounding, and the goal never reached.
        self.centre = if centre == self.centre && share > 0.0 { goal.centre } else { centre };
        self.points_per_unit *= zoom.powf(share);
    }
}

/// The range of `values`, cut off a little beyond their central 99% to leave out outliers.
pub(super) fn range_without_outliers(values: &mut [f32]) -> [f32; 2] {
    let (last, outliers) = (values.len() - 1, values.len() / 200);
    let [lowest, low, high, highest] = [0, outliers, last - outliers, last]
        .map(|rank| *values.select_nth_unstable_by(rank, f32::total_cmp).1);
    let reach = 0.25 * (high - low);
    [lowest.max(low - reach), highest.min(high + reach)]
}

#[cfg(test)]
mod tests {
    use glam::{vec2, vec3};

    use super::*;

    fn turned() -> Camera {
        let mut camera =
            Camera { centre: vec3(5.0, -3.0, 0.0), points_per_unit: 7.0, ..Camera::default() };
        camera.rotate(0.7);
        camera
    }

    #[test]
    fn zooming_keeps_the_anchor_and_panning_carries_it_along() {
        let (mut camera, anchor) = (turned(), vec2(120.0, -45.0));
        let place = camera.layout_from_canvas(anchor);
        camera.zoom(3.0, anchor);
        assert!(camera.canvas_from_layout(place).distance(anchor) < 1e-3);
        camera.pan(vec2(10.0, 20.0));
        assert!(camera.canvas_from_layout(place).distance(vec2(130.0, -25.0)) < 1e-3);
    }

    #[test]
    fn a_fit_shows_the_bulk_and_ignores_an_outlier() {
        let bulk: Vec<_> = (0..900).map(|i| vec3((i % 30) as f32, (i / 30) as f32, 0.0)).collect();
        let all = [bulk.as_slice(), &[vec3(1e6, 0.0, 0.0)]].concat();
        let camera = turned().fitted(&all, vec2(800.0, 600.0));
        let reach = bulk.iter().map(|&p| camera.canvas_from_layout(p).abs()).reduce(Vec2::max);
        let Vec2 { x, y } = reach.unwrap();
        assert!(x < 400.0 && (200.0..300.0).contains(&y), "{reach:?}");
    }

    #[test]
    fn nodes_at_one_spot_fit_and_the_approach_ends() {
        let goal = turned().fitted(&[Vec3::splat(2.0); 3], vec2(800.0, 600.0));
        assert!(goal.points_per_unit.is_normal());
        let mut camera = turned();
        (0..200).for_each(|_| camera.approach(&goal, 0.1));
        assert_eq!(camera, goal);
    }
}
