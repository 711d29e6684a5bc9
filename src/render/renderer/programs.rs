//! The drawing shaders, and the pipelines that are made of them.

use wgpu::PrimitiveTopology::{LineList, PointList, TriangleList, TriangleStrip};
use wgpu::{BindGroupLayout, BlendState, ComputePipeline, ShaderStages, TextureFormat};

use crate::render::pipelines::{Pipeline, Program, SAMPLED_TEXTURE, TEXTURE, layout};
use crate::scene::marks;

pub(super) const COMPOSE_SHADER: &str = concat!(
    include_str!("../../../shaders/draw_shared.wgsl"),
    include_str!("../../../shaders/draw_compose.wgsl")
);
pub(super) const CACHED_SHADER: &str = concat!(
    include_str!("../../../shaders/draw_shared.wgsl"),
    include_str!("../../../shaders/draw_cached.wgsl")
);
pub(super) const PROJECT_SHADER: &str = concat!(
    include_str!("../../../shaders/draw_shared.wgsl"),
    include_str!("../../../shaders/draw_project.wgsl")
);
pub(super) const EDGE_FORMAT: TextureFormat = TextureFormat::Rgba16Float;
pub(super) const NODE_FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;
pub(super) const DEPTH_FORMAT: TextureFormat = TextureFormat::Depth32Float;
const OVER: Option<BlendState> = Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING);

pub(super) fn graph_shader() -> String {
    let constants = [
        ("ARROWHEAD_SPREAD", marks::ARROWHEAD_SPREAD),
        ("DEPTH_FADE", marks::DEPTH_FADE),
        ("MIN_EDGE_STRENGTH", marks::MIN_EDGE_STRENGTH),
        ("LANE_PITCH", marks::LANE_PITCH),
        ("HIGHLIGHTED_EDGE_WIDTH", marks::HIGHLIGHTED_EDGE_WIDTH),
        ("LOOP_LIFT", marks::LOOP_LIFT),
        ("LOOP_SHARE", marks::LOOP_SHARE),
    ];
    constants.map(|(name, value)| format!("const {name}: f32 = {value:?};\n")).concat()
        + include_str!("../../../shaders/draw_shared.wgsl")
        + include_str!("../../../shaders/draw_graph.wgsl")
}

/// The pipelines for one target format.
pub(super) struct Programs {
    pub target_format: TextureFormat,
    pub view_layout: BindGroupLayout,
    pub projection_layout: BindGroupLayout,
    pub scene_layout: BindGroupLayout,
    pub layers_layout: BindGroupLayout,
    pub cached_layout: BindGroupLayout,
    pub projection: ComputePipeline,
    pub bands: Pipeline,
    pub hairlines: Pipeline,
    pub arrowheads: Pipeline,
    pub loops: Pipeline,
    pub specks: Pipeline,
    pub discs: Pipeline,
    /// For 3D layouts, where nearer discs hide farther ones.
    pub depth_tested_discs: Pipeline,
    /// Bands, arrowheads, loops and discs.
    pub highlighted: [Pipeline; 4],
    pub composition: Pipeline,
    pub cached: Pipeline,
}

impl Programs {
    pub fn new(device: &wgpu::Device, target_format: TextureFormat) -> Self {
        let buffer = |ty| wgpu::BindingType::Buffer {
            ty,
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let uniform = buffer(wgpu::BufferBindingType::Uniform);
        let storage = buffer(wgpu::BufferBindingType::Storage { read_only: true });
        let output = buffer(wgpu::BufferBindingType::Storage { read_only: false });
        let view_layout =
            layout(device, ShaderStages::VERTEX_FRAGMENT | ShaderStages::COMPUTE, &[uniform]);
        let projection_layout = layout(device, ShaderStages::COMPUTE, &[storage, storage, output]);
        let scene_layout = layout(device, ShaderStages::VERTEX, &[storage; 5]);
        let layers_layout = layout(device, ShaderStages::FRAGMENT, &[TEXTURE; 2]);
        let cached_layout = layout(device, ShaderStages::FRAGMENT, &SAMPLED_TEXTURE);

        let project = Program::new(device, PROJECT_SHADER, &[&view_layout, &projection_layout]);
        let graph = Program::new(device, &graph_shader(), &[&view_layout, &scene_layout]);
        let compose = Program::new(device, COMPOSE_SHADER, &[&view_layout, &layers_layout]);
        let cached = Program::new(device, CACHED_SHADER, &[&view_layout, &cached_layout]);
        let sum = wgpu::BlendComponent { dst_factor: wgpu::BlendFactor::One, ..Default::default() };
        let add = Some(BlendState { color: sum, alpha: sum });
        let on_nodes = |names: [&str; 2], depth| {
            graph.mixed_pipeline(names, TriangleList, (NODE_FORMAT, OVER), depth)
        };
        let nearest_wins = wgpu::DepthStencilState {
            format: DEPTH_FORMAT,
            depth_write_enabled: Some(true),
            depth_compare: Some(wgpu::CompareFunction::LessEqual),
            stencil: Default::default(),
            bias: Default::default(),
        };
        let highlighted = |name| on_nodes([&format!("highlighted_{name}"), name], None);
        Self {
            projection: project.compute_pipeline("project"),
            bands: graph.pipeline("band", TriangleList, EDGE_FORMAT, add).of_quads(device),
            hairlines: graph.pipeline("hairline", LineList, EDGE_FORMAT, add),
            arrowheads: on_nodes(["arrowhead"; 2], None),
            loops: on_nodes(["loop"; 2], None),
            specks: graph.pipeline("speck", PointList, NODE_FORMAT, OVER),
            discs: on_nodes(["node"; 2], None),
            depth_tested_discs: on_nodes(["node", "depth_tested_node"], Some(nearest_wins)),
            highlighted: [
                highlighted("band").of_quads(device),
                highlighted("arrowhead"),
                highlighted("loop"),
                highlighted("node"),
            ],
            composition: compose.pipeline("compose", TriangleList, target_format, None),
            cached: cached.pipeline("cached", TriangleStrip, target_format, None),
            target_format,
            view_layout,
            projection_layout,
            scene_layout,
            layers_layout,
            cached_layout,
        }
    }
}
