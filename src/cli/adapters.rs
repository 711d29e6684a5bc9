//! `springloom adapters`.

use serde::Serialize;

use super::Console;
use crate::backend::gpu::{self, Gpu, Needs};
use crate::physics::Dimensions;
use crate::simulation::Engine;

#[derive(Serialize)]
struct Summary {
    adapters: Vec<Description>,
    cpu: String,
    auto: &'static str,
}

#[derive(Serialize)]
struct Description {
    number: usize,
    name: String,
    api: &'static str,
    kind: &'static str,
    driver: String,
    timestamps: bool,
    max_buffer_bytes: u64,
    max_binding_bytes: u64,
    max_nodes_2d: u64,
    max_nodes_3d: u64,
    max_edges: u64,
}

pub(super) fn run(console: Console) -> anyhow::Result<()> {
    let instance = Gpu::instance();
    let summary = Summary {
        adapters: gpu::adapters(&instance).iter().zip(1..).map(describe).collect(),
        cpu: Engine::cpu().adapter_name(),
        auto: if gpu::has_hardware(&instance) { "gpu" } else { "cpu" },
    };
    if console.json {
        return console.print_json(&summary);
    }
    for adapter in &summary.adapters {
        let Description {
            number,
            name,
            api,
            kind,
            driver,
            max_nodes_2d,
            max_nodes_3d,
            max_edges,
            ..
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

fn describe((adapter, number): (&wgpu::Adapter, usize)) -> Description {
    let (info, limits) = (adapter.get_info(), adapter.limits());
    let (max_nodes_2d, max_edges) = Needs::largest_graph(&limits, Dimensions::Two);
    Description {
        number,
        api: info.backend.to_str(),
        kind: match info.device_type {
            wgpu::DeviceType::DiscreteGpu => "discrete GPU",
            wgpu::DeviceType::IntegratedGpu => "integrated GPU",
            wgpu::DeviceType::VirtualGpu => "virtual GPU",
            wgpu::DeviceType::Cpu => "software",
            wgpu::DeviceType::Other => "unknown kind",
        },
        driver: format!("{} {}", info.driver, info.driver_info).trim().to_owned(),
        name: info.name,
        timestamps: adapter.features().contains(wgpu::Features::TIMESTAMP_QUERY),
        max_buffer_bytes: limits.max_buffer_size,
        max_binding_bytes: limits.max_storage_buffer_binding_size,
        max_nodes_2d,
        max_nodes_3d: Needs::largest_graph(&limits, Dimensions::Three).0,
        max_edges,
    }
}
