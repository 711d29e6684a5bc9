//! Positions for the full graph while a coarser level is simulated.

use glam::Vec3;

use super::coarsen::DROPPED;
use super::extent::Extent;
use super::levels::Level;
use super::start;
use crate::graph::Random;

pub(super) struct Preview {
    /// Each node's stand-in, and its fixed offset from there. A node without one waits on the rim.
    stand_ins: Vec<(u32, Vec3)>,
}

impl Preview {
    /// For the last of `levels`, on which a node of the full graph takes up `spacing`.
    pub fn new(levels: &[Level], spacing: f32) -> Self {
        let (full, coarse) = (&levels[0], &levels[levels.len() - 1]);
        let dimensions = full.system.dimensions;
        let stand_in = |node| {
            levels[1..].iter().fold(node, |node, level| {
                level.parents.get(node as usize).copied().unwrap_or(DROPPED)
            })
        };
        let stand_ins: Vec<u32> = (0..full.system.node_count() as u32).map(stand_in).collect();
        let mut crowds = vec![0; coarse.system.node_count()];
        stand_ins
            .iter()
            .filter(|&&node| node != DROPPED)
            .for_each(|&node| crowds[node as usize] += 1);
        let mut random = Random::new(0);
        let with_offset = |(node, &component): (u32, &u32)| {
            let offset = start::scatter(&mut random, dimensions);
            match crowds.get(node as usize) {
                Some(&crowd) => (node, offset * start::radius(crowd, dimensions) * spacing),
                None => {
                    (node, glam::Vec2::from_angle(component as f32).extend(0.0) + offset * 0.005)
                }
            }
        };
        Self {
            stand_ins: stand_ins
                .into_iter()
                .zip(&full.components.of_node)
                .map(with_offset)
                .collect(),
        }
    }

    pub fn stand_in(&self, node: usize) -> Option<usize> {
        Some(self.stand_ins[node].0).filter(|&node| node != DROPPED).map(|node| node as usize)
    }

    pub fn spread(&self, positions: &[Vec3], extent: &Extent) -> Vec<Vec3> {
        let rim =
            positions.iter().map(|position| position.distance(extent.centre)).fold(0.0, f32::max);
        let position = |&(node, offset): &(u32, Vec3)| {
            positions
                .get(node as usize)
                .map_or(extent.centre + offset * rim, |&position| position + offset)
        };
        self.stand_ins.iter().map(position).collect()
    }
}
