//! The classic random graph models.

use std::ops::Range;

use super::edge_set::EdgeSet;
use crate::graph::Random;

pub(super) fn tree(nodes: usize, random: &mut Random) -> Vec<[u32; 2]> {
    (1..nodes).map(|node| [random.below(node) as u32, node as u32]).collect()
}

pub(super) fn uniform(nodes: usize, edges: usize, random: &mut Random) -> Vec<[u32; 2]> {
    EdgeSet::new(nodes, edges).complete(random)
}

pub(super) fn small_world(nodes: usize, edges: usize, random: &mut Random) -> Vec<[u32; 2]> {
    const REWIRED_SHARE: f32 = 0.05;
    let mut set = EdgeSet::new(nodes, edges);
    for edge in 0..edges {
        let (node, reach) = (edge % nodes, 1 + edge / nodes);
        // The innermost ring stays whole, which keeps the graph connected.
        let is_rewired = reach > 1 && random.unit() < REWIRED_SHARE;
        set.add(node, if is_rewired { random.below(nodes) } else { (node + reach) % nodes });
    }
    set.complete(random)
}

pub(super) fn scale_free(nodes: usize, edges: usize, random: &mut Random) -> Vec<[u32; 2]> {
    let mut set = EdgeSet::new(nodes, edges);
    attach(0..nodes, edges, 1.0, &mut set, random);
    set.complete(random)
}

/// Links each node to earlier ones with up to `edges` edges in all, of which `popular_share`
/// choose their end by its degree.
pub(super) fn attach(
    nodes: Range<usize>,
    edges: usize,
    popular_share: f32,
    set: &mut EdgeSet,
    random: &mut Random,
) {
    const ATTEMPTS_PER_LINK: usize = 4;
    let Range { start, end } = nodes;
    let first_edge = set.len();
    for node in start + 1..end {
        let links = ((first_edge + edges - set.len()) / (end - node)).min(node - start);
        let goal = set.len() + links;
        for _ in 0..ATTEMPTS_PER_LINK * links {
            if set.len() == goal {
                break;
            }
            let other = match set.random_end_since(first_edge, random) {
                Some(popular) if random.unit() < popular_share => popular,
                _ => start + random.below(node - start),
            };
            set.add(other, node);
        }
    }
}
