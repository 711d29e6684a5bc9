//! Checking where results will go, before the work starts.

use std::path::{Path, PathBuf};

use super::UsageError;
use crate::simulation::{Recorder, RecordingError};

/// Refuses to write over one of the `inputs`, or to one file twice.
pub(super) fn check_distinct<'a>(
    inputs: &[&Path],
    outputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), UsageError> {
    let inputs: Vec<PathBuf> = inputs.iter().filter_map(|path| resolved(path)).collect();
    let mut earlier = Vec::new();
    for output in outputs {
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

pub(super) fn check_timings(path: &Path) -> anyhow::Result<()> {
    Recorder::check(path).map_err(|error| match error {
        RecordingError::Extension(_) => UsageError(error.to_string()).into(),
        other => other.into(),
    })
}
