//! Drawing a scene on a wgpu device.

mod batches;
mod buffers;
mod cached_frame;
mod canvas;
pub(crate) mod pipelines;
pub(crate) mod renderer;

pub(crate) use buffers::{SceneBuffers, TooLargeToDraw};
pub(crate) use canvas::Canvas;
pub(crate) use renderer::Renderer;
