//! How well distances in the drawing follow distances in the graph.

use glam::Vec3;

use crate::graph::Adjacency;

/// The mean of `((a · drawn − hops) / hops)²` at the best scale `a`, from each of `sources` to
/// every node that it reaches.
pub(crate) fn stress(
    adjacency: &Adjacency,
    positions: &[Vec3],
    sources: impl Iterator<Item = usize>,
) -> f64 {
    let (mut count, mut sum, mut sum2) = (0.0, 0.0, 0.0);
    for source in sources {
        for (node, hops) in adjacency.breadth_first([source as u32]).skip(1) {
            let ratio =
                f64::from(positions[node as usize].distance(positions[source])) / f64::from(hops);
            (count, sum, sum2) = (count + 1.0, sum + ratio, sum2 + ratio * ratio);
        }
    }
    if sum2 > 0.0 { 1.0 - sum * sum / (count * sum2) } else { 0.0 }
}
