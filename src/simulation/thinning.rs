//! A sample of a huge graph's edges, from which its coarse levels are made.
//!
//! Merging leaves a well-mixed graph with nearly all of its edges, and each gains a weight. The levels
//! would take several times the graph's memory.

use crate::graph::{Adjacency, Random};

/// About this many edge ends are sampled, from a graph that has over twice as many.
const SAMPLED_SLOTS: usize = 12_000_000;

pub(super) struct Thinning {
    /// The node from which a search reached each. These edges stay, so no component falls apart.
    reached_from: Vec<u32>,
    share: f32,
}

impl Thinning {
    /// `None` if the graph is not huge.
    pub fn of(adjacency: &Adjacency) -> Option<Self> {
        let share = SAMPLED_SLOTS as f32 / adjacency.neighbours.len() as f32;
        (share < 0.5).then(|| Self::new(adjacency, share))
    }

    fn new(adjacency: &Adjacency, share: f32) -> Self {
        const UNSEEN: u32 = u32::MAX;
        let mut reached_from = vec![UNSEEN; adjacency.node_count()];
        let (mut reached, mut next) = (Vec::new(), 0);
        for root in 0..adjacency.node_count() as u32 {
            if reached_from[root as usize] == UNSEEN {
                reached_from[root as usize] = root;
                reached.push(root);
            }
            while next < reached.len() && reached.len() < reached_from.len() {
                let node = reached[next];
                next += 1;
                for &neighbour in adjacency.row(node as usize) {
                    if reached_from[neighbour as usize] == UNSEEN {
                        reached_from[neighbour as usize] = node;
                        reached.push(neighbour);
                    }
                }
            }
        }
        Self { reached_from, share }
    }

    /// The factor on an edge's weight, the same from both ends: 0 if it is left out, and 1 on average.
    pub fn factor(&self, one: u32, other: u32) -> f32 {
        let pair = u64::from(one.min(other)) << 32 | u64::from(one.max(other));
        if self.reached_from[one as usize] == other || self.reached_from[other as usize] == one {
            1.0
        } else if Random::new(pair).unit() < self.share {
            self.share.recip()
        } else {
            0.0
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Components;

    #[test]
    fn a_sample_keeps_the_bridges_and_the_total_weight() {
        let clique =
            |first: u32| (0..100).flat_map(move |a| (0..a).map(move |b| [first + a, first + b]));
        let edges: Vec<_> = [0, 100, 200].into_iter().flat_map(clique).chain([[57, 142]]).collect();
        let thinning = Thinning::new(&Adjacency::from_edges(300, &edges), 0.1);
        let kept: Vec<_> =
            edges.iter().copied().filter(|&[a, b]| thinning.factor(a, b) > 0.0).collect();
        assert!(kept.len() < edges.len() / 7);
        assert_eq!(Components::new(&Adjacency::from_edges(300, &kept)).sizes, [200, 100]);
        let weight: f32 = kept.iter().map(|&[a, b]| thinning.factor(b, a)).sum();
        assert!((weight / edges.len() as f32 - 1.0).abs() < 0.06, "{weight}");
    }
}
