//! Progressive drawing, which keeps the window responsive where a whole graph takes too long to
//! draw in one frame.
//!
//! - While the picture changes, each frame is a *draft*: as many nodes and edges as fit the
//!   measured [`Budget`], drawn cheaply. Both are stored shuffled, so any range is a fair sample.
//! - Once it stops changing, it is *refined*: drawn in full, one [`DrawBatch`] per frame.
//! - The refined image is kept as a [`CachedFrame`]. While only the camera moves, that image is
//!   shifted, turned and scaled, and only the margin that it leaves uncovered is drafted.
//!
//! A graph that fits the budget is drawn whole in one frame, and no cached frame is used.

mod batches;
mod budget;
mod cached_frame;
mod costs;
#[cfg(test)]
mod tests;

pub(super) use batches::DrawBatch;
pub(crate) use budget::{Budget, Work};
pub(super) use cached_frame::{CachedFrame, Placement};
use costs::Costs;

use super::Canvas;
use crate::scene::{LayoutSample, Picture};

/// Nothing moves while a picture is refined, so those frames get this multiple of the budget.
const REFINING_FACTOR: f32 = 4.0;
/// The share of the budget for drafting the margin that the cached frame leaves uncovered.
const MARGIN_SHARE: f32 = 0.4;

/// What a frame is to draw.
pub(super) struct Plan {
    pub batch: DrawBatch,
    /// Where the cached frame covers the batch, if it does.
    pub placement: Option<Placement>,
    /// `None` for a margin, whose marks are mostly culled, so that its time says nothing.
    pub work: Option<Work>,
}

/// `None` if the picture is complete. `previous` is the last batch of the same picture; `counts`
/// are of nodes and edges.
pub(super) fn plan(
    budget: &mut Budget,
    cached: Option<&CachedFrame>,
    previous: Option<&DrawBatch>,
    counts @ [_, edge_count]: [usize; 2],
    (picture, sample, canvas): (&Picture, &LayoutSample, Canvas),
) -> Option<Plan> {
    if previous.is_some_and(|previous| previous.completes(edge_count)) {
        return None;
    }
    let (costs, whole) =
        (&Costs::of(picture, sample, canvas.pixels_per_point), DrawBatch::whole(counts));
    // A scaled image is blurred, so stop showing it as soon as refining begins.
    let placement = cached
        .and_then(|cached| cached.placement(picture, canvas))
        .filter(|placement| previous.is_none() || placement.keeps_scale());
    let batch = match previous {
        Some(previous) => previous.refined(counts, costs, REFINING_FACTOR * budget.in_full()),
        None if budget.admits(whole.work(costs).cost) => whole,
        None if placement.is_none() => DrawBatch::draft(counts, costs, budget.for_draft()),
        None if cached.is_some_and(|cached| cached.holds_graph(sample)) => DrawBatch::EMPTY_DRAFT,
        None => DrawBatch::draft(counts, costs, MARGIN_SHARE * budget.for_draft()),
    };
    let work = (!batch.is_draft || placement.is_none()).then(|| batch.work(costs));
    Some(Plan { placement: placement.filter(|_| !batch.completes(edge_count)), batch, work })
}
