//! Reading from files and standard input.

use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::Path;

use crate::formats::{Input, Loaded, Progress, ReadError, ReadOptions, Seekable};

impl Input<'static> {
    /// Opens a file, or standard input if `path` is `-`.
    ///
    /// # Errors
    /// If the file cannot be opened.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let path = path.as_ref();
        let input = if path == Path::new("-") {
            Self::stream("standard input", io::stdin())
        } else {
            open_file(path)
                .map_err(|source| ReadError::Io { file: path.display().to_string(), source })?
        };
        Ok(input.with_spool(spool_to_disk))
    }
}

fn open_file(path: &Path) -> io::Result<Input<'static>> {
    let (name, file) = (path.display().to_string(), File::open(path)?);
    let metadata = file.metadata()?;
    Ok(if metadata.is_file() {
        Input::seekable(name, file, metadata.len())
    } else {
        Input::stream(name, file)
    })
}

fn spool_to_disk(stream: &mut dyn Read) -> io::Result<Box<dyn Seekable>> {
    let mut file = tempfile::tempfile()?;
    io::copy(stream, &mut file)?;
    Ok(Box::new(file))
}

impl Loaded {
    /// Reads the graph in a file, and the files of nodes and positions that `options` names. One of
    /// them may be `-`, for standard input.
    ///
    /// `on_progress` is called as the bytes of each file come in, and may break to cancel.
    ///
    /// # Errors
    /// If a file cannot be read, or is malformed or ambiguous.
    pub fn open(
        path: impl AsRef<Path>,
        options: &ReadOptions,
        on_progress: &mut dyn FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Self, ReadError> {
        let (graph, nodes, positions) =
            (path.as_ref(), options.nodes.as_deref(), options.positions.as_deref());
        let paths = [Some(graph), nodes, positions].into_iter().flatten();
        if paths.filter(|&path| path == Path::new("-")).count() > 1 {
            return Err(ReadError::Options("only one input can be standard input".into()));
        }
        Self::read_in_turn(Input::open, graph, nodes, positions, options, on_progress)
    }
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::io::{Cursor, Write};

    use flate2::{Compression, write::GzEncoder};
    use glam::Vec3;

    use super::*;

    fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Loaded, ReadError> {
        Loaded::open(path, options, &mut |_| ControlFlow::Continue(()))
    }

    #[test]
    fn the_files_that_the_options_name_are_joined() {
        let folder = tempfile::tempdir().unwrap();
        let [graph, nodes, positions] =
            ["g.txt", "n.csv", "p.csv"].map(|it| folder.path().join(it));
        fs::write(&graph, "a b\n").unwrap();
        fs::write(&nodes, "id,label\na,Ann\nb,Bo\n").unwrap();
        let options = ReadOptions::default().nodes(&nodes).positions(&positions);
        let missing = open(&graph, &options).unwrap_err();
        assert!(matches!(missing, ReadError::Io { file, .. } if file.ends_with("p.csv")));
        fs::write(&positions, "id,x,y\nb,0,1\na,1,0\n").unwrap();
        let graph = open(&graph, &options).unwrap().graph;
        assert_eq!((graph.label(1), graph.positions()), ("Bo", Some(&[Vec3::X, Vec3::Y][..])));
    }

    #[test]
    fn standard_input_serves_only_once() {
        let outcome = open("-", &ReadOptions::default().nodes("-"));
        assert!(matches!(outcome, Err(ReadError::Options(_))));
    }

    #[test]
    fn a_zip_inside_gzip_is_read_with_progress_up_to_the_size_of_the_file() {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        archive.start_file("g.txt", zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(b"1 2\n2 3\n").unwrap();
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut encoder = GzEncoder::new(&file, Compression::fast());
        encoder.write_all(archive.finish().unwrap().get_ref()).unwrap();
        encoder.finish().unwrap();

        let mut last = Progress::default();
        let loaded = Loaded::open(&file, &ReadOptions::default(), &mut |progress| {
            last = progress;
            ControlFlow::Continue(())
        });
        assert_eq!(loaded.unwrap().graph.edge_count(), 2);
        let size = fs::metadata(&file).unwrap().len();
        assert_eq!(last, Progress { bytes_read: size, total_bytes: Some(size) });
    }
}
