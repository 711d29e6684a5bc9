//! One description of the picture, and the renderer that draws it with wgpu.

mod camera;
mod detail;
mod looks;
mod picture;
mod pipelines;
mod renderer;
mod scene;
mod still;
mod survey;
mod theme;

pub(crate) use camera::Camera;
pub(crate) use looks::Looks;
pub(crate) use picture::Picture;
pub(crate) use pipelines::begin_pass;
pub(crate) use renderer::{Canvas, Renderer};
pub(crate) use scene::{Scene, TooLargeToDraw};
pub(crate) use survey::{Grain, Survey};
pub(crate) use theme::{Colour, Theme};
