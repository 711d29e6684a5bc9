//! Matrix Market. A square matrix links its indices; any other links rows to columns.

use super::lines::{for_each_line, lines};
use super::numbered::{self, whole};
use super::text::Text;
use super::{ReadError, ReadOptions, Report, cell, check_size};
use crate::graph::{EdgeQueue, GraphBuilder};

pub(super) fn recognises(start: &str, extension: &str) -> bool {
    let mut lines = lines(start).map(str::trim).filter(|line| !line.is_empty());
    let is_numeric = |line: &str| line.split_ascii_whitespace().all(|word| whole(word).is_ok());
    lines.next().is_some_and(|first| {
        Banner::parse(first).is_some()
            || (extension == "mtx" && (first.starts_with('%') || is_numeric(first)))
    })
}

pub(super) fn read(
    text: &mut Text,
    _options: &ReadOptions,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    let mut matrix = Matrix::default();
    for_each_line(text, |number, line| matrix.read_line(number, line.trim()))?;
    matrix
        .finish(builder, &mut report.warnings)
        .map_err(|(line, cause)| text.name.fault(line, cause))
}

#[derive(Default)]
struct Banner {
    is_dense: bool,
    is_complex: bool,
    is_symmetric: bool,
    lacks_diagonal: bool,
}

impl Banner {
    fn parse(line: &str) -> Option<Self> {
        let (name, rest) =
            line.strip_prefix('%')?.trim_start_matches(['%', ' ']).split_at_checked(12)?;
        let rest = name.eq_ignore_ascii_case("matrixmarket").then(|| rest.to_lowercase())?;
        Some(Self {
            is_dense: rest.contains("array"),
            is_complex: rest.contains("complex"),
            is_symmetric: rest.contains("symmetric") || rest.contains("hermitian"),
            lacks_diagonal: rest.contains("skew"),
        })
    }
}

#[derive(Clone, Copy)]
struct Size {
    line: u64,
    rows: usize,
    columns: usize,
    entries: usize,
}

#[derive(Default)]
struct Matrix {
    banner: Banner,
    size: Option<Size>,
    /// Rows and columns as the file numbers them.
    entries: Vec<[u32; 2]>,
    values: Vec<f32>,
    /// The first line with an entry beyond the size.
    outside_line: Option<u64>,
    /// The row and column, from 0, of a dense matrix's next value, and how many came before.
    next_cell: [usize; 2],
    dense_count: usize,
}

type Fault = (Option<u64>, String);

impl Matrix {
    fn read_line(&mut self, number: u64, line: &str) -> Result<(), String> {
        let is_first = self.size.is_none() && self.entries.is_empty();
        if line.is_empty() || line.starts_with(['%', '#']) {
            if is_first && let Some(banner) = Banner::parse(line) {
                self.banner = banner;
            }
            return Ok(());
        }
        let mut words = line.split_ascii_whitespace();
        if is_first && let Some(size) = self.parse_size(number, line)? {
            self.size = Some(size);
            self.next_cell = [self.banner.lacks_diagonal.into(), 0];
        } else if self.banner.is_dense
            && let Some(size) = self.size
        {
            while let Some(value) = self.value(&mut words)? {
                self.push_dense(size, value)?;
            }
        } else {
            let mut next = || whole(words.next().unwrap_or_default());
            let (row, column) = (next()?, next()?);
            check_size(row.max(column), self.entries.len() + 1)?;
            if self.size.is_some_and(|size| row > size.rows || column > size.columns) {
                self.outside_line.get_or_insert(number);
            }
            self.entries.push([row as u32, column as u32]);
            self.values.extend(self.value(&mut words)?);
            if !self.values.is_empty() && self.values.len() != self.entries.len() {
                return Err("some entries have a value and some have none".into());
            }
        }
        Ok(())
    }

    fn parse_size(&self, line: u64, text: &str) -> Result<Option<Size>, String> {
        let numbers: Result<Vec<_>, _> = text.split_ascii_whitespace().take(4).map(whole).collect();
        let Banner { is_dense, is_symmetric, lacks_diagonal, .. } = self.banner;
        let (rows, columns, entries) = match numbers.as_deref() {
            Ok(&[rows, columns, entries]) if !is_dense => (rows, columns, entries),
            Ok(&[rows, columns]) if is_dense => {
                check_size(rows.max(columns), 0)?;
                let triangle = rows * (rows + 1) / 2 - if lacks_diagonal { rows } else { 0 };
                (rows, columns, if is_symmetric { triangle } else { rows * columns })
            }
            _ if is_dense => {
                return Err(format!("expected `rows columns`, but found {}", cell::quoted(text)));
            }
            _ => return Ok(None),
        };
        check_size(rows.max(columns), 0)?;
        Ok(Some(Size { line, rows, columns, entries }))
    }

    /// A complex value counts by its magnitude.
    fn value<'a>(&self, words: &mut impl Iterator<Item = &'a str>) -> Result<Option<f32>, String> {
        let Some(real) = words.next().map(numbered::weight).transpose()? else { return Ok(None) };
        if !self.banner.is_complex {
            return Ok(Some(real));
        }
        Ok(Some(real.hypot(numbered::weight(words.next().unwrap_or_default())?).min(f32::MAX)))
    }

    fn push_dense(&mut self, size: Size, value: f32) -> Result<(), String> {
        if self.dense_count == size.entries {
            return Err(format!("it holds more than the {} values it declares", size.entries));
        }
        self.dense_count += 1;
        let [row, column] = self.next_cell;
        if value != 0.0 {
            self.entries.push([row as u32 + 1, column as u32 + 1]);
            self.values.push(value);
        }
        let below_diagonal = column + 1 + usize::from(self.banner.lacks_diagonal);
        let top = if self.banner.is_symmetric { below_diagonal } else { 0 };
        self.next_cell = if row + 1 < size.rows { [row + 1, column] } else { [top, column + 1] };
        check_size(0, self.entries.len())
    }

    /// Takes the supposed size line for an entry if the other entries fit neither its bounds nor
    /// its count.
    fn reconsider_size(&mut self) {
        if let Some(Size { rows, columns, entries, .. }) = self.size
            && self.outside_line.is_some()
            && !self.values.is_empty()
            && entries != self.entries.len()
            && (rows != columns || rows <= 1)
        {
            self.entries.insert(0, [rows as u32, columns as u32]);
            self.values.insert(0, entries as f32);
            self.size = None;
        }
    }

    fn finish(
        mut self,
        builder: &mut GraphBuilder,
        warnings: &mut Vec<String>,
    ) -> Result<(), Fault> {
        self.reconsider_size();
        builder.set_directed(!self.banner.is_symmetric);
        if let Some(size) = self.size {
            self.check(size, warnings)?;
            self.add_sized(size, builder, warnings);
        } else if self.entries.is_empty() {
            return Err((None, "it ends before the size line".into()));
        } else {
            warnings.push("the matrix has no size line; read its entries as edges".into());
            let mut edges = EdgeQueue::new(builder);
            for [row, column] in &self.entries {
                edges.push(&row.to_string(), &column.to_string());
            }
        }
        self.values.iter().enumerate().for_each(|(edge, &value)| builder.set_weight(edge, value));
        Ok(())
    }

    fn check(&self, size: Size, warnings: &mut Vec<String>) -> Result<(), Fault> {
        let Size { line, rows, columns, entries } = size;
        let at_size = |cause| (Some(line), cause);
        let found = if self.banner.is_dense { self.dense_count } else { self.entries.len() };
        if self.outside_line.is_some() {
            let cause = format!("the entry lies outside the {rows} by {columns} matrix");
            return Err((self.outside_line, cause));
        } else if found < entries {
            return Err(at_size(numbered::too_few_message(entries, found, "entries")));
        } else if self.banner.is_symmetric && rows != columns {
            return Err(at_size("a symmetric matrix must be square".into()));
        } else if found > entries {
            warnings.push(format!("the matrix declares {entries} entries; read all {found}"));
        }
        let nodes = if rows == columns { rows } else { rows + columns };
        numbered::check_declared(nodes, 2 * found).map_err(at_size)
    }

    fn add_sized(&self, size: Size, builder: &mut GraphBuilder, warnings: &mut Vec<String>) {
        let first = u32::from(!self.entries.as_flattened().contains(&0));
        if first == 0 {
            warnings.push("the matrix is numbered from 0, not from 1".into());
        }
        let count = |side: usize, declared: usize| {
            let needed = self.entries.iter().map(|entry| (entry[side] + 1 - first) as usize);
            needed.fold(declared, usize::max)
        };
        let (rows, columns) = (count(0, size.rows), count(1, size.columns));
        let mut column_offset = 0;
        if size.rows == size.columns {
            numbered::add_nodes(builder, "", first as usize, rows.max(columns));
        } else {
            numbered::add_nodes(builder, "r", first as usize, rows);
            numbered::add_nodes(builder, "c", first as usize, columns);
            builder.set_directed(false);
            column_offset = rows as u32;
        }
        for [row, column] in &self.entries {
            builder.edge(row - first, column - first + column_offset);
        }
    }
}
