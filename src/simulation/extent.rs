//! The size of a layout, from which speeds and thresholds are scaled.

use glam::{DVec3, Vec3};
use rayon::prelude::*;

use super::levels::Level;
use super::start;

const SAMPLED_EDGES: usize = 2000;
const NODES_PER_TASK: usize = 16_384;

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
        let (centre, radius) = centre_and_radius(positions, &level.components.of_node);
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
        let middle = lengths.len() / 2;
        let median = match lengths.is_empty() {
            true => 0.0,
            false => *lengths.select_nth_unstable_by(middle, f32::total_cmp).1,
        };
        let or_unit = |length: f32| if length > 1e-3 * unit { length } else { unit };
        Self {
            centre,
            radius: or_unit(radius),
            spacing: or_unit(1.4 * radius / natural_radius),
            edge_length: or_unit(median),
        }
    }
}

/// The mean of all positions, and the root mean square radius of component 0.
fn centre_and_radius(positions: &[Vec3], component_of_node: &[u32]) -> (Vec3, f32) {
    // Offsets from a member keep their digits, wherever the layout lies.
    let member = component_of_node.iter().position(|&component| component == 0);
    let origin = member.map_or(DVec3::ZERO, |member| positions[member].as_dvec3());
    let sums = |(positions, components): (&[Vec3], &[u32])| {
        let (mut all, mut largest, mut squares, mut count) = (DVec3::ZERO, DVec3::ZERO, 0.0, 0.0);
        for (position, &component) in positions.iter().zip(components) {
            let offset = position.as_dvec3() - origin;
            all += offset;
            if component == 0 {
                (largest, squares, count) =
                    (largest + offset, squares + offset.length_squared(), count + 1.0);
            }
        }
        [all, largest, DVec3::new(squares, count, 0.0)]
    };
    let tasks =
        positions.par_chunks(NODES_PER_TASK).zip(component_of_node.par_chunks(NODES_PER_TASK));
    let parts: Vec<_> = tasks.map(sums).collect();
    let [all, largest, DVec3 { x: squares, y: count, .. }] =
        [0, 1, 2].map(|column| parts.iter().map(|part| part[column]).sum());
    let variance = squares / count.max(1.0) - (largest / count.max(1.0)).length_squared();
    ((origin + all / positions.len().max(1) as f64).as_vec3(), variance.max(0.0).sqrt() as f32)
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
