//! Gathers a graph from GraphML, GEXF, GML or JSON, where weights, positions and colours may come as
//! ordinary attributes.

use std::mem::take;

use glam::Vec3;

use super::keyed::{Attributes, Columns};
use super::{ReadOptions, Report, cell, check_size, warn_count};
use crate::graph::{Column, ColumnKind, GraphBuilder, colour};

/// A node or an edge, by its row.
#[derive(Clone, Copy)]
pub(super) enum Item {
    Node(u32),
    Edge(usize),
}

impl Item {
    /// The columns of its kind, and its row in them.
    pub fn within(self, attributes: &mut Attributes) -> (&mut Columns, usize) {
        match self {
            Self::Node(node) => (&mut attributes.nodes, node as usize),
            Self::Edge(row) => (&mut attributes.edges, row),
        }
    }
}

pub(super) struct Collector<'a> {
    pub builder: &'a mut GraphBuilder,
    pub attributes: Attributes,
    /// The attributes that the format itself defines, such as `label` and `color`.
    built_in: Attributes,
    is_declared: Vec<bool>,
    repeated_nodes: usize,
    has_positions: bool,
    edge_count: usize,
    /// The prefix and the first number, as long as the edge ids are just consecutive numbers.
    numbering: Option<(&'static str, usize)>,
}

impl<'a> Collector<'a> {
    pub fn new(builder: &'a mut GraphBuilder) -> Self {
        Self {
            builder,
            attributes: Attributes::default(),
            built_in: Attributes::default(),
            is_declared: Vec::new(),
            repeated_nodes: 0,
            has_positions: false,
            edge_count: 0,
            numbering: None,
        }
    }

    pub fn declare_node(&mut self, id: &str) -> Result<u32, String> {
        let node = self.builder.node(id);
        self.is_declared.resize(self.builder.node_count(), false);
        self.repeated_nodes += usize::from(self.is_declared[node as usize]);
        self.is_declared[node as usize] = true;
        check_size(self.builder.node_count(), 0).map(|()| node)
    }

    pub fn edge(&mut self, [source, target]: [u32; 2]) -> Result<usize, String> {
        self.edge_count += 1;
        check_size(self.builder.node_count(), self.edge_count)?;
        Ok(self.builder.edge(source, target))
    }

    /// Adds an edge by the ids of its ends, which must both be given.
    pub fn edge_between(&mut self, ends: [Option<&str>; 2]) -> Result<usize, String> {
        let [Some(source), Some(target)] = ends else {
            return Err("an edge lacks its `source` or its `target`".into());
        };
        let ends = [source, target].map(|id| self.builder.node(id));
        self.edge(ends)
    }

    /// Keeps the ids of the edges, unless they are consecutive, like `0, 1, 2` or `e1, e2, e3`.
    /// Call it for every edge, in order.
    pub fn set_edge_id(&mut self, row: usize, id: Option<&str>) -> Result<(), String> {
        let fits = |&(prefix, first): &(&str, usize)| {
            id.and_then(|id| id.strip_prefix(prefix)?.parse().ok()) == Some(first + row)
        };
        if row == 0 {
            self.numbering = [("", 0), ("", 1), ("e", 0), ("e", 1)].into_iter().find(fits);
        }
        if let Some((prefix, first)) = self.numbering.take_if(|numbering| !fits(numbering)) {
            for row in 0..row {
                let id = format!("{prefix}{}", first + row);
                self.set_built_in(Item::Edge(row), "edge_id", Some(&id))?;
            }
        }
        if self.numbering.is_none() {
            self.set_built_in(Item::Edge(row), "edge_id", id)?;
        }
        Ok(())
    }

    pub fn edge_count(&self) -> usize {
        self.edge_count
    }

    /// Sets what the format itself defines. An attribute of the same name gets a suffix.
    pub fn set_built_in(
        &mut self,
        item: Item,
        name: &str,
        text: Option<&str>,
    ) -> Result<(), String> {
        let Some(text) = text else { return Ok(()) };
        let (columns, row) = item.within(&mut self.built_in);
        let index = columns.index(name)?;
        let kind = matches!(name, "label" | "parent").then_some(ColumnKind::Text);
        columns.set_as(row, index, text, kind)
    }

    pub fn set_colour(&mut self, item: Item, text: Option<&str>) -> Result<(), String> {
        self.set_built_in(item, "color", text.and_then(colour::parse).map(colour::hex).as_deref())
    }

    pub fn set_position(&mut self, node: u32, position: Vec3) {
        if position.is_finite() {
            self.builder.set_position(node, position);
            self.has_positions = true;
        }
    }

    /// Takes weights, positions and colours out of the attributes, and hands all to the builder.
    /// A column of numbers named `other_weight` serves if none is named `weight`.
    pub fn finish(
        mut self,
        other_weight: Option<&str>,
        options: &ReadOptions,
        report: &mut Report,
    ) {
        let node_count = self.builder.node_count();
        let mut nodes: Vec<_> = take(&mut self.attributes.nodes).finish().collect();
        let mut edges: Vec<_> = take(&mut self.attributes.edges).finish().collect();
        if let Some(weights) = self.take_weights(&mut edges, other_weight, options) {
            report.columns.push(("weight", weights.name().to_owned()));
            for row in 0..self.edge_count {
                self.attributes.set_weight(
                    self.builder,
                    row,
                    weights.text(row).unwrap_or_default(),
                );
            }
        }
        if !self.has_positions {
            self.take_positions(&mut nodes);
        }
        take_colours(&mut nodes, node_count);
        take_colours(&mut edges, self.edge_count);
        merged(self.built_in.nodes, nodes).for_each(|column| self.builder.add_node_column(column));
        merged(self.built_in.edges, edges).for_each(|column| self.builder.add_edge_column(column));

        let warnings = &mut report.warnings;
        self.attributes.finish(self.builder, warnings);
        warn_count(
            warnings,
            self.repeated_nodes,
            "node",
            "repeated an earlier id and merged with it",
        );
        let declared = self.is_declared.iter().filter(|&&is_declared| is_declared).count();
        if declared > 0 {
            warn_count(warnings, node_count - declared, "node", "appeared only among the edges");
        }
    }

    fn take_weights(
        &self,
        columns: &mut Vec<Column>,
        other_weight: Option<&str>,
        options: &ReadOptions,
    ) -> Option<Column> {
        let has_number = |column: &&Column| {
            (0..self.edge_count).any(|row| column.text(row).is_some_and(cell::is_number))
        };
        // Files made from a CSV have their numbers in quotes.
        let has_only_numbers = |column: &&Column| {
            (0..self.edge_count).filter_map(|row| column.text(row)).all(cell::is_number)
        };
        let chosen = match options.weight.as_deref() {
            Some("none") => None,
            Some(name) => Column::named(columns, name).filter(has_number),
            None => Column::named(columns, "weight")
                .filter(has_number)
                .or_else(|| Column::named(columns, other_weight?).filter(has_only_numbers)),
        };
        let index =
            chosen.and_then(|chosen| columns.iter().position(|it| std::ptr::eq(it, chosen)));
        index.map(|index| columns.remove(index))
    }

    fn take_positions(&mut self, columns: &mut Vec<Column>) {
        let node_count = self.builder.node_count();
        let number = |text: &str| text.trim().parse::<f32>().ok().filter(|it| it.is_finite());
        let [Some(x), Some(y), z] = ["x", "y", "z"].map(|name| {
            Column::named(columns, name).filter(|column| {
                (0..node_count).filter_map(|node| column.text(node)).all(|it| number(it).is_some())
            })
        }) else {
            return;
        };
        for node in 0..node_count {
            let value = |column: &Column| column.text(node).and_then(number);
            if let (Some(x), Some(y)) = (value(x), value(y)) {
                self.set_position(node as u32, Vec3::new(x, y, z.and_then(value).unwrap_or(0.0)));
            }
        }
        let taken = [Some(x), Some(y), z].map(|column| column.map(|it| it.name().to_owned()));
        columns.retain(|column| !taken.iter().flatten().any(|name| name == column.name()));
    }
}

/// Turns Gephi's `r`, `g` and `b` into `color`.
fn take_colours(columns: &mut Vec<Column>, row_count: usize) {
    const CHANNELS: [&str; 3] = ["r", "g", "b"];
    let find = |name| Column::named_exactly(columns, name);
    let ([Some(red), Some(green), Some(blue)], None) = (CHANNELS.map(find), find("color")) else {
        return;
    };
    let mut colours = Column::new("color");
    for row in 0..row_count {
        match [red, green, blue].map(|channel| channel.text(row).map(str::parse)) {
            [Some(Ok(red)), Some(Ok(green)), Some(Ok(blue))] => {
                colours.set(row, &colour::hex([red, green, blue, 255]));
            }
            [None, None, None] => {}
            _ => return,
        }
    }
    columns.retain(|column| !CHANNELS.contains(&column.name()));
    columns.push(colours);
}

fn merged(built_in: Columns, mut attributes: Vec<Column>) -> impl Iterator<Item = Column> {
    let built_in: Vec<_> = built_in.finish().collect();
    for column in &built_in {
        if let Some(index) = attributes.iter().position(|other| other.name() == column.name()) {
            let mut name = column.name().to_owned();
            while attributes.iter().any(|other| other.name() == name) {
                name += "_attribute";
            }
            attributes[index].rename(name);
        }
    }
    built_in.into_iter().chain(attributes)
}
