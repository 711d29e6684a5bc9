//! The box around a drawing.

use glam::Vec3;

/// The smallest axis-aligned box that holds every node.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Bounds {
    /// The extent along x.
    pub width: f64,
    /// The extent along y.
    pub height: f64,
    /// The extent along z, which is 0 for a flat drawing.
    pub depth: f64,
    /// Width times height.
    pub area: f64,
    /// The greater of width and height over the lesser. `None` if the lesser is 0.
    pub aspect: Option<f64>,
}

/// Measures the box around the nodes. `None` without nodes.
pub(crate) fn bounds(positions: &[Vec3]) -> Option<Bounds> {
    let corner = |pick: fn(Vec3, Vec3) -> Vec3| positions.iter().copied().reduce(pick);
    let [width, height, depth] =
        (corner(Vec3::max)?.as_dvec3() - corner(Vec3::min)?.as_dvec3()).to_array();
    let area = width * height;
    let aspect = (area > 0.0).then(|| width.max(height) / width.min(height));
    Some(Bounds { width, height, depth, area, aspect })
}
