//! Exporting a layout as PNG, SVG or an interactive page.

use std::cell::OnceCell;
use std::io::{self, Write};

use glam::{UVec2, Vec2};

use super::export::{ExportOptions, Exported, ExportedPicture};
use super::layout::Layout;
use crate::measure::{Effort, Measure, Measures};
use crate::scene::export::{Framing, Page, PictureFormat, Sheet};
use crate::scene::fonts::FontSource;
use crate::scene::labels::FEW_NODES;
use crate::scene::{Camera, Looks, Style, ThemeName};

/// The pictures of one layout, and what they have in common, which is made when it is first needed.
pub(crate) struct Pictures<'a> {
    layout: &'a Layout,
    options: &'a ExportOptions,
    fonts: FontSource,
    style: Style,
    /// Pictures are for paper, unless a theme was chosen or saved.
    printed_style: Style,
    dark: OnceCell<Looks>,
    light: OnceCell<Looks>,
    caption: OnceCell<Vec<String>>,
    sheet: OnceCell<Sheet<'a>>,
}

impl<'a> Pictures<'a> {
    pub fn new(layout: &'a Layout, options: &'a ExportOptions, fonts: FontSource) -> Self {
        let style = layout.view.as_ref().map(|view| view.style.clone()).unwrap_or_default();
        let printed_style = style.clone().theme(style.theme.unwrap_or(ThemeName::Light));
        let (dark, light, caption, sheet) = Default::default();
        Self { layout, options, fonts, style, printed_style, dark, light, caption, sheet }
    }

    /// Only a page has a `title`. It has no fixed size or labels, so there is nothing to tell of it.
    pub fn write(
        &'a self,
        out: &mut dyn Write,
        extension: Option<&str>,
        title: Option<&str>,
    ) -> io::Result<Exported> {
        let picture = match extension.and_then(PictureFormat::named) {
            Some(format) => Some(self.draw(out, format)?),
            None => self.write_page(out, title.unwrap_or("Graph")).map(|()| None)?,
        };
        Ok(Exported { warnings: Vec::new(), picture })
    }

    fn draw(&'a self, out: &mut dyn Write, format: PictureFormat) -> io::Result<ExportedPicture> {
        let sheet = get_or_make(&self.sheet, || self.new_sheet())?;
        let size = self.options.image_size.map_or_else(|| sheet.natural_size(format), UVec2::from);
        sheet.write(out, format, size)?;
        let (label_count, node_count) = (sheet.label_count(), self.layout.positions.len());
        let lacks_labels = self.style.labels && (label_count + 1..=FEW_NODES).contains(&node_count);
        Ok(ExportedPicture { size: size.into(), label_count, lacks_labels })
    }

    fn new_sheet(&'a self) -> io::Result<Sheet<'a>> {
        let (graph, positions) = (&self.layout.graph, &self.layout.positions[..]);
        let (style, fonts) = (&self.printed_style, self.fonts);
        #[cfg(feature = "viewer")]
        if let Some(super::export::DrawnFrame { looks, picture, labels, legend_corner }) =
            self.options.frame.as_deref()
        {
            let scene = crate::scene::Scene { graph, positions, looks, style, picture: *picture };
            return Ok(Sheet::of_view(scene, labels, *legend_corner, fonts));
        }
        let looks = self.looks(style.theme.unwrap_or(ThemeName::Light))?;
        let (seen, caption) = (self.layout.seen(), self.caption());
        let framing = Framing { graph, positions, looks, style, seen, caption, fonts };
        Ok(framing.sheet(self.options.image_size.map(UVec2::from)))
    }

    fn write_page(&self, out: &mut dyn Write, title: &str) -> io::Result<()> {
        let seen = self.layout.seen();
        #[cfg(feature = "viewer")]
        let seen = self
            .options
            .frame
            .as_ref()
            .map(|frame| (frame.picture.camera, frame.picture.size))
            .or(seen);
        let page = Page {
            graph: &self.layout.graph,
            positions: &self.layout.positions,
            dark: self.looks(ThemeName::Dark)?,
            light: self.looks(ThemeName::Light)?,
            style: &self.style,
            seen,
            caption: self.caption(),
            title,
        };
        page.write(out)
    }

    fn looks(&self, theme: ThemeName) -> io::Result<&Looks> {
        #[cfg(feature = "viewer")]
        if let Some(frame) = &self.options.frame
            && frame.picture.theme == theme.theme()
        {
            return Ok(&frame.looks);
        }
        get_or_make(if theme == ThemeName::Dark { &self.dark } else { &self.light }, || {
            let style = self.style.clone().theme(theme);
            let looks = Looks::new(&self.layout.graph, &style).map_err(io::Error::other)?;
            Ok(match &self.layout.radii {
                Some(radii) => looks.with_radii(radii),
                None => looks,
            })
        })
    }

    fn caption(&self) -> &[String] {
        if self.options.annotate { self.caption.get_or_init(|| self.layout.caption()) } else { &[] }
    }
}

fn get_or_make<T>(cell: &OnceCell<T>, make: impl FnOnce() -> io::Result<T>) -> io::Result<&T> {
    cell.get().map_or_else(|| make().map(|value| cell.get_or_init(|| value)), Ok)
}

impl Layout {
    /// One picture alone, in the bundled font.
    pub(super) fn write_picture(
        &self,
        out: &mut dyn Write,
        extension: Option<&str>,
        options: &ExportOptions,
    ) -> io::Result<Exported> {
        let pictures = Pictures::new(self, options, FontSource::default());
        pictures.write(out, extension, None)
    }

    /// The saved camera, and the size of its canvas.
    fn seen(&self) -> Option<(Camera, Vec2)> {
        let viewpoint = self.view.as_ref()?.viewpoint?;
        Some((viewpoint.camera, viewpoint.size))
    }

    fn caption(&self) -> Vec<String> {
        let measures = self.measures(Effort::Usual, Measures::PARALLEL_DEGREES);
        let line =
            |&measure: &Measure| format!("{measure}: {}", measure.brief(measures.get(measure)));
        Measure::ALL.iter().map(line).collect()
    }
}
