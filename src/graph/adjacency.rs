//! The simple undirected graph that the physics and the measures see.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering};

use rayon::prelude::*;

const MIN_EDGES_PER_PART: usize = 1 << 15;
const MAX_PARTS: usize = 8;
const ROWS_PER_TASK: usize = 2048;

/// Compressed rows of neighbours, without loops or repeats, each pair in both rows. A graph's rows
/// ascend, as [`Self::slot`] needs; those of a coarse level do not.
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
        // Each part has a counter for every node, so there are only as many as pay.
        let worthwhile = (edges.len() / MIN_EDGES_PER_PART).min(2 * edges.len() / (node_count + 1));
        let part_count = worthwhile.clamp(1, MAX_PARTS.min(rayon::current_num_threads()));
        let mut adjacency = Self::unsorted(node_count, edges, part_count);
        adjacency.sort_and_remove_repeats();
        adjacency
    }

    /// Each of `part_count` runs of edges fills its own stretch of every row, in parallel.
    fn unsorted(node_count: usize, edges: &[[u32; 2]], part_count: usize) -> Self {
        let parts = || edges.par_chunks(edges.len().div_ceil(part_count).max(1));
        let mut cursors: Vec<Vec<u32>> = parts()
            .map(|part| {
                let mut degrees = vec![0; node_count];
                for_each_direction(part, |node, _| degrees[node] += 1);
                degrees
            })
            .collect();
        let (mut offsets, mut total) = (Vec::with_capacity(node_count + 1), 0);
        for node in 0..node_count {
            offsets.push(total);
            for cursors in &mut cursors {
                total += std::mem::replace(&mut cursors[node], total);
            }
        }
        offsets.push(total);
        // No slot is written twice. Atomics only let the threads share the vector, at no cost.
        let slots: Vec<_> = vec![0; total as usize].into_iter().map(AtomicU32::new).collect();
        parts().zip(cursors).for_each(|(part, mut cursors)| {
            let slots = slots.as_slice();
            for_each_direction(part, |node, neighbour| {
                let slot = cursors[node];
                cursors[node] = slot + 1;
                slots[slot as usize].store(neighbour, Ordering::Relaxed);
            });
        });
        Self { offsets, neighbours: slots.into_iter().map(AtomicU32::into_inner).collect() }
    }

    fn sort_and_remove_repeats(&mut self) {
        let node_count = self.node_count();
        let bounds = (0..node_count).step_by(ROWS_PER_TASK).chain([node_count]);
        let bounds: Vec<usize> = bounds.map(|node| self.offsets[node] as usize).collect();
        let mut rest = self.neighbours.as_mut_slice();
        let stretches: Vec<_> = bounds
            .windows(2)
            .filter_map(|bounds| rest.split_off_mut(..bounds[1] - bounds[0]))
            .collect();
        let tasks = self.offsets[..node_count].par_chunks_mut(ROWS_PER_TASK).zip(stretches);
        let lengths: Vec<usize> = tasks.map(|(offsets, slots)| tidy_rows(offsets, slots)).collect();

        let mut total = 0;
        for ((offsets, start), length) in
            self.offsets.chunks_mut(ROWS_PER_TASK).zip(bounds).zip(lengths)
        {
            if start != total {
                self.neighbours.copy_within(start..start + length, total);
                offsets.iter_mut().for_each(|offset| *offset -= (start - total) as u32);
            }
            total += length;
        }
        self.offsets[node_count] = total as u32;
        self.neighbours.truncate(total);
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

/// Visits each edge that is no loop from both its ends.
#[inline]
fn for_each_direction(edges: &[[u32; 2]], mut visit: impl FnMut(usize, u32)) {
    for &[source, target] in edges.iter().filter(|[source, target]| source != target) {
        visit(source as usize, target);
        visit(target as usize, source);
    }
}

/// Sorts the rows that start at `offsets` and fill `neighbours`, and moves them together without
/// their repeats. Returns how many slots they then take.
fn tidy_rows(offsets: &mut [u32], neighbours: &mut [u32]) -> usize {
    let (first, mut kept) = (offsets[0], 0);
    for row in 0..offsets.len() {
        let start = (offsets[row] - first) as usize;
        let end = offsets.get(row + 1).map_or(neighbours.len(), |end| (end - first) as usize);
        offsets[row] = first + kept as u32;
        neighbours[start..end].sort_unstable();
        let mut previous = u32::MAX;
        for slot in start..end {
            let neighbour = neighbours[slot];
            neighbours[kept] = neighbour;
            kept += usize::from(neighbour != previous);
            previous = neighbour;
        }
    }
    kept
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
    fn rows_are_the_sets_of_neighbours_however_the_edges_are_divided() {
        let random = &mut crate::graph::Random::new(3);
        for count in [1, ROWS_PER_TASK, 2 * ROWS_PER_TASK + 5] {
            let mut edges = Vec::new();
            let mut rows = vec![std::collections::BTreeSet::new(); count];
            for _ in 0..3 * count {
                let source = random.below(count);
                let target = (source + random.below(9).pow(4)) % count;
                edges.push([source as u32, target as u32]);
                if source != target {
                    rows[source].insert(target as u32);
                    rows[target].insert(source as u32);
                }
            }
            for part_count in [1, 2, 7] {
                let mut adjacency = Adjacency::unsorted(count, &edges, part_count);
                adjacency.sort_and_remove_repeats();
                assert!((0..count).all(|node| adjacency.row(node).iter().eq(&rows[node])));
                assert_eq!(adjacency.offsets[count] as usize, adjacency.neighbours.len());
            }
        }
    }
}
