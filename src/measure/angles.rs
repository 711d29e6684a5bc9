//! The angles between edges that share a node.

use glam::{DVec3, Vec3};
use rayon::prelude::*;

use super::Spread;
use super::box_tree::Item;
use super::nearest::{Search, tree_of};
use crate::graph::Graph;

/// Up to this many edges at a node, trying every pair is faster than building a tree.
const MAX_PAIRED_EDGES: usize = 96;

/// Angles in degrees, from 0 to 180, between two edges that share a node.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Angles {
    /// The smallest angle anywhere: the drawing's angular resolution.
    pub min: f64,
    /// The largest angle anywhere. The two edges need not be next to each other.
    pub max: f64,
    /// The mean, over the nodes where edges meet, of the smallest angle at each.
    pub mean_min: f64,
}

/// Measures the angles in space, leaving out edges without length. `None` if no two edges meet.
pub(crate) fn angles(graph: &Graph, positions: &[Vec3]) -> Option<Angles> {
    let at_node = |directions: &mut Vec<DVec3>, node: usize| {
        let towards = |&other: &u32| {
            (positions[other as usize].as_dvec3() - positions[node].as_dvec3()).try_normalize()
        };
        directions.clear();
        directions.extend(graph.adjacency().row(node).iter().filter_map(towards));
        (directions.len() > 1).then(|| {
            let [same, opposite] = min_chords(directions);
            (degrees(same), 180.0 - degrees(opposite))
        })
    };
    let (least, greatest): (Vec<f64>, Vec<f64>) =
        (0..positions.len()).into_par_iter().map_init(Vec::new, at_node).flatten_iter().unzip();
    let least = Spread::of(least)?;
    let max = greatest.into_iter().fold(least.min, f64::max);
    Some(Angles { min: least.min, max, mean_min: least.mean })
}

/// The smallest distance from a unit vector to another, and to another's opposite.
fn min_chords(directions: &[DVec3]) -> [f64; 2] {
    let least = |a: [f64; 2], b: [f64; 2]| [a[0].min(b[0]), a[1].min(b[1])];
    if directions.len() <= MAX_PAIRED_EDGES {
        let squares = directions.iter().enumerate().flat_map(|(place, &a)| {
            directions[..place]
                .iter()
                .map(move |&b| [a.distance_squared(b), a.distance_squared(-b)])
        });
        return squares.fold([f64::INFINITY; 2], least).map(f64::sqrt);
    }
    let tree = tree_of(directions.iter().copied());
    let mut search = Search::new(&tree);
    let chords = tree.items().iter().map(|item| {
        [search.gap(item), search.gap(&Item { point: item.point.map(|x| -x), id: item.id })]
    });
    chords.fold([f64::INFINITY; 2], least)
}

fn degrees(chord: f64) -> f64 {
    2.0 * (chord / 2.0).min(1.0).asin().to_degrees()
}
