//! Barnes–Hut repulsion, in a far and a near walk that both fill all 16 lanes.
//!
//! The far cells are shared by a group of nodes, so the work per node hardly grows with the graph.
//! A walk only lists what pushes. The pushes are then summed in a loop that has no decisions.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use glam::Vec4;
use rayon::prelude::*;

use super::Cpu;
use super::far::Far;
use super::lanes::{LANES, transposed, vectorized};
use super::laws::Push;
use super::near::Near;
use super::targets::Targets;
use super::tree::Tree;
use crate::physics::Tick;

/// The nodes that share a far walk.
pub(super) const BLOCK: usize = LANES * LANES;

/// The walks' lists, kept from tick to tick for each thread.
pub(super) struct Walks<const D: usize>(Vec<Mutex<(Far<D>, Near)>>);

impl<const D: usize> Default for Walks<D> {
    fn default() -> Self {
        Self((0..rayon::current_num_threads()).map(|_| Mutex::default()).collect())
    }
}

/// Writes the force on a unit charge at each of `places`, which start at a whole block, and
/// returns the number of forces evaluated.
pub(super) fn run<const D: usize>(
    cpu: Cpu,
    tree: &Tree,
    tick: &Tick,
    places: Range<usize>,
    walks: &Walks<D>,
    fields: &mut [Vec4],
) -> u64 {
    if tree.is_flat() {
        return all_pairs::<D>(cpu, &tree.nodes, tick, fields);
    }
    let blocks = fields[places.clone()].par_chunks_mut(BLOCK).enumerate().with_min_len(2);
    let block = |(block, fields): (usize, &mut [Vec4])| {
        let own = &walks.0[rayon::current_thread_index().unwrap_or(0) % walks.0.len()];
        let (far, near) = &mut *own.lock().unwrap_or_else(PoisonError::into_inner);
        let (push, fields) = (Push::new(tick), fields.as_chunks_mut::<LANES>().0);
        let first = places.start / LANES + block * LANES;
        let groups = first..first + fields.len();
        let far_pushes = vectorized!(cpu, simd => far.walk(simd, tree, tick, groups));
        vectorized!(cpu, simd => {
            let mut interactions = far_pushes;
            for (lane, fields) in fields.iter_mut().enumerate() {
                let nodes = transposed(simd, &tree.nodes.as_chunks().0[first + lane]);
                let sources = near.walk(tree, far, lane, &std::array::from_fn(|axis| nodes[axis]));
                let mut targets = Targets::new(&nodes);
                far.push(simd, lane, &mut targets);
                targets.finish(simd, push, sources, fields);
                interactions += (LANES * sources.len()) as u64;
            }
            interactions
        })
    };
    blocks.map(block).sum()
}

fn all_pairs<const D: usize>(cpu: Cpu, nodes: &[Vec4], tick: &Tick, fields: &mut [Vec4]) -> u64 {
    vectorized!(cpu, simd => {
        for (group, fields) in nodes.as_chunks().0.iter().zip(fields.as_chunks_mut().0) {
            Targets::<D>::new(&transposed(simd, group)).finish(simd, Push::new(tick), nodes, fields);
        }
    });
    (nodes.len() * nodes.len()) as u64
}
