//! DOT's tokens.

use crate::formats::scanner::{Fault, Scanner};
use crate::formats::{MAX_TOKEN_BYTES, cell};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// A name, a number, or a quoted or HTML string, which is in [`Lexer::value`].
    Id,
    Strict,
    Graph,
    Digraph,
    Subgraph,
    Node,
    Edge,
    /// `->` or `--`.
    Link {
        is_directed: bool,
    },
    Symbol(u8),
    End,
}

const KEYWORDS: [(&str, Token); 6] = [
    ("strict", Token::Strict),
    ("graph", Token::Graph),
    ("digraph", Token::Digraph),
    ("subgraph", Token::Subgraph),
    ("node", Token::Node),
    ("edge", Token::Edge),
];

/// An id as it stands between its delimiters, with its escapes.
#[derive(Clone, Debug, Default)]
pub(super) struct Value {
    pub raw: String,
    pub is_html: bool,
}

pub(super) struct Lexer<'t, 'a> {
    pub scanner: Scanner<'t, 'a>,
    pub token: Token,
    pub value: Value,
}

#[inline]
pub(super) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | 0x80..)
}

impl<'t, 'a> Lexer<'t, 'a> {
    pub fn new(scanner: Scanner<'t, 'a>) -> Self {
        Self { scanner, token: Token::End, value: Value::default() }
    }

    pub fn advance(&mut self) -> Result<(), Fault> {
        self.value.raw.clear();
        self.value.is_html = false;
        self.token = match self.start_token()? {
            None => Token::End,
            Some(b'"') => self.quoted()?,
            Some(b'<') => self.html()?,
            Some(b'-') => match self.scanner.peek(1)? {
                Some(second @ (b'-' | b'>')) => {
                    self.scanner.take(2);
                    Token::Link { is_directed: second == b'>' }
                }
                Some(b'0'..=b'9' | b'.') => {
                    self.scanner.take(1);
                    self.word()?
                }
                _ => return Err("a name with a `-` in it needs quotes".to_owned().into()),
            },
            Some(byte) if is_word_byte(byte) => self.word()?,
            Some(byte) => {
                self.scanner.take(1);
                Token::Symbol(byte)
            }
        };
        Ok(())
    }

    /// Consumes the token if it is this symbol.
    #[inline]
    pub fn accept(&mut self, symbol: u8) -> Result<bool, Fault> {
        let is_there = self.token == Token::Symbol(symbol);
        if is_there {
            self.advance()?;
        }
        Ok(is_there)
    }

    /// Consumes an id, and moves it into `value`.
    #[inline]
    pub fn id(&mut self, value: &mut Value, expected: &str) -> Result<(), Fault> {
        if self.token != Token::Id {
            return Err(self.unexpected(expected));
        }
        std::mem::swap(value, &mut self.value);
        self.advance()
    }

    pub fn unexpected(&self, expected: &str) -> Fault {
        Fault::Cause(match self.token {
            Token::End => format!("expected {expected}, but the file ends; is it cut off?"),
            Token::Id => {
                format!("expected {expected}, but found {}", cell::quoted(&self.value.raw))
            }
            _ => format!("expected {expected}, but found {}", cell::quoted(self.scanner.token())),
        })
    }

    /// Skips white space and comments.
    #[inline]
    fn start_token(&mut self) -> Result<Option<u8>, Fault> {
        loop {
            match self.scanner.start_token()? {
                Some(b'#') => self.scanner.take_line()?,
                Some(b'/') if self.scanner.peek(1)? == Some(b'/') => self.scanner.take_line()?,
                Some(b'/') if self.scanner.peek(1)? == Some(b'*') => self.block_comment()?,
                first => return Ok(first),
            }
        }
    }

    fn block_comment(&mut self) -> Result<(), Fault> {
        self.scanner.take(2);
        loop {
            self.scanner.take_until(|byte| byte == b'*')?.ok_or_else(|| unclosed("comment"))?;
            self.scanner.take(1);
            if self.scanner.peek(0)? == Some(b'/') {
                self.scanner.take(1);
                return Ok(());
            }
        }
    }

    /// Graphviz splits `2nd` into two names and warns. Here it stays one name.
    #[inline]
    fn word(&mut self) -> Result<Token, Fault> {
        let stop = self.scanner.take_until(|byte| !is_word_byte(byte))?;
        if matches!(stop, Some(b'-' | b'+'))
            && self.scanner.token().strip_suffix(['e', 'E']).is_some_and(cell::is_number)
            && self.scanner.peek(1)?.is_some_and(|byte| byte.is_ascii_digit())
        {
            self.scanner.take(1);
            self.scanner.take_until(|byte| !is_word_byte(byte))?;
        }
        let word = self.scanner.token();
        self.value.raw.push_str(word);
        Ok(keyword(word).unwrap_or(Token::Id))
    }

    /// One quoted string, or several joined by `+`.
    fn quoted(&mut self) -> Result<Token, Fault> {
        loop {
            self.scanner.take(1);
            while self.scanner.take_until(|byte| matches!(byte, b'"' | b'\\'))? == Some(b'\\') {
                let is_escape = matches!(self.scanner.peek(1)?, Some(b'"' | b'\\'));
                self.scanner.take(1 + usize::from(is_escape));
            }
            self.scanner.peek(0)?.ok_or_else(|| unclosed("quoted string"))?;
            push_unfolded(&mut self.value.raw, &self.scanner.token()[1..]);
            self.scanner.take(1);
            if self.start_token()? != Some(b'+') {
                return Ok(Token::Id);
            }
            if self.value.raw.len() > MAX_TOKEN_BYTES {
                return Err("strings joined by `+` are longer than 64 MiB".to_owned().into());
            }
            self.scanner.take(1);
            if self.start_token()? != Some(b'"') {
                return Err("expected a quoted string after `+`".to_owned().into());
            }
        }
    }

    fn html(&mut self) -> Result<Token, Fault> {
        let mut depth = 0_usize;
        loop {
            let bracket = self.scanner.take_until(|byte| matches!(byte, b'<' | b'>'))?;
            let opens = bracket.ok_or_else(|| unclosed("HTML string"))? == b'<';
            depth = if opens { depth + 1 } else { depth - 1 };
            if depth == 0 {
                self.value.raw.push_str(&self.scanner.token()[1..]);
                self.value.is_html = true;
                self.scanner.take(1);
                return Ok(Token::Id);
            }
            self.scanner.take(1);
        }
    }
}

#[inline]
pub(super) fn keyword(word: &str) -> Option<Token> {
    KEYWORDS.iter().find(|(keyword, _)| word.eq_ignore_ascii_case(keyword)).map(|&(_, token)| token)
}

fn unclosed(what: &str) -> String {
    format!("the {what} that starts here is never closed; is the file cut off?")
}

/// Appends `rest` without line continuations (a backslash and a line end).
fn push_unfolded(target: &mut String, mut rest: &str) {
    while let Some(at) = rest.find('\\') {
        let (kept, dropped) = match rest.as_bytes()[at + 1..] {
            [b'\r', b'\n', ..] => (0, 3),
            [b'\r' | b'\n', ..] => (0, 2),
            [b'\\', ..] => (2, 0),
            _ => (1, 0),
        };
        target.push_str(&rest[..at + kept]);
        rest = &rest[at + kept + dropped..];
    }
    target.push_str(rest);
}
