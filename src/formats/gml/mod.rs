//! GML, the Graph Modelling Language: nested lists of keys and values.

mod lexer;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

/// Most readers want whole numbers as ids, so any other id is written under this key.
const TEXT_ID_KEY: &str = "springloom_id";
/// NetworkX wants a different label on each node. This key says that the ids stand in for them.
const STAND_IN_KEY: &str = "springloom_labels_are_ids";

pub(super) fn recognises(start: &str, extension: &str) -> bool {
    opens_graph(start).is_some() || (extension == "gml" && !start.trim_start().starts_with('<'))
}

/// Whether a few keys with plain values lead to `graph [`.
fn opens_graph(mut rest: &str) -> Option<()> {
    for _ in 0..32 {
        rest = rest.trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once(['\n', '\r'])?.1.trim_start();
        }
        let key_length = rest.find(|next: char| !next.is_ascii_alphanumeric() && next != '_')?;
        let (key, value) = (&rest[..key_length], rest[key_length..].trim_start());
        if value.starts_with('[') {
            return key.eq_ignore_ascii_case("graph").then_some(());
        }
        rest = match value.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"')?.1,
            None => value.split_once(char::is_whitespace)?.1,
        };
    }
    None
}
