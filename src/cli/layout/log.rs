//! The table that `--measures` writes.

use std::path::Path;

use glam::Vec3;

use super::outputs::check_table;
use crate::cli::Console;
use crate::formats::{Output, WriteError};
use crate::graph::Graph;
use crate::measure::{Effort, Measure, Measures};

/// The measures that may be sampled, and so have a column for their error.
const SAMPLED: [Measure; 3] = [Measure::Crossings, Measure::Stress, Measure::Neighbourhood];

pub(super) struct Log {
    output: Output,
    rows: Vec<Vec<String>>,
}

impl Log {
    pub fn check(path: &Path, console: Console) -> anyhow::Result<Self> {
        let names = Measure::ALL.iter().map(Measure::to_string);
        let errors = SAMPLED.map(|measure| format!("{measure}-error"));
        let header = ["seed", "tick"].map(String::from).into_iter().chain(names).chain(errors);
        Ok(Self { output: check_table(path, "measures", console)?, rows: vec![header.collect()] })
    }

    pub fn add(&mut self, seed: u64, tick: u64, graph: &Graph, positions: &[Vec3]) {
        let measures = Measures::of(graph, positions, Effort::Quick, Measures::PARALLEL_DEGREES);
        let values = Measure::ALL.iter().map(|&measure| Some(measures.get(measure)?.value));
        let errors = SAMPLED.map(|measure| measures.get(measure)?.standard_error);
        let cell = |figure: Option<f64>| figure.as_ref().map(f64::to_string).unwrap_or_default();
        let moment = [seed, tick].map(|number| number.to_string());
        self.rows.push(moment.into_iter().chain(values.chain(errors).map(cell)).collect());
    }

    pub fn write(&self) -> Result<(), WriteError> {
        let separator = if self.output.extension().as_deref() == Some("tsv") { "\t" } else { "," };
        self.output.write(|out| {
            self.rows.iter().try_for_each(|row| writeln!(out, "{}", row.join(separator)))
        })
    }
}
