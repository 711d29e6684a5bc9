//! Checking and writing the files of a layout: positions and pictures.

use std::path::Path;

use glam::Vec3;

use super::LayoutArgs;
use crate::cli::destinations::{check_writable, write_all};
use crate::cli::{Console, UsageError};
use crate::formats::{self, Drawing, Output};
use crate::graph::Graph;
use crate::measure::{Effort, Measure, Measures};
use crate::saved::View;
use crate::scene::export::{Framing, PictureFormat};
use crate::scene::{Looks, ThemeName};

/// A layout, at its end or on the way.
pub(super) struct Layout {
    pub positions: Vec<Vec3>,
    /// The radii that were kept from overlapping.
    pub radii: Option<Vec<f32>>,
    pub view: View,
    pub repeats_saved_view: bool,
}

impl Layout {
    /// Writes every one of `outputs`, and warns of what their formats could not hold.
    pub fn write(
        &self,
        graph: &Graph,
        outputs: &[Output],
        arguments: &LayoutArgs,
        console: Console,
    ) -> anyhow::Result<()> {
        let dimensions = self.view.settings.dimensions.count();
        let drawing = Drawing { graph, positions: Some(&self.positions), dimensions };
        let write = |output: &Output| {
            for loss in self.view.write(output, &drawing)? {
                console.warn(format_args!("{output}: {loss}"));
            }
            Ok(())
        };
        let data = write_all(outputs.iter().filter(|output| !is_picture(output)).map(write));
        let has_pictures = outputs.iter().any(is_picture);
        let pictures = has_pictures.then(|| self.draw(graph, outputs, arguments, console));
        write_all([data].into_iter().chain(pictures))
    }

    fn draw(
        &self,
        graph: &Graph,
        outputs: &[Output],
        arguments: &LayoutArgs,
        console: Console,
    ) -> anyhow::Result<()> {
        let Self { positions, radii, view, .. } = self;
        let mut style = view.style.clone();
        // Pictures are for paper, unless they repeat a saved view.
        if !self.repeats_saved_view {
            style.theme = arguments.looks.theme.unwrap_or(ThemeName::Light);
        }
        let mut looks = Looks::new(graph, &style)?;
        if let Some(radii) = radii {
            looks = looks.with_radii(radii);
        }

        let framing = Framing {
            graph,
            positions,
            looks: &looks,
            style: &style,
            seen: view.viewpoint.map(|seen| (seen.camera, seen.size)),
            caption: &if arguments.annotate { caption(graph, positions) } else { Vec::new() },
        };
        arguments.pictures.write(&framing, outputs, console)
    }
}

fn caption(graph: &Graph, positions: &[Vec3]) -> Vec<String> {
    let measures = Measures::of(graph, positions, Effort::Usual, Measures::PARALLEL_DEGREES);
    let line = |&measure: &Measure| format!("{measure}: {}", measure.brief(measures.get(measure)));
    Measure::ALL.iter().map(line).collect()
}

pub(super) fn is_picture(output: &Output) -> bool {
    PictureFormat::of(output).is_some()
}

pub(super) fn check_drawing(path: &Path, console: Console) -> anyhow::Result<Output> {
    let output = check_writable(path, console)?;
    if !is_picture(&output) {
        formats::check_format(&output, true)
            .map_err(|cause| UsageError(format!("{cause}, .png, .svg")))?;
    }
    Ok(output)
}
