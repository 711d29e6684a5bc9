use egui::{ColorImage, TextureOptions, Ui, pos2, vec2};
use glam::UVec2;

use super::*;
use crate::backend::gpu::Tuning;
use crate::render::pipelines::pixels_after;
use crate::viewer::{style, widgets};

const SIDE: u32 = 384;
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

struct Easel {
    context: egui::Context,
    painter: Painter,
    scale: f32,
}

struct Frame {
    pixels: Vec<[u8; 4]>,
    opaque: Vec<Canvas>,
}

impl Frame {
    fn at(&self, x: u32, y: u32) -> [u8; 4] {
        self.pixels[(y * SIDE + x) as usize]
    }

    /// Two roundings in place of one may differ a little.
    fn is_like(&self, other: &Self) -> bool {
        let mut pairs = self.pixels.as_flattened().iter().zip(other.pixels.as_flattened());
        pairs.all(|(one, other)| one.abs_diff(*other) <= 2)
    }
}

impl Easel {
    fn new(scale: f32) -> Self {
        let context = egui::Context::default();
        style::install(&context);
        Self { context, painter: Painter::new(&Gpu::for_test(Tuning::SOFTWARE), FORMAT), scale }
    }

    fn frame(&mut self, below: wgpu::Color, contents: impl FnMut(&mut Ui)) -> Frame {
        let side = SIDE as f32 / self.scale;
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(side, side)));
        let mut input = egui::RawInput { screen_rect, ..Default::default() };
        input.viewports.entry(input.viewport_id).or_default().native_pixels_per_point =
            Some(self.scale);
        let output = self.context.run_ui(input, contents);
        let interface = Interface {
            context: self.context.clone(),
            shapes: output.shapes,
            textures: output.textures_delta,
            pixels_per_point: self.scale,
            background: Color32::BLACK,
        };
        let (gpu, size) = (self.painter.gpu.clone(), UVec2::splat(SIDE));
        let mut encoder = gpu.device().create_command_encoder(&Default::default());
        let whole = Canvas { origin: UVec2::ZERO, size, pixels_per_point: self.scale };
        let painting = self.painter.prepare(&mut encoder, interface, whole);
        let target = texture(gpu.device(), size, FORMAT);
        let (view, clear) = (target.create_view(&Default::default()), wgpu::LoadOp::Clear(below));
        self.painter.paint(&mut begin_pass(&mut encoder, &view, clear, None), &painting);
        Frame { pixels: pixels_after(&gpu, encoder, &target), opaque: painting.opaque }
    }

    fn images(&self) -> Vec<TextureId> {
        self.painter.kept.iter().filter_map(|kept| kept.image).collect()
    }
}

fn card_at(corner: Pos2, mut contents: impl FnMut(&mut Ui)) -> impl FnMut(&mut Ui) {
    move |ui| {
        let place = Rect::from_min_size(corner, vec2(150.0, 150.0));
        ui.scope_builder(egui::UiBuilder::new().max_rect(place), |ui| {
            widgets::card(ui).show(ui, |ui| {
                ui.set_min_size(vec2(130.0, 130.0));
                contents(ui);
            });
        });
        // Over the card's rim, and so no part of it.
        ui.painter().circle_filled(corner + vec2(0.0, 60.0), 9.0, Color32::YELLOW);
    }
}

fn saying(corner: Pos2, text: &str) -> impl FnMut(&mut Ui) {
    card_at(corner, move |ui| drop((ui.label(text), ui.separator(), ui.button("Pin"))))
}

#[test]
fn a_card_that_stays_is_painted_once_and_looks_the_same() {
    for scale in [1.0, 1.5, 2.0] {
        // The last two are cut off by the window's edges.
        for corner in [
            pos2(20.3, 30.6),
            pos2(-20.0, -8.0),
            Pos2::ZERO + vec2(384.0, 0.0) / scale - vec2(90.0, 0.0),
        ] {
            let mut easel = Easel::new(scale);
            let direct = easel.frame(wgpu::Color::RED, saying(corner, "A name"));
            assert!(easel.images().is_empty());
            for _ in 0..2 {
                let kept = easel.frame(wgpu::Color::RED, saying(corner, "A name"));
                assert!(kept.is_like(&direct), "{scale} {corner}");
                assert_eq!(easel.images(), [TextureId::User(1)]);
            }
        }
    }
}

#[test]
fn a_change_of_text_or_scale_shows_at_once_and_frees_the_image() {
    let corner = pos2(20.0, 20.0);
    for (text, scale) in [("Other", 1.0), ("One", 2.0)] {
        let mut easel = Easel::new(1.0);
        let [_, before] = [(); 2].map(|()| easel.frame(wgpu::Color::RED, saying(corner, "One")));
        let image = easel.images()[0];
        easel.scale = scale;
        let after = easel.frame(wgpu::Color::RED, saying(corner, text));
        assert!(after.is_like(&Easel::new(scale).frame(wgpu::Color::RED, saying(corner, text))));
        assert!(!after.is_like(&before) && easel.painter.textures.binding(image).is_none());
    }
}

#[test]
fn nothing_shows_through_what_is_called_opaque() {
    let [on_red, on_blue] = [wgpu::Color::RED, wgpu::Color::BLUE].map(|below| {
        let mut easel = Easel::new(1.5);
        // Painted directly, and then from its image.
        [(); 2].map(|()| easel.frame(below, saying(pos2(20.3, 30.6), "A name")))
    });
    for (red, blue) in on_red.iter().zip(&on_blue) {
        let [Canvas { origin, size, .. }] = red.opaque[..] else { panic!("{:?}", red.opaque) };
        assert!(size.min_element() > 190 && !red.is_like(blue));
        for y in origin.y..origin.y + size.y {
            assert!((origin.x..origin.x + size.x).all(|x| red.at(x, y) == blue.at(x, y)));
        }
    }
    let veil = |ui: &mut Ui| {
        ui.painter().rect_filled(ui.max_rect(), 0, Color32::from_black_alpha(254));
    };
    assert_eq!(Easel::new(1.0).frame(wgpu::Color::RED, veil).opaque, []);
}

#[test]
fn a_texture_on_a_card_follows_its_changes() {
    let (mut easel, options) = (Easel::new(1.0), TextureOptions::NEAREST);
    let mut image =
        easel.context.load_texture("", ColorImage::filled([2, 2], Color32::GREEN), options);
    let (id, place) = (image.id(), Rect::from_min_max(pos2(50.0, 50.0), pos2(90.0, 90.0)));
    let mut contents = card_at(pos2(20.0, 20.0), |ui| {
        let whole = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
        ui.painter().image(id, place, whole, Color32::WHITE);
    });
    for _ in 0..2 {
        assert_eq!(easel.frame(wgpu::Color::RED, &mut contents).at(80, 60), [0, 255, 0, 255]);
    }
    image.set_partial([1, 0], ColorImage::filled([1, 1], Color32::BLUE), options);
    let frame = easel.frame(wgpu::Color::RED, &mut contents);
    assert_eq!([frame.at(80, 60), frame.at(60, 80)], [[0, 0, 255, 255], [0, 255, 0, 255]]);
}
