//! One node or edge, with wrapper objects such as `data` and `attributes` flattened.

use std::ops::Range;

use super::cursor::{Cursor, Kind};
use crate::formats::ReadError;
use crate::formats::keyed::Columns;

/// Where in its record a field lies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Top,
    /// Cytoscape's `data`.
    Data,
    /// Cytoscape's `position`.
    Position,
    /// graphology's `attributes`, or the `metadata` of the JSON Graph Format.
    Attributes,
}

#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    pub text: &'a str,
    pub kind: Kind,
}

struct Field {
    scope: Scope,
    name: Range<usize>,
    value: Range<usize>,
    kind: Kind,
}

/// Reused for every record, to keep its buffers.
#[derive(Default)]
pub(super) struct Record {
    text: String,
    fields: Vec<Field>,
    is_object: bool,
}

impl Record {
    /// Reads an object. A bare value, or the items of an array, take `names` in turn.
    pub fn read(&mut self, cursor: &mut Cursor, names: &[&str]) -> Result<(), ReadError> {
        self.text.clear();
        self.fields.clear();
        self.is_object = cursor.peek()? == b'{';
        match cursor.peek()? {
            b'{' => cursor.members(|cursor, key| match (key, cursor.peek()?) {
                ("data", b'{') => self.object(cursor, Scope::Data),
                ("position", b'{') => self.object(cursor, Scope::Position),
                ("attributes" | "metadata", b'{') => self.object(cursor, Scope::Attributes),
                ("source" | "target", b'{') => self.whole_node(cursor, key),
                _ => self.field(cursor, Scope::Top, key),
            }),
            b'[' => {
                let mut names = names.iter();
                cursor.items(|cursor| match (cursor.peek()?, names.next()) {
                    (b'{', _) => self.object(cursor, Scope::Attributes),
                    (_, Some(name)) => self.field(cursor, Scope::Top, name),
                    (_, None) => Err(cursor.unexpected("the end of a node or an edge")),
                })
            }
            _ => self.field(cursor, Scope::Top, names[0]),
        }
    }

    pub fn is_object(&self) -> bool {
        self.is_object
    }

    fn object(&mut self, cursor: &mut Cursor, scope: Scope) -> Result<(), ReadError> {
        cursor.members(|cursor, key| self.field(cursor, scope, key))
    }

    /// d3 puts the nodes themselves in place of a link's ends once it has run.
    fn whole_node(&mut self, cursor: &mut Cursor, end: &str) -> Result<(), ReadError> {
        let mut node = Self::default();
        node.object(cursor, Scope::Top)?;
        if let Some((_, id)) = node.first(Scope::Top, &["id", "key", "index", "name"]) {
            let start = self.text.len();
            self.text.extend([end, id.text]);
            self.push(Scope::Top, start, end, id.kind);
        }
        Ok(())
    }

    fn field(&mut self, cursor: &mut Cursor, scope: Scope, name: &str) -> Result<(), ReadError> {
        let start = self.text.len();
        self.text.push_str(name);
        match cursor.value(&mut self.text)? {
            Kind::Missing => self.text.truncate(start),
            kind => self.push(scope, start, name, kind),
        }
        if self.fields.len() > 1 << 20 {
            return Err(cursor.fault("a node or an edge has more than a million fields"));
        }
        cursor.check_length(&self.text)
    }

    fn push(&mut self, scope: Scope, start: usize, name: &str, kind: Kind) {
        let middle = start + name.len();
        self.fields.push(Field {
            scope,
            name: start..middle,
            value: middle..self.text.len(),
            kind,
        });
    }

    fn fields(&self) -> impl Iterator<Item = (Scope, &str, Value<'_>)> {
        self.fields.iter().map(|field| {
            let value = Value { text: &self.text[field.value.clone()], kind: field.kind };
            (field.scope, &self.text[field.name.clone()], value)
        })
    }

    pub fn get(&self, scope: Scope, name: &str) -> Option<Value<'_>> {
        self.fields().find(|field| field.0 == scope && field.1 == name).map(|field| field.2)
    }

    /// The first of `names` that has a value.
    pub fn first<'n>(&self, scope: Scope, names: &[&'n str]) -> Option<(&'n str, Value<'_>)> {
        names.iter().find_map(|&name| Some((name, self.get(scope, name)?)))
    }

    /// Where the fields with these names lie: at the top, unless only `data` has one.
    pub fn scope_of(&self, names: &[&str]) -> Scope {
        let has = |scope| self.first(scope, names).is_some();
        if !has(Scope::Top) && has(Scope::Data) { Scope::Data } else { Scope::Top }
    }

    /// Stores the fields as attributes, except the `used` ones in the scope `home`.
    pub fn store(
        &self,
        columns: &mut Columns,
        row: usize,
        home: Scope,
        used: &[&str],
    ) -> Result<(), String> {
        for (scope, name, value) in self.fields() {
            // Beside its `data`, Cytoscape keeps display state, such as `selected`.
            let is_state = home == Scope::Data && scope == Scope::Top && name != "classes";
            let is_position = home == Scope::Data && scope == Scope::Position;
            if is_state || is_position || (scope == home && used.contains(&name)) {
                continue;
            }
            columns.set_marked(row, name, value.text, value.kind == Kind::String)?;
        }
        Ok(())
    }
}
