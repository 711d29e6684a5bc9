//! A graph, from arrays and back.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList};

use crate::arrays::{Array, Attribute, bytes};
use crate::errors::{exception, invalid};
use crate::worker::Worker;

#[pyclass(frozen, module = "springloom._core")]
pub struct Graph(pub springloom::Graph);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Parts {
    node_count: usize,
    /// `None` numbers the nodes.
    ids: Option<Vec<String>>,
    edges: Array<u32>,
    weights: Option<Array<f32>>,
    is_directed: bool,
    node_attributes: Vec<Attribute>,
    edge_attributes: Vec<Attribute>,
    positions: Option<Array<f32>>,
}

impl Parts {
    fn build(self) -> PyResult<springloom::Graph> {
        let weights = self.weights.as_ref().map(|weights| weights.0.as_slice());
        let graph =
            springloom::Graph::from_arrays(self.node_count, self.edges.rows().to_vec(), weights);
        let mut graph =
            graph.map_err(|error| invalid("graph", error))?.with_direction(self.is_directed);
        if let Some(ids) = self.ids {
            graph = graph.with_ids(ids).map_err(exception)?;
        }
        for attribute in self.node_attributes {
            graph =
                graph.with_node_attribute(&attribute.0, &attribute.values()?).map_err(exception)?;
        }
        for attribute in self.edge_attributes {
            graph =
                graph.with_edge_attribute(&attribute.0, &attribute.values()?).map_err(exception)?;
        }
        match self.positions {
            Some(positions) => graph.with_positions(positions.rows()).map_err(exception),
            None => Ok(graph),
        }
    }
}

impl Graph {
    fn derive<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&springloom::Graph) -> T + Send + 'static,
    ) -> PyResult<T> {
        let graph = self.0.clone();
        Worker::default().run(py, move |_| Ok(work(&graph)))
    }
}

#[pymethods]
impl Graph {
    #[new]
    fn new(py: Python<'_>, parts: Parts, worker: &Worker) -> PyResult<Self> {
        worker.run(py, |_| parts.build().map(Self))
    }

    fn with_positions(&self, positions: Array<f32>) -> PyResult<Self> {
        self.0.clone().with_positions(positions.rows()).map(Self).map_err(exception)
    }

    #[getter]
    fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    #[getter]
    fn is_directed(&self) -> bool {
        self.0.is_directed()
    }

    fn ids<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        PyList::new(py, (0..self.0.node_count()).map(|node| self.0.id(node)))
    }

    fn edges<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        bytes(py, self.0.edges())
    }

    fn weights<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyBytes>> {
        self.0.weights().map(|weights| bytes(py, weights))
    }

    fn positions<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyBytes>> {
        self.0.stored_positions().map(|positions| bytes(py, positions))
    }

    fn communities<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        Ok(bytes(py, &self.derive(py, |graph| graph.communities().to_vec())?))
    }

    fn components<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        Ok(bytes(py, &self.derive(py, |graph| graph.components().to_vec())?))
    }

    fn node_attributes(&self, py: Python<'_>) -> PyResult<Vec<Attribute>> {
        self.derive(py, |graph| graph.node_attributes().filter_map(Attribute::of).collect())
    }

    fn edge_attributes(&self, py: Python<'_>) -> PyResult<Vec<Attribute>> {
        self.derive(py, |graph| graph.edge_attributes().filter_map(Attribute::of).collect())
    }

    fn save_edges(&self, py: Python<'_>, path: std::path::PathBuf) -> PyResult<()> {
        self.derive(py, |graph| graph.save_edges(path))?.map_err(exception)
    }
}
