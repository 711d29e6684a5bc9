//! How evenly the nodes are placed.

use glam::Vec3;
use rayon::prelude::*;

use super::Spread;
use super::nearest::{Search, tree_of};

/// Summarises each node's distance to its nearest node. The lower the deviation, the more even the
/// placement. `None` with fewer than two nodes.
pub(crate) fn evenness(positions: &[Vec3]) -> Option<Spread> {
    if positions.len() < 2 {
        return None;
    }
    let tree = tree_of(positions.iter().map(Vec3::as_dvec3));
    Spread::of(tree.items().par_iter().map_init(|| Search::new(&tree), Search::gap).collect())
}
