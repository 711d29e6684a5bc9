//! Which nodes get labels, and where. The window and the exported pictures share this.
//!
//! A [`Shortlist`] cuts any number of nodes down to a number that depends on the canvas alone.
//! [`arrange`] then serves these in order of importance, favouring those already on show.

mod area;
mod clutter;
mod placement;
mod shortlist;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::HashMap;

use glam::Vec2;

pub(crate) use area::Area;
use clutter::Clutter;
pub(crate) use placement::Placed;
use placement::{Ground, Request};
pub(crate) use shortlist::Shortlist;
use shortlist::Tier;

use super::Subject;
use super::fonts::TEXT_SIZE;

pub(crate) const LINE_HEIGHT: f32 = 12.0;
/// How far the baseline lies below the middle of a line.
pub(crate) const BASELINE_DROP: f32 = 0.33 * TEXT_SIZE;
const DIMMED_OPACITY: f32 = 0.3;
pub(crate) const LEADER_WIDTH: f32 = 0.7;
pub(crate) const LEADER_OPACITY: f32 = 0.6;
/// With no more than this many nodes in view, each is offered a label.
pub(crate) const FEW_NODES: usize = 1000;
const TIGHT_SPACING: Vec2 = Vec2::new(7.0, 2.0);
/// Among many nodes labels stand further apart, or they would hide the picture.
const LOOSE_SPACING: Vec2 = Vec2::new(36.0, 26.0);

/// Places as many labels as fit, the most important first.
///
/// `earlier` is the last frame's result. `width_ems` may not know a node's text yet, and that node
/// then goes without.
pub(crate) fn arrange(
    subject: &Subject,
    shortlist: &Shortlist,
    earlier: &[Placed],
    reserved: &[Area],
    mut width_ems: impl FnMut(usize) -> Option<f32>,
) -> Vec<Placed> {
    /// How much larger a node must be to take the place of a label that is on show.
    const INCUMBENCY: f32 = 1.2;
    let earlier: HashMap<_, _> = earlier.iter().map(|label| (label.node, label.slot)).collect();
    let mut candidates = shortlist.candidates.clone();
    candidates.sort_by_cached_key(|&(node, tier)| {
        let bonus = if earlier.contains_key(&node) { INCUMBENCY } else { 1.0 };
        (tier, Reverse(subject.importance(node, bonus)), node)
    });
    let canvas = subject.canvas();
    let request = |(node, tier)| {
        let centre = subject.centre(node);
        let is_visible = canvas.contains(centre);
        Some(Request {
            node,
            centre,
            // Parallel lines through a node may be wider than it is.
            radius: subject.radius(node).max(1.7 * subject.picture.edge_width()),
            width: TEXT_SIZE * width_ems(node).filter(|&width| is_visible && width > 0.0)?,
            earlier: earlier.get(&node).copied(),
            is_favoured: tier != Tier::Rest,
            opacity: if subject.looks.is_dimmed(node) { DIMMED_OPACITY } else { 1.0 },
        })
    };
    let requests: Vec<_> = candidates.into_iter().filter_map(request).collect();
    let crowding = (shortlist.visible_count as f32 / FEW_NODES as f32).log(6.0).clamp(0.0, 1.0);
    let ground = Ground {
        canvas,
        reserved,
        spacing: TIGHT_SPACING.lerp(LOOSE_SPACING, crowding.sqrt()),
        clutter: (shortlist.visible_count <= FEW_NODES).then(|| clutter(subject, shortlist)),
    };
    placement::place(&requests, &ground)
}

fn clutter(subject: &Subject, shortlist: &Shortlist) -> Clutter {
    /// More edges than this leave no clear ground to look for.
    const MOST_EDGES: usize = 8000;
    let discs: Vec<_> =
        shortlist.nodes().map(|node| (subject.centre(node), subject.radius(node))).collect();
    let ends = |node| {
        let neighbours = subject.graph.adjacency().row(node).iter();
        neighbours.map(move |&other| [node, other as usize].map(|end| subject.centre(end)))
    };
    let edges: Vec<_> = shortlist.nodes().flat_map(ends).take(MOST_EDGES + 1).collect();
    Clutter::new(subject.canvas(), &discs, if edges.len() > MOST_EDGES { &[] } else { &edges })
}

/// `text` on one line, and cut short if it is very long.
pub(crate) fn one_line(text: &str) -> String {
    const MOST_CHARACTERS: usize = 48;
    let words = text.split(|it: char| it.is_whitespace() || it.is_control());
    let spaced =
        words.filter(|word| !word.is_empty()).flat_map(|word| " ".chars().chain(word.chars()));
    let mut line: Vec<_> = spaced.skip(1).take(MOST_CHARACTERS + 1).collect();
    if line.len() > MOST_CHARACTERS {
        line.splice(MOST_CHARACTERS - 1.., ['…']);
    }
    line.into_iter().collect()
}
