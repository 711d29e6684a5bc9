//! The JSON of d3, NetworkX, graphology, Gephi Lite and Cytoscape.js, read in one pass whatever
//! the order of the keys.

mod cursor;
mod links;
mod record;
mod write;

use glam::Vec3;

use super::collector::{Collector, Item};
use super::text::Text;
use super::{ReadError, ReadOptions, Report, warn_count};
use crate::graph::{GraphBuilder, colour};
use cursor::{Cursor, Kind};
use links::{Links, id_of};
use record::{Record, Scope};
use write::VIEW_KEY;
pub(super) use write::write;

const ID_NAMES: [&str; 4] = ["id", "key", "Id", "ID"];
const END_NAMES: [[&str; 2]; 4] =
    [["source", "target"], ["from", "to"], ["Source", "Target"], ["src", "dst"]];
const PAIR_NAMES: [&str; 3] = ["source", "target", "weight"];

pub(super) fn recognises(start: &str, extension: &str) -> bool {
    // JSON under a comment or in a Markdown fence should fail as JSON, not be read as a table.
    let lines = super::lines::lines(start).map(str::trim);
    let is_note = |line: &&str| ["//", "/*", "#", "```"].iter().any(|mark| line.starts_with(mark));
    let mut marks = lines
        .filter(|line| !is_note(line))
        .flat_map(str::chars)
        .filter(|character| !character.is_whitespace());
    match (marks.next(), marks.next()) {
        (Some('{'), Some('"' | '}')) | (Some('['), Some('{' | '[' | ']')) => true,
        (Some('{' | '['), second) => second.is_none() || extension == "json",
        _ => false,
    }
}

pub(super) fn read(
    text: &mut Text,
    options: &ReadOptions,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    let mut reader = Reader {
        collector: Collector::new(builder),
        links: Links::default(),
        record: Record::default(),
        found: Found::default(),
    };
    let cursor = &mut Cursor::new(text);
    if cursor.peek()? == b'[' {
        reader.elements(cursor)?;
    } else {
        reader.container(cursor, Place::Top)?;
    }
    cursor.expect_end()?;
    reader.finish(options, report).map_err(|cause| text.name.fault(None, cause))
}

/// An object that may hold nodes and edges.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Top,
    Inner,
    /// Gephi Lite's `graphDataset`, in which edges are known by their keys.
    Dataset,
}

struct Reader<'a> {
    collector: Collector<'a>,
    links: Links,
    record: Record,
    found: Found,
}

#[derive(Default)]
struct Found {
    has_graph: bool,
    is_directed: bool,
    /// In NetworkX files `value` is an ordinary attribute, not the weight.
    is_networkx: bool,
    later_graphs: usize,
    saved_view: Option<String>,
}

impl Reader<'_> {
    fn container(&mut self, cursor: &mut Cursor, place: Place) -> Result<(), ReadError> {
        cursor.members(|cursor, key| {
            let opening = cursor.peek()?;
            let is_dataset = place == Place::Dataset;
            let may_hold_graph = !self.found.has_graph && !self.found.is_networkx;
            match (key, opening) {
                ("nodes" | "vertices", b'[') => self.list(cursor, &["id"], |it| it.node(None))?,
                ("nodes", b'{') => self.map(cursor, |it, id| it.node(Some(id)))?,
                ("links" | "edges", b'[') => {
                    self.list(cursor, &PAIR_NAMES, |it| it.edge(is_dataset))?;
                }
                ("links" | "edges", b'{') => self.map(cursor, |it, _| it.edge(false))?,
                ("adjacency", b'[') => self.adjacency(cursor)?,
                ("elements", b'[') => self.elements(cursor)?,
                ("graphDataset", b'{') => self.container(cursor, Place::Dataset)?,
                ("fullGraph", b'{') if is_dataset => self.container(cursor, place)?,
                ("nodeData" | "nodeRenderingData" | "layout", b'{') if is_dataset => {
                    self.map(cursor, Self::node_data)?;
                }
                ("edgeData" | "edgeRenderingData", b'{') if is_dataset => {
                    self.map(cursor, Self::edge_data)?;
                }
                ("elements", b'{') => self.container(cursor, Place::Inner)?,
                ("graph" | "data", b'{') if place == Place::Top && may_hold_graph => {
                    self.container(cursor, Place::Inner)?;
                }
                ("graphs", b'[') if place == Place::Top => cursor.items(|cursor| {
                    if !self.found.has_graph {
                        return self.container(cursor, Place::Inner);
                    }
                    self.found.later_graphs += 1;
                    cursor.skip()
                })?,
                ("options", b'{') => {
                    self.record.read(cursor, &["type"])?;
                    let kind = self.record.get(Scope::Top, "type");
                    self.found.is_directed |=
                        kind.is_some_and(|kind| matches!(kind.text, "directed" | "mixed"));
                }
                (VIEW_KEY, _) if place == Place::Top => {
                    cursor.compact(self.found.saved_view.insert(String::new()))?;
                }
                ("directed", _) => {
                    let mut value = String::new();
                    cursor.value(&mut value)?;
                    self.found.is_directed = value == "1" || value.eq_ignore_ascii_case("true");
                }
                _ => {
                    self.found.is_networkx |= key == "multigraph";
                    cursor.skip()?;
                }
            }
            Ok(())
        })
    }

    /// Reads each item of an array into the record, for `take`.
    fn list(
        &mut self,
        cursor: &mut Cursor,
        names: &[&str],
        take: impl Fn(&mut Self) -> Result<(), String>,
    ) -> Result<(), ReadError> {
        self.found.has_graph = true;
        cursor.items(|cursor| {
            self.record.read(cursor, names)?;
            take(self).map_err(|cause| cursor.fault(cause))
        })
    }

    /// Reads each member of an object into the record, for `take`.
    fn map(
        &mut self,
        cursor: &mut Cursor,
        take: impl Fn(&mut Self, &str) -> Result<(), String>,
    ) -> Result<(), ReadError> {
        cursor.members(|cursor, key| {
            if cursor.peek()? != b'{' {
                return Err(cursor.unexpected("a node or an edge as an object"));
            }
            self.found.has_graph = true;
            self.record.read(cursor, &PAIR_NAMES)?;
            take(self, key).map_err(|cause| cursor.fault(cause))
        })
    }

    /// Nodes and edges in one array.
    fn elements(&mut self, cursor: &mut Cursor) -> Result<(), ReadError> {
        let mut is_empty = true;
        cursor.items(|cursor| {
            is_empty = false;
            self.record.read(cursor, &PAIR_NAMES)?;
            let group = self.record.get(Scope::Top, "group").map(|group| group.text);
            let is_cytoscape = self.record.scope_of(&["id", "source"]) == Scope::Data;
            self.found.has_graph |= is_cytoscape;
            let is_edge = match group {
                Some("nodes" | "edges") if is_cytoscape => group == Some("edges"),
                _ => ends(&self.record).is_some(),
            };
            let outcome = match is_edge {
                true => self.edge(false),
                false
                    if self.record.first(self.record.scope_of(&ID_NAMES), &ID_NAMES).is_some() =>
                {
                    self.node(None)
                }
                false => Err("an item has neither `source` and `target` nor an `id`".into()),
            };
            outcome.map_err(|cause| cursor.fault(cause))
        })?;
        // Without edges, any list of records could pass for nodes.
        self.found.has_graph |= is_empty || !self.links.is_empty();
        Ok(())
    }

    fn adjacency(&mut self, cursor: &mut Cursor) -> Result<(), ReadError> {
        let mut place = 0;
        cursor.items(|cursor| {
            place += 1;
            self.list(cursor, &["id"], |reader| {
                let Self { record, links, collector, .. } = reader;
                let id = if record.is_object() { record.get(Scope::Top, "id") } else { None };
                let row = links.push_neighbour(place - 1, id.ok_or("a neighbour has no `id`")?)?;
                record.store(&mut collector.attributes.edges, row, Scope::Top, &["id", "key"])
            })
        })
    }

    fn node(&mut self, key: Option<&str>) -> Result<(), String> {
        let Self { record, links, collector, .. } = self;
        let home = record.scope_of(&ID_NAMES);
        let own = key.map(|key| ("id", key));
        let own = own.or_else(|| record.first(home, &ID_NAMES).map(|(name, id)| (name, id_of(id))));
        links.has_node_ids |= own.is_some();
        let node = match own {
            Some((_, id)) => collector.declare_node(id)?,
            None => {
                // Edges refer to a node without an id by name or by index. Names may repeat.
                let name = record.first(home, &["name", "label"]).map(|(_, name)| id_of(name));
                let place = links.listed.len();
                let mut id = name.map_or_else(|| place.to_string(), str::to_owned);
                while collector.builder.find(&id).is_some() {
                    id = format!("{id} ({place})");
                }
                collector.declare_node(&id)?
            }
        };
        links.listed.push(node);
        let axis = |name| record.get(Scope::Position, name)?.text.parse::<f32>().ok();
        if let (Scope::Data, Some(x), Some(y)) = (home, axis("x"), axis("y")) {
            collector.set_position(node, Vec3::new(x, -y, 0.0));
        }
        // NetworkX users keep a position as a list under `pos`.
        let listed =
            record.get(home, "pos").filter(|pos| pos.kind == Kind::Nested).and_then(|pos| {
                match serde_json::from_str::<Vec<f32>>(pos.text).ok()?[..] {
                    [x, y] => Some(Vec3::new(x, y, 0.0)),
                    [x, y, z] => Some(Vec3::new(x, y, z)),
                    _ => None,
                }
            });
        listed.into_iter().for_each(|position| collector.set_position(node, position));
        let used = match (own, listed) {
            (Some((name, _)), Some(_)) => &[name, "pos"][..],
            (Some((name, _)), None) => &[name],
            (None, Some(_)) => &["pos"],
            (None, None) => &[],
        };
        record.store(&mut collector.attributes.nodes, node as usize, home, used)
    }

    fn edge(&mut self, is_keyed: bool) -> Result<(), String> {
        let Self { record, links, collector, .. } = self;
        let lacking = "an edge lacks its `source` or its `target`";
        let (home, [source, target], ends) = ends(record).ok_or(lacking)?;
        let key = if is_keyed { record.get(home, "key") } else { None };
        let row = links.row(key.map(|key| key.text))?;
        links.set_ends(row, ends)?;
        if record.get(home, "undirected").is_some_and(|value| value.text == "true") {
            links.undirected.push(row);
        }
        let used = [source, target, "key", "undirected"];
        record.store(&mut collector.attributes.edges, row, home, &used)
    }

    fn node_data(&mut self, id: &str) -> Result<(), String> {
        let node = self.collector.builder.node(id);
        super::check_size(node as usize + 1, 0)?;
        self.styled_data(Item::Node(node))
    }

    fn edge_data(&mut self, key: &str) -> Result<(), String> {
        let row = self.links.row(Some(key))?;
        self.styled_data(Item::Edge(row))
    }

    fn styled_data(&mut self, item: Item) -> Result<(), String> {
        let colour = self.record.get(Scope::Top, "color").map(|value| value.text);
        let colour = colour.filter(|text| colour::parse(text).is_some());
        self.collector.set_colour(item, colour)?;
        let (columns, row) = item.within(&mut self.collector.attributes);
        self.record.store(columns, row, Scope::Top, colour.map(|_| "color").as_slice())
    }

    fn finish(self, options: &ReadOptions, report: &mut Report) -> Result<(), String> {
        let Self { mut collector, links, found, .. } = self;
        if !found.has_graph {
            return Err(
                "this JSON holds no graph: no `nodes`, `links`, `edges` or `elements`".into()
            );
        }
        report.saved_view = found.saved_view;
        warn_count(
            &mut report.warnings,
            found.later_graphs,
            "graph",
            "after the first went unread",
        );
        links.finish(&mut collector, found.is_directed, &mut report.warnings)?;
        collector.finish((!found.is_networkx).then_some("value"), options, report);
        Ok(())
    }
}

/// Where a record has the ends of an edge, under which names, and what they are.
fn ends(record: &Record) -> Option<(Scope, [&'static str; 2], [record::Value<'_>; 2])> {
    [Scope::Top, Scope::Data].into_iter().find_map(|scope| {
        END_NAMES.into_iter().find_map(|names| {
            Some((scope, names, [record.get(scope, names[0])?, record.get(scope, names[1])?]))
        })
    })
}
