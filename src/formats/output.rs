//! Files that are checked before the work starts and replaced in one step.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use flate2::{Compression, write::GzEncoder};
use tempfile::NamedTempFile;

/// A file that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {name}")]
pub struct WriteError {
    name: String,
    source: io::Error,
}

impl WriteError {
    pub(crate) fn new(name: impl fmt::Display, source: io::Error) -> Self {
        Self { name: name.to_string(), source }
    }
}

/// A place to write to: a path, or `-` for standard output. A name that ends in `.gz` is compressed.
#[derive(Clone, Debug)]
pub struct Output {
    path: PathBuf,
}

impl Output {
    /// Makes sure that `path` can be written, and leaves it as it is.
    pub fn check(path: impl AsRef<Path>) -> Result<Self, WriteError> {
        let output = Self { path: path.as_ref().to_owned() };
        if !output.is_stream() {
            output.draft().map_err(|error| output.error(error))?;
        }
        Ok(output)
    }

    /// Whether this is `-`.
    pub fn is_standard_output(&self) -> bool {
        self.path == Path::new("-")
    }

    /// The extension in lower case, not counting `.gz`.
    pub fn extension(&self) -> Option<String> {
        super::format_extension(&self.path)
    }

    /// Replaces the file with what `fill` writes. After a failure the old file is still there.
    pub fn write(
        &self,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), WriteError> {
        let outcome = if self.is_standard_output() {
            buffered(io::stdout().lock(), fill)
        } else if self.is_stream() {
            File::create(&self.path).and_then(|file| self.encode(&file, fill))
        } else {
            self.draft().and_then(|(draft, destination)| {
                self.encode(draft.as_file(), fill)?;
                draft.as_file().sync_all()?;
                draft.persist(destination).map(drop).map_err(|error| error.error)
            })
        };
        outcome.map_err(|error| self.error(error))
    }

    /// Pipes and devices are written in place, since a rename would replace them.
    fn is_stream(&self) -> bool {
        self.is_standard_output()
            || fs::metadata(&self.path).is_ok_and(|found| !found.is_file() && !found.is_dir())
    }

    /// An empty file beside the destination, and the destination with links resolved.
    fn draft(&self) -> io::Result<(NamedTempFile, PathBuf)> {
        let destination =
            fs::canonicalize(&self.path).or_else(|_| std::path::absolute(&self.path))?;
        if destination.is_dir() || self.path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::other("it names a folder, not a file"));
        }
        let permissions = fs::metadata(&destination).ok().map(|found| found.permissions());
        if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
            return Err(io::Error::other("it is read-only"));
        }
        let folder = destination.parent().unwrap_or(&destination);
        if !folder.is_dir() {
            return Err(io::Error::other(format!("there is no folder {}", folder.display())));
        }
        // Opened by hand, the file gets the usual permissions and not a temporary file's.
        let draft = tempfile::Builder::new()
            .prefix(".springloom-")
            .make_in(folder, |path| File::create_new(path))?;
        if let Some(permissions) = permissions {
            draft.as_file().set_permissions(permissions)?;
        }
        Ok((draft, destination))
    }

    fn encode(
        &self,
        file: &File,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        if !super::has_gzip_extension(&self.path) {
            return buffered(file, fill);
        }
        let mut encoder = GzEncoder::new(file, Compression::default());
        buffered(&mut encoder, fill)?;
        encoder.try_finish()
    }

    pub(super) fn error(&self, source: io::Error) -> WriteError {
        WriteError::new(self, source)
    }
}

fn buffered(
    sink: impl Write,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut writer = BufWriter::with_capacity(1 << 16, sink);
    fill(&mut writer)?;
    writer.flush()
}

impl fmt::Display for Output {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if self.is_standard_output() {
            formatter.write_str("standard output")
        } else {
            self.path.display().fmt(formatter)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.csv");
        fs::write(&path, "old").unwrap();
        let output = Output::check(&path).unwrap();
        let outcome = output.write(|writer| {
            writer.write_all(&[b'x'; 100_000])?;
            Err(io::Error::other("the disk is full"))
        });
        assert!(outcome.is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        output.write(|writer| writer.write_all(b"new")).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "new");
    }
}
