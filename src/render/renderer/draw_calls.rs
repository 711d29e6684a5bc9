//! The draw calls that make up a [`DrawBatch`].

use std::ops::Range;

use super::programs::Programs;
use crate::render::SceneBuffers;
use crate::render::buffers::MarkBuffers;
use crate::render::pipelines::{Pipeline, bind};
use crate::render::progressive::DrawBatch;
use crate::scene::Picture;

/// A draft draws at most one highlighted edge per this many other edges.
const EDGES_PER_HIGHLIGHTED_EDGE: usize = 16;
/// WGSL: `WORKGROUP_SIZE` in `draw_project.wgsl`.
const NODES_PER_WORKGROUP: usize = 256;
/// Every device takes so many in one dimension.
const WORKGROUPS_PER_ROW: u32 = 1 << 15;

/// Vertices to draw with a pipeline and its second bind group.
pub(super) struct DrawCall<'a>(pub &'a Pipeline, pub &'a wgpu::BindGroup, pub Range<usize>);

impl DrawCall<'_> {
    pub fn draw(&self, pass: &mut wgpu::RenderPass, view: &wgpu::BindGroup) {
        let Self(pipeline, binding, vertices) = self;
        if !vertices.is_empty() {
            pass.set_bind_group(0, view, &[]);
            pass.set_bind_group(1, *binding, &[]);
            pipeline.draw(pass, vertices.clone());
        }
    }
}

/// What goes into the layer of nodes, from the bottom up.
pub(super) struct NodeCalls<'a> {
    pub below: [DrawCall<'a>; 3],
    pub discs: DrawCall<'a>,
    pub highlighted: Vec<DrawCall<'a>>,
}

pub(super) struct BoundMarks {
    /// The numbers of nodes and of edges.
    pub counts: [usize; 2],
    loop_count: usize,
    binding: wgpu::BindGroup,
}

/// The bind groups of a scene's buffers and the positions.
pub(super) struct BoundScene {
    projection: wgpu::BindGroup,
    pub whole: BoundMarks,
    pub highlighted: Option<BoundMarks>,
}

impl BoundScene {
    pub fn new(
        device: &wgpu::Device,
        programs: &Programs,
        scene: &SceneBuffers,
        positions: &wgpu::Buffer,
    ) -> Self {
        let bound =
            |MarkBuffers { counts, loop_count, node_order, edges, edge_looks }: &MarkBuffers| {
                let buffers = [&scene.projected, &scene.looks, node_order, edges, edge_looks];
                let resources = buffers.map(wgpu::Buffer::as_entire_binding);
                let binding = bind(device, &programs.scene_layout, resources);
                BoundMarks { counts: *counts, loop_count: *loop_count, binding }
            };
        let buffers =
            [positions, &scene.looks, &scene.projected].map(wgpu::Buffer::as_entire_binding);
        Self {
            projection: bind(device, &programs.projection_layout, buffers),
            whole: bound(&scene.whole),
            highlighted: scene.highlighted.as_ref().map(bound),
        }
    }

    /// Puts the nodes on the canvas, for all the calls that follow.
    pub fn project(
        &self,
        programs: &Programs,
        pass: &mut wgpu::ComputePass,
        view: &wgpu::BindGroup,
    ) {
        let groups = self.whole.counts[0].div_ceil(NODES_PER_WORKGROUP) as u32;
        pass.set_pipeline(&programs.projection);
        pass.set_bind_group(0, view, &[]);
        pass.set_bind_group(1, &self.projection, &[]);
        pass.dispatch_workgroups(
            groups.min(WORKGROUPS_PER_ROW),
            groups.div_ceil(WORKGROUPS_PER_ROW),
            1,
        );
    }

    pub fn edge_call<'a>(&'a self, programs: &'a Programs, next: &DrawBatch) -> DrawCall<'a> {
        let (pipeline, corners) =
            if next.is_draft { (&programs.hairlines, 2) } else { (&programs.bands, 4) };
        DrawCall(
            pipeline,
            &self.whole.binding,
            next.edges.start * corners..next.edges.end * corners,
        )
    }

    /// `None` if the layer of nodes stays as it is.
    pub fn node_calls<'a>(
        &'a self,
        programs: &'a Programs,
        picture: &Picture,
        next: &DrawBatch,
    ) -> Option<NodeCalls<'a>> {
        let BoundMarks { counts: [node_count, edge_count], ref binding, .. } = self.whole;
        let nodes = next.nodes?;
        let specks = node_count - nodes..node_count - nodes + next.specks;
        let heads = |edges| 0..if picture.arrowhead_length() > 0.0 { 6 * edges } else { 0 };
        let has_loops = !next.is_draft && picture.detail_opacity() > 0.0;
        let loops = |&BoundMarks { counts: [_, edges], loop_count, .. }: &BoundMarks| {
            3 * edges..3 * (edges + if has_loops { loop_count } else { 0 })
        };
        let highlighted = self.highlighted.iter().flat_map(|highlighted| {
            let [highlighted_nodes, highlighted_edges] = highlighted.counts;
            let max_edges = if next.is_draft {
                next.edges.len() / EDGES_PER_HIGHLIGHTED_EDGE
            } else {
                usize::MAX
            };
            let edges = max_edges.min(highlighted_edges);
            let first_node = highlighted_nodes.saturating_sub(nodes - next.specks);
            let vertices = [
                0..4 * edges,
                heads(edges),
                loops(highlighted),
                3 * first_node..3 * highlighted_nodes,
            ];
            programs
                .highlighted
                .iter()
                .zip(vertices)
                .map(|(pipeline, range)| DrawCall(pipeline, &highlighted.binding, range))
        });
        let discs =
            if picture.has_depth() { &programs.depth_tested_discs } else { &programs.discs };
        let edges_with_heads = if next.is_draft { 0 } else { edge_count };
        Some(NodeCalls {
            discs: DrawCall(discs, binding, 3 * specks.end..3 * node_count),
            below: [
                DrawCall(&programs.arrowheads, binding, heads(edges_with_heads)),
                DrawCall(&programs.loops, binding, loops(&self.whole)),
                DrawCall(&programs.specks, binding, specks),
            ],
            highlighted: highlighted.collect(),
        })
    }
}
