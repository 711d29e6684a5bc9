//! A graph on the device, ready to be drawn.

use bytemuck::Pod;
use glam::Vec3;
use wgpu::util::DeviceExt;

use super::Looks;
use crate::graph::{Adjacency, Random};

/// The buffers that `draw_graph.wgsl` reads. Building them takes a while: do it off the UI thread.
#[derive(Clone)]
pub(crate) struct Scene {
    pub(super) node_count: usize,
    pub(super) edge_count: usize,
    pub(super) looks: wgpu::Buffer,
    /// Shuffled, but with the largest nodes last: on top, and in every draft.
    pub(super) node_order: wgpu::Buffer,
    /// Shuffled.
    pub(super) edges: wgpu::Buffer,
}

impl Scene {
    pub fn new(device: &wgpu::Device, adjacency: &Adjacency, looks: &Looks) -> Self {
        const PROMINENT_SIZE: f32 = 1.8;
        let mut random = Random::new(0);
        let mut edges: Vec<_> = adjacency.pairs().collect();
        random.shuffle(&mut edges);
        let mut node_order: Vec<_> = (0..adjacency.node_count() as u32).collect();
        random.shuffle(&mut node_order);
        let prominence = |node: &u32| looks.nodes[*node as usize].size.max(PROMINENT_SIZE);
        node_order.sort_by(|one, other| prominence(one).total_cmp(&prominence(other)));
        Self {
            node_count: node_order.len(),
            edge_count: edges.len(),
            looks: storage(device, "node looks", &looks.nodes),
            node_order: storage(device, "node order", &node_order),
            edges: storage(device, "drawn edges", &edges),
        }
    }

    /// The same graph in other colours.
    pub fn with_looks(&self, device: &wgpu::Device, looks: &Looks) -> Self {
        Self { looks: storage(device, "node looks", &looks.nodes), ..self.clone() }
    }

    /// A buffer to draw from, for positions that are not on the device already.
    pub fn upload_positions(device: &wgpu::Device, positions: &[Vec3]) -> wgpu::Buffer {
        let padded: Vec<_> = positions.iter().map(|position| position.extend(0.0)).collect();
        storage(device, "drawn positions", &padded)
    }
}

fn storage<Item: Pod>(device: &wgpu::Device, label: &str, items: &[Item]) -> wgpu::Buffer {
    // An empty buffer cannot be bound.
    let filler = [Item::zeroed()];
    device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
        label: Some(label),
        contents: bytemuck::cast_slice(if items.is_empty() { &filler } else { items }),
        usage: wgpu::BufferUsages::STORAGE,
    })
}
