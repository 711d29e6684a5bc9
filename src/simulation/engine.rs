//! Where a simulation runs.

use std::fmt;
use std::sync::Arc;

use glam::Vec3;

use crate::backend::cpu::{Cpu, CpuBackend};
#[cfg(feature = "gpu")]
use crate::backend::gpu::{Gpu, GpuBackend};
use crate::physics::{Backend, Clock, Dimensions, SimulationError, System};

/// On fewer nodes the CPU is done before a GPU would have been opened, or had its fixed costs repaid.
pub(crate) const MIN_NODES_FOR_A_GPU: usize = 5000;

/// Where a simulation runs. Opening a GPU takes a while, so clone an engine to use it again.
///
/// ```
/// use springloom::{Engine, Graph, Session, Settings};
///
/// let engine = Engine::auto();
/// println!("{engine}");
/// let session = Session::on(engine, Graph::from_pairs([(1, 2)]), Settings::default())?;
/// # Ok::<(), springloom::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Engine {
    /// Also used beside a GPU: for the smallest levels, and to fall back on.
    pub(crate) cpu: Cpu,
    #[cfg(feature = "gpu")]
    pub(crate) gpu: Option<Gpu>,
    /// Whether the CPU takes the small coarse levels, and all work once the GPU has failed.
    pub(crate) may_fall_back: bool,
    /// Whether the GPU's forces have yet to be compared with the CPU's.
    pub(super) must_check: bool,
    /// Why the CPU stands in for a GPU, until a run has passed that on.
    pub(crate) warning: Option<String>,
    pub(crate) clock: Clock,
}

impl Engine {
    pub(crate) fn on_cpu(cpu: Cpu, clock: Clock) -> Self {
        Self {
            cpu,
            #[cfg(feature = "gpu")]
            gpu: None,
            may_fall_back: false,
            must_check: false,
            warning: None,
            clock,
        }
    }

    #[cfg(feature = "gpu")]
    pub(crate) fn with_gpu(self, gpu: Gpu, may_fall_back: bool) -> Self {
        Self { gpu: Some(gpu), may_fall_back, must_check: may_fall_back, ..self }
    }

    pub(crate) fn without_gpu(&self) -> Self {
        Self::on_cpu(self.cpu, self.clock)
    }

    /// The CPU, in place of a GPU that failed with `error`.
    pub(crate) fn after_failure(&self, error: &SimulationError) -> Self {
        Self { warning: Some(format!("{error}; going on with the CPU")), ..self.without_gpu() }
    }

    /// Whether the work on the full graph is done by shaders.
    pub fn is_gpu(&self) -> bool {
        self.gpu_name().is_some()
    }

    /// `gpu` or `cpu`.
    pub fn backend_name(&self) -> &'static str {
        if self.is_gpu() { "gpu" } else { "cpu" }
    }

    /// The GPU's name, or the CPU's instruction set and number of threads.
    pub fn adapter_name(&self) -> String {
        match (self.gpu_name(), rayon::current_num_threads()) {
            (Some(name), _) => name.to_owned(),
            (None, 1) => format!("{}, 1 thread", self.cpu.instructions()),
            (None, threads) => format!("{}, {threads} threads", self.cpu.instructions()),
        }
    }

    fn gpu_name(&self) -> Option<&str> {
        #[cfg(feature = "gpu")]
        if let Some(gpu) = &self.gpu {
            return Some(gpu.name());
        }
        None
    }

    pub(crate) fn has_stage_times(&self) -> bool {
        #[cfg(feature = "gpu")]
        if let Some(gpu) = &self.gpu {
            return gpu.has_timestamps();
        }
        true
    }

    pub(crate) fn load(
        &self,
        system: &Arc<System>,
        positions: &[Vec3],
    ) -> Result<Box<dyn Backend>, SimulationError> {
        let &Self { cpu, clock, .. } = self;
        #[cfg(feature = "gpu")]
        if let Some(gpu) = &self.gpu {
            return Ok(Box::new(gpu.guard(|| GpuBackend::new(gpu, clock, system, positions))??));
        }
        Ok(match system.dimensions {
            Dimensions::Two => Box::new(CpuBackend::<2>::new(cpu, clock, system, positions)),
            Dimensions::Three => Box::new(CpuBackend::<3>::new(cpu, clock, system, positions)),
        })
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} ({})", self.backend_name(), self.adapter_name())
    }
}
