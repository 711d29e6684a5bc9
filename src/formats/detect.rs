//! Which format a text is in.

use super::table::{self, BLANKS};
use super::text::Text;
use super::{Format, ReadError, ReadOptions, adjacency_matrix, edge_table, registry};

/// Uses the format in `options`, or else detects it from the content with the extension as a hint.
pub(super) fn detect(text: &Text, options: &ReadOptions) -> Result<Format, ReadError> {
    if text.sheets().is_some() {
        return Ok(Format::Xlsx);
    }
    if let Some(format) = options.format {
        return Ok(format);
    }
    let (start, extension) = (text.start(), text.extension().unwrap_or_default());
    if super::xml::is_other_markup(start) {
        let cause =
            "this looks like HTML, or XML that is not GraphML or GEXF (option `format` overrules)";
        return Err(text.name.fault(None, cause));
    }
    let find_delimiter = || options.delimiter.unwrap_or_else(|| table::detect_delimiter(text));
    if edge_table::declares_ends(start) {
        return Ok(table_format(find_delimiter()));
    }
    // SIF and METIS can look like tables. If the user chose columns, it is a table.
    let names_columns = options.source.is_some() || options.target.is_some();
    if let Some(format) = registry::recognise(start, extension)
        && !(names_columns && matches!(format, Format::Sif | Format::Metis))
    {
        return Ok(format);
    }
    if !names_columns && let Some(name) = unsupported_format(start, extension) {
        let cause =
            format!("this looks like {name}, which is not read (option `format` overrules)");
        return Err(text.name.fault(None, cause));
    }
    let delimiter = find_delimiter();
    if adjacency_matrix::fits(text, Some(delimiter), options) {
        return Ok(Format::AdjacencyMatrix);
    }
    Ok(table_format(delimiter))
}

fn table_format(delimiter: u8) -> Format {
    if delimiter == BLANKS { Format::EdgeList } else { Format::Csv }
}

/// Unsupported formats that would be misread as a table of edges.
fn unsupported_format(start: &str, extension: &str) -> Option<&'static str> {
    let mut lines = super::lines::lines(start).map(str::trim).filter(|line| !line.is_empty());
    let first = lines.find(|&line| line != "c" && !line.starts_with("c "))?.to_ascii_lowercase();
    let words: Vec<_> = first.split_ascii_whitespace().take(5).collect();
    match (extension, &words[..]) {
        ("adjlist", _) => Some("a NetworkX adjacency list"),
        ("lgl", _) => Some("LGL"),
        (_, ["p", "edge" | "col" | "sp" | "max" | "min", _, _]) => Some("DIMACS"),
        (_, ["(tlp", ..]) => Some("Tulip's TLP"),
        (_, ["dl", count, ..]) if count.starts_with("n=") => Some("UCINET's DL"),
        _ => first.starts_with("nodedef>").then_some("GDF"),
    }
}
