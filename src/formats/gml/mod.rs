//! GML, the Graph Modelling Language: nested lists of keys and values.

mod lexer;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

pub(super) fn recognises(start: &str, extension: &str) -> bool {
    opens_graph(start).is_some() || (extension == "gml" && !start.trim_start().starts_with('<'))
}

/// Whether a few keys, with plain values or lists, lead to `graph [`.
fn opens_graph(mut rest: &str) -> Option<()> {
    let (mut depth, mut outer_keys) = (0_usize, 0);
    while outer_keys < 32 {
        rest = rest.trim_start();
        if rest.starts_with('#') {
            rest = rest.split_once(['\n', '\r'])?.1;
            continue;
        }
        if let Some(after) = rest.strip_prefix(']') {
            (rest, depth) = (after, depth.checked_sub(1)?);
            continue;
        }
        outer_keys += usize::from(depth == 0);
        let key_length = rest.find(|next: char| !next.is_ascii_alphanumeric() && next != '_')?;
        let (key, value) = (&rest[..key_length], rest[key_length..].trim_start());
        rest = match value.as_bytes().first()? {
            b'[' if depth == 0 && key.eq_ignore_ascii_case("graph") => return Some(()),
            b'[' => {
                depth += 1;
                &value[1..]
            }
            b'"' => value[1..].split_once('"')?.1,
            _ => &value[value.find(|next: char| next.is_whitespace() || next == ']')?..],
        };
    }
    None
}
