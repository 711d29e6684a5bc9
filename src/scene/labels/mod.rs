//! Which nodes get labels, and where. The window and the exported pictures share this.
//!
//! A [`Shortlist`] cuts any number of nodes down to a number that depends on the canvas alone.
//! [`arrange`] then places these in order of importance, favouring those already shown, under
//! constraints that tighten as the canvas fills.

mod budget;
mod occlusion;
mod occupancy;
mod placement;
mod shortlist;
#[cfg(test)]
mod tests;
mod text;

use std::cmp::Reverse;

use foldhash::HashMap;
use glam::Vec2;

use budget::LabelBudget;
use occlusion::OcclusionMap;
use placement::{Constraints, Obstacles, Reach, Request};
pub(crate) use placement::{PLATE_BORDER_SHARE, Placed};
pub(crate) use shortlist::{FEW_NODES, Shortlist};
use shortlist::{SHOWN_BONUS, Tier};
pub(crate) use text::{label_text, one_line};

use super::Scene;
pub(crate) use super::area::Area;
use super::fonts::TEXT_SIZE;

/// How far the baseline lies below the middle of a line.
pub(crate) const BASELINE_DROP: f32 = 0.33 * TEXT_SIZE;
/// The margin of the canvas that labels leave free, in case an SVG is shown in a wider font.
const BORDER: Vec2 = Vec2::new(8.0, 2.0);
pub(crate) const DIMMED_OPACITY: f32 = 0.35;
pub(crate) const LEADER_WIDTH: f32 = 0.7;
pub(crate) const LEADER_OPACITY: f32 = 0.6;
/// If at most this many nodes are selected, their labels get a plate: a box behind the text.
const MAX_PLATES: usize = 5;

/// Places as many labels as fit, the most important first.
///
/// `earlier` is the last frame's result. A node for which `width_ems` returns `None`, because its
/// text is not measured yet, gets no label.
pub(crate) fn arrange(
    scene: &Scene,
    shortlist: &Shortlist,
    earlier: &[Placed],
    reserved: &[Area],
    mut width_ems: impl FnMut(usize) -> Option<f32>,
) -> Vec<Placed> {
    let earlier: HashMap<_, _> = earlier.iter().map(|label| (label.node, label.slot)).collect();
    let mut candidates = shortlist.candidates.clone();
    candidates.sort_by_cached_key(|&(node, tier)| {
        let bonus = if earlier.contains_key(&node) { SHOWN_BONUS } else { 1.0 };
        (tier, Reverse(scene.importance(node, bonus)), node)
    });
    let canvas = scene.canvas();
    let is_in_view = |&(node, _): &(usize, Tier)| canvas.contains(scene.centre(node));
    let measured = |(node, tier)| {
        Some((node, tier, TEXT_SIZE * width_ems(node).filter(|&width| width > 0.0)?))
    };
    let candidates: Vec<_> =
        candidates.into_iter().filter(is_in_view).filter_map(measured).collect();
    let widths = candidates.iter().map(|&(_, _, width)| width);
    let mut budget = LabelBudget::new(scene.picture.size, shortlist, widths.sum());
    let request = |(node, tier, width)| {
        let (earlier, is_dimmed) = (earlier.get(&node).copied(), scene.looks.is_dimmed(node));
        let constraints = budget.next(tier, width, is_dimmed, earlier.is_some());
        let has_plate = tier == Tier::Selected && scene.looks.chosen().len() <= MAX_PLATES;
        Request {
            node,
            centre: scene.centre(node),
            // Parallel lines through a node may be wider than it is.
            radius: scene.radius(node).max(1.7 * scene.picture.edge_width()),
            width,
            earlier,
            constraints: if has_plate {
                Constraints { reach: Reach::Around, ..constraints }
            } else {
                constraints
            },
            has_plate,
            opacity: opacity(scene, node),
        }
    };
    let requests: Vec<_> = candidates.into_iter().map(request).collect();
    let occlusion = (shortlist.visible_count <= FEW_NODES).then(|| occlusion_map(scene, shortlist));
    // Keep labels off large selected discs. The square fits inside the disc, which leaves room for
    // the disc's own label.
    let large = requests.iter().filter(|request| request.has_plate && request.radius > 10.0);
    let discs = large.map(|disc| Area::around(disc.centre, Vec2::splat(1.3 * disc.radius)));
    let reserved = &Vec::from_iter(reserved.iter().copied().chain(discs));
    placement::place(&requests, &Obstacles { canvas: canvas.grown(-BORDER), reserved, occlusion })
}

fn opacity(scene: &Scene, node: usize) -> f32 {
    let Scene { looks, picture, .. } = scene;
    match looks.emphasis {
        Some(_) if looks.is_dimmed(node) => DIMMED_OPACITY,
        Some(_) => 1.0,
        None => picture.strength(picture.nearness(scene.position(node))).sqrt(),
    }
}

/// Maps the nodes and edges that labels should avoid. Dimmed ones may be covered.
fn occlusion_map(scene: &Scene, shortlist: &Shortlist) -> OcclusionMap {
    /// With more edges than this there is no free space to find, so edges are ignored.
    const MAX_EDGES: usize = 8000;
    let Scene { looks, picture, positions, .. } = *scene;
    let highlighted = || shortlist.nodes().filter(|&node| !looks.is_dimmed(node));
    let mut discs: Vec<_> =
        highlighted().map(|node| (scene.centre(node), scene.radius(node))).collect();
    if picture.detail_opacity() > 0.0 {
        let loops = &looks.edges.loops;
        let found = highlighted().filter_map(|node| {
            loops.binary_search_by_key(&node, |one| one.node as usize).ok().map(|at| loops[at])
        });
        let rings = found.map(|one| picture.ring_of_loop(looks, one, positions));
        discs.extend(rings.map(|ring| (ring.centre, ring.radius)));
    }
    let ends = |node| {
        let neighbours = scene.graph.adjacency().row(node).iter().map(|&other| other as usize);
        let neighbours = neighbours.filter(|&other| !looks.is_dimmed(other));
        neighbours.map(move |other| [node, other].map(|end| scene.centre(end)))
    };
    let edges: Vec<_> = highlighted().flat_map(ends).take(MAX_EDGES + 1).collect();
    OcclusionMap::new(scene.canvas(), &discs, if edges.len() > MAX_EDGES { &[] } else { &edges })
}
