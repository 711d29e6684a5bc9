//! How much of the graph a frame draws.

use std::ops::Range;

use crate::scene::{LayoutSample, Picture};

/// How much one frame may draw.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// The unit is the cost of one small disc.
    node_cost: f32,
    /// The unit is the cost of one short hairline, an edge drawn one pixel wide.
    edge_cost: f32,
}

/// Costs of edges, in the unit of `Budget::edge_cost`.
const OFF_CANVAS_COST: f32 = 0.2;
const COST_PER_POINT_OF_LENGTH: f32 = 0.06;
const BAND_COST: f32 = 3.0;
/// The unit is the cost of one small disc.
const SPECK_COST: f32 = 0.25;
/// Nodes with a smaller radius, in pixels, may be drafted as specks: single pixels.
const SPECK_RADIUS: f32 = 0.8;
/// Nothing moves while a picture is refined, so those frames get this multiple of the budget.
const REFINING_FACTOR: f32 = 4.0;

/// What one frame adds to the layers.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DrawBatch {
    /// Edges are added to those drawn before, unless the range starts at 0.
    pub edges: Range<usize>,
    /// Whether the edges are hairlines rather than bands: antialiased lines of their true width.
    pub is_draft: bool,
    /// How many nodes replace those drawn before, if any do.
    pub nodes: Option<usize>,
    /// How many of those nodes, counted from the first, are single pixels rather than discs.
    pub specks: usize,
}

impl Budget {
    pub fn of(device_type: wgpu::DeviceType) -> Self {
        match device_type {
            wgpu::DeviceType::Cpu => Self { node_cost: 20e3, edge_cost: 40e3 },
            wgpu::DeviceType::DiscreteGpu => Self { node_cost: 8e6, edge_cost: 60e6 },
            _ => Self { node_cost: 2e6, edge_cost: 12e6 },
        }
    }

    /// The budget for drafting the margin that the cached frame leaves uncovered.
    pub fn for_margin(self) -> Self {
        // Most nodes are culled there, but long edges are not.
        Self { node_cost: 0.4 * self.node_cost, edge_cost: 0.15 * self.edge_cost }
    }

    /// The batch after `previous`, which is `None` if the picture has changed since. Returns `None`
    /// if the picture is complete.
    pub fn next(
        &self,
        previous: Option<&DrawBatch>,
        [node_count, edge_count]: [usize; 2],
        picture: &Picture,
        sample: &LayoutSample,
        pixels_per_point: f32,
    ) -> Option<DrawBatch> {
        if previous.is_some_and(|previous| previous.completes(edge_count)) {
            return None;
        }
        let hairlines = self.edge_cost / mean_edge_cost(picture, sample);
        let bands = hairlines / BAND_COST;
        let Some(previous) = previous else {
            let discs = self.node_cost / mean_node_cost(picture, sample);
            let has_specks = discs < node_count as f32
                && picture.node_radius() * pixels_per_point < SPECK_RADIUS;
            // The last nodes are the largest, and stay discs.
            let (discs, specks) =
                if has_specks { (0.1 * discs, 0.9 * discs / SPECK_COST) } else { (discs, 0.0) };
            let discs = node_count.min(discs as usize);
            let specks = (node_count - discs).min(specks as usize);
            let is_draft = discs < node_count || bands < edge_count as f32;
            let edges = 0..edge_count.min(hairlines.ceil() as usize);
            return Some(DrawBatch { edges, is_draft, nodes: Some(discs + specks), specks });
        };
        let start = if previous.is_draft { 0 } else { previous.edges.end };
        let end = edge_count.min(start + (bands * REFINING_FACTOR).ceil() as usize);
        let nodes = previous.is_draft.then_some(node_count);
        Some(DrawBatch { edges: start..end, is_draft: false, nodes, specks: 0 })
    }
}

impl DrawBatch {
    pub const EMPTY_DRAFT: Self = Self { edges: 0..0, is_draft: true, nodes: Some(0), specks: 0 };

    pub fn completes(&self, edge_count: usize) -> bool {
        !self.is_draft && self.edges.end == edge_count
    }
}

fn mean_node_cost(picture: &Picture, sample: &LayoutSample) -> f32 {
    let cost = |&node| if picture.contains(node) { 1.0 } else { OFF_CANVAS_COST };
    mean(sample.nodes.iter().map(cost))
}

fn mean_edge_cost(picture: &Picture, sample: &LayoutSample) -> f32 {
    let corner = picture.size / 2.0;
    mean(sample.edges.iter().map(|ends| {
        let [start, end] = ends.map(|end| picture.camera.canvas_from_layout(end));
        let (low, high) = (start.min(end).max(-corner), start.max(end).min(corner));
        if low.cmple(high).all() {
            1.0 + COST_PER_POINT_OF_LENGTH * low.distance(high)
        } else {
            OFF_CANVAS_COST
        }
    }))
}

fn mean(costs: impl ExactSizeIterator<Item = f32>) -> f32 {
    let count = costs.len().max(1);
    (costs.sum::<f32>() / count as f32).max(OFF_CANVAS_COST)
}

#[cfg(test)]
mod tests {
    use glam::Vec3;
    use wgpu::DeviceType;

    use super::*;
    use crate::graph::Adjacency;
    use crate::scene::Camera;

    const COUNTS: [usize; 2] = [100_000, 300_000];

    fn batches(device_type: DeviceType, centre: Vec3) -> Vec<DrawBatch> {
        let sample = LayoutSample::of(&Adjacency::from_edges(2, &[[0, 1]]), &[Vec3::ZERO, Vec3::X]);
        let camera = Camera { centre, ..Camera::default() };
        let picture = Picture::plain(camera, 800.0, sample.density);
        let next = |previous: Option<&DrawBatch>| {
            Budget::of(device_type).next(previous, COUNTS, &picture, &sample, 1.0)
        };
        std::iter::successors(next(None), |previous| next(Some(previous))).collect()
    }

    #[test]
    fn hardware_draws_everything_at_once() {
        for device_type in [DeviceType::DiscreteGpu, DeviceType::IntegratedGpu] {
            let whole = DrawBatch {
                edges: 0..COUNTS[1],
                is_draft: false,
                nodes: Some(COUNTS[0]),
                specks: 0,
            };
            assert_eq!(batches(device_type, Vec3::ZERO), [whole]);
        }
    }

    #[test]
    fn software_drafts_and_then_draws_each_edge_once() {
        let all = batches(DeviceType::Cpu, Vec3::ZERO);
        assert!(all[0].is_draft && all[0].edges.len() < COUNTS[1] / 2 && all[0].specks > 0);
        assert_eq!(all[1].nodes, Some(COUNTS[0]));
        assert!(all[1..].iter().flat_map(|part| part.edges.clone()).eq(0..COUNTS[1]));
        let mostly_unseen = batches(DeviceType::Cpu, Vec3::splat(1e4));
        assert!(mostly_unseen[0].edges.len() > 3 * all[0].edges.len());
    }
}
