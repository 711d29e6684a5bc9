//! A named source of bytes.

use std::fmt;
use std::io::{self, Cursor, Read, Seek};

const MAX_BUFFERED_ZIP_BYTES: usize = 256 << 20;

pub(crate) trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

/// Copies a stream to storage that can seek. A zip needs that: its directory is at its end.
pub(crate) type Spool = fn(&mut dyn Read) -> io::Result<Box<dyn Seekable>>;

pub(super) enum Source<'a> {
    Stream(Box<dyn Read + 'a>),
    Seekable { reader: Box<dyn Seekable + 'a>, total_bytes: u64 },
}

/// The bytes of a graph file or a table, compressed or not.
///
/// Its name appears in messages, and the name's extension is a hint for detecting the format.
pub struct Input<'a> {
    pub(super) name: String,
    pub(super) source: Source<'a>,
    pub(super) spool: Spool,
}

impl<'a> Input<'a> {
    /// Bytes in memory.
    pub fn bytes(name: impl Into<String>, bytes: &'a [u8]) -> Self {
        Self::seekable(name, Cursor::new(bytes), bytes.len() as u64)
    }

    /// Bytes that are read once, as they are needed. A zip archive or a workbook is first copied to
    /// memory, and refused if it is larger than 256 MiB.
    pub fn stream(name: impl Into<String>, reader: impl Read + 'a) -> Self {
        Self { name: name.into(), source: Source::Stream(Box::new(reader)), spool: spool_in_memory }
    }

    /// `reader` must be at its start.
    pub(crate) fn seekable(
        name: impl Into<String>,
        reader: impl Read + Seek + 'a,
        total_bytes: u64,
    ) -> Self {
        let source = Source::Seekable { reader: Box::new(reader), total_bytes };
        Self { name: name.into(), source, spool: spool_in_memory }
    }

    pub(crate) fn with_spool(self, spool: Spool) -> Self {
        Self { spool, ..self }
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}

fn spool_in_memory(stream: &mut dyn Read) -> io::Result<Box<dyn Seekable>> {
    let mut bytes = Vec::new();
    stream.take(MAX_BUFFERED_ZIP_BYTES as u64).read_to_end(&mut bytes)?;
    if io::copy(&mut stream.take(1), &mut io::sink())? > 0 {
        return Err(io::Error::other("the zip archive is larger than 256 MiB; unpack it first"));
    }
    Ok(Box::new(Cursor::new(bytes)))
}

/// How much of the current input has been read, in bytes before decompression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    /// The bytes so far.
    pub bytes_read: u64,
    /// The size of the input, unless it is a stream.
    pub total_bytes: Option<u64>,
}
