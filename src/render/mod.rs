//! Drawing a scene on a wgpu device.

mod buffers;
mod canvas;
pub(crate) mod pipelines;
mod progressive;
mod renderer;

pub(crate) use buffers::SceneBuffers;
pub(crate) use canvas::Canvas;
pub(crate) use progressive::{Budget, Work};
pub(crate) use renderer::Renderer;
