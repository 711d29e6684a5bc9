//! Tables with a node in each row, joined on its id: attributes, positions or both.

use glam::Vec3;

use super::cell::{self, DecimalMark};
use super::table::{
    Attributes, Row, SampleRow, Table, find_named, title_warning, usual_width, values,
};
use super::text::Text;
use super::{ReadError, Report, check_size, warn_count};
use crate::graph::GraphBuilder;

const ID_NAMES: [&str; 6] = ["id", "nodeid", "node", "key", "vertex", "name"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Adds nodes, attributes and any positions.
    Nodes,
    /// Only sets the positions of existing nodes.
    Positions,
}

/// Each axis with its column, if the table has it.
struct Axes([Option<(usize, DecimalMark)>; 3]);

pub(super) fn read(
    text: &mut Text,
    purpose: Purpose,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    let table = Table::new(text, None);
    let (title, header, body) = split(&table.sample.rows, builder);
    let unnamed: &[&str] =
        if purpose == Purpose::Nodes { &["id", "label"] } else { &["id", "x", "y", "z"] };
    let names = header.map(|row| row.cells.clone()).unwrap_or_else(|| {
        let width = body.iter().map(|row| row.cells.len()).max().unwrap_or(1);
        (0..width)
            .map(|column| unnamed.get(column).copied().unwrap_or_default().to_owned())
            .collect()
    });
    let axes = Axes::find(&names, body, table.delimiter, purpose);
    let [x, y, z] = axes.0.map(|axis| axis.map(|(column, _)| column));
    if purpose == Purpose::Positions && x.is_none() {
        return Err(text.name.fault(None, "a table of positions needs the columns id, x and y"));
    }
    let id_column = id_column(&names, [x, y, z], body, |id| builder.find(id).is_some());
    let mut attributes =
        Attributes::new(&names, &[Some(id_column), x, y, z], body, table.delimiter);
    let warnings = &mut report.warnings;
    warnings.extend(title_warning(text, title));

    let known_nodes = builder.node_count();
    let mut is_listed = vec![false; known_nodes];
    let (mut nameless, mut repeated, mut foreign) = (0, 0, 0);
    let after_line = header.or(title.last()).map_or(0, |row| row.line);
    table.for_each_row(text, after_line, warnings, |row| {
        row.check_width(names.len())?;
        let (id, position) = (row.cell(id_column), axes.read(row)?);
        if id.is_empty() {
            nameless += 1;
            return Ok(());
        }
        let node =
            if purpose == Purpose::Nodes { Some(builder.node(id)) } else { builder.find(id) };
        let Some(node) = node else {
            foreign += 1;
            return Ok(());
        };
        if purpose == Purpose::Nodes {
            attributes.set(node as usize, row)?;
        } else if position.is_none() {
            return Ok(());
        }
        if let Some(position) = position {
            builder.set_position(node, position);
        }
        is_listed.resize(builder.node_count(), false);
        repeated += usize::from(std::mem::replace(&mut is_listed[node as usize], true));
        check_size(builder.node_count(), 0)
    })?;

    let file = &text.name.0;
    let unlisted = is_listed.iter().filter(|&&is_listed| !is_listed).count();
    if known_nodes > 0 && unlisted == known_nodes {
        let example =
            body.first().map(|row| format!(", such as {},", cell::quoted(row.cell(id_column))));
        let cause =
            format!("none of its ids{} is a node of the graph", example.unwrap_or_default());
        return Err(text.name.fault(None, cause));
    }
    warn_count(warnings, nameless, "row", &format!("of {file} had no id and gave no node"));
    warn_count(
        warnings,
        repeated,
        "row",
        &format!("of {file} repeated an id; the later values hold"),
    );
    warn_count(warnings, foreign, "row", &format!("of {file} named no node of the graph"));
    warn_count(
        warnings,
        builder.node_count() - known_nodes,
        "node",
        &format!("of {file} had no edge"),
    );
    let lack = if purpose == Purpose::Nodes { "row" } else { "position" };
    warn_count(warnings, unlisted, "node", &format!("had no {lack} in {file}"));
    if purpose == Purpose::Nodes {
        report.columns.push(("node id", names[id_column].clone()));
    }
    attributes.finish().for_each(|column| builder.update_node_column(column));
    Ok(())
}

/// The title, the header and the rest.
fn split<'a>(
    rows: &'a [SampleRow],
    builder: &GraphBuilder,
) -> (&'a [SampleRow], Option<&'a SampleRow>, &'a [SampleRow]) {
    let (width, _) = usual_width(rows);
    let is_header = |row: &SampleRow| {
        find_named(&row.cells, &ID_NAMES).is_some() && row.filled().count() >= width.min(2)
    };
    let is_data = |row: &SampleRow| {
        builder.find(cell::unescape_formula(row.cell(0))).is_some() || cell::is_number(row.cell(0))
    };
    let top =
        rows.iter().take_while(|row| !is_data(row)).take(20).position(is_header).unwrap_or_else(
            || {
                rows.iter()
                    .position(|row| is_data(row) || row.filled().count() >= width.min(2))
                    .unwrap_or(0)
            },
        );
    let header = rows.get(top).filter(|row| {
        let is_named = ID_NAMES[..2].iter().any(|name| row.cell(0).eq_ignore_ascii_case(name));
        is_named || !(is_data(row) || row.filled().any(cell::is_number) && !is_header(row))
    });
    (&rows[..top], header, &rows[top + usize::from(header.is_some())..])
}

/// The column named like an id if it holds known ids, or else the one that holds most.
pub(super) fn id_column(
    names: &[String],
    axes: [Option<usize>; 3],
    body: &[SampleRow],
    is_node: impl Fn(&str) -> bool,
) -> usize {
    let matches = |column: usize| {
        let ids = body.iter().map(|row| cell::unescape_formula(row.cell(column)));
        ids.filter(|id| is_node(id)).collect::<foldhash::HashSet<_>>().len()
    };
    let named = find_named(names, &ID_NAMES);
    let others = (0..names.len()).rev().filter(|&column| !axes.contains(&Some(column)));
    let best =
        || others.max_by_key(|&column| matches(column)).filter(|&column| matches(column) > 0);
    named.filter(|&column| matches(column) > 0).or_else(best).or(named).unwrap_or(0)
}

impl Axes {
    fn find(names: &[String], body: &[SampleRow], delimiter: u8, purpose: Purpose) -> Self {
        let axes = ["x", "y", "z"].map(|axis| {
            let column = find_named(names, &[axis])?;
            let is_usable =
                purpose == Purpose::Positions || values(body, column).all(cell::is_number);
            is_usable.then(|| (column, DecimalMark::detect(values(body, column), delimiter)))
        });
        Self(if axes[..2].contains(&None) { [None; 3] } else { axes })
    }

    /// None if the row leaves x or y out.
    fn read(&self, row: Row) -> Result<Option<Vec3>, String> {
        let mut coordinates = [None; 3];
        for (coordinate, &(column, mark)) in coordinates.iter_mut().zip(self.0.iter().flatten()) {
            let text = row.cell(column);
            *coordinate =
                mark.parse(text).map(|value| value as f32).filter(|value| value.is_finite());
            if coordinate.is_none() && !cell::is_missing(text) {
                return Err(format!(
                    "the coordinate {} is not a finite number",
                    cell::quoted(text)
                ));
            }
        }
        let [x, y, z] = coordinates;
        Ok(x.zip(y).map(|(x, y)| Vec3::new(x, y, z.unwrap_or(0.0))))
    }
}
