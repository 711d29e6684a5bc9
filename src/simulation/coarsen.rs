//! Merging nodes with their neighbours, into a smaller graph of the same shape.

use std::sync::Arc;

use rayon::prelude::*;

use super::thinning::Thinning;
use crate::graph::{Adjacency, Random};
use crate::physics::System;

/// The parent of a node whose whole component has shrunk to one node, and is left out.
pub(super) const DROPPED: u32 = u32::MAX;
/// A large graph is shuffled in about this many runs of nodes, so that its rows are read in order.
const SHUFFLED_RUNS: usize = 4096;
const MIN_CLUSTERS_PER_TASK: usize = 1024;

/// A graph of merged nodes, scaled to look to the laws like a graph of ordinary ones.
pub(super) struct Merged {
    pub system: Arc<System>,
    /// How many of the original nodes each node stands for.
    pub masses: Vec<f32>,
    /// The root of the mean mass.
    pub scale: f32,
}

impl Merged {
    pub fn original(system: Arc<System>) -> Self {
        Self { masses: vec![1.0; system.node_count()], system, scale: 1.0 }
    }

    /// The next coarser graph, and its node for each of these.
    pub fn merge(&self, random: &mut Random) -> (Self, Vec<u32>) {
        let system = &*self.system;
        let (parents, count) = clusters(&self.system, &self.masses, random);
        let summed = |values: &[f32]| {
            let mut sums = vec![0.0; count];
            for (&parent, value) in parents.iter().zip(values) {
                sums.get_mut(parent as usize).into_iter().for_each(|sum| *sum += value);
            }
            sums
        };
        let (masses, mut charges) = (summed(&self.masses), summed(&system.charges));
        let mass: f64 = masses.iter().map(|&mass| f64::from(mass)).sum();
        let scale = (mass / count.max(1) as f64).sqrt() as f32;
        let shrink = self.scale / scale;
        charges.iter_mut().for_each(|charge| *charge *= shrink * shrink);
        let (adjacency, weights) = match Thinning::of(&system.adjacency) {
            None => edges_between(system, &parents, count, |_, _| shrink),
            Some(it) => edges_between(system, &parents, count, |a, b| shrink * it.factor(a, b)),
        };
        let plain = System::plain(Arc::new(adjacency), system.dimensions);
        let system = Arc::new(System { weights: Some(weights), charges, ..plain });
        (Self { system, masses, scale }, parents)
    }
}

/// The nodes from the lightest up, and among equals those with few edges first.
fn lightest_first(adjacency: &Adjacency, masses: &[f32], random: &mut Random) -> Vec<u32> {
    let run_length = masses.len().div_ceil(SHUFFLED_RUNS).max(1);
    let mut starts: Vec<usize> = (0..masses.len()).step_by(run_length).collect();
    random.shuffle(&mut starts);
    let mut keyed = Vec::with_capacity(masses.len());
    for start in starts {
        let earlier = keyed.len();
        keyed.extend((start..masses.len().min(start + run_length)).map(|node| {
            let key = u32::from(masses[node] as u16) << 8 | adjacency.degree(node).min(255) as u32;
            [key, node as u32]
        }));
        random.shuffle(&mut keyed[earlier..]);
    }
    radsort::sort_by_key(&mut keyed, |&[key, _]| key);
    keyed.into_iter().map(|[_, node]| node).collect()
}

/// The neighbour with the heaviest edge per unit of mass. One of infinite mass is never chosen.
fn best_neighbour(system: &System, node: usize, mass_of: impl Fn(usize) -> f32) -> Option<usize> {
    let mut best = (0.0, usize::MAX);
    for slot in system.adjacency.slots(node) {
        let neighbour = system.adjacency.neighbours[slot] as usize;
        let merit = system.weight(slot).max(1e-20) / mass_of(neighbour);
        best = std::hint::select_unpredictable(merit > best.0, (merit, neighbour), best);
    }
    (best.0 > 0.0).then_some(best.1)
}

/// Pairs each node, lightest first, along its heaviest edge per unit of mass. A node left over joins
/// a neighbour's pair, or a star would never shrink. Returns each node's cluster, and their number.
fn clusters(system: &System, masses: &[f32], random: &mut Random) -> (Vec<u32>, usize) {
    let adjacency = &system.adjacency;
    let mut leaders = vec![DROPPED; masses.len()];
    let (mut free_masses, mut cluster_masses) = (masses.to_vec(), masses.to_vec());
    let mut left_over = Vec::new();
    for node in lightest_first(adjacency, masses, random).into_iter().map(|node| node as usize) {
        if free_masses[node].is_infinite() {
            continue;
        }
        let Some(mate) = best_neighbour(system, node, |other| free_masses[other]) else {
            left_over.push(node);
            continue;
        };
        (leaders[node], leaders[mate]) = (node as u32, node as u32);
        (free_masses[node], free_masses[mate]) = (f32::INFINITY, f32::INFINITY);
        cluster_masses[node] += masses[mate];
    }
    for node in left_over {
        if let Some(host) =
            best_neighbour(system, node, |other| cluster_masses[leaders[other] as usize])
        {
            leaders[node] = leaders[host];
            cluster_masses[leaders[host] as usize] += masses[node];
        }
    }

    let mut numbers = vec![DROPPED; masses.len()];
    let mut count = 0;
    for (node, &leader) in leaders.iter().enumerate().filter(|&(_, &leader)| leader != DROPPED) {
        let leads_outside =
            || adjacency.row(node).iter().any(|&neighbour| leaders[neighbour as usize] != leader);
        if numbers[leader as usize] == DROPPED && leads_outside() {
            numbers[leader as usize] = count;
            count += 1;
        }
    }
    follow(&mut leaders, &numbers);
    (leaders, count as usize)
}

/// Replaces each of `nodes` by its parent.
pub(super) fn follow(nodes: &mut [u32], parents: &[u32]) {
    let parent = |node: &mut u32| *node = parents.get(*node as usize).copied().unwrap_or(DROPPED);
    nodes.par_iter_mut().with_min_len(16_384).for_each(parent);
}

/// The nodes of each cluster, as the rows of a graph.
fn members(parents: &[u32], count: usize) -> Adjacency {
    let kept = || parents.iter().enumerate().filter(|&(_, &parent)| parent != DROPPED);
    let mut offsets = vec![0; count + 1];
    kept().for_each(|(_, &parent)| offsets[parent as usize] += 1);
    for cluster in 0..count {
        offsets[cluster + 1] += offsets[cluster];
    }
    let mut neighbours = vec![0; offsets[count] as usize];
    for (node, &parent) in kept().rev() {
        offsets[parent as usize] -= 1;
        neighbours[offsets[parent as usize] as usize] = node as u32;
    }
    Adjacency { offsets, neighbours }
}

/// The edges between the clusters, in rows that are not sorted, and the sums of their weights. Each
/// weight is first multiplied by the `factor` of its two ends; an edge with a factor of 0 is left out.
fn edges_between(
    system: &System,
    parents: &[u32],
    count: usize,
    factor: impl Fn(u32, u32) -> f32 + Sync,
) -> (Adjacency, Vec<f32>) {
    let members = members(parents, count);
    let task_length = count.div_ceil(2 * rayon::current_num_threads()).max(MIN_CLUSTERS_PER_TASK);
    let rows_from = |first: usize| {
        let (mut ends, mut edges) = (Vec::new(), Vec::<(u32, f32)>::new());
        // Where each cluster was last listed, from 1: in the present row if that is after its start.
        let mut places = vec![0_u32; count];
        for cluster in first..count.min(first + task_length) {
            let start = edges.len() as u32;
            for &node in members.row(cluster) {
                for slot in system.adjacency.slots(node as usize) {
                    let neighbour = system.adjacency.neighbours[slot];
                    let (other, factor) = (parents[neighbour as usize], factor(node, neighbour));
                    if other as usize == cluster || factor == 0.0 {
                        continue;
                    }
                    let (place, weight) =
                        (&mut places[other as usize], system.weight(slot) * factor);
                    if *place > start {
                        edges[*place as usize - 1].1 += weight;
                    } else {
                        edges.push((other, weight));
                        *place = edges.len() as u32;
                    }
                }
            }
            ends.push(edges.len() as u32);
        }
        (ends, edges)
    };
    let parts: Vec<_> = (0..count).into_par_iter().step_by(task_length).map(rows_from).collect();

    let slot_count = parts.iter().map(|(_, edges)| edges.len()).sum();
    let mut offsets = Vec::with_capacity(count + 1);
    let mut columns = (Vec::with_capacity(slot_count), Vec::with_capacity(slot_count));
    offsets.push(0);
    for (ends, edges) in parts {
        offsets.extend(ends.iter().map(|end| end + columns.0.len() as u32));
        columns.extend(edges);
    }
    (Adjacency { offsets, neighbours: columns.0 }, columns.1)
}
