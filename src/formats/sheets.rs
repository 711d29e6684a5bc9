//! The sheets of an xlsx workbook as CSV text, so that the table readers serve for them too.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, BufRead, BufReader, Read, Seek};

use calamine::{DataRef, Reader, SheetType, Xlsx};
use zip::ZipArchive;

use super::MAX_TOKEN_BYTES;

/// Bounds what is held in memory: the text of all cells, and each part that is not a sheet.
const MAX_TEXT_BYTES: usize = 256 << 20;

pub(super) struct Sheet {
    pub name: String,
    pub csv: String,
}

/// The sheets that hold anything.
pub(super) fn read<R: Read + Seek>(mut archive: ZipArchive<R>) -> io::Result<Vec<Sheet>> {
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(corrupt)?;
        let is_streamed = part.name_raw().starts_with(b"xl/worksheets/");
        if part.name_raw().ends_with(b".xml") || part.name_raw().ends_with(b".rels") {
            check_part(part, if is_streamed { usize::MAX } else { MAX_TEXT_BYTES })?;
        }
    }
    let mut source = archive.into_inner();
    source.rewind()?;
    let mut workbook = Xlsx::new(source).map_err(corrupt)?;
    let (mut sheets, mut bytes_left) = (Vec::new(), MAX_TEXT_BYTES);
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(corrupt)?;
        let mut grid = Grid::default();
        while let Some(cell) = cells.next_cell().map_err(corrupt)? {
            grid.push(cell.get_position(), cell_text(cell.get_value()).trim(), bytes_left)?;
        }
        bytes_left = bytes_left.saturating_sub(grid.csv.len());
        if !grid.csv.is_empty() {
            sheets.push(Sheet { name: sheet.name, csv: grid.without_margin() });
        }
    }
    Ok(sheets)
}

/// calamine holds a whole token in memory, however long it is, so check the lengths first.
fn check_part(part: impl Read, max_bytes: usize) -> io::Result<()> {
    let mut part = BufReader::with_capacity(1 << 16, part);
    let (mut total_bytes, mut token_bytes) = (0, 0);
    loop {
        let block = part.fill_buf().map_err(corrupt)?;
        let length = block.len();
        token_bytes = memchr::memrchr(b'<', block).map_or(token_bytes + length, |at| length - at);
        total_bytes += length;
        if token_bytes > MAX_TOKEN_BYTES {
            return Err(io::Error::other("a cell of the workbook is longer than 64 MiB"));
        } else if total_bytes > max_bytes {
            return Err(too_large());
        } else if length == 0 {
            return Ok(());
        }
        part.consume(length);
    }
}

#[derive(Default)]
struct Grid {
    csv: String,
    /// The row and column of the last cell.
    last: Option<(u32, u32)>,
    /// For each row that holds anything, its offset in `csv` and its first column.
    rows: Vec<(usize, usize)>,
}

impl Grid {
    fn push(&mut self, (row, column): (u32, u32), text: &str, bytes_left: usize) -> io::Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        if self.last >= Some((row, column)) {
            return Err(corrupt("its cells are out of order"));
        }
        let left = self.last.filter(|last| last.0 == row).map(|last| last.1);
        let line_ends = (row - self.last.map_or(0, |last| last.0)) as usize;
        let commas = (column - left.unwrap_or(0)) as usize;
        if self.csv.len() + line_ends + commas + text.len() > bytes_left {
            return Err(too_large());
        }
        self.csv.extend(std::iter::repeat_n('\n', line_ends));
        if left.is_none() {
            self.rows.push((self.csv.len(), commas));
        }
        self.csv.extend(std::iter::repeat_n(',', commas));
        self.csv.extend(["\"", &text.replace('"', "\"\""), "\""]);
        self.last = Some((row, column));
        Ok(())
    }

    /// Drops the empty columns on the left.
    fn without_margin(self) -> String {
        let margin = self.rows.iter().map(|&(_, column)| column).min().unwrap_or(0);
        let (mut csv, mut copied) = (String::with_capacity(self.csv.len()), 0);
        for (offset, _) in self.rows {
            csv.push_str(&self.csv[copied..offset]);
            copied = offset + margin;
        }
        csv + &self.csv[copied..]
    }
}

fn cell_text<'a>(value: &'a DataRef) -> Cow<'a, str> {
    match value {
        DataRef::Empty => "".into(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.into()
        }
        DataRef::Int(number) => number.to_string().into(),
        DataRef::Float(number) => number.to_string().into(),
        DataRef::Bool(truth) => truth.to_string().into(),
        DataRef::Error(error) => error.to_string().into(),
        // The range is that of the years 1900 to 9999.
        DataRef::DateTime(time) if time.is_datetime() && (1.0..2.9e6).contains(&time.as_f64()) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            let date = format!("{year:04}-{month:02}-{day:02}");
            match (hour, minute, second) {
                (0, 0, 0) => date.into(),
                _ => format!("{date}T{hour:02}:{minute:02}:{second:02}").into(),
            }
        }
        DataRef::DateTime(time) => time.as_f64().to_string().into(),
    }
}

fn corrupt(cause: impl Display) -> io::Error {
    io::Error::other(format!("the workbook is cut off or corrupt ({cause})"))
}

fn too_large() -> io::Error {
    io::Error::other("the workbook holds more than 256 MiB of text; save it as CSV")
}
