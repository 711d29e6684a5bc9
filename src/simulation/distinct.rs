//! Parting nodes that rounding has left on one spot.

use std::hash::BuildHasher;

use glam::Vec3;
use rayon::prelude::*;

/// Moves all but the first node on each spot along x, by the least that tells them apart.
pub(super) fn part_coincident(positions: &mut [Vec3]) {
    part(positions, sharing_a_line(positions));
}

/// `nodes` must hold all that share their [`line`] with another.
fn part(positions: &mut [Vec3], nodes: Vec<u32>) {
    let mut nodes = Vec::from_iter(nodes.into_iter().map(|node| {
        let position = positions[node as usize];
        (line(position), position.x, node)
    }));
    nodes.par_sort_unstable_by(|a, b| {
        a.0.cmp(&b.0).then_with(|| a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2))
    });
    for pair in nodes.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        let before = positions[pair[0].2 as usize].x;
        if pair[1].1 <= before {
            positions[pair[1].2 as usize].x = before.next_up().max(before + 1e-6);
        }
    }
}

/// Names the parallel to the x axis that a position lies on.
fn line(position: Vec3) -> u64 {
    // Adding 0 turns -0 into 0.
    let bits = |coordinate: f32| u64::from((coordinate + 0.0).to_bits());
    bits(position.y) << 32 | bits(position.z)
}

/// The nodes that share their [`line`] with another, and the few that only share its hash.
fn sharing_a_line(positions: &[Vec3]) -> Vec<u32> {
    // For each hash, a bit in the first word says that it came once, and in the second, again.
    let mut marks = vec![[0_u64; 2]; (positions.len() / 4).next_power_of_two()];
    let (hasher, mask) = (foldhash::quality::FixedState::default(), marks.len() - 1);
    let place = |position: Vec3| {
        let hash = hasher.hash_one(line(position));
        ((hash / 64) as usize & mask, 1_u64 << (hash % 64))
    };
    for (index, bit) in positions.iter().copied().map(place) {
        let [once, again] = &mut marks[index];
        *again |= *once & bit;
        *once |= bit;
    }
    let is_shared = |&node: &u32| {
        let (index, bit) = place(positions[node as usize]);
        marks[index][1] & bit != 0
    };
    (0..positions.len() as u32).into_par_iter().with_min_len(1 << 14).filter(is_shared).collect()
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

    #[test]
    fn leaving_out_the_nodes_that_are_alone_on_their_line_changes_nothing() {
        let random = &mut crate::graph::Random::new(5);
        let mut spot = || Vec3::new(random.below(3) as f32 * 1e-6, random.below(3000) as f32, 0.0);
        let start = Vec::from_iter((0..2000).map(|_| spot()));
        let (mut filtered, mut whole) = (start.clone(), start.clone());
        part_coincident(&mut filtered);
        part(&mut whole, (0..2000).collect());
        assert!(filtered == whole && filtered != start);
    }
}
