//! What a user can tune.

use std::ops::RangeInclusive;

use glam::Vec3;

use super::SimulationError;

/// A pair of force laws: repulsion between all nodes and attraction along edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// The law that suits the graph's structure.
    #[default]
    Auto,
    /// Bounded short-range forces, which keep neighbours together and part clusters.
    TForce,
    /// Hooke's springs and Coulomb's charges.
    Spring,
}

impl Model {
    /// Every model.
    pub const ALL: &[Self] = &[Self::Auto, Self::TForce, Self::Spring];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::TForce => "t-force",
            Self::Spring => "spring",
        }
    }
}

/// Where the nodes are before the first tick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Start {
    /// Scattered evenly over a disc or ball.
    #[default]
    Random,
    /// On a circle, in the order of the nodes.
    Circle,
    /// At the positions that the graph carries.
    Given,
}

impl Start {
    /// Every start.
    pub const ALL: &[Self] = &[Self::Random, Self::Circle, Self::Given];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Random => "random",
            Self::Circle => "circle",
            Self::Given => "given",
        }
    }
}

/// The space that the nodes move in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dimensions {
    /// The plane; every `z` is 0.
    #[default]
    Two,
    /// Space.
    Three,
}

impl Dimensions {
    /// 2 or 3.
    pub fn count(self) -> usize {
        match self {
            Self::Two => 2,
            Self::Three => 3,
        }
    }

    pub(crate) fn project(self, point: Vec3) -> Vec3 {
        match self {
            Self::Two => point.with_z(0.0),
            Self::Three => point,
        }
    }
}

/// Everything that decides a layout, apart from the graph.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The force laws.
    pub model: Model,
    /// Strength of attraction; 1 is the model's own balance.
    pub stiffness: f32,
    /// Strength of repulsion; 1 is the model's own balance.
    pub charge: f32,
    /// Share of velocity lost per unit of time.
    pub friction: f32,
    /// Time per tick.
    pub time_step: f32,
    /// Pull towards the centre.
    pub gravity: f32,
    /// The length of a spring at rest, and the unit of length of the other laws.
    pub rest_length: f32,
    /// The Barnes–Hut opening angle; 0 is exact.
    pub theta: f32,
    /// Plane or space.
    pub dimensions: Dimensions,
    /// Where the nodes begin.
    pub start: Start,
    /// The same seed gives the same layout on the same back end and hardware.
    pub seed: u64,
    /// Exactly this many ticks on the full graph, cooling over them, instead of a run to rest.
    pub ticks: Option<u64>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            model: Model::default(),
            stiffness: 1.0,
            charge: 1.0,
            friction: 0.15,
            time_step: 1.0,
            gravity: 0.0,
            rest_length: 1.0,
            theta: 0.8,
            dimensions: Dimensions::default(),
            start: Start::default(),
            seed: 1,
            ticks: None,
        }
    }
}

impl Settings {
    pub(crate) fn validate(&self) -> Result<(), SimulationError> {
        Setting::ALL.into_iter().try_for_each(|setting| setting.check(setting.value(self)))
    }
}

/// One of the numbers in [`Settings`] that a slider can move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    Stiffness,
    Charge,
    Friction,
    TimeStep,
    Gravity,
    RestLength,
    Theta,
}

impl Setting {
    pub const ALL: [Self; 7] = [
        Self::Stiffness,
        Self::Charge,
        Self::Friction,
        Self::TimeStep,
        Self::Gravity,
        Self::RestLength,
        Self::Theta,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Stiffness => "stiffness",
            Self::Charge => "charge",
            Self::Friction => "friction",
            Self::TimeStep => "time-step",
            Self::Gravity => "gravity",
            Self::RestLength => "rest-length",
            Self::Theta => "theta",
        }
    }

    /// The values that the simulation accepts.
    pub fn limits(self) -> RangeInclusive<f32> {
        match self {
            Self::Stiffness | Self::Charge => 0.0..=1e4,
            Self::Friction => 0.0..=1.0,
            Self::TimeStep => f32::MIN_POSITIVE..=4.0,
            Self::Gravity => 0.0..=100.0,
            Self::RestLength => 0.0..=1e3,
            Self::Theta => 0.0..=2.0,
        }
    }

    pub fn check(self, value: f32) -> Result<(), SimulationError> {
        let limits = self.limits();
        if limits.contains(&value) {
            return Ok(());
        }
        let expected = match self {
            Self::TimeStep => format!("above 0 and at most {}", limits.end()),
            _ => format!("from {} to {}", limits.start(), limits.end()),
        };
        Err(SimulationError::InvalidSetting { name: self.name(), value, expected })
    }

    /// The part of the limits that is worth a slider's travel.
    pub fn useful_range(self) -> RangeInclusive<f32> {
        match self {
            Self::Stiffness | Self::Charge => 0.01..=100.0,
            Self::TimeStep => 0.02..=4.0,
            Self::Gravity => 0.0..=10.0,
            Self::RestLength => 0.1..=10.0,
            Self::Friction | Self::Theta => self.limits(),
        }
    }

    pub fn value_mut(self, settings: &mut Settings) -> &mut f32 {
        match self {
            Self::Stiffness => &mut settings.stiffness,
            Self::Charge => &mut settings.charge,
            Self::Friction => &mut settings.friction,
            Self::TimeStep => &mut settings.time_step,
            Self::Gravity => &mut settings.gravity,
            Self::RestLength => &mut settings.rest_length,
            Self::Theta => &mut settings.theta,
        }
    }

    pub fn value(self, settings: &Settings) -> f32 {
        *self.value_mut(&mut settings.clone())
    }
}
