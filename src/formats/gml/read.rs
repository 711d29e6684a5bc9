//! Reads GML as yEd, Cytoscape, Gephi, igraph, NetworkX and OGDF write it.

use foldhash::HashMap;
use glam::Vec3;

use super::lexer::{Entry, Lexer, check_key_length};
use super::write::{LABELS_ARE_IDS_KEY, TEXT_ID_KEY};
use crate::formats::collector::Collector;
use crate::formats::keyed::Columns;
use crate::formats::scanner::{Fault, Scanner};
use crate::formats::text::Text;
use crate::formats::{ReadError, ReadOptions, Report};
use crate::graph::{GraphBuilder, colour};

const MAX_RECORD_VALUES: usize = 100_000;

pub(in crate::formats) fn read(
    text: &mut Text,
    options: &ReadOptions,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    let mut reader = Reader {
        lexer: Lexer::new(Scanner::new(text)),
        collector: Collector::new(builder),
        node_of_number: HashMap::default(),
        is_directed: false,
        edge_is_directed: Vec::new(),
        labels_are_ids: false,
    };
    let graph_count = reader.file().map_err(|fault| reader.lexer.scanner.locate(fault))?;
    if graph_count > 1 {
        report.warnings.push("the file holds several graphs; read the first".into());
    }
    reader.finish(options, report);
    Ok(())
}

/// The values of one node or edge. Keys within lists are joined by dots, as in `graphics.x`.
#[derive(Default)]
struct Record {
    /// Entries past `length` are stale, and kept to reuse their allocations.
    entries: Vec<(String, String)>,
    /// For each entry, whether it is marked as text.
    is_text: Vec<bool>,
    length: usize,
}

impl Record {
    /// A repeated key is how NetworkX writes a list, whose items are joined by commas.
    fn push(&mut self, prefix: &str, Lexer { key, value, is_text, .. }: &Lexer) {
        if value == "_networkx_list_start" {
            return;
        }
        if let Some((last, items)) = self.entries[..self.length].last_mut()
            && last.strip_prefix(prefix) == Some(key.as_str())
            && !["id", "source", "target", "label", "weight"].contains(&last.as_str())
        {
            return items.extend([",", value.as_str()]);
        }
        if self.length == self.entries.len() {
            self.entries.push(Default::default());
        }
        let (name, text) = &mut self.entries[self.length];
        name.clear();
        name.extend([prefix, key.as_str()]);
        value.clone_into(text);
        self.is_text.truncate(self.length);
        self.is_text.push(*is_text);
        self.length += 1;
    }

    fn entries(&self) -> impl Iterator<Item = (&str, &str)> {
        self.entries[..self.length].iter().map(|(name, text)| (name.as_str(), text.as_str()))
    }

    /// The name and the value of `key`. An exact match beats one in another letter case.
    #[inline]
    fn find(&self, key: &str) -> Option<(&str, &str)> {
        let exact = self.entries().find(|&(name, _)| name == key);
        exact.or_else(|| self.entries().find(|(name, _)| name.eq_ignore_ascii_case(key)))
    }

    fn text(&self, key: &str) -> Option<&str> {
        self.find(key).map(|(_, text)| text)
    }

    fn number(&self, key: &str) -> Option<f32> {
        self.text(key)?.parse().ok().filter(|number: &f32| number.is_finite())
    }

    fn point(&self, [x, y, z]: [&str; 3]) -> Option<Vec3> {
        Some(Vec3::new(self.number(x)?, self.number(y)?, self.number(z).unwrap_or(0.0)))
    }

    fn fill(&self) -> Option<String> {
        self.text("graphics.fill").and_then(colour::parse).map(colour::hex)
    }

    /// Stores what is neither styling nor has one of the `used` names.
    fn store(&self, columns: &mut Columns, row: usize, used: &[&str]) -> Result<(), String> {
        let is_styling = |name: &str| {
            name.split_once('.').is_some_and(|(list, _)| {
                ["graphics", "LabelGraphics", "edgeAnchor"]
                    .iter()
                    .any(|one| one.eq_ignore_ascii_case(list))
            })
        };
        for ((name, text), &is_text) in self.entries().zip(&self.is_text) {
            if !used.contains(&name) && !is_styling(name) {
                columns.set_marked(row, name, text, is_text)?;
            }
        }
        Ok(())
    }
}

struct Reader<'t, 'a, 'b> {
    lexer: Lexer<'t, 'a>,
    collector: Collector<'b>,
    /// For nodes with a text id: the number by which edges refer to them.
    node_of_number: HashMap<String, u32>,
    is_directed: bool,
    /// Each edge's own `directed`. The graph's default may come after the edges.
    edge_is_directed: Vec<Option<bool>>,
    labels_are_ids: bool,
}

impl Reader<'_, '_, '_> {
    /// Reads the first graph, and returns how many there are.
    fn file(&mut self) -> Result<usize, Fault> {
        let mut graph_count = 0;
        while let Some(entry) = self.lexer.entry()? {
            let is_graph = entry == Entry::List && self.lexer.key_is("graph");
            graph_count += usize::from(is_graph);
            match entry {
                Entry::List if is_graph && graph_count == 1 => self.graph()?,
                Entry::List if self.lexer.key_is("node") || self.lexer.key_is("edge") => {
                    return Err(format!("this {} is outside `graph [ ]`", self.lexer.key).into());
                }
                Entry::List => self.lexer.skip_list()?,
                Entry::Scalar if graph_count == 0 => self.graph_value(),
                Entry::Scalar => {}
            }
        }
        if graph_count == 0 {
            return Err("there is no `graph [` in it (option `format` overrules)"
                .to_owned()
                .into());
        }
        Ok(graph_count)
    }

    fn graph_value(&mut self) {
        if self.lexer.key_is("directed") {
            self.is_directed = is_true(&self.lexer.value);
        } else if self.lexer.key_is(LABELS_ARE_IDS_KEY) {
            self.labels_are_ids = is_true(&self.lexer.value);
        }
    }

    fn graph(&mut self) -> Result<(), Fault> {
        let mut record = Record::default();
        while let Some(entry) = self.lexer.entry()? {
            let is_node = self.lexer.key_is("node");
            if entry == Entry::Scalar {
                self.graph_value();
            } else if is_node || self.lexer.key_is("edge") {
                record.length = 0;
                self.collect(&mut record, "")?;
                if is_node { self.node(&record) } else { self.edge(&record) }?;
            } else {
                self.lexer.skip_list()?;
            }
        }
        Ok(())
    }

    fn collect(&mut self, record: &mut Record, prefix: &str) -> Result<(), Fault> {
        while let Some(entry) = self.lexer.entry()? {
            match entry {
                Entry::Scalar if record.length == MAX_RECORD_VALUES => {
                    let cause =
                        format!("a node or an edge has more than {MAX_RECORD_VALUES} values");
                    return Err(cause.into());
                }
                Entry::Scalar => record.push(prefix, &self.lexer),
                Entry::List if prefix.is_empty() && self.lexer.key_is("graph") => self.graph()?,
                Entry::List => {
                    let prefix = [prefix, &self.lexer.key, "."].concat();
                    check_key_length(&prefix)?;
                    self.collect(record, &prefix)?;
                }
            }
        }
        Ok(())
    }

    fn node(&mut self, record: &Record) -> Result<(), String> {
        let named = ["id", "label", "name"].iter().find_map(|key| record.find(key));
        let (id_key, id) = named.ok_or("the node that ends here has no id")?;
        let text_id = record.text(TEXT_ID_KEY);
        let node = self.collector.declare_node(text_id.unwrap_or(id))?;
        if text_id.is_some() {
            self.node_of_number.insert(id.to_owned(), node);
        }
        let row = node as usize;
        let on_screen = record.point(["graphics.x", "graphics.y", "graphics.z"]).or_else(|| {
            record.point(["graphics.center.x", "graphics.center.y", "graphics.center.z"])
        });
        if let Some(Vec3 { x, y, z }) = on_screen {
            self.collector.set_position(node, Vec3::new(x, 0.0 - y, z));
        }
        let columns = &mut self.collector.attributes.nodes;
        let label = record.entries().find(|&(name, _)| name == "label" && !self.labels_are_ids);
        let label = label.map(|(_, text)| text).filter(|text| !text.is_empty());
        if let Some(label) = label.or_else(|| record.text("LabelGraphics.text")) {
            columns.set_marked(row, "label", label, true)?;
        }
        if let Some(fill) = record.fill() {
            columns.set(row, "color", &fill)?;
        }
        let sides = ["graphics.w", "graphics.h"].into_iter().filter_map(|key| record.number(key));
        if let Some(side) = sides.reduce(f32::max) {
            columns.set(row, "size", &(side / 2.0).to_string())?;
        }
        let used = [id_key, TEXT_ID_KEY, "label", "root_index"];
        record.store(columns, row, &used)
    }

    fn edge(&mut self, record: &Record) -> Result<(), String> {
        let mut end = |key| {
            let missing = || format!("the edge that ends here has no {key}");
            let (name, id) = record.find(key).ok_or_else(missing)?;
            let known = self.node_of_number.get(id).copied();
            Ok::<_, String>((name, known.unwrap_or_else(|| self.collector.builder.node(id))))
        };
        let ((source_key, source), (target_key, target)) = (end("source")?, end("target")?);
        let row = self.collector.edge([source, target])?;
        let direction = record.entries().find(|&(name, _)| name == "directed");
        self.edge_is_directed.push(direction.map(|(_, text)| is_true(text)));
        if record.length == 2 {
            return Ok(());
        }
        let columns = &mut self.collector.attributes.edges;
        if let Some(label) = record.text("LabelGraphics.text") {
            columns.set_marked(row, "label", label, true)?;
        }
        if let Some(fill) = record.fill() {
            columns.set(row, "color", &fill)?;
        }
        let used = [source_key, target_key, "directed", "root_index"];
        record.store(columns, row, &used)
    }

    fn finish(mut self, options: &ReadOptions, report: &mut Report) {
        self.collector.builder.set_directed(self.is_directed);
        for own in self.edge_is_directed {
            self.collector.attributes.push_direction(own.unwrap_or(self.is_directed));
        }
        self.collector.finish(Some("value"), options, report);
    }
}

fn is_true(text: &str) -> bool {
    text.eq_ignore_ascii_case("true") || text.parse().is_ok_and(|number: f64| number != 0.0)
}
