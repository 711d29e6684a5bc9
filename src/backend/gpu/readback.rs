//! Copying buffers to the host, whenever the device gets to it.

use std::sync::{Arc, OnceLock};

use super::Gpu;
use crate::physics::SimulationError;

/// A buffer that carries one copy after another to the host.
pub(super) struct Readback {
    staging: wgpu::Buffer,
    arrival: Arc<OnceLock<Result<(), wgpu::BufferAsyncError>>>,
}

impl Readback {
    pub fn new(gpu: &Gpu, bytes: u64) -> Self {
        let staging = gpu.device().create_buffer(&wgpu::BufferDescriptor {
            label: Some("read-back"),
            size: bytes,
            usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        Self { staging, arrival: Arc::default() }
    }

    pub fn bytes(&self) -> u64 {
        self.staging.size()
    }

    /// Copies `sources`, one after the other, once `encoder` has run. An earlier copy must have been read.
    pub fn encode(&mut self, encoder: &mut wgpu::CommandEncoder, sources: &[&wgpu::Buffer]) {
        let mut offset = 0;
        for source in sources {
            encoder.copy_buffer_to_buffer(source, 0, &self.staging, offset, source.size());
            offset += source.size();
        }
        self.arrival = Arc::default();
        let notice = Arc::clone(&self.arrival);
        encoder.map_buffer_on_submit(&self.staging, wgpu::MapMode::Read, .., move |result| {
            notice.get_or_init(|| result);
        });
    }

    pub fn submit(&mut self, gpu: &Gpu, sources: &[&wgpu::Buffer]) -> wgpu::SubmissionIndex {
        let mut encoder = gpu.encoder();
        self.encode(&mut encoder, sources);
        gpu.submit(encoder)
    }

    pub fn has_arrived(&self) -> bool {
        self.arrival.get().is_some()
    }

    /// Hands the contents, which must have arrived, to `convert`.
    pub fn read<T>(
        &mut self,
        gpu: &Gpu,
        convert: impl FnOnce(&[u8]) -> T,
    ) -> Result<T, SimulationError> {
        if let Some(Err(error)) = self.arrival.get() {
            return Err(gpu.failure(error));
        }
        let converted =
            convert(&self.staging.get_mapped_range(..).map_err(|error| gpu.failure(error))?);
        gpu.guard(|| self.staging.unmap()).map(|()| converted)
    }
}

/// The contents of `source` after all work submitted so far. Blocks.
#[cfg(test)]
pub(crate) fn read<T: bytemuck::Pod>(
    gpu: &Gpu,
    source: &wgpu::Buffer,
) -> Result<Vec<T>, SimulationError> {
    let mut readback = Readback::new(gpu, source.size());
    readback.submit(gpu, &[source]);
    while !readback.has_arrived() {
        gpu.poll(wgpu::PollType::wait_indefinitely())?;
    }
    readback.read(gpu, bytemuck::pod_collect_to_vec)
}
