//! One description of the picture, and the renderer that draws it with wgpu.

mod attribute;
mod camera;
#[cfg(feature = "viewer")]
mod canvas;
mod colouring;
#[cfg(feature = "viewer")]
mod detail;
mod edges;
pub(crate) mod export;
pub(crate) mod fonts;
pub(crate) mod labels;
mod legend;
mod looks;
mod marks;
mod picture;
#[cfg(feature = "viewer")]
pub(crate) mod pipelines;
#[cfg(feature = "viewer")]
mod renderer;
#[cfg(feature = "viewer")]
mod scene;
mod sizing;
#[cfg(feature = "viewer")]
mod still;
mod style;
mod subject;
mod survey;
mod theme;

pub(crate) use attribute::{Attribute, LooksError, edge_names, node_names, size_names};
pub(crate) use camera::Camera;
#[cfg(feature = "viewer")]
pub(crate) use canvas::Canvas;
pub(crate) use edges::Edges;
pub(crate) use legend::{Legend, Ramp};
pub(crate) use looks::Looks;
pub(crate) use picture::Picture;
#[cfg(feature = "viewer")]
pub(crate) use renderer::Renderer;
#[cfg(feature = "viewer")]
pub(crate) use scene::{Scene, TooLargeToDraw};
pub(crate) use style::Style;
pub(crate) use subject::{Subject, label_text};
pub(crate) use survey::{Grain, Survey};
pub(crate) use theme::{Colour, Theme, ThemeName};
