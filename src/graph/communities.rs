//! Groups of nodes that are linked more among themselves than to the rest (the Louvain method).

use super::components::rank_by_size;
use super::{Adjacency, Random};

/// Further sweeps would move few nodes, and the next level makes up for them.
const SWEEPS_PER_LEVEL: usize = 4;

/// The community of each node, numbered from the largest down. Edge weights play no part.
pub(crate) fn communities(adjacency: &Adjacency) -> Vec<u32> {
    let mut level = Level {
        offsets: adjacency.offsets.clone(),
        links: adjacency.neighbours.iter().map(|&neighbour| (neighbour, 1)).collect(),
        volumes: (0..adjacency.node_count()).map(|node| adjacency.degree(node) as u32).collect(),
    };
    let mut membership: Vec<_> = (0..adjacency.node_count() as u32).collect();
    loop {
        let (groups, group_count) = level.group();
        if group_count == groups.len() {
            let mut sizes = vec![0; group_count];
            membership.iter().for_each(|&member| sizes[member as usize] += 1);
            rank_by_size(&mut membership, &sizes);
            return membership;
        }
        membership.iter_mut().for_each(|member| *member = groups[*member as usize]);
        level = level.merged(&groups, group_count);
    }
}

/// A graph whose nodes stand for the groups found so far.
struct Level {
    offsets: Vec<u32>,
    /// A neighbour, and how many edges lead there.
    links: Vec<(u32, u32)>,
    /// The summed degrees of each node's members.
    volumes: Vec<u32>,
}

impl Level {
    fn row(&self, node: usize) -> &[(u32, u32)] {
        &self.links[self.offsets[node] as usize..self.offsets[node + 1] as usize]
    }

    /// Moves each node to the neighbouring group that raises the modularity most.
    fn group(&self) -> (Vec<u32>, usize) {
        let count = self.volumes.len();
        let total_volume =
            self.volumes.iter().map(|&volume| f64::from(volume)).sum::<f64>().max(1.0);
        let mut groups: Vec<_> = (0..count as u32).collect();
        let mut order = groups.clone();
        Random::new(0).shuffle(&mut order);
        let mut group_volumes = self.volumes.clone();
        let mut counts = EdgeCounts::new(count);
        for node in (0..SWEEPS_PER_LEVEL).flat_map(|_| &order).map(|&node| node as usize) {
            let (home, volume) = (groups[node], self.volumes[node]);
            group_volumes[home as usize] -= volume;
            counts.add(self.row(node), &groups);
            let share = f64::from(volume) / total_volume;
            let gain = |group: u32, edges: u32| {
                f64::from(edges) - share * f64::from(group_volumes[group as usize])
            };
            let mut best = (home, gain(home, counts.edges[home as usize]));
            for (group, edges) in counts.drain() {
                if gain(group, edges) > best.1 {
                    best = (group, gain(group, edges));
                }
            }
            groups[node] = best.0;
            group_volumes[best.0 as usize] += volume;
        }
        let (mut numbers, mut group_count) = (vec![None; count], 0);
        for group in &mut groups {
            *group = *numbers[*group as usize].get_or_insert_with(|| {
                group_count += 1;
                group_count - 1
            });
        }
        (groups, group_count as usize)
    }

    fn merged(&self, groups: &[u32], group_count: usize) -> Self {
        let mut nodes: Vec<_> = (0..groups.len()).collect();
        nodes.sort_unstable_by_key(|&node| groups[node]);
        let mut merged = Self { offsets: vec![0], links: Vec::new(), volumes: Vec::new() };
        let mut counts = EdgeCounts::new(group_count);
        for members in nodes.chunk_by(|&one, &other| groups[one] == groups[other]) {
            members.iter().for_each(|&member| counts.add(self.row(member), groups));
            merged.links.extend(counts.drain().filter(|&(group, _)| group != groups[members[0]]));
            merged.offsets.push(merged.links.len() as u32);
            merged.volumes.push(members.iter().map(|&member| self.volumes[member]).sum());
        }
        merged
    }
}

/// Counts edges by the group that they lead to.
struct EdgeCounts {
    edges: Vec<u32>,
    reached: Vec<u32>,
}

impl EdgeCounts {
    fn new(group_count: usize) -> Self {
        Self { edges: vec![0; group_count], reached: Vec::new() }
    }

    fn add(&mut self, links: &[(u32, u32)], groups: &[u32]) {
        for &(neighbour, edges) in links {
            let group = groups[neighbour as usize];
            if self.edges[group as usize] == 0 {
                self.reached.push(group);
            }
            self.edges[group as usize] += edges;
        }
    }

    fn drain(&mut self) -> impl Iterator<Item = (u32, u32)> {
        self.reached.drain(..).map(|group| (group, std::mem::take(&mut self.edges[group as usize])))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cliques_on_a_ring_are_found() {
        let cliques =
            (0..60).flat_map(|node| (node / 10 * 10..node).map(move |other| [node, other]));
        let ring = (0..6).map(|clique| [clique * 10, (clique * 10 + 15) % 60]);
        let edges: Vec<_> = cliques.chain(ring).collect();
        let found = communities(&Adjacency::from_edges(60, &edges));
        assert_eq!(found, (0..60).map(|node| node / 10).collect::<Vec<_>>());
    }

    #[test]
    fn nodes_without_edges_stay_alone() {
        assert_eq!(communities(&Adjacency::from_edges(3, &[])), [0, 1, 2]);
        assert!(communities(&Adjacency::from_edges(0, &[])).is_empty());
    }
}
