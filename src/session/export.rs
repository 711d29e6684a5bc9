//! Writing a layout: as data, as a saved view, or as a picture.

use std::io::{self, Write};

use super::error::Error;
use super::layout::Layout;
use crate::formats::{self, Drawing};
use crate::setting::builder;

const PICTURE_EXTENSIONS: &[&str] = if cfg!(feature = "pictures") { &["png", "svg"] } else { &[] };

/// How pictures are exported. Other formats ignore it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ExportOptions {
    /// Width and height in pixels, each from 16 to 32,768. By default it suits the graph, and for up
    /// to 1,000 nodes leaves room for every label.
    pub image_size: Option<[u32; 2]>,
    /// Print the measures into the picture.
    pub annotate: bool,
    #[cfg(feature = "pictures")]
    pub(crate) fonts: crate::scene::fonts::FontSource,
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
    /// If it was a picture.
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
    /// Whether [`Self::write`] draws a picture for this extension.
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
        if let Some(format) = extension.and_then(crate::scene::export::PictureFormat::named) {
            let picture = Some(self.draw(out, format, options)?);
            return Ok(Exported { warnings: Vec::new(), picture });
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

    #[cfg(feature = "pictures")]
    fn draw(
        &self,
        out: &mut dyn Write,
        format: crate::scene::export::PictureFormat,
        options: &ExportOptions,
    ) -> io::Result<ExportedPicture> {
        use crate::scene::export::{Framing, Sheet};
        use crate::scene::labels::FEW_NODES;
        use crate::scene::{Looks, ThemeName};

        let (graph, positions) = (&self.graph, &self.positions[..]);
        let mut style = self.view.as_ref().map(|view| view.style.clone()).unwrap_or_default();
        // Pictures are for paper, unless a theme was chosen or saved.
        style.theme.get_or_insert(ThemeName::Light);
        let (style, size, fonts) =
            (&style, options.image_size.map(glam::UVec2::from), options.fonts);
        let mut write = |sheet: Sheet<'_>| {
            let (size, label_count) =
                (size.unwrap_or_else(|| sheet.natural_size(format)), sheet.label_count());
            let lacks_labels =
                style.labels && (label_count + 1..=FEW_NODES).contains(&positions.len());
            sheet.write(out, format, size).map(|()| ExportedPicture {
                size: size.into(),
                label_count,
                lacks_labels,
            })
        };
        #[cfg(feature = "viewer")]
        if let Some(DrawnFrame { looks, picture, labels, legend_corner }) = options.frame.as_deref()
        {
            let scene = crate::scene::Scene { graph, positions, looks, style, picture: *picture };
            return write(Sheet::of_view(scene, labels, *legend_corner, fonts));
        }
        let mut looks = Looks::new(graph, style).map_err(io::Error::other)?;
        if let Some(radii) = &self.radii {
            looks = looks.with_radii(radii);
        }
        let viewpoint = self.view.as_ref().and_then(|view| view.viewpoint);
        let seen = viewpoint.map(|viewpoint| (viewpoint.camera, viewpoint.size));
        let caption = &if options.annotate { self.caption() } else { Vec::new() };
        write(Framing { graph, positions, looks: &looks, style, seen, caption, fonts }.sheet(size))
    }

    #[cfg(feature = "pictures")]
    fn caption(&self) -> Vec<String> {
        use crate::measure::{Effort, Measure, Measures};

        let measures = self.measures(Effort::Usual, Measures::PARALLEL_DEGREES);
        let line =
            |&measure: &Measure| format!("{measure}: {}", measure.brief(measures.get(measure)));
        Measure::ALL.iter().map(line).collect()
    }
}
