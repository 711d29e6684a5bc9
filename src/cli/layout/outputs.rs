//! Checking and writing the files of a layout: positions and pictures.

use std::path::{Path, PathBuf};

use springloom::{ExportOptions, ExportedPicture, Layout, Output};

use crate::cli::console::Console;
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
        let output = output?;
        let exported = console.while_writing(&output, || layout.save_with(path, options))?;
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
