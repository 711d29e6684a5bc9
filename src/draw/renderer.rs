//! Draws a [`Picture`] with wgpu.
//!
//! The graph goes into two layers that outlive the frame: the edges' ink, summed in floating point
//! so that the faintest edge counts and order does not, and the nodes. Every frame composes them
//! onto its target, so one in which only the panel changed draws no graph. A picture that took
//! several frames is kept as a [`Still`]: while the view moves, only what that leaves bare is drafted.

mod view;

use std::ops::Range;

use glam::UVec2;
use wgpu::PrimitiveTopology::{LineList, PointList, TriangleList, TriangleStrip};

use super::detail::{Budget, Instalment};
use super::pipelines::{
    Program, SAMPLED_TEXTURE, TEXTURE, begin_deep_pass, begin_pass, bind, layout, sampler, texture,
};
use super::scene::Marks;
use super::still::{Placement, Still};
use super::{Picture, Scene, Survey, marks};
use crate::gpu::Reading;
use view::View;

const COMPOSE_SHADER: &str = concat!(
    include_str!("../../shaders/draw_shared.wgsl"),
    include_str!("../../shaders/draw_compose.wgsl")
);
const STILL_SHADER: &str = concat!(
    include_str!("../../shaders/draw_shared.wgsl"),
    include_str!("../../shaders/draw_still.wgsl")
);
const PLAIN_SHADER: &str = include_str!("../../shaders/draw_plain.wgsl");
const COMPOSE_VERTICES: Range<u32> = 0..24;
const EDGE_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba16Float;
const NODE_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;
/// A draft has one lit edge at most for this many of its other edges.
const EDGES_PER_LIT_EDGE: usize = 16;

fn graph_shader() -> String {
    let constants = [
        ("ARROWHEAD_SPREAD", marks::ARROWHEAD_SPREAD),
        ("DEPTH_FADE", marks::DEPTH_FADE),
        ("FAINTEST_EDGE", marks::FAINTEST_EDGE),
        ("LANE_PITCH", marks::LANE_PITCH),
        ("LIT_EDGE_WIDTH", marks::LIT_EDGE_WIDTH),
    ];
    constants.map(|(name, value)| format!("const {name}: f32 = {value:?};\n")).concat()
        + include_str!("../../shaders/draw_shared.wgsl")
        + include_str!("../../shaders/draw_graph.wgsl")
}

/// Vertices to draw with a pipeline, from some marks.
type Run<'a> = (&'a wgpu::RenderPipeline, &'a wgpu::BindGroup, Range<usize>);

/// The part of the target that the picture fills, in pixels. It is not empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Canvas {
    pub origin: UVec2,
    pub size: UVec2,
    pub pixels_per_point: f32,
}

struct Layers {
    size: UVec2,
    edges: wgpu::TextureView,
    nodes: wgpu::TextureView,
    /// Once a 3D layout has needed it.
    depth: Option<wgpu::TextureView>,
    binding: wgpu::BindGroup,
}

/// What the layers hold.
struct Drawn {
    picture: Picture,
    canvas: Canvas,
    last: Instalment,
    /// Where the still hides the layers.
    placement: Option<Placement>,
}

struct BoundScene {
    counts: [usize; 2],
    binding: wgpu::BindGroup,
    has_edge_looks: bool,
    /// The same for the emphasis.
    lit: Option<([usize; 2], wgpu::BindGroup)>,
}

/// The pipelines and layers for one target format, which must not be sRGB.
pub(crate) struct Renderer {
    device: wgpu::Device,
    budget: Budget,
    view: wgpu::Buffer,
    later_view: wgpu::Buffer,
    view_binding: wgpu::BindGroup,
    view_layout: wgpu::BindGroupLayout,
    scene_layout: wgpu::BindGroupLayout,
    layers_layout: wgpu::BindGroupLayout,
    discs: wgpu::RenderPipeline,
    /// Discs that the nearer ones hide.
    balls: wgpu::RenderPipeline,
    arrowheads: wgpu::RenderPipeline,
    /// Bands, arrowheads and discs.
    lit: [wgpu::RenderPipeline; 3],
    specks: wgpu::RenderPipeline,
    bands: wgpu::RenderPipeline,
    hairlines: wgpu::RenderPipeline,
    composition: wgpu::RenderPipeline,
    still_layout: wgpu::BindGroupLayout,
    still_pipeline: wgpu::RenderPipeline,
    target_format: wgpu::TextureFormat,
    /// Lines and quads, if they replace all other drawing.
    plain: Option<[wgpu::RenderPipeline; 2]>,
    still: Option<Still>,
    scene: Option<BoundScene>,
    layers: Option<Layers>,
    drawn: Option<Drawn>,
}

impl Renderer {
    pub fn new(device: &wgpu::Device, target_format: wgpu::TextureFormat) -> Self {
        use wgpu::ShaderStages;
        let buffer = |ty| wgpu::BindingType::Buffer {
            ty,
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let uniform = buffer(wgpu::BufferBindingType::Uniform);
        let storage = buffer(wgpu::BufferBindingType::Storage { read_only: true });
        let view_layout = layout(device, ShaderStages::VERTEX_FRAGMENT, &[uniform]);
        let scene_layout = layout(device, ShaderStages::VERTEX, &[storage; 5]);
        let layers_layout = layout(device, ShaderStages::FRAGMENT, &[TEXTURE; 2]);
        let still_layout = layout(device, ShaderStages::FRAGMENT, &SAMPLED_TEXTURE);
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

        let graph = Program::new(device, &graph_shader(), &[&view_layout, &scene_layout]);
        let compose = Program::new(device, COMPOSE_SHADER, &[&view_layout, &layers_layout]);
        let still = Program::new(device, STILL_SHADER, &[&view_layout, &still_layout]);
        let over = Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING);
        let sum = wgpu::BlendComponent { dst_factor: wgpu::BlendFactor::One, ..Default::default() };
        let add = Some(wgpu::BlendState { color: sum, alpha: sum });
        let on_nodes = |names: [&str; 2], depth| {
            graph.mixed_pipeline(names, TriangleList, (NODE_FORMAT, over), depth)
        };
        let nearest_wins = wgpu::DepthStencilState {
            format: DEPTH_FORMAT,
            depth_write_enabled: Some(true),
            depth_compare: Some(wgpu::CompareFunction::LessEqual),
            stencil: Default::default(),
            bias: Default::default(),
        };
        Self {
            device: device.clone(),
            budget: Budget::of(device.adapter_info().device_type),
            view_binding: bind(device, &view_layout, [view.as_entire_binding()]),
            view,
            later_view,
            discs: graph.pipeline("node", TriangleList, NODE_FORMAT, over),
            balls: on_nodes(["node", "ball"], Some(nearest_wins)),
            arrowheads: on_nodes(["arrowhead"; 2], None),
            lit: ["band", "arrowhead", "node"]
                .map(|name| on_nodes([&format!("lit_{name}"), name], None)),
            specks: graph.pipeline("speck", PointList, NODE_FORMAT, over),
            bands: graph.pipeline("band", TriangleList, EDGE_FORMAT, add),
            hairlines: graph.pipeline("hairline", LineList, EDGE_FORMAT, add),
            composition: compose.pipeline("compose", TriangleList, target_format, None),
            still_pipeline: still.pipeline("still", TriangleStrip, target_format, None),
            still_layout,
            target_format,
            plain: None,
            still: None,
            view_layout,
            scene_layout,
            layers_layout,
            scene: None,
            layers: None,
            drawn: None,
        }
    }

    /// From now on draws every node and edge in every frame, as the peer of a benchmark.
    pub fn draw_plainly(&mut self) {
        let source = graph_shader() + PLAIN_SHADER;
        let program = Program::new(&self.device, &source, &[&self.view_layout, &self.scene_layout]);
        let over = Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING);
        let pipeline = |(name, shape)| program.pipeline(name, shape, self.target_format, over);
        self.plain = Some([("line", LineList), ("quad", TriangleStrip)].map(pipeline));
    }

    /// Says what to draw from now on. Call it again whenever the nodes have moved.
    /// `positions` holds a `vec4<f32>` for each node.
    pub fn show(&mut self, scene: &Scene, positions: &wgpu::Buffer) {
        let bound = |Marks { counts, node_order, edges, edge_looks }: &Marks| {
            let buffers = [positions, &scene.looks, node_order, edges, edge_looks];
            let resources = buffers.map(wgpu::Buffer::as_entire_binding);
            (*counts, bind(&self.device, &self.scene_layout, resources))
        };
        let ((counts, binding), lit) = (bound(&scene.whole), scene.lit.as_ref().map(bound));
        self.scene =
            Some(BoundScene { counts, binding, has_edge_looks: scene.has_edge_looks(), lit });
        (self.drawn, self.still) = (None, None);
    }

    /// Whether the layers hold a draft or a part, which further calls of [`Self::draw`] complete.
    pub fn is_unfinished(&self) -> bool {
        let both = self.scene.as_ref().zip(self.drawn.as_ref());
        both.is_some_and(|(scene, drawn)| !drawn.last.completes(scene.counts[1]))
    }

    /// Leaves nothing to compose or to finish, for when the canvas has gone.
    pub fn forget_picture(&mut self) {
        self.drawn = None;
    }

    /// Whether the layers show `picture`, if only as a draft.
    pub fn shows(&self, picture: &Picture, canvas: Canvas) -> bool {
        self.drawn.as_ref().is_some_and(|drawn| drawn.picture == *picture && drawn.canvas == canvas)
    }

    /// Brings the layers one frame's worth nearer to `picture`, timing its passes in `reading`.
    pub fn draw(
        &mut self,
        queue: &wgpu::Queue,
        encoder: &mut wgpu::CommandEncoder,
        (picture, survey, canvas): (&Picture, &Survey, Canvas),
        mut reading: Option<&mut Reading>,
    ) {
        let is_same = self.shows(picture, canvas);
        let Some(scene) = &self.scene else { return };
        let counts @ [node_count, edge_count] = scene.counts;
        let previous = self.drawn.as_ref().filter(|_| is_same).map(|drawn| &drawn.last);
        let is_refining = previous.is_some();
        let still = self.still.as_ref();
        // A magnified still is blurred, so it gives way as soon as refining begins.
        let placement = still
            .and_then(|still| still.placement(picture, canvas))
            .filter(|placement| !is_refining || placement.keeps_scale());
        let within = |budget: Budget| {
            budget.next(previous, counts, picture, survey, canvas.pixels_per_point)
        };
        let next = if self.plain.is_some() {
            Some(Instalment {
                edges: 0..edge_count,
                is_draft: false,
                nodes: Some(node_count),
                specks: 0,
            })
        } else if placement.is_none() || is_refining {
            within(self.budget)
        } else if still.is_some_and(|still| still.holds_graph(survey)) {
            Some(Instalment::EMPTY_DRAFT)
        } else {
            within(self.budget.for_margin()).map(|draft| Instalment { is_draft: true, ..draft })
        };
        let Some(next) = next else { return };
        let placement = placement.filter(|_| !next.completes(edge_count));
        let view = View::new(picture, canvas, &next, scene, placement.unwrap_or_default());
        // Nodes under the still are culled from drafts only, as the rest will become the next still.
        let culling = if next.is_draft { view } else { view.placed(Placement::default()) };
        queue.write_buffer(&self.view, 0, bytemuck::bytes_of(&culling));
        let stays_empty = next == Instalment::EMPTY_DRAFT
            && self.drawn.as_ref().is_some_and(|drawn| drawn.last == next);
        let drawn = Drawn { picture: *picture, canvas, last: next.clone(), placement };
        if self.plain.is_some() || stays_empty {
            self.drawn = Some(drawn);
            return;
        }
        let mut layers = match self.layers.take() {
            Some(layers) if layers.size == canvas.size => layers,
            _ => self.new_layers(canvas.size),
        };
        if picture.has_depth() && layers.depth.is_none() {
            let depth = texture(&self.device, canvas.size, DEPTH_FORMAT);
            layers.depth = Some(depth.create_view(&Default::default()));
        }

        let mut paint = |targets, keeps, runs: &[Run]| {
            let clear = wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT);
            let load = if keeps { wgpu::LoadOp::Load } else { clear };
            let timestamps = reading.as_mut().map(|reading| reading.render_writes());
            let mut pass = begin_deep_pass(encoder, targets, load, timestamps);
            for (pipeline, marks, vertices) in runs.iter().filter(|run| !run.2.is_empty()) {
                self.prepare(&mut pass, pipeline, marks);
                pass.draw(vertices.start as u32..vertices.end as u32, 0..1);
            }
        };
        let (pipeline, corners) =
            if next.is_draft { (&self.hairlines, 2) } else { (&self.bands, 6) };
        let vertices = next.edges.start * corners..next.edges.end * corners;
        paint((&layers.edges, None), next.edges.start > 0, &[(pipeline, &scene.binding, vertices)]);
        if let Some(runs) = self.node_runs(scene, picture, &next) {
            if picture.has_depth() {
                paint((&layers.nodes, None), false, &runs[..2]);
                paint((&layers.nodes, layers.depth.as_ref()), true, &runs[2..3]);
                if scene.lit.is_some() {
                    paint((&layers.nodes, None), true, &runs[3..]);
                }
            } else {
                paint((&layers.nodes, None), false, &runs);
            }
        }
        self.layers = Some(layers);
        self.drawn = Some(drawn);
        if is_refining && next.completes(edge_count) {
            self.keep_still(encoder, picture, canvas);
            self.place_still(queue, encoder, view, Placement::UNMOVED);
        } else if let Some(placement) = placement.filter(|_| is_refining) {
            self.place_still(queue, encoder, view, placement);
        }
    }

    /// What replaces the layer of nodes, if anything: arrowheads, specks, discs, and any emphasis.
    fn node_runs<'a>(
        &'a self,
        scene: &'a BoundScene,
        picture: &Picture,
        next: &Instalment,
    ) -> Option<Vec<Run<'a>>> {
        let ([node_count, edge_count], nodes) = (scene.counts, next.nodes?);
        let specks = node_count - nodes..node_count - nodes + next.specks;
        let heads = |edges| 0..if picture.arrowhead_length() > 0.0 { 6 * edges } else { 0 };
        let discs = if picture.has_depth() { &self.balls } else { &self.discs };
        let mut runs = vec![
            (&self.arrowheads, &scene.binding, heads(if next.is_draft { 0 } else { edge_count })),
            (&self.specks, &scene.binding, specks.clone()),
            (discs, &scene.binding, 3 * specks.end..3 * node_count),
        ];
        if let Some(([lit_nodes, lit_edges], marks)) = &scene.lit {
            let most_edges =
                if next.is_draft { next.edges.len() / EDGES_PER_LIT_EDGE } else { usize::MAX };
            let edges = most_edges.min(*lit_edges);
            let first_node = lit_nodes.saturating_sub(nodes - next.specks);
            let vertices = [0..6 * edges, heads(edges), 3 * first_node..3 * lit_nodes];
            runs.extend(
                self.lit.iter().zip(vertices).map(|(pipeline, run)| (pipeline, marks, run)),
            );
        }
        Some(runs)
    }

    /// Changes the view for the passes that follow in `encoder`, and not for those before.
    fn place_still(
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

    fn keep_still(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        picture: &Picture,
        canvas: Canvas,
    ) {
        let image =
            texture(&self.device, canvas.size, self.target_format).create_view(&Default::default());
        let clear = wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT);
        self.compose_layers(&mut begin_pass(encoder, &image, clear, None));
        let sampler = sampler(&self.device, wgpu::FilterMode::Linear);
        let resources =
            [wgpu::BindingResource::TextureView(&image), wgpu::BindingResource::Sampler(&sampler)];
        let binding = bind(&self.device, &self.still_layout, resources);
        self.still = Some(Still { picture: *picture, canvas, binding });
    }

    /// Puts what was drawn last on its canvas.
    pub fn compose(&self, pass: &mut wgpu::RenderPass) {
        let Some(Drawn { canvas, placement, .. }) = &self.drawn else { return };
        let (origin, size) = (canvas.origin.as_vec2(), canvas.size.as_vec2());
        pass.set_viewport(origin.x, origin.y, size.x, size.y, 0.0, 1.0);
        pass.set_scissor_rect(canvas.origin.x, canvas.origin.y, canvas.size.x, canvas.size.y);
        self.compose_layers(pass);
        if let (Some(still), Some(_)) = (&self.still, placement) {
            self.prepare(pass, &self.still_pipeline, &still.binding);
            pass.draw(0..4, 0..1);
        }
        if let (Some([lines, quads]), Some(scene)) = (&self.plain, &self.scene) {
            let [node_count, edge_count] = scene.counts.map(|count| count as u32);
            self.prepare(pass, lines, &scene.binding);
            pass.draw(0..2 * edge_count, 0..1);
            pass.set_pipeline(quads);
            pass.draw(0..4, 0..node_count);
        }
    }

    fn compose_layers(&self, pass: &mut wgpu::RenderPass) {
        if let Some(layers) = &self.layers {
            self.prepare(pass, &self.composition, &layers.binding);
            pass.draw(COMPOSE_VERTICES, 0..1);
        }
    }

    fn prepare(
        &self,
        pass: &mut wgpu::RenderPass,
        pipeline: &wgpu::RenderPipeline,
        binding: &wgpu::BindGroup,
    ) {
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &self.view_binding, &[]);
        pass.set_bind_group(1, binding, &[]);
    }

    fn new_layers(&self, size: UVec2) -> Layers {
        let [edges, nodes] = [EDGE_FORMAT, NODE_FORMAT]
            .map(|format| texture(&self.device, size, format).create_view(&Default::default()));
        let resources = [&edges, &nodes].map(wgpu::BindingResource::TextureView);
        Layers {
            size,
            binding: bind(&self.device, &self.layers_layout, resources),
            edges,
            nodes,
            depth: None,
        }
    }
}

#[cfg(test)]
pub(super) mod tests;
