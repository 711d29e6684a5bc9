//! Colours, sizes, labels and camera: one description of the picture, and its export.

mod attribute;
mod camera;
mod colouring;
mod description;
pub(crate) mod edges;
pub(crate) mod export;
pub(crate) mod fonts;
pub(crate) mod labels;
mod legend;
pub(crate) mod looks;
pub(crate) mod marks;
mod picture;
mod sample;
mod sizing;
mod style;
mod theme;

pub(crate) use attribute::{Attribute, LooksError, edge_names, node_names, size_names};
pub(crate) use camera::Camera;
pub(crate) use description::{Scene, label_text};
pub(crate) use edges::Edges;
pub(crate) use legend::{Legend, Ramp};
pub(crate) use looks::Looks;
pub(crate) use picture::Picture;
pub(crate) use sample::{DensityStats, LayoutSample};
pub(crate) use style::Style;
pub(crate) use theme::{Colour, Theme, ThemeName};
