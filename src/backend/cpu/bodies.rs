//! The nodes' state, stored by rank.

use std::cmp::Reverse;

use glam::{Vec3, Vec4};
use rayon::prelude::*;

use super::lanes::{LANES, Packet};
use crate::graph::Adjacency;
use crate::physics::{NodeConstraint, System};

/// Ranks come in windows of this many. Within one, the nodes are ordered by degree, so that the
/// 16 rows of a packet are about equally long.
pub(super) const WINDOW: usize = 512;

/// Every list but `rank_of_node` is padded to whole packets with nodes that neither push nor move.
pub(super) struct Bodies {
    /// Position and charge.
    pub points: Vec<Vec4>,
    /// Velocity, and 0 for a pinned node, else 1.
    pub motions: Vec<Packet>,
    /// Empty while no node has a constraint.
    pub constraints: Vec<Vec4>,
    pub node_of_rank: Vec<u32>,
    pub rank_of_node: Vec<u32>,
}

impl Bodies {
    /// At rest, with the nodes' numbers as their ranks.
    pub fn new(system: &System, positions: &[Vec3]) -> Self {
        let count = positions.len();
        let padded = count.next_multiple_of(LANES);
        let mut points: Vec<Vec4> = Vec::with_capacity(padded);
        points.extend(
            positions
                .iter()
                .zip(&system.charges)
                .map(|(position, &charge)| position.extend(charge)),
        );
        points.resize(padded, Vec4::ZERO);
        let mut bodies = Self {
            points,
            motions: vec![Packet::default(); padded / LANES],
            constraints: Vec::new(),
            node_of_rank: (0..padded as u32).collect(),
            rank_of_node: (0..count as u32).collect(),
        };
        for (node, &pinned) in system.pinned.iter().enumerate() {
            bodies.place(node, None, pinned);
        }
        bodies
    }

    pub fn place(&mut self, node: usize, position: Option<Vec3>, pinned: bool) {
        let rank = self.rank_of_node[node] as usize;
        if let Some(position) = position {
            self.points[rank] = position.extend(self.points[rank].w);
        }
        self.set_motion(node, Vec3::ZERO.extend(f32::from(!pinned)));
    }

    pub fn set_motion(&mut self, node: usize, motion: Vec4) {
        let rank = self.rank_of_node[node] as usize;
        for (line, value) in self.motions[rank / LANES].iter_mut().zip(motion.to_array()) {
            line.0[rank % LANES] = value;
        }
    }

    pub fn set_constraints(&mut self, constraints: &[NodeConstraint]) {
        let of_node = |node: usize| {
            constraints
                .get(node)
                .map_or(Vec4::ZERO, |constraint| constraint.counter_push.extend(constraint.freedom))
        };
        self.constraints = by_index(&self.node_of_rank, of_node);
    }

    /// Stores the nodes about as `order` has them, and rewrites `order` in the new ranks.
    pub fn assign_ranks(&mut self, order: &mut [u32], adjacency: &Adjacency) {
        let mut old_ranks: Vec<u32> =
            order.iter().copied().chain(order.len() as u32..self.points.len() as u32).collect();
        let node_of_old = std::mem::take(&mut self.node_of_rank);
        old_ranks[..order.len()].par_chunks_mut(WINDOW).for_each(|window| {
            window.sort_by_cached_key(|&old| {
                Reverse(adjacency.degree(node_of_old[old as usize] as usize))
            });
        });
        self.points = by_index(&old_ranks, |old| self.points[old]);
        if !self.constraints.is_empty() {
            self.constraints = by_index(&old_ranks, |old| self.constraints[old]);
        }
        self.node_of_rank = by_index(&old_ranks, |old| node_of_old[old]);
        let motion = |old: u32, line: usize| {
            self.motions[old as usize / LANES][line].0[old as usize % LANES]
        };
        let packets = old_ranks.as_chunks::<LANES>().0.par_iter().with_min_len(WINDOW);
        self.motions = packets
            .map(|olds| {
                std::array::from_fn(|line| super::lanes::Line(olds.map(|old| motion(old, line))))
            })
            .collect();
        for (&node, rank) in self.node_of_rank[..order.len()].iter().zip(0..) {
            self.rank_of_node[node as usize] = rank;
        }
        for rank in order {
            *rank = self.rank_of_node[node_of_old[*rank as usize] as usize];
        }
    }

    /// The first three lines of `packets`.
    pub fn vectors_by_node(&self, packets: &[Packet]) -> Vec<Vec3> {
        self.by_node(|rank| {
            Vec3::from([0, 1, 2].map(|axis| packets[rank / LANES][axis].0[rank % LANES]))
        })
    }

    /// `value_at` each node's rank.
    pub fn by_node<T: Send>(&self, value_at: impl Fn(usize) -> T + Sync) -> Vec<T> {
        by_index(&self.rank_of_node, value_at)
    }
}

fn by_index<T: Send>(indices: &[u32], value_at: impl Fn(usize) -> T + Sync) -> Vec<T> {
    indices.par_iter().with_min_len(8192).map(|&index| value_at(index as usize)).collect()
}
