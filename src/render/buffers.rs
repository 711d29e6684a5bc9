//! A graph on the device, ready to be drawn.

use std::sync::Arc;

use bytemuck::Pod;
use glam::Vec3;

use crate::scene::{Edges, Looks};

const STORAGE: wgpu::BufferUsages = wgpu::BufferUsages::STORAGE;
/// WGSL: the size of `Projected` in `draw_shared.wgsl`.
pub(super) const PROJECTED_BYTES: u64 = 16;

/// The buffers that `draw_graph.wgsl` reads.
#[derive(Clone)]
pub(crate) struct SceneBuffers {
    source: Looks,
    pub(super) looks: wgpu::Buffer,
    /// The nodes on the canvas, which `draw_project.wgsl` writes.
    pub(super) projected: wgpu::Buffer,
    pub(super) whole: MarkBuffers,
    pub(super) highlighted: Option<MarkBuffers>,
}

/// Some nodes and edges, in the order of drawing.
#[derive(Clone)]
pub(super) struct MarkBuffers {
    /// The numbers of nodes and of edges.
    pub counts: [usize; 2],
    pub loop_count: usize,
    pub node_order: wgpu::Buffer,
    /// The ends of the edges, followed by the loops.
    pub edges: wgpu::Buffer,
    pub edge_looks: wgpu::Buffer,
}

impl MarkBuffers {
    fn new(device: &wgpu::Device, node_order: &[u32], edges: &Edges) -> Self {
        let (ends, loops) = (bytemuck::cast_slice(&edges.ends), bytemuck::cast_slice(&edges.loops));
        Self {
            counts: [node_order.len(), edges.len()],
            node_order: storage(device, "node order", node_order),
            loop_count: edges.loops.len(),
            edges: joined(device, "drawn edges", STORAGE, [ends, loops]),
            edge_looks: storage(device, "edge looks", &edges.looks),
        }
    }

    fn highlighted(device: &wgpu::Device, looks: &Looks) -> Option<Self> {
        looks.emphasis.as_ref().map(|emphasis| Self::new(device, &emphasis.nodes, &emphasis.edges))
    }
}

/// The graph needs a larger buffer than the device can draw from.
#[derive(Debug, thiserror::Error)]
#[error(
    "the graph is too large to draw: this adapter takes {max_nodes} nodes and {max_edges} edges \
     at most\nwriting the layout to a file needs no window, and has no such limit"
)]
pub(crate) struct TooLargeToDraw {
    max_nodes: u64,
    max_edges: u64,
}

impl SceneBuffers {
    pub fn check_size(
        limits: &wgpu::Limits,
        nodes: usize,
        edges: usize,
    ) -> Result<(), TooLargeToDraw> {
        let bytes = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size);
        let max_count = |bytes_each: u64, vertices_each: u64| {
            (bytes / bytes_each).min(u64::from(u32::MAX) / vertices_each)
        };
        // An edge has four vertices, but an indexed draw numbers them with a sign.
        let (max_nodes, max_edges) = (max_count(PROJECTED_BYTES, 3), max_count(8, 8));
        let fits = nodes as u64 <= max_nodes && edges as u64 <= max_edges;
        if fits { Ok(()) } else { Err(TooLargeToDraw { max_nodes, max_edges }) }
    }

    /// The graph must have passed [`Self::check_size`].
    pub fn new(device: &wgpu::Device, looks: &Looks) -> Self {
        Self {
            source: looks.clone(),
            looks: storage(device, "node looks", &looks.nodes),
            projected: device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("projected nodes"),
                size: looks.nodes.len().max(1) as u64 * PROJECTED_BYTES,
                usage: STORAGE,
                mapped_at_creation: false,
            }),
            whole: MarkBuffers::new(device, &looks.node_order, &looks.edges),
            highlighted: MarkBuffers::highlighted(device, looks),
        }
    }

    /// Updates the buffers to `looks`, unless they belong to another graph or are too large.
    /// Returns whether anything changed.
    pub fn follow(&mut self, device: &wgpu::Device, looks: &Looks) -> bool {
        let emphasis = |looks: &Looks| looks.emphasis.as_ref().map(Arc::as_ptr);
        if Arc::ptr_eq(&looks.nodes, &self.source.nodes) {
            if emphasis(looks) == emphasis(&self.source) {
                return false;
            }
            (self.highlighted, self.source) =
                (MarkBuffers::highlighted(device, looks), looks.clone());
            return true;
        }
        let edge_count = looks.edges.len() + looks.edges.loops.len();
        let fits = looks.nodes.len() == self.source.nodes.len()
            && Self::check_size(&device.limits(), looks.nodes.len(), edge_count).is_ok();
        if fits {
            *self = Self::new(device, looks);
        }
        fits
    }

    /// A buffer to draw from, for positions that are not on the device already.
    pub fn upload_positions(device: &wgpu::Device, positions: &[Vec3]) -> wgpu::Buffer {
        let padded: Vec<_> = positions.iter().map(|position| position.extend(0.0)).collect();
        storage(device, "drawn positions", &padded)
    }
}

fn storage<Item: Pod>(device: &wgpu::Device, label: &str, items: &[Item]) -> wgpu::Buffer {
    joined(device, label, STORAGE, [bytemuck::cast_slice(items), &[]])
}

pub(super) fn joined(
    device: &wgpu::Device,
    label: &str,
    usage: wgpu::BufferUsages,
    [first, second]: [&[u8]; 2],
) -> wgpu::Buffer {
    /// An empty buffer cannot be bound, nor one that is smaller than an item.
    const MIN_BYTES: usize = 16;
    let end = first.len() + second.len();
    let buffer = device.create_buffer(&wgpu::BufferDescriptor {
        label: Some(label),
        size: end.max(MIN_BYTES) as u64,
        usage,
        mapped_at_creation: true,
    });
    // On a lost device this fails, which the next frame finds out; `create_buffer_init` would panic.
    if let Ok(mut view) = buffer.get_mapped_range_mut(..) {
        view.slice(..first.len()).copy_from_slice(first);
        view.slice(first.len()..end).copy_from_slice(second);
        drop(view);
        buffer.unmap();
    }
    buffer
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_graph_beyond_the_limits_is_refused() {
        let check = |nodes, edges| SceneBuffers::check_size(&wgpu::Limits::default(), nodes, edges);
        assert!(check(1 << 23, 1 << 24).is_ok() && check((1 << 23) + 1, 0).is_err());
        let refusal = check(9, (1 << 24) + 1).unwrap_err().to_string();
        assert!(refusal.contains("8388608 nodes and 16777216 edges"), "{refusal}");
    }
}
