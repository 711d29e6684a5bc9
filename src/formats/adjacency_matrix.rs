//! Tables with a row and a column for each node, and a weight where they meet.

use foldhash::{HashMap, HashSet};

use super::cell::{self, DecimalMark};
use super::edge_table::named_ends;
use super::table::{SampleRow, Table, names_totals, title_warning, totals_warning};
use super::text::Text;
use super::{ReadError, ReadOptions, Report, check_size, numbered, warn_count};
use crate::graph::GraphBuilder;

/// Edge tables seldom have more columns than this.
const WIDE: usize = 8;

/// Whether a table is a matrix rather than a table of edges.
pub(super) fn fits(text: &Text, delimiter: Option<u8>, options: &ReadOptions) -> bool {
    let table = Table::new(text, delimiter);
    options.source.is_none()
        && options.target.is_none()
        && Shape::new(&table.sample.rows).is_some_and(|shape| shape.is_plausible())
}

pub(super) fn read(
    text: &mut Text,
    options: &ReadOptions,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    let table = Table::new(text, options.delimiter);
    let shape = Shape::new(&table.sample.rows);
    let shape = shape.ok_or_else(|| text.name.fault(None, "it holds no matrix"))?;
    let warnings = &mut report.warnings;
    warnings.extend(title_warning(text, shape.title));
    if options.format.is_none() && !shape.has_matching_names() {
        warnings.push(
            "took the table for an adjacency matrix (option `source` and option `target` overrule)"
                .into(),
        );
    }
    let (side, width) = (usize::from(shape.has_row_names), shape.width);
    match shape.names {
        Some(names) => names.iter().for_each(|name| _ = builder.node(cell::unescape_formula(name))),
        None if shape.has_row_names => {}
        None => numbered::add_nodes(builder, "", 1, width),
    }
    if shape.names.is_some() && builder.node_count() < width {
        return Err(text.name.fault(shape.last_top_line, "two columns have the same name"));
    }
    let sampled = shape.body.iter().flat_map(|row| row.cells.iter().skip(side).map(String::as_str));
    let mark = DecimalMark::detect(sampled, table.delimiter);
    let allows_short_rows = shape.allows_short_rows || text.known_delimiter.is_some();
    let by_lower_case: HashMap<_, _> =
        shape.names.into_iter().flatten().map(|name| name.to_lowercase()).zip(0..).collect();
    let (mut entries, mut row_count, mut matched_rows) = (Vec::new(), 0, 0);
    table.for_each_row(text, shape.last_top_line, warnings, |row| {
        row.check_width(side + width)?;
        if row.0.len() < side + width && !allows_short_rows {
            return Err(numbered::too_few_message(width, row.0.len() - side, "columns"));
        }
        let source = match row.cell(0) {
            _ if !shape.has_row_names => row_count as u32,
            name => (builder.find(name))
                .or_else(|| by_lower_case.get(&name.to_lowercase()).copied())
                .unwrap_or_else(|| builder.node(name)),
        };
        matched_rows += usize::from((source as usize) < width);
        for column in 0..row.0.len().min(side + width) - side {
            let value = row.cell(side + column);
            if value != "0" && !cell::is_missing(value) {
                let weight = numbered::weight(&mark.normalise(value))?;
                entries.extend((weight != 0.0).then_some(([source, column as u32], weight)));
            }
        }
        row_count += 1;
        check_size(builder.node_count(), entries.len())
    })?;
    let has_two_sides = shape.names.is_some() && builder.node_count() > width;
    if !has_two_sides && (row_count != width || builder.node_count() != width) {
        let hint = match shape.names.and_then(<[_]>::last) {
            Some(name) if names_totals(name) => "delete the column of totals",
            _ => "is it cut off?",
        };
        let cause = format!("the matrix has {width} columns but {row_count} rows; {hint}");
        return Err(text.name.fault(None, cause));
    }
    let last_ones = [width, builder.node_count()].into_iter().filter_map(|end| end.checked_sub(1));
    // `All` is the name that pandas gives its margins.
    let mut last_ids = last_ones.map(|node| builder.id(node as u32));
    warnings.extend(last_ids.find(|&id| id == "All" || names_totals(id)).map(totals_warning));
    if matched_rows > 0 {
        warn_count(
            warnings,
            row_count - matched_rows,
            "row",
            "of the matrix had no column of the same name",
        );
    }
    let is_symmetric = is_symmetric(&mut entries);
    builder.set_directed(!is_symmetric && !has_two_sides);
    let is_weighted = entries.iter().any(|&(_, weight)| weight != 1.0);
    for ([source, target], weight) in entries {
        if !is_symmetric || source <= target {
            let edge = builder.edge(source, target);
            if is_weighted {
                builder.set_weight(edge, weight);
            }
        }
    }
    Ok(())
}

fn is_symmetric(entries: &mut [([u32; 2], f32)]) -> bool {
    entries.sort_by_key(|&(ends, _)| ends);
    entries.iter().all(|&([row, column], weight)| {
        let mirror = entries.binary_search_by_key(&[column, row], |&(ends, _)| ends);
        mirror.is_ok_and(|index| entries[index].1 == weight)
    })
}

struct Shape<'a> {
    title: &'a [SampleRow],
    /// The cell above the rows' names.
    corner: Option<&'a str>,
    /// The names of the columns.
    names: Option<&'a [String]>,
    /// The line of the column names, or else the last line of the title.
    last_top_line: u64,
    has_row_names: bool,
    /// Rows may omit trailing empty cells, as in a triangular matrix.
    allows_short_rows: bool,
    width: usize,
    body: &'a [SampleRow],
}

impl<'a> Shape<'a> {
    fn new(rows: &'a [SampleRow]) -> Option<Self> {
        let (title, rows) = rows.split_at(rows.iter().position(|row| row.filled().count() > 1)?);
        let (top, below) = rows.split_first()?;
        let top_cells = &top.cells[..=top.cells.iter().rposition(|cell| !cell.is_empty())?];
        let is_value = |text: &str| cell::is_missing(text) || cell::is_number(text);
        let lacks_corner =
            !below.is_empty() && below.iter().all(|row| row.cells.len() == top.cells.len() + 1);
        let has_corner = !lacks_corner
            && (top.cell(0).is_empty()
                || below.iter().any(|row| !is_value(row.cell(0)))
                || (!is_value(top.cell(0)) && top.filled().skip(1).all(is_value)));
        let has_names = lacks_corner || has_corner || !top.filled().all(is_value);
        let names = has_names.then(|| &top_cells[usize::from(has_corner)..]);
        let body = if has_names { below } else { rows };
        let last_top_row = if has_names { Some(top) } else { title.last() };
        Some(Self {
            title,
            corner: has_corner.then(|| top.cell(0)),
            names,
            last_top_line: last_top_row.map_or(0, |row| row.line),
            has_row_names: lacks_corner || has_corner,
            allows_short_rows: body
                .iter()
                .rev()
                .skip(1)
                .any(|row| row.cells.len() < top_cells.len()),
            width: names.unwrap_or(top_cells).len(),
            body,
        })
    }

    fn values(&self) -> impl Iterator<Item = &str> {
        let rows =
            self.body.iter().flat_map(|row| row.cells.iter().skip(self.has_row_names.into()));
        rows.map(String::as_str).filter(|text| !cell::is_missing(text))
    }

    /// Whether the names down the side are among those along the top, once each.
    fn has_matching_names(&self) -> bool {
        let mut names: HashSet<_> =
            self.names.into_iter().flatten().map(|name| name.to_lowercase()).collect();
        let fits = |name: &str| names.remove(&name.to_lowercase()) || names_totals(name);
        self.has_row_names && self.body.iter().map(|row| row.cell(0)).all(fits)
    }

    fn is_plausible(&self) -> bool {
        let (width, height) = (self.width, self.body.len());
        // A few words among the numbers are errors in a matrix, not a sign of an edge table.
        let numbers = self.values().filter(|text| cell::is_number(text)).count();
        let allowed_words = if self.has_matching_names() { numbers / 4 } else { 0 };
        if self.names.is_some_and(|names| named_ends(names).is_some())
            || self.values().count() > numbers + allowed_words
        {
            return false;
        }
        if self.has_row_names {
            let has_text_names = self.body.iter().all(|row| !cell::is_number(row.cell(0)));
            let is_square = height == width && (width > 2 || has_text_names);
            let has_two_sides = self.corner == Some("") && has_text_names && width > 2;
            let is_start = width > 2 && height > 1 && (has_text_names || self.corner.is_some());
            return has_two_sides || (self.has_matching_names() && (is_square || is_start));
        }
        let value = |row: usize, column| DecimalMark::Point.parse(self.body[row].cell(column));
        let is_binary = self.values().all(|text| matches!(text.parse(), Ok(0.0_f32 | 1.0)));
        let has_zero_diagonal =
            (0..height).all(|row| value(row, row).is_none_or(|value| value == 0.0));
        let is_symmetric = || {
            (0..height).all(|row| (0..row).all(|column| value(row, column) == value(column, row)))
        };
        let is_sized =
            (height == width && width > 2) || (width > WIDE && (2..width).contains(&height));
        is_sized
            && match width {
                3 => is_binary || (has_zero_diagonal && is_symmetric()),
                _ => {
                    is_binary
                        || has_zero_diagonal
                        || is_symmetric()
                        || (width > WIDE && height == width)
                }
            }
    }
}
