//! Which nodes get labels, and where. The window and the exported pictures share this.
//!
//! A [`Shortlist`] cuts any number of nodes down to a number that depends on the canvas alone.
//! [`arrange`] then serves these in order of importance, favouring those already on show,
//! on terms that grow stricter as the canvas fills.

mod area;
mod budget;
mod clutter;
mod placement;
mod shortlist;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use foldhash::HashMap;
use glam::Vec2;

pub(crate) use area::Area;
use budget::LabelBudget;
use clutter::Clutter;
use placement::{Ground, Reach, Request, Terms};
pub(crate) use placement::{PLATE_BORDER_SHARE, Placed};
pub(crate) use shortlist::Shortlist;
use shortlist::Tier;

use super::Scene;
use super::fonts::TEXT_SIZE;

pub(crate) const LINE_HEIGHT: f32 = 12.0;
/// How far the baseline lies below the middle of a line.
pub(crate) const BASELINE_DROP: f32 = 0.33 * TEXT_SIZE;
/// Left free round the canvas, also for an SVG that is shown in a wider font.
const BORDER: Vec2 = Vec2::new(8.0, 2.0);
const DIMMED_OPACITY: f32 = 0.35;
pub(crate) const LEADER_WIDTH: f32 = 0.7;
pub(crate) const LEADER_OPACITY: f32 = 0.6;
/// With no more than this many nodes in view, each is offered a label.
pub(crate) const FEW_NODES: usize = 1000;
/// How much larger a node must be to take the place of a label that is on show.
const INCUMBENCY: f32 = 1.2;
/// The labels of so few selected nodes are set off by plates.
const MAX_PLATES: usize = 5;

/// Places as many labels as fit, the most important first.
///
/// `earlier` is the last frame's result. `width_ems` may not know a node's text yet, and that node
/// then goes without.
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
        let bonus = if earlier.contains_key(&node) { INCUMBENCY } else { 1.0 };
        (tier, Reverse(scene.importance(node, bonus)), node)
    });
    let canvas = scene.canvas();
    let is_in_sight = |&(node, _): &(usize, Tier)| canvas.contains(scene.centre(node));
    let measured = |(node, tier)| {
        Some((node, tier, TEXT_SIZE * width_ems(node).filter(|&width| width > 0.0)?))
    };
    let candidates: Vec<_> =
        candidates.into_iter().filter(is_in_sight).filter_map(measured).collect();
    let widths = candidates.iter().map(|&(_, _, width)| width);
    let mut budget = LabelBudget::new(scene.picture.size, shortlist, widths.sum());
    let request = |(node, tier, width)| {
        let (earlier, is_dimmed) = (earlier.get(&node).copied(), scene.looks.is_dimmed(node));
        let terms = budget.next(tier, width, is_dimmed, earlier.is_some());
        let has_plate = tier == Tier::Selected && scene.looks.chosen().len() <= MAX_PLATES;
        Request {
            node,
            centre: scene.centre(node),
            // Parallel lines through a node may be wider than it is.
            radius: scene.radius(node).max(1.7 * scene.picture.edge_width()),
            width,
            earlier,
            terms: if has_plate { Terms { reach: Reach::Around, ..terms } } else { terms },
            has_plate,
            opacity: opacity(scene, node),
        }
    };
    let requests: Vec<_> = candidates.into_iter().map(request).collect();
    let clutter = (shortlist.visible_count <= FEW_NODES).then(|| clutter(scene, shortlist));
    // A large selected disc stays clear; the square fits inside it, so its own label finds room.
    let large = requests.iter().filter(|request| request.has_plate && request.radius > 10.0);
    let discs = large.map(|disc| Area::around(disc.centre, Vec2::splat(1.3 * disc.radius)));
    let reserved = &Vec::from_iter(reserved.iter().copied().chain(discs));
    placement::place(&requests, &Ground { canvas: canvas.grown(-BORDER), reserved, clutter })
}

fn opacity(scene: &Scene, node: usize) -> f32 {
    let Scene { looks, picture, .. } = scene;
    match looks.emphasis {
        Some(_) if looks.is_dimmed(node) => DIMMED_OPACITY,
        Some(_) => 1.0,
        None => picture.strength(picture.nearness(scene.position(node))).sqrt(),
    }
}

/// What is dimmed is not worth keeping clear of.
fn clutter(scene: &Scene, shortlist: &Shortlist) -> Clutter {
    /// More edges than this leave no clear ground to look for.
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
    Clutter::new(scene.canvas(), &discs, if edges.len() > MAX_EDGES { &[] } else { &edges })
}

/// `text` on one line, and cut short if it is very long.
pub(crate) fn one_line(text: &str) -> String {
    const MAX_CHARACTERS: usize = 48;
    let words = text.split(|it: char| it.is_whitespace() || it.is_control());
    let spaced =
        words.filter(|word| !word.is_empty()).flat_map(|word| " ".chars().chain(word.chars()));
    let mut line: Vec<_> = spaced.skip(1).take(MAX_CHARACTERS + 1).collect();
    if line.len() > MAX_CHARACTERS {
        line.splice(MAX_CHARACTERS - 1.., ['…']);
    }
    line.into_iter().collect()
}
