//! The flags that are made from the library's declared settings, and back from settings to flags.

use std::marker::PhantomData;

use clap::builder::{PossibleValuesParser, TypedValueParser, ValueParser};
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command};
use springloom::{Kind, Model, Setting, Settings, Style, ThemeName, Value, View};

use super::values::{possible_value, sides};

/// A struct of the library's whose settings become flags.
pub(super) trait Declared: Default + Sync + 'static {
    const ALL: &[Setting<Self>];
}

impl Declared for Settings {
    const ALL: &[Setting<Self>] = Self::DECLARED;
}

impl Declared for Style {
    const ALL: &[Setting<Self>] = Self::DECLARED;
}

/// The settings of `Owner` that were typed.
#[derive(Clone, Debug)]
pub(super) struct SettingArgs<Owner> {
    pub typed: Vec<(&'static str, Value)>,
    owner: PhantomData<Owner>,
}

impl<Owner: Declared> SettingArgs<Owner> {
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.typed.iter().find(|(typed, _)| *typed == name).map(|(_, value)| value)
    }

    /// The defaults with what was typed, whatever a file may have saved.
    pub fn over_defaults(&self) -> Owner {
        let mut owner = Owner::default();
        for setting in Owner::ALL {
            // Each value was tried on its setting when it was parsed.
            let _ = self.get(setting.name).map(|value| setting.set(&mut owner, value));
        }
        owner
    }
}

impl<Owner: Declared> clap::FromArgMatches for SettingArgs<Owner> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let names = Owner::ALL.iter().map(|setting| setting.name);
        let typed =
            names.filter(|name| matches.value_source(name) == Some(ValueSource::CommandLine));
        let typed = typed.filter_map(|name| Some((name, matches.get_one::<Value>(name)?.clone())));
        Ok(Self { typed: typed.collect(), owner: PhantomData })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|parsed| *self = parsed)
    }
}

impl<Owner: Declared> clap::Args for SettingArgs<Owner> {
    fn augment_args(command: Command) -> Command {
        command.args(Owner::ALL.iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

/// clap wants texts that live for ever; these few are made once.
fn kept(text: String) -> &'static str {
    text.leak()
}

fn flag<Owner: Declared>(setting: &'static Setting<Owner>) -> Arg {
    let (name, help) = (setting.name, setting.help().trim_end_matches('.'));
    let flag = Arg::new(name).long(name).help(help).help_heading(setting.group);
    let flag = match (setting.kind, setting.get(&Owner::default())) {
        (_, Value::Switch(is_on)) => {
            let flipped = clap::builder::BoolValueParser::new().map(move |_| Value::Switch(!is_on));
            let switch = flag.action(ArgAction::SetTrue).value_parser(flipped);
            let negated = format!("Do not {}{}", help[..1].to_lowercase(), &help[1..]);
            if is_on { switch.long(kept(format!("no-{name}"))).help(negated) } else { switch }
        }
        (kind, default) => {
            let has_default = default != Value::Unset && name != "start";
            flag.value_name(value_name(kind))
                .value_parser(parser(setting))
                .ignore_case(matches!(kind, Kind::Choice(_)))
                .allow_negative_numbers(kind == Kind::Number)
                .default_value(has_default.then(|| kept(default.to_string())))
        }
    };
    // What only a command line needs.
    let with_more = |more: &str| format!("{help}{more}");
    match name {
        "dimensions" => flag.value_name("2|3").hide_possible_values(true),
        "start" => flag
            .value_name("HOW")
            .help(with_more(" [default: given with --positions or a saved view, else multilevel]")),
        "cooling" => flag.value_name("HOW"),
        "simmer" => flag
            .help(with_more("; alone, it keeps 0.25"))
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value("0.25"),
        "grid-variant" => flag.conflicts_with("cutoff"),
        "linlog" => flag.alias("lin-log"),
        "color" => flag.alias("colour"),
        "edge-color" => flag.alias("edge-colour"),
        "size" => {
            flag.help(with_more("; with --no-overlap an attribute is the radius in layout units"))
        }
        _ => flag,
    }
}

fn value_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Number => "X",
        Kind::Count => "N",
        Kind::Size => "WxH",
        Kind::Attribute => "ATTR",
        _ => "NAME",
    }
}

fn parser<Owner: Declared>(setting: &'static Setting<Owner>) -> ValueParser {
    if let Kind::Choice(choices) = setting.kind {
        return PossibleValuesParser::new(choices.iter().map(possible_value))
            .map(Value::Text)
            .into();
    }
    ValueParser::new(move |text: &str| -> anyhow::Result<Value> {
        let value = match setting.kind {
            Kind::Number => Value::Number(text.parse()?),
            Kind::Count => Value::Count(text.parse()?),
            Kind::Size => Value::Size(sides(text).map_err(anyhow::Error::msg)?),
            _ => Value::Text(text.into()),
        };
        setting.set(&mut Owner::default(), &value).map_err(|error| anyhow::anyhow!("--{error}"))?;
        Ok(value)
    })
}

/// The flags that give `view`'s settings and style to a graph whose file holds `saved`.
#[cfg_attr(
    not(feature = "viewer"),
    expect(dead_code, reason = "the window copies its command line")
)]
pub(super) fn flags_for(view: &View, saved: Option<&View>) -> Vec<String> {
    let changes_from = |base: &View| {
        let (view, base) = (as_typed(view), as_typed(base));
        Some(
            [changes(&view.settings, &base.settings)?, changes(&view.style, &base.style)?].concat(),
        )
    };
    saved.and_then(changes_from).unwrap_or_else(|| {
        let afresh = saved.map(|_| "--ignore-view".to_owned());
        afresh.into_iter().chain(changes_from(&View::default()).unwrap_or_default()).collect()
    })
}

/// Without the variants that do nothing, which the command would refuse, and with the window's theme.
fn as_typed(view: &View) -> View {
    let mut view = view.clone();
    let settings = &mut view.settings;
    settings.lin_log &= settings.model == Model::ForceAtlas2;
    settings.grid_variant &=
        settings.model == Model::FruchtermanReingold && settings.cutoff.is_none();
    view.style.theme.get_or_insert(ThemeName::Dark);
    view
}

/// `None` if no flag can undo what `base` has.
fn changes<Owner: Declared>(wanted: &Owner, base: &Owner) -> Option<Vec<String>> {
    let mut words = Vec::new();
    for setting in Owner::ALL.iter().filter(|setting| setting.get(wanted) != setting.get(base)) {
        let (name, value) = (setting.name, setting.get(wanted));
        match (&value, value.to_string()) {
            (Value::Switch(_) | Value::Unset, _) if value == setting.get(&Owner::default()) => {
                return None;
            }
            (Value::Switch(true), _) => words.push(format!("--{name}")),
            (Value::Switch(false), _) => words.push(format!("--no-{name}")),
            (_, text) if text.starts_with('-') || name == "simmer" => {
                words.push(format!("--{name}={text}"))
            }
            (_, text) => words.extend([format!("--{name}"), text]),
        }
    }
    Some(words)
}
