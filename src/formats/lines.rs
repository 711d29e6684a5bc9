//! Reading line by line, whether lines end in LF, CR or CRLF.

use super::ReadError;
use super::text::Text;

/// The lines of a text without their ends, blank ones included.
pub(super) fn lines(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        let end = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        let (line, after) = rest.split_at(end);
        rest = after.strip_prefix("\r\n").or_else(|| after.get(1..)).unwrap_or_default();
        Some(line)
    })
}

/// Whether a line holds `#` and otherwise only white space. Much faster than a walk over the lines.
pub(super) fn has_lone_hash(text: &str) -> bool {
    let is_break = |character: &char| matches!(character, '\n' | '\r');
    let is_mark = |character: &char| is_break(character) || !character.is_whitespace();
    memchr::memchr_iter(b'#', text.as_bytes()).any(|at| {
        let sides = [text[..at].chars().rfind(is_mark), text[at + 1..].chars().find(is_mark)];
        sides.iter().flatten().all(is_break)
    })
}

/// Drops the last line if `start` is so long that the window may have cut that line short.
pub(super) fn without_cut_line(start: &str) -> &str {
    let may_be_cut = start.len() > 1 << 16;
    match start.rfind(['\n', '\r']) {
        Some(end) if may_be_cut => &start[..=end],
        _ => start,
    }
}

/// Streams the rest of the file to `visit`, as each line's number and text. A cause that `visit`
/// returns becomes an error that names the file and the line.
pub(super) fn for_each_line(
    text: &mut Text,
    mut visit: impl FnMut(u64, &str) -> Result<(), String>,
) -> Result<(), ReadError> {
    loop {
        let (window, mut number) = (text.whole_lines(), text.first_line());
        for line in lines(window) {
            visit(number, line).map_err(|cause| text.name.fault(number, cause))?;
            number += 1;
        }
        if text.is_finished() {
            return Ok(());
        }
        text.advance(window.len(), number)?;
    }
}
