//! Checking and writing the files of a layout: positions and pictures.

use std::path::Path;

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

/// Writes every one of `outputs`, and tells what their formats could not hold.
pub(super) fn write(
    layout: &Layout,
    outputs: &[Output],
    options: &ExportOptions,
    console: Console,
) -> anyhow::Result<()> {
    let mut outputs = outputs.to_vec();
    // The positions are safe before the slower pictures begin.
    outputs.sort_by_key(is_picture);
    let saved = console.while_writing(&outputs, || layout.save_all(&outputs, options));
    write_all(outputs.iter().zip(saved).map(|(output, exported)| {
        let exported = exported?;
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
