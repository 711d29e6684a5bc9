//! Where a simulation runs.

use std::sync::Arc;

use glam::Vec3;

use crate::backend::cpu::{Cpu, CpuBackend};
#[cfg(feature = "gpu")]
use crate::backend::gpu::{self, Gpu, GpuBackend, Needs};
use crate::physics::{Backend, Dimensions, SimulationError, System};

/// Where a simulation runs.
#[derive(Clone, Debug)]
pub(crate) enum Engine {
    /// SIMD on the threads of rayon's pool.
    Cpu(Cpu),
    /// The WGSL shaders, on this device.
    #[cfg(feature = "gpu")]
    Gpu(Gpu),
    /// The device, until the graph proves too large for it or it is lost; then the CPU, with a warning.
    #[cfg(feature = "gpu")]
    GpuOrCpu(Gpu),
}

impl Engine {
    /// The CPU, with the widest instructions that it has.
    pub fn cpu() -> Self {
        Self::Cpu(Cpu::default())
    }

    /// What `auto` runs on: the best hardware GPU, with the CPU to fall back on. `None` if there is none.
    #[cfg(feature = "gpu")]
    pub fn hardware(needs: Needs) -> Option<Result<Self, SimulationError>> {
        let instance = Gpu::instance();
        gpu::has_hardware(&instance)
            .then(|| Gpu::open(&instance, None, None, needs).map(Self::GpuOrCpu))
    }

    /// The device, unless this is the CPU.
    #[cfg(feature = "gpu")]
    pub fn gpu(&self) -> Option<&Gpu> {
        match self {
            Self::Cpu(_) => None,
            Self::Gpu(gpu) | Self::GpuOrCpu(gpu) => Some(gpu),
        }
    }

    /// `gpu` or `cpu`.
    pub fn backend_name(&self) -> &'static str {
        if matches!(self, Self::Cpu(_)) { "cpu" } else { "gpu" }
    }

    /// What does the work.
    pub fn adapter_name(&self) -> String {
        match self {
            Self::Cpu(cpu) => match rayon::current_num_threads() {
                1 => format!("{}, 1 thread", cpu.instructions()),
                threads => format!("{}, {threads} threads", cpu.instructions()),
            },
            #[cfg(feature = "gpu")]
            Self::Gpu(gpu) | Self::GpuOrCpu(gpu) => gpu.name().to_owned(),
        }
    }

    pub(super) fn may_fall_back(&self) -> bool {
        match self {
            #[cfg(feature = "gpu")]
            Self::GpuOrCpu(_) => true,
            _ => false,
        }
    }

    pub(super) fn load(
        &self,
        system: &Arc<System>,
        positions: &[Vec3],
    ) -> Result<Box<dyn Backend>, SimulationError> {
        Ok(match (self, system.dimensions) {
            (&Self::Cpu(cpu), Dimensions::Two) => {
                Box::new(CpuBackend::<2>::new(cpu, system, positions))
            }
            (&Self::Cpu(cpu), Dimensions::Three) => {
                Box::new(CpuBackend::<3>::new(cpu, system, positions))
            }
            #[cfg(feature = "gpu")]
            (Self::Gpu(gpu) | Self::GpuOrCpu(gpu), _) => {
                Box::new(GpuBackend::new(gpu, system, positions)?)
            }
        })
    }
}
