//! What `springloom measure` found, as text, JSON or a table.

use std::path::Path;

use serde_json::{Map, Value, json};
use springloom::{Estimate, Graph, Measure, Measures, Output, Spread};

use crate::cli::console::{Console, key, with_flags};

/// Nodes, edges and the measures that rank come first, and make the text of a collection.
const HEADLINE_COUNT: usize = 2 + Measure::ALL.len();
const STATISTICS: [&str; 5] = ["mean", "median", "deviation", "min", "max"];

/// One drawing with its figures.
pub(super) struct Scored {
    graph: String,
    positions: String,
    measures: Measures,
    /// The same names for every drawing.
    figures: Vec<(String, Option<Estimate>)>,
}

impl Scored {
    pub fn new(path: &Path, positions: &str, graph: &Graph, measures: Measures) -> Self {
        let exact =
            |(name, value): (&str, Option<f64>)| (name.to_owned(), value.map(Estimate::exact));
        let counts = [("nodes", graph.node_count()), ("edges", graph.edge_count())];
        let mut figures = counts.map(|(name, count)| exact((name, Some(count as f64)))).to_vec();
        figures.extend(Measure::ALL.iter().map(|&each| (each.to_string(), measures.get(each))));
        let Measures { edge_length, angles, bounds, evenness, parallel_edges, .. } = &measures;
        let details = [
            ("max-angle", angles.map(|angles| angles.max)),
            ("width", bounds.map(|bounds| bounds.width)),
            ("height", bounds.map(|bounds| bounds.height)),
            ("depth", bounds.map(|bounds| bounds.depth)),
            ("area", bounds.map(|bounds| bounds.area)),
            ("most-parallel", parallel_edges.map(|found| found.most as f64)),
            ("fewest-parallel", parallel_edges.map(|found| found.fewest as f64)),
        ];
        figures.extend(details.map(exact));
        for (group, spread) in [
            ("length", edge_length.map(|length| length.raw)),
            ("normalised-length", edge_length.and_then(|length| length.normalised)),
            ("nearest-node", *evenness),
        ] {
            let named = STATISTICS.iter().zip(statistics(spread));
            figures.extend(named.map(|(name, value)| exact((&format!("{group}-{name}"), value))));
        }
        Self { graph: path.display().to_string(), positions: positions.into(), measures, figures }
    }

    fn errors(&self) -> Vec<Option<f64>> {
        Measure::SAMPLED.iter().map(|&measure| self.measures.get(measure)?.standard_error).collect()
    }

    /// Whether this is better by more than rounding and sampling explain.
    fn beats(&self, other: &Self, measure: Measure) -> bool {
        const ROUNDING: f64 = 1e-6;
        let (own, other) = match (self.measures.get(measure), other.measures.get(measure)) {
            (Some(own), Some(other)) => (own, other),
            (own, _) => return own.is_some(),
        };
        let [own_error, other_error] = [own, other].map(|each| each.standard_error.unwrap_or(0.0));
        let rounding =
            if measure == Measure::Crossings { 0.0 } else { ROUNDING * own.value.max(1.0) };
        measure.better_first(own.value, other.value).is_lt()
            && (own.value - other.value).abs() > rounding + 2.0 * own_error.hypot(other_error)
    }
}

/// In the order of [`STATISTICS`].
fn statistics(spread: Option<Spread>) -> [Option<f64>; 5] {
    spread
        .map_or([None; 5], |all| [all.mean, all.median, all.deviation, all.min, all.max].map(Some))
}

pub(super) struct Report {
    /// Many graphs, rather than drawings of one.
    is_collection: bool,
    drawings: Vec<Scored>,
    failures: Vec<Value>,
}

impl Report {
    pub fn new(is_collection: bool) -> Self {
        Self { is_collection, drawings: Vec::new(), failures: Vec::new() }
    }

    pub fn add(&mut self, drawing: Scored) {
        self.drawings.push(drawing);
    }

    pub fn fail(&mut self, file: &Path, error: &anyhow::Error, console: Console) {
        console.error(error);
        self.failures.push(
            json!({"file": file.to_string_lossy(), "error": with_flags(&format!("{error:#}"))}),
        );
    }

    /// Writes and prints everything, and then fails if a file did.
    pub fn deliver(&self, table: Option<&Output>, console: Console) -> anyhow::Result<()> {
        let has_figures = !self.drawings.is_empty();
        if has_figures && let Some(output) = table {
            output.write_table(&self.table())?;
        }
        if console.json {
            console.print_json(&self.json())?;
        } else if has_figures && !table.is_some_and(Output::is_standard_output) {
            console.print(self.text())?;
        }
        let (failed, all) = (self.failures.len(), self.failures.len() + self.drawings.len());
        anyhow::ensure!(failed == 0, "{failed} of {all} files could not be measured");
        Ok(())
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.drawings.iter().take(1).flat_map(|first| &first.figures).map(|(name, _)| &**name)
    }

    /// The measures in which `drawing` beats another of the same graph, and none beats it.
    fn best_in(&self, drawing: &Scored) -> Vec<&'static str> {
        let rivals = if self.is_collection { &[] } else { &self.drawings[..] };
        let is_best = |&measure: &Measure| {
            rivals.iter().any(|rival| drawing.beats(rival, measure))
                && !rivals.iter().any(|rival| rival.beats(drawing, measure))
        };
        Measure::ALL.iter().copied().filter(is_best).map(Measure::name).collect()
    }

    /// Each figure over the drawings of a collection that define it.
    fn summary(&self) -> Vec<Option<Spread>> {
        let over_all = |place: usize| {
            let values = self.drawings.iter().filter_map(|drawing| drawing.figures[place].1);
            Spread::of(values.map(|estimate| estimate.value).collect())
        };
        (0..self.names().count()).map(over_all).collect()
    }

    /// For a collection, each statistic's name and its value for each figure.
    fn summary_rows(&self) -> Vec<(&'static str, Vec<Option<f64>>)> {
        let columns: Vec<_> = self.summary().into_iter().map(statistics).collect();
        let row = |(place, name)| (name, columns.iter().map(|all: &[_; 5]| all[place]).collect());
        let names = if self.is_collection { &STATISTICS[..] } else { &[] };
        names.iter().copied().enumerate().map(row).collect()
    }

    fn json(&self) -> Value {
        let drawing = |drawing: &Scored| {
            let mut object = json!(drawing.measures);
            // Scripts read these as plain numbers, so their errors stand apart.
            for (place, (name, figure)) in drawing.figures[..HEADLINE_COUNT].iter().enumerate() {
                let (value, is_count) = (figure.map(|figure| figure.value), place <= 2);
                object[key(name)] =
                    if is_count { json!(value.map(|count| count as u64)) } else { json!(value) };
            }
            let errors = Measure::SAMPLED.iter().zip(drawing.errors());
            let errors =
                errors.filter_map(|(measure, error)| Some((measure.to_string(), json!(error?))));
            let errors: Map<_, _> = errors.collect();
            object["sampled"] = json!(!errors.is_empty());
            object["standard_errors"] = errors.into();
            object["nearest_node"] = json!(drawing.measures.evenness);
            object["best"] = self.best_in(drawing).into_iter().map(key).collect();
            object["graph"] = json!(drawing.graph);
            object["positions"] = json!(drawing.positions);
            object
        };
        let drawings: Vec<_> = self.drawings.iter().map(drawing).collect();
        let mut all = json!({"drawings": drawings, "failures": self.failures});
        if self.is_collection {
            all["summary"] = self
                .names()
                .map(key)
                .zip(self.summary().iter().map(|all| json!(all)))
                .collect::<Map<_, _>>()
                .into();
        }
        all
    }

    fn table(&self) -> Vec<Vec<String>> {
        let cell = |value: Option<f64>| value.map(|value| value.to_string()).unwrap_or_default();
        let mut header: Vec<_> =
            ["graph", "positions"].into_iter().chain(self.names()).map(key).collect();
        header.extend(Measure::SAMPLED.iter().map(|measure| format!("{measure}_error")));
        header.extend(["best", "statistic"].map(String::from));
        let width = header.len();
        let mut rows = vec![header];
        for drawing in &self.drawings {
            let mut row = vec![drawing.graph.clone(), drawing.positions.clone()];
            let values =
                drawing.figures.iter().map(|(_, figure)| figure.map(|figure| figure.value));
            row.extend(values.chain(drawing.errors()).map(cell));
            row.extend([key(&self.best_in(drawing).join(" ")), String::new()]);
            rows.push(row);
        }
        for (name, values) in self.summary_rows() {
            let mut row: Vec<_> = [None; 2].into_iter().chain(values).map(cell).collect();
            row.resize(width - 1, String::new());
            row.push(name.into());
            rows.push(row);
        }
        rows
    }

    fn text(&self) -> String {
        let rows = if self.is_collection { self.row_per_graph() } else { self.side_by_side() };
        let mut text = aligned(&rows);
        if self.drawings.iter().any(|drawing| !self.best_in(drawing).is_empty()) {
            text += "\n\n* the best";
        }
        if self.drawings.iter().any(|drawing| drawing.errors().iter().any(Option::is_some)) {
            text += "\n\n± sampled, with the standard error; --exact measures in full";
        }
        text
    }

    fn side_by_side(&self) -> Vec<Vec<String>> {
        let titles = self.drawings.iter().map(|drawing| format!("{}  ", drawing.positions));
        let mut rows = vec![labelled("positions", titles)];
        for (place, name) in self.names().enumerate() {
            let cells = self.drawings.iter().map(|drawing| {
                let mark = if self.best_in(drawing).contains(&name) { '*' } else { ' ' };
                format!("{} {mark}", shown(drawing.figures[place].1))
            });
            rows.extend((place == HEADLINE_COUNT).then(Vec::new));
            rows.push(labelled(name, cells));
        }
        rows
    }

    fn row_per_graph(&self) -> Vec<Vec<String>> {
        let mut rows = vec![labelled("graph", self.names().take(HEADLINE_COUNT).map(String::from))];
        for Scored { graph, figures, .. } in &self.drawings {
            rows.push(labelled(
                graph,
                figures[..HEADLINE_COUNT].iter().map(|figure| shown(figure.1)),
            ));
        }
        rows.push(Vec::new());
        for (name, values) in self.summary_rows() {
            let cells =
                values[..HEADLINE_COUNT].iter().map(|value| shown(value.map(Estimate::exact)));
            rows.push(labelled(name, cells));
        }
        rows
    }
}

fn labelled(label: &str, cells: impl Iterator<Item = String>) -> Vec<String> {
    [label.to_owned()].into_iter().chain(cells).collect()
}

fn shown(figure: Option<Estimate>) -> String {
    match figure {
        None => "-".into(),
        Some(Estimate { value, standard_error: None, .. }) => rounded(value, 4),
        Some(Estimate { value, standard_error: Some(error), .. }) => {
            format!("{} ± {}", rounded(value, 4), rounded(error, 2))
        }
    }
}

fn rounded(value: f64, digits: usize) -> String {
    if value != 0.0 && !(1e-5..1e15).contains(&value) {
        return format!("{value:.*e}", digits - 1);
    }
    let decimals =
        if value.fract() == 0.0 { 0.0 } else { (digits - 1) as f64 - value.log10().floor() };
    format!("{value:.*}", decimals as usize)
}

/// The first column to the left, the others to the right.
fn aligned(rows: &[Vec<String>]) -> String {
    let widest = |column| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell: &String| cell.chars().count())
            .max()
    };
    let widths: Vec<_> = (0..).map_while(widest).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, &width))| {
            if column == 0 { format!("{cell:<width$}") } else { format!("  {cell:>width$}") }
        });
        cells.collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
