//! Which column of an edge table plays which role.

use super::dictionary;
use super::header::{self, Header};
use super::preamble::Preamble;
use crate::formats::ReadOptions;
use crate::formats::cell::{self, DecimalMark};
use crate::formats::table::{
    BLANKS, SampleRow, Table, find_named, numeric_share, simplified, usual_width, values,
};

const WEIGHT_NAMES: [&str; 6] = ["weight", "weights", "edgeweight", "gewicht", "poids", "peso"];
/// These are weights only if they hold numbers.
const LIKELY_WEIGHT_NAMES: [&str; 5] = ["value", "w", "wt", "strength", "count"];
const ROW_NUMBER_NAMES: [&str; 8] = ["", "id", "index", "row", "no", "nr", "unnamed0", "edgeid"];

pub(super) struct Columns<'a> {
    /// One for each column; empty where it has none.
    pub names: Vec<String>,
    pub ends: [usize; 2],
    pub weight: Option<usize>,
    pub row_numbers: Option<usize>,
    /// NetworkX's dictionary of attributes.
    pub dictionary: Option<usize>,
    /// The key of the weight in that dictionary.
    pub weight_key: Option<&'a str>,
    pub header: Header,
    /// The sampled rows, split into title, header and body.
    pub title: &'a [SampleRow],
    pub header_row: Option<&'a SampleRow>,
    pub body: &'a [SampleRow],
}

/// The columns of the ends and of the weight, in a table whose names and cells are known.
pub(in crate::formats) fn ends_and_weight(
    names: &[String],
    body: &[SampleRow],
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<([usize; 2], Option<usize>), String> {
    let mut columns = Columns {
        names: names.to_vec(),
        ends: [0, 1],
        weight: None,
        row_numbers: None,
        dictionary: None,
        weight_key: None,
        header: Header::Certain,
        title: &[],
        header_row: None,
        body,
    };
    let chosen = [&options.source, &options.target].map(Option::as_deref);
    columns.choose_ends(chosen, true, warnings)?;
    let weight = match options.weight.as_deref() {
        Some("none") => None,
        Some(choice) => Some(columns.resolve("weight", choice)?),
        None => columns.named_weight(warnings),
    };
    Ok((columns.ends, weight))
}

impl<'a> Columns<'a> {
    pub fn choose(
        table: &'a Table,
        preamble: &Preamble,
        options: &'a ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Self, String> {
        let rows = &table.sample.rows;
        let chosen = [&options.source, &options.target, &options.weight].map(Option::as_deref);
        let is_name = |choice: &&str| choice.parse::<usize>().is_err() && *choice != "none";
        let chosen_names: Vec<_> = chosen.into_iter().flatten().filter(is_name).collect();
        let commented = header::commented_names(&table.sample, table.delimiter);
        let is_declared = preamble.is_konect || preamble.allows_lone_nodes || commented.is_some();
        let (title, header) = match options.header {
            None if is_declared => (0, Header::Absent),
            wanted => header::locate(rows, wanted, &chosen_names),
        };
        let header_row = if header == Header::Absent { None } else { rows.get(title) };
        let body = &rows[title + usize::from(header_row.is_some())..];
        let mut names = header_row.map(|row| row.cells.clone()).or(commented).unwrap_or_default();
        let has_names = !names.is_empty();
        if !has_names {
            names.resize(
                body.iter().map(|row| row.cells.len()).max().unwrap_or(0).max(2),
                String::new(),
            );
        } else if header::has_row_names(&rows[title..]) {
            names.insert(0, String::new());
        }
        if preamble.is_konect && !has_names {
            names.resize(4, String::new());
            names[3] = "time".into();
        }
        let has_dictionary = table.delimiter == BLANKS
            && values(body, 2).next().is_some_and(|text| text.starts_with('{'));
        let dictionary = has_dictionary.then_some(2);
        let is_key = |name: &&str| {
            let texts = dictionary.into_iter().flat_map(|column| values(body, column));
            texts.filter_map(dictionary::entries).flatten().any(|(key, _)| key == *name)
        };
        let weight_key = chosen[2].map_or(Some("weight"), |choice| Some(choice).filter(is_key));
        let title = &rows[..title];
        let mut columns = Self {
            names,
            ends: [0, 1],
            weight: None,
            row_numbers: None,
            dictionary,
            weight_key,
            header,
            title,
            header_row,
            body,
        };
        columns.choose_ends([chosen[0], chosen[1]], has_names, warnings)?;
        columns.weight = match chosen[2] {
            Some("none") => None,
            Some(_) if weight_key.is_some() => None,
            Some(choice) => Some(columns.resolve("weight", choice)?),
            None if has_names => columns.named_weight(warnings),
            None if preamble.is_konect => values(body, 2).next().is_some().then_some(2),
            None => columns.unnamed_weight(warnings),
        };
        if !has_names && !preamble.allows_lone_nodes && dictionary.is_none() {
            columns.warn_of_ragged_rows(warnings);
        }
        Ok(columns)
    }

    /// The column's name, or else its number.
    pub fn describe(&self, column: usize) -> String {
        let name = &self.names[column];
        if name.is_empty() { format!("column {}", column + 1) } else { name.clone() }
    }

    pub fn weight_mark(&self, delimiter: u8, warnings: &mut Vec<String>) -> DecimalMark {
        let Some(column) = self.weight else { return DecimalMark::Point };
        let mark = DecimalMark::detect(values(self.body, column), delimiter);
        let mut marked = values(self.body, column).filter(|text| text.contains([',', '.']));
        if marked.clone().all(DecimalMark::is_ambiguous)
            && let Some(text) = marked.find(|text| text.contains(','))
        {
            warnings.push(format!(
                "read the weight {text} as {}, and the others alike",
                mark.normalise(text)
            ));
        }
        mark
    }

    fn resolve(&self, option: &str, choice: &str) -> Result<usize, String> {
        let names = || self.names.iter();
        let numbered = choice.parse().ok().filter(|number| (1..=self.names.len()).contains(number));
        let found = (numbered.map(|number| number - 1))
            .or_else(|| names().position(|name| name == choice))
            .or_else(|| names().position(|name| name.to_lowercase() == choice.to_lowercase()));
        found.ok_or_else(|| {
            let known: Vec<_> =
                (0..self.names.len().min(30)).map(|column| self.describe(column)).collect();
            format!("option `{option}={choice}` names no column; there are: {}", known.join(", "))
        })
    }

    fn choose_ends(
        &mut self,
        chosen: [Option<&str>; 2],
        has_names: bool,
        warnings: &mut Vec<String>,
    ) -> Result<(), String> {
        let source = chosen[0].map(|choice| self.resolve("source", choice)).transpose()?;
        let target = chosen[1].map(|choice| self.resolve("target", choice)).transpose()?;
        let named = header::named_ends(&self.names);
        if self.names.len() > 2 && self.body.len() > 1 && header::has_row_numbers(self.body) {
            let is_text =
                |column| numeric_share(self.body, column) < Some(0.5) && self.dictionary.is_none();
            let name = simplified(&self.names[0]);
            let is_named_so = has_names && ROW_NUMBER_NAMES.contains(&name.as_str());
            if is_named_so || (named.is_none() && is_text(1) && is_text(2)) {
                self.row_numbers = (source != Some(0) && target != Some(0)).then_some(0);
            } else if !has_names && chosen == [None; 2] && self.body.len() > 3 {
                warnings.push("took column 1 for the sources; if it numbers the rows, give option `source=2` option `target=3`".into());
            }
        }
        let weight = find_named(&self.names, &WEIGHT_NAMES);
        let first_free = |other: Option<usize>| {
            (0..self.names.len())
                .find(|&column| ![self.row_numbers, weight, other].contains(&Some(column)))
        };
        let usual = |end: usize, other: Option<usize>| {
            let pair = named.map(|pair| [pair[end], pair[1 - end]]).into_iter().flatten();
            pair.into_iter().find(|&column| Some(column) != other).or_else(|| first_free(other))
        };
        let source = source.or_else(|| usual(0, target));
        self.ends =
            match (source, target.or_else(|| usual(1, source))) {
                (Some(source), Some(target)) if source != target => [source, target],
                _ => return Err(
                    "an edge needs two different columns; see option `source`, option `target` and option `delimiter`"
                        .into(),
                ),
            };
        let is_ambiguous = has_names && named.is_none() && self.names.len() > 2;
        if chosen.contains(&None)
            && (is_ambiguous || (named.is_none() && self.row_numbers.is_some()))
        {
            let [source, target] = self.ends.map(|column| cell::quoted(&self.describe(column)));
            warnings.push(format!("took {source} and {target} for the ends of the edges (option `source` and option `target` overrule)"));
        }
        Ok(())
    }

    fn named_weight(&self, warnings: &mut Vec<String>) -> Option<usize> {
        let find = |names: &[&str]| {
            find_named(&self.names, names).filter(|column| !self.ends.contains(column))
        };
        let Some(column) = find(&WEIGHT_NAMES) else {
            let column = find(&LIKELY_WEIGHT_NAMES)
                .filter(|&column| numeric_share(self.body, column) == Some(1.0))?;
            return Some(self.guessed_weight(column, warnings));
        };
        if numeric_share(self.body, column) == Some(0.0) {
            warnings.push(format!(
                "{} holds no numbers, so it is an attribute and not the weight",
                cell::quoted(&self.names[column])
            ));
            return None;
        }
        Some(column)
    }

    fn unnamed_weight(&self, warnings: &mut Vec<String>) -> Option<usize> {
        let column = self.ends[0].max(self.ends[1]) + 1;
        if numeric_share(self.body, column) < Some(0.5) {
            return None;
        }
        // Unix seconds from 1973 to 2100, or the same in milliseconds.
        let is_time = |text: &str| {
            let is_seconds = |seconds: f64| (1e8..4.1e9).contains(&seconds);
            text.parse().is_ok_and(|time: f64| is_seconds(time) || is_seconds(time / 1000.0))
        };
        if values(self.body, column).all(is_time) {
            let number = column + 1;
            warnings.push(format!("column {number} looks like times, so it is an attribute (option `weight={number}` overrules)"));
            return None;
        }
        Some(self.guessed_weight(column, warnings))
    }

    fn guessed_weight(&self, column: usize, warnings: &mut Vec<String>) -> usize {
        warnings.push(format!(
            "took {} for the weights (option `weight=none` overrules)",
            cell::quoted(&self.describe(column))
        ));
        column
    }

    /// Adjacency lists, and names with unquoted spaces, look like this.
    fn warn_of_ragged_rows(&self, warnings: &mut Vec<String>) {
        let (width, _) = usual_width(self.body);
        let is_odd = |row: &&SampleRow| {
            let length = row.cells.len();
            length != width && (length.max(width) > 3 || self.weight.is_none())
        };
        if let Some(row) = self.body.iter().find(is_odd) {
            warnings.push(format!(
                "line {} has {} cells where most have {width}; each row is read as one edge (see option `delimiter`)",
                row.line,
                row.cells.len()
            ));
        }
    }
}
