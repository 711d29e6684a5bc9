//! Zip archives: those that hold one graph, and workbooks.

use std::io::{self, Read, Seek, SeekFrom};

use flate2::CrcReader;
use flate2::read::DeflateDecoder;
use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use super::cell;
use super::sheets::{self, Sheet};

pub(super) enum Content<'a> {
    File { name: String, reader: Box<dyn Read + 'a> },
    Workbook(Vec<Sheet>),
}

pub(super) fn open<'a>(source: impl Read + Seek + 'a) -> io::Result<Content<'a>> {
    let mut archive = ZipArchive::new(source).map_err(corrupt)?;
    if archive.index_for_name("xl/workbook.xml").is_some() {
        return sheets::read(archive).map(Content::Workbook);
    }
    if ["xl/workbook.bin", "content.xml"].iter().any(|name| archive.index_for_name(name).is_some())
    {
        return Err(io::Error::other("it is an xlsb or OpenDocument file; save it as xlsx or CSV"));
    }
    let names = archive.file_names_raw().map(|name| String::from_utf8_lossy(name).into_owned());
    let (index, name) = only_graph(names)?;
    let entry = archive.by_index_raw(index).map_err(corrupt)?;
    let (method, length, checksum) = (entry.compression(), entry.compressed_size(), entry.crc32());
    let start = if entry.encrypted() { None } else { entry.data_start() };
    drop(entry);
    let start = start.ok_or_else(|| io::Error::other("it has a password; unpack it first"))?;
    // The zip crate's readers borrow the archive and cannot be returned, so inflate it here.
    let mut source = archive.into_inner();
    source.seek(SeekFrom::Start(start))?;
    let packed = source.take(length);
    let unpacked: Box<dyn Read> = match method {
        CompressionMethod::Stored => Box::new(packed),
        CompressionMethod::Deflated => Box::new(DeflateDecoder::new(packed)),
        _ => return Err(io::Error::other("it is not packed with deflate; unpack it first")),
    };
    let reader = Box::new(Checked { inner: CrcReader::new(unpacked), checksum });
    Ok(Content::File { name, reader })
}

fn only_graph(names: impl Iterator<Item = String>) -> io::Result<(usize, String)> {
    let mut files: Vec<_> = names.enumerate().filter(|(_, name)| !is_ignored(name)).collect();
    if files.len() == 1 {
        return Ok(files.remove(0));
    }
    let examples: Vec<_> = files.iter().take(5).map(|(_, name)| cell::quoted(name)).collect();
    Err(io::Error::other(match files.len() {
        0 => "the zip archive holds no graph".into(),
        count => format!(
            "the zip archive holds {count} files ({}); unpack it and name one",
            examples.join(", ")
        ),
    }))
}

/// Folders, hidden files and documentation.
fn is_ignored(path: &str) -> bool {
    const STEMS: [&str; 7] =
        ["license", "licence", "copying", "citation", "notice", "thumbs", "desktop"];
    /// With any other extension such a file may be a graph, as `citation.csv` is.
    const STEM_EXTENSIONS: [&str; 6] = ["", "txt", "rst", "cff", "db", "ini"];
    const EXTENSIONS: [&str; 9] = ["md", "html", "htm", "pdf", "png", "jpg", "bib", "doc", "docx"];
    let path = path.to_lowercase();
    let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
    let (stem, extension) = name.split_once('.').unwrap_or((name, ""));
    path.contains("__macosx")
        || stem.is_empty()
        || name.contains("readme")
        || (STEMS.contains(&stem) && STEM_EXTENSIONS.contains(&extension))
        || name.rsplit_once('.').is_some_and(|(_, extension)| EXTENSIONS.contains(&extension))
}

fn corrupt(error: ZipError) -> io::Error {
    io::Error::other(format!("the zip archive or workbook is cut off or corrupt ({error})"))
}

struct Checked<R> {
    inner: CrcReader<R>,
    checksum: u32,
}

impl<R: Read> Read for Checked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        if count == 0 && !buffer.is_empty() && self.inner.crc().sum() != self.checksum {
            return Err(io::Error::new(io::ErrorKind::InvalidData, "the checksum is wrong"));
        }
        Ok(count)
    }
}
