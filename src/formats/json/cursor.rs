//! Steps through JSON in a sliding window.
//!
//! `serde_json` decodes and checks the strings. The punctuation is stepped over here, because its
//! deserializer loses the spelling of numbers, and refuses the `NaN` and `Infinity` that Python
//! writes.

use std::fmt::Display;

use crate::formats::text::{Text, line_ends};
use crate::formats::{MAX_TOKEN_BYTES, ReadError, cell, check_nesting};

/// What a value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    String,
    Number,
    Boolean,
    /// `null` or `NaN`.
    Missing,
    /// An array or an object.
    Nested,
}

pub(super) struct Cursor<'t, 'a> {
    text: &'t mut Text<'a>,
    /// In bytes from the start of the window.
    offset: usize,
    depth: usize,
}

impl<'t, 'a> Cursor<'t, 'a> {
    pub fn new(text: &'t mut Text<'a>) -> Self {
        Self { text, offset: 0, depth: 0 }
    }

    pub fn fault(&self, cause: impl Display) -> ReadError {
        self.text.name.fault(self.line(), cause)
    }

    /// The first byte of what comes next.
    #[inline]
    pub fn peek(&mut self) -> Result<u8, ReadError> {
        self.next_byte()?.ok_or_else(|| self.fault("the file is cut off"))
    }

    pub fn expect_end(&mut self) -> Result<(), ReadError> {
        self.next_byte()?.map_or(Ok(()), |_| Err(self.unexpected("the end of the file")))
    }

    /// Calls `take` before each item of an array, to consume it.
    pub fn items(
        &mut self,
        take: impl FnMut(&mut Self) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        self.sequence(*b"[]", take)
    }

    /// Calls `take` with the key of each member of an object, to consume its value.
    pub fn members(
        &mut self,
        mut take: impl FnMut(&mut Self, &str) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let mut key = String::new();
        self.sequence(*b"{}", |cursor| {
            if cursor.peek()? != b'"' {
                return Err(cursor.unexpected("a key in double quotes"));
            }
            key.clear();
            cursor.string(&mut key)?;
            cursor.expect(b':')?;
            take(cursor, &key)
        })
    }

    /// Appends a value: a string decoded, an array or an object as compact JSON, the rest verbatim.
    pub fn value(&mut self, into: &mut String) -> Result<Kind, ReadError> {
        match self.peek()? {
            b'"' => self.string(into).map(|()| Kind::String),
            b'[' | b'{' => self.compact(into).map(|()| Kind::Nested),
            _ => self.word(into),
        }
    }

    pub fn skip(&mut self) -> Result<(), ReadError> {
        match self.peek()? {
            b'[' => self.items(Self::skip),
            b'{' => self.members(|cursor, _| cursor.skip()),
            _ => self.value(&mut String::new()).map(drop),
        }
    }

    /// Appends a value as JSON without blanks.
    pub fn compact(&mut self, into: &mut String) -> Result<(), ReadError> {
        let quoted = |text: &str| serde_json::Value::from(text).to_string();
        let closing = match self.peek()? {
            b'[' => {
                into.push('[');
                self.items(|cursor| cursor.compact(into).map(|()| into.push(',')))?;
                ']'
            }
            b'{' => {
                into.push('{');
                self.members(|cursor, key| {
                    into.extend([&quoted(key), ":"]);
                    cursor.compact(into).map(|()| into.push(','))
                })?;
                '}'
            }
            b'"' => {
                let mut text = String::new();
                self.string(&mut text)?;
                into.push_str(&quoted(&text));
                return self.check_length(into);
            }
            _ => return self.word(into).and_then(|_| self.check_length(into)),
        };
        into.truncate(into.strip_suffix(',').unwrap_or(into).len());
        into.push(closing);
        self.check_length(into)
    }

    pub fn check_length(&self, value: &str) -> Result<(), ReadError> {
        if value.len() > MAX_TOKEN_BYTES {
            return Err(self.fault("a value is longer than 64 MiB"));
        }
        Ok(())
    }

    fn sequence(
        &mut self,
        [opening, closing]: [u8; 2],
        mut take: impl FnMut(&mut Self) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        self.expect(opening)?;
        self.depth += 1;
        check_nesting(self.depth).map_err(|cause| self.fault(cause))?;
        if self.peek()? != closing {
            take(self)?;
            while self.peek()? != closing {
                self.expect(b',')?;
                take(self)?;
            }
        }
        self.offset += 1;
        self.depth -= 1;
        Ok(())
    }

    fn string(&mut self, into: &mut String) -> Result<(), ReadError> {
        let (mut length, mut has_escapes) = (1, false);
        loop {
            let rest = self.rest().as_bytes().get(length..).unwrap_or_default();
            match rest.iter().position(|&byte| matches!(byte, b'"' | b'\\' | ..b' ')) {
                Some(at) if rest[at] == b'"' => break length += at + 1,
                Some(at) if rest[at] == b'\\' => (length, has_escapes) = (length + at + 2, true),
                Some(_) => {
                    let cause =
                        "a string holds a line end or a control character; is a quote missing?";
                    return Err(self.fault(cause));
                }
                None if self.refill()? => {}
                None => return Err(self.fault("the file is cut off within a string")),
            }
        }
        let token = &self.rest()[..length];
        if has_escapes {
            let decoded: String = serde_json::from_str(token).map_err(|_| {
                self.fault(format!("the string {} has an invalid escape", cell::quoted(token)))
            })?;
            into.push_str(&decoded);
        } else {
            into.push_str(&token[1..length - 1]);
        }
        self.offset += length;
        Ok(())
    }

    fn word(&mut self, into: &mut String) -> Result<Kind, ReadError> {
        let ends_word = |byte: u8| !byte.is_ascii_alphanumeric() && !b"+-.".contains(&byte);
        let length = loop {
            match self.rest().bytes().position(ends_word) {
                Some(length) => break length,
                None if self.refill()? => {}
                None => return Err(self.fault("the file is cut off")),
            }
        };
        let word = &self.rest()[..length];
        let kind = match word {
            "true" | "false" => Kind::Boolean,
            "null" | "NaN" => Kind::Missing,
            _ if word.parse::<f64>().is_ok() => Kind::Number,
            _ => return Err(self.unexpected("a value")),
        };
        into.push_str(word);
        self.offset += length;
        Ok(kind)
    }

    #[inline]
    fn expect(&mut self, byte: u8) -> Result<(), ReadError> {
        if self.peek()? != byte {
            return Err(self.unexpected(&format!("`{}`", char::from(byte))));
        }
        self.offset += 1;
        Ok(())
    }

    #[inline]
    fn next_byte(&mut self) -> Result<Option<u8>, ReadError> {
        loop {
            match self.text.window().as_bytes().get(self.offset).copied() {
                Some(b' ' | b'\t' | b'\n' | b'\r') => self.offset += 1,
                None if self.refill()? => {}
                byte => return Ok(byte),
            }
        }
    }

    /// Slides the window, unless the file has ended.
    #[cold]
    fn refill(&mut self) -> Result<bool, ReadError> {
        if self.text.is_finished() {
            return Ok(false);
        }
        // A final CR may be half of a CRLF, which counts as one line end.
        let kept = usize::from(self.text.window()[..self.offset].ends_with('\r'));
        self.offset -= kept;
        self.text.advance(self.offset, self.line())?;
        self.offset = kept;
        Ok(true)
    }

    #[inline]
    fn rest(&self) -> &str {
        &self.text.window()[self.offset..]
    }

    fn line(&self) -> u64 {
        self.text.first_line() + line_ends(&self.text.window().as_bytes()[..self.offset])
    }

    pub fn unexpected(&self, expected: &str) -> ReadError {
        let found = self.rest().split(['\n', '\r']).next().unwrap_or_default();
        self.fault(format!("expected {expected}, but found {}", cell::quoted(found)))
    }
}
