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
    if adjacency_matrix::fits(text, options) {
        return Ok(Format::AdjacencyMatrix);
    }
    let delimiter = options.delimiter.unwrap_or_else(|| table::detect_delimiter(text));
    Ok(if delimiter == BLANKS { Format::EdgeList } else { Format::Csv })
}
