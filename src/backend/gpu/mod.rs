//! The WGSL back end. Each stage's file is named like its shader.

mod adapters;
mod backend;
mod buffers;
mod cell_texture;
mod device;
mod integrate;
mod kernel;
mod parameters;
mod readback;
mod repulsion;
mod shaders;
mod sort;
mod springs;
mod submissions;
mod timer;
#[cfg(test)]
pub(crate) mod translation;
mod tree;
mod tuning;

use adapters::is_software;
pub(crate) use adapters::{adapters, has_hardware};
pub(crate) use backend::GpuBackend;
pub(crate) use buffers::Needs;
pub use device::Gpu;
#[cfg(test)]
pub(crate) use readback::read;
pub(crate) use timer::{PassTimer, Reading};
#[cfg(test)]
pub(crate) use tuning::Tuning;
