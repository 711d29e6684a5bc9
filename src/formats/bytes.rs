//! The bytes of a file or of standard input, decompressed.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::ops::ControlFlow;
use std::path::Path;

use flate2::read::MultiGzDecoder;

use super::Progress;

pub(super) type OnProgress<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

/// Carried up through the decompressor inside an [`io::Error`].
#[derive(Debug, thiserror::Error)]
#[error("cancelled")]
pub(super) struct Cancelled;

pub(super) struct Bytes<'a> {
    pub reader: Box<dyn Read + 'a>,
    pub compression: Option<&'static str>,
}

impl<'a> Bytes<'a> {
    pub fn open(path: &Path, on_progress: OnProgress<'a>) -> io::Result<Self> {
        let (inner, total_bytes): (Box<dyn Read>, _) = if path == Path::new("-") {
            (Box::new(io::stdin()), None)
        } else {
            let file = File::open(path)?;
            let metadata = file.metadata()?;
            (Box::new(file), metadata.is_file().then_some(metadata.len()))
        };
        Self::new(Metered { inner, progress: Progress { bytes_read: 0, total_bytes }, on_progress })
    }

    pub fn new(mut raw: impl Read + 'a) -> io::Result<Self> {
        let mut magic = Vec::new();
        raw.by_ref().take(6).read_to_end(&mut magic)?;
        let whole = Cursor::new(magic.clone()).chain(raw);
        let unsupported = match magic[..] {
            [0x1f, 0x8b, ..] => {
                let reader = Box::new(MultiGzDecoder::new(whole));
                return Ok(Self { reader, compression: Some("gzip") });
            }
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A'] => "bzip2 data",
            [0x28, 0xb5, 0x2f, 0xfd, ..] => "zstd data",
            [0xfd, b'7', b'z', b'X', b'Z', 0] => "xz data",
            [b'P', b'K', 3, 4, ..] => "a zip archive or a workbook",
            _ => return Ok(Self { reader: Box::new(whole), compression: None }),
        };
        Err(io::Error::other(format!("it is {unsupported}; save it as plain or gzipped text")))
    }
}

struct Metered<'a> {
    inner: Box<dyn Read>,
    progress: Progress,
    on_progress: OnProgress<'a>,
}

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.progress.bytes_read += count as u64;
        match (self.on_progress)(self.progress) {
            ControlFlow::Continue(()) => Ok(count),
            ControlFlow::Break(()) => Err(io::Error::other(Cancelled)),
        }
    }
}
