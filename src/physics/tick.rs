//! The numbers that decide one tick.

use glam::Vec3;

use super::law::FARTHEST;
use super::{CustomLaw, Law, Settings};
use crate::graph::Random;

/// Keeps the acceleration finite for a node with neither charge nor edges.
pub(crate) const MIN_STIFFNESS: f32 = 1e-6;

/// Enough to part nodes on one spot, whose forces cancel, and too little to see.
const NOISE: f32 = 1e-3;
/// Just under a half, so that parting nodes in a corner keeps them inside.
const FRAME_SHARE: f32 = 0.4999;
const MIN_REST_LENGTH: f32 = 1e-3;

/// Everything that a back end needs for one tick. Lengths are in `unit`s, except `centre` and `half_frame`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tick {
    /// On the full graph; 0 on a coarser level.
    pub number: u64,
    /// Among the ticks of all levels.
    pub ordinal: u64,
    pub law: Law,
    /// The table that [`Law::CUSTOM`] reads.
    pub custom_law: Option<CustomLaw>,
    /// The layout's length that the law counts as 1.
    pub unit: f32,
    pub theta: f32,
    pub charge: f32,
    pub stiffness: f32,
    pub rest_length: f32,
    pub gravity: f32,
    /// Whether gravity grows with the distance from the centre.
    pub strong_gravity: bool,
    pub centre: Vec3,
    /// The range of repulsion.
    pub cutoff: Option<f32>,
    /// No coordinate may be farther from 0 than this.
    pub half_frame: Vec3,
    /// The typical distance between neighbouring charges.
    pub spacing: f32,
    /// The share of velocity that survives the tick.
    pub damping: f32,
    pub time_step: f32,
    /// Scales every force, from 1 down to 0 at rest.
    pub heat: f32,
    pub max_speed: f32,
    pub noise: f32,
    pub noise_seed: u32,
}

impl Tick {
    /// A tick at full heat, about the origin.
    pub fn new(number: u64, law: Law, settings: &Settings) -> Self {
        Self {
            number,
            ordinal: number,
            law,
            custom_law: settings.custom_law.clone(),
            unit: 1.0,
            theta: settings.theta,
            charge: settings.charge,
            stiffness: settings.stiffness,
            rest_length: settings.rest_length.max(MIN_REST_LENGTH),
            gravity: settings.gravity * law.gravity,
            strong_gravity: settings.strong_gravity,
            centre: Vec3::ZERO,
            cutoff: settings.cutoff,
            half_frame: settings.frame.map_or(Vec3::splat(FARTHEST), |[width, height]| {
                Vec3::new(width, height, width.min(height)) * FRAME_SHARE
            }),
            spacing: 1.0,
            damping: (1.0 - settings.friction).powf(settings.time_step),
            time_step: settings.time_step,
            heat: 1.0,
            max_speed: 1.0,
            noise: NOISE,
            noise_seed: Random::new(settings.seed ^ number.rotate_left(32)).bits() as u32,
        }
    }

    /// About how many cells a node's walk visits: on each level of the tree, those within a ball
    /// whose radius, in cells, grows as 1/θ.
    pub fn expected_visits(&self, node_count: usize, dimensions: usize) -> f64 {
        let per_level = (4.0 / f64::from(self.theta.max(1e-3))).powi(dimensions as i32).max(16.0);
        let levels = std::iter::successors(Some(node_count), |&cells| {
            (cells > 1).then_some(cells.div_ceil(4))
        });
        levels.map(|cells| per_level.min(cells as f64)).sum()
    }

    /// Whether repulsion begun for `other` is still good for this tick.
    pub fn repels_like(&self, other: &Self) -> bool {
        (self.law, self.unit, self.theta, self.cutoff)
            == (other.law, other.unit, other.theta, other.cutoff)
            && self.custom_law == other.custom_law
    }
}
