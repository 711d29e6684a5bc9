//! Connected components.

use super::Adjacency;

/// The connected components of a graph, numbered from the largest down.
#[derive(Clone, Debug)]
pub(crate) struct Components {
    pub of_node: Vec<u32>,
    /// Nodes per component, descending.
    pub sizes: Vec<u32>,
}

impl Components {
    pub fn new(adjacency: &Adjacency) -> Self {
        const UNSEEN: u32 = u32::MAX;
        let mut of_node = vec![UNSEEN; adjacency.node_count()];
        let mut sizes = Vec::new();
        let mut reached = Vec::new();
        for first in 0..adjacency.node_count() {
            if of_node[first] != UNSEEN {
                continue;
            }
            let component = sizes.len() as u32;
            of_node[first] = component;
            reached.clear();
            reached.push(first as u32);
            // Breadth first, so that the processor can prefetch the next rows.
            let mut next = 0;
            while let Some(&node) = reached.get(next) {
                next += 1;
                for &neighbour in adjacency.row(node as usize) {
                    if of_node[neighbour as usize] == UNSEEN {
                        of_node[neighbour as usize] = component;
                        reached.push(neighbour);
                    }
                }
            }
            sizes.push(reached.len() as u32);
        }

        let sizes = rank_by_size(&mut of_node, &sizes);
        Self { of_node, sizes }
    }

    pub fn count(&self) -> usize {
        self.sizes.len()
    }
}

/// Renumbers groups from the largest down, and gives their sizes in that order.
pub(super) fn rank_by_size(group_of_node: &mut [u32], sizes: &[u32]) -> Vec<u32> {
    let mut by_size: Vec<usize> = (0..sizes.len()).collect();
    by_size.sort_by_key(|&group| std::cmp::Reverse(sizes[group]));
    let mut ranks = vec![0; sizes.len()];
    for (rank, &group) in by_size.iter().enumerate() {
        ranks[group] = rank as u32;
    }
    for group in group_of_node {
        *group = ranks[*group as usize];
    }
    by_size.iter().map(|&group| sizes[group]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_largest_component_comes_first() {
        let components = Components::new(&Adjacency::from_edges(6, &[[1, 2], [3, 4], [4, 5]]));
        assert_eq!(components.of_node, [2, 1, 1, 0, 0, 0]);
        assert_eq!(components.sizes, [3, 2, 1]);
    }
}
