//! A growing list of edges without loops or repeats.

use foldhash::{HashSet, HashSetExt};

use super::regular::{all_pairs, pair_count};
use crate::graph::Random;

pub(super) struct EdgeSet {
    nodes: usize,
    wanted: usize,
    edges: Vec<[u32; 2]>,
    seen: HashSet<[u32; 2]>,
}

impl EdgeSet {
    pub fn new(nodes: usize, wanted: usize) -> Self {
        let (edges, seen) = (Vec::with_capacity(wanted), HashSet::with_capacity(wanted));
        Self { nodes, wanted, edges, seen }
    }

    pub fn missing(&self) -> usize {
        self.wanted - self.edges.len()
    }

    /// Adds the edge unless it is a loop, a repeat or one too many, and says whether it did.
    pub fn add(&mut self, first: usize, second: usize) -> bool {
        let pair = [first.min(second) as u32, first.max(second) as u32];
        let is_new = first != second && self.missing() > 0 && self.seen.insert(pair);
        if is_new {
            self.edges.push(pair);
        }
        is_new
    }

    /// An end of a random edge from the `first` on, so a node in proportion to its degree.
    pub fn random_end_since(&self, first: usize, random: &mut Random) -> Option<usize> {
        let ends = self.edges[first..].as_flattened();
        ends.get(random.below(ends.len())).map(|&end| end as usize)
    }

    pub fn len(&self) -> usize {
        self.edges.len()
    }

    /// Draws the missing edges uniformly.
    pub fn complete(mut self, random: &mut Random) -> Vec<[u32; 2]> {
        // In a dense graph most draws would be repeats.
        if self.wanted as u64 > pair_count(self.nodes) / 2 {
            let mut free: Vec<_> =
                all_pairs(self.nodes).filter(|pair| !self.seen.contains(pair)).collect();
            random.shuffle(&mut free);
            free.truncate(self.missing());
            self.edges.append(&mut free);
        }
        while self.missing() > 0 {
            self.add(random.below(self.nodes), random.below(self.nodes));
        }
        self.edges
    }
}
