//! Where a simulation runs.

#[cfg(feature = "gpu")]
use super::Error;
#[cfg(feature = "gpu")]
use crate::backend::gpu::{Gpu, Needs};
use crate::simulation;

/// Where a simulation runs. Opening a GPU takes a while, so clone an engine to use it again.
///
/// ```
/// use springloom::{Engine, Graph, Settings, Simulation};
///
/// let engine = Engine::auto();
/// println!("{engine}");
/// let simulation = Simulation::on(engine, Graph::from_pairs([(1, 2)]), Settings::default())?;
/// # Ok::<(), springloom::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Engine(pub(super) simulation::Engine);

impl Engine {
    /// A hardware GPU, else the CPU. If the graph is too large for the device, or the device is
    /// lost, the CPU goes on, and [`Simulation::take_warnings`](super::Simulation::take_warnings) says so.
    pub fn auto() -> Self {
        #[cfg(feature = "gpu")]
        if let Some(Ok(engine)) = simulation::Engine::hardware(Needs::ANY_GRAPH) {
            return Self(engine);
        }
        Self::cpu()
    }

    /// SIMD on the threads of the current rayon pool.
    pub fn cpu() -> Self {
        Self(simulation::Engine::cpu())
    }

    /// The WGSL shaders on the best adapter, a software one included.
    ///
    /// # Errors
    /// If there is no adapter, or it cannot be opened.
    #[cfg(feature = "gpu")]
    pub fn gpu() -> Result<Self, Error> {
        let gpu = Gpu::open(&Gpu::instance(), None, None, Needs::ANY_GRAPH)?;
        Ok(Self(simulation::Engine::Gpu(gpu)))
    }

    /// The WGSL shaders on a device of your own, so that you can draw from
    /// [`Simulation::position_buffer`](super::Simulation::position_buffer).
    ///
    /// The device needs wgpu's default limits or better. With `TIMESTAMP_QUERY` the stages are timed.
    /// Its error handlers stay yours.
    #[cfg(feature = "gpu")]
    pub fn on_device(adapter: &wgpu::Adapter, device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self(simulation::Engine::Gpu(Gpu::adopt(adapter.clone(), device.clone(), queue.clone())))
    }

    /// Whether the work is done by shaders.
    pub fn is_gpu(&self) -> bool {
        !matches!(self.0, simulation::Engine::Cpu(_))
    }
}

impl std::fmt::Display for Engine {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} ({})", self.0.backend_name(), self.0.adapter_name())
    }
}
