//! Finding the points nearest to a point.

use std::collections::BinaryHeap;

use glam::DVec3;

use super::box_tree::{BoxTree, Branch, Item};

/// A tree whose ids are the points' indices in `points`.
pub(super) fn tree_of(points: impl Iterator<Item = DVec3>) -> BoxTree<3> {
    BoxTree::new(points.zip(0..).map(|(point, id)| Item { point: point.to_array(), id }).collect())
}

/// Searches a tree, reusing its allocation from one search to the next.
pub(super) struct Search<'a> {
    tree: &'a BoxTree<3>,
    /// The bits of a squared distance, which order as the number does, and an id.
    found: BinaryHeap<(u64, u32)>,
}

impl<'a> Search<'a> {
    pub fn new(tree: &'a BoxTree<3>) -> Self {
        Self { tree, found: BinaryHeap::new() }
    }

    /// The `count` ids nearest to the point of `query`, other than its own, unsorted and with
    /// their distances. Of points that are equally far, the lower id is the nearer.
    pub fn nearest(&mut self, query: &Item<3>, count: usize) -> impl Iterator<Item = (u32, f64)> {
        self.found.clear();
        self.visit(self.tree.root(), query, count);
        self.found.iter().map(|&(bits, id)| (id, f64::from_bits(bits).sqrt()))
    }

    /// The distance to the nearest other id; infinite if there is none.
    pub fn gap(&mut self, query: &Item<3>) -> f64 {
        self.nearest(query, 1).next().map_or(f64::INFINITY, |(_, distance)| distance)
    }

    fn visit(&mut self, branch: Branch<3>, query: &Item<3>, count: usize) {
        let point = DVec3::from(query.point);
        let Some(halves) = branch.halves() else {
            for item in branch.items.iter().filter(|item| item.id != query.id) {
                let key = (point.distance_squared(item.point.into()).to_bits(), item.id);
                if self.found.len() < count {
                    self.found.push(key);
                } else if let Some(mut worst) = self.found.peek_mut().filter(|worst| key < **worst)
                {
                    *worst = key;
                }
            }
            return;
        };
        let keys = halves.map(|half| {
            let cell = half.cell();
            let closest = point.max(cell.low.into()).min(cell.high.into());
            (point.distance_squared(closest).to_bits(), cell.min_id)
        });
        let nearer = usize::from(keys[1] < keys[0]);
        for half in [nearer, 1 - nearer] {
            if self.found.len() < count || self.found.peek() > Some(&keys[half]) {
                self.visit(halves[half], query, count);
            }
        }
    }
}
