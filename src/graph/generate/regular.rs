//! Graphs that need no random numbers.

/// A lattice that is filled row by row, so its last row or layer may be partial.
pub(super) fn lattice(nodes: usize, dimensions: u32) -> Vec<[u32; 2]> {
    let mut side = 1_usize;
    while side.pow(dimensions) < nodes {
        side += 1;
    }
    let mut edges = Vec::with_capacity(nodes * dimensions as usize);
    for node in 0..nodes {
        for stride in (0..dimensions).map(|axis| side.pow(axis)) {
            if node / stride % side > 0 {
                edges.push([(node - stride) as u32, node as u32]);
            }
        }
    }
    edges
}

pub(super) fn ring(nodes: usize) -> Vec<[u32; 2]> {
    let closing = (nodes > 2).then(|| [nodes as u32 - 1, 0]);
    (1..nodes as u32).map(|node| [node - 1, node]).chain(closing).collect()
}

pub(super) fn all_pairs(nodes: usize) -> impl Iterator<Item = [u32; 2]> {
    (1..nodes as u32).flat_map(|high| (0..high).map(move |low| [low, high]))
}

pub(super) fn pair_count(nodes: usize) -> u64 {
    nodes as u64 * nodes.saturating_sub(1) as u64 / 2
}
