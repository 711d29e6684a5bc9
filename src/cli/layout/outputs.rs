//! Checking and writing the files of a layout: positions, pictures and the log of measures.

use std::path::{Path, PathBuf};

use springloom::{ExportOptions, ExportedPicture, Layout, LogEntry, Measure, Output};

use crate::cli::console::{Console, key};
use crate::cli::destinations::{check_writable, write_all};

pub(super) fn is_picture(output: &Output) -> bool {
    Layout::is_picture(output.extension().as_deref())
}

pub(super) fn check_drawing(path: &Path, console: Console) -> anyhow::Result<Output> {
    let output = check_writable(path, console)?;
    Layout::check_extension(output.extension().as_deref())?;
    Ok(output)
}

/// Writes every one of `paths`, and tells what their formats could not hold.
pub(super) fn write(
    layout: &Layout,
    paths: &[PathBuf],
    options: &ExportOptions,
    console: Console,
) -> anyhow::Result<()> {
    let mut outputs = Vec::from_iter(paths.iter().map(|path| (path, Output::check(path))));
    // The positions are safe before the slower pictures begin.
    outputs.sort_by_key(|(_, output)| output.as_ref().is_ok_and(is_picture));
    write_all(outputs.into_iter().map(|(path, output)| {
        let (output, exported) = (output?, layout.save_with(path, options)?);
        exported.warnings.iter().for_each(|loss| console.warn(format_args!("{output}: {loss}")));
        if let Some(ExportedPicture { size: [width, height], label_count, lacks_labels, .. }) =
            exported.picture
        {
            let nodes = layout.graph().node_count();
            let told =
                format!("{output}: {width}x{height}, {label_count} of {nodes} nodes labelled");
            match lacks_labels {
                true => console.note(format_args!("{told}; the others lack a text, or room")),
                false => console.detail(told),
            }
        }
        Ok(())
    }))
}

/// The table that `--measures` writes.
pub(super) fn log_table(log: &[LogEntry]) -> Vec<Vec<String>> {
    let names = Measure::ALL.iter().map(|measure| key(measure.name()));
    let errors = Measure::SAMPLED.iter().map(|measure| format!("{measure}_error"));
    let header = ["seed", "tick"].map(String::from).into_iter().chain(names).chain(errors);
    let row = |LogEntry { seed, tick, measures, .. }: &LogEntry| {
        let values = Measure::ALL.iter().map(|&measure| Some(measures.get(measure)?.value));
        let errors = Measure::SAMPLED.iter().map(|&measure| measures.get(measure)?.standard_error);
        let cell = |figure: Option<f64>| figure.as_ref().map(f64::to_string).unwrap_or_default();
        [seed, tick].map(u64::to_string).into_iter().chain(values.chain(errors).map(cell)).collect()
    };
    [header.collect()].into_iter().chain(log.iter().map(row)).collect()
}
