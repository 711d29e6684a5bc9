//! An open graph, and what the window knows of its layout.

use std::sync::Arc;

use glam::Vec3;

use super::style;
use crate::scene::{LayoutSample, Looks};
use crate::{Error, Graph, Layout};

pub(crate) struct Document {
    pub graph: Arc<Graph>,
    pub looks: Looks,
    pub snapshot: Arc<Snapshot>,
    pub status: Status,
    /// The attribute that names the nodes, in place of their labels.
    pub label: Option<String>,
}

impl Document {
    pub fn name(&self, node: u32) -> &str {
        let column = self.label.as_ref().and_then(|name| self.graph.node_column(name));
        column.and_then(|all| all.text(node as usize)).unwrap_or(self.graph.label(node as usize))
    }

    pub fn colour(&self, node: u32) -> egui::Color32 {
        style::colour(self.looks.nodes[node as usize].colour())
    }

    pub fn is_pinned(&self, node: u32) -> bool {
        self.status.pinned.binary_search(&node).is_ok()
    }
}

/// A copy of the positions in main memory. While a GPU simulates, it lags a few ticks.
pub(crate) struct Snapshot {
    pub positions: Vec<Vec3>,
    pub sample: LayoutSample,
}

impl Snapshot {
    pub fn new(graph: &Graph, positions: Vec<Vec3>) -> Arc<Self> {
        Arc::new(Self { sample: LayoutSample::of(graph.adjacency(), &positions), positions })
    }

    pub fn layout(&self, graph: &Graph) -> Result<Layout, Error> {
        Layout::new(graph.clone(), self.positions.iter().map(Vec3::to_array))
    }
}

/// The buffer in which a GPU simulates the positions, so that they are drawn without a copy.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LivePositions {
    pub device: wgpu::Device,
    pub buffer: wgpu::Buffer,
    /// Changes whenever the nodes move.
    pub version: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Status {
    pub ticks: u64,
    pub progress: f32,
    pub is_at_rest: bool,
    /// The model in use.
    pub description: String,
    /// The size of the coarse level that is simulated while the graph unfolds.
    pub coarse_node_count: Option<usize>,
    pub is_on_gpu: bool,
    /// The name of what simulates.
    pub adapter: String,
    /// In ascending order.
    pub pinned: Vec<u32>,
    pub live_positions: Option<LivePositions>,
}
