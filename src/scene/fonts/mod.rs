//! Text in any script: finding fonts, shaping a line, and turning it into pixels.

mod faces;
mod line;
mod sprite;

pub(crate) use faces::{Face, FaceLoader, Faces, FontFile, FontSource};
pub(crate) use line::{Line, visual_runs};
pub(crate) use sprite::{HALO_OPACITY, HALO_WIDTH, Lettering, Sprite, TEXT_SIZE};
