//! Reading files, and picking the columns of tables in memory.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::path::PathBuf;

use pyo3::prelude::*;
use springloom::{Format, Input, Loaded, ReadOptions, TableSample};

use crate::errors::{all_with_keywords, exception, invalid};
use crate::graph::Graph;
use crate::view::View;
use crate::worker::Worker;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ReadArguments {
    format: Option<String>,
    encoding: Option<String>,
    delimiter: Option<u8>,
    source: Option<String>,
    target: Option<String>,
    weight: Option<String>,
    header: Option<bool>,
    nodes: Option<PathBuf>,
    positions: Option<PathBuf>,
}

impl ReadArguments {
    fn options(self) -> PyResult<ReadOptions> {
        let named = |name: String| {
            Format::named(&name).ok_or_else(|| {
                let names = Vec::from_iter(Format::ALL.iter().map(|format| format.name()));
                invalid("format", format!("there is no {name:?}; choose from {}", names.join(", ")))
            })
        };
        let mut options = ReadOptions::default();
        options.format = self.format.map(named).transpose()?;
        (options.encoding, options.delimiter, options.header) =
            (self.encoding, self.delimiter, self.header);
        (options.source, options.target, options.weight) = (self.source, self.target, self.weight);
        (options.nodes, options.positions) = (self.nodes, self.positions);
        Ok(options)
    }
}

/// The graph, the view that its file holds, and the warnings.
#[pyfunction]
pub fn read_graph(
    py: Python<'_>,
    path: PathBuf,
    arguments: ReadArguments,
    worker: &Worker,
) -> PyResult<(Graph, Option<View>, Vec<String>)> {
    let options = arguments.options()?;
    worker.run(py, move |control| {
        let loaded = Loaded::open(path, &options, &mut |progress| {
            if let Some(total) = progress.total_bytes {
                control.set_progress(progress.bytes_read as f32 / total.max(1) as f32);
            }
            if control.is_abandoned() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let mut loaded = loaded.map_err(exception)?;
        let view = springloom::View::take_from(&mut loaded).map(View);
        Ok((Graph(loaded.graph), view, all_with_keywords(&loaded.report.warnings)))
    })
}

/// `graph` with the positions in a file, and the warnings.
#[pyfunction]
pub fn read_positions(
    py: Python<'_>,
    graph: &Graph,
    path: PathBuf,
) -> PyResult<(Graph, Vec<String>)> {
    let graph = graph.0.clone();
    let read = move || {
        // Positions are joined to a `Loaded`, and only reading makes one.
        let (stand_in, options) = (Input::bytes("graph", b"a b\n"), ReadOptions::default());
        let mut loaded =
            Loaded::read(stand_in, None, None, &options, &mut |_| ControlFlow::Continue(()))?;
        loaded.graph = graph;
        let (positions, warnings) = loaded.read_positions(Input::open(path)?, None)?;
        Ok((Graph(loaded.graph.with_positions(&positions)?), all_with_keywords(&warnings)))
    };
    Worker::default().run(py, |_| read().map_err(exception::<springloom::Error>))
}

/// The columns of the ends and of the weight, and the warnings.
#[pyfunction]
pub fn edge_columns(
    names: Vec<String>,
    rows: Vec<Vec<String>>,
    arguments: ReadArguments,
) -> PyResult<([usize; 2], Option<usize>, Vec<String>)> {
    let columns =
        TableSample::new(names, rows).edge_columns(&arguments.options()?).map_err(exception)?;
    Ok((columns.ends, columns.weight, all_with_keywords(&columns.warnings)))
}

/// `nodes` holds the cells of `rows` that are nodes of the graph.
#[pyfunction]
pub fn id_column(names: Vec<String>, rows: Vec<Vec<String>>, nodes: HashSet<String>) -> usize {
    TableSample::new(names, rows).id_column(|id| nodes.contains(id))
}
