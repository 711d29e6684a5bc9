//! A layout as one HTML file, with its data and the viewer in `viewer/` inside.

mod content;
mod packing;
#[cfg(test)]
mod tests;

use std::io::{self, Write};

pub(crate) use content::Page;

use crate::scene::ThemeName;
use crate::xml_text::Escaped;

/// The viewer's modules, each after those that it imports.
const MODULES: [&str; 17] = [
    include_str!("viewer/data.js"),
    include_str!("viewer/dom.js"),
    include_str!("viewer/camera.js"),
    include_str!("viewer/projection.js"),
    include_str!("viewer/shaders.js"),
    include_str!("viewer/quads.js"),
    include_str!("viewer/marks.js"),
    include_str!("viewer/painter.js"),
    include_str!("viewer/renderer.js"),
    include_str!("viewer/grid.js"),
    include_str!("viewer/placement.js"),
    include_str!("viewer/overlay.js"),
    include_str!("viewer/gestures.js"),
    include_str!("viewer/search.js"),
    include_str!("viewer/panels.js"),
    include_str!("viewer/app.js"),
    include_str!("viewer/main.js"),
];

impl Page<'_> {
    /// Of the user's text only the title appears in the markup; the rest is in the base64.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(
            out,
            include_str!("page.html"),
            scheme = self.style.theme.map_or("light dark", ThemeName::name),
            version = env!("CARGO_PKG_VERSION"),
            title = Escaped(self.title),
            css = include_str!("page.css"),
            script = script(),
            data = self.packed()?,
        )
    }
}

/// Joins the modules into one, since a page opened from a file cannot import. So each import must
/// take one line, and top-level names must differ between modules.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
    lines.filter(|line| !line.starts_with("import ")).collect()
}
