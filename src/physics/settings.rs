//! What a user can tune.

use super::{Cooling, CoolingCurve, CustomLaw, Dimensions, Model, SimulationError, Start};
use crate::setting::{Field, Setting, SettingError, builder, settings};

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

impl Columns {
    builder!(charge: Option<String> [impl Into<String>]);
    builder!(pin: Option<String> [impl Into<String>]);
    builder!(stiffness: Option<String> [impl Into<String>]);
    builder!(length: Option<String> [impl Into<String>]);
}

settings! {
    /// Everything that decides a layout, apart from the graph. Each field has a builder method of its name.
    ///
    /// ```
    /// use springloom::{Model, Settings};
    ///
    /// let settings = Settings::default().model(Model::ForceAtlas2).gravity(1.0).seed(7);
    /// assert_eq!(settings.seed, 7);
    /// ```
    Settings {
        /// The force laws.
        model: Model = Model::Auto => "model" in "Physics";
        /// Lay out in the plane or in space.
        dimensions: Dimensions = Dimensions::Two => "dimensions" in "Physics";
        /// Strength of attraction; 1 is the model's own balance.
        stiffness: f32 = 1.0 => "stiffness" in "Physics", limits = Some(0.0..=1e4), slider = Some(0.01..=100.0);
        /// Strength of repulsion; 1 is the model's own balance.
        charge: f32 = 1.0 => "charge" in "Physics", limits = Some(0.0..=1e4), slider = Some(0.01..=100.0);
        /// Share of velocity lost per unit of time, 0 to 1.
        friction: f32 = 0.15 => "friction" in "Physics", limits = Some(0.0..=1.0), slider = Some(0.0..=1.0);
        /// Time per tick, above 0 and up to 4.
        time_step: f32 = 1.0 => "time-step" in "Physics", limits = Some(f32::MIN_POSITIVE..=4.0), slider = Some(0.02..=4.0);
        /// Pull towards the centre.
        gravity: f32 = 0.0 => "gravity" in "Physics", limits = Some(0.0..=100.0), slider = Some(0.0..=10.0);
        /// Length of a spring at rest; under t-force and fruchterman-reingold, the unit of length.
        rest_length: f32 = 1.0 => "rest-length" in "Physics", limits = Some(0.0..=1e3), slider = Some(0.1..=10.0);
        /// Barnes–Hut opening angle: 0 is exact, larger is faster.
        theta: f32 = 0.8 => "theta" in "Physics", limits = Some(0.0..=2.0), slider = Some(0.0..=2.0);
        /// Where the nodes begin.
        start: Start = Start::Multilevel => "start" in "Physics", is_saved = false;
        /// The same seed gives the same layout, on the same back end and hardware.
        seed: u64 = 1 => "seed" in "Physics";
        /// Exactly so many ticks on the full graph, instead of running to rest; 0 keeps the start.
        ticks: Option<u64> [u64] = None => "ticks" in "Physics", is_saved = false;
        /// Give up on coming to rest after so many ticks on the full graph.
        max_ticks: u64 = 10_000 => "max-ticks" in "Cooling";
        /// How the heat falls.
        cooling: Cooling = Cooling::Linear => "cooling" in "Cooling";
        /// Keep this much heat, 0 to 1, for live play.
        simmer: f32 = 0.0 => "simmer" in "Cooling", limits = Some(0.0..=1.0);
        /// Shake the layout so many times before it cools, to leave a local minimum.
        shakes: u32 = 0 => "shake" in "Cooling", limits = Some(0.0..=1000.0);
        /// Nodes farther apart than this do not repel.
        cutoff: Option<f32> [f32] = None => "cutoff" in "Variants", limits = Some(1e-6..=1e9);
        /// Keep the nodes within a frame about the origin; it also sets fruchterman-reingold's k.
        frame: Option<[f32; 2]> [[f32; 2]] = None => "frame" in "Variants", limits = Some(1e-3..=1e9);
        /// fruchterman-reingold's grid variant: a cutoff at 2k.
        grid_variant: bool = false => "grid-variant" in "Variants";
        /// forceatlas2's LinLog mode: attraction grows with the logarithm of the length.
        lin_log: bool = false => "linlog" in "Variants";
        /// Let gravity, which is 0 by default, grow with the distance from the centre.
        strong_gravity: bool = false => "strong-gravity" in "Variants";
        /// Pack the components round the largest.
        pack: bool = true => "pack" in "Variants";
    }
    other {
        /// Per-node and per-edge values.
        columns: Columns;
        /// Replaces the model.
        custom_law: Option<CustomLaw> [CustomLaw];
        /// Replaces the cooling.
        cooling_curve: Option<CoolingCurve> [CoolingCurve];
    }
    nested {
        /// The node attribute that multiplies each node's charge.
        columns.charge: Option<String> => "node-charge" in "Per node and edge";
        /// The node attribute that is true for nodes that must not move.
        columns.pin: Option<String> => "pin" in "Per node and edge", is_saved = false;
        /// The edge attribute that gives each edge's stiffness, in place of its weight.
        columns.stiffness: Option<String> => "edge-stiffness" in "Per node and edge";
        /// The edge attribute that multiplies each edge's rest length.
        columns.length: Option<String> => "edge-length" in "Per node and edge";
    }
}

impl Settings {
    /// The settings that have a slider. Timings are recorded with their values.
    pub(crate) fn sliders() -> impl Iterator<Item = &'static Setting<Self>> {
        Self::DECLARED.iter().filter(|setting| setting.slider.is_some())
    }

    pub(crate) fn validate(&self) -> Result<(), SimulationError> {
        self.check_limits().map_err(|SettingError { name, expected, value }| {
            let value = f32::from_value(&value).unwrap_or(f32::NAN);
            SimulationError::InvalidSetting { name, value, expected }
        })
    }
}
