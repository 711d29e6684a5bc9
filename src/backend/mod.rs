//! The two back ends. Each has one file per stage of a tick, named like the stage's shader.

pub(crate) mod cpu;
#[cfg(feature = "gpu")]
pub(crate) mod gpu;
