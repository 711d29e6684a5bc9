//! Parting nodes that rounding has left on one spot.

use glam::Vec3;
use rayon::prelude::*;

/// Moves all but the first node on each spot along x, by the least that tells them apart.
pub(super) fn part_coincident(positions: &mut [Vec3]) {
    // Adding 0 turns -0 into 0.
    let line =
        |position: Vec3| [position.y, position.z].map(|coordinate| (coordinate + 0.0).to_bits());
    let mut nodes: Vec<(Vec3, u32)> = positions.iter().copied().zip(0..).collect();
    nodes.par_sort_unstable_by(|(a, first), (b, second)| {
        line(*a).cmp(&line(*b)).then_with(|| a.x.total_cmp(&b.x)).then(first.cmp(second))
    });
    for pair in nodes.windows(2) {
        let [before, position] = [pair[0], pair[1]].map(|(_, node)| positions[node as usize]);
        if line(before) == line(position) && position.x <= before.x {
            positions[pair[1].1 as usize].x = before.x.next_up().max(before.x + 1e-6);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_coincident_nodes_move() {
        let spot = Vec3::new(1000.0, 2.0, 0.0);
        let mut positions = [spot, Vec3::ONE, spot, spot];
        part_coincident(&mut positions);
        assert_eq!(
            positions.map(|position| position.x),
            [1000.0, 1.0, 1000_f32.next_up(), 1000_f32.next_up().next_up()]
        );
    }
}
