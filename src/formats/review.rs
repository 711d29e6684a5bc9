//! Checks, after any reader, that the result is what the file's name and the options promised.

use super::{Format, ReadOptions, Report, cell};
use crate::graph::GraphBuilder;

/// The extensions of formats that are not plain tables.
const STRUCTURED_EXTENSIONS: [&str; 14] = [
    "json", "cyjs", "graphml", "gexf", "xml", "gml", "net", "paj", "mtx", "metis", "graph", "sif",
    "tgf", "xlsx",
];

/// Warns if a file was read as a table although its extension names another format.
pub(super) fn extension(
    extension: Option<&str>,
    options: &ReadOptions,
    builder: &GraphBuilder,
    report: &mut Report,
) -> Result<(), String> {
    let is_fallback =
        options.format.is_none() && matches!(report.format, Format::EdgeList | Format::Csv);
    let Some(extension) = extension.filter(|it| is_fallback && STRUCTURED_EXTENSIONS.contains(it))
    else {
        return Ok(());
    };
    if builder.node_count() == 0 {
        return Err(format!(
            "it is named .{extension} but holds no graph; is it empty or cut off?"
        ));
    }
    let guess =
        format!("the content is not that of a .{extension} file; read it as a table of edges");
    report.warnings.push(guess + " (option `format` overrules)");
    Ok(())
}

/// Applies the weight option if the reader has not, and warns of options that had no effect.
pub(super) fn options(
    options: &ReadOptions,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), String> {
    let has_role = |wanted| report.columns.iter().any(|&(role, _)| role == wanted);
    match options.weight.as_deref() {
        Some("none") => builder.clear_weights(),
        Some("weight") if builder.has_weights() => {}
        Some(name) if !has_role("weight") => {
            return Err(format!(
                "option `weight`: the edges have no numbers named {}",
                cell::quoted(name)
            ));
        }
        _ => {}
    }
    let has_columns = has_role("source");
    let is_delimited =
        matches!(report.format, Format::EdgeList | Format::Csv | Format::AdjacencyMatrix);
    let unused = [
        ("option `source`", options.source.is_some() && !has_columns),
        ("option `target`", options.target.is_some() && !has_columns),
        ("option `header=true`", options.header == Some(true) && !has_columns),
        ("option `header=false`", options.header == Some(false) && !has_columns),
        ("option `delimiter`", options.delimiter.is_some() && !is_delimited),
    ];
    let unused: Vec<_> =
        unused.iter().filter(|(_, is_unused)| *is_unused).map(|(name, _)| *name).collect();
    if !unused.is_empty() {
        let (names, format) = (unused.join(" and "), report.format.name());
        report.warnings.push(format!("{names} had no effect on this file, read as {format}"));
    }
    Ok(())
}
