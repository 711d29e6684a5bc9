//! The bundled font, and fallback fonts for the characters that it lacks.

use std::collections::HashMap;
use std::sync::Arc;

use skrifa::{FontRef, MetadataProvider};

pub(crate) type FontFile = Arc<dyn AsRef<[u8]> + Send + Sync>;

/// One typeface of a font file.
pub(crate) struct Face {
    pub file: FontFile,
    pub index: u32,
    /// Whether its strokes need thickening to stand beside a regular weight.
    pub(super) is_light: bool,
    pub(super) shaping: harfrust::Font,
}

impl Face {
    pub fn new(file: FontFile, index: u32, is_light: bool) -> Option<Arc<Self>> {
        let shaping = harfrust::Font::new(file.clone(), index)?;
        Some(Arc::new(Self { file, index, is_light, shaping }))
    }

    pub(super) fn font(&self) -> Option<FontRef<'_>> {
        FontRef::from_index((*self.file).as_ref(), self.index).ok()
    }

    pub(super) fn covers(&self, text: &str) -> bool {
        let characters = self.font().map(|font| font.charmap());
        characters.is_some_and(|known| text.chars().all(|it| known.map(it).is_some()))
    }
}

/// Loads a face that has the given character, if there is one.
pub(crate) type FaceLoader = Box<dyn FnMut(char) -> Option<Arc<Face>> + Send + Sync>;

/// Where to find faces for the characters that the bundled font lacks. The default has none.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FontSource {
    open: Option<fn() -> FaceLoader>,
}

impl FontSource {
    /// `open` is not called until a character is missing, so it may be slow.
    pub fn new(open: fn() -> FaceLoader) -> Self {
        Self { open: Some(open) }
    }
}

/// The faces in use. Finding a fallback may be slow, so keep this off the UI thread.
pub(crate) struct Faces {
    /// The bundled face comes first.
    loaded: Vec<Arc<Face>>,
    by_character: HashMap<char, Option<usize>>,
    source: FontSource,
    loader: Option<FaceLoader>,
}

impl Faces {
    pub fn new(source: FontSource) -> Self {
        let bundled = Face::new(Arc::new(epaint_default_fonts::UBUNTU_LIGHT), 0, true);
        Self { loaded: Vec::from_iter(bundled), by_character: HashMap::new(), source, loader: None }
    }

    /// The face that draws `character`, if there is any.
    pub fn find(&mut self, character: char) -> Option<Arc<Face>> {
        let found = self.by_character.get(&character).copied().unwrap_or_else(|| {
            let text = character.to_string();
            let found = self.loaded.iter().position(|face| face.covers(&text)).or_else(|| {
                let face = self.loader.get_or_insert_with(self.source.open?)(character)?;
                self.loaded.push(face);
                Some(self.loaded.len() - 1)
            });
            self.by_character.insert(character, found);
            found
        });
        found.map(|index| self.loaded[index].clone())
    }

    /// The face whose missing-glyph box is drawn for a character that no font has.
    pub(super) fn last_resort(&self) -> Arc<Face> {
        self.loaded[0].clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn european_text_needs_no_fallback_font() {
        let mut faces = Faces::new(FontSource::new(|| panic!("the fallback fonts were opened")));
        assert!("Zürich Łódź Αθήνα Київ…".chars().all(|it| faces.find(it).is_some()));
    }

    #[test]
    fn the_default_source_has_no_fallback() {
        assert!(Faces::new(FontSource::default()).find('東').is_none());
    }
}
