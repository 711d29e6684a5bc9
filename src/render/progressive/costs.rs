//! Estimates what the marks of a picture cost to draw, from a sample of the layout.

use glam::Vec3;

use crate::scene::{LayoutSample, Picture};

/// A vertex or two, and nothing drawn. Bands and discs have more vertices, wherever they lie.
const OFF_CANVAS: f32 = 0.2;
const HAIRLINE_PER_PIXEL: f32 = 0.06;
const BAND: f32 = 2.6;
const ARROWHEADS: f32 = 1.5;
const DISC: f32 = 1.5;
const SPECK: f32 = 0.5;
const PER_FILLED_PIXEL: f32 = 0.04;
/// The area of the triangle around a disc of radius 1.
const DISC_TRIANGLE: f32 = 5.2;
/// Nodes with a smaller radius, in pixels, may be drafted as specks: single pixels.
const SPECK_RADIUS: f32 = 0.8;

/// The mean cost of each kind of mark: for its vertices, and for the physical pixels that it
/// covers. The unit is one short hairline, an edge drawn one pixel wide.
#[derive(Clone, Copy, Debug)]
pub(super) struct Costs {
    pub hairline: f32,
    pub band: f32,
    pub disc: f32,
    /// `None` if the nodes are too large for specks.
    pub speck: Option<f32>,
}

impl Costs {
    pub fn of(picture: &Picture, sample: &LayoutSample, pixels_per_point: f32) -> Self {
        let corner = picture.size / 2.0;
        let length_in_view = |ends: &[Vec3; 2]| {
            let [start, end] = ends.map(|end| picture.camera.canvas_from_layout(end));
            let (low, high) = (start.min(end).max(-corner), start.max(end).min(corner));
            low.cmple(high).all().then(|| low.distance(high) * pixels_per_point)
        };
        let lengths: Vec<f32> = sample.edges.iter().filter_map(length_in_view).collect();
        let length = lengths.iter().sum::<f32>() / lengths.len().max(1) as f32;
        let nodes_in_view = sample.nodes.iter().filter(|&&node| picture.contains(node)).count();
        let mean = |in_view: usize, all: usize, cost: f32| {
            OFF_CANVAS + (cost - OFF_CANVAS) * in_view as f32 / all.max(1) as f32
        };
        let of_edge = |cost| mean(lengths.len(), sample.edges.len(), cost);
        let of_node = |cost| mean(nodes_in_view, sample.nodes.len(), cost);

        // Smoothing adds half a pixel on every side.
        let width = picture.edge_width() * pixels_per_point + 1.0;
        let radius = picture.node_radius() * pixels_per_point;
        let canvas_area = picture.size.element_product() * pixels_per_point.powi(2);
        let disc_area = (DISC_TRIANGLE * (radius + 0.5).powi(2)).min(canvas_area);
        let arrowheads = if picture.arrowhead_length() > 0.0 { ARROWHEADS } else { 0.0 };
        Self {
            hairline: of_edge(1.0 + HAIRLINE_PER_PIXEL * length),
            band: of_edge(BAND + (HAIRLINE_PER_PIXEL + PER_FILLED_PIXEL * width) * length)
                + 2.0 * OFF_CANVAS
                + arrowheads,
            disc: of_node(DISC + PER_FILLED_PIXEL * disc_area) + OFF_CANVAS,
            speck: (radius < SPECK_RADIUS).then(|| of_node(SPECK)),
        }
    }
}
