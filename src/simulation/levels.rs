//! Ever coarser versions of a graph.

use std::sync::Arc;

use super::coarsen::{self, Merged};
use crate::graph::{Components, Random};
use crate::physics::System;

/// How much cheaper than the one before a level must be. Small levels cost little, and decide the shape.
const MIN_SAVING: f32 = 2.5;
const MIN_SAVING_WHEN_SMALL: f32 = 1.5;
const SMALL_LEVEL_NODES: usize = 1000;
/// A level this much smaller in nodes is kept even if its edges have not become fewer.
const MAX_SHRINK: usize = 16;
/// The cost of a node in a tick, in edge ends.
const NODE_COST: usize = 24;

/// A graph to simulate. A coarse one is scaled to look to the laws like a graph of ordinary nodes.
#[derive(Clone)]
pub(super) struct Level {
    pub system: Arc<System>,
    pub components: Arc<Components>,
    /// The root of the mean number of original nodes in one of these: the level's unit of length.
    pub scale: f32,
    /// This level's node for each node of the next finer one. Empty on the full graph.
    pub parents: Vec<u32>,
}

impl Level {
    pub fn full(system: Arc<System>, components: Arc<Components>) -> Self {
        Self { system, components, scale: 1.0, parents: Vec::new() }
    }

    fn coarse(merged: &Merged, finer: &Self, parents: Vec<u32>) -> Self {
        let count = merged.system.node_count();
        let components = match finer.components.count() {
            1 => Components { of_node: vec![0; count], sizes: vec![count as u32] },
            _ => Components::new(&merged.system.adjacency),
        };
        let (system, components) = (Arc::clone(&merged.system), Arc::new(components));
        Self { system, components, scale: merged.scale, parents }
    }

    /// The work of one tick, in edge ends.
    pub fn cost(&self) -> usize {
        cost(&self.system)
    }
}

fn cost(system: &System) -> usize {
    NODE_COST * system.node_count() + system.adjacency.neighbours.len()
}

/// `full` and then its coarser levels, until one `is_small_enough` or nothing is left to merge.
pub(super) fn coarsened(
    full: Level,
    is_small_enough: impl Fn(&Level) -> bool,
    random: &mut Random,
) -> Vec<Level> {
    let mut merged = Merged::original(Arc::clone(&full.system));
    let mut levels = vec![full];
    // The node of `merged` for each node of the last level, unless they are the same graph.
    let mut unkept: Option<Vec<u32>> = None;
    while let Some(finer) = levels.last()
        && !is_small_enough(finer)
    {
        let mut parents;
        (merged, parents) = merged.merge(random);
        if let Some(mut earlier) = unkept.take() {
            coarsen::follow(&mut earlier, &parents);
            parents = earlier;
        }
        let node_count = merged.system.node_count();
        if node_count == 0 {
            break;
        }
        // A level that costs nearly as much as the one before is not worth its ticks or its memory.
        let shrink =
            if node_count < SMALL_LEVEL_NODES { MIN_SAVING_WHEN_SMALL } else { MIN_SAVING };
        if cost(&merged.system) as f32 * shrink <= finer.cost() as f32
            || node_count * MAX_SHRINK <= finer.system.node_count()
        {
            levels.push(Level::coarse(&merged, finer, parents));
        } else {
            unkept = Some(parents);
        }
    }
    levels
}
