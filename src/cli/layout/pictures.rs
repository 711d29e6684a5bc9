//! The pictures that `layout` draws.

use glam::UVec2;

use crate::cli::Console;
use crate::cli::destinations::write_all;
use crate::cli::values::sides;
use crate::formats::Output;
use crate::scene::export::{Framing, PictureFormat, check_size};
use crate::scene::labels::FEW_NODES;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Looks")]
pub(super) struct PictureArgs {
    /// The size of a .png or .svg in pixels, up to 32768 a side [default: to suit the graph, and
    /// for up to 1000 nodes with room for every label]
    #[arg(long, value_name = "WxH", value_parser = image_size)]
    image_size: Option<UVec2>,
}

impl PictureArgs {
    /// Writes those of `outputs` that are pictures.
    pub fn write(
        &self,
        framing: &Framing,
        outputs: &[Output],
        console: Console,
    ) -> anyhow::Result<()> {
        let sheet = framing.sheet(self.image_size);
        write_all(outputs.iter().map(|output| {
            let Some(format) = PictureFormat::of(output) else { return Ok(()) };
            let size = self.image_size.unwrap_or_else(|| sheet.natural_size(format));
            output.write(|out| sheet.write(out, format, size))?;
            let (labelled, nodes) = (sheet.label_count(), framing.positions.len());
            let told =
                format!("{output}: {}x{}, {labelled} of {nodes} nodes labelled", size.x, size.y);
            if framing.style.labels && labelled < nodes && nodes <= FEW_NODES {
                console.note(format_args!("{told}; the others lack a text, or room"));
            } else {
                console.detail(format_args!("{told}"));
            }
            Ok(())
        }))
    }
}

fn image_size(text: &str) -> Result<UVec2, String> {
    check_size(sides(text)?.into())
}
