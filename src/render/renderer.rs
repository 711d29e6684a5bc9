//! Draws a [`Picture`] with wgpu.
//!
//! The graph goes into two layers that outlive the frame: the edges' ink, summed in floating point
//! so that the faintest edge counts and order does not, and the nodes. Every frame composes them
//! onto its target, so one in which only the panel changed draws no graph. A picture that took
//! several frames is kept as a [`CachedFrame`]: while the view moves, only what that leaves bare is drafted.

mod layers;
mod programs;
mod runs;
mod view;

use super::batches::{Budget, DrawBatch};
use super::cached_frame::{CachedFrame, Placement};
use super::pipelines::{begin_pass, bind, sampler, texture};
use super::{Canvas, SceneBuffers};
use crate::backend::gpu::Reading;
use crate::scene::{LayoutSample, Picture};
use layers::{Layers, Passes};
use programs::Programs;
use runs::{BoundScene, DrawCall};
use view::View;

/// What the layers hold.
struct Drawn {
    picture: Picture,
    canvas: Canvas,
    last: DrawBatch,
    /// Where the still hides the layers.
    placement: Option<Placement>,
}

/// For one target format, which must not be sRGB.
pub(crate) struct Renderer {
    device: wgpu::Device,
    budget: Budget,
    programs: Programs,
    view: wgpu::Buffer,
    later_view: wgpu::Buffer,
    view_binding: wgpu::BindGroup,
    /// Lines and quads, if they replace all other drawing.
    plain: Option<[wgpu::RenderPipeline; 2]>,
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
            budget: Budget::of(device.adapter_info().device_type),
            view_binding: bind(device, &programs.view_layout, [view.as_entire_binding()]),
            programs,
            view,
            later_view,
            plain: None,
            cached: None,
            scene: None,
            layers: None,
            drawn: None,
        }
    }

    /// From now on draws every node and edge in every frame, as the peer of a benchmark.
    pub fn draw_plainly(&mut self) {
        self.plain = Some(self.programs.plain(&self.device));
    }

    /// Says what to draw from now on. Call it again whenever the nodes have moved.
    /// `positions` holds a `vec4<f32>` for each node.
    pub fn show(&mut self, scene: &SceneBuffers, positions: &wgpu::Buffer) {
        self.scene = Some(BoundScene::new(&self.device, &self.programs, scene, positions));
        (self.drawn, self.cached) = (None, None);
    }

    /// Whether the layers hold a draft or a part, which further calls of [`Self::draw`] complete.
    pub fn is_unfinished(&self) -> bool {
        let both = self.scene.as_ref().zip(self.drawn.as_ref());
        both.is_some_and(|(scene, drawn)| !drawn.last.completes(scene.whole.counts[1]))
    }

    /// Leaves nothing to compose or to finish, for when the canvas has gone.
    pub fn forget_picture(&mut self) {
        self.drawn = None;
    }

    /// Whether the layers show `picture`, if only as a draft.
    pub fn shows(&self, picture: &Picture, canvas: Canvas) -> bool {
        self.drawn.as_ref().is_some_and(|drawn| drawn.picture == *picture && drawn.canvas == canvas)
    }

    /// What to draw after `previous`, if anything, and where the still lies meanwhile.
    fn plan(
        &self,
        previous: Option<&DrawBatch>,
        counts @ [node_count, edge_count]: [usize; 2],
        (picture, sample, canvas): (&Picture, &LayoutSample, Canvas),
    ) -> Option<(DrawBatch, Option<Placement>)> {
        let (cached, is_refining) = (self.cached.as_ref(), previous.is_some());
        // A magnified still is blurred, so it gives way as soon as refining begins.
        let placement = cached
            .and_then(|cached| cached.placement(picture, canvas))
            .filter(|placement| !is_refining || placement.keeps_scale());
        let within = |budget: Budget| {
            budget.next(previous, counts, picture, sample, canvas.pixels_per_point)
        };
        let next = if self.plain.is_some() {
            Some(DrawBatch {
                edges: 0..edge_count,
                is_draft: false,
                nodes: Some(node_count),
                specks: 0,
            })
        } else if placement.is_none() || is_refining {
            within(self.budget)
        } else if cached.is_some_and(|cached| cached.holds_graph(sample)) {
            Some(DrawBatch::EMPTY_DRAFT)
        } else {
            within(self.budget.for_margin()).map(|draft| DrawBatch { is_draft: true, ..draft })
        }?;
        let placement = placement.filter(|_| !next.completes(edge_count));
        Some((next, placement))
    }

    /// Brings the layers one frame's worth nearer to `picture`, timing its passes in `reading`.
    pub fn draw(
        &mut self,
        queue: &wgpu::Queue,
        encoder: &mut wgpu::CommandEncoder,
        goal @ (picture, _, canvas): (&Picture, &LayoutSample, Canvas),
        reading: Option<&mut Reading>,
    ) {
        let is_refining = self.shows(picture, canvas);
        let Some(scene) = &self.scene else { return };
        let previous = self.drawn.as_ref().filter(|_| is_refining).map(|drawn| &drawn.last);
        let Some((next, placement)) = self.plan(previous, scene.whole.counts, goal) else { return };
        let view = View::new(picture, canvas, &next, scene, placement.unwrap_or_default());
        // Nodes under the still are culled from drafts only, as the rest will become the next still.
        let culling = if next.is_draft { view } else { view.placed(Placement::default()) };
        queue.write_buffer(&self.view, 0, bytemuck::bytes_of(&culling));
        let stays_empty = next == DrawBatch::EMPTY_DRAFT
            && self.drawn.as_ref().is_some_and(|drawn| drawn.last == next);
        self.drawn = Some(Drawn { picture: *picture, canvas, last: next.clone(), placement });
        if self.plain.is_some() || stays_empty {
            return;
        }

        let (device, programs) = (&self.device, &self.programs);
        self.layers.take_if(|layers| layers.size != canvas.size);
        let layers = self.layers.get_or_insert_with(|| Layers::new(device, programs, canvas.size));
        layers.set_depth(device, picture.has_depth());
        let mut passes = Passes { encoder, view: &self.view_binding, reading };
        layers.paint_edges(&mut passes, scene.edge_run(programs, &next));
        if let Some(runs) = scene.node_runs(programs, picture, &next) {
            layers.paint_nodes(&mut passes, runs);
        }
        if is_refining && next.completes(scene.whole.counts[1]) {
            self.keep_cached(encoder, picture, canvas);
            self.place_cached(queue, encoder, view, Placement::UNMOVED);
        } else if let Some(placement) = placement.filter(|_| is_refining) {
            self.place_cached(queue, encoder, view, placement);
        }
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

    /// Puts what was drawn last on its canvas. It may leave out what will be `hidden`.
    pub fn compose(&self, pass: &mut wgpu::RenderPass, hidden: &[Canvas]) {
        let Some(Drawn { canvas, placement, .. }) = &self.drawn else { return };
        let (origin, size) = (canvas.origin.as_vec2(), canvas.size.as_vec2());
        pass.set_viewport(origin.x, origin.y, size.x, size.y, 0.0, 1.0);
        for part in canvas.without(hidden) {
            part.confine(pass);
            self.compose_layers(pass);
            if let (Some(cached), Some(_)) = (&self.cached, placement) {
                DrawCall(&self.programs.cached, &cached.binding, 0..4)
                    .draw(pass, &self.view_binding);
            }
        }
        if let (Some([lines, quads]), Some(BoundScene { whole, .. })) = (&self.plain, &self.scene) {
            canvas.confine(pass);
            let [node_count, edge_count] = whole.counts;
            DrawCall(lines, &whole.binding, 0..2 * edge_count).draw(pass, &self.view_binding);
            pass.set_pipeline(quads);
            pass.set_bind_group(0, &self.view_binding, &[]);
            pass.set_bind_group(1, &whole.binding, &[]);
            pass.draw(0..4, 0..node_count as u32);
        }
    }

    fn compose_layers(&self, pass: &mut wgpu::RenderPass) {
        if let Some(layers) = &self.layers {
            layers.composition(&self.programs).draw(pass, &self.view_binding);
        }
    }
}

#[cfg(test)]
pub(crate) mod tests;
