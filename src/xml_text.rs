//! Escaping text for XML, shared by the graph writers and the SVG export.

use std::fmt::{self, Display, Write};

pub(crate) const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

/// Prints text for an element or for an attribute in double quotes.
pub(crate) struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let is_special = |character| matches!(character, ..' ' | '&' | '<' | '>' | '"');
        let mut written = 0;
        for (at, special) in self.0.match_indices(|it| is_special(it) || stand_in(it).is_some()) {
            formatter.write_str(&self.0[written..at])?;
            written = at + special.len();
            match special.chars().next().unwrap_or_default() {
                '&' => formatter.write_str("&amp;"),
                '<' => formatter.write_str("&lt;"),
                '>' => formatter.write_str("&gt;"),
                '"' => formatter.write_str("&quot;"),
                other => match stand_in(other) {
                    Some(symbol) => formatter.write_char(symbol),
                    None => write!(formatter, "&#{};", u32::from(other)),
                },
            }?;
        }
        formatter.write_str(&self.0[written..])
    }
}

/// For a character that XML cannot hold. Each control has its own symbol, so that ids stay apart.
pub(crate) fn stand_in(character: char) -> Option<char> {
    match character {
        '\t' | '\n' | '\r' => None,
        ..' ' => char::from_u32(0x2400 + u32::from(character)),
        '\u{fffe}' => Some('\u{fffc}'),
        '\u{ffff}' => Some('\u{fffd}'),
        _ => None,
    }
}
