//! The camera's way to a node: out, across and in again (van Wijk and Nuij's smooth zooming).

use glam::{Vec2, Vec3};

use crate::scene::{Camera, DensityStats};

/// A journey of the camera, whose goal may move meanwhile.
#[derive(Clone, Copy)]
pub(super) struct Flight {
    start: Camera,
    elapsed_seconds: f32,
}

impl Flight {
    pub fn leaving(start: Camera) -> Self {
        Self { start, elapsed_seconds: 0.0 }
    }

    /// The camera `seconds` later, or `None` on arrival. The canvas is `width` points wide.
    pub fn advance(&mut self, goal: &Camera, width: f32, seconds: f32) -> Option<Camera> {
        self.elapsed_seconds += seconds;
        let [first, last] =
            [&self.start, goal].map(|camera| f64::from(width.max(1.0) / camera.points_per_unit));
        // The formulas divide by the distance.
        let distance =
            f64::from(self.start.centre.distance(goal.centre)).max(1e-4 * first.min(last));
        let [departure, arrival] = [(first, 1.0), (last, -1.0)].map(|(span, sign)| {
            let rise = last * last - first * first + sign * 4.0 * distance * distance;
            -(rise / (4.0 * span * distance)).asinh()
        });
        let duration = (0.35 + 0.17 * (arrival - departure)).min(1.3);
        let time = f64::from(self.elapsed_seconds) / duration;
        (time < 1.0).then(|| {
            let eased = time * time * (3.0 - 2.0 * time);
            let here = departure + eased * (arrival - departure);
            let share = first / (2.0 * distance) * (here - departure).sinh() / here.cosh();
            Camera {
                centre: self.start.centre.lerp(goal.centre, share as f32),
                points_per_unit: self.start.points_per_unit
                    * (here.cosh() / departure.cosh()) as f32,
                ..*goal
            }
        })
    }
}

/// A camera on `centre` that shows its `neighbours` in `size` points. Far outliers are left out, as
/// they would squeeze the others together.
pub(super) fn view_around(
    camera: Camera,
    centre: Vec3,
    neighbours: impl Iterator<Item = Vec3>,
    density: DensityStats,
    size: Vec2,
) -> Camera {
    const MAX_POINTS_PER_SPACING: f32 = 160.0;
    const FILLED_SHARE: f32 = 0.8;
    let camera = Camera { centre, points_per_unit: 1.0, ..camera };
    let room = size.max(Vec2::ONE) * FILLED_SHARE / 2.0;
    let mut reaches: Vec<_> =
        neighbours.map(|at| (camera.canvas_from_layout(at).abs() / room).max_element()).collect();
    reaches.sort_unstable_by(f32::total_cmp);
    let bound = reaches.get(reaches.len().saturating_sub(1) / 2).map_or(0.0, |median| 2.5 * median);
    let reach = reaches.into_iter().rfind(|&reach| reach <= bound).unwrap_or(0.0);
    // The neighbours may be much closer than is usual in this layout, or on the very same spot.
    let spacing = (reach * room.min_element()).clamp(density.spacing / 20.0, density.spacing);
    let spacing = if reach > 0.0 { spacing } else { density.spacing };
    Camera { points_per_unit: reach.recip().min(MAX_POINTS_PER_SPACING / spacing), ..camera }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flight_has_no_jump_and_draws_back_on_a_long_way() {
        let camera = |x, points_per_unit| Camera {
            centre: Vec3::X * x,
            points_per_unit,
            ..Camera::default()
        };
        let start = camera(0.0, 50.0);
        for goal in [start, camera(0.0, 900.0), camera(3.0, 1.0), camera(500.0, 50.0)] {
            let mut flight = Flight::leaving(start);
            let way = std::iter::from_fn(|| flight.advance(&goal, 800.0, 0.004));
            let way: Vec<_> = [start].into_iter().chain(way).chain([goal]).collect();
            for step in way.windows(2) {
                let zoom = step[1].points_per_unit / step[0].points_per_unit;
                let shift = step[0].canvas_from_layout(step[1].centre).length();
                assert!((0.9..1.1).contains(&zoom) && shift < 25.0, "{step:?}");
            }
            assert!(goal.centre.x < 100.0 || way[way.len() / 2].points_per_unit < 5.0);
        }
    }
}
