//! Edge crossings in the x–y plane.

use glam::{DVec2, Vec3};

/// Calls `found` with the indices of each two edges whose insides cross.
pub(crate) fn for_each_crossing(
    edges: &[[u32; 2]],
    positions: &[Vec3],
    mut found: impl FnMut(usize, usize),
) {
    let left_to_right = |(index, ends): (usize, &[u32; 2])| {
        let [start, end] = ends.map(|node| positions[node as usize].truncate().as_dvec2());
        (if start.x <= end.x { [start, end] } else { [end, start] }, index)
    };
    let mut segments: Vec<_> = edges.iter().enumerate().map(left_to_right).collect();
    segments.sort_unstable_by(|(first, _), (second, _)| first[0].x.total_cmp(&second[0].x));
    for (place, (segment, index)) in segments.iter().enumerate() {
        let overlapping =
            segments[place + 1..].iter().take_while(|(other, _)| other[0].x <= segment[1].x);
        for (_, other_index) in
            overlapping.filter(|(other, _)| parts(segment, other) & parts(other, segment))
        {
            found(*index, *other_index);
        }
    }
}

/// Whether the line through `line` has one of `ends` on either side.
fn parts(line: &[DVec2; 2], ends: &[DVec2; 2]) -> bool {
    let [first, second] = ends.map(|end| (line[1] - line[0]).perp_dot(end - line[0]));
    first * second < 0.0
}
