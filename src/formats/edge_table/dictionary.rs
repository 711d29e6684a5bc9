//! The Python dictionaries that NetworkX writes after an edge: `{'weight': 2, 'kind': 'road'}`.

/// Keys and values, with plain quotes taken off. Nested values stay as they are written.
pub(super) fn entries(text: &str) -> Option<Vec<(&str, &str)>> {
    let inner = text.strip_prefix('{')?.strip_suffix('}')?;
    let mut entries = Vec::new();
    let (mut start, mut key, mut depth, mut quote, mut is_escaped) = (0, None, 0, None, false);
    for (at, character) in inner.char_indices().chain([(inner.len(), ',')]) {
        match character {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = true,
            _ if quote == Some(character) => quote = None,
            _ if quote.is_some() => {}
            '\'' | '"' => quote = Some(character),
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            ':' if depth == 0 && key.is_none() => {
                (key, start) = (Some(plain(&inner[start..at])), at + 1)
            }
            ',' if depth == 0 && !inner.trim().is_empty() => {
                entries.push((key.take()?, plain(&inner[start..at])));
                start = at + 1;
            }
            _ => {}
        }
    }
    (depth == 0 && quote.is_none() && key.is_none()).then_some(entries)
}

/// Without quotes, or the `np.float64(…)` around a NumPy number.
fn plain(text: &str) -> &str {
    let text = text.trim();
    let number = || text.strip_prefix("np.")?.split_once('(')?.1.strip_suffix(')');
    let unquoted =
        ['\'', '"'].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote));
    unquoted.or_else(number).unwrap_or(text)
}
