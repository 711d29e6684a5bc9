//! The table that `--measures` writes.

use std::path::Path;

use glam::Vec3;

use crate::cli::Console;
use crate::cli::console::key;
use crate::cli::destinations::check_table;
use crate::formats::{self, Output, WriteError};
use crate::graph::Graph;
use crate::measure::{Effort, Measure, Measures};

pub(super) struct Log {
    output: Output,
    rows: Vec<Vec<String>>,
}

impl Log {
    pub fn check(path: &Path, console: Console) -> anyhow::Result<Self> {
        let names = Measure::ALL.iter().map(|measure| key(measure.name()));
        let errors = Measure::SAMPLED.map(|measure| format!("{measure}_error"));
        let header = ["seed", "tick"].map(String::from).into_iter().chain(names).chain(errors);
        Ok(Self { output: check_table(path, "measures", console)?, rows: vec![header.collect()] })
    }

    pub fn add(&mut self, seed: u64, tick: u64, graph: &Graph, positions: &[Vec3]) {
        let measures = Measures::of(graph, positions, Effort::Quick, Measures::PARALLEL_DEGREES);
        let values = Measure::ALL.iter().map(|&measure| Some(measures.get(measure)?.value));
        let errors = Measure::SAMPLED.map(|measure| measures.get(measure)?.standard_error);
        let cell = |figure: Option<f64>| figure.as_ref().map(f64::to_string).unwrap_or_default();
        let moment = [seed, tick].map(|number| number.to_string());
        self.rows.push(moment.into_iter().chain(values.chain(errors).map(cell)).collect());
    }

    pub fn write(&self) -> Result<(), WriteError> {
        formats::write_rows(&self.output, &self.rows)
    }
}
