//! Progressive drawing, which keeps the window responsive where a whole graph takes too long to
//! draw in one frame, above all on a software driver.
//!
//! - While the picture changes, each frame is a *draft*: as many nodes and edges as fit the
//!   device's [`Budget`], drawn cheaply. Both are stored shuffled, so any range is a fair sample.
//! - Once it stops changing, it is *refined*: drawn in full, one [`DrawBatch`] per frame.
//! - The refined image is kept as a [`CachedFrame`]. While only the camera moves, that image is
//!   shifted, turned and scaled, and only the margin that it leaves uncovered is drafted.
//!
//! A graph that fits the budget is drawn whole in one frame, and nothing is cached.

mod batches;
mod cached_frame;

pub(super) use batches::{Budget, DrawBatch};
pub(super) use cached_frame::{CachedFrame, Placement};

use super::Canvas;
use crate::scene::{LayoutSample, Picture};

/// The batch to draw next, and where the cached frame covers it, if it does. `None` if the picture
/// is complete. `previous` is the last batch of the same picture; `counts` are of nodes and edges.
pub(super) fn plan(
    budget: Budget,
    cached: Option<&CachedFrame>,
    previous: Option<&DrawBatch>,
    counts @ [_, edge_count]: [usize; 2],
    (picture, sample, canvas): (&Picture, &LayoutSample, Canvas),
) -> Option<(DrawBatch, Option<Placement>)> {
    let is_refining = previous.is_some();
    // A scaled image is blurred, so stop showing it as soon as refining begins.
    let placement = cached
        .and_then(|cached| cached.placement(picture, canvas))
        .filter(|placement| !is_refining || placement.keeps_scale());
    let within =
        |budget: Budget| budget.next(previous, counts, picture, sample, canvas.pixels_per_point);
    let next = if placement.is_none() || is_refining {
        within(budget)?
    } else if cached.is_some_and(|cached| cached.holds_graph(sample)) {
        DrawBatch::EMPTY_DRAFT
    } else {
        DrawBatch { is_draft: true, ..within(budget.for_margin())? }
    };
    let placement = if next.completes(edge_count) { None } else { placement };
    Some((next, placement))
}
