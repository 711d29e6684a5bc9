//! Where the nodes are before the first tick.

use std::f32::consts::TAU;

use glam::{DVec3, Vec3};

use crate::graph::Random;
use crate::physics::{Dimensions, FARTHEST, SimulationError, System};

/// Given positions whose size is within this factor of ours are taken to be in our units.
const TOLERATED_RATIO: f64 = 30.0;
/// Single precision is ample this far from the origin. A small layout of ours can drift that far,
/// and must not be moved when it is read back.
const PRECISE_UNITS: f64 = 2000.0;

/// The radius of a disc or ball that gives each of `count` nodes about one unit of room.
pub(super) fn radius(count: usize, dimensions: Dimensions) -> f32 {
    0.6 * match dimensions {
        Dimensions::Two => (count as f32).sqrt(),
        Dimensions::Three => (count as f32).cbrt(),
    }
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

pub(super) fn scattered(system: &System, unit: f32, random: &mut Random) -> Vec<Vec3> {
    let radius = radius(system.node_count(), system.dimensions) * unit;
    (0..system.node_count()).map(|_| scatter(random, system.dimensions) * radius).collect()
}

pub(super) fn circle(system: &System, unit: f32) -> Vec<Vec3> {
    let count = system.node_count();
    let radius = radius(count, system.dimensions) * unit;
    (0..count)
        .map(|node| glam::Vec2::from_angle(TAU * node as f32 / count as f32).extend(0.0) * radius)
        .collect()
}

/// The mean position, and the root mean square distance from it.
pub(super) fn centre_and_spread(positions: impl Iterator<Item = Vec3> + Clone) -> (DVec3, f64) {
    let points = positions.map(|position| position.as_dvec3());
    let count = points.clone().count().max(1) as f64;
    let centre = points.clone().sum::<DVec3>() / count;
    (centre, (points.map(|point| point.distance_squared(centre)).sum::<f64>() / count).sqrt())
}

/// Positions that came with the graph; some may be missing.
pub(super) struct Given {
    pub positions: Vec<Vec3>,
    centre: DVec3,
    /// How many of the positions' units make one of ours.
    foreign_unit: f64,
    is_far_out: bool,
}

impl Given {
    pub fn new(positions: &[Vec3], dimensions: Dimensions, unit: f32) -> Self {
        let positions: Vec<Vec3> =
            positions.iter().map(|&position| dimensions.project(position)).collect();
        let (centre, spread) = median_and_spread(&positions);
        let natural = f64::from(radius(positions.len(), dimensions) * unit);
        let is_ours = spread == 0.0
            || (natural / TOLERATED_RATIO..natural * TOLERATED_RATIO).contains(&spread);
        let is_far_out =
            centre.length() > (natural * TOLERATED_RATIO).max(PRECISE_UNITS * f64::from(unit));
        Self {
            positions,
            centre,
            foreign_unit: if is_ours { 1.0 } else { spread / natural },
            is_far_out,
        }
    }

    pub fn foreign_unit(&self) -> f32 {
        self.foreign_unit as f32
    }

    /// Fails if the positions cannot be simulated as they are.
    pub fn check_reach(&self) -> Result<(), SimulationError> {
        let placed = self.positions.iter().filter(|position| position.is_finite());
        let coordinate = placed.map(|position| position.abs().max_element()).fold(0.0, f32::max);
        if coordinate > FARTHEST { Err(SimulationError::TooFar { coordinate }) } else { Ok(()) }
    }

    /// Moves and scales positions in another tool's units, such as pixels or degrees, to ours.
    /// A stray that is then still out of reach loses its position. Says whether they had to be scaled.
    pub fn convert(&mut self) -> bool {
        let is_foreign = self.foreign_unit != 1.0;
        if is_foreign || self.is_far_out {
            for position in &mut self.positions {
                *position = ((position.as_dvec3() - self.centre) / self.foreign_unit).as_vec3();
            }
            (self.centre, self.foreign_unit) = (DVec3::ZERO, 1.0);
        }
        for position in &mut self.positions {
            if position.abs().max_element() > FARTHEST {
                *position = Vec3::NAN;
            }
        }
        is_foreign
    }

    /// Puts each node without a position among its placed neighbours, or anywhere if it reaches none.
    pub fn completed(self, system: &System, unit: f32, random: &mut Random) -> Vec<Vec3> {
        let mut positions = self.positions;
        let placed: Vec<u32> = (0..positions.len() as u32)
            .filter(|&node| positions[node as usize].is_finite())
            .collect();
        if placed.len() == positions.len() {
            return positions;
        }
        for (node, _) in system.adjacency.breadth_first(placed).filter(|&(_, hops)| hops > 0) {
            let neighbours = system
                .adjacency
                .row(node as usize)
                .iter()
                .map(|&neighbour| positions[neighbour as usize]);
            let among =
                centre_and_spread(neighbours.filter(|position| position.is_finite())).0.as_vec3();
            positions[node as usize] = among + scatter(random, system.dimensions) * unit / 2.0;
        }
        let anywhere = scattered(system, unit, random)
            .into_iter()
            .map(|position| position + self.centre.as_vec3());
        positions
            .into_iter()
            .zip(anywhere)
            .map(|(given, other)| if given.is_finite() { given } else { other })
            .collect()
    }
}

/// The median of the finite positions and their median distance from it, which no stray can move.
fn median_and_spread(positions: &[Vec3]) -> (DVec3, f64) {
    let median = |value: &dyn Fn(DVec3) -> Option<f64>| {
        let finite = positions.iter().filter(|position| position.is_finite());
        let mut values: Vec<f64> =
            finite.filter_map(|position| value(position.as_dvec3())).collect();
        let middle = values.len() / 2;
        if values.is_empty() {
            0.0
        } else {
            *values.select_nth_unstable_by(middle, f64::total_cmp).1
        }
    };
    let centre = DVec3::from([0, 1, 2].map(|axis| median(&|point| Some(point[axis]))));
    (centre, median(&|point| Some(point.distance(centre)).filter(|&distance| distance > 0.0)))
}
