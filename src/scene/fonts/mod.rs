//! Text in any script: finding fonts, shaping a line, and turning it into pixels.

mod faces;
mod line;
mod sprite;

pub(crate) use faces::Faces;
pub(crate) use line::Line;
#[cfg(feature = "viewer")]
pub(crate) use line::visual_runs;
pub(crate) use sprite::{HALO_OPACITY, HALO_WIDTH, Lettering, Sprite, TEXT_SIZE};
