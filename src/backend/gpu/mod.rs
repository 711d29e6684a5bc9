//! The WGSL back end. Each stage's file is named like its shader.

mod adapters;
mod backend;
mod buffers;
mod counter;
mod device;
mod integrate;
mod kernel;
mod panics;
mod parameters;
mod readback;
mod repulsion;
mod shaders;
mod sort;
mod springs;
mod staleness;
mod submissions;
mod timer;
#[cfg(test)]
pub(crate) mod translation;
mod tree;
mod tree_shape;
mod tuning;

pub(crate) use adapters::{adapters, choose, is_software};
pub(crate) use backend::GpuBackend;
pub(crate) use buffers::largest_graph;
pub(crate) use device::Gpu;
#[cfg(test)]
pub(crate) use readback::read;
pub(crate) use timer::PassTimer;
#[cfg(feature = "viewer")]
pub(crate) use timer::Reading;
pub use tuning::GpuTuning;
#[cfg(test)]
pub(crate) use tuning::Tuning;
