//! On what terms each label is placed, so that the labels do not hide the graph.

use glam::Vec2;

use super::placement::{Reach, Terms};
use super::shortlist::{Shortlist, Tier};
use super::{FEW_NODES, INCUMBENCY, LINE_HEIGHT};

const TIGHT_SPACING: Vec2 = Vec2::new(7.0, 2.0);
const MODEST_SPACING: Vec2 = Vec2::new(12.0, 5.0);
const LOOSE_SPACING: Vec2 = Vec2::new(36.0, 26.0);
/// Labels that together take no more than this share of the canvas are all worth any trouble.
const ROOMY_SHARE: f32 = 0.07;
/// Where they would take more, the first that make up this share may still cover nodes.
const LEADING_SHARE: f32 = 0.02;
/// The others may cross an edge or two, in the units of [`super::clutter::Clutter`].
const MAX_HIDDEN: f32 = 90.0;

/// Is asked about each label in turn, the most important first.
pub(super) struct LabelBudget {
    /// Of the canvas, for each point of a label's width.
    share_per_point: f32,
    asked_share: f32,
    is_roomy: bool,
    /// From 0 to 1, if more than a few nodes are in view.
    crowding: Option<f32>,
}

impl LabelBudget {
    pub fn new(canvas_size: Vec2, shortlist: &Shortlist, total_width: f32) -> Self {
        let share_per_point = LINE_HEIGHT / canvas_size.element_product().max(1.0);
        let crowd = shortlist.visible_count as f32 / FEW_NODES as f32;
        let crowding = (crowd > 1.0).then(|| crowd.log(6.0).min(1.0).sqrt());
        let is_roomy = shortlist.wants_all || total_width * share_per_point <= ROOMY_SHARE;
        let is_roomy = is_roomy && crowding.is_none();
        Self { share_per_point, asked_share: 0.0, is_roomy, crowding }
    }

    pub fn next(&mut self, tier: Tier, width: f32, is_dimmed: bool, is_on_show: bool) -> Terms {
        self.asked_share += width * self.share_per_point;
        let leniency = if is_on_show { INCUMBENCY.powi(2) } else { 1.0 };
        let is_within = |share: f32| self.asked_share <= share * leniency;
        let (spacing, reach, may_cover) = match self.crowding {
            _ if self.is_roomy => (TIGHT_SPACING, Reach::Leaders, true),
            _ if tier != Tier::Rest && is_within(ROOMY_SHARE / 2.0) => {
                (TIGHT_SPACING, Reach::Leaders, true)
            }
            _ if tier != Tier::Rest => (TIGHT_SPACING, Reach::Around, false),
            _ if is_dimmed => (LOOSE_SPACING, Reach::Sides, false),
            Some(crowding) => (MODEST_SPACING.lerp(LOOSE_SPACING, crowding), Reach::Sides, true),
            None => (MODEST_SPACING, Reach::Around, is_within(LEADING_SHARE)),
        };
        Terms { spacing, reach, most_hidden: (!may_cover).then_some(MAX_HIDDEN * leniency) }
    }
}
