//! Graphviz's DOT language.

mod elements;
mod lexer;
mod parser;
mod values;
mod write;

use encoding_rs::Encoding;
pub(super) use parser::read;
pub(super) use write::write;

pub(super) fn recognises(start: &str, extension: &str) -> bool {
    opens_graph(start).unwrap_or(false) || matches!(extension, "dot" | "gv")
}

fn opens_graph(start: &str) -> Option<bool> {
    let start = after_comments(start);
    let start = after_keyword(start, "strict").unwrap_or(start);
    let named = after_keyword(start, "digraph").or_else(|| after_keyword(start, "graph"))?;
    let after_name = match named.strip_prefix('"') {
        Some(quoted) => &quoted[closing_quote(quoted)? + 1..],
        None => named.trim_start_matches(is_word_character),
    };
    let body = after_comments(after_name).strip_prefix('{')?;
    // NetworkX writes an edge from a node called `graph` as `graph b {}` or `graph b {'w': 1}`.
    let goes_on = body.strip_prefix('}').is_some_and(|rest| !after_comments(rest).is_empty());
    Some(!body.starts_with('\'') && !goes_on)
}

fn closing_quote(quoted: &str) -> Option<usize> {
    quoted.match_indices('"').map(|(at, _)| at).find(|&at| !quoted[..at].ends_with('\\'))
}

fn is_word_character(character: char) -> bool {
    u8::try_from(character).map_or(true, lexer::is_word_byte)
}

fn after_keyword<'a>(text: &'a str, keyword: &str) -> Option<&'a str> {
    let (word, rest) = text.split_at_checked(keyword.len())?;
    (word.eq_ignore_ascii_case(keyword) && !rest.starts_with(is_word_character))
        .then(|| after_comments(rest))
}

fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let split = match text.as_bytes() {
            [b'/', b'*', ..] => text[2..].split_once("*/"),
            [b'/', b'/', ..] | [b'#', ..] => text.split_once(['\n', '\r']),
            _ => return text,
        };
        text = split.map_or("", |(_, rest)| rest);
    }
}

/// The `charset` in the first block of a DOT file, unless the block has since been saved as UTF-8.
pub(super) fn declared_encoding(block: &[u8]) -> Option<&'static Encoding> {
    memchr::memmem::find(block, b"charset")?;
    let text = String::from_utf8_lossy(block);
    let is_utf8 = !block.is_ascii() && super::encoding::guess(block, false) == encoding_rs::UTF_8;
    if is_utf8 || !opens_graph(&text)? {
        return None;
    }
    let declared = text.split("charset").skip(1).find_map(|rest| {
        let value = rest.trim_start_matches(['"', ' ']).strip_prefix('=')?;
        let value = value.trim_start_matches(['"', ' ']);
        let name = value.split(|next| !is_word_character(next) && next != '-').next()?;
        super::encoding::named(name).ok()
    });
    // A false claim of UTF-8 is common, and the guess does better.
    declared.filter(|encoding| encoding.output_encoding() != encoding_rs::UTF_8)
}
