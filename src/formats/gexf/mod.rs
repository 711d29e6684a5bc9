//! GEXF 1.1 to 1.3. A graph that changes in time is read as the union of its states.

mod write;

use glam::Vec3;

use super::collector::{Collector, Item};
use super::text::Text;
use super::xml::{self, Keys, Tag, Visitor};
use super::{ReadError, ReadOptions, Report, warn_count};
use crate::graph::{GraphBuilder, colour};
pub(super) use write::write;

pub(super) fn recognises(start: &str, _extension: &str) -> bool {
    xml::has_root(start, "gexf")
}

pub(super) fn read(
    text: &mut Text,
    options: &ReadOptions,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    let mut reader = Reader {
        collector: Collector::new(builder),
        node_keys: Keys::default(),
        edge_keys: Keys::default(),
        weight_key: "weight".into(),
        weights: Vec::new(),
        is_directed: false,
        groups: Vec::new(),
        graphs: 0,
        timed_values: 0,
        spells: 0,
    };
    xml::walk(text, &mut reader)?;
    reader.finish(options, report).map_err(|cause| text.name.fault(None, cause))
}

#[derive(Clone, Copy)]
enum Role {
    Document,
    Root,
    /// The graph, or a list of nodes or edges.
    List,
    Declarations {
        are_for_edges: bool,
    },
    Default {
        is_for_edges: bool,
    },
    Item(Item),
    /// A list of values, parents or spells.
    Details(Item),
    Skipped,
}

struct Reader<'a> {
    collector: Collector<'a>,
    node_keys: Keys,
    edge_keys: Keys,
    weight_key: String,
    /// The weights of the current edge at different times.
    weights: Vec<f64>,
    is_directed: bool,
    /// The ids of the enclosing nodes. The last is the parent of the next node.
    groups: Vec<String>,
    graphs: usize,
    timed_values: usize,
    spells: usize,
}

impl Visitor for Reader<'_> {
    type Role = Role;
    const DOCUMENT: Role = Role::Document;

    fn open(&mut self, parent: Role, name: &str, tag: &Tag) -> Result<Role, String> {
        Ok(match (parent, name) {
            (Role::Document, "gexf") => Role::Root,
            (Role::Document, _) => return Err(format!("expected <gexf>, not <{name:.60}>")),
            (Role::Root, "graph") => self.graph(tag)?,
            (Role::Root | Role::List, "attributes") => Role::Declarations {
                are_for_edges: tag.get(["class"])?[0].as_deref() == Some("edge"),
            },
            (Role::Declarations { are_for_edges }, "attribute") => {
                self.declare(tag, are_for_edges)?;
                parent
            }
            (Role::Declarations { are_for_edges }, "default") => {
                Role::Default { is_for_edges: are_for_edges }
            }
            (Role::List | Role::Item(Item::Node(_)), "nodes" | "edges") => Role::List,
            (Role::List | Role::Item(Item::Node(_)), "node") => self.node(tag)?,
            (Role::List, "edge") => self.edge(tag)?,
            (Role::Root, "nodes" | "edges") => {
                return Err(format!("<{name}> lies outside <graph>"));
            }
            (Role::Item(item), "attvalues" | "parents" | "spells" | "slices") => {
                Role::Details(item)
            }
            (Role::Item(item) | Role::Details(item), _) => {
                self.detail(item, name, tag)?;
                Role::Skipped
            }
            _ => Role::Skipped,
        })
    }

    fn close(&mut self, role: Role, content: &str) -> Result<(), String> {
        match role {
            Role::Default { is_for_edges: true } => self.edge_keys.set_default(content),
            Role::Default { is_for_edges: false } => self.node_keys.set_default(content),
            Role::Item(Item::Node(_)) => drop(self.groups.pop()),
            Role::Item(Item::Edge(row)) if !self.weights.is_empty() => {
                let count = self.weights.len() as f64;
                let mean: f64 = self.weights.drain(..).map(|weight| weight / count).sum();
                self.collector.attributes.edges.set(row, "weight", &mean.to_string())?;
            }
            _ => {}
        }
        Ok(())
    }
}

impl Reader<'_> {
    fn graph(&mut self, tag: &Tag) -> Result<Role, String> {
        self.graphs += 1;
        if self.graphs > 1 {
            return Ok(Role::Skipped);
        }
        self.is_directed = tag.get(["defaultedgetype"])?[0].as_deref().is_some_and(says_directed);
        self.collector.builder.set_directed(self.is_directed);
        Ok(Role::List)
    }

    fn declare(&mut self, tag: &Tag, is_for_edges: bool) -> Result<(), String> {
        let [id, title, kind] = tag.get(["id", "title", "type"])?;
        let id = id.ok_or("an attribute has no `id`")?;
        let (mut name, kind) = (title.as_deref().unwrap_or(&id), kind.as_deref());
        let attributes = &mut self.collector.attributes;
        if !is_for_edges {
            return self.node_keys.declare(&mut attributes.nodes, &id, name, kind);
        }
        if name.eq_ignore_ascii_case("weight") {
            (name, self.weight_key) = ("weight", id.to_string());
        }
        self.edge_keys.declare(&mut attributes.edges, &id, name, kind)
    }

    fn node(&mut self, tag: &Tag) -> Result<Role, String> {
        let [id, label, parent, start, end] = tag.get(["id", "label", "pid", "start", "end"])?;
        let id = id.ok_or("a node has no `id`")?;
        let item = Item::Node(self.collector.declare_node(&id)?);
        let parent = parent.as_deref().or(self.groups.last().map(String::as_str));
        self.collector.set_built_in(item, "parent", parent)?;
        for (name, value) in [("label", label), ("start", start), ("end", end)] {
            self.collector.set_built_in(item, name, value.as_deref())?;
        }
        self.groups.push(id.into_owned());
        Ok(Role::Item(item))
    }

    fn edge(&mut self, tag: &Tag) -> Result<Role, String> {
        let [id, source, target, weight, direction, label, kind, start, end] =
            tag.get(["id", "source", "target", "weight", "type", "label", "kind", "start", "end"])?;
        let row = self.collector.edge_between([source.as_deref(), target.as_deref()])?;
        self.collector.set_edge_id(row, id.as_deref())?;
        let attributes = &mut self.collector.attributes;
        attributes.push_direction(direction.as_deref().map_or(self.is_directed, says_directed));
        if let Some(weight) = weight {
            attributes.edges.set(row, "weight", weight.trim())?;
        }
        for (name, value) in [("label", label), ("kind", kind), ("start", start), ("end", end)] {
            self.collector.set_built_in(Item::Edge(row), name, value.as_deref())?;
        }
        Ok(Role::Item(Item::Edge(row)))
    }

    fn detail(&mut self, item: Item, name: &str, tag: &Tag) -> Result<(), String> {
        match (name, item) {
            ("attvalue", _) => self.value(item, tag)?,
            ("position", Item::Node(node)) => {
                let values = tag.get(["x", "y", "z"])?.map(|it| it?.trim().parse().ok());
                if let [Some(x), Some(y), z] = values {
                    self.collector.set_position(node, Vec3::new(x, y, z.unwrap_or(0.0)));
                }
            }
            ("color", _) => {
                let [red, green, blue, hex] = tag.get(["r", "g", "b", "hex"])?;
                let channels = [red, green, blue].map(|it| it?.trim().parse::<f32>().ok());
                if let [Some(red), Some(green), Some(blue)] = channels {
                    let hex = colour::hex([red, green, blue, 255.0].map(|it| it.round() as u8));
                    return self.collector.set_built_in(item, "color", Some(&hex));
                }
                self.collector.set_colour(item, hex.as_deref())?;
            }
            ("size" | "thickness" | "shape", _) => {
                let [value] = tag.get(["value"])?;
                self.collector.set_built_in(item, name, value.as_deref().map(str::trim))?;
            }
            ("parent", _) => {
                self.collector.set_built_in(item, name, tag.get(["for"])?[0].as_deref())?;
            }
            ("spell" | "slice", _) => self.spells += 1,
            _ => {}
        }
        Ok(())
    }

    fn value(&mut self, item: Item, tag: &Tag) -> Result<(), String> {
        let [key, id, value, times @ ..] =
            tag.get(["for", "id", "value", "timestamp", "start", "end", "startopen", "endopen"])?;
        let key = key.or(id).ok_or("an <attvalue> has no `for`")?;
        let value = value.unwrap_or_default();
        let is_timed = times.iter().any(Option::is_some);
        self.timed_values += usize::from(is_timed);
        let attributes = &mut self.collector.attributes;
        match item {
            Item::Node(node) => {
                self.node_keys.set(&mut attributes.nodes, node as usize, &key, &value)
            }
            Item::Edge(row) => {
                if is_timed && key == self.weight_key {
                    self.weights
                        .extend(value.trim().parse().ok().filter(|it: &f64| it.is_finite()));
                }
                self.edge_keys.set(&mut attributes.edges, row, &key, &value)
            }
        }
    }

    fn finish(mut self, options: &ReadOptions, report: &mut Report) -> Result<(), String> {
        let warnings = &mut report.warnings;
        let later_graphs = self.graphs.checked_sub(1).ok_or("it holds no <graph>")?;
        warn_count(warnings, later_graphs, "graph", "after the first went unread");
        let rule = "held only for a time; an attribute takes its last value, a weight its mean";
        warn_count(warnings, self.timed_values, "value", rule);
        warn_count(warnings, self.spells, "spell", "went unread; all nodes and edges are present");
        let rows = [self.collector.builder.node_count(), self.collector.edge_count()];
        self.node_keys.fill(&mut self.collector.attributes.nodes, rows[0])?;
        self.edge_keys.fill(&mut self.collector.attributes.edges, rows[1])?;
        self.collector.finish(None, options, report);
        Ok(())
    }
}

/// A `mutual` edge points both ways, and counts as undirected.
fn says_directed(edge_type: &str) -> bool {
    edge_type.eq_ignore_ascii_case("directed")
}
