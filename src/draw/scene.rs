//! A graph on the device, ready to be drawn.

use bytemuck::Pod;
use glam::Vec3;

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

/// The graph needs a larger buffer than the device can draw from.
#[derive(Debug, thiserror::Error)]
#[error(
    "the graph is too large to draw: this adapter takes {most_nodes} nodes and {most_edges} edges \
     at most\n`springloom layout GRAPH -o OUT` draws nothing, and has no such limit"
)]
pub(crate) struct TooLargeToDraw {
    most_nodes: u64,
    most_edges: u64,
}

impl Scene {
    pub fn check_size(
        limits: &wgpu::Limits,
        nodes: usize,
        edges: usize,
    ) -> Result<(), TooLargeToDraw> {
        let bytes = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size);
        let most = |bytes_each: u64, vertices_each: u64| {
            (bytes / bytes_each).min(u64::from(u32::MAX) / vertices_each)
        };
        let (most_nodes, most_edges) = (most(16, 3), most(8, 6));
        let fits = nodes as u64 <= most_nodes && edges as u64 <= most_edges;
        if fits { Ok(()) } else { Err(TooLargeToDraw { most_nodes, most_edges }) }
    }

    /// The graph must have passed [`Self::check_size`].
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
    let bytes: &[u8] = bytemuck::cast_slice(if items.is_empty() { &filler } else { items });
    let buffer = device.create_buffer(&wgpu::BufferDescriptor {
        label: Some(label),
        size: bytes.len() as u64,
        usage: wgpu::BufferUsages::STORAGE,
        mapped_at_creation: true,
    });
    // On a lost device this fails, which the next frame finds out; `create_buffer_init` would panic.
    if buffer.get_mapped_range_mut(..).map(|mut view| view.copy_from_slice(bytes)).is_ok() {
        buffer.unmap();
    }
    buffer
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_graph_beyond_the_limits_is_refused() {
        let check = |nodes, edges| Scene::check_size(&wgpu::Limits::default(), nodes, edges);
        assert!(check(1 << 23, 1 << 24).is_ok() && check((1 << 23) + 1, 0).is_err());
        let refusal = check(9, (1 << 24) + 1).unwrap_err().to_string();
        assert!(refusal.contains("8388608 nodes and 16777216 edges"), "{refusal}");
    }
}
