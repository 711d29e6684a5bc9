//! The arguments that say where to simulate.

use std::num::NonZeroU16;

use super::Console;
use crate::gpu::{Gpu, Needs};
use crate::graph::Graph;
use crate::physics::Settings;
use crate::simulation::Engine;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum BackendChoice {
    /// The best that this machine has
    Auto,
    /// The WGSL shaders on any adapter, a software one included
    Gpu,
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
    /// How many CPU threads to use [default: one per core]
    #[arg(long, value_name = "N", help_heading = "Back end")]
    threads: Option<NonZeroU16>,
}

impl EngineArgs {
    /// Must come before any parallel work, reading included.
    pub fn start_threads(&self) -> anyhow::Result<()> {
        let count = self.threads.map_or(0, |count| count.get().into());
        Ok(rayon::ThreadPoolBuilder::new().num_threads(count).build_global()?)
    }

    pub fn open(
        &self,
        graph: &Graph,
        settings: &Settings,
        console: Console,
    ) -> anyhow::Result<Engine> {
        let needs = Needs::of(graph.adjacency(), settings.dimensions);
        let engine =
            Engine::Gpu(Gpu::open(&Gpu::instance(), self.adapter.as_deref(), None, needs)?);
        console.detail(format_args!(
            "back end: {} ({})",
            engine.backend_name(),
            engine.adapter_name()
        ));
        Ok(engine)
    }
}
