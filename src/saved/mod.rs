//! The view that is saved with a graph: settings, looks, pins and camera.

mod document;
#[cfg(feature = "viewer")]
mod options;
#[cfg(test)]
mod tests;

use glam::Vec2;

use crate::formats::{self, Drawing, Loaded, Output, WriteError};
use crate::graph::Graph;
use crate::physics::{Settings, SimulationError};
use crate::scene::{Camera, Style};
use crate::simulation::{Engine, Simulation};
#[cfg(feature = "viewer")]
pub(crate) use options::quoted;

/// How a graph is laid out and shown.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct View {
    pub settings: Settings,
    pub style: Style,
    pub pins: Vec<usize>,
    /// `None` fits the whole graph.
    pub viewpoint: Option<Viewpoint>,
    /// Whether the graph's stored positions are the finished layout, rather than a start.
    pub is_at_rest: bool,
}

/// A camera, and the size in points of the canvas that it filled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Viewpoint {
    pub camera: Camera,
    pub size: Vec2,
}

impl View {
    /// The view that came with a graph. One that cannot be used becomes a warning in the report.
    pub fn take_from(loaded: &mut Loaded) -> Option<Self> {
        let text = loaded.report.saved_view.take()?;
        let warnings = &mut loaded.report.warnings;
        let view = document::read(&text, &loaded.graph, warnings);
        view.map_err(|cause| warnings.push(format!("the saved view is ignored: {cause}"))).ok()
    }

    pub fn simulate(&self, graph: &Graph, engine: Engine) -> Result<Simulation, SimulationError> {
        let begin = if self.is_at_rest { Simulation::at_rest } else { Simulation::with_pins };
        begin(graph, self.settings.clone(), &self.pins, engine)
    }

    /// Like [`formats::write`], but JSON holds this view too.
    pub fn write(&self, output: &Output, drawing: &Drawing) -> Result<Vec<String>, WriteError> {
        if !Self::fits_in(output) {
            return formats::write(output, drawing);
        }
        formats::write_json(output, drawing, Some(&document::write(self, drawing.graph)))?;
        Ok(Vec::new())
    }

    pub fn fits_in(output: &Output) -> bool {
        output.extension().as_deref() == Some("json")
    }
}

/// The nodes whose flag is set.
pub(crate) fn pinned_nodes(flags: &[bool]) -> Vec<usize> {
    (0..flags.len()).filter(|&node| flags[node]).collect()
}
