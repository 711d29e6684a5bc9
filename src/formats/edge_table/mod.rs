//! An edge in each row: edge lists (SNAP, KONECT, NetworkX) and CSV or TSV edge tables.

mod columns;
mod dictionary;
mod direction;
mod header;
mod plain_rows;
mod preamble;

use std::borrow::Cow;

use columns::Columns;
pub(super) use columns::ends_and_weight;
use header::Header;
pub(super) use header::named_ends;
use plain_rows::PlainRows;
use preamble::Preamble;
pub(super) use preamble::{COLUMN_COMMENTS, LONE_NODES_COMMENT, declares_ends};

use super::cell::{self, DecimalMark};
use super::table::{
    Attributes, BLANKS, ReadRows, Row, Table, Taken, names_totals, title_warning, totals_warning,
};
use super::text::Text;
use super::{Format, ReadError, ReadOptions, Report, check_size, keyed, warn_count};
use crate::graph::{EdgeQueue, GraphBuilder};

pub(super) fn read(
    text: &mut Text,
    options: &ReadOptions,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    let table = Table::new(
        text,
        options.delimiter.or((report.format == Format::EdgeList).then_some(BLANKS)),
    );
    let preamble = Preamble::new(&table.sample.comments);
    let warnings = &mut report.warnings;
    let columns = Columns::choose(&table, &preamble, options, warnings)
        .map_err(|cause| text.name.fault(None, cause))?;
    warnings.extend(title_warning(text, columns.title));
    builder.set_directed(preamble.is_directed);
    let direction = direction::find(&columns.names, columns.body);

    let [source, target] = columns.ends.map(Some);
    let taken =
        [source, target, columns.weight, columns.row_numbers, columns.dictionary, direction];
    let weight_mark = columns.weight_mark(table.delimiter, warnings);
    let mut reader = RowReader {
        edges: EdgeQueue::new(builder),
        columns: &columns,
        preamble: &preamble,
        weight_mark,
        plain_rows: PlainRows::new(&columns, table.delimiter, weight_mark)
            .filter(|_| direction.is_none() && !preamble.is_bipartite),
        attributes: Attributes::new(&columns.names, &taken, columns.body, table.delimiter),
        direction_column: direction,
        keyed: keyed::Attributes::default(),
        counts: Counts::default(),
    };
    let after_line = columns.header_row.or(columns.title.last()).map_or(0, |row| row.line);
    table.read_rows(text, after_line, warnings, &mut reader)?;
    reader.finish(warnings);
    // Totals stand in the last row, so their name is one of the two newest nodes.
    let mut newest = (0..builder.node_count() as u32).rev().take(2).map(|node| builder.id(node));
    warnings.extend(newest.find(|id| names_totals(id)).map(totals_warning));
    warnings.extend(float_id_warning(&columns, builder));
    if options.header.is_none() {
        review_first_row(text, &columns, builder, warnings)?;
    }
    let roles = ["source", "target", "weight"].into_iter().zip(taken);
    report
        .columns
        .extend(roles.filter_map(|(role, column)| Some((role, columns.describe(column?)))));
    if options.weight.is_some()
        && let Some(key) = columns.weight_key
    {
        report.columns.push(("weight", key.to_owned()));
    }
    Ok(())
}

/// pandas writes whole numbers as `7.0` in a column with gaps, and as `7` in the other.
fn float_id_warning(columns: &Columns, builder: &GraphBuilder) -> Option<String> {
    let ids = columns.body.iter().flat_map(|row| columns.ends.map(|end| row.cell(end)));
    let mut wholes = ids.filter_map(|id| id.strip_suffix(".0"));
    let whole = wholes.find(|id| id.parse::<i64>().is_ok() && builder.find(id).is_some())?;
    Some(format!("ids are text, so {whole} and {whole}.0 are two nodes"))
}

/// Reports what was guessed about the first row, now that all ids are known.
fn review_first_row(
    text: &Text,
    columns: &Columns,
    builder: &GraphBuilder,
    warnings: &mut Vec<String>,
) -> Result<(), ReadError> {
    let Some(first) = columns.header_row.or(columns.body.first()) else { return Ok(()) };
    let names = columns.ends.map(|column| first.cell(column));
    let row = cell::quoted(&names.join(", "));
    match columns.header {
        Header::Guessed
            if names.iter().any(|name| !cell::is_number(name) && builder.find(name).is_some()) =>
        {
            let cause = format!(
                "{row} looks like a header but names a node; give option `header=true` or option `header=false`"
            );
            return Err(text.name.fault(first.line, cause));
        }
        Header::Guessed => {
            warnings.push(format!("took {row} for a header (option `header=false` overrules)"))
        }
        Header::Absent
            if columns.body.len() > 2
                && !names.into_iter().any(cell::is_number)
                && !header::recurs(columns.body) =>
        {
            warnings.push(format!("took {row} for an edge (option `header=true` overrules)"));
        }
        Header::Absent | Header::Certain => {}
    }
    Ok(())
}

#[derive(Default)]
struct Counts {
    repeated_headers: usize,
    half_edges: usize,
    rows_without_ends: usize,
    missing_weights: usize,
    capped_weights: usize,
}

struct RowReader<'a> {
    edges: EdgeQueue<'a>,
    columns: &'a Columns<'a>,
    preamble: &'a Preamble,
    weight_mark: DecimalMark,
    plain_rows: Option<PlainRows>,
    attributes: Attributes,
    direction_column: Option<usize>,
    /// The directions, and what the dictionaries hold.
    keyed: keyed::Attributes,
    counts: Counts,
}

impl ReadRows for RowReader<'_> {
    #[inline]
    fn read(&mut self, row: Row) -> Result<(), String> {
        let Columns { names, ends, weight, dictionary, header_row, .. } = self.columns;
        row.check_width(names.len())?;
        if header_row.is_some_and(|header| row.0.iter().map(Cow::as_ref).eq(&header.cells)) {
            self.counts.repeated_headers += 1;
            return Ok(());
        }
        let (source, target) = (row.cell(ends[0]), row.cell(ends[1]));
        if source.is_empty() || target.is_empty() {
            return self.read_lone_node(row, source, target);
        }
        let edge = if self.preamble.is_bipartite {
            self.edges.push(&format!("r{source}"), &format!("c{target}"))
        } else {
            self.edges.push(source, target)
        };
        if let Some(column) = weight {
            self.read_weight(edge, row.cell(*column))?;
        }
        if let Some(column) = dictionary {
            self.read_dictionary(edge, row.cell(*column))?;
        }
        if let Some(column) = self.direction_column {
            self.keyed.push_direction(direction::parse(row.cell(column))?);
        }
        self.attributes.set(edge, row)?;
        check_size(self.edges.flushed_node_count(), edge + 1)
    }

    fn read_plain_rows(&mut self, lines: &str) -> Taken {
        // Near a limit the rows go one by one, so that the error names its line.
        let most = [self.edges.most_nodes(), self.edges.edge_count()].map(|it| it + lines.len());
        let mut taken = Taken::default();
        let Some(rows) = self.plain_rows.filter(|_| check_size(most[0], most[1]).is_ok()) else {
            return taken;
        };
        loop {
            let (first_row, mut weights) = (self.edges.edge_count(), Vec::new());
            let rest = &lines[taken.bytes..];
            let batch = self.edges.push_numbered(|ends| rows.parse(rest, ends, &mut weights));
            for (row, weight) in (first_row..).zip(weights) {
                self.edges.set_weight(row, weight);
            }
            (taken.bytes, taken.lines) = (taken.bytes + batch.bytes, taken.lines + batch.lines);
            if batch.lines < plain_rows::BATCH_ROWS {
                return taken;
            }
        }
    }
}

impl RowReader<'_> {
    #[cold]
    fn read_lone_node(&mut self, row: Row, source: &str, target: &str) -> Result<(), String> {
        let [first, second] = self.columns.ends;
        if row.0.len() <= first.max(second) && !self.preamble.allows_lone_nodes {
            let found = cell::quoted(&row.0.join(" "));
            return Err(format!(
                "expected a source and a target, but found only {found} (see option `delimiter`)"
            ));
        }
        match (source, target) {
            ("", "") => self.counts.rows_without_ends += 1,
            _ => {
                let (side, id) = if target.is_empty() { ("r", source) } else { ("c", target) };
                let side = if self.preamble.is_bipartite { side } else { "" };
                self.edges.builder().node(&format!("{side}{id}"));
                self.counts.half_edges += usize::from(!self.preamble.allows_lone_nodes);
            }
        }
        check_size(self.edges.flushed_node_count(), 0)
    }

    fn read_weight(&mut self, edge: usize, text: &str) -> Result<(), String> {
        match self.weight_mark.parse(text).filter(|weight| !weight.is_nan()) {
            Some(weight) => {
                self.counts.capped_weights += usize::from((weight as f32).is_infinite());
                self.edges.set_weight(edge, cell::capped(weight));
            }
            None if cell::is_missing(text) => self.counts.missing_weights += 1,
            None => {
                return Err(format!(
                    "the weight {} is not a number (option `weight=none` reads no weights)",
                    cell::quoted(text)
                ));
            }
        }
        Ok(())
    }

    fn read_dictionary(&mut self, edge: usize, text: &str) -> Result<(), String> {
        let entries = dictionary::entries(if text.is_empty() { "{}" } else { text });
        for (key, value) in entries
            .ok_or_else(|| format!("{} is no dictionary of attributes", cell::quoted(text)))?
        {
            if Some(key) == self.columns.weight_key {
                self.read_weight(edge, value)?;
            } else {
                self.keyed.edges.set(edge, key, value)?;
            }
        }
        Ok(())
    }

    fn finish(mut self, warnings: &mut Vec<String>) {
        for column in self.attributes.finish() {
            self.edges.builder().add_edge_column(column);
        }
        self.keyed.finish(self.edges.builder(), warnings);
        let counts = self.counts;
        warn_count(
            warnings,
            counts.repeated_headers,
            "row",
            "repeated the header and gave no edge",
        );
        warn_count(
            warnings,
            counts.half_edges,
            "row",
            "named only one end, giving a node and no edge",
        );
        warn_count(warnings, counts.rows_without_ends, "row", "named neither end and gave no edge");
        warn_count(warnings, counts.missing_weights, "edge", "had no weight and got 1");
        warn_count(warnings, counts.capped_weights, "weight", "had to be capped at 3.4e38");
    }
}
