//! The names of the files that `--every` writes.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::cli::destinations;
use crate::cli::failure::UsageError;

/// `map.svg` at tick 40 is `map-000040.svg`, or with a seed `map-seed3-000040.svg`.
pub(super) fn numbered(path: &Path, seed: Option<u64>, tick: u64) -> PathBuf {
    let is_packed = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let unpacked = if is_packed { path.with_extension("") } else { path.to_owned() };
    let mut name = OsString::from(unpacked.file_stem().unwrap_or_default());
    name.extend(seed.map(|seed| OsString::from(format!("-seed{seed}"))));
    name.push(format!("-{tick:06}"));
    let packing = if is_packed { path.extension() } else { None };
    for extension in unpacked.extension().into_iter().chain(packing) {
        name.push(".");
        name.push(extension);
    }
    path.with_file_name(name)
}

/// Refuses `outputs` that cannot be numbered, or whose snapshots could replace one of `others`.
pub(super) fn check(outputs: &[PathBuf], others: &[&Path]) -> Result<(), UsageError> {
    for output in outputs {
        if output == Path::new("-") || (output.exists() && !output.is_file()) {
            let output = output.display();
            return Err(UsageError(format!("--every numbers files, and {output} is not one")));
        }
        for other in others {
            let resolved = other.canonicalize().unwrap_or_else(|_| other.to_path_buf());
            let name = resolved.file_name().unwrap_or_default().to_string_lossy();
            let digits = name.split(|letter: char| !letter.is_ascii_digit());
            let numbers: Vec<u64> = digits.filter_map(|digits| digits.parse().ok()).collect();
            let seeds = numbers.iter().copied().map(Some).chain([None]);
            let mut names = seeds
                .flat_map(|seed| numbers.iter().map(move |&tick| numbered(output, seed, tick)));
            if names.any(|name| destinations::check_distinct([*other], [name.as_path()]).is_err()) {
                let (output, other) = (output.display(), other.display());
                return Err(UsageError(format!("a snapshot of {output} could overwrite {other}")));
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_number_goes_before_the_format() {
        for (path, seed, expected) in [
            ("out/map.v2.svg", None, "out/map.v2-000040.svg"),
            ("map.csv.gz", Some(3), "map-seed3-000040.csv.gz"),
            ("map", None, "map-000040"),
        ] {
            assert_eq!(numbered(Path::new(path), seed, 40), Path::new(expected));
        }
    }
}
