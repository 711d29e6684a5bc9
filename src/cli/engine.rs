//! The arguments that say where to simulate.

use clap::builder::PossibleValuesParser;
use springloom::{Backend, GpuTuning, Hardware};

use super::failure::UsageError;
use super::values::one_of;

#[derive(Clone, Debug, clap::Args)]
pub(super) struct EngineArgs {
    /// Where to simulate
    #[arg(long, value_name = "NAME", value_parser = one_of(Backend::CHOICES, Backend::named), ignore_case = true, default_value = "auto", help_heading = "Back end")]
    backend: Backend,
    /// Which GPU: a part of its name, or its number in `springloom adapters`
    #[arg(long, value_name = "NAME", help_heading = "Back end")]
    adapter: Option<String>,
    /// Run the shaders as on this kind of adapter; the result is the same [default: the adapter's own]
    #[arg(long, value_name = "NAME", value_parser = one_of(GpuTuning::CHOICES, GpuTuning::named), ignore_case = true, hide = true, help_heading = "Back end")]
    tuning: Option<GpuTuning>,
    /// How many CPU threads to use; the result is the same [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "Back end")]
    threads: Option<u16>,
    /// The CPU's instruction set [default: the widest]
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(Hardware::instruction_sets()), help_heading = "Back end")]
    simd: Option<String>,
}

impl EngineArgs {
    /// Must be built before any parallel work, reading included.
    pub fn thread_pool(&self) -> rayon::ThreadPoolBuilder {
        rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from))
    }

    pub fn hardware(&self) -> Result<Hardware, springloom::Error> {
        let mut hardware = Hardware::default().backend(self.backend);
        if let Some(name) = &self.adapter {
            hardware = hardware.adapter(name);
        }
        hardware = self.tuning.into_iter().fold(hardware, Hardware::tuning);
        self.simd.iter().try_fold(hardware, |hardware, name| hardware.instruction_set(name))
    }

    /// Starts the threads of a run without a window, and says what it may use.
    pub fn start_headless(&self) -> anyhow::Result<Hardware> {
        let for_a_gpu = (self.adapter.as_ref().map(|_| "--adapter names a GPU"))
            .or(self.tuning.map(|_| "--tuning is for a GPU"));
        if let (Backend::Cpu, Some(option)) = (self.backend, for_a_gpu) {
            return Err(UsageError(format!("{option}, which --backend cpu does not use")).into());
        }
        // With the calling thread in the pool, a tick saves a hand-over.
        self.thread_pool().use_current_thread().build_global()?;
        Ok(self.hardware()?)
    }
}
