//! Text to rows of cells.
//!
//! The `csv` crate cannot split at runs of blanks, hides whether a cell was quoted (so whether to
//! trim it), and takes an unclosed quote for one long cell.

use std::borrow::Cow;

use crate::formats::cell::{self, trimmed};
use crate::formats::text::line_ends;

/// The delimiter that stands for any run of spaces and tabs.
pub(in crate::formats) const BLANKS: u8 = b' ';

#[derive(Clone, Copy)]
pub(in crate::formats) struct Row<'a>(pub &'a [Cow<'a, str>]);

impl<'a> Row<'a> {
    /// Empty beyond the end of the row.
    #[inline]
    pub fn cell(self, column: usize) -> &'a str {
        self.0.get(column).map_or("", |text| cell::unescape_formula(text))
    }

    /// A surplus cell means that the row's cells are not under their names.
    #[inline]
    pub fn check_width(self, width: usize) -> Result<(), String> {
        if self.0.iter().skip(width).all(|text| text.is_empty()) {
            return Ok(());
        }
        Err(format!(
            "found {} cells where the table has {width}; quote a cell that holds the delimiter, or see option `delimiter`",
            self.0.len()
        ))
    }
}

pub(super) enum Scanned<'a> {
    /// A row, whose cells are now in `cells`.
    Row,
    /// A comment, including its marker.
    Comment(&'a str),
    /// The text ends within a quoted cell; the scanner stays at the start of the row.
    OpenQuote,
    End,
}

pub(super) struct Scanner<'a> {
    text: &'a str,
    delimiter: u8,
    pub offset: usize,
    /// The line at `offset`.
    pub line: u64,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, delimiter: u8, line: u64) -> Self {
        Self { text, delimiter, offset: 0, line }
    }

    /// Reads the next line, or several if a quoted cell spans them.
    #[inline]
    pub fn scan(&mut self, cells: &mut Vec<Cow<'a, str>>) -> Scanned<'a> {
        cells.clear();
        if self.offset == self.text.len() {
            return Scanned::End;
        }
        let start = (self.offset, self.line);
        self.skip_padding();
        if matches!(self.peek(), b'#' | b'%' | b'/') && self.is_at_comment() {
            let comment = self.rest_of_line();
            self.finish_line();
            return Scanned::Comment(comment);
        }
        let is_complete = if self.delimiter == BLANKS {
            self.split_at_blanks(cells)
        } else {
            self.split_at_delimiter(cells)
        };
        if is_complete.is_none() {
            (self.offset, self.line) = start;
            return Scanned::OpenQuote;
        }
        self.finish_line();
        Scanned::Row
    }

    #[inline]
    fn split_at_blanks(&mut self, cells: &mut Vec<Cow<'a, str>>) -> Option<()> {
        loop {
            match self.peek() {
                b'\n' | b'\r' => return Some(()),
                b'"' => cells.push(self.quoted()?),
                // NetworkX ends a line with a dictionary of attributes.
                b'{' if cells.len() >= 2 => cells.push(self.rest_of_line().trim_end().into()),
                b'#' if cells.len() >= 2 && self.text[self.offset..].starts_with("# ") => {
                    self.rest_of_line();
                }
                _ => cells.push(self.bare(self.offset).into()),
            }
            self.skip_padding();
        }
    }

    fn split_at_delimiter(&mut self, cells: &mut Vec<Cow<'a, str>>) -> Option<()> {
        loop {
            cells.push(if self.peek() == b'"' {
                self.quoted()?
            } else {
                self.bare(self.offset).into()
            });
            if self.peek() != self.delimiter {
                return Some(());
            }
            self.offset += 1;
            self.skip_padding();
        }
    }

    /// In a delimited table, `#` may also start a hashtag or a header such as `#source`.
    fn is_at_comment(&self) -> bool {
        let rest = &self.text.as_bytes()[self.offset..];
        let line = &rest[..memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())];
        match line {
            [b'/', b'/'] | [b'/', b'/', b' ', ..] => true,
            [b'/', ..] => false,
            [_, b' ' | b'#' | b'%', ..] => true,
            _ => self.delimiter == BLANKS || !line.contains(&self.delimiter),
        }
    }

    /// Returns a line feed at the end of the text.
    #[inline]
    fn peek(&self) -> u8 {
        self.text.as_bytes().get(self.offset).copied().unwrap_or(b'\n')
    }

    #[inline]
    fn ends_cell(&self, byte: u8) -> bool {
        byte == self.delimiter
            || matches!(byte, b'\n' | b'\r')
            || (byte == b'\t' && self.delimiter == BLANKS)
    }

    #[inline]
    fn skip_padding(&mut self) {
        while self.peek() == b' ' || (self.peek() == b'\t' && self.delimiter != b'\t') {
            self.offset += 1;
        }
    }

    /// The trimmed text from `start` to the next end of a cell.
    #[inline]
    fn bare(&mut self, start: usize) -> &'a str {
        let rest = &self.text.as_bytes()[self.offset..];
        self.offset += rest.iter().position(|&byte| self.ends_cell(byte)).unwrap_or(rest.len());
        let cell = &self.text[start..self.offset];
        match cell.as_bytes() {
            [b'!'..=b'~', .., b'!'..=b'~'] => cell,
            _ => trimmed(cell),
        }
    }

    fn quoted(&mut self) -> Option<Cow<'a, str>> {
        let (bytes, opening) = (self.text.as_bytes(), self.offset);
        let mut closing = opening + 1;
        loop {
            closing += memchr::memchr(b'"', &bytes[closing..])?;
            if bytes.get(closing + 1) != Some(&b'"') {
                break;
            }
            closing += 2;
        }
        let inner = &self.text[opening + 1..closing];
        let inner_lines = line_ends(inner.as_bytes());
        self.offset = closing + 1;
        if self.delimiter != BLANKS {
            self.skip_padding();
        }
        if !self.ends_cell(self.peek()) {
            // As in `"Big" Joe`, the quotes belong to the text, unless they are lines apart.
            return (inner_lines == 0).then(|| self.bare(opening).into());
        }
        self.line += inner_lines;
        Some(if inner.contains('"') { inner.replace("\"\"", "\"").into() } else { inner.into() })
    }

    fn rest_of_line(&mut self) -> &'a str {
        let rest = &self.text[self.offset..];
        let length = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    #[inline]
    fn finish_line(&mut self) {
        self.offset += match self.text.as_bytes()[self.offset..] {
            [] => 0,
            [b'\r', b'\n', ..] => 2,
            _ => 1,
        };
        self.line += 1;
    }
}
