//! Copying buffers to the host, whenever the device gets to it.

use std::sync::{Arc, OnceLock};

use super::Gpu;
use crate::physics::SimulationError;

/// A copy on its way to the host.
pub(super) struct Readback {
    staging: wgpu::Buffer,
    arrival: Arc<OnceLock<Result<(), wgpu::BufferAsyncError>>>,
}

impl Readback {
    /// Copies `sources`, one after the other, once `encoder` has run.
    pub fn encode(
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        sources: &[&wgpu::Buffer],
    ) -> Self {
        let staging = gpu.device().create_buffer(&wgpu::BufferDescriptor {
            label: Some("read-back"),
            size: sources.iter().map(|source| source.size()).sum(),
            usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let mut offset = 0;
        for source in sources {
            encoder.copy_buffer_to_buffer(source, 0, &staging, offset, source.size());
            offset += source.size();
        }
        let arrival = Arc::new(OnceLock::new());
        let notice = Arc::clone(&arrival);
        encoder.map_buffer_on_submit(&staging, wgpu::MapMode::Read, .., move |result| {
            notice.get_or_init(|| result);
        });
        Self { staging, arrival }
    }

    pub fn submit(gpu: &Gpu, sources: &[&wgpu::Buffer]) -> (Self, wgpu::SubmissionIndex) {
        let mut encoder = gpu.encoder();
        let readback = Self::encode(gpu, &mut encoder, sources);
        (readback, gpu.submit(encoder))
    }

    pub fn has_arrived(&self) -> bool {
        self.arrival.get().is_some()
    }

    /// Hands the contents, which must have arrived, to `convert`.
    pub fn read<T>(
        self,
        gpu: &Gpu,
        convert: impl FnOnce(&[u8]) -> T,
    ) -> Result<T, SimulationError> {
        if let Some(Err(error)) = self.arrival.get() {
            return Err(gpu.failure(error));
        }
        Ok(convert(&self.staging.get_mapped_range(..).map_err(|error| gpu.failure(error))?))
    }
}

/// The contents of `source` after all work submitted so far. Blocks.
#[cfg(test)]
pub(crate) fn read<T: bytemuck::Pod>(
    gpu: &Gpu,
    source: &wgpu::Buffer,
) -> Result<Vec<T>, SimulationError> {
    let (readback, _) = Readback::submit(gpu, &[source]);
    while !readback.has_arrived() {
        gpu.poll(wgpu::PollType::wait_indefinitely())?;
    }
    readback.read(gpu, bytemuck::pod_collect_to_vec)
}
