//! The uniform block that every stage reads.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::Vec3;

use crate::physics::Tick;

/// Stands for 1 / 0. A larger one could overflow.
const MAX_INVERSE_THETA: f32 = 1e6;

/// The push of one run of nodes along the curve on another.
#[derive(Clone, Debug, Default)]
pub(super) struct Slice {
    pub targets: Range<u32>,
    pub sources: Range<u32>,
    /// The sources are up to four cells of this level.
    pub top_level: u32,
    /// The expected number of node–cell pairs.
    pub visits: f64,
}

/// Matches `Parameters` in shaders/shared/types.wgsl.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Parameters {
    centre: Vec3,
    gravity: f32,
    half_frame: Vec3,
    strong_gravity: f32,
    node_count: u32,
    first_target: u32,
    end_target: u32,
    first_source: u32,
    end_source: u32,
    top_level: u32,
    segment_length: u32,
    noise_seed: u32,
    change_slot: u32,
    unit: f32,
    inverse_theta: f32,
    charge: f32,
    charge_stiffness: f32,
    stiffness: f32,
    rest_length: f32,
    inverse_reach2: f32,
    damping: f32,
    time_step: f32,
    heat: f32,
    max_speed: f32,
    noise: f32,
    softening: f32,
    far_push: f32,
    cutoff: f32,
}

impl Parameters {
    pub fn new(
        tick: &Tick,
        slice: &Slice,
        node_count: u32,
        segment_length: u32,
        change_slot: u32,
    ) -> Self {
        Self {
            centre: tick.centre,
            gravity: tick.gravity,
            half_frame: tick.half_frame,
            strong_gravity: tick.strong_gravity.into(),
            node_count,
            first_target: slice.targets.start,
            end_target: slice.targets.end,
            first_source: slice.sources.start,
            end_source: slice.sources.end,
            top_level: slice.top_level,
            segment_length,
            noise_seed: tick.noise_seed,
            change_slot,
            unit: tick.unit,
            inverse_theta: tick.theta.abs().recip().min(MAX_INVERSE_THETA),
            charge: tick.charge,
            charge_stiffness: tick.charge_stiffness(),
            stiffness: tick.stiffness,
            rest_length: tick.rest_length,
            inverse_reach2: tick.law.inverse_reach.powi(2),
            damping: tick.damping,
            time_step: tick.time_step,
            heat: tick.heat,
            max_speed: tick.max_speed,
            noise: tick.noise,
            softening: tick.law.softening,
            far_push: tick.law.far_push,
            cutoff: tick.cutoff.unwrap_or_default(),
        }
    }
}
