//! Writing a layout: as data, as a saved view, as a picture or as a page.

use std::io::{self, Write};

use super::error::Error;
use super::layout::Layout;
use crate::formats::{self, Drawing};
use crate::setting::builder;

const PICTURE_EXTENSIONS: &[&str] =
    if cfg!(feature = "pictures") { &["png", "svg", "html"] } else { &[] };

/// How pictures are exported. Other formats ignore it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ExportOptions {
    /// Width and height in pixels, each from 16 to 32,768. By default it suits the graph, and for up
    /// to 1,000 nodes leaves room for every label. A page fills its window instead.
    pub image_size: Option<[u32; 2]>,
    /// Print the measures into the picture.
    pub annotate: bool,
    #[cfg(feature = "viewer")]
    pub(crate) frame: Option<std::sync::Arc<DrawnFrame>>,
}

impl ExportOptions {
    builder!(image_size: Option<[u32; 2]> [[u32; 2]]);
    builder!(annotate: bool);

    /// Says beforehand whether pictures can be exported like this.
    ///
    /// # Errors
    /// If a side is beyond its limits.
    pub fn check(&self) -> Result<(), Error> {
        #[cfg(feature = "pictures")]
        if let Some(size) = self.image_size {
            crate::scene::export::check_size(size.into()).map_err(Error::InvalidArgument)?;
        }
        Ok(())
    }
}

/// A frame of the window, to export exactly as it was drawn.
#[cfg(feature = "viewer")]
pub(crate) struct DrawnFrame {
    pub looks: crate::scene::Looks,
    pub picture: crate::scene::Picture,
    pub labels: Vec<crate::scene::labels::Placed>,
    /// The signs of x and y of the corner that holds the legends.
    pub legend_corner: glam::Vec2,
}

#[cfg(feature = "viewer")]
impl std::fmt::Debug for DrawnFrame {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("DrawnFrame").finish_non_exhaustive()
    }
}

/// What an export has to tell.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Exported {
    /// A sentence for whatever the format could not hold.
    pub warnings: Vec<String>,
    /// If it was a PNG or an SVG.
    pub picture: Option<ExportedPicture>,
}

/// A picture that was written.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ExportedPicture {
    /// Width and height in pixels.
    pub size: [u32; 2],
    /// How many nodes got a label.
    pub label_count: usize,
    /// Whether the graph is small enough for all its labels, and yet some are missing.
    pub lacks_labels: bool,
}

impl Layout {
    /// Whether [`Self::write`] draws a picture for this extension: `png`, `svg`, or `html` for an
    /// interactive page.
    pub fn is_picture(extension: Option<&str>) -> bool {
        extension.is_some_and(|extension| PICTURE_EXTENSIONS.contains(&extension))
    }

    /// Says beforehand whether [`Self::write`] knows this extension.
    ///
    /// # Errors
    /// If it does not.
    pub fn check_extension(extension: Option<&str>) -> Result<(), Error> {
        if Self::is_picture(extension) {
            return Ok(());
        }
        let with_pictures = |known, picture| format!("{known}, .{picture}");
        formats::check_format(extension, true).map_err(|cause| {
            Error::InvalidArgument(PICTURE_EXTENSIONS.iter().fold(cause, with_pictures))
        })
    }

    /// Writes the format that a file with this `extension`, in lower case, would get from `save`.
    /// `None` is a table. Labels get the bundled font only.
    ///
    /// ```
    /// let layout = springloom::layout(&springloom::Graph::from_pairs([("a", "b")]))?;
    /// let mut table = Vec::new();
    /// layout.write(&mut table, Some("csv"), &Default::default()).unwrap();
    /// assert!(table.starts_with(b"id,x,y"));
    /// # Ok::<(), springloom::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the extension is unknown, the options are beyond their limits, or `out` fails.
    pub fn write(
        &self,
        out: &mut dyn Write,
        extension: Option<&str>,
        options: &ExportOptions,
    ) -> io::Result<Exported> {
        options.check().map_err(io::Error::other)?;
        #[cfg(feature = "pictures")]
        if Self::is_picture(extension) {
            return self.write_picture(out, extension, options);
        }
        let (graph, dimensions) = (&self.graph, self.dimensions.count());
        let drawing = Drawing { graph, positions: Some(&self.positions), dimensions };
        let view = match (&self.view, extension) {
            (Some(view), Some("json")) => Some(view.to_json(graph)),
            _ => None,
        };
        let warnings = formats::write(out, extension, &drawing, view.as_deref())?;
        Ok(Exported { warnings, picture: None })
    }
}
