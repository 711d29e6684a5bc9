//! Groups of nodes that are linked more among themselves than to the rest (the Louvain method).

use super::components::rank_by_size;
use super::{Adjacency, Random};

/// Further sweeps would move few nodes, and the next level makes up for them.
const SWEEPS_PER_LEVEL: usize = 6;
/// Nodes are visited in shuffled runs of this length. In the order of the file, the first groups
/// would swallow too much, and in a fully shuffled order each node would miss the cache.
const RUN_LENGTH: usize = 16;

/// The community of each node, numbered from the largest down. Edge weights play no part.
pub(crate) fn communities(adjacency: &Adjacency) -> Vec<u32> {
    let volumes = (0..adjacency.node_count()).map(|node| adjacency.degree(node) as u32).collect();
    let full = Level { offsets: &adjacency.offsets, links: &adjacency.neighbours, volumes };
    let mut membership = full.communities();
    let mut sizes = vec![0; membership.iter().max().map_or(0, |&last| last as usize + 1)];
    membership.iter().for_each(|&member| sizes[member as usize] += 1);
    rank_by_size(&mut membership, &sizes);
    membership
}

/// A neighbour, and how many edges lead there.
trait Link: Copy {
    fn parts(self) -> (usize, u32);
}

impl Link for u32 {
    fn parts(self) -> (usize, u32) {
        (self as usize, 1)
    }
}

impl Link for (u32, u32) {
    fn parts(self) -> (usize, u32) {
        (self.0 as usize, self.1)
    }
}

/// The graph, or one whose nodes stand for the groups found so far.
struct Level<'a, L> {
    offsets: &'a [u32],
    links: &'a [L],
    /// The summed degrees of each node's members.
    volumes: Vec<u32>,
}

/// What a [`Level`] of groups borrows.
struct Merged {
    offsets: Vec<u32>,
    links: Vec<(u32, u32)>,
    volumes: Vec<u32>,
}

impl<L: Link> Level<'_, L> {
    fn row(&self, node: usize) -> &[L] {
        &self.links[self.offsets[node] as usize..self.offsets[node + 1] as usize]
    }

    fn communities(&self) -> Vec<u32> {
        let (mut membership, group_count) = self.group();
        let mut merged = self.merged(&membership, group_count);
        loop {
            let level =
                Level { offsets: &merged.offsets, links: &merged.links, volumes: merged.volumes };
            let (groups, group_count) = level.group();
            if group_count == groups.len() {
                return membership;
            }
            membership.iter_mut().for_each(|member| *member = groups[*member as usize]);
            merged = level.merged(&groups, group_count);
        }
    }

    /// Moves each node to the neighbouring group that raises the modularity most. After the first
    /// sweep, only those are tried again that a neighbour has left or passed by.
    fn group(&self) -> (Vec<u32>, usize) {
        let count = self.volumes.len();
        let total_volume =
            self.volumes.iter().map(|&volume| f64::from(volume)).sum::<f64>().max(1.0);
        let mut groups: Vec<_> = (0..count as u32).collect();
        let mut tally = Tally::new(self.volumes.iter().copied());
        let mut is_due = vec![true; count];
        let mut starts: Vec<_> = (0..count).step_by(RUN_LENGTH).collect();
        Random::new(0).shuffle(&mut starts);
        for &start in (0..SWEEPS_PER_LEVEL).flat_map(|_| &starts) {
            for node in start..count.min(start + RUN_LENGTH) {
                if !std::mem::take(&mut is_due[node]) {
                    continue;
                }
                let (home, volume, row) = (groups[node], self.volumes[node], self.row(node));
                tally.groups[home as usize].volume -= volume;
                tally.add(row, &groups);
                let share = f64::from(volume) / total_volume;
                let gain = |group: Group| f64::from(group.edges) - share * f64::from(group.volume);
                let mut best = (home, gain(tally.groups[home as usize]));
                tally.drain(|number, group| {
                    best = if gain(group) > best.1 { (number, gain(group)) } else { best };
                });
                groups[node] = best.0;
                tally.groups[best.0 as usize].volume += volume;
                if best.0 != home {
                    for (neighbour, _) in row.iter().map(|link| link.parts()) {
                        is_due[neighbour] |= groups[neighbour] != best.0;
                    }
                }
            }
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

    fn merged(&self, groups: &[u32], group_count: usize) -> Merged {
        let mut nodes: Vec<_> = groups.iter().copied().zip(0_u32..).collect();
        radsort::sort_by_key(&mut nodes, |&(group, _)| group);
        let mut merged = Merged { offsets: vec![0], links: Vec::new(), volumes: Vec::new() };
        let mut tally = Tally::new(std::iter::repeat_n(0, group_count));
        for members in nodes.chunk_by(|one, other| one.0 == other.0) {
            let (own, members) = (members[0].0, members.iter().map(|&(_, node)| node as usize));
            members.clone().for_each(|member| tally.add(self.row(member), groups));
            tally.drain(|number, group| {
                merged.links.extend((number != own).then_some((number, group.edges)))
            });
            merged.offsets.push(merged.links.len() as u32);
            merged.volumes.push(members.map(|member| self.volumes[member]).sum());
        }
        merged
    }
}

/// Its two numbers are needed together, so they share a cache line.
#[derive(Clone, Copy)]
struct Group {
    volume: u32,
    /// Those counted so far that lead to it.
    edges: u32,
}

/// Counts edges by the group that they lead to.
struct Tally {
    groups: Vec<Group>,
    /// Has room for all groups and one more, so that it is filled without a branch.
    reached: Vec<u32>,
    reached_count: usize,
}

impl Tally {
    fn new(volumes: impl Iterator<Item = u32>) -> Self {
        let groups: Vec<_> = volumes.map(|volume| Group { volume, edges: 0 }).collect();
        Self { reached: vec![0; groups.len() + 1], reached_count: 0, groups }
    }

    fn add(&mut self, links: &[impl Link], group_of_node: &[u32]) {
        let (groups, reached, mut count) =
            (&mut self.groups[..], &mut self.reached[..], self.reached_count);
        for (neighbour, edges) in links.iter().map(|link| link.parts()) {
            let number = group_of_node[neighbour];
            let group = &mut groups[number as usize];
            reached[count] = number;
            count += usize::from(group.edges == 0);
            group.edges += edges;
        }
        self.reached_count = count;
    }

    fn drain(&mut self, mut visit: impl FnMut(u32, Group)) {
        for &number in &self.reached[..std::mem::take(&mut self.reached_count)] {
            let group = &mut self.groups[number as usize];
            visit(number, *group);
            group.edges = 0;
        }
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
    fn a_grid_in_the_order_of_its_rows_is_cut_into_compact_parts() {
        let side = 60;
        let downs = (side..side * side).map(|node| [node - side, node]);
        let rights = (0..side * side).filter(|node| node % side > 0).map(|node| [node - 1, node]);
        let edges: Vec<_> = downs.chain(rights).collect();
        let found = communities(&Adjacency::from_edges((side * side) as usize, &edges));
        let (mut modularity, mut volumes, share) =
            (0.0, vec![0.0; found.len()], 1.0 / edges.len() as f64);
        for [one, other] in edges.iter().map(|ends| ends.map(|end| found[end as usize] as usize)) {
            modularity += if one == other { share } else { 0.0 };
            volumes[one] += share / 2.0;
            volumes[other] += share / 2.0;
        }
        modularity -= volumes.iter().map(|volume| volume * volume).sum::<f64>();
        // 25 squares would have 0.892.
        assert!(modularity > 0.87, "{modularity}");
    }

    #[test]
    fn nodes_without_edges_stay_alone() {
        assert_eq!(communities(&Adjacency::from_edges(3, &[])), [0, 1, 2]);
        assert!(communities(&Adjacency::from_edges(0, &[])).is_empty());
    }
}
