//! Where a simulation runs.

use glam::Vec3;

#[cfg(feature = "gpu")]
use crate::gpu::{Gpu, GpuBackend};
use crate::physics::{Backend, SimulationError, System};

/// Where a simulation runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Engine {
    /// The WGSL shaders, on this device.
    #[cfg(feature = "gpu")]
    Gpu(Gpu),
}

impl Engine {
    /// `gpu` or `cpu`.
    pub fn backend_name(&self) -> &'static str {
        match self {
            #[cfg(feature = "gpu")]
            Self::Gpu(_) => "gpu",
        }
    }

    /// What does the work.
    pub fn adapter_name(&self) -> String {
        match self {
            #[cfg(feature = "gpu")]
            Self::Gpu(gpu) => gpu.name().to_owned(),
        }
    }

    pub(crate) fn load(
        &self,
        system: &System,
        positions: &[Vec3],
    ) -> Result<Box<dyn Backend>, SimulationError> {
        match self {
            #[cfg(feature = "gpu")]
            Self::Gpu(gpu) => Ok(Box::new(GpuBackend::new(gpu, system, positions)?)),
        }
    }
}
