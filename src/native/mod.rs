//! What needs an operating system: files, the clock, waiting, and the window.

#![allow(clippy::disallowed_methods, reason = "this is where they belong")]

#[cfg(feature = "gpu")]
mod adapter_check;
mod benchmark;
mod blocking;
mod files;
#[cfg(feature = "pictures")]
mod fonts;
mod input;
mod output;
#[cfg(feature = "viewer")]
pub(crate) mod window;

#[cfg(feature = "gpu")]
pub use adapter_check::AdapterCheck;
pub use benchmark::Benchmark;
#[cfg(feature = "gpu")]
pub use benchmark::GpuWork;
#[cfg(test)]
pub(crate) use blocking::wait_for_device;
pub use blocking::{layout, layout_with};
pub use output::Output;
#[cfg(feature = "viewer")]
pub use window::{Window, WindowHandle, WindowOptions, view};
