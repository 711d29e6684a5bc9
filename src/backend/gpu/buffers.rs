//! The buffers that several stages share, and how large they get.

use bytemuck::Pod;
use glam::{Vec3, Vec4};
use wgpu::{Buffer, BufferUsages};

use super::device::{Gpu, MAX_BUFFER_BYTES};
use super::parameters::Parameters;
use super::tree_shape;
use super::tuning::MAX_TICKS_PER_SUBMISSION;
use crate::physics::{Dimensions, NodeConstraint, SimulationError, System, custom};

/// The size of a `Record`.
pub(super) const RECORD_BYTES: u64 = 16;

pub(super) const CHANGES_BYTES: u64 = 4 * MAX_TICKS_PER_SUBMISSION as u64;

/// The largest uniform.
const LAW_TABLE_BYTES: u64 = (custom::ROW_COUNT * size_of::<custom::Row>()) as u64;

/// The size of a `StoredCell` or `StoredBox`.
pub(super) fn cell_bytes(dimensions: Dimensions) -> u64 {
    match dimensions {
        Dimensions::Two => 16,
        Dimensions::Three => 32,
    }
}

/// The most nodes and the most edges that fit within `limits`.
pub(crate) fn largest_graph(limits: &wgpu::Limits, dimensions: Dimensions) -> (u64, u64) {
    let bytes = largest_buffer(limits);
    (tree_shape::nodes_that_fit(bytes / cell_bytes(dimensions)), bytes / 8)
}

fn check_size(gpu: &Gpu, system: &System) -> Result<(), SimulationError> {
    let cells = tree_shape::cell_count(system.node_count() as u32) * cell_bytes(system.dimensions);
    let needed_bytes = cells.max(size_of_val(system.adjacency.neighbours.as_slice()) as u64);
    let limit_bytes = largest_buffer(&gpu.device().limits());
    if needed_bytes <= limit_bytes {
        return Ok(());
    }
    Err(SimulationError::TooLarge { adapter: gpu.name().to_owned(), needed_bytes, limit_bytes })
}

fn largest_buffer(limits: &wgpu::Limits) -> u64 {
    limits.max_storage_buffer_binding_size.min(limits.max_buffer_size).min(MAX_BUFFER_BYTES)
}

/// Per-node buffers are in the graph's order, except for `order` and the tree.
pub(super) struct Buffers {
    pub dimensions: Dimensions,
    pub node_count: u32,
    pub parameters: Buffer,
    pub law_table: Buffer,
    pub bodies: Buffer,
    pub motions: Buffer,
    pub constraints: Buffer,
    /// Only repulsion writes these, so they last until it runs again.
    pub fields: Buffer,
    pub pulls: Buffer,
    /// The node at each place along the curve.
    pub order: Buffer,
    pub cells: Buffer,
    pub boxes: Buffer,
    /// How much the boxes changed in each tick of a submission.
    pub changes: Buffer,
}

impl Buffers {
    pub fn new(gpu: &Gpu, system: &System, positions: &[Vec3]) -> Result<Self, SimulationError> {
        check_size(gpu, system)?;
        let node_count = system.node_count() as u32;
        let record_bytes = u64::from(node_count) * RECORD_BYTES;
        let bodies = positions
            .iter()
            .zip(&system.charges)
            .map(|(position, &charge)| position.extend(charge));
        let motions = system.pinned.iter().map(|&pinned| motion_at_rest(pinned));
        let cell_bytes = cell_bytes(system.dimensions);
        let cell_count = tree_shape::cell_count(node_count);
        Ok(Self {
            dimensions: system.dimensions,
            node_count,
            parameters: zeroed(gpu, "parameters", size_of::<Parameters>() as u64),
            law_table: zeroed(gpu, "law table", LAW_TABLE_BYTES),
            bodies: filled(gpu, "bodies", &bodies.collect::<Vec<_>>()),
            motions: filled(gpu, "motions", &motions.collect::<Vec<_>>()),
            constraints: filled(
                gpu,
                "constraints",
                &vec![NodeConstraint::NONE; system.node_count()],
            ),
            fields: zeroed(gpu, "fields", record_bytes),
            pulls: zeroed(gpu, "pulls", record_bytes),
            order: filled(gpu, "order", &(0..node_count).collect::<Vec<_>>()),
            cells: zeroed(gpu, "cells", cell_count * cell_bytes),
            boxes: zeroed(gpu, "boxes", (cell_count - u64::from(node_count)) * cell_bytes),
            changes: zeroed(gpu, "changes", CHANGES_BYTES),
        })
    }
}

pub(super) fn motion_at_rest(pinned: bool) -> Vec4 {
    Vec3::ZERO.extend(if pinned { 0.0 } else { 1.0 })
}

/// A binding may not be empty, so no buffer is smaller than one element of an optional array.
pub(super) fn zeroed(gpu: &Gpu, label: &str, bytes: u64) -> Buffer {
    let is_small = bytes <= LAW_TABLE_BYTES;
    let uniform = if is_small { BufferUsages::UNIFORM } else { BufferUsages::empty() };
    gpu.device().create_buffer(&wgpu::BufferDescriptor {
        label: Some(label),
        size: bytes.max(4),
        usage: BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST | uniform,
        mapped_at_creation: false,
    })
}

pub(super) fn filled<T: Pod>(gpu: &Gpu, label: &str, contents: &[T]) -> Buffer {
    // Mapping at creation would panic when the device is out of memory; writing reports it.
    let buffer = zeroed(gpu, label, size_of_val(contents) as u64);
    gpu.queue().write_buffer(&buffer, 0, bytemuck::cast_slice(contents));
    buffer
}

/// A copy, made on the device, of the `records` at these ascending indices.
pub(super) fn picked(gpu: &Gpu, records: &Buffer, indices: &[u32]) -> Buffer {
    let copy = zeroed(gpu, "picked records", indices.len() as u64 * RECORD_BYTES);
    let (mut encoder, mut offset) = (gpu.encoder(), 0);
    for run in indices.chunk_by(|index, next| index + 1 == *next) {
        let (start, bytes) = (u64::from(run[0]) * RECORD_BYTES, run.len() as u64 * RECORD_BYTES);
        encoder.copy_buffer_to_buffer(records, start, &copy, offset, bytes);
        offset += bytes;
    }
    gpu.submit(encoder);
    copy
}
