//! The size of a layout, from which speeds and thresholds are scaled.

use glam::{DVec3, Vec3};

use super::levels::Level;
use super::start::{self, centre_and_spread};

const SAMPLED_EDGES: usize = 2000;

/// Lengths are the layout's own, and above 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub centre: Vec3,
    /// The root mean square distance of the largest component's nodes from their centre.
    pub radius: f32,
    /// The distance between those nodes if they were evenly spread.
    pub spacing: f32,
    /// The median length of an edge.
    pub edge_length: f32,
}

impl Extent {
    pub const UNIT: Self = Self { centre: Vec3::ZERO, radius: 1.0, spacing: 1.0, edge_length: 1.0 };

    /// `unit` stands in for the lengths that a lone node or a graph without edges does not have.
    pub fn of(level: &Level, positions: &[Vec3], unit: f32) -> Self {
        let largest = positions
            .iter()
            .zip(&level.components.of_node)
            .filter(|&(_, &component)| component == 0);
        let radius = centre_and_spread(largest.map(|(&position, _)| position)).1 as f32;
        let natural_radius = start::radius(
            level.components.sizes.first().map_or(1, |&size| size as usize),
            level.system.dimensions,
        );
        let mut lengths: Vec<f32> = sampled_slots(level, SAMPLED_EDGES)
            .map(|(node, slot)| {
                positions[node]
                    .distance(positions[level.system.adjacency.neighbours[slot] as usize])
            })
            .collect();
        lengths.sort_unstable_by(f32::total_cmp);
        let or_unit = |length: f32| if length > 1e-3 * unit { length } else { unit };
        Self {
            centre: centre_and_spread(positions.iter().copied()).0.as_vec3(),
            radius: or_unit(radius),
            spacing: or_unit(1.4 * radius / natural_radius),
            edge_length: or_unit(lengths.get(lengths.len() / 2).copied().unwrap_or(0.0)),
        }
    }
}

/// About `count` slots, evenly spread, each with the node whose row it is in.
pub(super) fn sampled_slots(level: &Level, count: usize) -> impl Iterator<Item = (usize, usize)> {
    let adjacency = &level.system.adjacency;
    let slots = (0..adjacency.neighbours.len()).step_by(adjacency.neighbours.len() / count + 1);
    slots.map(|slot| (adjacency.offsets.partition_point(|&start| start as usize <= slot) - 1, slot))
}

/// The root mean square of the distances that the nodes moved, less the drift of their components.
pub(super) fn movement(level: &Level, before: &[Vec3], after: &[Vec3]) -> f32 {
    let moves = || {
        before.iter().zip(after).zip(&level.components.of_node).map(
            |((&before, &after), &component)| ((after - before).as_dvec3(), component as usize),
        )
    };
    let mut drifts = vec![DVec3::ZERO; level.components.count()];
    moves().for_each(|(moved, component)| {
        drifts[component] += moved / f64::from(level.components.sizes[component])
    });
    let total2: f64 =
        moves().map(|(moved, component)| moved.distance_squared(drifts[component])).sum();
    (total2 / before.len().max(1) as f64).sqrt() as f32
}
