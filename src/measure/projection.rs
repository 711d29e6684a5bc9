//! Flattening a drawing in space along the view that scores best.

use std::f64::consts::{PI, TAU};

use glam::{DMat3, DVec3, Vec3};

use super::sampling::sample;
use super::{Effort, Measure};
use crate::graph::Graph;

/// Spread over half the sphere, since opposite views are mirror images.
const SPREAD_VIEWS: u32 = 48;
/// The first refinement looks half-way to the next of those views; each later one half as far.
const FIRST_TURN_RADIANS: f64 = 0.18;
const REFINEMENTS: i32 = 4;
const VIEWS_PER_REFINEMENT: u32 = 6;
/// A random share of the edges keeps the same share of the crossings in every view.
const MAX_SEARCHED_EDGES: usize = 20_000;

/// A drawing in the plane.
pub(crate) struct Projection {
    pub positions: Vec<Vec3>,
    /// The unit vector along which the drawing in space was seen.
    pub direction: Vec3,
}

/// The flat view of `positions` that is best by `measure`, of those tried before `is_cancelled`.
/// Of equal views, the widest wins.
pub(crate) fn best_projection(
    graph: &Graph,
    positions: &[Vec3],
    measure: Measure,
    is_cancelled: impl Fn() -> bool,
) -> Projection {
    let [longest, middle, shortest] = principal_axes(positions);
    let flatten = |direction: DVec3| -> Vec<Vec3> {
        let across = [longest, middle].map(|axis| axis.reject_from_normalized(direction));
        let right = across[usize::from(across[0].length() < 0.1)].normalize();
        let up = direction.cross(right);
        let flat = |point: DVec3| DVec3::new(point.dot(right), point.dot(up), 0.0).as_vec3();
        positions.iter().map(|position| flat(position.as_dvec3())).collect()
    };
    // The first of `views`, unless another is better.
    let best_of = |graph: &Graph, effort: Effort, views: &[DVec3]| {
        let scored = views
            .iter()
            .take_while(|_| !is_cancelled())
            .filter_map(|&view| Some((view, measure.of(graph, &flatten(view), effort)?.value)));
        scored.min_by(|a, b| measure.better_first(a.1, b.1)).map_or(views[0], |(view, _)| view)
    };

    let thinned = (measure == Measure::Crossings).then(|| thinned(graph)).flatten();
    let searched = thinned.as_ref().unwrap_or(graph);
    let views = [shortest, middle, longest, DVec3::Z].into_iter().chain(spread_views());
    let mut best = best_of(searched, Effort::Quick, &Vec::from_iter(views));
    for refinement in 0..REFINEMENTS {
        let nearby = ring(best, FIRST_TURN_RADIANS * 0.5_f64.powi(refinement));
        best = best_of(searched, Effort::Quick, &Vec::from_iter([best].into_iter().chain(nearby)));
    }
    // A sample can mislead, so the winner must also beat the two obvious views on the whole graph.
    let best = best_of(graph, Effort::Usual, &[best, shortest, DVec3::Z]);
    Projection { positions: flatten(best), direction: best.as_vec3() }
}

/// A sample of the edges, if they are too many.
fn thinned(graph: &Graph) -> Option<Graph> {
    let pairs: Vec<_> = graph.adjacency().pairs().collect();
    (pairs.len() > MAX_SEARCHED_EDGES).then(|| {
        let kept = sample((0..pairs.len()).collect(), MAX_SEARCHED_EDGES);
        Graph::from_edges(graph.node_count(), kept.into_iter().map(|at| pairs[at]).collect())
    })
}

/// A spiral that turns by the golden angle.
fn spread_views() -> impl Iterator<Item = DVec3> {
    (0..SPREAD_VIEWS).map(f64::from).map(|number| {
        let height = (number + 0.5) / f64::from(SPREAD_VIEWS);
        let around = glam::DVec2::from_angle(number * PI * (3.0 - 5_f64.sqrt()));
        (around * (1.0 - height * height).sqrt()).extend(height)
    })
}

fn ring(centre: DVec3, radians: f64) -> impl Iterator<Item = DVec3> {
    let (right, up) = centre.any_orthonormal_pair();
    (0..VIEWS_PER_REFINEMENT).map(move |number| {
        let (sine, cosine) = (TAU * f64::from(number) / f64::from(VIEWS_PER_REFINEMENT)).sin_cos();
        (centre + radians.tan() * (cosine * right + sine * up)).normalize()
    })
}

/// Three orthogonal axes, from the direction of most spread to that of least.
fn principal_axes(positions: &[Vec3]) -> [DVec3; 3] {
    let points = || positions.iter().map(Vec3::as_dvec3);
    let centre = points().sum::<DVec3>() / positions.len() as f64;
    let outer = |v: DVec3| DMat3::from_cols(v * v.x, v * v.y, v * v.z);
    let scatter: DMat3 = points().map(|point| outer(point - centre)).sum();
    let longest = dominant_axis(scatter).unwrap_or(DVec3::X);
    let without_longest = DMat3::IDENTITY - outer(longest);
    let middle = dominant_axis(without_longest * scatter * without_longest)
        // Nodes on a line leave only rounding errors, which point anywhere.
        .filter(|axis| axis.dot(longest).abs() < 1e-6)
        .unwrap_or(longest.any_orthonormal_vector());
    [longest, middle, longest.cross(middle).normalize()]
}

/// Every column of a high power of a symmetric matrix lies along its greatest eigenvector.
fn dominant_axis(mut matrix: DMat3) -> Option<DVec3> {
    for _ in 0..24 {
        matrix /= matrix.x_axis.x + matrix.y_axis.y + matrix.z_axis.z;
        matrix *= matrix;
    }
    let columns = [matrix.z_axis, matrix.y_axis, matrix.x_axis].into_iter();
    columns.max_by(|a, b| a.length().total_cmp(&b.length()))?.try_normalize()
}

#[cfg(test)]
mod tests {
    use glam::{Quat, vec3};

    use super::*;
    use crate::graph::Random;

    #[test]
    fn a_rough_sheet_is_seen_from_above_though_that_is_no_principal_axis() {
        const SIDE: u32 = 6;
        let mut random = Random::new(3);
        let turn = Quat::from_euler(glam::EulerRot::XYZ, 0.7, 1.1, 0.3);
        let place = |node: u32| {
            let (x, y) = ((node % SIDE) as f32, (node / SIDE) as f32);
            turn * vec3(x, y, x + 3.0 * random.unit())
        };
        let positions: Vec<_> = (0..SIDE * SIDE).map(place).collect();
        let across = (0..SIDE * SIDE).filter(|node| node % SIDE > 0).map(|node| [node - 1, node]);
        let down = (SIDE..SIDE * SIDE).map(|node| [node - SIDE, node]);
        let graph = Graph::from_edges(positions.len(), across.chain(down).collect());
        let crossings = |is_cancelled: bool| {
            let flat = best_projection(&graph, &positions, Measure::Crossings, || is_cancelled);
            assert!(flat.positions.iter().all(|position| position.z == 0.0));
            Measure::Crossings.of(&graph, &flat.positions, Effort::Exact).unwrap().value
        };
        assert!(crossings(true) > 0.0, "a cancelled search gives the widest view");
        assert_eq!(crossings(false), 0.0);
    }

    #[test]
    fn nodes_on_a_line_or_a_point_keep_their_distances() {
        for count in 0..4 {
            for step in [Vec3::ZERO, Vec3::Z, vec3(1.0, 2.0, 3.0)] {
                let positions: Vec<_> = (0..count).map(|node| step * node as f32).collect();
                let graph = Graph::from_edges(count, Vec::new());
                for &measure in &[Measure::Crossings, Measure::Stress] {
                    let flat = best_projection(&graph, &positions, measure, || false).positions;
                    let keeps = |pair: &[Vec3]| pair[0].distance(pair[1]) - step.length();
                    assert!(flat.windows(2).all(|pair| keeps(pair).abs() < 1e-4), "{flat:?}");
                }
            }
        }
    }
}
