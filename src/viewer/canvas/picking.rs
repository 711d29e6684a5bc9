//! Which nodes are under the pointer.

use glam::{Vec2, Vec3};

use crate::scene::Picture;
use crate::viewer::document::Document;
use crate::viewer::selection::Selection;

/// A node is also taken from this many points beside its disc.
const SLACK: f32 = 4.0;

/// The node that is seen at `point` of the canvas, or else the nearest beside it. Highlighted
/// nodes are drawn over the others, and so come first.
pub(super) fn node_at(
    picture: &Picture,
    document: &Document,
    selection: &Selection,
    point: Vec2,
) -> Option<u32> {
    let nodes = (0..).zip(document.snapshot.positions.iter().zip(&*document.looks.nodes));
    let hits = nodes.filter_map(|(node, (&at, look))| {
        let offset = picture.camera.canvas_from_layout(at) - point;
        let radius = picture.radius_at(look.size, at);
        (offset.length_squared() <= (radius + SLACK).powi(2)).then(|| {
            let gap = offset.length() - radius;
            // Nodes of a pixel or two are too small to hide each other.
            let is_on_disc = gap <= 0.0 && radius >= 1.5;
            let farness = if is_on_disc { -depth_in_points(picture, at) } else { 0.0 };
            (node, (!is_on_disc, is_on_disc && !selection.is_highlighted(node), farness, gap))
        })
    });
    let best = hits.reduce(|best, hit| if hit.1 < best.1 { hit } else { best });
    best.map(|(node, _)| node)
}

/// The node that a drag from `point` takes. A tiny one must be selected first, or a dense graph
/// would leave no background to pan from.
pub(super) fn dragged_node(
    picture: &Picture,
    document: &Document,
    selection: &Selection,
    point: Vec2,
) -> Option<u32> {
    const MIN_RADIUS: f32 = 1.0;
    let is_large = |&node: &u32| {
        picture.node_radius() * document.looks.nodes[node as usize].size >= MIN_RADIUS
    };
    let place = |node: u32| document.snapshot.positions[node as usize];
    let is_near =
        |&node: &u32| picture.camera.canvas_from_layout(place(node)).distance(point) <= SLACK;
    let seen = node_at(picture, document, selection, point).filter(is_large);
    seen.or_else(|| selection.nodes().iter().copied().find(is_near))
}

/// Towards the viewer, and rounded, so that all nodes of a flat layout are equally deep.
fn depth_in_points(picture: &Picture, position: Vec3) -> f32 {
    (picture.camera.nearness(position) * picture.camera.points_per_unit).round()
}

/// The nodes whose centres lie in the box with these two corners on the canvas.
pub(super) fn nodes_in(picture: &Picture, positions: &[Vec3], [one, other]: [Vec2; 2]) -> Vec<u32> {
    let (low, high) = (one.min(other), one.max(other));
    let inside = (0..).zip(positions).filter(|&(_, &at)| {
        let point = picture.camera.canvas_from_layout(at);
        point.cmpge(low).all() && point.cmple(high).all()
    });
    inside.map(|(node, _)| node).collect()
}
