//! Files that are checked before the work starts and replaced in one step.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use flate2::{Compression, write::GzEncoder};
use tempfile::NamedTempFile;

use crate::formats::{self, Drawing, WriteError};
use crate::graph::Graph;
use crate::session::Error;

/// A place to write to: a path, or `-` for standard output. A name that ends in `.gz` is compressed.
#[derive(Clone, Debug)]
pub struct Output {
    pub(super) path: PathBuf,
}

impl Output {
    /// Makes sure that `path` can be written, and leaves it as it is.
    ///
    /// # Errors
    /// If it names a folder or a read-only file, or no file can be created beside it.
    pub fn check(path: impl AsRef<Path>) -> Result<Self, WriteError> {
        let output = Self { path: path.as_ref().to_owned() };
        if !output.is_stream() {
            output.temporary_file().map_err(|error| output.error(error))?;
        }
        Ok(output)
    }

    /// Whether this is `-`.
    pub fn is_standard_output(&self) -> bool {
        self.path == Path::new("-")
    }

    /// The extension in lower case, not counting `.gz`.
    pub fn extension(&self) -> Option<String> {
        let name = if self.is_gzip() { Path::new(self.path.file_stem()?) } else { &self.path };
        Some(name.extension()?.to_string_lossy().to_lowercase())
    }

    /// Replaces the file with what `fill` writes, and returns the result of `fill`.
    ///
    /// # Errors
    /// If `fill` or the writing fails. The old file is then left as it was.
    pub fn write<T>(
        &self,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> Result<T, WriteError> {
        let outcome = if self.is_standard_output() {
            buffered(io::stdout().lock(), fill)
        } else if self.is_stream() {
            File::create(&self.path).and_then(|file| self.encode(&file, fill))
        } else {
            self.temporary_file().and_then(|(temporary, destination)| {
                let result = self.encode(temporary.as_file(), fill)?;
                temporary.as_file().sync_all()?;
                temporary.persist(destination).map_err(|error| error.error)?;
                Ok(result)
            })
        };
        outcome.map_err(|error| self.error(error))
    }

    /// Writes `rows` as CSV, or with tabs if the name ends in `.tsv`.
    ///
    /// # Errors
    /// If the name has another extension than those two, or the file cannot be written.
    pub fn write_table(&self, rows: &[Vec<String>]) -> Result<(), WriteError> {
        self.write(|out| formats::write_rows(out, self.extension().as_deref(), rows))
    }

    fn is_gzip(&self) -> bool {
        self.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
    }

    /// Pipes and devices are written in place, since a rename would replace them.
    fn is_stream(&self) -> bool {
        self.is_standard_output()
            || fs::metadata(&self.path).is_ok_and(|found| !found.is_file() && !found.is_dir())
    }

    /// An empty file beside the destination, and the destination with links resolved.
    fn temporary_file(&self) -> io::Result<(NamedTempFile, PathBuf)> {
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
        // `tempfile` would make the file private; `File::create_new` gives the usual permissions.
        let temporary = tempfile::Builder::new()
            .prefix(".springloom-")
            .make_in(folder, |path| File::create_new(path))?;
        if let Some(permissions) = permissions {
            temporary.as_file().set_permissions(permissions)?;
        }
        Ok((temporary, destination))
    }

    fn encode<T>(
        &self,
        file: &File,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> io::Result<T> {
        if !self.is_gzip() {
            return buffered(file, fill);
        }
        let mut encoder = GzEncoder::new(file, Compression::default());
        let result = buffered(&mut encoder, fill)?;
        encoder.try_finish()?;
        Ok(result)
    }

    fn error(&self, source: io::Error) -> WriteError {
        WriteError::new(self, source)
    }
}

fn buffered<T>(
    out: impl Write,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> io::Result<T> {
    let mut writer = BufWriter::with_capacity(1 << 16, out);
    let result = fill(&mut writer)?;
    writer.flush()?;
    Ok(result)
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

impl Graph {
    /// Says beforehand whether [`Self::save`] knows this extension.
    ///
    /// # Errors
    /// If it does not.
    pub fn check_extension(extension: Option<&str>) -> Result<(), Error> {
        formats::check_format(extension, false).map_err(Error::InvalidArgument)
    }

    /// Writes the graph without positions, in the format that the extension names: an edge table
    /// (`csv`, `tsv`), an edge list (`txt`, `edges`, or no extension), `json`, `gexf`, `graphml`,
    /// `gml` or `dot`. A further `.gz` compresses, and `-` is standard output. Returns a warning
    /// for whatever the format could not hold.
    ///
    /// # Errors
    /// If the extension is unknown or the file cannot be written. An earlier file is then left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<String>, Error> {
        let output = Output::check(path)?;
        let drawing = Drawing { graph: self, positions: None, dimensions: 2 };
        Ok(output
            .write(|out| formats::write(out, output.extension().as_deref(), &drawing, None))?)
    }

    /// Writes a table with a row for each edge: source, target, weight, direction and attributes.
    /// It is CSV, or has tabs if the name ends in `.tsv`.
    ///
    /// # Errors
    /// If the name has another extension than those two, or the file cannot be written.
    pub fn save_edges(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let output = Output::check(path)?;
        Ok(output
            .write(|out| formats::write_edge_table(out, output.extension().as_deref(), self))?)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    #[test]
    fn the_name_decides_the_format_and_the_compression() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        let graph = Graph::from_edges(2, vec![[0, 1]]);
        assert!(graph.save(path("list")).unwrap().is_empty());
        assert_eq!(fs::read_to_string(path("list")).unwrap(), "0 1\n");
        graph.save_edges(path("table")).unwrap();
        assert_eq!(fs::read_to_string(path("table")).unwrap(), "source,target\n0,1\n");

        let rows = [vec!["a,b".into(), "=c".into()]];
        Output::check(path("rows.TSV.gz")).unwrap().write_table(&rows).unwrap();
        let (file, mut text) = (File::open(path("rows.TSV.gz")).unwrap(), String::new());
        flate2::read::GzDecoder::new(file).read_to_string(&mut text).unwrap();
        assert_eq!(text, "\"a,b\"\t'=c\n");

        assert!(graph.save(path("graph.xyz")).is_err());
        assert!(graph.save_edges(path("edges.json")).is_err());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
    }

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_temporary_one() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.csv");
        fs::write(&path, "old").unwrap();
        let output = Output::check(&path).unwrap();
        let outcome = output.write::<()>(|writer| {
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
