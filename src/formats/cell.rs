//! The spelling of single cells.

use std::borrow::Cow;

/// Whether a spreadsheet would run `text`, once any apostrophes of ours are gone.
fn is_formula(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    bare.starts_with(['=', '+', '-', '@', '\t', '\r']) && !bare.parse().is_ok_and(f64::is_finite)
}

/// Puts an apostrophe before a would-be formula. [`restore`] undoes it.
pub(super) fn neutralise(text: &str) -> Cow<'_, str> {
    if is_formula(text) { format!("'{text}").into() } else { text.into() }
}

pub(super) fn restore(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(text)
}
