//! The arguments that say where to simulate.

use std::num::NonZeroU16;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::{Console, UsageError};
use crate::backend::cpu::Cpu;
use crate::backend::gpu::{Gpu, Needs};
use crate::graph::Graph;
use crate::physics::Settings;
use crate::simulation::Engine;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum BackendChoice {
    /// A hardware GPU, else the CPU
    Auto,
    /// The WGSL shaders on any adapter, a software one included
    Gpu,
    /// SIMD on all cores
    Cpu,
}

#[derive(Clone, Debug, clap::Args)]
pub(super) struct EngineArgs {
    /// Where to simulate
    #[arg(
        long,
        value_name = "NAME",
        ignore_case = true,
        default_value = "auto",
        help_heading = "Back end"
    )]
    pub backend: BackendChoice,
    /// Which GPU: a part of its name, or its number in `springloom adapters`
    #[arg(long, value_name = "NAME", help_heading = "Back end")]
    pub adapter: Option<String>,
    /// How many CPU threads to use; the result is the same [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024).try_map(NonZeroU16::try_from), help_heading = "Back end")]
    threads: Option<NonZeroU16>,
    /// The CPU's instruction set [default: the widest]
    #[arg(long, value_name = "NAME", value_parser = instruction_sets(), help_heading = "Back end")]
    simd: Option<Cpu>,
}

fn instruction_sets() -> impl TypedValueParser<Value = Cpu> {
    PossibleValuesParser::new(Cpu::all().into_iter().map(Cpu::instructions)).map(|name| {
        Cpu::all().into_iter().find(|cpu| cpu.instructions() == name).unwrap_or_default()
    })
}

impl EngineArgs {
    /// Must come before any parallel work, reading included.
    pub fn start_threads(&self) -> anyhow::Result<()> {
        Ok(self.pool().build_global()?)
    }

    /// The same, with the calling thread as one of them, which saves a hand-over per tick.
    pub fn join_threads(&self) -> anyhow::Result<()> {
        Ok(self.pool().use_current_thread().build_global()?)
    }

    fn pool(&self) -> rayon::ThreadPoolBuilder {
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, |count| count.get().into()))
    }

    fn cpu(&self) -> Engine {
        Engine::Cpu(self.instructions())
    }

    pub fn instructions(&self) -> Cpu {
        self.simd.unwrap_or_default()
    }

    /// The engine for a run without a window.
    pub fn open(
        &self,
        graph: &Graph,
        settings: &Settings,
        console: Console,
    ) -> anyhow::Result<Engine> {
        let needs = Needs::of(graph.adjacency(), settings.dimensions);
        let open = || Gpu::open(&Gpu::instance(), self.adapter.as_deref(), None, needs);
        let engine = match (self.backend, &self.adapter) {
            (BackendChoice::Cpu, None) => self.cpu(),
            (BackendChoice::Cpu, Some(_)) => {
                return Err(UsageError(
                    "--adapter names a GPU, which --backend cpu does not use".into(),
                )
                .into());
            }
            (BackendChoice::Gpu, _) => Engine::Gpu(open()?),
            (BackendChoice::Auto, Some(_)) => Engine::GpuOrCpu(open()?),
            (BackendChoice::Auto, None) => match Engine::hardware(needs) {
                Some(Ok(engine)) => engine,
                Some(Err(error)) => {
                    console.warn(format_args!("{error}; going on with the CPU"));
                    self.cpu()
                }
                None => self.cpu(),
            },
        };
        console.detail(format_args!(
            "back end: {} ({})",
            engine.backend_name(),
            engine.adapter_name()
        ));
        Ok(engine)
    }
}
