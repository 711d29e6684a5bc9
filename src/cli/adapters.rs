//! `springloom adapters`.

use serde::Serialize;
use springloom::{Adapter, Engine, Hardware};

use super::console::Console;

#[derive(Serialize)]
struct Summary {
    adapters: Vec<Adapter>,
    cpu: String,
    auto: &'static str,
}

pub(super) fn run(console: Console) -> anyhow::Result<()> {
    let adapters = pollster::block_on(Hardware::adapters());
    let auto = if adapters.iter().any(Adapter::is_hardware) { "gpu" } else { "cpu" };
    let summary = Summary { adapters, cpu: Engine::cpu().adapter_name(), auto };
    if console.json {
        return console.print_json(&summary);
    }
    for adapter in &summary.adapters {
        let Adapter {
            number, name, api, kind, driver, max_nodes_2d, max_nodes_3d, max_edges, ..
        } = adapter;
        console.print(format_args!(
            "{number}: {name}\n   {kind}, {api}, {driver}\n   timestamp queries: {}\n   \
             largest buffer: {} MiB, of which a shader can bind {} MiB\n   \
             memory permitting: {max_nodes_2d} nodes ({max_nodes_3d} in 3D) and {max_edges} edges",
            if adapter.timestamps { "yes" } else { "no" },
            adapter.max_buffer_bytes >> 20,
            adapter.max_binding_bytes >> 20,
        ))?;
    }
    if summary.adapters.is_empty() {
        console.print("no Vulkan, Metal or DirectX 12 adapter")?;
    }
    Ok(console.print(format_args!("CPU: {}\nauto picks: {}", summary.cpu, summary.auto))?)
}
