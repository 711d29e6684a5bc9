//! The bytes of a file or of standard input, decompressed.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::ops::ControlFlow;
use std::path::Path;
use std::rc::Rc;

use bzip2::read::MultiBzDecoder;
use flate2::read::MultiGzDecoder;

use super::archive::{self, Content};
use super::sheets::Sheet;
use super::{Progress, zstd};

/// An archive can hold itself.
const MAX_LAYERS: usize = 3;

pub(super) type OnProgress<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

/// Carried up inside an [`io::Error`].
#[derive(Debug, thiserror::Error)]
#[error("cancelled")]
pub(super) struct Cancelled;

pub(super) struct Bytes<'a> {
    reader: Box<dyn Read + 'a>,
    /// The outermost one.
    pub compression: Option<&'static str>,
    /// That of the file, or of the file in an archive, in lower case.
    pub extension: Option<String>,
    /// A workbook has these in place of bytes.
    pub sheets: Option<Vec<Sheet>>,
    /// Kept apart, since decompressors turn the errors of their source into their own.
    is_cancelled: Rc<Cell<bool>>,
}

impl<'a> Bytes<'a> {
    pub fn open(path: &Path, on_progress: OnProgress<'a>) -> io::Result<Self> {
        let is_cancelled = Rc::new(Cell::new(false));
        let meter = Meter { progress: Progress::default(), on_progress, is_cancelled };
        let is_cancelled = meter.is_cancelled.clone();
        let bytes = if path == Path::new("-") {
            Self::new(Metered { inner: io::stdin(), meter })
        } else {
            Self::of_file(File::open(path)?, meter)
        };
        let bytes = bytes.map_err(|error| or_cancelled(error, &is_cancelled))?;
        let extension = bytes.extension.or_else(|| content_extension(&path.to_string_lossy()));
        Ok(Self { extension, is_cancelled, ..bytes })
    }

    pub fn new(raw: impl Read + 'a) -> io::Result<Self> {
        Self::plain(raw).unpacked(MAX_LAYERS)
    }

    pub fn plain(reader: impl Read + 'a) -> Self {
        let (reader, is_cancelled) = (Box::new(reader), Rc::default());
        Self { reader, compression: None, extension: None, sheets: None, is_cancelled }
    }

    /// Appends at most `most_bytes` to `block`, and fewer only at the end.
    pub fn read_block(&mut self, block: &mut Vec<u8>, most_bytes: usize) -> io::Result<usize> {
        let read = self.reader.by_ref().take(most_bytes as u64).read_to_end(block);
        read.map_err(|error| or_cancelled(error, &self.is_cancelled))
    }

    fn of_file(mut file: File, mut meter: Meter<'a>) -> io::Result<Self> {
        let metadata = file.metadata()?;
        if metadata.is_file() {
            meter.progress.total_bytes = Some(metadata.len());
            let is_zip = is_zip(&magic(&mut file)?);
            file.rewind()?;
            if is_zip {
                return Self::unzipped(Metered { inner: file, meter })?.unpacked(MAX_LAYERS - 1);
            }
        }
        Self::new(Metered { inner: file, meter })
    }

    fn unzipped(source: impl Read + Seek + 'a) -> io::Result<Self> {
        Ok(match archive::open(source)? {
            Content::Workbook(sheets) => Self { sheets: Some(sheets), ..Self::plain(io::empty()) },
            Content::File { name, reader } => {
                let extension = content_extension(&name);
                Self { compression: Some("zip"), extension, ..Self::plain(reader) }
            }
        })
    }

    fn unpacked(mut self, layers: usize) -> io::Result<Self> {
        let start = magic(&mut self.reader).map_err(|error| match self.compression {
            Some(compression) => io::Error::other(corruption(compression, &error)),
            None => error,
        })?;
        let mut whole = Cursor::new(start.clone()).chain(self.reader);
        let packed = |name, bytes| Self { compression: Some(name), ..bytes };
        let inner = match start[..] {
            [0x1f, 0x8b, ..] => packed("gzip", Self::plain(MultiGzDecoder::new(whole))),
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A'] | [b'B', b'Z', b'h', _, 0x17, 0x72] => {
                packed("bzip2", Self::plain(MultiBzDecoder::new(whole)))
            }
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                packed("zstd", Self::plain(zstd::Frames::new(whole)))
            }
            _ if is_zip(&start) => {
                // The directory of an archive is at its end.
                let mut spool = tempfile::tempfile()?;
                io::copy(&mut whole, &mut spool)?;
                Self::unzipped(spool)?
            }
            [0xfd, b'7', b'z', b'X', b'Z', 0] | [b'7', b'z', 0xbc, 0xaf, ..] => {
                return Err(io::Error::other("it is xz or 7z data; unpack it first"));
            }
            [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                let cause = "it is an xls workbook, or has a password; save it as xlsx or CSV";
                return Err(io::Error::other(cause));
            }
            _ => return Ok(Self { reader: Box::new(whole), ..self }),
        };
        let layers = layers.checked_sub(1);
        let layers = layers.ok_or_else(|| io::Error::other("it is packed too many times over"))?;
        let compression = self.compression.or(inner.compression);
        Self { compression, extension: inner.extension.or(self.extension), ..inner }
            .unpacked(layers)
    }
}

pub(super) fn corruption(compression: &str, error: &io::Error) -> String {
    format!("the {compression} data is cut off or corrupt ({error})")
}

fn or_cancelled(error: io::Error, is_cancelled: &Cell<bool>) -> io::Error {
    if is_cancelled.get() { io::Error::other(Cancelled) } else { error }
}

fn magic(source: impl Read) -> io::Result<Vec<u8>> {
    let mut magic = Vec::new();
    source.take(6).read_to_end(&mut magic)?;
    Ok(magic)
}

fn is_zip(magic: &[u8]) -> bool {
    matches!(magic, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..])
}

/// The extension in lower case, not counting those of compression.
fn content_extension(path: &str) -> Option<String> {
    let name = path.rsplit(['/', '\\']).next()?.to_lowercase();
    let is_content = |extension: &&str| !["gz", "bz2", "zst", "zstd", "zip"].contains(extension);
    name.split_once('.')?.1.rsplit('.').find(is_content).map(String::from)
}

struct Meter<'a> {
    progress: Progress,
    on_progress: OnProgress<'a>,
    is_cancelled: Rc<Cell<bool>>,
}

struct Metered<'a, R> {
    inner: R,
    meter: Meter<'a>,
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        let Meter { progress, on_progress, is_cancelled } = &mut self.meter;
        progress.bytes_read += count as u64;
        if on_progress(*progress).is_break() {
            is_cancelled.set(true);
            return Err(io::Error::other(Cancelled));
        }
        Ok(count)
    }
}

impl<R: Seek> Seek for Metered<'_, R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.meter.progress.bytes_read = self.inner.seek(to)?;
        Ok(self.meter.progress.bytes_read)
    }
}
