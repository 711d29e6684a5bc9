//! Everything that goes into one picture.

use glam::{Vec2, Vec3};

use super::area::Area;
use super::marks::Ring;
use super::{Looks, Picture, Style};
use crate::graph::Graph;

/// A graph, where its nodes are, how they look and where they are seen from.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub graph: &'a Graph,
    pub positions: &'a [Vec3],
    pub looks: &'a Looks,
    pub style: &'a Style,
    pub picture: Picture,
}

impl Scene<'_> {
    pub fn canvas(&self) -> Area {
        Area::around(Vec2::ZERO, self.picture.size)
    }

    pub(super) fn position(&self, node: usize) -> Vec3 {
        let held = self.picture.held.filter(|(held, _)| *held == node);
        held.map_or(self.positions[node], |(_, position)| position)
    }

    /// The node's centre on the canvas.
    pub fn centre(&self, node: usize) -> Vec2 {
        self.picture.camera.canvas_from_layout(self.position(node))
    }

    pub fn radius(&self, node: usize) -> f32 {
        self.picture.radius_at(self.looks.nodes[node].size, self.position(node))
    }

    /// Selection rings around those of `nodes` that are in view. Thousands get none, as
    /// highlighting is enough to show them.
    pub fn rings(&self, nodes: &[u32]) -> Vec<Ring> {
        const MAX_RINGS: usize = 3000;
        let nodes = nodes.iter().map(|&node| node as usize);
        let in_view = nodes.filter(|&node| self.canvas().contains(self.centre(node)));
        let in_view: Vec<_> = in_view.take(MAX_RINGS + 1).collect();
        let (min_radius, width) = match in_view.len() {
            ..=20 => (0.0, 1.5),
            21..=MAX_RINGS => (4.0, 1.0),
            _ => return Vec::new(),
        };
        let ring = |node| Ring {
            centre: self.centre(node),
            radius: self.radius(node).max(2.0) + 1.5 * width,
            width,
            colour: self.picture.theme.text,
            opacity: 1.0,
        };
        in_view.into_iter().filter(|&node| self.radius(node) >= min_radius).map(ring).collect()
    }

    /// A sort key: the node's size times `bonus`, and then its degree.
    pub(super) fn importance(&self, node: usize, bonus: f32) -> (u32, usize) {
        ((self.looks.nodes[node].size * bonus).abs().to_bits(), self.graph.adjacency().degree(node))
    }
}
