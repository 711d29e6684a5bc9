//! One texture that holds the labels' sprites, so that each label is a single quad.

use egui::{Color32, ColorImage, Mesh, Pos2, Rect, TextureHandle, TextureOptions, vec2};
use foldhash::HashMap;
use glam::{IVec2, UVec2};

use crate::scene::fonts::Sprite;

struct Entry {
    low: UVec2,
    size: UVec2,
    origin: IVec2,
}

/// Sprites of one height, in rows.
pub(super) struct Atlas {
    texture: TextureHandle,
    side: u32,
    next: UVec2,
    entries: HashMap<usize, Entry>,
}

impl Atlas {
    pub fn new(context: &egui::Context, side: u32) -> Self {
        let blank = ColorImage::filled([side as usize; 2], Color32::TRANSPARENT);
        let texture = context.load_texture("labels", blank, TextureOptions::NEAREST);
        Self { texture, side, next: UVec2::ZERO, entries: HashMap::default() }
    }

    pub fn side(&self) -> u32 {
        self.side
    }

    /// Says whether there was room.
    pub fn insert(&mut self, node: usize, Sprite { size, origin, pixels }: &Sprite) -> bool {
        if self.next.x + size.x > self.side {
            self.next = UVec2::new(0, self.next.y + size.y);
        }
        if (self.next + size).max_element() > self.side {
            return false;
        }
        let in_texels = |pair: UVec2| pair.to_array().map(|side| side as usize);
        let image = ColorImage::from_rgba_premultiplied(in_texels(*size), pixels);
        self.texture.set_partial(in_texels(self.next), image, TextureOptions::NEAREST);
        self.entries.insert(node, Entry { low: self.next, size: *size, origin: *origin });
        self.next.x += size.x;
        true
    }

    pub fn mesh(&self) -> Mesh {
        Mesh::with_texture(self.texture.id())
    }

    /// Adds a node's label to `mesh`, if it is here, on whole pixels so that it is sharp.
    pub fn stamp(
        &self,
        mesh: &mut Mesh,
        node: usize,
        baseline_start: Pos2,
        scale: f32,
        opacity: f32,
    ) {
        let Some(Entry { low, size, origin }) = self.entries.get(&node) else { return };
        let size = vec2(size.x as f32, size.y as f32);
        let corner = (baseline_start * scale).round() - vec2(origin.x as f32, origin.y as f32);
        let texels = Rect::from_min_size(Pos2::new(low.x as f32, low.y as f32), size);
        let (place, tint) =
            (Rect::from_min_size(corner, size), Color32::WHITE.gamma_multiply(opacity));
        mesh.add_rect_with_uv(place / scale, texels / self.side as f32, tint);
    }
}
