//! The core's reading, export and recording, by path.

use std::fs::File;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::output::Output;
use crate::formats::{Loaded, ReadOptions, WriteError};
use crate::graph::Graph;
use crate::session::recording::Recorder;
use crate::session::{Error, ExportOptions, Exported, Layout, Session};

impl Graph {
    /// Reads a file in any format that the command line reads, detected by its content. `-` is
    /// standard input.
    ///
    /// # Errors
    /// If the file cannot be read, or is malformed or ambiguous.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self::open_with(path, &ReadOptions::default())?.0)
    }

    /// The same with options. It also returns a sentence for each kind of thing that was merged,
    /// skipped or guessed.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = folder.path().join("flights.csv");
    /// use springloom::{Graph, ReadOptions};
    ///
    /// std::fs::write(&path, "seats,leaves,lands\n180,OSL,LIS\n90,LIS,OSL\n").unwrap();
    /// let options = ReadOptions::default().source("leaves").target("lands").weight("seats");
    /// let (graph, warnings) = Graph::open_with(&path, &options)?;
    /// assert_eq!((graph.id(0), graph.edge_count()), ("OSL", 1));
    /// assert!(warnings.iter().any(|warning| warning.contains("repeated")));
    /// # Ok::<(), springloom::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn open_with(
        path: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<(Self, Vec<String>), Error> {
        let loaded = Loaded::open(path, options, &mut |_| ControlFlow::Continue(()))?;
        Ok((loaded.graph, loaded.report.warnings))
    }
}

/// The file's name without its format and `.gz`.
#[cfg(feature = "pictures")]
fn title(path: &Path) -> Option<String> {
    let is_packed = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let unpacked = if is_packed { Path::new(path.file_stem()?) } else { path };
    Some(unpacked.file_stem()?.to_string_lossy().into_owned())
}

impl Layout {
    /// Writes the graph and its positions in the format that the extension names: `csv`, `tsv`,
    /// `json`, `gexf`, `graphml`, `gml` or `dot`, and with the feature `pictures`, `svg`, `png` or
    /// `html`, an interactive page with the file's name as its title.
    /// A further `.gz` compresses, and `-` is standard output. JSON also holds the
    /// [`View`](crate::View). Returns a warning for whatever the format could not hold.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = folder.path().join("pair.gexf");
    /// use springloom::{Graph, Layout};
    ///
    /// let layout = springloom::layout(&Graph::from_pairs([("a", "b")]))?;
    /// layout.save(&path)?;
    /// assert_eq!(Layout::stored(Graph::open(&path)?)?.position("a"), layout.position("a"));
    /// # Ok::<(), springloom::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the extension is unknown or the file cannot be written. An earlier file is then left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<String>, Error> {
        Ok(self.save_with(path, &ExportOptions::default())?.warnings)
    }

    /// The same with options for pictures.
    ///
    /// # Errors
    /// Also if the options are beyond their limits.
    pub fn save_with(
        &self,
        path: impl AsRef<Path>,
        options: &ExportOptions,
    ) -> Result<Exported, Error> {
        options.check()?;
        self.save_all(&[Output::check(path)?], options).remove(0)
    }

    /// Writes each of `outputs` in turn, even after one has failed, and returns their outcomes.
    /// The pictures among them share the work of styling and of placing labels.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = |name| folder.path().join(name);
    /// use springloom::{Graph, Output};
    ///
    /// let outputs = [Output::check(path("pair.csv"))?, Output::check(path("pair.gexf"))?];
    /// let layout = springloom::layout(&Graph::from_pairs([("a", "b")]))?;
    /// assert!(layout.save_all(&outputs, &Default::default()).iter().all(Result::is_ok));
    /// # Ok::<(), springloom::Error>(())
    /// ```
    #[must_use]
    pub fn save_all(
        &self,
        outputs: &[Output],
        options: &ExportOptions,
    ) -> Vec<Result<Exported, Error>> {
        #[cfg(feature = "pictures")]
        let pictures =
            crate::session::Pictures::new(self, options, crate::scene::fonts::FontSource::system());
        let save = |output: &Output| {
            options.check()?;
            let extension = output.extension();
            #[cfg(feature = "pictures")]
            if Self::is_picture(extension.as_deref()) {
                let title = title(&output.path);
                return Ok(output
                    .write(|out| pictures.write(out, extension.as_deref(), title.as_deref()))?);
            }
            Ok(output.write(|out| self.write(out, extension.as_deref(), options))?)
        };
        outputs.iter().map(save).collect()
    }

    /// Saves work that would be lost after a failure, with its view, as `NAME-recovered.json` beside
    /// the file `near`; else in the current folder, else in the temporary one. It replaces no file.
    ///
    /// # Errors
    /// If it can be written in none of them.
    pub fn save_for_recovery(&self, near: Option<&Path>) -> Result<PathBuf, Error> {
        let near =
            near.filter(|&path| path != Path::new("-") && (path.is_file() || !path.exists()));
        let stem =
            near.and_then(Path::file_prefix).unwrap_or("springloom".as_ref()).to_string_lossy();
        let save_in = |folder: &Path| {
            let names = (1..).map(|number| match number {
                1 => format!("{stem}-recovered.json"),
                _ => format!("{stem}-recovered-{number}.json"),
            });
            let mut paths = names.map(|name| folder.join(name));
            let path = paths.find(|path| path.symlink_metadata().is_err()).unwrap_or_default();
            self.save(&path).map(|_| path)
        };
        let mut folders = near.and_then(Path::parent).into_iter().chain([Path::new("")]);
        folders
            .find_map(|folder| save_in(folder).ok())
            .map_or_else(|| save_in(&std::env::temp_dir()), Ok)
    }
}

impl Session {
    /// Says beforehand whether [`Self::record_timings`] can use `path`, and leaves a file there as it is.
    ///
    /// # Errors
    /// As there.
    pub fn check_timings_path(path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        Recorder::is_trace(&path.to_string_lossy())?;
        let probe = if path.exists() {
            File::options().append(true).open(path)
        } else {
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            tempfile::tempfile_in(folder.unwrap_or(Path::new(".")))
        };
        probe.map(drop).map_err(|cause| WriteError::new(path.display(), cause).into())
    }

    /// Records the cost of each tick on the full graph from now on: as a table if `path` ends in
    /// `.csv`, or as a trace that Perfetto opens if it ends in `.json`.
    ///
    /// # Errors
    /// If the name has another ending, or the file cannot be made.
    pub fn record_timings(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.finish_recording()?;
        self.record_timings_to(
            &path.as_ref().to_string_lossy(),
            create_timings_file(path.as_ref())?,
        )
    }

    /// Waits for the ticks that were started, and completes the file of timings.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn finish_recording(&mut self) -> Result<(), Error> {
        self.wait_until_idle()?;
        self.stop_recording()
    }
}

/// Refuses a name that no recording can have before it touches the file.
pub(crate) fn create_timings_file(path: &Path) -> Result<File, Error> {
    Recorder::is_trace(&path.to_string_lossy())?;
    File::create(path).map_err(|cause| WriteError::new(path.display(), cause).into())
}
