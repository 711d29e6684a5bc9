//! What a user can tune.

use std::ops::RangeInclusive;

use super::{Cooling, CoolingCurve, CustomLaw, Dimensions, Model, SimulationError, Start};

/// The attributes that give nodes and edges physical values of their own, by name.
///
/// ```
/// use springloom::{Columns, Settings};
///
/// let settings = Settings::default().columns(Columns::default().charge("heft").length("miles"));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Columns {
    /// Multiplies a node's charge.
    pub charge: Option<String>,
    /// Pins the nodes where it is true.
    pub pin: Option<String>,
    /// An edge's stiffness, in place of its weight.
    pub stiffness: Option<String>,
    /// Multiplies an edge's rest length.
    pub length: Option<String>,
}

/// Everything that decides a layout, apart from the graph. Each field has a builder method of its name.
///
/// ```
/// use springloom::{Model, Settings};
///
/// let settings = Settings::default().model(Model::ForceAtlas2).gravity(1.0).seed(7);
/// assert_eq!(settings.seed, 7);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The force laws.
    pub model: Model,
    /// Strength of attraction, from 0 to 10,000. The default, 1, is the model's own balance.
    pub stiffness: f32,
    /// Strength of repulsion, from 0 to 10,000. The default, 1, is the model's own balance.
    pub charge: f32,
    /// Share of velocity lost per unit of time, from 0 to 1; by default 0.15.
    pub friction: f32,
    /// Time per tick, above 0 and up to 4; by default 1.
    pub time_step: f32,
    /// Pull towards the centre, from 0, the default, to 100.
    pub gravity: f32,
    /// The length of a spring at rest, from 0 to 1,000; by default 1. Under t-force and
    /// Fruchterman–Reingold it is the unit of length.
    pub rest_length: f32,
    /// The Barnes–Hut opening angle, from 0, which is exact, to 2; by default 0.8.
    pub theta: f32,
    /// Plane or space.
    pub dimensions: Dimensions,
    /// Where the nodes begin.
    pub start: Start,
    /// The same seed gives the same layout on the same back end and hardware.
    pub seed: u64,
    /// Exactly this many ticks on the full graph, instead of a run to rest.
    pub ticks: Option<u64>,
    /// A run that has not come to rest ends after this many ticks on the full graph; by default 10,000.
    pub max_ticks: u64,
    /// Nodes farther apart than this do not repel.
    pub cutoff: Option<f32>,
    /// The width and height of a frame about the origin that no node leaves.
    pub frame: Option<[f32; 2]>,
    /// Fruchterman–Reingold's grid variant: a cutoff at twice the ideal distance. Other models ignore it.
    pub grid_variant: bool,
    /// ForceAtlas2's LinLog mode: attraction grows with the logarithm of the length. Other models ignore it.
    pub lin_log: bool,
    /// Gravity grows with the distance from the centre.
    pub strong_gravity: bool,
    /// How the heat falls.
    pub cooling: Cooling,
    /// The heat, from 0 to 1, below which the layout does not cool.
    pub simmer: f32,
    /// How many times the layout is shaken before it cools, up to 1,000.
    pub shakes: u32,
    /// Whether the components are packed round the largest, as they are by default.
    pub pack: bool,
    /// Per-node and per-edge values.
    pub columns: Columns,
    /// Replaces the model.
    pub custom_law: Option<CustomLaw>,
    /// Replaces the cooling.
    pub cooling_curve: Option<CoolingCurve>,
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
            max_ticks: 10_000,
            cutoff: None,
            frame: None,
            grid_variant: false,
            lin_log: false,
            strong_gravity: false,
            cooling: Cooling::default(),
            simmer: 0.0,
            shakes: 0,
            pack: true,
            columns: Columns::default(),
            custom_law: None,
            cooling_curve: None,
        }
    }
}

impl Settings {
    pub(crate) fn validate(&self) -> Result<(), SimulationError> {
        Setting::ALL.into_iter().try_for_each(|setting| setting.check(setting.value(self)))?;
        let check = |name, value, limits: RangeInclusive<f32>| {
            let expected = format!("from {} to {}", limits.start(), limits.end());
            limits.contains(&value).then_some(()).ok_or(SimulationError::InvalidSetting {
                name,
                value,
                expected,
            })
        };
        self.cutoff.into_iter().try_for_each(|cutoff| check("cutoff", cutoff, 1e-6..=1e9))?;
        self.frame.into_iter().flatten().try_for_each(|side| check("frame", side, 1e-3..=1e9))?;
        check("simmer", self.simmer, 0.0..=1.0)?;
        check("shake", self.shakes as f32, 0.0..=1000.0)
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
