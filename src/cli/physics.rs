//! The arguments that decide a layout.

use clap::builder::TypedValueParser;

use super::given::Given;
use super::values::{one_of, sides};
use super::{Console, UsageError};
use crate::choice::Described;
use crate::physics::{Cooling, Dimensions, Model, Setting, Settings, Start};
use crate::saved::View;

const DIMENSIONS: &[Described<Dimensions>] =
    &[(Dimensions::Two, &["2"], ""), (Dimensions::Three, &["3"], "")];

#[derive(Clone, Debug, clap::Args)]
pub(super) struct PhysicsArgs {
    #[command(flatten)]
    given: Given,
    /// The force laws
    #[arg(
        long,
        value_name = "NAME",
        ignore_case = true,
        value_parser = one_of(Model::DESCRIBED),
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
        value_parser = one_of(DIMENSIONS),
        default_value = "2",
        hide_possible_values = true,
        help_heading = "Physics"
    )]
    dimensions: Dimensions,
    /// Where the nodes begin [default: given with --positions or a saved view, else multilevel]
    #[arg(long, value_name = "HOW", value_parser = one_of(Start::DESCRIBED), ignore_case = true, help_heading = "Physics")]
    start: Option<Start>,
    /// Leave aside the settings, looks, pins and camera that a JSON file has saved
    #[arg(long, help_heading = "Input")]
    pub ignore_view: bool,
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
        value_parser = one_of(Cooling::DESCRIBED),
        default_value = "linear",
        help_heading = "Cooling"
    )]
    cooling: Cooling,
    /// Keep this much heat, 0 to 1, for live play; alone, it keeps 0.25
    #[arg(long, value_name = "X", num_args = 0..=1, require_equals = true, default_value = "0", default_missing_value = "0.25", help_heading = "Cooling")]
    simmer: f32,
    /// Shake the layout N times before it cools, to leave a local minimum
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Cooling")]
    shake: u32,
    /// Nodes farther apart than this do not repel
    #[arg(long, value_name = "X", allow_negative_numbers = true, help_heading = "Variants")]
    cutoff: Option<f32>,
    /// Keep the nodes within a frame about the origin; it also sets fruchterman-reingold's k
    #[arg(long, value_name = "WxH", value_parser = sides::<f32>, help_heading = "Variants")]
    frame: Option<[f32; 2]>,
    /// fruchterman-reingold's grid variant: a cutoff at 2k
    #[arg(long, conflicts_with = "cutoff", help_heading = "Variants")]
    grid_variant: bool,
    /// forceatlas2's LinLog mode
    #[arg(long, alias = "lin-log", help_heading = "Variants")]
    linlog: bool,
    /// Let --gravity, which is 0 by default, grow with the distance from the centre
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
        let typed = self.over(Settings::default());
        typed.validate().map_err(|error| UsageError(format!("--{error}")))?;
        if self.given.has("model") { self.check_variants(self.model) } else { Ok(()) }
    }

    fn check_variants(&self, chosen: Model) -> Result<(), UsageError> {
        let variants = [
            (self.linlog, "--linlog", Model::ForceAtlas2),
            (self.grid_variant, "--grid-variant", Model::FruchtermanReingold),
        ];
        match variants.into_iter().find(|&(is_given, _, model)| is_given && chosen != model) {
            Some((_, flag, model)) => {
                Err(UsageError(format!("{flag} needs --model {}", model.name())))
            }
            None => Ok(()),
        }
    }

    /// Warns of the options that do nothing in a run with `settings` that nobody can retune.
    pub fn warn_of_idle(&self, settings: &Settings, has_positions: bool, console: Console) {
        let ignores_positions = settings.start != Start::Given && settings.columns.pin.is_none();
        for (is_idle, option, circumstance) in [
            (
                self.strong_gravity && settings.gravity == 0.0,
                "--strong-gravity",
                "without --gravity",
            ),
            (
                self.given.has("max_ticks") && settings.ticks.is_some(),
                "--max-ticks",
                "with --ticks",
            ),
            (has_positions && ignores_positions, "--positions", "with this --start"),
        ] {
            if is_idle {
                console.warn_of_idle(&[option.to_owned()], circumstance);
            }
        }
    }

    /// The view to begin with: what was typed, over what was saved, over the defaults. A saved
    /// layout stays at rest unless that changes the physics.
    pub fn view(&self, saved: Option<&View>, has_positions: bool) -> Result<View, UsageError> {
        let mut view = saved.filter(|_| !self.ignore_view).cloned().unwrap_or_default();
        if has_positions {
            view.settings.start = Start::Given;
        }
        let settings = self.over(view.settings.clone());
        self.check_variants(settings.model)?;
        view.is_at_rest &= settings == view.settings && self.start.is_none() && !has_positions;
        if settings.start != Start::Given {
            view.pins.clear();
        }
        let is_unmoved = view.is_at_rest || (settings.ticks == Some(0) && !has_positions);
        let is_same_space = settings.dimensions == view.settings.dimensions;
        let keeps_camera = is_unmoved && is_same_space && settings.start == Start::Given;
        Ok(View { settings, viewpoint: view.viewpoint.filter(|_| keeps_camera), ..view })
    }

    /// `settings`, with what the command line says instead.
    pub fn over(&self, mut settings: Settings) -> Settings {
        macro_rules! overrule {
            ($($option:ident),+) => {$(
                if self.given.has(stringify!($option)) {
                    settings.$option = self.$option;
                }
            )+};
        }
        overrule!(model, stiffness, charge, friction, time_step, gravity, rest_length, theta);
        overrule!(dimensions, seed, ticks, max_ticks, cooling, simmer, cutoff, frame);
        overrule!(grid_variant, strong_gravity);
        if self.given.has("shake") {
            settings.shakes = self.shake;
        }
        settings.start = self.start.unwrap_or(settings.start);
        settings.lin_log |= self.linlog;
        settings.pack &= !self.no_pack;
        let columns = &mut settings.columns;
        for (column, typed) in [
            (&mut columns.charge, &self.node_charge),
            (&mut columns.pin, &self.pin),
            (&mut columns.stiffness, &self.edge_stiffness),
            (&mut columns.length, &self.edge_length),
        ] {
            *column = typed.clone().or(column.take());
        }
        settings
    }
}

fn number(setting: Setting) -> impl TypedValueParser<Value = f32> {
    move |text: &str| -> anyhow::Result<f32> {
        let value = text.parse()?;
        setting.check(value)?;
        Ok(value)
    }
}
