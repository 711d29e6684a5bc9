//! The bytes of an input, decompressed.

use std::cell::Cell;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::ops::ControlFlow;
use std::rc::Rc;

use bzip2::read::MultiBzDecoder;
use flate2::read::MultiGzDecoder;

use super::archive::{self, Content};
use super::input::{Source, Spool};
use super::sheets::Sheet;
use super::{Input, Progress, zstd};

/// Limits nested compression, since an archive can contain itself.
const MAX_LAYERS: usize = 3;

pub(super) type OnProgress<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

/// Wrapped in an [`io::Error`] when the progress callback asks to stop.
#[derive(Debug, thiserror::Error)]
#[error("cancelled")]
pub(super) struct Cancelled;

pub(super) struct Bytes<'a> {
    reader: Box<dyn Read + 'a>,
    /// The outermost compression.
    pub compression: Option<&'static str>,
    /// The extension of the file, or of the file in its archive, in lower case.
    pub extension: Option<String>,
    /// A workbook has these in place of bytes.
    pub sheets: Option<Vec<Sheet>>,
    /// A flag is needed because decompressors replace the errors of their source.
    is_cancelled: Rc<Cell<bool>>,
}

impl<'a> Bytes<'a> {
    pub fn new(input: Input<'a>, on_progress: OnProgress<'a>) -> io::Result<Self> {
        let is_cancelled = Rc::new(Cell::new(false));
        let meter = Meter {
            progress: Progress::default(),
            on_progress,
            is_cancelled: is_cancelled.clone(),
        };
        let bytes = Self::from_source(input.source, meter, input.spool)
            .map_err(|error| or_cancelled(error, &is_cancelled))?;
        let extension = bytes.extension.or_else(|| content_extension(&input.name));
        Ok(Self { extension, is_cancelled, ..bytes })
    }

    pub fn plain(reader: impl Read + 'a) -> Self {
        let (reader, is_cancelled) = (Box::new(reader), Rc::default());
        Self { reader, compression: None, extension: None, sheets: None, is_cancelled }
    }

    /// Appends at most `max_bytes` to `block`, and fewer only at the end.
    pub fn read_block(&mut self, block: &mut Vec<u8>, max_bytes: usize) -> io::Result<usize> {
        let read = self.reader.by_ref().take(max_bytes as u64).read_to_end(block);
        read.map_err(|error| or_cancelled(error, &self.is_cancelled))
    }

    fn from_source(source: Source<'a>, mut meter: Meter<'a>, spool: Spool) -> io::Result<Self> {
        let inner: Box<dyn Read + 'a> = match source {
            Source::Stream(reader) => reader,
            Source::Seekable { mut reader, total_bytes } => {
                meter.progress.total_bytes = Some(total_bytes);
                let is_zip = is_zip(&magic(&mut reader)?);
                reader.rewind()?;
                if is_zip {
                    let unzipped = Self::unzipped(Metered { inner: reader, meter })?;
                    return unzipped.unpacked(MAX_LAYERS - 1, spool);
                }
                reader
            }
        };
        Self::plain(Metered { inner, meter }).unpacked(MAX_LAYERS, spool)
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

    fn unpacked(mut self, layers: usize, spool: Spool) -> io::Result<Self> {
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
            _ if is_zip(&start) => Self::unzipped(spool(&mut whole)?)?,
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
            .unpacked(layers, spool)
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
