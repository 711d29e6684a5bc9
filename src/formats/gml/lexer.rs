//! GML's keys and values.

use crate::formats::scanner::{Fault, Scanner};
use crate::formats::{cell, check_nesting, entities};
use crate::graph::ColumnKind;

const MAX_KEY_BYTES: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Entry {
    /// A key with a number, a word or a string.
    Scalar,
    /// A key whose list has been opened.
    List,
}

pub(super) struct Lexer<'t, 'a> {
    pub scanner: Scanner<'t, 'a>,
    pub key: String,
    pub value: String,
    /// Whether the value is marked as text. GML has no booleans, so `"true"` counts as one
    /// unless it is written with an entity.
    pub is_text: bool,
    /// How many lists are open.
    pub depth: usize,
}

impl<'t, 'a> Lexer<'t, 'a> {
    pub fn new(scanner: Scanner<'t, 'a>) -> Self {
        Self { scanner, key: String::new(), value: String::new(), is_text: false, depth: 0 }
    }

    /// The next entry of the innermost open list, or of the file. `None` closes that list.
    pub fn entry(&mut self) -> Result<Option<Entry>, Fault> {
        let cut_off = || "the file ends within a list; is it cut off?".to_owned();
        match self.start_token()? {
            None if self.depth == 0 => return Ok(None),
            None => return Err(cut_off().into()),
            Some(b']') if self.depth > 0 => {
                self.scanner.take(1);
                self.depth -= 1;
                return Ok(None);
            }
            Some(b'[' | b']' | b'"') => self.scanner.take(1),
            Some(_) => self.take_word()?,
        }
        let key = self.scanner.token();
        if !key.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            return Err(format!("expected a key, but found {}", cell::quoted(key)).into());
        }
        check_key_length(key)?;
        self.key.clear();
        self.key.push_str(key);
        self.value.clear();
        self.is_text = false;
        match self.start_token()? {
            None if self.depth > 0 => return Err(cut_off().into()),
            None | Some(b']') => {
                return Err(format!("the key {} has no value", cell::quoted(&self.key)).into());
            }
            Some(b'[') => {
                self.scanner.take(1);
                self.depth += 1;
                check_nesting(self.depth)?;
                return Ok(Some(Entry::List));
            }
            Some(b'"') => self.string()?,
            Some(_) => {
                self.take_word()?;
                self.value.push_str(self.scanner.token());
            }
        }
        Ok(Some(Entry::Scalar))
    }

    /// Skips the rest of the innermost open list.
    pub fn skip_list(&mut self) -> Result<(), Fault> {
        let depth = self.depth;
        while self.depth >= depth {
            self.entry()?;
        }
        Ok(())
    }

    #[inline]
    pub fn key_is(&self, name: &str) -> bool {
        self.key.eq_ignore_ascii_case(name)
    }

    #[inline]
    fn start_token(&mut self) -> Result<Option<u8>, Fault> {
        loop {
            match self.scanner.start_token()? {
                Some(b'#') => self.scanner.take_line()?,
                first => return Ok(first),
            }
        }
    }

    #[inline]
    fn take_word(&mut self) -> Result<(), Fault> {
        let stops = |byte: u8| byte.is_ascii_whitespace() || matches!(byte, b'[' | b']' | b'"');
        self.scanner.take_until(stops).map(drop)
    }

    /// GML has no escapes, but some programs write `\"`. That counts as an escape if the string
    /// could not end there, or if it pairs with an earlier `\"`.
    fn string(&mut self) -> Result<(), Fault> {
        let mut is_quoting = false;
        loop {
            self.scanner.take(1);
            self.scanner.take_until(|byte| byte == b'"')?.ok_or_else(|| {
                "the string that starts here is never closed; is the file cut off?".to_owned()
            })?;
            let could_end =
                self.scanner.peek(1)?.is_none_or(|next| next.is_ascii_whitespace() || next == b']');
            if !self.scanner.token().ends_with('\\') || (could_end && !is_quoting) {
                break;
            }
            is_quoting = !is_quoting;
        }
        let raw = &self.scanner.token()[1..];
        if raw.contains(['"', '\r']) {
            let tidied = raw.replace("\\\"", "\"").replace("\r\n", "\n").replace('\r', "\n");
            self.value.push_str(&entities::decode(&tidied));
        } else {
            self.value.push_str(&entities::decode(raw));
        }
        self.is_text = ColumnKind::of(raw) != ColumnKind::Boolean;
        self.scanner.take(1);
        Ok(())
    }
}

pub(super) fn check_key_length(key: &str) -> Result<(), String> {
    if key.len() > MAX_KEY_BYTES {
        return Err(format!("the key {} is longer than {MAX_KEY_BYTES} bytes", cell::quoted(key)));
    }
    Ok(())
}
