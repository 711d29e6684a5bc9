//! Parsers for the values that several options take.

use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use springloom::Choice;

pub(super) fn possible_value(choice: &Choice) -> PossibleValue {
    PossibleValue::new(choice.name).aliases(choice.aliases).help(choice.help.trim_end_matches('.'))
}

/// One of `choices`, as `named` finds it.
pub(super) fn one_of<Chosen: Clone + Send + Sync + 'static>(
    choices: &'static [Choice],
    named: fn(&str) -> Option<Chosen>,
) -> impl TypedValueParser<Value = Chosen> {
    PossibleValuesParser::new(choices.iter().map(possible_value))
        .try_map(move |name| named(&name).ok_or("there is no such choice"))
}

/// The two sides of `WxH`.
pub(super) fn sides<Side: FromStr>(text: &str) -> Result<[Side; 2], &'static str> {
    let side = |text: &str| text.trim().parse().ok();
    let sides = text.split_once(['x', 'X', '×']);
    let sides = sides.and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.ok_or("give a width and a height, such as 1280x800")
}
