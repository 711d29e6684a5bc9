use super::*;

fn overlap_count(positions: &[Vec3], radii: &[f32], is_pinned: &[bool]) -> usize {
    let pairs = (0..positions.len()).flat_map(|one| (0..one).map(move |other| (one, other)));
    let overlaps = |&(one, other): &(usize, usize)| {
        let distance = positions[one].as_dvec3().distance(positions[other].as_dvec3());
        distance < f64::from(radii[one]) + f64::from(radii[other])
            && !(is_pinned[one] && is_pinned[other])
    };
    pairs.filter(overlaps).count()
}

fn parted(positions: &[Vec3], radii: &[f32], is_pinned: &[bool]) -> Vec<Vec3> {
    let mut positions = positions.to_vec();
    remove_overlaps(&mut positions, radii, is_pinned);
    assert!(positions.iter().all(|position| position.is_finite()));
    assert_eq!(overlap_count(&positions, radii, is_pinned), 0);
    positions
}

fn lattice(side: usize, spacing: f32) -> Vec<Vec3> {
    let at = |node| Vec3::new((node % side) as f32, (node / side) as f32, 0.0) * spacing;
    (0..side * side).map(at).collect()
}

#[test]
fn no_overlap_remains_and_pins_hold() {
    for seed in 0..240 {
        let random = &mut Random::new(seed);
        let count = [0, 1, 2, 3, 17, 100, 700][random.below(7)];
        let dimensions = 1 + random.below(3) as i32;
        let width = [0.0, 1e-4, 5.0, 300.0][random.below(4)];
        let middle = Vec3::X * [0.0, 1e8][random.below(2)];
        let (span, pins) = ([1.0_f32, 1000.0][random.below(2)], [0, 1, 9][random.below(3)]);
        let before: Vec<_> =
            (0..count).map(|_| middle + random_offset(dimensions, random) * width).collect();
        let radii: Vec<_> = (0..count)
            .map(|node| if node % 9 == 8 { 0.0 } else { span.powf(random.unit()) })
            .collect();
        let is_pinned: Vec<_> = (0..count).map(|_| random.below(10) < pins).collect();
        let after = parted(&before, &radii, &is_pinned);
        assert!((0..count).all(|node| !is_pinned[node] || after[node] == before[node]));
        assert!(dimensions == 3 || after.iter().all(|position| position.z == 0.0));
        assert_eq!(after, parted(&before, &radii, &is_pinned), "seed {seed}");
        assert_eq!(after, parted(&after, &radii, &is_pinned), "seed {seed}");
    }
}

#[test]
fn a_clump_swells_in_order_and_distant_nodes_stay() {
    let mut before = lattice(40, 0.01);
    before.extend(lattice(40, 10.0).iter().map(|position| position + Vec3::X * 500.0));
    let after = parted(&before, &[1.0; 3200], &[false; 3200]);
    assert_eq!(after[1600..], before[1600..]);
    assert!(after[..1600].iter().all(|position| position.length() < 80.0));
    let in_order = (40..1600).filter(|&node| after[node].y > after[node - 40].y).count();
    assert!(in_order > 1400, "{in_order} of 1560 are still above their neighbour");
}

#[test]
fn nodes_on_one_spot_become_a_compact_disc() {
    let after = parted(&[Vec3::ONE; 2500], &[1.0; 2500], &[false; 2500]);
    // Without any gaps the radius would be 50.
    assert!(after.iter().all(|position| position.length() < 80.0));
}
