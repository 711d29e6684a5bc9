//! Colours, sizes, labels and camera: one description of the picture, and its export.

#![cfg_attr(
    not(feature = "viewer"),
    allow(
        dead_code,
        unused_imports,
        reason = "the window uses more of a scene than an export does"
    )
)]

mod area;
mod attribute;
mod camera;
mod colouring;
mod description;
pub(crate) mod edges;
#[cfg(feature = "pictures")]
pub(crate) mod export;
#[cfg(feature = "pictures")]
pub(crate) mod fonts;
#[cfg(feature = "pictures")]
pub(crate) mod labels;
mod legend;
pub(crate) mod looks;
pub(crate) mod marks;
mod picture;
mod sample;
mod sizing;
mod style;
mod theme;

pub(crate) use attribute::{Attribute, edge_names, node_names, size_names};
pub(crate) use camera::Camera;
pub(crate) use description::Scene;
pub(crate) use edges::Edges;
#[cfg(feature = "pictures")]
pub(crate) use labels::label_text;
pub(crate) use legend::{Legend, Ramp};
pub(crate) use looks::Looks;
pub(crate) use picture::Picture;
pub(crate) use sample::{DensityStats, LayoutSample};
pub use style::Style;
pub use theme::ThemeName;
pub(crate) use theme::{Colour, Theme, unit_rgb};
