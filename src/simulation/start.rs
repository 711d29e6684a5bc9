//! Where the nodes are before the first tick.

use std::f32::consts::TAU;

use glam::{DVec3, Vec3};

use crate::graph::Random;
use crate::physics::{Dimensions, SimulationError, Start};

/// The radius of a disc or ball that gives each of `count` nodes about one unit of room.
pub(super) fn radius(count: usize, dimensions: Dimensions) -> f32 {
    0.6 * (count as f32).powf(1.0 / dimensions.count() as f32)
}

/// Uniform in the unit disc or ball.
pub(super) fn scatter(random: &mut Random, dimensions: Dimensions) -> Vec3 {
    loop {
        let point =
            dimensions.project(Vec3::new(random.unit(), random.unit(), random.unit()) * 2.0 - 1.0);
        if point.length_squared() < 1.0 {
            return point;
        }
    }
}

pub(super) fn positions(
    start: Start,
    count: usize,
    given: Option<&[Vec3]>,
    dimensions: Dimensions,
    seed: u64,
) -> Result<Vec<Vec3>, SimulationError> {
    let radius = radius(count, dimensions);
    let mut random = Random::new(seed);
    let mut anywhere = || scatter(&mut random, dimensions) * radius;
    Ok(match start {
        Start::Random => (0..count).map(|_| anywhere()).collect(),
        Start::Circle => (0..count)
            .map(|node| {
                glam::Vec2::from_angle(TAU * node as f32 / count as f32).extend(0.0) * radius
            })
            .collect(),
        Start::Given => {
            let given = given
                .ok_or(SimulationError::NoPositions)?
                .iter()
                .map(|&position| dimensions.project(position));
            given.map(|position| if position.is_finite() { position } else { anywhere() }).collect()
        }
    })
}

/// The mean position, and the root mean square distance from it.
pub(super) fn centre_and_spread(positions: &[Vec3]) -> (DVec3, f64) {
    let points = || positions.iter().map(|position| position.as_dvec3());
    let count = positions.len().max(1) as f64;
    let centre = points().sum::<DVec3>() / count;
    (centre, (points().map(|point| point.distance_squared(centre)).sum::<f64>() / count).sqrt())
}

/// Moves and scales positions in another tool's units, such as pixels or degrees, to ours.
pub(super) fn bring_to_scale(positions: &mut [Vec3], dimensions: Dimensions) {
    const TOLERATED_RATIO: f64 = 30.0;
    let natural = f64::from(radius(positions.len(), dimensions));
    let (centre, spread) = centre_and_spread(positions);
    let has_our_scale = (natural / TOLERATED_RATIO..natural * TOLERATED_RATIO).contains(&spread);
    if has_our_scale && centre.length() < natural * TOLERATED_RATIO {
        return;
    }
    let scale = if has_our_scale || spread == 0.0 { 1.0 } else { natural / spread };
    for position in positions {
        *position = ((position.as_dvec3() - centre) * scale).as_vec3();
    }
}
