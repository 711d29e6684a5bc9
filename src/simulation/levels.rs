//! Ever coarser versions of a graph, and the way from each back to the finer one.

use std::sync::Arc;

use glam::Vec3;
use rayon::prelude::*;

use super::coarsen::{self, DROPPED, Merged};
use super::start;
use crate::graph::{Components, Random};
use crate::physics::System;

/// How much cheaper than the one before a level must be. Small levels cost little, and decide the shape.
const MIN_SAVING: f32 = 2.5;
const MIN_SAVING_WHEN_SMALL: f32 = 1.5;
const SMALL_LEVEL_NODES: usize = 1000;
const SMOOTHING_ROUNDS: u32 = 3;
/// Siblings start within this share of the room that they will need.
const JITTER: f32 = 0.2;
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

    fn coarse(merged: &Merged, parents: Vec<u32>) -> Self {
        let mean_mass = merged.masses.iter().map(|&mass| f64::from(mass)).sum::<f64>() as f32
            / merged.masses.len() as f32;
        let scale = mean_mass.sqrt();
        let mut system = merged.system.clone();
        system.charges.iter_mut().for_each(|charge| *charge /= mean_mass);
        system.weights.iter_mut().flatten().for_each(|weight| *weight /= scale);
        Self {
            components: Arc::new(Components::new(&system.adjacency)),
            system: Arc::new(system),
            scale,
            parents,
        }
    }

    /// The work of one tick, in edge ends.
    pub fn cost(&self) -> usize {
        cost(&self.system)
    }

    /// Where the nodes of `finer` start, given this level's `positions`: near their parent, drawn
    /// towards their neighbours' parents. `unit` is the finer level's unit of length.
    pub fn hand_down(
        &self,
        positions: &[Vec3],
        finer: &Level,
        unit: f32,
        random: &mut Random,
    ) -> Vec<Vec3> {
        let system = &finer.system;
        let mut children = vec![0_u32; positions.len()];
        for &parent in self.parents.iter().filter(|&&parent| parent != DROPPED) {
            children[parent as usize] += 1;
        }
        let mut placed: Vec<Vec3> = self
            .parents
            .iter()
            .map(|&parent| positions.get(parent as usize).copied().unwrap_or_default())
            .collect();

        for _ in 0..SMOOTHING_ROUNDS {
            let smoothed = |node: usize| {
                let (mut pull, mut total) = (Vec3::ZERO, f32::MIN_POSITIVE);
                for slot in system.adjacency.slots(node) {
                    let along = placed[system.adjacency.neighbours[slot] as usize] - placed[node];
                    let weight = system.weight(slot);
                    (pull, total) = (pull + along * weight, total + weight);
                }
                placed[node] + pull / total / 2.0
            };
            placed = (0..placed.len()).into_par_iter().with_min_len(4096).map(smoothed).collect();
        }

        for ((position, &parent), &component) in
            placed.iter_mut().zip(&self.parents).zip(&finer.components.of_node)
        {
            let crowd = children
                .get(parent as usize)
                .copied()
                .unwrap_or(finer.components.sizes[component as usize]);
            let roominess = if parent == DROPPED { unit } else { JITTER * unit };
            *position += start::scatter(random, system.dimensions)
                * start::radius(crowd as usize, system.dimensions)
                * roominess;
        }
        placed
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
    let masses = vec![1.0; full.system.node_count()];
    let mut levels = vec![full];
    let mut latest: Option<Merged> = None;
    let mut parents: Option<Vec<u32>> = None;
    while let Some(finer) = levels.last()
        && !is_small_enough(finer)
    {
        let (system, masses) = latest
            .as_ref()
            .map_or((&*finer.system, &masses), |merged| (&merged.system, &merged.masses));
        let mut merged = coarsen::merge(system, masses, random);
        let step = std::mem::take(&mut merged.parents);
        let through = |earlier: Vec<u32>| {
            earlier
                .into_iter()
                .map(|node| step.get(node as usize).copied().unwrap_or(DROPPED))
                .collect()
        };
        let joined = parents.take().map_or_else(|| step.clone(), through);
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
            levels.push(Level::coarse(&merged, joined));
        } else {
            parents = Some(joined);
        }
        latest = Some(merged);
    }
    levels
}
