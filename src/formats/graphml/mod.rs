//! GraphML, with nested graphs and the drawing that yEd stores in it.

mod write;
mod yed;

use super::collector::{Collector, Item};
use super::text::Text;
use super::xml::{self, Keys, Tag, Visitor};
use super::{ReadError, ReadOptions, Report, warn_count};
use crate::graph::GraphBuilder;
pub(super) use write::write;

pub(super) fn recognises(start: &str, _extension: &str) -> bool {
    xml::has_root(start, "graphml")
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
        data_key: String::new(),
        is_plain_data: false,
        graphics: yed::Graphics::default(),
        groups: Vec::new(),
        counts: Counts::default(),
    };
    xml::walk(text, &mut reader)?;
    reader.finish(options, report).map_err(|cause| text.name.fault(None, cause))
}

#[derive(Clone, Copy)]
enum Role {
    Document,
    Root,
    Key { is_for_nodes: bool, is_for_edges: bool },
    Default { is_for_nodes: bool, is_for_edges: bool },
    Graph { is_directed: bool },
    GraphData,
    Node { node: u32, is_directed: bool },
    Edge { row: usize, is_directed: bool },
    Data(Item),
    Graphics(Item, yed::Part),
    Skipped,
}

struct Reader<'a> {
    collector: Collector<'a>,
    node_keys: Keys,
    edge_keys: Keys,
    data_key: String,
    /// Whether the open `data` has had no child element.
    is_plain_data: bool,
    graphics: yed::Graphics,
    /// The ids of the enclosing nodes. The last is the parent of the next node.
    groups: Vec<String>,
    counts: Counts,
}

#[derive(Default)]
struct Counts {
    graphs: usize,
    graph_attributes: usize,
    hyperedges: usize,
    locators: usize,
    ports: usize,
}

impl Visitor for Reader<'_> {
    type Role = Role;
    const DOCUMENT: Role = Role::Document;

    fn open(&mut self, parent: Role, name: &str, tag: &Tag) -> Result<Role, String> {
        Ok(match (parent, name) {
            (Role::Document, "graphml") => Role::Root,
            (Role::Document, _) => return Err(format!("expected <graphml>, not <{name:.60}>")),
            (Role::Root | Role::Graph { .. }, "key") => self.key(tag)?,
            (Role::Key { is_for_nodes, is_for_edges }, "default") => {
                Role::Default { is_for_nodes, is_for_edges }
            }
            (Role::Root, "graph") => self.outer_graph(tag)?,
            (Role::Node { is_directed, .. } | Role::Edge { is_directed, .. }, "graph") => {
                Role::Graph { is_directed: edge_default(tag)?.unwrap_or(is_directed) }
            }
            (Role::Graph { is_directed }, "node") => self.node(tag, is_directed)?,
            (Role::Graph { is_directed }, "edge") => self.edge(tag, is_directed)?,
            (Role::Graph { .. }, "data") => Role::GraphData,
            (Role::Node { node, .. }, "data") => self.data(tag, Item::Node(node))?,
            (Role::Edge { row, .. }, "data") => self.data(tag, Item::Edge(row))?,
            (Role::Graph { .. }, "hyperedge") => {
                self.counts.hyperedges += 1;
                Role::Skipped
            }
            (Role::Graph { .. } | Role::Node { .. }, "locator") => {
                self.counts.locators += 1;
                Role::Skipped
            }
            (Role::Node { .. }, "port") => {
                self.counts.ports += 1;
                Role::Skipped
            }
            (Role::Data(item), _) => {
                self.is_plain_data = false;
                self.open_graphics(item, yed::Part::Other, name, tag)?
            }
            (Role::Graphics(item, part), _) => self.open_graphics(item, part, name, tag)?,
            (Role::Root | Role::Node { .. } | Role::Edge { .. }, "node" | "edge") => {
                return Err(format!("<{name}> must lie directly within a <graph>"));
            }
            _ => Role::Skipped,
        })
    }

    fn close(&mut self, role: Role, content: &str) -> Result<(), String> {
        let attributes = &mut self.collector.attributes;
        match role {
            Role::Data(Item::Node(node)) if self.is_plain_data => {
                self.node_keys.set(
                    &mut attributes.nodes,
                    node as usize,
                    &self.data_key,
                    content,
                )?;
            }
            Role::Data(Item::Edge(row)) if self.is_plain_data => {
                self.edge_keys.set(&mut attributes.edges, row, &self.data_key, content)?;
            }
            Role::Graphics(item, yed::Part::Label) => {
                self.graphics.label(&mut self.collector, item, content)?;
            }
            Role::Default { is_for_nodes, is_for_edges } => {
                [(is_for_nodes, &mut self.node_keys), (is_for_edges, &mut self.edge_keys)]
                    .into_iter()
                    .filter(|(applies, _)| *applies)
                    .for_each(|(_, keys)| keys.set_default(content));
            }
            Role::Node { .. } => drop(self.groups.pop()),
            Role::GraphData if !content.trim().is_empty() => self.counts.graph_attributes += 1,
            _ => {}
        }
        Ok(())
    }
}

impl Reader<'_> {
    fn key(&mut self, tag: &Tag) -> Result<Role, String> {
        let [id, domain, name, kind] = tag.get(["id", "for", "attr.name", "attr.type"])?;
        let id = id.ok_or("a key has no `id`")?;
        let (name, kind) = (name.as_deref().unwrap_or(&id), kind.as_deref());
        let is_for = |wanted| domain.as_deref().is_none_or(|it| it == wanted || it == "all");
        let (is_for_nodes, is_for_edges) = (is_for("node"), is_for("edge"));
        let attributes = &mut self.collector.attributes;
        if is_for_nodes {
            self.node_keys.declare(&mut attributes.nodes, &id, name, kind)?;
        }
        if is_for_edges {
            // Gephi calls the label of an edge `Edge Label`.
            let name = if name == "Edge Label" { "label" } else { name };
            self.edge_keys.declare(&mut attributes.edges, &id, name, kind)?;
        }
        Ok(Role::Key { is_for_nodes, is_for_edges })
    }

    fn outer_graph(&mut self, tag: &Tag) -> Result<Role, String> {
        self.counts.graphs += 1;
        if self.counts.graphs > 1 {
            return Ok(Role::Skipped);
        }
        let is_directed = edge_default(tag)?.unwrap_or(false);
        self.collector.builder.set_directed(is_directed);
        Ok(Role::Graph { is_directed })
    }

    fn node(&mut self, tag: &Tag, is_directed: bool) -> Result<Role, String> {
        // Neo4j writes `labels` here, and `label` on edges.
        let [id, labels] = tag.get(["id", "labels"])?;
        let id = id.ok_or("a node has no `id`")?;
        let node = self.collector.declare_node(&id)?;
        if let Some(labels) = labels {
            self.collector.attributes.nodes.set(node as usize, "labels", &labels)?;
        }
        let parent = self.groups.last().map(String::as_str);
        self.collector.set_built_in(Item::Node(node), "parent", parent)?;
        self.groups.push(id.into_owned());
        Ok(Role::Node { node, is_directed })
    }

    fn edge(&mut self, tag: &Tag, is_directed: bool) -> Result<Role, String> {
        let [id, source, target, directed, label, source_port, target_port] =
            tag.get(["id", "source", "target", "directed", "label", "sourceport", "targetport"])?;
        let row = self.collector.edge_between([source.as_deref(), target.as_deref()])?;
        self.collector.set_edge_id(row, id.as_deref())?;
        for (name, port) in [("sourceport", source_port), ("targetport", target_port)] {
            self.collector.set_built_in(Item::Edge(row), name, port.as_deref())?;
        }
        let own = directed.map(|text| text == "1" || text.eq_ignore_ascii_case("true"));
        self.collector.attributes.push_direction(own.unwrap_or(is_directed));
        if let Some(label) = label {
            self.collector.attributes.edges.set(row, "label", &label)?;
        }
        Ok(Role::Edge { row, is_directed })
    }

    fn data(&mut self, tag: &Tag, item: Item) -> Result<Role, String> {
        let [key] = tag.get(["key"])?;
        self.data_key.clear();
        self.data_key.push_str(&key.ok_or("a <data> has no `key`")?);
        self.is_plain_data = true;
        self.graphics = yed::Graphics::default();
        Ok(Role::Data(item))
    }

    fn open_graphics(
        &mut self,
        item: Item,
        parent: yed::Part,
        name: &str,
        tag: &Tag,
    ) -> Result<Role, String> {
        let part = self.graphics.open(&mut self.collector, item, parent, name, tag)?;
        Ok(part.map_or(Role::Skipped, |part| Role::Graphics(item, part)))
    }

    fn finish(self, options: &ReadOptions, report: &mut Report) -> Result<(), String> {
        let Self { mut collector, counts, .. } = self;
        let later_graphs = counts.graphs.checked_sub(1).ok_or("it holds no <graph>")?;
        let (node_count, edge_count) = (collector.builder.node_count(), collector.edge_count());
        self.node_keys.fill(&mut collector.attributes.nodes, node_count)?;
        self.edge_keys.fill(&mut collector.attributes.edges, edge_count)?;
        let warnings = &mut report.warnings;
        warn_count(warnings, later_graphs, "graph", "after the first went unread");
        warn_count(warnings, counts.hyperedges, "hyperedge", "went unread");
        warn_count(
            warnings,
            counts.ports,
            "port",
            "went unread, but for the names that edges give",
        );
        warn_count(warnings, counts.locators, "reference", "to other files went unread");
        warn_count(
            warnings,
            counts.graph_attributes,
            "attribute",
            "of the whole graph went unread",
        );
        collector.finish(None, options, report);
        Ok(())
    }
}

/// Whether a graph says that its edges are directed.
fn edge_default(tag: &Tag) -> Result<Option<bool>, String> {
    let [direction] = tag.get(["edgedefault"])?;
    Ok(direction.map(|direction| direction.eq_ignore_ascii_case("directed")))
}
