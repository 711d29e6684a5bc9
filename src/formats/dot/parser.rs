//! DOT's grammar. Statements take effect as they are read, so no tree is built.

use std::mem::take;
use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;

use super::elements::{Elements, Setting};
use super::lexer::{Lexer, Token, Value};
use crate::formats::scanner::{Fault, Scanner};
use crate::formats::text::Text;
use crate::formats::{ReadError, ReadOptions, Report, check_nesting};
use crate::graph::GraphBuilder;

const NODES: usize = 0;
const EDGES: usize = 1;
const MAX_SETTINGS: usize = 1000;

pub(in crate::formats) fn read(
    text: &mut Text,
    options: &ReadOptions,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    let mut parser = Parser {
        lexer: Lexer::new(Scanner::new(text)),
        elements: Elements::new(builder, options.weight.as_deref().unwrap_or("weight")),
        subgraphs: HashMap::default(),
        scope_count: 0,
        name: Value::default(),
        settings: Vec::new(),
        ends: Vec::new(),
        groups: Vec::new(),
    };
    let has_more = parser.graph().map_err(|fault| parser.lexer.scanner.locate(fault))?;
    if has_more {
        report.warnings.push("the file holds several graphs; read the first".into());
    }
    parser.elements.finish(report);
    Ok(())
}

/// A node and its port.
type End = (u32, Option<Box<str>>);

/// The graph or a subgraph, while it is open.
#[derive(Default)]
struct Scope {
    number: usize,
    depth: usize,
    cluster: Option<Rc<str>>,
    /// The defaults in force for nodes and for edges.
    defaults: [Rc<Vec<Rc<Setting>>>; 2],
    own: Contents,
}

/// What a named subgraph keeps for the next time that it is opened.
#[derive(Default)]
struct Contents {
    defaults: [Vec<Rc<Setting>>; 2],
    members: Vec<u32>,
}

struct Parser<'t, 'a, 'b> {
    lexer: Lexer<'t, 'a>,
    elements: Elements<'b>,
    /// The number and contents of each named subgraph, by its parent's number and its name.
    subgraphs: HashMap<(usize, String), (usize, Contents)>,
    scope_count: usize,
    /// The latest name and attribute list, kept to reuse their allocations.
    name: Value,
    settings: Vec<Setting>,
    /// A stack of the nodes, with their ports, of the statements being parsed.
    ends: Vec<End>,
    /// A stack of the parts of `ends` that are separated by `--` or `->`.
    groups: Vec<Range<usize>>,
}

impl Parser<'_, '_, '_> {
    /// Reads the first graph, and says whether another follows.
    fn graph(&mut self) -> Result<bool, Fault> {
        self.lexer.advance()?;
        if self.lexer.token == Token::Strict {
            self.elements.is_strict = true;
            self.lexer.advance()?;
        }
        if !matches!(self.lexer.token, Token::Graph | Token::Digraph) {
            return Err(self.lexer.unexpected("`graph` or `digraph`"));
        }
        self.elements.is_directed = self.lexer.token == Token::Digraph;
        self.lexer.advance()?;
        self.elements.graph_name = self.optional_name()?.unwrap_or_default();
        if !self.lexer.accept(b'{')? {
            return Err(self.lexer.unexpected("`{`"));
        }
        self.statements(&mut Scope::default())?;
        self.lexer.accept(b';')?;
        match self.lexer.token {
            Token::End => Ok(false),
            Token::Strict | Token::Graph | Token::Digraph => Ok(true),
            _ => Err(self.lexer.unexpected("nothing after the graph's closing `}`")),
        }
    }

    fn optional_name(&mut self) -> Result<Option<String>, Fault> {
        if self.lexer.token != Token::Id {
            return Ok(None);
        }
        self.lexer.id(&mut self.name, "a name")?;
        Ok(Some(self.name.plain().into_owned()))
    }

    /// Reads up to and including the closing brace.
    fn statements(&mut self, scope: &mut Scope) -> Result<(), Fault> {
        while !self.lexer.accept(b'}')? {
            match self.lexer.token {
                Token::Symbol(b';') => self.lexer.advance()?,
                Token::Graph | Token::Node | Token::Edge => self.defaults(scope)?,
                Token::Id | Token::Subgraph | Token::Symbol(b'{') => self.chain(scope)?,
                _ => return Err(self.lexer.unexpected("a statement or `}`")),
            }
        }
        Ok(())
    }

    fn defaults(&mut self, scope: &mut Scope) -> Result<(), Fault> {
        let keyword = self.lexer.token;
        self.lexer.advance()?;
        if self.lexer.token != Token::Symbol(b'[') {
            return Err(self.lexer.unexpected("`[` after a keyword (as a name it needs quotes)"));
        }
        let count = self.attribute_lists()?;
        for setting in &self.settings[..count] {
            if keyword == Token::Graph {
                self.elements.set_graph(&setting.0, &setting.1);
            } else {
                let kind = if keyword == Token::Node { NODES } else { EDGES };
                let setting = &Rc::new(setting.clone());
                override_setting(Rc::make_mut(&mut scope.defaults[kind]), setting)?;
                override_setting(&mut scope.own.defaults[kind], setting)?;
            }
        }
        Ok(())
    }

    /// Reads any `[name=value, ...]` into the start of `settings`, and returns their number.
    fn attribute_lists(&mut self) -> Result<usize, Fault> {
        let mut count = 0;
        while self.lexer.accept(b'[')? {
            while !self.lexer.accept(b']')? {
                check_setting_count(count)?;
                if count == self.settings.len() {
                    self.settings.push(Setting::default());
                }
                let (name, value) = &mut self.settings[count];
                self.lexer.id(value, "an attribute or `]`")?;
                name.clear();
                name.push_str(&value.plain());
                if self.lexer.accept(b'=')? {
                    self.lexer.id(value, "a value")?;
                } else {
                    *value = Value { raw: "true".into(), is_html: false };
                }
                while self.lexer.accept(b',')? || self.lexer.accept(b';')? {}
                self.elements.count_literal(&self.settings[count]);
                count += 1;
            }
        }
        Ok(count)
    }

    /// A graph attribute; or nodes and subgraphs, perhaps linked, with their attributes.
    fn chain(&mut self, scope: &mut Scope) -> Result<(), Fault> {
        let (first_end, first_group) = (self.ends.len(), self.groups.len());
        loop {
            let (start, is_first) = (self.ends.len(), self.groups.len() == first_group);
            if matches!(self.lexer.token, Token::Subgraph | Token::Symbol(b'{')) {
                self.subgraph(scope, !is_first)?;
            } else {
                self.lexer.id(&mut self.name, "a node or a subgraph")?;
                if is_first && self.lexer.accept(b'=')? {
                    let mut value = Value::default();
                    self.lexer.id(&mut value, "a value")?;
                    self.elements.set_graph(&self.name.raw, &value);
                    return self.lexer.accept(b',').map(drop);
                }
                self.nodes(scope)?;
            }
            self.groups.push(start..self.ends.len());
            let Token::Link { is_directed } = self.lexer.token else { break };
            if is_directed != self.elements.is_directed {
                let link = if is_directed { "`--` in a `graph`" } else { "`->` in a `digraph`" };
                return Err(self.lexer.unexpected(link));
            }
            self.lexer.advance()?;
        }
        let count = self.attribute_lists()?;
        if self.groups.len() == first_group + 1 {
            for &(node, _) in &self.ends[first_end..] {
                self.settings[..count]
                    .iter()
                    .try_for_each(|own| self.elements.set_node(node, own))?;
            }
        } else {
            self.link(scope, first_group, count)?;
        }
        self.ends.truncate(first_end);
        self.groups.truncate(first_group);
        Ok(())
    }

    /// `a:port:compass, b`, of which the first name has been read.
    fn nodes(&mut self, scope: &mut Scope) -> Result<(), Fault> {
        loop {
            let (node, is_new) = self.elements.node(&self.name.plain())?;
            if is_new {
                scope.defaults[NODES]
                    .iter()
                    .try_for_each(|one| self.elements.set_node(node, one))?;
            }
            if let Some(cluster) = &scope.cluster {
                self.elements.set_cluster(node, cluster)?;
            }
            if scope.depth > 0 {
                scope.own.members.push(node);
            }
            let mut port = Vec::new();
            while port.len() < 2 && self.lexer.accept(b':')? {
                self.lexer.id(&mut self.name, "a port")?;
                port.push(take(&mut self.name.raw));
            }
            self.ends.push((node, (!port.is_empty()).then(|| port.join(":").into())));
            if !self.lexer.accept(b',')? {
                return Ok(());
            }
            self.lexer.id(&mut self.name, "a node")?;
        }
    }

    /// Puts the members on `ends` if a link stands before or after the subgraph.
    fn subgraph(&mut self, parent: &mut Scope, follows_link: bool) -> Result<(), Fault> {
        check_nesting(parent.depth + 1)?;
        let mut name = None;
        if self.lexer.token == Token::Subgraph {
            self.lexer.advance()?;
            name = self.optional_name()?;
        }
        let cluster = name.as_deref().filter(|name| name.starts_with("cluster")).map(Rc::from);
        let key = name.map(|name| (parent.number, name));
        self.scope_count += 1;
        let earlier = key.as_ref().and_then(|key| self.subgraphs.remove(key));
        let (number, own) = earlier.unwrap_or((self.scope_count, Contents::default()));
        let mut defaults = parent.defaults.clone();
        for (in_force, own) in defaults.iter_mut().zip(&own.defaults) {
            own.iter().try_for_each(|setting| override_setting(Rc::make_mut(in_force), setting))?;
        }
        let earlier_members = own.members.len();
        let cluster = cluster.or_else(|| parent.cluster.clone());
        let mut scope = Scope { number, depth: parent.depth + 1, cluster, defaults, own };
        if self.lexer.accept(b'{')? {
            self.statements(&mut scope)?;
        } else if key.is_none() {
            return Err(self.lexer.unexpected("`{`"));
        }
        let members = &mut scope.own.members;
        if parent.depth > 0 {
            self.elements.count_copy(size_of_val(&members[earlier_members..]))?;
            parent.own.members.extend(&members[earlier_members..]);
        }
        if follows_link || matches!(self.lexer.token, Token::Link { .. }) {
            members.sort_unstable();
            members.dedup();
            self.elements.count_copy(members.len() * size_of::<End>())?;
            self.ends.extend(members.iter().map(|&node| (node, None)));
        }
        self.subgraphs.extend(key.map(|key| (key, (number, scope.own))));
        Ok(())
    }

    fn link(&mut self, scope: &Scope, first_group: usize, count: usize) -> Result<(), String> {
        let settings = &self.settings[..count];
        let find = |name: &str| settings.iter().rfind(|(other, _)| other == name);
        let key = find("key").map(|(_, value)| value.raw.as_str());
        for pair in self.groups[first_group..].windows(2) {
            let (tails, heads) = (&self.ends[pair[0].clone()], &self.ends[pair[1].clone()]);
            self.elements.expect_edges(tails.len().saturating_mul(heads.len()))?;
            for (tail, tail_port) in tails {
                for (head, head_port) in heads {
                    let ends = [*tail, *head];
                    let (row, is_new) = self.elements.edge(ends, key);
                    let defaults = scope.defaults[EDGES].iter().map(Rc::as_ref);
                    let defaults = defaults.filter(|(name, _)| is_new && find(name).is_none());
                    for setting in defaults.chain(settings) {
                        self.elements.set_edge(row, ends, setting)?;
                    }
                    for (name, port) in [("tailport", tail_port), ("headport", head_port)] {
                        if let Some(port) = port {
                            let value = Value { raw: port.to_string(), is_html: false };
                            self.elements.set_edge(row, ends, &(name.into(), value))?;
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

fn override_setting(settings: &mut Vec<Rc<Setting>>, setting: &Rc<Setting>) -> Result<(), String> {
    settings.retain(|other| other.0 != setting.0);
    check_setting_count(settings.len())?;
    settings.push(setting.clone());
    Ok(())
}

fn check_setting_count(count: usize) -> Result<(), String> {
    if count == MAX_SETTINGS {
        return Err(format!("a list or the defaults hold more than {MAX_SETTINGS} attributes"));
    }
    Ok(())
}
