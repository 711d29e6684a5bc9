//! The pictures that `layout` draws.

use glam::UVec2;

use super::Console;
use crate::draw::export::{Framing, PictureFormat, check_size};
use crate::draw::labels::FEW_NODES;
use crate::formats::Output;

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
        for output in outputs {
            let Some(format) = PictureFormat::of(output) else { continue };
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
        }
        Ok(())
    }
}

fn image_size(text: &str) -> Result<UVec2, String> {
    let sides = text.split_once(['x', 'X', '×']);
    let size = sides
        .and_then(|(width, height)| Some(UVec2::new(width.parse().ok()?, height.parse().ok()?)));
    check_size(size.ok_or("give a width and a height in pixels, as in 3000x2000")?)
}
