//! Checks, after any reader, that the result is what the file's name and the options promised.

use super::{Format, ReadOptions, Report, cell};
use crate::graph::GraphBuilder;

/// Those of formats with a structure of their own.
const STRUCTURED_EXTENSIONS: [&str; 14] = [
    "json", "cyjs", "graphml", "gexf", "xml", "gml", "net", "paj", "mtx", "metis", "graph", "sif",
    "tgf", "xlsx",
];

/// A text that no format claimed is read as a table, whatever its extension says.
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
    report.warnings.push(guess + " (--format overrules)");
    Ok(())
}

/// Settles `--weight` where the reader has not, and tells of options that did nothing.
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
            return Err(format!("--weight: the edges have no numbers named {}", cell::shown(name)));
        }
        _ => {}
    }
    let has_columns = has_role("source");
    let is_delimited =
        matches!(report.format, Format::EdgeList | Format::Csv | Format::AdjacencyMatrix);
    let idle = [
        ("--source", options.source.is_some() && !has_columns),
        ("--target", options.target.is_some() && !has_columns),
        ("--header", options.header == Some(true) && !has_columns),
        ("--no-header", options.header == Some(false) && !has_columns),
        ("--delimiter", options.delimiter.is_some() && !is_delimited),
    ];
    let idle: Vec<_> = idle.iter().filter(|(_, is_idle)| *is_idle).map(|(name, _)| *name).collect();
    if !idle.is_empty() {
        let (names, format) = (idle.join(" and "), report.format.name());
        report.warnings.push(format!("{names} had no effect on this file, read as {format}"));
    }
    Ok(())
}
