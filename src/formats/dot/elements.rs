//! Nodes, edges and attributes, as DOT's statements make them.

use foldhash::HashMap;

use super::lexer::Value;
use super::values::{self, LAYOUT_ATTRIBUTES, SCALE_ATTRIBUTE};
use crate::formats::keyed::Attributes;
use crate::formats::{Report, cell, check_size, warn_count};
use crate::graph::GraphBuilder;

const POINTS_PER_INCH: f32 = 72.0;
/// Edges between subgraphs and default attributes let a small file expand to fill the memory.
/// Each limit is a fixed part plus a part for each time that the file mentions a node.
const FREE_EDGES: usize = 20_000_000;
const EDGES_PER_MENTION: usize = 2;
const FREE_VALUES: usize = 50_000_000;
const VALUES_PER_MENTION: usize = 64;
const FREE_BYTES: usize = 256 << 20;
const BYTES_PER_MENTION: usize = 128;

pub(super) type Setting = (String, Value);

/// Marks the values that a node already has and that a weaker attribute must not overwrite.
#[derive(Clone, Copy, Default)]
struct Given {
    fill: bool,
    size: bool,
    cluster: bool,
}

pub(super) struct Elements<'b> {
    pub graph_name: String,
    pub is_directed: bool,
    pub is_strict: bool,
    builder: &'b mut GraphBuilder,
    weight_name: &'b str,
    attributes: Attributes,
    given: Vec<Given>,
    edge_is_directed: Vec<bool>,
    /// The edges that a later statement can name again: all of a strict graph, else those with keys.
    row_of_edge: HashMap<([u32; 2], u32), u32>,
    keys: HashMap<String, u32>,
    scale: f32,
    mentions: usize,
    edge_count: usize,
    value_count: usize,
    literal_bytes: usize,
    copied_bytes: usize,
    has_weights: bool,
    unusable_positions: usize,
}

impl<'b> Elements<'b> {
    pub fn new(builder: &'b mut GraphBuilder, weight_name: &'b str) -> Self {
        Self {
            graph_name: String::new(),
            is_directed: false,
            is_strict: false,
            builder,
            weight_name,
            attributes: Attributes::default(),
            given: Vec::new(),
            edge_is_directed: Vec::new(),
            row_of_edge: HashMap::default(),
            keys: HashMap::default(),
            scale: 1.0,
            mentions: 0,
            edge_count: 0,
            value_count: 0,
            literal_bytes: 0,
            copied_bytes: 0,
            has_weights: false,
            unusable_positions: 0,
        }
    }

    pub fn set_graph(&mut self, name: &str, value: &Value) {
        if name == SCALE_ATTRIBUTE {
            self.scale =
                value.raw.parse().ok().filter(|scale: &f32| scale.is_normal()).unwrap_or(1.0);
        }
    }

    /// The node of this name, and whether it is new.
    #[inline]
    pub fn node(&mut self, name: &str) -> Result<(u32, bool), String> {
        self.mentions += 1;
        let node = self.builder.node(name);
        let is_new = node as usize == self.given.len();
        if is_new {
            self.given.push(Given::default());
            check_size(self.given.len(), 0)?;
        }
        Ok((node, is_new))
    }

    /// A node belongs to the first cluster that mentions it.
    pub fn set_cluster(&mut self, node: u32, cluster: &str) -> Result<(), String> {
        if std::mem::replace(&mut self.given[node as usize].cluster, true) {
            return Ok(());
        }
        self.count_copy(cluster.len())?;
        self.attributes.nodes.set(node as usize, "cluster", cluster)
    }

    pub fn set_node(&mut self, node: u32, (name, value): &Setting) -> Result<(), String> {
        self.count_value(name, value)?;
        let (row, columns) = (node as usize, &mut self.attributes.nodes);
        let given = &mut self.given[row];
        match name.as_str() {
            "color" if given.fill => return Ok(()),
            // An empty value, or the label `\N`, cancels an inherited default.
            name if value.raw.is_empty() || (name == "label" && value.raw == "\\N") => {
                let was_filled = name == "fillcolor" && std::mem::take(&mut given.fill);
                columns.unset(row, if was_filled { "color" } else { name });
                return Ok(());
            }
            "label" => {
                let names = [('N', self.builder.id(node)), ('G', &self.graph_name)];
                let label = value.label(&names);
                columns.set(row, name, &label)?;
                return self.count_copy(label.len().saturating_sub(value.raw.len()));
            }
            "pos" => match values::position(&value.raw, self.scale) {
                Some(position) => self.builder.set_position(node, position),
                None => self.unusable_positions += 1,
            },
            "color" | "fillcolor" => {
                given.fill = name == "fillcolor";
                let colour = values::colour(&value.raw).map_or_else(|| value.text(), Into::into);
                return columns.set(row, "color", &colour);
            }
            "size" => given.size = true,
            "width" if !given.size => {
                let radius = value
                    .raw
                    .parse()
                    .map(|inches: f32| inches * POINTS_PER_INCH / 2.0 / self.scale);
                if let Some(radius) = radius.ok().filter(|radius| radius.is_finite()) {
                    columns.set(row, "size", &radius.to_string())?;
                }
            }
            _ => {}
        }
        if LAYOUT_ATTRIBUTES.contains(&name.as_str()) {
            return Ok(());
        }
        columns.set(row, name, &value.text())
    }

    /// Checks that `count` more edges stay within the limits.
    #[inline]
    pub fn expect_edges(&mut self, count: usize) -> Result<(), String> {
        self.edge_count = self.edge_count.saturating_add(count);
        if self.edge_count > FREE_EDGES + EDGES_PER_MENTION * self.mentions {
            return Err(format!("subgraphs as edge ends imply more than {FREE_EDGES} edges"));
        }
        check_size(0, self.edge_count)
    }

    /// The row of the edge, and whether it is new.
    #[inline]
    pub fn edge(&mut self, [tail, head]: [u32; 2], key: Option<&str>) -> (usize, bool) {
        if self.is_strict || key.is_some() {
            let key = match key {
                Some(key) if !self.is_strict => {
                    let next = self.keys.len() as u32;
                    *self.keys.entry(key.to_owned()).or_insert(next)
                }
                _ => 0,
            };
            let ends = if self.is_directed || tail < head { [tail, head] } else { [head, tail] };
            let next = self.edge_is_directed.len();
            let row = *self.row_of_edge.entry((ends, key)).or_insert(next as u32) as usize;
            if row != next {
                return (row, false);
            }
        }
        self.edge_is_directed.push(self.is_directed);
        (self.builder.edge(tail, head), true)
    }

    pub fn set_edge(
        &mut self,
        row: usize,
        ends: [u32; 2],
        (name, value): &Setting,
    ) -> Result<(), String> {
        self.count_value(name, value)?;
        let columns = &mut self.attributes.edges;
        match name.as_str() {
            name if name == self.weight_name => {
                self.has_weights = self.has_weights || cell::is_number(value.raw.trim());
                self.attributes.set_weight(self.builder, row, &value.raw);
            }
            "dir" if matches!(value.raw.as_str(), "none" | "forward") => {
                self.edge_is_directed[row] = value.raw == "forward";
            }
            "label" if value.raw.contains('\\') => {
                let [tail, head] = ends.map(|end| self.builder.id(end));
                let edge = [tail, if self.is_directed { "->" } else { "--" }, head].concat();
                let names = [('T', tail), ('H', head), ('E', &edge), ('G', &self.graph_name)];
                let label = value.label(&names);
                columns.set(row, name, &label)?;
                self.count_copy(edge.len() + label.len().saturating_sub(value.raw.len()))?;
            }
            "label" => columns.set(row, name, &value.label(&[]))?,
            "color" => {
                let colour = values::colour(&value.raw).map_or_else(|| value.text(), Into::into);
                columns.set(row, name, &colour)?;
            }
            name if name == "key" || LAYOUT_ATTRIBUTES.contains(&name) => {}
            _ => columns.set(row, name, &value.text())?,
        }
        Ok(())
    }

    /// Text that is written out in the file raises the limit on copies by its own size.
    pub fn count_literal(&mut self, (name, value): &Setting) {
        self.literal_bytes += name.len() + value.raw.len();
    }

    pub fn count_copy(&mut self, bytes: usize) -> Result<(), String> {
        self.copied_bytes += bytes;
        if self.copied_bytes > FREE_BYTES + self.literal_bytes + BYTES_PER_MENTION * self.mentions {
            let mebibytes = FREE_BYTES >> 20;
            return Err(format!(
                "defaults and subgraphs imply more than {mebibytes} MiB of copies"
            ));
        }
        Ok(())
    }

    fn count_value(&mut self, name: &str, value: &Value) -> Result<(), String> {
        self.count_copy(name.len() + value.raw.len())?;
        self.value_count += 1;
        if self.value_count > FREE_VALUES + VALUES_PER_MENTION * self.mentions {
            return Err(format!(
                "defaults and lists imply more than {FREE_VALUES} attribute values"
            ));
        }
        Ok(())
    }

    pub fn finish(mut self, report: &mut Report) {
        report.columns.extend(self.has_weights.then(|| ("weight", self.weight_name.to_owned())));
        let warnings = &mut report.warnings;
        let repeats = self.edge_count - self.edge_is_directed.len();
        warn_count(
            warnings,
            repeats,
            "edge",
            "merged with an earlier one, by `strict` or by `key`",
        );
        warn_count(warnings, self.unusable_positions, "position", "could not be read as `x,y`");
        self.builder.set_directed(self.is_directed);
        self.edge_is_directed.into_iter().for_each(|own| self.attributes.push_direction(own));
        self.attributes.finish(self.builder, warnings);
    }
}
