//! Saving what the window shows as a picture.

use std::path::Path;
use std::sync::Arc;

use glam::{Vec2, Vec3};

use super::state::State;
use crate::formats::{Output, WriteError};
use crate::graph::Graph;
use crate::scene::export::{PictureFormat, Sheet};
use crate::scene::labels::Placed;
use crate::scene::{Looks, Picture, Scene, Style};

/// Where the window has its legends: the signs of x and y.
const LEGEND_CORNER: Vec2 = Vec2::new(-1.0, 1.0);

/// A copy of the last frame, which another thread can write.
pub(super) struct Export {
    graph: Arc<Graph>,
    positions: Vec<Vec3>,
    looks: Looks,
    style: Style,
    picture: Picture,
    labels: Vec<Placed>,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum ExportError {
    #[error("cannot export {0}; end the name in .png or .svg")]
    Format(Output),
    #[error(transparent)]
    Write(#[from] WriteError),
}

impl Export {
    pub fn of(state: &State) -> Option<Self> {
        let document = state.document.as_ref()?;
        Some(Self {
            graph: Arc::clone(&document.graph),
            positions: document.snapshot.positions.clone(),
            looks: document.looks.clone(),
            style: state.style.clone(),
            picture: state.picture?,
            labels: state.labels.placed().to_vec(),
        })
    }

    /// `width` is in pixels, and by default two for each point. Returns what to tell the user.
    pub fn write(&self, path: &Path, width: Option<u32>) -> Result<String, ExportError> {
        let output = Output::check(path)?;
        let Some(format) = PictureFormat::of(&output) else {
            return Err(ExportError::Format(output));
        };
        let Self { graph, positions, looks, style, picture, labels } = self;
        let scale = width.map_or(2.0, |width| width as f32 / picture.size.x);
        let size = (picture.size * scale).round().as_uvec2();
        let scene = Scene { graph, positions, looks, style, picture: *picture };
        output
            .write(|out| Sheet::of_view(scene, labels, LEGEND_CORNER).write(out, format, size))?;
        Ok(format!("Exported {output}, {} × {} pixels", size.x, size.y))
    }
}
