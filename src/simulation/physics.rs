//! The settings, as they apply to one graph at one moment.

use super::choice::Structure;
use super::extent::Extent;
use super::schedule::{Phase, Schedule};
use crate::physics::{Law, Model, Settings, Tick};

/// A shake's kicks, in spacings per tick.
const KICK: f32 = 0.05;
/// With less repulsion, parts pass through each other and undo a twist; with far less, they collapse
/// and tangle anew. Kicks alone tangle as often as they untangle.
const SHAKEN_CHARGE: f32 = 0.2;
/// At full heat a node may cross this share of the layout's radius in a unit of time.
const SPEED_PER_RADIUS: f32 = 0.04;
const MIN_UNIT: f32 = 1e-3;

#[derive(Clone, Debug)]
pub(super) struct Physics {
    pub settings: Settings,
    pub law: Law,
    /// The length that the law counts as 1 on the full graph.
    pub unit: f32,
}

impl Physics {
    /// `foreign_unit` scales the laws to positions that must stay in another tool's units.
    pub fn new(
        settings: Settings,
        structure: &Structure,
        node_count: usize,
        foreign_unit: f32,
    ) -> Self {
        let law = structure.law(&settings);
        let unit = match settings.frame {
            _ if !rest_length_is_unit(&settings, &law) => 1.0,
            Some([width, height]) if settings.model == Model::FruchtermanReingold => {
                settings.rest_length * (width * height / node_count.max(1) as f32).sqrt()
            }
            _ => settings.rest_length,
        };
        Self { law, unit: foreign_unit * unit.max(MIN_UNIT), settings }
    }

    pub fn allows_packing(&self) -> bool {
        self.settings.pack && self.settings.frame.is_none()
    }

    /// The next tick of `schedule`, on a level of this `scale` and `extent`.
    pub fn tick(&self, number: u64, schedule: &Schedule, extent: &Extent, scale: f32) -> Tick {
        let Self { settings, law, .. } = self;
        let (unit, heat) = (self.unit * scale, schedule.heat(settings));
        let spacing = if law.is_short_range() { 1.0 } else { extent.spacing / unit };
        let mut tick = Tick::new(number, *law, settings);
        tick.damping = (1.0 - schedule.friction(settings)).powf(settings.time_step);
        tick.max_speed = heat * (SPEED_PER_RADIUS * extent.radius / unit).max(spacing);
        if schedule.phase() == Some(Phase::Free) {
            (tick.noise, tick.charge) = (KICK, tick.charge * SHAKEN_CHARGE);
        }
        tick.noise *= spacing;
        tick.cutoff = tick.cutoff.map(|cutoff| cutoff / self.unit);
        if rest_length_is_unit(settings, law) {
            tick.rest_length = 1.0;
        }
        if settings.model == Model::FruchtermanReingold {
            tick.cutoff = tick.cutoff.or(settings.grid_variant.then_some(2.0));
        }
        Tick { unit, heat, spacing, centre: extent.centre, ..tick }
    }
}

/// These laws have no rest length of their own: their push has a scale too, and both must change together.
fn rest_length_is_unit(settings: &Settings, law: &Law) -> bool {
    settings.custom_law.is_none() && (law.is_short_range() || *law == Law::FRUCHTERMAN_REINGOLD)
}
