//! Parsing and escaping single cells.

use std::borrow::Cow;

/// Whether a spreadsheet would run `text`, ignoring leading apostrophes.
fn is_formula(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    bare.starts_with(['=', '+', '-', '@', '\t', '\r']) && !bare.parse().is_ok_and(f64::is_finite)
}

/// Puts an apostrophe before text that a spreadsheet would run. [`unescape_formula`] undoes it.
pub(super) fn escape_formula(text: &str) -> Cow<'_, str> {
    if is_formula(text) { format!("'{text}").into() } else { text.into() }
}

#[inline]
pub(super) fn unescape_formula(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(text)
}

/// Trims white space, and the byte-order marks that remain when files are concatenated.
pub(super) fn trimmed(text: &str) -> &str {
    text.trim_matches(|character: char| character.is_whitespace() || character == '\u{feff}')
}

/// A cell for a message: quoted, escaped and cut short.
pub(super) fn quoted(text: &str) -> String {
    let start: String = text.chars().take(60).collect();
    format!("{start:?}{}", if start.len() < text.len() { "…" } else { "" })
}

/// Whether a cell in a numeric column means "no value". Do not use this on ids.
pub(super) fn is_missing(text: &str) -> bool {
    const WORDS: [&str; 8] = ["", "-", "na", "n/a", "#n/a", "nan", "null", "none"];
    WORDS.iter().any(|word| text.eq_ignore_ascii_case(word))
}

pub(super) fn is_number(text: &str) -> bool {
    DecimalMark::Point.parse(text).is_some_and(f64::is_finite)
}

/// The nearest weight that single precision holds.
#[inline]
pub(super) fn capped(weight: f64) -> f32 {
    (weight as f32).clamp(f32::MIN, f32::MAX)
}

/// A column's decimal mark. It matters only for ambiguous cells, such as `1,234`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// Uses the first unambiguous value, or else the mark that is usual with the delimiter.
    pub fn detect<'a>(mut values: impl Iterator<Item = &'a str> + Clone, delimiter: u8) -> Self {
        let evident = values.clone().find_map(|text| {
            let last = text.rfind(['.', ','])?;
            if !is_number(text) || Self::is_ambiguous(text) {
                return None;
            }
            let mark = if text[last..].starts_with('.') { Self::Point } else { Self::Comma };
            let is_repeated = text[..last].contains(mark.symbols().0);
            Some(if (mark == Self::Point) != is_repeated { Self::Point } else { Self::Comma })
        });
        let has_commas = delimiter != b',' && values.any(|text| text.contains(','));
        evident.unwrap_or(if has_commas { Self::Comma } else { Self::Point })
    }

    /// Whether the two marks give different numbers.
    pub fn is_ambiguous(text: &str) -> bool {
        Self::Point.parse(text) != Self::Comma.parse(text)
    }

    /// The decimal mark and the thousands separator.
    fn symbols(self) -> (char, char) {
        match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        }
    }

    #[inline]
    pub fn parse(self, text: &str) -> Option<f64> {
        let plain = if self == Self::Point { text.parse().ok() } else { None };
        plain.or_else(|| self.normalise(text).parse().ok())
    }

    /// A number with a decimal point and no separators; any other text as it is.
    pub fn normalise(self, text: &str) -> Cow<'_, str> {
        let (mark, separator) = self.symbols();
        if text.is_ascii() && !text.contains([separator, ',', ' ', '\'']) {
            return text.into();
        }
        let plain = to_plain_number(text, mark, separator)
            .or_else(|| to_plain_number(text, separator, mark));
        plain.map_or(text.into(), Cow::Owned)
    }
}

fn to_plain_number(text: &str, mark: char, separator: char) -> Option<String> {
    let text = text.replace('\u{2212}', "-");
    let whole = text.split(mark).next()?;
    let is_group =
        |group: &str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
    let separators = [separator, ' ', '\'', '\u{a0}', '\u{202f}'];
    if let Some((leading, groups)) = whole.trim_start_matches(['-', '+']).split_once(separators) {
        let is_grouped = (1..=3).contains(&leading.len())
            && !leading.starts_with('0')
            && groups.split(separators).all(is_group);
        if !is_grouped {
            return None;
        }
    }
    let fraction = text[whole.len()..].replacen(mark, ".", 1);
    let number = whole.replace(separators, "") + &fraction;
    (!whole.is_empty() && !text.ends_with(mark) && number.parse::<f64>().is_ok()).then_some(number)
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};
    use super::*;

    #[test]
    fn formulas_are_neutralised_and_numbers_are_not() {
        assert_eq!(
            ["=A1", "-1.5", "@x", "'=A1", "'a"].map(escape_formula),
            ["'=A1", "-1.5", "'@x", "''=A1", "'a"]
        );
    }

    #[test]
    fn a_column_settles_what_its_cells_leave_open() {
        for (text, number) in [
            ("0,5", 0.5),
            ("1.234,5", 1234.5),
            ("1,234.5", 1234.5),
            ("1 234", 1234.0),
            ("1,5e3", 1500.0),
        ] {
            assert_eq!([Point.parse(text), Comma.parse(text)], [Some(number); 2], "{text}");
        }
        assert_eq!([Point.parse("1,234"), Comma.parse("1,234")], [Some(1234.0), Some(1.234)]);
        assert_eq!(["1,2,3", "1,", "1.2.2024"].map(is_number), [false; 3]);
        assert_eq!(DecimalMark::detect(["1.234", "2,5"].into_iter(), b';'), Comma);
        assert_eq!(DecimalMark::detect(["1,234", "2.5"].into_iter(), b';'), Point);
        assert_eq!(DecimalMark::detect(["1,234", "1,234,567"].into_iter(), b';'), Point);
        assert_eq!(DecimalMark::detect(["1.234"].into_iter(), b';'), Point);
    }
}
