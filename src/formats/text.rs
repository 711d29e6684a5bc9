//! A window of decoded text that slides over a file.

use std::fmt::Display;
use std::io;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};

use super::bytes::{Bytes, Cancelled, corruption};
use super::sheets::Sheet;
use super::{MAX_TOKEN_BYTES, ReadError, encoding};

const BLOCK_BYTES: usize = 1 << 18;

/// The name of an input, for messages.
#[derive(Clone, Debug)]
pub(super) struct FileName(pub String);

impl FileName {
    pub fn fault(&self, line: impl Into<Option<u64>>, cause: impl Display) -> ReadError {
        ReadError::Malformed { file: self.0.clone(), line: line.into(), cause: cause.to_string() }
    }

    pub fn io_error(&self, source: io::Error) -> ReadError {
        if source.get_ref().is_some_and(|inner| inner.is::<Cancelled>()) {
            return ReadError::Cancelled;
        }
        ReadError::Io { file: self.0.clone(), source }
    }
}

pub(super) struct Text<'a> {
    pub name: FileName,
    /// Set if the text was made from a sheet.
    pub known_delimiter: Option<u8>,
    bytes: Bytes<'a>,
    block: Vec<u8>,
    /// The block after that. A failure to read it counts only when its turn comes.
    next_block: Vec<u8>,
    next_outcome: Option<io::Result<usize>>,
    /// `None` while all bytes have been ASCII, which gives no basis for a guess.
    decoder: Option<Decoder>,
    is_guessed: bool,
    window: String,
    first_line: u64,
    is_finished: bool,
}

impl<'a> Text<'a> {
    /// Starts with the first block in the window, for detection to look at. `choose_encoding` sees
    /// the bytes of that block; if it returns `None`, the encoding is guessed.
    pub fn new(
        name: FileName,
        bytes: Bytes<'a>,
        choose_encoding: impl FnOnce(&[u8]) -> Option<&'static Encoding>,
    ) -> Result<Self, ReadError> {
        let mut text = Self {
            name,
            known_delimiter: None,
            bytes,
            block: Vec::new(),
            next_block: Vec::new(),
            next_outcome: None,
            decoder: None,
            is_guessed: false,
            window: String::new(),
            first_line: 1,
            is_finished: false,
        };
        text.read_block()?;
        text.decoder = choose_encoding(&text.block).map(Encoding::new_decoder);
        text.decode_block()?;
        Ok(text)
    }

    /// The window up to its last line end, or all of it at the end of the file.
    pub fn whole_lines(&self) -> &str {
        if self.is_finished {
            return &self.window;
        }
        // A final CR may be half of a CRLF.
        let settled = self.window.strip_suffix('\r').unwrap_or(&self.window);
        &settled[..memchr::memrchr2(b'\n', b'\r', settled.as_bytes()).map_or(0, |end| end + 1)]
    }

    /// All that is decoded and not yet consumed. It may end within a line.
    #[inline]
    pub fn window(&self) -> &str {
        &self.window
    }

    /// What detection sees: whole lines, unless most of the window is one unfinished line.
    pub fn start(&self) -> &str {
        let lines = self.whole_lines();
        if 2 * lines.len() < self.window.len() { &self.window } else { lines }
    }

    /// The line, from 1, on which the window starts.
    pub fn first_line(&self) -> u64 {
        self.first_line
    }

    /// Whether the window reaches the end of the file.
    pub fn is_finished(&self) -> bool {
        self.is_finished
    }

    /// Drops `consumed_bytes`, after which `next_line` starts, and decodes another block.
    pub fn advance(&mut self, consumed_bytes: usize, next_line: u64) -> Result<(), ReadError> {
        self.window.drain(..consumed_bytes);
        self.first_line = next_line;
        if self.window.len() > MAX_TOKEN_BYTES {
            let cause = "a row or a token is longer than 64 MiB; is a closing quote missing?";
            return Err(self.name.fault(next_line, cause));
        }
        // Doubling keeps the work linear when a long row is scanned again and again.
        let goal = 2 * self.window.len();
        while !self.is_finished && self.window.len() <= goal {
            self.read_block()?;
            self.decode_block()?;
        }
        Ok(())
    }

    /// Gives [`Self::whole_lines`] to `work`. Meanwhile this thread reads and unpacks the next block.
    pub fn read_ahead_during<T: Send>(&mut self, work: impl FnOnce(&str) -> T + Send) -> T {
        let lines = &self.window[..self.whole_lines().len()];
        if self.is_finished || self.next_outcome.is_some() {
            return work(lines);
        }
        let mut result = None;
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| result = Some(work(lines)));
            self.next_outcome = Some(self.bytes.read_block(&mut self.next_block, BLOCK_BYTES));
        });
        result.expect("a scope ends after its tasks")
    }

    pub fn compression(&self) -> Option<&'static str> {
        self.bytes.compression
    }

    /// In lower case, not counting those of compression.
    pub fn extension(&self) -> Option<&str> {
        self.bytes.extension.as_deref()
    }

    /// A workbook has these in place of text.
    pub fn sheets(&self) -> Option<&[Sheet]> {
        self.bytes.sheets.as_deref()
    }

    pub fn encoding(&self) -> &'static str {
        self.decoder.as_ref().map_or(UTF_8, Decoder::encoding).name()
    }

    pub fn encoding_warning(&self) -> Option<String> {
        let (file, encoding) = (&self.name.0, self.encoding());
        self.is_guessed.then(|| {
            format!("{file} is not UTF-8; read it as {encoding} (option `encoding` overrules)")
        })
    }

    fn read_block(&mut self) -> Result<(), ReadError> {
        if self.block.is_empty() {
            std::mem::swap(&mut self.block, &mut self.next_block);
        }
        self.block.append(&mut self.next_block);
        let read_ahead = self.next_outcome.take();
        let read =
            read_ahead.unwrap_or_else(|| self.bytes.read_block(&mut self.block, BLOCK_BYTES));
        match (read, self.bytes.compression) {
            (Ok(count), _) => self.is_finished = count < BLOCK_BYTES,
            (Err(error), Some(compression)) if error.kind() != io::ErrorKind::Other => {
                let line = self.last_line() + line_ends(&self.block);
                return Err(self.name.fault(line, corruption(compression, &error)));
            }
            (Err(error), _) => return Err(self.name.io_error(error)),
        }
        Ok(())
    }

    fn decode_block(&mut self) -> Result<(), ReadError> {
        if self.decoder.is_none() && !self.block.is_ascii() {
            // The block may end in the middle of its only non-ASCII character.
            if !self.is_finished {
                self.read_block()?;
            }
            let guess = encoding::guess(&self.block, self.is_finished);
            self.is_guessed = guess != UTF_8;
            self.decoder = Some(guess.new_decoder_without_bom_handling());
        }
        let start = self.window.len();
        let mut outcome = DecoderResult::InputEmpty;
        if let Some(decoder) = &mut self.decoder {
            let room = decoder.max_utf8_buffer_length_without_replacement(self.block.len());
            self.window.reserve(room.expect("a block is small"));
            (outcome, _) = decoder.decode_to_string_without_replacement(
                &self.block,
                &mut self.window,
                self.is_finished,
            );
        } else {
            self.window.push_str(str::from_utf8(&self.block).expect("ASCII is UTF-8"));
        }
        self.block.clear();
        if let Some(zero) = memchr::memchr(0, &self.window.as_bytes()[start..]) {
            self.window.truncate(start + zero);
            let cause =
                "it holds a zero byte, so it is not text, or is in UTF-32; save it as UTF-8";
            return Err(self.name.fault(self.last_line(), cause));
        }
        if outcome != DecoderResult::InputEmpty {
            let cause = format!(
                "the text is not valid {}; option `encoding` names another",
                self.encoding()
            );
            return Err(self.name.fault(self.last_line(), cause));
        }
        Ok(())
    }

    fn last_line(&self) -> u64 {
        self.first_line + line_ends(self.window.as_bytes())
    }
}

/// Counts LF, CR and CRLF.
pub(super) fn line_ends(bytes: &[u8]) -> u64 {
    let ends = memchr::memchr2_iter(b'\n', b'\r', bytes);
    ends.filter(|&end| !bytes[end..].starts_with(b"\r\n")).count() as u64
}
