//! The bundled font, and the system's for whatever it lacks.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use skrifa::{FontRef, MetadataProvider};

type FontFile = Arc<dyn AsRef<[u8]> + Send + Sync>;

/// One typeface of a font file.
pub(crate) struct Face {
    pub file: FontFile,
    pub index: u32,
    /// Whether its strokes need thickening to stand beside a regular weight.
    pub(super) is_light: bool,
    pub(super) shaping: harfrust::Font,
}

impl Face {
    fn new(file: FontFile, index: u32, is_light: bool) -> Option<Arc<Self>> {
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

/// The faces in use. The system's fonts are not looked at until a character needs one, which may
/// then take a while: keep this off the UI thread.
pub(crate) struct Faces {
    /// The bundled one first.
    loaded: Vec<Arc<Face>>,
    by_character: HashMap<char, Option<usize>>,
    system: Option<fontdb::Database>,
    files: HashMap<PathBuf, FontFile>,
}

impl Default for Faces {
    fn default() -> Self {
        let bundled = Face::new(Arc::new(epaint_default_fonts::UBUNTU_LIGHT), 0, true);
        let loaded = Vec::from_iter(bundled);
        Self { loaded, by_character: HashMap::new(), system: None, files: HashMap::new() }
    }
}

impl Faces {
    /// The face that draws `character`, if there is any.
    pub fn find(&mut self, character: char) -> Option<Arc<Face>> {
        let found = self.by_character.get(&character).copied().unwrap_or_else(|| {
            let text = character.to_string();
            let found = self.loaded.iter().position(|face| face.covers(&text)).or_else(|| {
                let face = self.load_from_system(character)?;
                self.loaded.push(face);
                Some(self.loaded.len() - 1)
            });
            self.by_character.insert(character, found);
            found
        });
        found.map(|index| self.loaded[index].clone())
    }

    /// The face whose box stands for a character that no font has.
    pub(super) fn last_resort(&self) -> Arc<Face> {
        self.loaded[0].clone()
    }

    fn load_from_system(&mut self, character: char) -> Option<Arc<Face>> {
        let system = self.system.get_or_insert_with(|| {
            let mut system = fontdb::Database::new();
            system.load_system_fonts();
            system
        });
        let has_outline = |bytes: &[u8], index| {
            let font = FontRef::from_index(bytes, index).ok()?;
            font.outline_glyphs().get(font.charmap().map(character)?).map(drop)
        };
        let mut offers: Vec<_> = system.faces().collect();
        offers.sort_by_key(|offer| unsuitability(offer));
        offers.into_iter().find_map(|offer| {
            system.with_face_data(offer.id, has_outline)??;
            let fontdb::Source::File(path) = &offer.source else { return None };
            if !self.files.contains_key(path) {
                self.files.insert(path.clone(), Arc::new(std::fs::read(path).ok()?));
            }
            Face::new(self.files[path].clone(), offer.index, false)
        })
    }
}

/// Upright, regular and without serifs comes first; the name makes the choice repeatable.
fn unsuitability(face: &fontdb::FaceInfo) -> impl Ord + use<'_> {
    const PLAIN_FAMILIES: [&str; 6] =
        ["NotoSans", "SegoeUI", "PingFang", "Helvetica", "Arial", "Sans"];
    let name = face.post_script_name.as_str();
    let family = PLAIN_FAMILIES.iter().position(|family| name.contains(family));
    (
        name.contains("LastResort"),
        face.style != fontdb::Style::Normal || face.stretch != fontdb::Stretch::Normal,
        face.weight.0.abs_diff(fontdb::Weight::NORMAL.0),
        face.monospaced,
        family.unwrap_or(PLAIN_FAMILIES.len()),
        name,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn european_text_needs_no_system_font() {
        let mut faces = Faces::default();
        assert!("Zürich Łódź Αθήνα Київ…".chars().all(|it| faces.find(it).is_some()));
        assert!(faces.system.is_none());
    }
}
