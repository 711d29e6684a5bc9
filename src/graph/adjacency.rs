//! The simple undirected graph that the physics and the measures see.

use std::collections::VecDeque;
use std::ops::Range;

use rayon::prelude::*;

/// Compressed rows of neighbours: ascending, without loops or repeats, each pair in both rows.
///
/// A *slot* is an index into [`Self::neighbours`]; per-edge values are stored by slot.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Adjacency {
    /// Where each row starts, and last where the final row ends.
    pub offsets: Vec<u32>,
    pub neighbours: Vec<u32>,
}

impl Adjacency {
    /// Every end must be below `node_count`, and there must be fewer than 2³¹ edges.
    pub fn from_edges(node_count: usize, edges: &[[u32; 2]]) -> Self {
        let proper_edges = || edges.iter().filter(|[source, target]| source != target);
        let mut offsets = vec![0_u32; node_count + 1];
        for &[source, target] in proper_edges() {
            offsets[source as usize] += 1;
            offsets[target as usize] += 1;
        }
        let mut total = 0;
        for offset in &mut offsets {
            total += *offset;
            *offset = total;
        }
        // Filling each row from its end leaves the offsets at the rows' starts.
        let mut neighbours = vec![0; total as usize];
        for &[source, target] in proper_edges().rev() {
            for (node, neighbour) in [(source, target), (target, source)] {
                offsets[node as usize] -= 1;
                neighbours[offsets[node as usize] as usize] = neighbour;
            }
        }
        let mut adjacency = Self { offsets, neighbours };
        sort_rows(&adjacency.offsets, &mut adjacency.neighbours);
        adjacency.remove_repeats();
        adjacency
    }

    fn remove_repeats(&mut self) {
        let mut kept = 0;
        for node in 0..self.node_count() {
            let slots = self.slots(node);
            self.offsets[node] = kept as u32;
            let mut previous = u32::MAX;
            for slot in slots {
                let neighbour = self.neighbours[slot];
                self.neighbours[kept] = neighbour;
                kept += usize::from(neighbour != previous);
                previous = neighbour;
            }
        }
        let node_count = self.node_count();
        self.offsets[node_count] = kept as u32;
        self.neighbours.truncate(kept);
        self.neighbours.shrink_to_fit();
    }

    pub fn node_count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// Distinct undirected pairs of different nodes.
    pub fn edge_count(&self) -> usize {
        self.neighbours.len() / 2
    }

    pub fn slots(&self, node: usize) -> Range<usize> {
        self.offsets[node] as usize..self.offsets[node + 1] as usize
    }

    pub fn row(&self, node: usize) -> &[u32] {
        &self.neighbours[self.slots(node)]
    }

    pub fn degree(&self, node: usize) -> usize {
        self.slots(node).len()
    }

    /// The slot of `neighbour` in the row of `node`, if they are linked.
    pub fn slot(&self, node: u32, neighbour: u32) -> Option<usize> {
        let place = self.row(node as usize).binary_search(&neighbour).ok()?;
        Some(self.offsets[node as usize] as usize + place)
    }

    /// Every node that `sources` reach, with its hops from the nearest, in order of those hops.
    pub fn breadth_first(
        &self,
        sources: impl IntoIterator<Item = u32>,
    ) -> impl Iterator<Item = (u32, u32)> {
        let mut is_reached = vec![false; self.node_count()];
        let mut is_new = move |node: u32| !std::mem::replace(&mut is_reached[node as usize], true);
        let mut queue: VecDeque<_> =
            sources.into_iter().filter(|&node| is_new(node)).map(|node| (node, 0)).collect();
        std::iter::from_fn(move || {
            let (node, hops) = queue.pop_front()?;
            for &neighbour in self.row(node as usize) {
                if is_new(neighbour) {
                    queue.push_back((neighbour, hops + 1));
                }
            }
            Some((node, hops))
        })
    }

    /// Each linked pair once, the lower node first.
    pub fn pairs(&self) -> impl Iterator<Item = [u32; 2]> + '_ {
        (0..self.node_count() as u32).flat_map(|node| {
            let higher = self.row(node as usize).iter().filter(move |&&other| other > node);
            higher.map(move |&other| [node, other])
        })
    }
}

fn sort_rows(offsets: &[u32], neighbours: &mut [u32]) {
    const ROWS_PER_TASK: usize = 8192;
    let start = offsets[0];
    if offsets.len() > ROWS_PER_TASK {
        let middle = offsets.len() / 2;
        let (low, high) = neighbours.split_at_mut((offsets[middle] - start) as usize);
        [(&offsets[..=middle], low), (&offsets[middle..], high)]
            .into_par_iter()
            .for_each(|(offsets, neighbours)| sort_rows(offsets, neighbours));
        return;
    }
    for row in offsets.windows(2) {
        neighbours[(row[0] - start) as usize..(row[1] - start) as usize].sort_unstable();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loops_and_parallel_edges_leave_no_trace() {
        let plain = Adjacency::from_edges(4, &[[0, 1], [1, 2]]);
        let noisy = Adjacency::from_edges(4, &[[2, 1], [1, 1], [0, 1], [1, 0], [3, 3], [1, 2]]);
        assert_eq!(noisy, plain);
        assert_eq!(plain.row(1), [0, 2]);
        assert_eq!(plain.pairs().collect::<Vec<_>>(), [[0, 1], [1, 2]]);
        assert_eq!((plain.slot(1, 2), plain.slot(0, 2)), (Some(2), None));
    }

    #[test]
    fn rows_ascend_in_a_graph_that_is_sorted_in_parallel() {
        let count = 30_000;
        let edges: Vec<_> = (0..count * 3).map(|i| [i % count, (i * 7919 + 1) % 29_989]).collect();
        let adjacency = Adjacency::from_edges(count as usize, &edges);
        assert!((0..count as usize).all(|node| adjacency.row(node).is_sorted_by(|a, b| a < b)));
        assert!(edges.iter().all(|&[a, b]| a == b || adjacency.slot(b, a).is_some()));
    }
}
