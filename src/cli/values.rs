//! Parsers for the values that several options take.

use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::choice::Described;

/// One of `choices`, by its name or an alias.
pub(super) fn one_of<Choice: Copy + Send + Sync>(
    choices: &'static [Described<Choice>],
) -> impl TypedValueParser<Value = Choice> {
    let value = |&(_, names, about): &Described<Choice>| {
        PossibleValue::new(names[0]).aliases(&names[1..]).help(about.trim().trim_end_matches('.'))
    };
    PossibleValuesParser::new(choices.iter().map(value)).map(move |typed| {
        let found = choices.iter().find(|choice| value(choice).matches(&typed, true));
        found.expect("only a possible value gets here").0
    })
}

/// The two sides of `WxH`.
pub(super) fn sides<Side: FromStr>(text: &str) -> Result<[Side; 2], &'static str> {
    let side = |text: &str| text.trim().parse().ok();
    let sides = text.split_once(['x', 'X', '×']);
    let sides = sides.and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.ok_or("give a width and a height, such as 1280x800")
}
