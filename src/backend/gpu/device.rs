//! An open device, and whether it still works.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::adapters::is_software;
use super::panics;
use super::tuning::{GpuTuning, MAX_TICKS_PER_SUBMISSION, Tuning};
use crate::physics::SimulationError;

/// Shaders address a buffer with 32 bits.
pub(super) const MAX_BUFFER_BYTES: u64 = u32::MAX as u64 - 3;

/// An open GPU. Clones share the device.
#[derive(Clone, Debug)]
pub(crate) struct Gpu {
    shared: Arc<Shared>,
    pub(super) tuning: Tuning,
    /// Whether a window or another program draws with the device too.
    is_drawn_with: bool,
}

#[derive(Debug)]
struct Shared {
    adapter: wgpu::Adapter,
    device: wgpu::Device,
    queue: wgpu::Queue,
    name: String,
    first_fault: Arc<OnceLock<String>>,
    /// Errors that a loss causes may be reported before it is.
    loss: Arc<OnceLock<String>>,
    submitting: Mutex<()>,
    pipelines_by_source: Mutex<HashMap<String, wgpu::ComputePipeline>>,
}

impl Gpu {
    /// An instance for work without a window. It honours wgpu's environment variables.
    pub(crate) fn instance() -> wgpu::Instance {
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env())
    }

    /// Opens `adapter` with wgpu's default limits, but with buffers as large as it offers.
    pub(crate) async fn open(adapter: wgpu::Adapter) -> Result<Self, SimulationError> {
        let limits = wgpu::Limits {
            max_buffer_size: MAX_BUFFER_BYTES,
            max_storage_buffer_binding_size: MAX_BUFFER_BYTES,
            ..Default::default()
        };
        Self::open_with(adapter, limits, wgpu::Features::TIMESTAMP_QUERY).await
    }

    async fn open_with(
        adapter: wgpu::Adapter,
        limits: wgpu::Limits,
        wished: wgpu::Features,
    ) -> Result<Self, SimulationError> {
        let (name, offered) = (adapter.get_info().name, adapter.limits());
        let limits = limits.using_resolution(offered.clone());
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("springloom"),
            required_features: adapter.features() & wished,
            required_limits: limits.or_worse_values_from(&offered),
            ..Default::default()
        };
        let (device, queue) = adapter.request_device(&descriptor).await.map_err(|error| {
            SimulationError::Device { adapter: name.clone(), cause: error.to_string() }
        })?;

        // Without these handlers wgpu panics.
        let gpu = Self { is_drawn_with: false, ..Self::adopt(adapter, device, queue) };
        let first_fault = Arc::clone(&gpu.shared.first_fault);
        gpu.device().on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            first_fault.get_or_init(|| error.to_string());
        }));
        let loss = Arc::clone(&gpu.shared.loss);
        gpu.device().set_device_lost_callback(move |_, message| {
            loss.get_or_init(|| match message.as_str() {
                "" | "Device is lost" => "the device was lost".to_owned(),
                cause => format!("the device was lost: {cause}"),
            });
        });
        Ok(gpu)
    }

    /// Works on a device that is open already, and leaves its error handlers as they are.
    pub(crate) fn adopt(adapter: wgpu::Adapter, device: wgpu::Device, queue: wgpu::Queue) -> Self {
        let tuning = if is_software(&adapter) { Tuning::SOFTWARE } else { Tuning::HARDWARE };
        let (first_fault, loss, submitting, pipelines_by_source) = Default::default();
        let name = adapter.get_info().name;
        let shared = Shared {
            adapter,
            device,
            queue,
            name,
            first_fault,
            loss,
            submitting,
            pipelines_by_source,
        };
        Self { shared: Arc::new(shared), tuning, is_drawn_with: true }
    }

    /// For a device that also draws: each tick is submitted at once, in short slices.
    pub(crate) fn drawn_with(self) -> Self {
        Self { is_drawn_with: true, ..self }
    }

    pub(crate) fn is_drawn_with(&self) -> bool {
        self.is_drawn_with
    }

    pub(crate) fn tuned_for(self, kind: GpuTuning) -> Self {
        Self { tuning: Tuning::of(kind), ..self }
    }

    pub(crate) fn tuning_kind(&self) -> GpuTuning {
        self.tuning.kind
    }

    /// How long a submission should take at most.
    pub(super) fn submission_ms(&self) -> f64 {
        if self.is_drawn_with { self.tuning.drawn_submission_ms } else { self.tuning.submission_ms }
    }

    pub(super) fn ticks_per_submission(&self) -> usize {
        if self.is_drawn_with { 1 } else { MAX_TICKS_PER_SUBMISSION }
    }

    pub(crate) fn adapter(&self) -> &wgpu::Adapter {
        &self.shared.adapter
    }

    pub(crate) fn device(&self) -> &wgpu::Device {
        &self.shared.device
    }

    pub(crate) fn queue(&self) -> &wgpu::Queue {
        &self.shared.queue
    }

    /// The adapter's name.
    pub fn name(&self) -> &str {
        &self.shared.name
    }

    pub(crate) fn is_software(&self) -> bool {
        is_software(self.adapter())
    }

    pub(crate) fn has_timestamps(&self) -> bool {
        self.device().features().contains(wgpu::Features::TIMESTAMP_QUERY)
    }

    /// Fails once the device is lost or has reported an error.
    pub(crate) fn check(&self) -> Result<(), SimulationError> {
        self.shared
            .first_fault
            .get()
            .or(self.shared.loss.get())
            .map_or(Ok(()), |cause| Err(self.failure(cause)))
    }

    /// An error of this device. What went wrong first is the cause of all that follows.
    pub(crate) fn failure(&self, cause: impl ToString) -> SimulationError {
        let first_fault = self.shared.first_fault.get_or_init(|| cause.to_string());
        // wgpu reports a loss only while it is polled.
        let _ = panics::caught(|| self.device().poll(wgpu::PollType::Poll));
        let cause = self.shared.loss.get().unwrap_or(first_fault).clone();
        SimulationError::Device { adapter: self.name().to_owned(), cause }
    }

    /// Holds the simulation's submissions back. Configuring a surface fails if one slips in.
    pub(crate) fn exclusive(&self) -> MutexGuard<'_, ()> {
        self.shared.submitting.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn encoder(&self) -> wgpu::CommandEncoder {
        self.device().create_command_encoder(&wgpu::CommandEncoderDescriptor::default())
    }

    pub(super) fn submit(&self, encoder: wgpu::CommandEncoder) -> wgpu::SubmissionIndex {
        let commands = encoder.finish();
        let _submitting = self.exclusive();
        self.queue().submit([commands])
    }

    /// Runs `work`, and turns a panic into a failure of this device. wgpu has no other way to report
    /// a loss that it notices while it polls, or while it fills a new buffer.
    pub(crate) fn guard<T>(&self, work: impl FnOnce() -> T) -> Result<T, SimulationError> {
        panics::caught(work).map_err(|message| self.failure(message))
    }

    /// Runs the callbacks of finished work, and fails if the device has.
    pub(crate) fn poll(&self, how: wgpu::PollType) -> Result<(), SimulationError> {
        self.check()?;
        match self.guard(|| self.device().poll(how))? {
            Ok(_) => self.check(),
            Err(error) => Err(self.failure(error)),
        }
    }

    /// [`Self::poll`], without waiting.
    pub(super) fn collect(&self) -> Result<(), SimulationError> {
        self.poll(wgpu::PollType::Poll)
    }

    /// Compiles `source`, once per device.
    pub(super) fn pipeline(&self, label: &str, source: String) -> wgpu::ComputePipeline {
        let mut pipelines =
            self.shared.pipelines_by_source.lock().unwrap_or_else(PoisonError::into_inner);
        let compile = |source: &String| {
            let source = wgpu::ShaderSource::Wgsl(source.into());
            let module = self
                .device()
                .create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(label), source });
            self.device().create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(label),
                layout: None,
                module: &module,
                entry_point: None,
                compilation_options: wgpu::PipelineCompilationOptions::default(),
                cache: None,
            })
        };
        pipelines.entry(source).or_insert_with_key(compile).clone()
    }
}

#[cfg(test)]
impl Gpu {
    /// A device of the test's own, with the default limits. Without an adapter the test fails.
    /// `SPRINGLOOM_TEST_ADAPTER` may name the one that it must be.
    pub(crate) fn private_for_test(features: wgpu::Features) -> Self {
        static INSTANCE: OnceLock<wgpu::Instance> = OnceLock::new();
        let open = async {
            let instance = INSTANCE.get_or_init(Self::instance);
            let wanted = std::env::var("SPRINGLOOM_TEST_ADAPTER").ok();
            let adapter = super::adapters::choose(instance, wanted.as_deref(), None).await?;
            Self::open_with(adapter, wgpu::Limits::default(), features).await
        };
        pollster::block_on(open).unwrap_or_else(|error| panic!("{error}"))
    }

    /// The device that tests share, so that each shader is compiled once.
    pub(crate) fn for_test(tuning: Tuning) -> Self {
        static GPU: OnceLock<Gpu> = OnceLock::new();
        GPU.get_or_init(|| Self::private_for_test(wgpu::Features::TIMESTAMP_QUERY))
            .clone()
            .tuned(tuning)
    }

    pub(crate) fn tuned(self, tuning: Tuning) -> Self {
        Self { tuning, ..self }
    }
}
