//! A finished layout: its positions, measures and files.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use serde_json::json;
use springloom::{Effort, ExportOptions, Measure, Measures, Output, Session};

use crate::arrays::bytes;
use crate::errors::{all_with_keywords, exception, invalid};
use crate::graph::Graph;
use crate::view::View;
use crate::worker::Worker;

#[pyclass(frozen, module = "springloom._core")]
pub struct Layout {
    pub layout: springloom::Layout,
    pub view: springloom::View,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct ExportArguments {
    image_size: Option<[u32; 2]>,
    annotate: Option<bool>,
}

impl ExportArguments {
    fn options(&self) -> PyResult<ExportOptions> {
        let options = ExportOptions::default().annotate(self.annotate.unwrap_or_default());
        let options = self.image_size.into_iter().fold(options, ExportOptions::image_size);
        options.check().map_err(|error| invalid("image_size", error)).map(|()| options)
    }
}

#[pymethods]
impl Layout {
    /// Of the graph's stored positions.
    #[new]
    fn new(graph: &Graph, view: &View) -> PyResult<Self> {
        let layout = springloom::Layout::stored(graph.0.clone()).map_err(exception)?;
        Ok(Self {
            layout: layout.with_view(view.0.clone()).map_err(exception)?,
            view: view.0.clone(),
        })
    }

    /// With the looks of `view`.
    fn with_style(&self, view: &View) -> PyResult<Self> {
        let layout = self.layout.clone().with_style(view.0.style.clone()).map_err(exception)?;
        Ok(Self { layout, view: self.view.clone().style(view.0.style.clone()) })
    }

    /// With the layout as its stored positions.
    fn graph(&self) -> PyResult<Graph> {
        let graph = self.layout.graph().clone().with_positions(self.layout.coordinates());
        graph.map(Graph).map_err(exception)
    }

    #[getter]
    fn view(&self) -> View {
        View(self.view.clone())
    }

    fn positions<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        bytes(py, self.layout.coordinates())
    }

    /// As JSON.
    fn measures(&self, py: Python<'_>, is_exact: bool, worker: &Worker) -> PyResult<String> {
        let (layout, effort) =
            (self.layout.clone(), if is_exact { Effort::Exact } else { Effort::Usual });
        let measures =
            worker.run(py, move |_| Ok(layout.measures(effort, Measures::PARALLEL_DEGREES)))?;
        let mut object = json!(measures);
        (object["nearest_node"], object["standard_errors"]) = (json!(measures.evenness), json!({}));
        for &measure in Measure::ALL {
            let (key, estimate) = (measure.name().replace('-', "_"), measures.get(measure));
            object[&key] = json!(estimate.map(|estimate| estimate.value));
            if let Some(error) = estimate.and_then(|estimate| estimate.standard_error) {
                object["standard_errors"][&key] = json!(error);
            }
        }
        object["crossings"] = json!(measures.crossings.value as u64);
        Ok(object.to_string())
    }

    /// Returns the warnings.
    fn save(
        &self,
        py: Python<'_>,
        path: PathBuf,
        export: ExportArguments,
        worker: &Worker,
    ) -> PyResult<Vec<String>> {
        let (layout, options) = (self.layout.clone(), export.options()?);
        let exported =
            worker.run(py, move |_| layout.save_with(path, &options).map_err(exception))?;
        Ok(all_with_keywords(&exported.warnings))
    }

    /// The file's content, and the warnings.
    fn write(
        &self,
        py: Python<'_>,
        format: String,
        export: ExportArguments,
        worker: &Worker,
    ) -> PyResult<(Vec<u8>, Vec<String>)> {
        springloom::Layout::check_extension(Some(&format))
            .map_err(|error| invalid("format", error))?;
        let (layout, options) = (self.layout.clone(), export.options()?);
        worker.run(py, move |_| {
            let mut content = Vec::new();
            let exported = layout.write(&mut content, Some(&format), &options)?;
            Ok((content, all_with_keywords(&exported.warnings)))
        })
    }
}

/// Says beforehand whether `path` can serve as the argument of this name.
#[pyfunction]
pub fn check_output(argument: &str, path: PathBuf) -> PyResult<()> {
    let extension = Output::check(&path).map_err(exception)?.extension();
    match (argument, extension.as_deref()) {
        ("timings", Some("csv" | "json")) => Session::check_timings_path(path).map_err(exception),
        ("timings", _) => Err(invalid(argument, "the name must end in .csv or .json")),
        ("output" | "path", extension) => {
            springloom::Layout::check_extension(extension).map_err(|error| invalid(argument, error))
        }
        (_, None | Some("csv" | "tsv")) => Ok(()),
        _ => Err(invalid(argument, "the name of a table must end in .csv or .tsv")),
    }
}
