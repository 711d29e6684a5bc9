//! Merging nodes with their neighbours, into a smaller graph of the same shape.

use std::sync::Arc;

use rayon::prelude::*;

use crate::graph::{Adjacency, Random};
use crate::physics::System;

/// The parent of a node whose whole component has shrunk to one node, and is left out.
pub(super) const DROPPED: u32 = u32::MAX;
const CLUSTERS_PER_TASK: usize = 2048;

/// A coarser graph. Its charges and weights are sums over what was merged.
pub(super) struct Merged {
    pub system: System,
    /// How many of the original nodes each node stands for.
    pub masses: Vec<f32>,
    /// For each node of the finer graph.
    pub parents: Vec<u32>,
}

pub(super) fn merge(system: &System, masses: &[f32], random: &mut Random) -> Merged {
    let (parents, count) = clusters(system, masses, random);
    let summed = |values: &[f32]| {
        let mut sums = vec![0.0; count];
        for (&parent, value) in parents.iter().zip(values).filter(|&(&parent, _)| parent != DROPPED)
        {
            sums[parent as usize] += value;
        }
        sums
    };
    let (adjacency, weights) = edges_between(system, &parents, count);
    let coarse = System {
        weights: Some(weights),
        charges: summed(&system.charges),
        ..System::plain(Arc::new(adjacency), system.dimensions)
    };
    Merged { system: coarse, masses: summed(masses), parents }
}

/// Pairs each node, lightest first, along its heaviest edge per unit of mass. A node left over joins
/// a neighbour's pair, or a star would never shrink. Returns each node's cluster, and their number.
fn clusters(system: &System, masses: &[f32], random: &mut Random) -> (Vec<u32>, usize) {
    const FREE: u32 = u32::MAX;
    let adjacency = &system.adjacency;
    let mut order: Vec<u32> = (0..masses.len() as u32).collect();
    random.shuffle(&mut order);
    radsort::sort_by_cached_key(&mut order, |&node| {
        (masses[node as usize] as u16, adjacency.degree(node as usize).min(255) as u8)
    });

    let mut leaders = vec![FREE; masses.len()];
    let mut cluster_masses = masses.to_vec();
    let best_neighbour = |node: usize, mass_of: &dyn Fn(usize) -> Option<f32>| {
        let mut best = (f32::MIN, None);
        for slot in adjacency.slots(node) {
            let neighbour = adjacency.neighbours[slot] as usize;
            let merit = mass_of(neighbour).map_or(f32::MIN, |mass| system.weight(slot) / mass);
            if merit > best.0 {
                best = (merit, Some(neighbour));
            }
        }
        best.1
    };
    for node in order.iter().map(|&node| node as usize) {
        if leaders[node] == FREE
            && let Some(mate) =
                best_neighbour(node, &|other| (leaders[other] == FREE).then(|| masses[other]))
        {
            (leaders[node], leaders[mate]) = (node as u32, node as u32);
            cluster_masses[node] += masses[mate];
        }
    }
    for node in order.iter().map(|&node| node as usize) {
        if leaders[node] == FREE
            && let Some(host) =
                best_neighbour(node, &|other| Some(cluster_masses[leaders[other] as usize]))
        {
            leaders[node] = leaders[host];
            cluster_masses[leaders[host] as usize] += masses[node];
        }
    }

    let mut numbers = vec![DROPPED; masses.len()];
    let mut count = 0;
    for (node, &leader) in leaders.iter().enumerate().filter(|&(_, &leader)| leader != FREE) {
        let leads_outside =
            || adjacency.row(node).iter().any(|&neighbour| leaders[neighbour as usize] != leader);
        if numbers[leader as usize] == DROPPED && leads_outside() {
            numbers[leader as usize] = count;
            count += 1;
        }
    }
    (
        leaders
            .iter()
            .map(|&leader| numbers.get(leader as usize).copied().unwrap_or(DROPPED))
            .collect(),
        count as usize,
    )
}

fn edges_between(system: &System, parents: &[u32], count: usize) -> (Adjacency, Vec<f32>) {
    let mut members: Vec<[u32; 2]> = parents
        .iter()
        .zip(0..)
        .filter(|&(&parent, _)| parent != DROPPED)
        .map(|(&parent, node)| [parent, node])
        .collect();
    radsort::sort_by_key(&mut members, |&[parent, _]| parent);
    let families: Vec<&[[u32; 2]]> =
        members.chunk_by(|first, second| first[0] == second[0]).collect();
    let rows_of = |families: &[&[[u32; 2]]]| {
        let (mut degrees, mut edges, mut row) = (Vec::new(), Vec::new(), Vec::new());
        for &family in families {
            row.clear();
            for &[parent, node] in family {
                let outward = system.adjacency.slots(node as usize).map(|slot| {
                    (parents[system.adjacency.neighbours[slot] as usize], system.weight(slot))
                });
                row.extend(outward.filter(|&(other, _)| other != parent));
            }
            row.sort_unstable_by_key(|&(other, _)| other);
            let earlier = edges.len();
            let parallel = row.chunk_by(|first, second| first.0 == second.0);
            edges.extend(
                parallel
                    .map(|same| (same[0].0, same.iter().map(|&(_, weight)| weight).sum::<f32>())),
            );
            degrees.push((edges.len() - earlier) as u32);
        }
        (degrees, edges.into_boxed_slice())
    };
    let parts: Vec<_> = families.par_chunks(CLUSTERS_PER_TASK).map(rows_of).collect();

    let slot_count = parts.iter().map(|(_, edges)| edges.len()).sum();
    let mut offsets = Vec::with_capacity(count + 1);
    let mut columns = (Vec::with_capacity(slot_count), Vec::with_capacity(slot_count));
    offsets.push(0);
    for (degrees, edges) in parts {
        for degree in degrees {
            offsets.push(offsets[offsets.len() - 1] + degree);
        }
        columns.extend(edges);
    }
    (Adjacency { offsets, neighbours: columns.0 }, columns.1)
}
