//! The arguments that decide a layout.

use clap::builder::{PossibleValue, TypedValueParser};

use crate::physics::{Dimensions, Model, Setting, Settings, Start};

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
    /// Where the nodes begin [default: given with --positions, else random]
    #[arg(long, value_name = "HOW", ignore_case = true, help_heading = "Physics")]
    start: Option<Start>,
    /// The same seed gives the same layout
    #[arg(long, value_name = "N", default_value_t = Settings::default().seed, help_heading = "Physics")]
    seed: u64,
    /// Exactly N ticks on the full graph, instead of running to rest; 0 keeps the start
    #[arg(long, value_name = "N", help_heading = "Physics")]
    ticks: Option<u64>,
}

impl PhysicsArgs {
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

choice_by_name!(Model, Start);

impl clap::ValueEnum for Dimensions {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Two, Self::Three]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(if *self == Self::Two { "2" } else { "3" }))
    }
}
