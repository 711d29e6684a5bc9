//! Exporting a layout as PNG, SVG or an interactive page.

use std::io::{self, Write};

use glam::{UVec2, Vec2};

use super::export::{ExportOptions, ExportedPicture};
use super::layout::Layout;
use crate::measure::{Effort, Measure, Measures};
use crate::scene::export::{Framing, Page, PictureFormat, Sheet};
use crate::scene::labels::FEW_NODES;
use crate::scene::{Camera, Looks, Style, ThemeName};

impl Layout {
    /// A page has no fixed size or labels, so there is nothing to tell of it.
    pub(super) fn write_picture(
        &self,
        out: &mut dyn Write,
        extension: Option<&str>,
        options: &ExportOptions,
    ) -> io::Result<Option<ExportedPicture>> {
        match extension.and_then(PictureFormat::named) {
            Some(format) => self.draw(out, format, options).map(Some),
            None => self.write_page(out, options).map(|()| None),
        }
    }

    fn draw(
        &self,
        out: &mut dyn Write,
        format: PictureFormat,
        options: &ExportOptions,
    ) -> io::Result<ExportedPicture> {
        let (graph, positions) = (&self.graph, &self.positions[..]);
        let mut style = self.view.as_ref().map(|view| view.style.clone()).unwrap_or_default();
        // Pictures are for paper, unless a theme was chosen or saved.
        style.theme.get_or_insert(ThemeName::Light);
        let (style, size, fonts) = (&style, options.image_size.map(UVec2::from), options.fonts);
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
        if let Some(super::export::DrawnFrame { looks, picture, labels, legend_corner }) =
            options.frame.as_deref()
        {
            let scene = crate::scene::Scene { graph, positions, looks, style, picture: *picture };
            return write(Sheet::of_view(scene, labels, *legend_corner, fonts));
        }
        let (looks, seen) = (&self.looks(style)?, self.seen());
        let caption = &if options.annotate { self.caption() } else { Vec::new() };
        write(Framing { graph, positions, looks, style, seen, caption, fonts }.sheet(size))
    }

    fn write_page(&self, out: &mut dyn Write, options: &ExportOptions) -> io::Result<()> {
        let style = &self.view.as_ref().map(|view| view.style.clone()).unwrap_or_default();
        let looks_in = |theme: ThemeName| {
            #[cfg(feature = "viewer")]
            if let Some(frame) = &options.frame
                && frame.picture.theme == theme.theme()
            {
                return Ok(frame.looks.clone());
            }
            self.looks(&style.clone().theme(theme))
        };
        let seen = self.seen();
        #[cfg(feature = "viewer")]
        let seen =
            options.frame.as_ref().map(|frame| (frame.picture.camera, frame.picture.size)).or(seen);
        let page = Page {
            graph: &self.graph,
            positions: &self.positions,
            dark: &looks_in(ThemeName::Dark)?,
            light: &looks_in(ThemeName::Light)?,
            style,
            seen,
            caption: &if options.annotate { self.caption() } else { Vec::new() },
            title: options.title.as_deref().unwrap_or("Graph"),
        };
        page.write(out)
    }

    fn looks(&self, style: &Style) -> io::Result<Looks> {
        let looks = Looks::new(&self.graph, style).map_err(io::Error::other)?;
        Ok(match &self.radii {
            Some(radii) => looks.with_radii(radii),
            None => looks,
        })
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
