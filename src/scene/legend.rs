//! What the colours and sizes of a picture mean.

use super::Colour;

/// The legend of one attribute, from top to bottom. Any part but the title may be absent.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Legend {
    pub title: String,
    /// Whether swatches are strokes rather than discs.
    pub is_of_edges: bool,
    pub swatches: Vec<(String, Colour)>,
    pub ramp: Option<Ramp>,
    pub note: Option<String>,
}

/// A bar that shades through evenly spaced colours.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ramp {
    pub colours: &'static [Colour],
    /// The values at its start, middle and end.
    pub ticks: [String; 3],
}

/// Formats a number to three significant digits, or as an integer from 100 to ten million.
pub(super) fn short(number: f64) -> String {
    let rounded: f64 = format!("{number:.2e}").parse().unwrap_or(number);
    match number.abs() {
        100.0..1e7 => format!("{number:.0}"),
        0.0 | 1e-3..100.0 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}
