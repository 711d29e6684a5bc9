//! Paints a frame: the graph with the renderer, and the interface over it with egui-wgpu.

use std::sync::Arc;
use std::time::Duration;

use glam::{UVec2, Vec2};
use web_time::Instant;

use super::document::{Document, LivePositions, Snapshot};
use super::draw_timer::{DrawTimer, WallClock};
use crate::Graph;
use crate::backend::gpu::Gpu;
use crate::render::pipelines::begin_pass;
use crate::render::{Canvas, Renderer, SceneBuffers};
use crate::scene::Picture;

/// A draft is refined once it has stood this long, and not in each pause of a drag.
const REFINEMENT_DELAY: Duration = Duration::from_millis(120);

/// Where the drawn positions come from.
enum Source {
    Live(LivePositions),
    Uploaded(Arc<Snapshot>, wgpu::Buffer),
}

/// Everything that lives on the device which draws. A lost device needs a new painter.
pub(crate) struct Painter {
    gpu: Gpu,
    renderer: Renderer,
    interface: egui_wgpu::Renderer,
    timer: DrawTimer,
    scene: Option<(Arc<Graph>, SceneBuffers)>,
    source: Option<Source>,
    /// When the picture was first presented; `None` until then.
    presented: Option<Instant>,
}

impl Painter {
    /// `format` must not be sRGB.
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat, clock: Box<dyn WallClock>) -> Self {
        let options = egui_wgpu::RendererOptions { dithering: false, ..Default::default() };
        Self {
            gpu: gpu.clone(),
            renderer: Renderer::new(gpu.device(), format),
            interface: egui_wgpu::Renderer::new(gpu.device(), format, options),
            timer: DrawTimer::new(gpu, clock),
            scene: None,
            source: None,
            presented: None,
        }
    }

    /// Submits frame number `frame`, and says whether [`Self::take_draw_times`] will report it.
    /// With `refines`, a picture that has not changed is brought nearer to completion.
    pub fn paint(
        &mut self,
        (frame, target): (u64, &wgpu::Texture),
        graph: Option<(&Document, (Picture, egui::Rect))>,
        refines: bool,
        (context, mut output): (&egui::Context, egui::FullOutput),
    ) -> bool {
        let gpu = self.gpu.clone();
        let (device, queue) = (gpu.device(), gpu.queue());
        let (size, pixels_per_point) =
            (UVec2::new(target.width(), target.height()), output.pixels_per_point);
        let whole = Canvas { origin: UVec2::ZERO, size, pixels_per_point };
        let in_pixels =
            |at: egui::Pos2| (Vec2::new(at.x, at.y) * pixels_per_point).round().as_uvec2();
        let mut is_timed = false;
        if let Some((document, (picture, rect))) = graph
            && let Some(canvas) = whole.part_between([rect.min, rect.max].map(in_pixels))
        {
            self.follow(document);
            if !self.renderer.shows(&picture, canvas) {
                self.presented = None;
            }
            if refines || self.presented.is_none() {
                let goal = (&picture, &document.snapshot.sample, canvas);
                is_timed = self.timer.draw(frame, &mut self.renderer, goal);
            }
        } else {
            self.renderer.forget_picture();
        }

        let mut encoder = device.create_command_encoder(&Default::default());
        for (id, deltas) in output.textures_delta.set.drain() {
            deltas.iter().for_each(|delta| self.interface.update_texture(device, queue, id, delta));
        }
        let primitives = context.tessellate(output.shapes, pixels_per_point);
        let screen = egui_wgpu::ScreenDescriptor { size_in_pixels: size.into(), pixels_per_point };
        let uploads =
            self.interface.update_buffers(device, queue, &mut encoder, &primitives, &screen);
        let background = context.global_style().visuals.panel_fill;
        let [r, g, b, a] = background.to_normalized_gamma_f32().map(f64::from);
        let clear = wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a });
        let view = target.create_view(&Default::default());
        let mut pass = begin_pass(&mut encoder, &view, clear, None).forget_lifetime();
        self.renderer.compose(&mut pass);
        self.interface.render(&mut pass, &primitives, &screen);
        drop(pass);
        queue.submit(uploads.into_iter().chain([encoder.finish()]));
        output.textures_delta.free.drain().for_each(|id| self.interface.free_texture(&id));
        is_timed
    }

    /// The milliseconds that drawing the graph took, by frame, as far as they have arrived. `None`
    /// where the timestamps were of no use.
    pub fn take_draw_times(&mut self) -> Vec<(u64, Option<f64>)> {
        self.timer.take_finished(&mut self.renderer.budget)
    }

    /// Uploads what has changed in `document`.
    fn follow(&mut self, document: &Document) {
        let Document { graph, looks, snapshot, status, .. } = document;
        let device = self.gpu.device();
        self.scene.take_if(|(drawn, _)| !Arc::ptr_eq(drawn, graph));
        let is_new = self.scene.is_none();
        let (_, scene) =
            self.scene.get_or_insert_with(|| (Arc::clone(graph), SceneBuffers::new(device, looks)));
        // Until the worker has heard of a lost device, it may name a buffer of that device.
        let live = status.live_positions.as_ref().filter(|live| live.device == *device);
        let has_moved = match (&self.source, live) {
            (Some(Source::Live(drawn)), Some(live)) => drawn != live,
            (Some(Source::Uploaded(drawn, _)), None) => !Arc::ptr_eq(drawn, snapshot),
            _ => true,
        };
        if has_moved {
            let upload = || SceneBuffers::upload_positions(device, &snapshot.positions);
            let uploaded = || Source::Uploaded(Arc::clone(snapshot), upload());
            self.source = Some(live.cloned().map_or_else(uploaded, Source::Live));
        }
        if (scene.follow(device, looks) || is_new || has_moved)
            && let Some(Source::Live(LivePositions { buffer, .. }) | Source::Uploaded(_, buffer)) =
                &self.source
        {
            self.renderer.show(scene, buffer);
        }
    }

    pub fn note_presented(&mut self, now: Instant) {
        self.presented.get_or_insert(now);
    }

    /// How long until the picture is to be refined; `None` when it is complete.
    pub fn refinement_delay(&self, now: Instant) -> Option<Duration> {
        let delay = REFINEMENT_DELAY.saturating_sub(now - self.presented.unwrap_or(now));
        self.renderer.is_unfinished().then_some(delay)
    }
}
