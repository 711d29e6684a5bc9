//! The one rule by which a back end is picked.

#[cfg(feature = "gpu")]
use std::sync::{Arc, OnceLock};

use super::error::Error;
use crate::backend::cpu::Cpu;
#[cfg(feature = "gpu")]
use crate::backend::gpu::{self, Gpu, GpuTuning};
use crate::graph::Graph;
use crate::physics::{Clock, SimulationError};
use crate::setting::named_choice;
use crate::simulation::{Engine, MIN_NODES_FOR_A_GPU};

named_choice! {
    /// Which back end simulates.
    #[derive(Default)]
    Backend {
        /// A hardware GPU for 5,000 nodes or more, else the CPU, which also takes over if the GPU fails.
        #[default]
        Auto = "auto",
        /// The WGSL shaders on any adapter, a software one included.
        Gpu = "gpu",
        /// SIMD on all cores.
        Cpu = "cpu",
    }
}

/// What a [`Session`](super::Session) may run on. Clones share a GPU once it is open.
///
/// ```
/// use springloom::{Backend, Graph, Hardware, Session, View};
///
/// let hardware = Hardware::default().backend(Backend::Cpu).instruction_set("portable")?;
/// let session = Session::with_view(Graph::from_pairs([(1, 2)]), View::default(), &hardware)?;
/// assert!(session.engine().adapter_name().starts_with("portable"));
/// # Ok::<(), springloom::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hardware {
    pub(crate) backend: Backend,
    pub(crate) adapter: Option<String>,
    pub(crate) cpu_engine: Engine,
    #[cfg(feature = "gpu")]
    opened: Arc<OnceLock<Gpu>>,
    #[cfg(feature = "gpu")]
    tuning: Option<GpuTuning>,
}

impl Hardware {
    /// [`Backend::Auto`] and the CPU's widest instructions. `clock` times the ticks.
    pub fn new(clock: Clock) -> Self {
        Self {
            backend: Backend::Auto,
            adapter: None,
            cpu_engine: Engine::on_cpu(Cpu::default(), clock),
            #[cfg(feature = "gpu")]
            opened: Arc::default(),
            #[cfg(feature = "gpu")]
            tuning: None,
        }
    }

    /// Sets the back end.
    #[must_use]
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// Names the GPU, by a part of its name or its number from 1. [`Backend::Auto`] then uses it
    /// for any graph.
    #[must_use]
    pub fn adapter(self, name: impl Into<String>) -> Self {
        Self { adapter: Some(name.into()), ..self }
    }

    /// The instruction sets that this processor can run, the widest first.
    pub fn instruction_sets() -> Vec<&'static str> {
        Cpu::all().into_iter().map(Cpu::instructions).collect()
    }

    /// Sets the CPU's instruction set. It also serves beside a GPU, for the smallest levels.
    ///
    /// # Errors
    /// Unless it is one of [`Self::instruction_sets`].
    pub fn instruction_set(mut self, name: &str) -> Result<Self, Error> {
        let found = Cpu::all().into_iter().find(|cpu| cpu.instructions() == name);
        self.cpu_engine.cpu = found.ok_or_else(|| {
            let known = Self::instruction_sets().join(", ");
            Error::InvalidArgument(format!("option `simd` takes {known} here, not {name:?}"))
        })?;
        Ok(self)
    }

    /// The engine for `graph`. Opens a GPU if one is to be used.
    ///
    /// # Errors
    /// If a GPU was asked for, by [`Backend::Gpu`], by name or by a tuning, and cannot be opened. Otherwise a
    /// failure leads to the CPU, and to a warning from the session.
    pub async fn engine_for(&self, graph: &Graph) -> Result<Engine, Error> {
        self.engine(graph.node_count() >= MIN_NODES_FOR_A_GPU).await
    }

    pub(crate) async fn engine(&self, is_worth_a_gpu: bool) -> Result<Engine, Error> {
        let cpu = self.cpu_engine.clone();
        match self.backend {
            Backend::Cpu => Ok(cpu),
            _ if self.asks_for_a_gpu() => Ok(self.gpu_engine(true).await?),
            _ if !is_worth_a_gpu => Ok(cpu),
            _ => Ok(match self.gpu_engine(false).await {
                Ok(engine) => engine,
                Err(SimulationError::NoAdapter) => cpu,
                Err(error) => cpu.after_failure(&error),
            }),
        }
    }

    fn asks_for_a_gpu(&self) -> bool {
        #[cfg(feature = "gpu")]
        if self.tuning.is_some() {
            return true;
        }
        self.backend == Backend::Gpu || self.adapter.is_some()
    }

    #[cfg(not(feature = "gpu"))]
    async fn gpu_engine(&self, _accepts_software: bool) -> Result<Engine, SimulationError> {
        Err(SimulationError::NoAdapter)
    }
}

#[cfg(feature = "gpu")]
impl Hardware {
    /// Uses a device of your own in place of opening one, so that you can draw from
    /// [`Session::position_buffer`](super::Session::position_buffer). It needs wgpu's default
    /// limits or better, and `TIMESTAMP_QUERY` to time the stages. Its error handlers stay yours.
    #[must_use]
    pub fn device(
        self,
        adapter: &wgpu::Adapter,
        device: &wgpu::Device,
        queue: &wgpu::Queue,
    ) -> Self {
        self.with_gpu(Gpu::adopt(adapter.clone(), device.clone(), queue.clone()))
    }

    /// Divides the shaders' work as for this kind of adapter, whatever the kind of the one in use.
    /// [`Backend::Auto`] then uses a GPU for any graph, a software one included.
    #[must_use]
    pub fn tuning(self, tuning: GpuTuning) -> Self {
        Self { tuning: Some(tuning), ..self }
    }

    /// Uses a device that also draws.
    pub(crate) fn with_gpu(self, gpu: Gpu) -> Self {
        Self { opened: Arc::new(gpu.drawn_with().into()), ..self }
    }

    async fn gpu_engine(&self, accepts_software: bool) -> Result<Engine, SimulationError> {
        let adapter = match self.opened.get() {
            Some(gpu) => gpu.adapter().clone(),
            None => gpu::choose(&Gpu::instance(), self.adapter.as_deref(), None).await?,
        };
        if gpu::is_software(&adapter) && !accepts_software {
            return Err(SimulationError::NoAdapter);
        }
        let gpu = match self.opened.get() {
            Some(gpu) => gpu.clone(),
            None => Gpu::open(adapter).await?,
        };
        let gpu = self.opened.get_or_init(|| gpu).clone();
        let gpu = self.tuning.into_iter().fold(gpu, Gpu::tuned_for);
        Ok(self.cpu_engine.clone().with_gpu(gpu, self.backend == Backend::Auto))
    }
}
