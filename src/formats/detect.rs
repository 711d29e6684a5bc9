//! Which format a text is in.

use super::table::{self, BLANKS};
use super::text::Text;
use super::{Format, ReadError, ReadOptions, adjacency_matrix};

/// Goes by the content, with the extension as a hint, unless the options settle it.
pub(super) fn detect(
    text: &Text,
    extension: Option<&str>,
    options: &ReadOptions,
) -> Result<Format, ReadError> {
    if text.sheets().is_some() {
        return Ok(Format::Xlsx);
    }
    if let Some(format) = options.format {
        return Ok(format);
    }
    let (start, extension) = (text.start(), extension.unwrap_or_default());
    if super::xml::is_other_markup(start) {
        let cause = "this looks like HTML, or XML that is not GraphML or GEXF (--format overrules)";
        return Err(text.name.fault(None, cause));
    }
    // These two can look like tables, and whoever names columns means a table.
    let names_columns = options.source.is_some() || options.target.is_some();
    if let Some(format) = Format::recognised(start, extension)
        && !(names_columns && matches!(format, Format::Sif | Format::Metis))
    {
        return Ok(format);
    }
    if let Some(name) = unread_format(start, extension) {
        let cause =
            format!("this looks like {name}, which springloom does not read (--format overrules)");
        return Err(text.name.fault(None, cause));
    }
    if adjacency_matrix::fits(text, options) {
        return Ok(Format::AdjacencyMatrix);
    }
    let delimiter = options.delimiter.unwrap_or_else(|| table::detect_delimiter(text));
    Ok(if delimiter == BLANKS { Format::EdgeList } else { Format::Csv })
}

/// Formats that would give a wrong graph if they were taken for a table.
fn unread_format(start: &str, extension: &str) -> Option<&'static str> {
    let start = start.trim_start().to_lowercase();
    let is_content = |line: &&str| !line.is_empty() && !line.starts_with(['#', '%', '/']);
    let lines = || start.split(['\n', '\r']).map(str::trim).filter(is_content);
    let opens = |keywords: &[&str], bracket: char| {
        let at =
            lines().take(3).position(|line| keywords.iter().any(|word| line.starts_with(word)));
        let is_opening =
            |line: &str| line.contains(bracket) && !line.contains("{'") && !line.ends_with(" {}");
        at.is_some_and(|at| lines().skip(at).take(2).any(is_opening))
    };
    Some(match extension {
        _ if opens(&["graph", "digraph", "strict "], '{') => "Graphviz DOT",
        _ if opens(&["graph"], '[') => "GML",
        "dot" | "gv" => "Graphviz DOT",
        _ => return None,
    })
}
