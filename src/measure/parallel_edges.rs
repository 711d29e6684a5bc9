//! How many edges run the same way.

use glam::{DVec2, Vec3};
use rayon::prelude::*;

use crate::graph::Graph;

/// Lets an edge at exactly the given angle count, however its slope was rounded.
const TOLERANCE_DEGREES: f64 = 1e-9;

/// How many other edges lie within an angle of one edge.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct ParallelEdges {
    /// The angle that was asked for.
    pub within_degrees: f64,
    /// The count for the edge that has the most.
    pub most: usize,
    /// The count for the edge that has the fewest.
    pub fewest: usize,
}

/// Counts, for each edge, the others whose line in the x–y plane is at most `within_degrees`
/// from its own. Edges without length there are left out; `None` if that leaves none.
pub(crate) fn parallel_edges(
    graph: &Graph,
    positions: &[Vec3],
    within_degrees: f64,
) -> Option<ParallelEdges> {
    let slope = |ends: [u32; 2]| {
        let [start, end] = ends.map(|node| positions[node as usize].truncate().as_dvec2());
        let along = end - start;
        (along != DVec2::ZERO).then(|| along.to_angle().to_degrees().rem_euclid(180.0))
    };
    let mut slopes: Vec<f64> = graph.adjacency().pairs().filter_map(slope).collect();
    slopes.par_sort_unstable_by(f64::total_cmp);
    // Slopes wrap around, so the window slides over three copies, shifted by 180 degrees.
    let count = slopes.len();
    let unrolled =
        [-180.0, 0.0, 180.0].iter().flat_map(|turn| slopes.iter().map(move |s| s + turn));
    let (mut entering, mut leaving) = (unrolled.clone().peekable(), unrolled.peekable());
    let reach = within_degrees.max(0.0) + TOLERANCE_DEGREES;
    let mut inside = 0_usize;
    let others = slopes.iter().map(|slope| {
        while entering.next_if(|&other| other <= slope + reach).is_some() {
            inside += 1;
        }
        while leaving.next_if(|&other| other < slope - reach).is_some() {
            inside -= 1;
        }
        inside.min(count).saturating_sub(1)
    });
    let (fewest, most) = others.map(|n| (n, n)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
    Some(ParallelEdges { within_degrees, most, fewest })
}
