//! A cursor over streamed text, for formats whose tokens may span lines.

use super::ReadError;
use super::text::{Text, line_ends};

/// An error without its file and line, which [`Scanner::locate`] adds.
pub(super) enum Fault {
    Read(Box<ReadError>),
    Cause(String),
}

impl From<String> for Fault {
    fn from(cause: String) -> Self {
        Self::Cause(cause)
    }
}

/// The current token stays in the window, so the window's size limit also limits a token.
pub(super) struct Scanner<'t, 'a> {
    text: &'t mut Text<'a>,
    token_start: usize,
    offset: usize,
}

impl<'t, 'a> Scanner<'t, 'a> {
    pub fn new(text: &'t mut Text<'a>) -> Self {
        Self { text, token_start: 0, offset: 0 }
    }

    /// Names the file, and the line on which the latest token starts.
    pub fn locate(&self, fault: Fault) -> ReadError {
        match fault {
            Fault::Read(error) => *error,
            Fault::Cause(cause) => self.text.name.fault(self.line_at(self.token_start), cause),
        }
    }

    /// Skips white space, starts a token and returns its first byte, which is not yet taken.
    #[inline]
    pub fn start_token(&mut self) -> Result<Option<u8>, Fault> {
        loop {
            let rest = self.rest();
            let found = rest.iter().position(|byte| !byte.is_ascii_whitespace());
            let first = found.map(|length| rest[length]);
            self.offset += found.unwrap_or(rest.len());
            self.token_start = self.offset;
            if first.is_some() || !self.refill()? {
                return Ok(first);
            }
        }
    }

    /// What was taken since the token started.
    #[inline]
    pub fn token(&self) -> &str {
        &self.text.window()[self.token_start..self.offset]
    }

    #[inline]
    pub fn peek(&mut self, ahead: usize) -> Result<Option<u8>, Fault> {
        while self.rest().len() <= ahead && self.refill()? {}
        Ok(self.rest().get(ahead).copied())
    }

    /// Takes bytes that were peeked at and are ASCII.
    #[inline]
    pub fn take(&mut self, count: usize) {
        self.offset += count;
    }

    /// Takes all before the first byte that `stops`, and returns that byte. `stops` must treat all
    /// bytes above ASCII alike.
    #[inline]
    pub fn take_until(&mut self, stops: impl Fn(u8) -> bool) -> Result<Option<u8>, Fault> {
        loop {
            let rest = self.rest();
            let found = rest.iter().position(|&byte| stops(byte));
            let stop = found.map(|length| rest[length]);
            self.offset += found.unwrap_or(rest.len());
            if stop.is_some() || !self.refill()? {
                return Ok(stop);
            }
        }
    }

    pub fn take_line(&mut self) -> Result<(), Fault> {
        self.take_until(|byte| matches!(byte, b'\n' | b'\r')).map(drop)
    }

    #[inline]
    fn rest(&self) -> &[u8] {
        &self.text.window().as_bytes()[self.offset..]
    }

    fn line_at(&self, offset: usize) -> u64 {
        self.text.first_line() + line_ends(&self.text.window().as_bytes()[..offset])
    }

    #[cold]
    fn refill(&mut self) -> Result<bool, Fault> {
        if self.text.is_finished() {
            return Ok(false);
        }
        // A final CR may be half of a CRLF.
        let passed = &self.text.window()[..self.token_start];
        let consumed = passed.strip_suffix('\r').unwrap_or(passed).len();
        let line = self.line_at(consumed);
        self.token_start -= consumed;
        self.offset -= consumed;
        self.text.advance(consumed, line).map_err(|error| Fault::Read(error.into()))?;
        Ok(true)
    }
}
