//! The textures that hold the graph from frame to frame, and the passes that paint them.

use glam::UVec2;

use super::draw_calls::{BoundScene, DrawCall, NodeCalls};
use super::programs::{DEPTH_FORMAT, EDGE_FORMAT, NODE_FORMAT, Programs};
use crate::backend::gpu::Reading;
use crate::render::pipelines::{begin_depth_pass, bind, texture};

const COMPOSE_VERTICES: usize = 24;

pub(super) struct Layers {
    pub size: UVec2,
    edges: wgpu::TextureView,
    nodes: wgpu::TextureView,
    /// Only for a 3D layout.
    depth: Option<wgpu::TextureView>,
    binding: wgpu::BindGroup,
}

/// What the passes of one frame share.
pub(super) struct Passes<'a> {
    pub encoder: &'a mut wgpu::CommandEncoder,
    pub view: &'a wgpu::BindGroup,
    pub reading: Option<&'a mut Reading>,
}

impl Passes<'_> {
    pub fn project(&mut self, programs: &Programs, scene: &BoundScene) {
        self.reading.iter_mut().for_each(|reading| reading.start(self.encoder));
        let timestamp_writes = self.reading.as_mut().map(|reading| reading.compute_writes());
        let descriptor = wgpu::ComputePassDescriptor { label: None, timestamp_writes };
        scene.project(programs, &mut self.encoder.begin_compute_pass(&descriptor), self.view);
    }

    fn paint<'a>(
        &mut self,
        targets: (&wgpu::TextureView, Option<&wgpu::TextureView>),
        keeps_contents: bool,
        calls: impl IntoIterator<Item = DrawCall<'a>>,
    ) {
        let clear = wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT);
        let load = if keeps_contents { wgpu::LoadOp::Load } else { clear };
        let timestamps = self.reading.as_mut().map(|reading| reading.render_writes());
        let mut pass = begin_depth_pass(self.encoder, targets, load, timestamps);
        calls.into_iter().for_each(|call| call.draw(&mut pass, self.view));
    }
}

impl Layers {
    pub fn new(device: &wgpu::Device, programs: &Programs, size: UVec2) -> Self {
        let [edges, nodes] = [EDGE_FORMAT, NODE_FORMAT]
            .map(|format| texture(device, size, format).create_view(&Default::default()));
        let resources = [&edges, &nodes].map(wgpu::BindingResource::TextureView);
        let binding = bind(device, &programs.layers_layout, resources);
        Self { size, edges, nodes, depth: None, binding }
    }

    pub fn set_depth(&mut self, device: &wgpu::Device, has_depth: bool) {
        let new = || texture(device, self.size, DEPTH_FORMAT).create_view(&Default::default());
        self.depth = has_depth.then(|| self.depth.take().unwrap_or_else(new));
    }

    /// A call that does not start at the first edge adds to the edges already drawn.
    pub fn paint_edges(&self, passes: &mut Passes, call: DrawCall) {
        passes.paint((&self.edges, None), call.2.start > 0, [call]);
    }

    pub fn paint_nodes(
        &self,
        passes: &mut Passes,
        NodeCalls { below, discs, highlighted }: NodeCalls,
    ) {
        let flat = (&self.nodes, None);
        if self.depth.is_none() {
            return passes.paint(flat, false, below.into_iter().chain([discs]).chain(highlighted));
        }
        passes.paint(flat, false, below);
        passes.paint((&self.nodes, self.depth.as_ref()), true, [discs]);
        if !highlighted.is_empty() {
            passes.paint(flat, true, highlighted);
        }
    }

    /// Draws the layers over the background, outside the cached frame.
    pub fn composition<'a>(&'a self, programs: &'a Programs) -> DrawCall<'a> {
        DrawCall(&programs.composition, &self.binding, 0..COMPOSE_VERTICES)
    }
}
