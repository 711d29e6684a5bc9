//! How much of the drawing a label would hide.

use glam::{IVec2, Vec2};

use crate::scene::area::Area;

/// The cost of hiding a cell of a node. A cell of an edge costs 1.
const NODE_COST: u32 = 12;

/// A summed-area table over a coarse drawing of the nodes and edges.
pub(super) struct OcclusionMap {
    low: Vec2,
    cell: f32,
    counts: IVec2,
    sums: Vec<u32>,
}

impl OcclusionMap {
    pub fn new(canvas: Area, discs: &[(Vec2, f32)], edges: &[[Vec2; 2]]) -> Self {
        const MIN_CELL: f32 = 2.0;
        const MAX_CELLS: f32 = 4e6;
        let size = canvas.high - canvas.low;
        let cell = (size.element_product() / MAX_CELLS).sqrt().max(MIN_CELL);
        let counts = (size / cell).as_ivec2().max(IVec2::ZERO) + 2;
        let sums = vec![0; counts.element_product() as usize];
        let mut occlusion = Self { low: canvas.low, cell, counts, sums };
        for [start, end] in edges.iter().filter_map(|&edge| canvas.clip(edge)) {
            let steps = (start.distance(end) / cell).ceil().max(1.0);
            (0..=steps as u32)
                .for_each(|step| occlusion.mark(start.lerp(end, step as f32 / steps), 1));
        }
        for &(centre, radius) in discs {
            let reach = (radius / cell) as i32;
            let square = (-reach..=reach).flat_map(|y| (-reach..=reach).map(move |x| (x, y)));
            let offsets = square.map(|(x, y)| IVec2::new(x, y).as_vec2() * cell);
            for offset in offsets.filter(|offset| offset.length() <= radius) {
                occlusion.mark(centre + offset, NODE_COST);
            }
        }
        let columns = counts.x as usize;
        for row in (columns..occlusion.sums.len()).step_by(columns) {
            let mut in_row = 0;
            for index in row..row + columns {
                in_row += occlusion.sums[index];
                occlusion.sums[index] = in_row + occlusion.sums[index - columns];
            }
        }
        occlusion
    }

    fn mark(&mut self, point: Vec2, cost: u32) {
        let cell = ((point - self.low) / self.cell).floor().as_ivec2() + 1;
        if cell.cmpgt(IVec2::ZERO).all() && cell.cmplt(self.counts).all() {
            self.sums[(cell.y * self.counts.x + cell.x) as usize] = cost;
        }
    }

    /// About the length of edge under `area`, in points; nodes count for much more.
    pub fn under(&self, area: Area) -> f32 {
        let [low, high] = [area.low, area.high].map(|corner| {
            ((corner - self.low) / self.cell + 0.5).as_ivec2().clamp(IVec2::ZERO, self.counts - 1)
        });
        let sum = |x: i32, y: i32| self.sums[(y * self.counts.x + x) as usize];
        let cells =
            sum(high.x, high.y) + sum(low.x, low.y) - sum(low.x, high.y) - sum(high.x, low.y);
        cells as f32 * self.cell
    }
}
