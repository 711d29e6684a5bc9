//! Listing the GPUs.

use super::hardware::Hardware;
use crate::backend::gpu::{self, Gpu};
use crate::physics::Dimensions;

impl Hardware {
    /// Every GPU, the one that is preferred first.
    pub async fn adapters() -> Vec<Adapter> {
        gpu::adapters(&Gpu::instance()).await.iter().zip(1..).map(Adapter::describe).collect()
    }
}

/// A GPU and its limits.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Adapter {
    /// Its place in the list, from 1.
    pub number: usize,
    /// Its name.
    pub name: String,
    /// Such as `vulkan`.
    pub api: &'static str,
    /// Such as `discrete GPU` or `software`.
    pub kind: &'static str,
    /// The driver's name and version.
    pub driver: String,
    /// Whether the stages of a tick can be timed.
    pub timestamps: bool,
    /// The largest buffer.
    pub max_buffer_bytes: u64,
    /// The largest part of one that a shader can bind.
    pub max_binding_bytes: u64,
    /// The most nodes in the plane, memory permitting.
    pub max_nodes_2d: u64,
    /// The most nodes in space.
    pub max_nodes_3d: u64,
    /// The most edges.
    pub max_edges: u64,
}

impl Adapter {
    /// Whether [`Backend::Auto`](crate::Backend::Auto) would use it.
    pub fn is_hardware(&self) -> bool {
        self.kind != "software"
    }

    fn describe((adapter, number): (&wgpu::Adapter, usize)) -> Self {
        let (info, limits) = (adapter.get_info(), adapter.limits());
        let (max_nodes_2d, max_edges) = gpu::largest_graph(&limits, Dimensions::Two);
        Self {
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
            max_nodes_3d: gpu::largest_graph(&limits, Dimensions::Three).0,
            max_edges,
        }
    }
}
