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
        let node_count = adjacency.node_count();
        // Joining each node to its lowest neighbour alone already connects most of a graph.
        let mut parents: Vec<u32> = (0..node_count as u32)
            .map(|node| adjacency.row(node as usize).first().map_or(node, |&low| low.min(node)))
            .collect();
        for node in 0..node_count {
            parents[node] = parents[parents[node] as usize];
        }
        // The rows of one tree can be skipped, since an edge that leaves it is in another row too.
        // That of the largest hub is likely to hold most nodes.
        let hub = (0..node_count).rev().max_by_key(|&node| adjacency.degree(node)).unwrap_or(0);
        for node in 0..node_count {
            let mut own = root(&mut parents, node as u32);
            if own == root(&mut parents, hub as u32) {
                continue;
            }
            for &neighbour in adjacency.row(node) {
                let other = root(&mut parents, neighbour);
                parents[own.max(other) as usize] = own.min(other);
                own = own.min(other);
            }
        }

        // A parent is never above its child, so it has been numbered before.
        let (mut of_node, mut sizes) = (parents, Vec::new());
        for node in 0..node_count {
            let parent = of_node[node] as usize;
            if parent == node {
                of_node[node] = sizes.len() as u32;
                sizes.push(0);
            } else {
                of_node[node] = of_node[parent];
            }
            sizes[of_node[node] as usize] += 1;
        }
        let sizes = rank_by_size(&mut of_node, &sizes);
        Self { of_node, sizes }
    }

    pub fn count(&self) -> usize {
        self.sizes.len()
    }
}

/// The lowest node of a tree. The way there is halved for the next search.
#[inline]
fn root(parents: &mut [u32], mut node: u32) -> u32 {
    loop {
        let parent = parents[node as usize];
        let grandparent = parents[parent as usize];
        if parent == grandparent {
            return parent;
        }
        parents[node as usize] = grandparent;
        node = grandparent;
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

    #[test]
    fn a_component_is_what_a_search_reaches() {
        let random = &mut crate::graph::Random::new(4);
        for edge_count in (0..400).step_by(10) {
            let edges = (0..edge_count).map(|_| [(); 2].map(|()| random.below(200) as u32));
            let adjacency = Adjacency::from_edges(200, &Vec::from_iter(edges));
            let Components { of_node, sizes } = Components::new(&adjacency);
            for (node, &component) in (0..).zip(&of_node) {
                let reached = Vec::from_iter(adjacency.breadth_first([node]));
                assert_eq!(reached.len(), sizes[component as usize] as usize);
                assert!(reached.iter().all(|&(other, _)| of_node[other as usize] == component));
            }
        }
    }
}
