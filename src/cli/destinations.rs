//! Where results go: checked before the work starts, and each written even if another fails.

use std::path::{Path, PathBuf};

use springloom::Output;

use super::console::Console;
use super::failure::{UsageError, is_closed_pipe};

/// Refuses to write over one of the `inputs`, or to one place twice.
pub(super) fn check_distinct<'a>(
    inputs: impl IntoIterator<Item = &'a Path>,
    outputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), UsageError> {
    let inputs: Vec<PathBuf> = inputs.into_iter().filter_map(resolved).collect();
    let (mut earlier, mut is_piped) = (Vec::new(), false);
    for output in outputs {
        if output == Path::new("-") && std::mem::replace(&mut is_piped, true) {
            return Err(UsageError("two outputs would share standard output".into()));
        }
        let Some(file) = resolved(output) else { continue };
        if inputs.contains(&file) {
            return Err(UsageError(format!(
                "writing {} would overwrite the input",
                output.display()
            )));
        }
        if earlier.contains(&file) {
            return Err(UsageError(format!("{} would be written twice", output.display())));
        }
        earlier.push(file);
    }
    Ok(())
}

/// The one name of a regular file, which need not exist yet.
fn resolved(path: &Path) -> Option<PathBuf> {
    if path == Path::new("-") || (path.exists() && !path.is_file()) {
        return None;
    }
    path.canonicalize().or_else(|_| std::path::absolute(path)).ok()
}

pub(super) fn check_writable(path: &Path, console: Console) -> anyhow::Result<Output> {
    let output = Output::check(path)?;
    if console.json && output.is_standard_output() {
        return Err(
            UsageError("--json and another output would share standard output".into()).into()
        );
    }
    Ok(output)
}

/// `content` says what the table is for.
pub(super) fn check_table(path: &Path, content: &str, console: Console) -> anyhow::Result<Output> {
    let output = check_writable(path, console)?;
    match output.extension().as_deref() {
        Some("csv" | "tsv") | None => Ok(output),
        Some(other) => {
            let cause = format!("cannot write {content} as .{other}; end the name in .csv or .tsv");
            Err(UsageError(cause).into())
        }
    }
}

/// Goes through all `writes`, even after one has failed. Returns a failure other than a closed pipe, if there is one.
pub(super) fn write_all(
    writes: impl IntoIterator<Item = anyhow::Result<()>>,
) -> anyhow::Result<()> {
    writes.into_iter().filter_map(Result::err).min_by_key(is_closed_pipe).map_or(Ok(()), Err)
}
