//! Copying a buffer to the host, now or whenever the device gets to it.

use std::sync::{Arc, OnceLock};

use bytemuck::Pod;

use super::Gpu;
use crate::physics::SimulationError;

/// A copy on its way to the host.
pub(super) struct Readback {
    staging: wgpu::Buffer,
    arrival: Arc<OnceLock<Result<(), wgpu::BufferAsyncError>>>,
}

impl Readback {
    /// Copies `source` once `encoder` has run.
    pub fn encode(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, source: &wgpu::Buffer) -> Self {
        let staging = gpu.device().create_buffer(&wgpu::BufferDescriptor {
            label: Some("read-back"),
            size: source.size(),
            usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        encoder.copy_buffer_to_buffer(source, 0, &staging, 0, source.size());
        let arrival = Arc::new(OnceLock::new());
        let notice = Arc::clone(&arrival);
        encoder.map_buffer_on_submit(&staging, wgpu::MapMode::Read, .., move |result| {
            notice.get_or_init(|| result);
        });
        Self { staging, arrival }
    }

    pub fn submit(gpu: &Gpu, source: &wgpu::Buffer) -> (Self, wgpu::SubmissionIndex) {
        let mut encoder = gpu.encoder();
        let readback = Self::encode(gpu, &mut encoder, source);
        (readback, gpu.submit(encoder))
    }

    pub fn has_arrived(&self) -> bool {
        self.arrival.get().is_some()
    }

    /// The contents, which must have arrived.
    pub fn into_vec<T: Pod>(self, gpu: &Gpu) -> Result<Vec<T>, SimulationError> {
        if let Some(Err(error)) = self.arrival.get() {
            return Err(gpu.failure(error));
        }
        let bytes = self.staging.get_mapped_range(..).map_err(|error| gpu.failure(error))?;
        let mut values = vec![T::zeroed(); bytes.len() / size_of::<T>()];
        bytemuck::cast_slice_mut(&mut values).copy_from_slice(&bytes);
        Ok(values)
    }
}

/// The contents of `source` after all work submitted so far. Blocks.
pub(crate) fn read<T: Pod>(gpu: &Gpu, source: &wgpu::Buffer) -> Result<Vec<T>, SimulationError> {
    gpu.check()?;
    let (readback, submission) = Readback::submit(gpu, source);
    gpu.wait_for(submission)?;
    // Another thread's poll may have taken the callback, and not have run it yet.
    while !readback.has_arrived() {
        std::thread::yield_now();
        gpu.collect();
        gpu.check()?;
    }
    readback.into_vec(gpu)
}
