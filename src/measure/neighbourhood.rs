//! Whether a node's neighbours are the nodes drawn nearest to it.

use glam::Vec3;
use rayon::prelude::*;

use super::nearest::{Search, tree_of};
use super::sampling::{Effort, Estimate, sample};
use crate::graph::Graph;

/// The most nodes plus edge ends that are measured without sampling.
const MAX_EXACT_SIZE: usize = 1_000_000;
const SAMPLED_NODES: usize = 40_000;

/// The mean, over nodes with an edge, of the Jaccard overlap between a node's neighbours and
/// equally many nodes nearest to it. From 0 to 1; higher is better. `None` without edges.
///
/// Of nodes that are equally far, the earlier in the graph is the nearer.
pub(crate) fn neighbourhood(graph: &Graph, positions: &[Vec3], effort: Effort) -> Option<Estimate> {
    let adjacency = graph.adjacency();
    let tree = tree_of(positions.iter().map(Vec3::as_dvec3));
    let row = |place: usize| adjacency.row(tree.items()[place].id as usize);
    let linked: Vec<_> = (0..positions.len()).filter(|&place| !row(place).is_empty()).collect();
    let population = linked.len();
    let is_exact = effort.affords(population + adjacency.neighbours.len(), MAX_EXACT_SIZE);
    let places = sample(linked, if is_exact { population } else { effort.scale(SAMPLED_NODES) });
    let overlap = |search: &mut Search, &place: &usize| {
        let row = row(place);
        let nearest = search.nearest(&tree.items()[place], row.len());
        let shared = nearest.filter(|(other, _)| row.binary_search(other).is_ok()).count();
        shared as f64 / (2 * row.len() - shared) as f64
    };
    let overlaps: Vec<_> = places.par_iter().map_init(|| Search::new(&tree), overlap).collect();
    (population > 0).then(|| Estimate::mean(&overlaps, population))
}
