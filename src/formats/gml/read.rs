//! Reads GML as yEd, Cytoscape, Gephi, igraph, NetworkX and OGDF write it.

use foldhash::HashMap;
use glam::Vec3;

use super::lexer::{Entry, Lexer, check_key_length};
use super::{STAND_IN_KEY, TEXT_ID_KEY};
use crate::formats::keyed::Attributes;
use crate::formats::scanner::{Fault, Scanner};
use crate::formats::text::Text;
use crate::formats::{ReadError, ReadOptions, Report, cell, check_size, tally};
use crate::graph::{GraphBuilder, colour};

pub(in crate::formats) fn read(
    text: &mut Text,
    options: &ReadOptions,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    let mut reader = Reader {
        lexer: Lexer::new(Scanner::new(text)),
        builder,
        weight_name: options.weight.as_deref(),
        attributes: Attributes::default(),
        node_of_number: HashMap::default(),
        is_declared: Vec::new(),
        repeated_nodes: 0,
        is_directed: false,
        edge_is_directed: Vec::new(),
        labels_are_ids: false,
    };
    let graph_count = reader.file().map_err(|fault| reader.lexer.scanner.locate(fault))?;
    if graph_count > 1 {
        report.warnings.push("the file holds several graphs; read the first".into());
    }
    reader.finish(&mut report.warnings);
    Ok(())
}

/// The values of one node or edge. Keys within lists are joined by dots, as in `graphics.x`.
#[derive(Default)]
struct Record {
    /// Those past `length` are kept for their allocations.
    entries: Vec<(String, String)>,
    length: usize,
}

impl Record {
    /// A repeated key is how NetworkX writes a list, whose items are joined by commas.
    fn push(&mut self, prefix: &str, key: &str, value: &str) {
        if value == "_networkx_list_start" {
            return;
        }
        if let Some((last, items)) = self.entries[..self.length].last_mut()
            && last.strip_prefix(prefix) == Some(key)
            && !["id", "source", "target", "label", "weight"].contains(&last.as_str())
        {
            return items.extend([",", value]);
        }
        if self.length == self.entries.len() {
            self.entries.push(Default::default());
        }
        let (name, text) = &mut self.entries[self.length];
        name.clear();
        name.extend([prefix, key]);
        value.clone_into(text);
        self.length += 1;
    }

    fn entries(&self) -> impl Iterator<Item = (&str, &str)> {
        self.entries[..self.length].iter().map(|(name, text)| (name.as_str(), text.as_str()))
    }

    /// The name as it is spelled and the value, for a key in this or else in any letter case.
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

    /// What is neither styling nor has one of the `used` names.
    fn attributes<'a>(&'a self, used: &'a [&str]) -> impl Iterator<Item = (&'a str, &'a str)> {
        let is_styling = |name: &str| {
            name.split_once('.').is_some_and(|(list, _)| {
                ["graphics", "LabelGraphics", "edgeAnchor"]
                    .iter()
                    .any(|one| one.eq_ignore_ascii_case(list))
            })
        };
        self.entries().filter(move |(name, _)| !used.contains(name) && !is_styling(name))
    }
}

struct Reader<'t, 'a, 'b> {
    lexer: Lexer<'t, 'a>,
    builder: &'b mut GraphBuilder,
    weight_name: Option<&'b str>,
    attributes: Attributes,
    /// The nodes that edges know by a number other than their id.
    node_of_number: HashMap<String, u32>,
    is_declared: Vec<bool>,
    repeated_nodes: usize,
    is_directed: bool,
    /// What each edge says of itself; the graph may say its part last.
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
            return Err("there is no `graph [` in it (--format overrules)".to_owned().into());
        }
        Ok(graph_count)
    }

    fn graph_value(&mut self) {
        if self.lexer.key_is("directed") {
            self.is_directed = is_true(&self.lexer.value);
        } else if self.lexer.key_is(STAND_IN_KEY) {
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
                check_size(self.builder.node_count(), self.edge_is_directed.len())?;
            } else {
                self.lexer.skip_list()?;
            }
        }
        Ok(())
    }

    fn collect(&mut self, record: &mut Record, prefix: &str) -> Result<(), Fault> {
        while let Some(entry) = self.lexer.entry()? {
            match entry {
                Entry::Scalar => record.push(prefix, &self.lexer.key, &self.lexer.value),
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
        let node = self.builder.node(text_id.unwrap_or(id));
        if text_id.is_some() {
            self.node_of_number.insert(id.to_owned(), node);
        }
        let row = node as usize;
        self.is_declared.resize(self.builder.node_count(), false);
        self.repeated_nodes += usize::from(std::mem::replace(&mut self.is_declared[row], true));

        let mut used = vec![id_key, TEXT_ID_KEY, "label", "root_index"];
        let on_screen = record.point(["graphics.x", "graphics.y", "graphics.z"]).or_else(|| {
            record.point(["graphics.center.x", "graphics.center.y", "graphics.center.z"])
        });
        if let Some(Vec3 { x, y, z }) = on_screen {
            self.builder.set_position(node, Vec3::new(x, 0.0 - y, z));
        } else if let Some(position) = record.point(["x", "y", "z"]) {
            self.builder.set_position(node, position);
            used.extend(["x", "y", "z"]);
        }
        let columns = &mut self.attributes.nodes;
        let label = record.entries().find(|&(name, _)| name == "label" && !self.labels_are_ids);
        let label = label.map(|(_, text)| text).filter(|text| !text.is_empty());
        if let Some(label) = label.or_else(|| record.text("LabelGraphics.text")) {
            columns.set(row, "label", label)?;
        }
        if let Some(fill) = record.fill() {
            columns.set(row, "color", &fill)?;
        }
        let sides = ["graphics.w", "graphics.h"].into_iter().filter_map(|key| record.number(key));
        if let Some(side) = sides.reduce(f32::max) {
            columns.set(row, "size", &(side / 2.0).to_string())?;
        }
        record.attributes(&used).try_for_each(|(name, text)| columns.set(row, name, text))
    }

    fn edge(&mut self, record: &Record) -> Result<(), String> {
        let mut end = |key| {
            let missing = || format!("the edge that ends here has no {key}");
            let (name, id) = record.find(key).ok_or_else(missing)?;
            let known = self.node_of_number.get(id).copied();
            Ok::<_, String>((name, known.unwrap_or_else(|| self.builder.node(id))))
        };
        let ((source_key, source), (target_key, target)) = (end("source")?, end("target")?);
        let row = self.builder.edge(source, target);
        let direction = record.entries().find(|&(name, _)| name == "directed");
        self.edge_is_directed.push(direction.map(|(_, text)| is_true(text)));
        if record.length == 2 {
            return Ok(());
        }
        let weight = record.find(self.weight_name.unwrap_or("weight")).or_else(|| {
            record
                .find("value")
                .filter(|(_, text)| self.weight_name.is_none() && cell::is_number(text))
        });
        if let Some((_, text)) = weight {
            self.attributes.set_weight(self.builder, row, text);
        }
        let columns = &mut self.attributes.edges;
        if let Some(label) = record.text("LabelGraphics.text") {
            columns.set(row, "label", label)?;
        }
        if let Some(fill) = record.fill() {
            columns.set(row, "color", &fill)?;
        }
        let used = [source_key, target_key, "directed", "root_index", weight.unwrap_or_default().0];
        record.attributes(&used).try_for_each(|(name, text)| columns.set(row, name, text))
    }

    fn finish(mut self, warnings: &mut Vec<String>) {
        let declared = self.is_declared.iter().filter(|&&is_declared| is_declared).count();
        let undeclared = self.builder.node_count() - declared;
        tally(warnings, undeclared, "node", "appeared only among the edges");
        tally(warnings, self.repeated_nodes, "node", "repeated an earlier id and merged with it");
        self.builder.set_directed(self.is_directed);
        for own in self.edge_is_directed {
            self.attributes.push_direction(own.unwrap_or(self.is_directed));
        }
        self.attributes.finish(self.builder, warnings);
    }
}

fn is_true(text: &str) -> bool {
    text.eq_ignore_ascii_case("true") || text.parse().is_ok_and(|number: f64| number != 0.0)
}
