//! The fonts that are installed on the system, as fallbacks for the bundled one.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use skrifa::{FontRef, MetadataProvider};

use crate::scene::fonts::{Face, FaceLoader, FontFile, FontSource};

impl FontSource {
    /// The installed fonts. They are not scanned until a character needs one.
    pub fn system() -> Self {
        Self::new(system_loader)
    }
}

fn system_loader() -> FaceLoader {
    let mut database = fontdb::Database::new();
    database.load_system_fonts();
    // Several faces may share one large file, which is read only once.
    let mut files = HashMap::<PathBuf, FontFile>::new();
    Box::new(move |character| {
        let has_outline = |bytes: &[u8], index| {
            let font = FontRef::from_index(bytes, index).ok()?;
            font.outline_glyphs().get(font.charmap().map(character)?).map(drop)
        };
        let mut candidates: Vec<_> = database.faces().collect();
        candidates.sort_by_key(|face| preference(face));
        candidates.into_iter().find_map(|face| {
            database.with_face_data(face.id, has_outline)??;
            let fontdb::Source::File(path) = &face.source else { return None };
            if !files.contains_key(path) {
                files.insert(path.clone(), Arc::new(std::fs::read(path).ok()?));
            }
            Face::new(files[path].clone(), face.index, false)
        })
    })
}

/// Sorts upright, regular sans-serif faces first. The name breaks ties, for a repeatable choice.
fn preference(face: &fontdb::FaceInfo) -> impl Ord + use<'_> {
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
