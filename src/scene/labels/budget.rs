//! Constraints that tighten as labels are added, so that they do not hide the graph.

use glam::Vec2;

use super::placement::{Constraints, LINE_HEIGHT, Reach};
use super::shortlist::{FEW_NODES, SHOWN_BONUS, Shortlist, Tier};

const TIGHT_SPACING: Vec2 = Vec2::new(7.0, 2.0);
const MODEST_SPACING: Vec2 = Vec2::new(12.0, 5.0);
const LOOSE_SPACING: Vec2 = Vec2::new(36.0, 26.0);
/// If all labels together take at most this share of the canvas, each may cover nodes and use a
/// leader line.
const ALL_FIT_SHARE: f32 = 0.07;
/// Otherwise the most important labels, up to this share of the canvas, may still cover nodes.
const LEADING_SHARE: f32 = 0.02;
/// How much the other labels may hide, in the units of `OcclusionMap::under`: an edge or two.
const MAX_HIDDEN: f32 = 90.0;

/// Hands out the constraints for each label in turn, the most important first.
pub(super) struct LabelBudget {
    /// The share of the canvas that one point of a label's width takes.
    share_per_point: f32,
    requested_share: f32,
    all_fit: bool,
    /// From 0 to 1, if more than a few nodes are in view.
    crowding: Option<f32>,
}

impl LabelBudget {
    pub fn new(canvas_size: Vec2, shortlist: &Shortlist, total_width: f32) -> Self {
        let share_per_point = LINE_HEIGHT / canvas_size.element_product().max(1.0);
        let crowd = shortlist.visible_count as f32 / FEW_NODES as f32;
        let crowding = (crowd > 1.0).then(|| crowd.log(6.0).min(1.0).sqrt());
        let all_fit = shortlist.wants_all || total_width * share_per_point <= ALL_FIT_SHARE;
        let all_fit = all_fit && crowding.is_none();
        Self { share_per_point, requested_share: 0.0, all_fit, crowding }
    }

    pub fn next(&mut self, tier: Tier, width: f32, is_dimmed: bool, is_shown: bool) -> Constraints {
        self.requested_share += width * self.share_per_point;
        let leniency = if is_shown { SHOWN_BONUS.powi(2) } else { 1.0 };
        let is_within = |share: f32| self.requested_share <= share * leniency;
        let (spacing, reach, may_cover) = match self.crowding {
            _ if self.all_fit => (TIGHT_SPACING, Reach::Leaders, true),
            _ if tier != Tier::Rest && is_within(ALL_FIT_SHARE / 2.0) => {
                (TIGHT_SPACING, Reach::Leaders, true)
            }
            _ if tier != Tier::Rest => (TIGHT_SPACING, Reach::Around, false),
            _ if is_dimmed => (LOOSE_SPACING, Reach::Sides, false),
            Some(crowding) => (MODEST_SPACING.lerp(LOOSE_SPACING, crowding), Reach::Sides, true),
            None => (MODEST_SPACING, Reach::Around, is_within(LEADING_SHARE)),
        };
        Constraints { spacing, reach, max_hidden: (!may_cover).then_some(MAX_HIDDEN * leniency) }
    }
}
