//! A start without crossings for a forest, where forces alone would leave branches across each other.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};

use super::levels::Level;
use super::start;
use crate::graph::Random;

/// A tree that shrinks to its size keeps its order better than one that grows to it.
const ROOMINESS: f32 = 3.0;
/// Breaks the symmetry, so that tries differ.
const JITTER: f32 = 0.1;

pub(super) fn is_forest(level: &Level) -> bool {
    level.system.adjacency.edge_count() + level.components.count() == level.system.node_count()
}

/// Each tree about the origin, in rings round its centroid; a branch's wedge goes by its size.
pub(super) fn positions(level: &Level, unit: f32, random: &mut Random) -> Vec<Vec3> {
    let Level { system, components, .. } = level;
    let mut roots = vec![0; components.count()];
    for (&component, node) in components.of_node.iter().zip(0..) {
        roots[component as usize] = node;
    }
    // The last node from the root that still carries more than half of its tree is the centroid.
    let any_way_up = Rooted::at(level, &roots);
    for &node in &any_way_up.order {
        let component = components.of_node[node as usize] as usize;
        if 2 * any_way_up.sizes[node as usize] > components.sizes[component] {
            roots[component] = node;
        }
    }

    let Rooted { order, parents, depths, sizes } = Rooted::at(level, &roots);
    let mut total_depths = vec![0_u64; components.count()];
    components
        .of_node
        .iter()
        .zip(&depths)
        .for_each(|(&component, &depth)| total_depths[component as usize] += u64::from(depth));
    // What is left of each node's wedge for its next child, and the angle that a descendant gets.
    let mut wedges = vec![(0.0, 0.0); system.node_count()];
    let mut positions = vec![Vec3::ZERO; system.node_count()];
    for node in order.into_iter().map(|node| node as usize) {
        let (parent, size) = (parents[node] as usize, sizes[node] as f32);
        let (from, width) =
            if parent == node { (0.0, TAU) } else { (wedges[parent].0, wedges[parent].1 * size) };
        wedges[parent].0 += width;
        wedges[node] = (from, width / (size - 1.0).max(1.0));

        let component = components.of_node[node] as usize;
        let count = components.sizes[component] as usize;
        let ring = start::radius(count, system.dimensions) * count as f32
            / total_depths[component].max(1) as f32;
        positions[node] = Vec2::from_angle(from + width / 2.0).extend(0.0)
            * depths[node] as f32
            * (ring * ROOMINESS).max(1.0)
            * unit;
        positions[node] += start::scatter(random, system.dimensions) * JITTER * unit;
    }
    positions
}

/// A forest hung from one root per tree.
struct Rooted {
    /// Parents before their children.
    order: Vec<u32>,
    /// A root is its own parent.
    parents: Vec<u32>,
    depths: Vec<u32>,
    /// The nodes in each branch.
    sizes: Vec<u32>,
}

impl Rooted {
    fn at(level: &Level, roots: &[u32]) -> Self {
        let adjacency = &level.system.adjacency;
        let count = adjacency.node_count();
        let (mut order, mut parents, mut depths) =
            (Vec::new(), Vec::from_iter(0..count as u32), vec![u32::MAX; count]);
        for (node, depth) in adjacency.breadth_first(roots.iter().copied()) {
            order.push(node);
            depths[node as usize] = depth;
            let above = adjacency
                .row(node as usize)
                .iter()
                .find(|&&neighbour| depths[neighbour as usize] < depth);
            parents[node as usize] = above.copied().unwrap_or(node);
        }
        let mut sizes = vec![1; count];
        for &node in order.iter().rev().filter(|&&node| parents[node as usize] != node) {
            sizes[parents[node as usize] as usize] += sizes[node as usize];
        }
        Self { order, parents, depths, sizes }
    }
}
