//! Messages name options in a neutral way, and each front end puts in its own spelling.

const PHRASE_START: &str = "option `";

/// Replaces each mention of an option in an error or a warning by `spell(name, value)`.
///
/// Messages mention an option as ``option `source` ``, or with a value as
/// ``option `weight=none` ``. Text in double quotes comes from the user's files, and is left alone.
///
/// ```
/// let message = "took \"km\" for the weights (option `weight=none` overrules)";
/// let spelled = springloom::spell_options(message, |name, value| match value {
///     Some(value) => format!("--{name} {value}"),
///     None => format!("--{name}"),
/// });
/// assert_eq!(spelled, "took \"km\" for the weights (--weight none overrules)");
/// ```
pub fn spell_options(message: &str, spell: impl Fn(&str, Option<&str>) -> String) -> String {
    let (mut spelled, mut rest) = (String::new(), message);
    while let Some(first) = rest.chars().next() {
        // Within a word, as in `adoption` or `5"`, neither a phrase nor a quotation starts.
        let starts_word = !spelled.ends_with(char::is_alphanumeric);
        if starts_word && let Some((name, value, after)) = split_phrase(rest) {
            spelled += &spell(name, value);
            rest = after;
        } else {
            let quoted = if starts_word { quoted_length(rest) } else { None };
            let (kept, after) = rest.split_at(quoted.unwrap_or(first.len_utf8()));
            spelled += kept;
            rest = after;
        }
    }
    spelled
}

/// The name and the value in the phrase that `text` starts with, and the text after it.
fn split_phrase(text: &str) -> Option<(&str, Option<&str>, &str)> {
    let text = text.strip_prefix(PHRASE_START)?;
    let is_name = |next: char| next.is_ascii_lowercase() || next.is_ascii_digit() || next == '_';
    let (name, rest) = text.split_at(text.find(|next| !is_name(next))?);
    if name.is_empty() {
        return None;
    }
    if let Some(after) = rest.strip_prefix('`') {
        return Some((name, None, after));
    }
    // The value may be the user's, with backticks of its own.
    let rest = rest.strip_prefix('=')?;
    let (end, _) = rest.match_indices('`').find(|&(at, _)| {
        !rest[at + 1..].starts_with(|next: char| next.is_alphanumeric() || next == '`')
    })?;
    Some((name, Some(&rest[..end]), &rest[end + 1..]))
}

/// The length of the quotation that `text` starts with, escaped as `{:?}` does it.
fn quoted_length(text: &str) -> Option<usize> {
    let mut characters = text.strip_prefix('"')?.chars();
    loop {
        match characters.next()? {
            '"' => return Some(text.len() - characters.as_str().len()),
            '\\' => _ = characters.next(),
            '\n' => return None,
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelled(message: &str) -> String {
        spell_options(message, |name, value| format!("<{name}|{}>", value.unwrap_or("-")))
    }

    #[test]
    fn every_phrase_is_replaced() {
        for (message, expected) in [
            ("option `source`, option `max_ticks`.", "<source|->, <max_ticks|->."),
            ("é (option `header=false`)", "é (<header|false>)"),
            ("option `source=a=\"é` names \"b\"", "<source|a=\"é> names \"b\""),
            ("option `source=`a b`` or option `target=`", "<source|`a b`> or <target|>"),
        ] {
            assert_eq!(spelled(message), expected);
        }
    }

    #[test]
    fn quoted_text_is_left_alone() {
        for text in ["option `source`", "a\" option `source`", "option `source` \\"] {
            assert_eq!(spelled(&format!("{text:?}: option `size`")), format!("{text:?}: <size|->"));
        }
    }

    #[test]
    fn a_stray_quote_hides_no_phrase() {
        assert_eq!(spelled("5\".csv: option `size` \"a\""), "5\".csv: <size|-> \"a\"");
        assert_eq!(spelled("\"a.csv: option `size`"), "\"a.csv: <size|->");
    }

    #[test]
    fn what_only_resembles_a_phrase_is_kept() {
        for text in ["", "adoption `a`", "option `A b`", "option ``", "option `a", "option `a=b"] {
            assert_eq!(spelled(text), text);
        }
    }
}
