//! The arguments that decide a layout.

use clap::builder::{PossibleValue, TypedValueParser};

use super::UsageError;
use crate::physics::{Columns, Cooling, Dimensions, Model, Setting, Settings, Start};

#[derive(Clone, Debug, clap::Args)]
pub(super) struct PhysicsArgs {
    /// The force laws
    #[arg(
        long,
        value_name = "NAME",
        ignore_case = true,
        default_value = "auto",
        help_heading = "Physics"
    )]
    model: Model,
    /// Strength of attraction; 1 is the model's own balance
    #[arg(long, value_name = "X", value_parser = number(Setting::Stiffness), default_value_t = Settings::default().stiffness, allow_negative_numbers = true, help_heading = "Physics")]
    stiffness: f32,
    /// Strength of repulsion; 1 is the model's own balance
    #[arg(long, value_name = "X", value_parser = number(Setting::Charge), default_value_t = Settings::default().charge, allow_negative_numbers = true, help_heading = "Physics")]
    charge: f32,
    /// Share of velocity lost per unit of time, 0 to 1
    #[arg(long, value_name = "X", value_parser = number(Setting::Friction), default_value_t = Settings::default().friction, allow_negative_numbers = true, help_heading = "Physics")]
    friction: f32,
    /// Time per tick, above 0 and up to 4
    #[arg(long, value_name = "X", value_parser = number(Setting::TimeStep), default_value_t = Settings::default().time_step, allow_negative_numbers = true, help_heading = "Physics")]
    time_step: f32,
    /// Pull towards the centre
    #[arg(long, value_name = "X", value_parser = number(Setting::Gravity), default_value_t = Settings::default().gravity, allow_negative_numbers = true, help_heading = "Physics")]
    gravity: f32,
    /// Length of a spring at rest
    #[arg(long, value_name = "X", value_parser = number(Setting::RestLength), default_value_t = Settings::default().rest_length, allow_negative_numbers = true, help_heading = "Physics")]
    rest_length: f32,
    /// Barnes–Hut opening angle: 0 is exact, larger is faster
    #[arg(long, value_name = "X", value_parser = number(Setting::Theta), default_value_t = Settings::default().theta, allow_negative_numbers = true, help_heading = "Physics")]
    theta: f32,
    /// Lay out in the plane or in space
    #[arg(
        long,
        value_name = "2|3",
        default_value = "2",
        hide_possible_values = true,
        help_heading = "Physics"
    )]
    dimensions: Dimensions,
    /// Where the nodes begin [default: given with --positions, else multilevel]
    #[arg(long, value_name = "HOW", ignore_case = true, help_heading = "Physics")]
    start: Option<Start>,
    /// The same seed gives the same layout
    #[arg(long, value_name = "N", default_value_t = Settings::default().seed, help_heading = "Physics")]
    seed: u64,
    /// Exactly N ticks on the full graph, instead of running to rest; 0 keeps the start
    #[arg(long, value_name = "N", help_heading = "Physics")]
    ticks: Option<u64>,
    /// Give up on coming to rest after N ticks
    #[arg(long, value_name = "N", default_value_t = Settings::default().max_ticks, help_heading = "Cooling")]
    max_ticks: u64,
    /// How the heat falls
    #[arg(
        long,
        value_name = "HOW",
        ignore_case = true,
        default_value = "linear",
        help_heading = "Cooling"
    )]
    cooling: Cooling,
    /// Keep this much heat, 0 to 1, for live play
    #[arg(long, value_name = "X", num_args = 0..=1, require_equals = true, default_value = "0", default_missing_value = "0.25", help_heading = "Cooling")]
    simmer: f32,
    /// Shake the layout N times before it cools, to leave a local minimum
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Cooling")]
    shake: u32,
    /// Nodes farther apart than this do not repel
    #[arg(long, value_name = "X", allow_negative_numbers = true, help_heading = "Variants")]
    cutoff: Option<f32>,
    /// Keep the nodes within a frame about the origin; it also sets fruchterman-reingold's k
    #[arg(long, value_name = "WxH", value_parser = parse_frame, help_heading = "Variants")]
    frame: Option<[f32; 2]>,
    /// fruchterman-reingold's grid variant: a cutoff at 2k
    #[arg(long, conflicts_with = "cutoff", help_heading = "Variants")]
    grid_variant: bool,
    /// forceatlas2's LinLog mode
    #[arg(long, alias = "lin-log", help_heading = "Variants")]
    linlog: bool,
    /// Let --gravity grow with the distance from the centre
    #[arg(long, help_heading = "Variants")]
    strong_gravity: bool,
    /// Leave the components where the forces put them
    #[arg(long, help_heading = "Variants")]
    no_pack: bool,
    /// The node attribute that multiplies each node's charge
    #[arg(long, value_name = "ATTR", help_heading = "Per node and edge")]
    node_charge: Option<String>,
    /// The node attribute that is true for nodes that must not move
    #[arg(long, value_name = "ATTR", help_heading = "Per node and edge")]
    pin: Option<String>,
    /// The edge attribute that gives each edge's stiffness, in place of its weight
    #[arg(long, value_name = "ATTR", help_heading = "Per node and edge")]
    edge_stiffness: Option<String>,
    /// The edge attribute that multiplies each edge's rest length
    #[arg(long, value_name = "ATTR", help_heading = "Per node and edge")]
    edge_length: Option<String>,
}

impl PhysicsArgs {
    /// Refuses what no graph could make right, before one is read.
    pub fn check(&self) -> Result<(), UsageError> {
        self.settings_for(false).validate().map_err(|error| UsageError(format!("--{error}")))?;
        let variants = [
            (self.linlog, "--linlog", Model::ForceAtlas2),
            (self.grid_variant, "--grid-variant", Model::FruchtermanReingold),
        ];
        match variants.into_iter().find(|&(is_given, _, model)| is_given && self.model != model) {
            Some((_, flag, model)) => {
                Err(UsageError(format!("{flag} needs --model {}", model.name())))
            }
            None => Ok(()),
        }
    }

    pub fn settings_for(&self, has_positions: bool) -> Settings {
        Settings {
            model: self.model,
            stiffness: self.stiffness,
            charge: self.charge,
            friction: self.friction,
            time_step: self.time_step,
            gravity: self.gravity,
            rest_length: self.rest_length,
            theta: self.theta,
            dimensions: self.dimensions,
            start: self.start.unwrap_or(if has_positions {
                Start::Given
            } else {
                Start::default()
            }),
            seed: self.seed,
            ticks: self.ticks,
            max_ticks: self.max_ticks,
            cutoff: self.cutoff,
            frame: self.frame,
            grid_variant: self.grid_variant,
            lin_log: self.linlog,
            strong_gravity: self.strong_gravity,
            cooling: self.cooling,
            simmer: self.simmer,
            shakes: self.shake,
            pack: !self.no_pack,
            columns: Columns {
                charge: self.node_charge.clone(),
                pin: self.pin.clone(),
                stiffness: self.edge_stiffness.clone(),
                length: self.edge_length.clone(),
            },
        }
    }
}

fn number(setting: Setting) -> impl TypedValueParser<Value = f32> {
    move |text: &str| -> anyhow::Result<f32> {
        let value = text.parse()?;
        setting.check(value)?;
        Ok(value)
    }
}

fn parse_frame(text: &str) -> Result<[f32; 2], &'static str> {
    let (width, height) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
    let sides = width.trim().parse().ok().zip(height.trim().parse().ok());
    sides.map(<[f32; 2]>::from).ok_or("give a width and a height, such as 400x300")
}

macro_rules! choice_by_name {
    ($($choice:ty),+) => {$(
        impl clap::ValueEnum for $choice {
            fn value_variants<'a>() -> &'a [Self] {
                Self::ALL
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(PossibleValue::new(self.name()))
            }
        }
    )+};
}

choice_by_name!(Cooling, Model, Start);

impl clap::ValueEnum for Dimensions {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Two, Self::Three]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(if *self == Self::Two { "2" } else { "3" }))
    }
}
