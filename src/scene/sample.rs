//! A sample of a layout, and the statistics that decide its framing, node size and edge opacity.

use glam::Vec3;

use super::camera::range_without_outliers;
use crate::graph::{Adjacency, Random};

/// However long an edge is, it keeps this much of its strength.
pub(crate) const MIN_EDGE_STRENGTH: f32 = 0.03;
const SAMPLED_NODES: usize = 8192;
const SAMPLED_EDGES: usize = 2048;

/// How dense a layout is, in layout units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DensityStats {
    /// The distance between nodes around a typical node.
    pub spacing: f32,
    /// An edge of this length is half as strong as a very short one.
    pub fade_length: f32,
    /// Length of edge per unit of area around a typical node, long edges counting less.
    pub edge_density: f32,
    /// How far a 3D layout reaches from its middle, or zero for a flat one.
    pub depth: f32,
}

impl DensityStats {
    /// Goes `share` of the way to `goal`, so that the picture does not flicker with each sample.
    pub fn approach(&mut self, goal: &Self, share: f32) {
        let ease = |value: &mut f32, goal: f32| {
            let ratio = goal / *value;
            *value = if (ratio - 1.0).abs() < 0.02 { goal } else { *value * ratio.powf(share) };
        };
        ease(&mut self.spacing, goal.spacing);
        ease(&mut self.fade_length, goal.fade_length);
        ease(&mut self.edge_density, goal.edge_density);
        if self.depth > 0.0 && goal.depth > 0.0 {
            ease(&mut self.depth, goal.depth);
        } else {
            self.depth = goal.depth;
        }
    }
}

/// Samples of a layout: the same nodes and edges each time, and few enough to read every frame.
#[derive(Clone, Debug)]
pub(crate) struct LayoutSample {
    /// Some of the nodes, always including the outermost.
    pub nodes: Vec<Vec3>,
    pub edges: Vec<[Vec3; 2]>,
    pub density: DensityStats,
}

impl LayoutSample {
    pub fn of(adjacency: &Adjacency, positions: &[Vec3]) -> Self {
        let mut nodes: Vec<_> =
            sample(positions.len(), SAMPLED_NODES).map(|node| positions[node]).collect();
        let edges: Vec<_> = sample(adjacency.neighbours.len(), SAMPLED_EDGES)
            .map(|slot| {
                let row = adjacency.offsets.partition_point(|&start| start as usize <= slot) - 1;
                [positions[row], positions[adjacency.neighbours[slot] as usize]]
            })
            .collect();

        let mut lengths: Vec<_> = edges.iter().map(|[start, end]| start.distance(*end)).collect();
        let spacing = spacing(&nodes, positions.len());
        let typical_length = median(&mut lengths).filter(|&length| length > 1e-9);
        let spacing = typical_length.map_or(spacing, |length| spacing.min(length));
        let fade_length = 4.0 * typical_length.unwrap_or(spacing);
        let weighted_length = |length: &f32| {
            length * (1.0 / (1.0 + (length / fade_length).powi(2))).max(MIN_EDGE_STRENGTH)
        };
        let length_per_edge =
            lengths.iter().map(weighted_length).sum::<f32>() / lengths.len().max(1) as f32;
        let edges_per_node = adjacency.edge_count() as f32 / positions.len().max(1) as f32;
        let edge_density = (length_per_edge * edges_per_node / (spacing * spacing)).max(1e-12);

        let depth = depth(&nodes);
        if nodes.len() < positions.len() {
            nodes.extend(outermost(positions));
        }
        Self { nodes, edges, density: DensityStats { spacing, fade_length, edge_density, depth } }
    }
}

/// Every index below `count`, or `max_count` of them at random.
fn sample(count: usize, max_count: usize) -> impl Iterator<Item = usize> {
    let mut random = Random::new(0);
    (0..count.min(max_count))
        .map(move |index| if count > max_count { random.below(count) } else { index })
}

fn median(values: &mut [f32]) -> Option<f32> {
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f32::total_cmp).1)
}

fn depth(nodes: &[Vec3]) -> f32 {
    if nodes.iter().all(|node| node.z == nodes[0].z) {
        return 0.0;
    }
    let middle = nodes.iter().sum::<Vec3>() / nodes.len() as f32;
    let mut distances: Vec<_> = nodes.iter().map(|node| node.distance(middle)).collect();
    1.2 * median(&mut distances).unwrap_or(0.0)
}

/// The lowest and the highest position along each axis.
fn outermost(positions: &[Vec3]) -> impl Iterator<Item = Vec3> {
    let mut extremes = [[positions[0]; 2]; 3];
    for &position in positions {
        for (axis, [low, high]) in extremes.iter_mut().enumerate() {
            if position[axis] < low[axis] {
                *low = position;
            } else if position[axis] > high[axis] {
                *high = position;
            }
        }
    }
    extremes.into_iter().flatten()
}

/// The typical distance between nodes. It is estimated from the count in each node's grid cell, so
/// that empty space does not inflate it.
fn spacing(sampled: &[Vec3], node_count: usize) -> f32 {
    if sampled.is_empty() {
        return 1.0;
    }
    let [[left, right], [bottom, top]] = [0, 1].map(|axis| {
        range_without_outliers(&mut sampled.iter().map(|node| node[axis]).collect::<Vec<_>>())
    });
    let side = (sampled.len() / 2).isqrt().max(1);
    let cell_size = (right - left).max(top - bottom) / side as f32;
    if cell_size < 1e-9 {
        return 1.0;
    }
    let index = |offset: f32| ((offset / cell_size) as usize).min(side - 1);
    let cell = |node: &Vec3| index(node.y - bottom) * side + index(node.x - left);
    let mut counts = vec![0.0_f32; side * side];
    sampled.iter().for_each(|node| counts[cell(node)] += 1.0);
    // A geometric mean moves smoothly as nodes cross cells, where a median would jump.
    let log_crowd = sampled.iter().map(|node| counts[cell(node)].ln()).sum::<f32>();
    let crowd = (log_crowd / sampled.len() as f32).exp();
    cell_size / (crowd * node_count as f32 / sampled.len() as f32).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spacing_of_a_lattice_is_measured() {
        let positions: Vec<_> =
            (0..40_000).map(|i| Vec3::new((i % 200) as f32, (i / 200) as f32, 0.0) * 3.0).collect();
        let edges: Vec<_> = (200..40_000).map(|node| [node - 200, node]).collect();
        let density = LayoutSample::of(&Adjacency::from_edges(40_000, &edges), &positions).density;
        assert!((2.3..=3.0).contains(&density.spacing), "{density:?}");
        assert!((0.3..0.55).contains(&density.edge_density), "{density:?}");
    }

    #[test]
    fn degenerate_layouts_have_usable_density_stats() {
        for (count, edges) in [(0, &[][..]), (1, &[]), (3, &[[0, 1]])] {
            let density =
                LayoutSample::of(&Adjacency::from_edges(count, edges), &vec![Vec3::ONE; count])
                    .density;
            let figures = [density.spacing, density.fade_length, density.edge_density];
            assert!(figures.iter().all(|figure| figure.is_normal()), "{density:?}");
        }
    }
}
