//! An open graph, and what the window knows of its layout.

use std::sync::Arc;

use glam::Vec3;

use super::style;
use crate::graph::Graph;
use crate::scene::{LayoutSample, Looks};

pub(super) struct Document {
    pub graph: Arc<Graph>,
    pub looks: Looks,
    pub snapshot: Snapshot,
    pub status: Status,
    /// The attribute that names the nodes, in place of their labels.
    pub label: Option<String>,
}

impl Document {
    pub fn new(graph: Arc<Graph>, looks: Looks, snapshot: Snapshot, status: Status) -> Self {
        Self { graph, looks, snapshot, status, label: None }
    }

    pub fn name(&self, node: u32) -> &str {
        let column = self.label.as_ref().and_then(|name| self.graph.node_column(name));
        column.and_then(|all| all.text(node as usize)).unwrap_or(self.graph.label(node as usize))
    }

    pub fn colour(&self, node: u32) -> egui::Color32 {
        style::colour(self.looks.nodes[node as usize].colour())
    }
}

/// The layout as the host last saw it.
pub(super) struct Snapshot {
    pub positions: Vec<Vec3>,
    pub sample: LayoutSample,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Status {
    pub ticks: u64,
    pub progress: f32,
    pub is_at_rest: bool,
    /// The model in use.
    pub description: String,
    /// The size of the level that stands in for the graph while it unfolds.
    pub coarse_node_count: Option<usize>,
    pub is_on_gpu: bool,
    /// What simulates.
    pub adapter: String,
    /// The pinned nodes, in ascending order.
    pub pinned: Vec<u32>,
}
