//! Paints the panel, the cards and the labels.
//!
//! A software driver pays for every triangle and every pixel. So a card that stays as it is gets
//! painted once, into an image, and the picture is not drawn where a card hides it.

mod cards;
#[cfg(test)]
mod tests;
mod textures;
mod triangles;

use egui::epaint::ClippedShape;
use egui::{Color32, Pos2, Rect, Shape, TextureId, TexturesDelta};
use glam::Vec2;

use crate::backend::gpu::Gpu;
use crate::render::Canvas;
use crate::render::pipelines::{begin_pass, texture};
use cards::{Card, Piece};
use textures::Textures;
use triangles::{Pipelines, Triangles};

/// What egui has made of one frame.
pub(super) struct Interface {
    pub context: egui::Context,
    pub shapes: Vec<ClippedShape>,
    pub textures: TexturesDelta,
    pub pixels_per_point: f32,
    pub background: Color32,
}

/// An [`Interface`] that is ready to paint.
pub(super) struct Painting {
    triangles: Triangles,
    /// Where nothing shows through it.
    pub opaque: Vec<Canvas>,
}

/// A card of the last frame.
struct Kept {
    card: Card,
    /// Once it has stayed for a second frame.
    image: Option<TextureId>,
}

pub(super) struct Painter {
    gpu: Gpu,
    format: wgpu::TextureFormat,
    textures: Textures,
    pipelines: Pipelines,
    kept: Vec<Kept>,
    /// The target that the kept cards are for.
    target: Option<Canvas>,
    images_made: u64,
}

impl Painter {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let textures = Textures::new(gpu);
        Self {
            gpu: gpu.clone(),
            format,
            pipelines: Pipelines::new(gpu.device(), &textures.layout, format),
            textures,
            kept: Vec::new(),
            target: None,
            images_made: 0,
        }
    }

    /// What it adds to `encoder` must run before the painting.
    pub fn prepare(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        interface: Interface,
        target: Canvas,
    ) -> Painting {
        let Interface { context, shapes, mut textures, .. } = interface;
        for (id, deltas) in textures.set.drain() {
            deltas.iter().for_each(|delta| self.textures.update(id, delta));
        }
        let is_same_target = self.target.replace(target) == Some(target);
        let mut earlier = std::mem::take(&mut self.kept);
        let (mut painted, mut opaque) = (Vec::with_capacity(shapes.len()), Vec::new());
        for piece in cards::pieces(shapes) {
            let card = match piece {
                Piece::Card(card) => card,
                Piece::Loose(shape) => {
                    painted.push(shape);
                    continue;
                }
            };
            let Some(place) = covered_pixels(card.bounds, target) else { continue };
            let stayed = earlier.iter().position(|kept| is_same_target && kept.card == card);
            let image = stayed.map(|index| {
                let image = earlier.swap_remove(index).image;
                image.unwrap_or_else(|| self.make_image(encoder, &context, &card, place))
            });
            match image {
                Some(image) => painted.push(stamp(image, place)),
                None => painted.extend_from_slice(&card.shapes),
            }
            opaque.extend(covered_pixels(card.opaque, target));
            self.kept.push(Kept { card, image });
        }
        let triangles = self.triangles(&context, painted, target);
        // The triangles hold on to what they use.
        let unused = earlier.into_iter().filter_map(|kept| kept.image);
        unused.chain(textures.free.drain()).for_each(|id| self.textures.free(id));
        Painting { triangles, opaque }
    }

    pub fn paint(&self, pass: &mut wgpu::RenderPass, painting: &Painting) {
        painting.triangles.draw(pass, self.gpu.device(), &self.pipelines);
    }

    fn make_image(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        context: &egui::Context,
        card: &Card,
        place: Canvas,
    ) -> TextureId {
        let image = texture(self.gpu.device(), place.size, self.format);
        let clear = wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT);
        let mut pass = begin_pass(encoder, &image.create_view(&Default::default()), clear, None);
        let triangles = self.triangles(context, card.shapes.clone(), place);
        triangles.draw(&mut pass, self.gpu.device(), &self.pipelines);
        self.images_made += 1;
        let id = TextureId::User(self.images_made);
        self.textures.hold(id, image, wgpu::FilterMode::Nearest);
        id
    }

    fn triangles(
        &self,
        context: &egui::Context,
        shapes: Vec<ClippedShape>,
        target: Canvas,
    ) -> Triangles {
        let primitives = context.tessellate(shapes, target.pixels_per_point);
        Triangles::new(&primitives, &self.textures, target)
    }
}

/// An image, texel for pixel.
fn stamp(image: TextureId, place: Canvas) -> ClippedShape {
    let [min, max] = [place.origin, place.origin + place.size]
        .map(|corner| Pos2::from((corner.as_vec2() / place.pixels_per_point).to_array()));
    let whole = Rect::from_min_max(Pos2::ZERO, Pos2::new(1.0, 1.0));
    ClippedShape::new(
        Rect::EVERYTHING,
        Shape::image(image, Rect { min, max }, whole, Color32::WHITE),
    )
}

/// The pixels of `target` that `rect` covers, if any.
pub(super) fn covered_pixels(rect: Rect, target: Canvas) -> Option<Canvas> {
    let corners = [rect.min, rect.max]
        .map(|corner| (Vec2::new(corner.x, corner.y) * target.pixels_per_point).round().as_uvec2());
    target.part_between(corners)
}
