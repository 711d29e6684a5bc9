//! Draws a [`Picture`] with wgpu.
//!
//! The graph goes into two textures, the layers, that outlive the frame: one for the nodes, and one
//! for the edges' intensity, which is summed in floating point so that the faintest edge counts and
//! order does not. Every frame composes them onto its target, so a frame in which only the
//! interface changed draws no graph. [`super::progressive`] decides how much a frame adds to the
//! layers.

mod draw_calls;
mod layers;
mod programs;
mod view;

use super::pipelines::{begin_pass, bind, sampler, texture};
use super::progressive::{Budget, CachedFrame, DrawBatch, Placement, Plan, Work, plan};
use super::{Canvas, SceneBuffers};
use crate::backend::gpu::Reading;
use crate::scene::{LayoutSample, Picture};
use draw_calls::{BoundScene, DrawCall};
use layers::{Layers, Passes};
use programs::Programs;
use view::View;

/// What the layers hold.
struct Drawn {
    picture: Picture,
    canvas: Canvas,
    last: DrawBatch,
    /// Where the cached frame covers the layers, if it is shown.
    placement: Option<Placement>,
}

/// Draws to targets of one format, which must not be sRGB.
pub(crate) struct Renderer {
    device: wgpu::Device,
    pub budget: Budget,
    programs: Programs,
    view: wgpu::Buffer,
    /// Staging for a second value of `view` within one submission.
    later_view: wgpu::Buffer,
    view_binding: wgpu::BindGroup,
    cached: Option<CachedFrame>,
    scene: Option<BoundScene>,
    layers: Option<Layers>,
    drawn: Option<Drawn>,
}

impl Renderer {
    pub fn new(device: &wgpu::Device, target_format: wgpu::TextureFormat) -> Self {
        let view_buffer = |usage| {
            device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("view"),
                size: size_of::<View>() as u64,
                usage: usage | wgpu::BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        };
        let [view, later_view] =
            [wgpu::BufferUsages::UNIFORM, wgpu::BufferUsages::COPY_SRC].map(view_buffer);
        let programs = Programs::new(device, target_format);
        Self {
            device: device.clone(),
            budget: Budget::default(),
            view_binding: bind(device, &programs.view_layout, [view.as_entire_binding()]),
            programs,
            view,
            later_view,
            cached: None,
            scene: None,
            layers: None,
            drawn: None,
        }
    }

    /// Sets what to draw. Call it again whenever the nodes have moved. `positions` holds a
    /// `vec4<f32>` for each node.
    pub fn show(&mut self, scene: &SceneBuffers, positions: &wgpu::Buffer) {
        self.scene = Some(BoundScene::new(&self.device, &self.programs, scene, positions));
        (self.drawn, self.cached) = (None, None);
    }

    /// Whether the layers hold a draft or a part, which further calls of [`Self::draw`] complete.
    pub fn is_unfinished(&self) -> bool {
        let both = self.scene.as_ref().zip(self.drawn.as_ref());
        both.is_some_and(|(scene, drawn)| !drawn.last.completes(scene.whole.counts[1]))
    }

    /// Discards what was drawn, for when there is no canvas any more.
    pub fn forget_picture(&mut self) {
        self.drawn = None;
    }

    /// Whether the layers show `picture`, if only as a draft.
    pub fn shows(&self, picture: &Picture, canvas: Canvas) -> bool {
        self.drawn.as_ref().is_some_and(|drawn| drawn.picture == *picture && drawn.canvas == canvas)
    }

    /// Draws the next batch of `picture` into the layers, and times its passes in `reading`.
    /// Returns the work, if the budget can learn from its time.
    pub fn draw(
        &mut self,
        queue: &wgpu::Queue,
        encoder: &mut wgpu::CommandEncoder,
        goal @ (picture, _, canvas): (&Picture, &LayoutSample, Canvas),
        reading: Option<&mut Reading>,
    ) -> Option<Work> {
        let is_refining = self.shows(picture, canvas);
        let scene = self.scene.as_ref()?;
        let previous =
            if is_refining { self.drawn.as_ref().map(|drawn| &drawn.last) } else { None };
        let Plan { batch: next, placement, work } =
            plan(&mut self.budget, self.cached.as_ref(), previous, scene.whole.counts, goal)?;
        let view = View::new(picture, canvas, &next, scene, placement.unwrap_or_default());
        // Only drafts cull what the cached frame covers: a refined picture must be whole, to be
        // cached in turn.
        let culling = if next.is_draft { view } else { view.placed(Placement::default()) };
        queue.write_buffer(&self.view, 0, bytemuck::bytes_of(&culling));
        let stays_empty = next == DrawBatch::EMPTY_DRAFT
            && self.drawn.as_ref().is_some_and(|drawn| drawn.last == next);
        self.drawn = Some(Drawn { picture: *picture, canvas, last: next.clone(), placement });
        if stays_empty {
            return None;
        }

        let (device, programs) = (&self.device, &self.programs);
        self.layers.take_if(|layers| layers.size != canvas.size);
        let layers = self.layers.get_or_insert_with(|| Layers::new(device, programs, canvas.size));
        layers.set_depth(device, picture.has_depth());
        let mut passes = Passes { encoder, view: &self.view_binding, reading };
        // A batch that keeps the nodes of the one before keeps their projection too.
        if next.nodes.is_some() && next != DrawBatch::EMPTY_DRAFT {
            passes.project(programs, scene);
        }
        layers.paint_edges(&mut passes, scene.edge_call(programs, &next));
        if let Some(calls) = scene.node_calls(programs, picture, &next) {
            layers.paint_nodes(&mut passes, calls);
        }
        if is_refining && next.completes(scene.whole.counts[1]) {
            self.keep_cached(encoder, picture, canvas);
            self.place_cached(queue, encoder, view, Placement::UNMOVED);
        } else if is_refining && let Some(placement) = placement {
            self.place_cached(queue, encoder, view, placement);
        }
        work
    }

    /// Changes the view for the passes that follow in `encoder`, and not for those before.
    fn place_cached(
        &mut self,
        queue: &wgpu::Queue,
        encoder: &mut wgpu::CommandEncoder,
        view: View,
        placement: Placement,
    ) {
        queue.write_buffer(&self.later_view, 0, bytemuck::bytes_of(&view.placed(placement)));
        encoder.copy_buffer_to_buffer(&self.later_view, 0, &self.view, 0, self.view.size());
        if let Some(drawn) = &mut self.drawn {
            drawn.placement = Some(placement);
        }
    }

    fn keep_cached(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        picture: &Picture,
        canvas: Canvas,
    ) {
        let image = texture(&self.device, canvas.size, self.programs.target_format)
            .create_view(&Default::default());
        let clear = wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT);
        self.compose_layers(&mut begin_pass(encoder, &image, clear, None));
        let sampler = sampler(&self.device, wgpu::FilterMode::Linear);
        let resources =
            [wgpu::BindingResource::TextureView(&image), wgpu::BindingResource::Sampler(&sampler)];
        let binding = bind(&self.device, &self.programs.cached_layout, resources);
        self.cached = Some(CachedFrame { picture: *picture, canvas, binding });
    }

    /// Composes what was drawn last onto its canvas. This sets the pass's viewport and scissor
    /// rectangle.
    pub fn compose(&self, pass: &mut wgpu::RenderPass) {
        let Some(Drawn { canvas, placement, .. }) = &self.drawn else { return };
        let (origin, size) = (canvas.origin.as_vec2(), canvas.size.as_vec2());
        pass.set_viewport(origin.x, origin.y, size.x, size.y, 0.0, 1.0);
        canvas.confine(pass);
        self.compose_layers(pass);
        if let (Some(cached), Some(_)) = (&self.cached, placement) {
            DrawCall(&self.programs.cached, &cached.binding, 0..4).draw(pass, &self.view_binding);
        }
    }

    fn compose_layers(&self, pass: &mut wgpu::RenderPass) {
        if let Some(layers) = &self.layers {
            layers.composition(&self.programs).draw(pass, &self.view_binding);
        }
    }
}

#[cfg(test)]
mod tests;
