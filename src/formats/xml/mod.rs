//! What GraphML and GEXF share: a walk over the elements of a file, and escaping.

mod escape;
mod keys;

use std::borrow::Cow;

use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Error, Reader, XmlVersion, escape::EscapeError};

use super::text::{Text, line_ends};
use super::{MAX_TOKEN_BYTES, ReadError, check_nesting};
pub(super) use escape::unwritable_warning;
pub(crate) use escape::{DECLARATION, Escaped};
pub(super) use keys::{Keys, type_name, typed_value};

/// Gets the elements of a file, by their names without a namespace prefix.
pub(super) trait Visitor {
    /// What an element means, given its parent.
    type Role: Copy;
    /// The role of what surrounds the root element.
    const DOCUMENT: Self::Role;

    fn open(&mut self, parent: Self::Role, name: &str, tag: &Tag) -> Result<Self::Role, String>;

    /// `content` is the element's text up to its first child.
    fn close(&mut self, role: Self::Role, content: &str) -> Result<(), String>;
}

pub(super) struct Tag<'a>(BytesStart<'a>);

impl Tag<'_> {
    /// The values of some attributes, found in one pass.
    #[inline]
    pub fn get<const COUNT: usize>(
        &self,
        names: [&str; COUNT],
    ) -> Result<[Option<Cow<'_, str>>; COUNT], String> {
        let mut values = [const { None }; COUNT];
        for attribute in self.0.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| explain(error.into()))?;
            if let Some(index) = names.iter().position(|name| *name == attribute.key.0) {
                let value = attribute.normalized_value(XmlVersion::Explicit1_0).map_err(explain)?;
                if values[index].replace(value).is_some() {
                    return Err(format!("the attribute `{}` is given twice", names[index]));
                }
            }
        }
        Ok(values)
    }
}

/// Whether the first element of a text is `root`.
pub(super) fn has_root(start: &str, root: &str) -> bool {
    if !start.trim_start().starts_with('<') {
        return false;
    }
    let mut reader = Reader::from_str(start.trim_start());
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => {
                return tag.local_name().into_inner() == root;
            }
            Ok(Event::Text(text)) if text.trim().is_empty() => {}
            Ok(Event::Decl(_) | Event::PI(_) | Event::Comment(_) | Event::DocType(_)) => {}
            _ => return false,
        }
    }
}

/// Whether a text is HTML or XML of another kind, as opposed to a table of `<ids>` in brackets.
pub(super) fn is_other_markup(start: &str) -> bool {
    let Some(rest) = start.trim_start().strip_prefix('<') else { return false };
    let name = rest.split(|it: char| it.is_whitespace() || it == '>').next().unwrap_or_default();
    let is_markup = name.starts_with(['?', '!'])
        || ["html", "svg", "graph", "graphml", "gexf"].contains(&name.to_lowercase().as_str())
        || rest.contains(&format!("</{name}>"));
    is_markup && !has_root(start, "graphml") && !has_root(start, "gexf")
}

/// Shows every element to the visitor, and checks that the file is whole.
pub(super) fn walk<V: Visitor>(text: &mut Text, visitor: &mut V) -> Result<(), ReadError> {
    let mut walk = Walk { visitor, open: Vec::new(), names_and_contents: String::new(), roots: 0 };
    loop {
        let (consumed_bytes, outcome) = walk.window(text.window(), text.is_finished());
        let line = text.first_line() + line_ends(&text.window().as_bytes()[..consumed_bytes]);
        outcome.map_err(|cause| text.name.fault(line, cause))?;
        if text.is_finished() {
            return Ok(());
        }
        text.advance(consumed_bytes, line)?;
    }
}

struct Walk<'a, V: Visitor> {
    visitor: &'a mut V,
    open: Vec<OpenElement<V::Role>>,
    /// The name and then the content of each open element.
    names_and_contents: String,
    roots: usize,
}

struct OpenElement<Role> {
    role: Role,
    name_start: usize,
    content_start: usize,
    has_child: bool,
}

impl<V: Visitor> Walk<'_, V> {
    /// Handles the complete events in a window. Returns where it stopped, and any error there.
    fn window(&mut self, window: &str, is_last: bool) -> (usize, Result<(), String>) {
        // The parser would take these for byte-order marks, and drop them.
        let rest = window.trim_start_matches('\u{feff}');
        let first = window.len() - rest.len();
        if let Err(cause) = self.content(&window[..first]) {
            return (0, Err(cause));
        }
        let mut reader = Reader::from_str(rest);
        // An element can span several windows, so `leave` matches the end tags instead.
        reader.config_mut().check_end_names = false;
        reader.config_mut().allow_unmatched_ends = true;
        loop {
            let start = first + reader.buffer_position() as usize;
            let event = reader.read_event();
            let reaches_end = reader.buffer_position() as usize >= rest.len();
            let outcome = match event {
                Ok(Event::Eof) if is_last => return (start, self.end()),
                Ok(Event::Eof) => return (start, Ok(())),
                Ok(Event::Text(_)) if reaches_end && !is_last => return (start, Ok(())),
                Err(_) if !is_last && (reaches_end || start > 0) => return (start, Ok(())),
                Err(error) if reaches_end => Err(format!("the file is cut off ({error})")),
                Err(error) => Err(explain(error)),
                Ok(event) => self.event(event),
            };
            if outcome.is_err() {
                return (start, outcome);
            }
        }
    }

    #[inline]
    fn event(&mut self, event: Event) -> Result<(), String> {
        match event {
            Event::Start(tag) => {
                let tag = Tag(tag);
                let role = self.enter(&tag)?;
                let name_start = self.names_and_contents.len();
                self.names_and_contents.push_str(tag.0.name().0);
                let content_start = self.names_and_contents.len();
                self.open.push(OpenElement { role, name_start, content_start, has_child: false });
                Ok(())
            }
            Event::Empty(tag) => {
                let role = self.enter(&Tag(tag))?;
                self.visitor.close(role, "")
            }
            Event::End(tag) => self.leave(tag.name().0),
            Event::Text(_) if self.open.last().is_some_and(|element| element.has_child) => Ok(()),
            Event::Text(text) => self.content(&text.xml10_content()),
            Event::CData(text) => self.content(&text.xml10_content()),
            Event::GeneralRef(reference) => self.reference(&reference),
            _ => Ok(()),
        }
    }

    fn enter(&mut self, tag: &Tag) -> Result<V::Role, String> {
        check_nesting(self.open.len() + 1)?;
        let parent = match self.open.last_mut() {
            Some(parent) => {
                parent.has_child = true;
                parent.role
            }
            None if self.roots > 0 => return Err("a second document follows the first".into()),
            None => {
                self.roots += 1;
                V::DOCUMENT
            }
        };
        self.visitor.open(parent, tag.0.local_name().into_inner(), tag)
    }

    fn leave(&mut self, name: &str) -> Result<(), String> {
        let element = self.open.pop().ok_or_else(|| format!("</{name:.60}> closes nothing"))?;
        let expected = &self.names_and_contents[element.name_start..element.content_start];
        if name != expected {
            return Err(format!("expected </{expected:.60}>, but found </{name:.60}>"));
        }
        self.visitor.close(element.role, &self.names_and_contents[element.content_start..])?;
        self.names_and_contents.truncate(element.name_start);
        Ok(())
    }

    fn content(&mut self, text: &str) -> Result<(), String> {
        if self.open.last().is_some_and(|element| !element.has_child) {
            self.names_and_contents.push_str(text);
        }
        if self.names_and_contents.len() > MAX_TOKEN_BYTES {
            return Err("the text of an element is longer than 64 MiB".into());
        }
        Ok(())
    }

    fn reference(&mut self, reference: &BytesRef) -> Result<(), String> {
        if let Some(character) = reference.resolve_char_ref().map_err(explain)? {
            return self.content(character.encode_utf8(&mut [0; 4]));
        }
        let text = quick_xml::escape::resolve_xml_entity(reference);
        self.content(text.ok_or_else(|| unknown_entity(reference))?)
    }

    fn end(&self) -> Result<(), String> {
        match self.open.last() {
            Some(element) => {
                let name = &self.names_and_contents[element.name_start..element.content_start];
                Err(format!("the file is cut off before </{name:.60}>"))
            }
            None if self.roots == 0 => Err("it holds no XML element".into()),
            None => Ok(()),
        }
    }
}

fn explain(error: Error) -> String {
    match error {
        Error::Escape(EscapeError::UnrecognizedEntity(_, name)) => unknown_entity(&name),
        _ => format!("the XML is malformed ({:.200})", error.to_string()),
    }
}

fn unknown_entity(entity: &str) -> String {
    format!("entities such as &{entity:.60}; are not followed; write out the text, and & as &amp;")
}
