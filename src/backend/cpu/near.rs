//! The near walk: one group's 16 nodes go through the cells that the far walk left to it.

use fearless_simd::{f32x16, prelude::*};
use glam::Vec4;

use super::far::{BATCH, Far};
use super::queue::make_room;
use super::targets::away_from;
use super::tree::{Cell, Tree};

/// Lists that each walk reuses.
#[derive(Default)]
pub(super) struct Near {
    /// Sets of four sibling cells or nodes.
    families: Vec<u32>,
    node_families: Vec<u32>,
    sources: Vec<Vec4>,
}

impl Near {
    /// The cells and nodes that push the group in `lane`.
    #[inline(always)]
    pub fn walk<S: Simd, const D: usize>(
        &mut self,
        tree: &Tree,
        far: &Far<D>,
        lane: usize,
        targets: &[f32x16<S>; D],
    ) -> &[Vec4] {
        let simd = targets[0].simd;
        let mut found = Found { family_count: 0, source_count: 0 };
        let room = BATCH * far.batch_count();
        let (families, sources) =
            (make_room(&mut self.families, room), make_room(&mut self.sources, room));
        let cells = tree.cells.as_slice();
        for batch in 0..far.batch_count() {
            let (left, mut bits) = far.left_to(simd, lane, batch);
            while bits != 0 {
                let cell = &cells[left[bits.trailing_zeros() as usize % BATCH] as usize];
                found.visit(targets, cell, families, sources);
                bits &= bits - 1;
            }
        }

        let (cell_families, first_group_family) =
            (cells.as_chunks::<4>().0, tree.first_group() / 4);
        let (mut next, mut node_family_count) = (0, 0);
        while next < found.family_count {
            let room = 4 * (found.family_count - next);
            let families = make_room(&mut self.families, found.family_count + room);
            let sources = make_room(&mut self.sources, found.source_count + room);
            let node_families = make_room(&mut self.node_families, node_family_count + room);
            for waiting in std::mem::replace(&mut next, found.family_count)..found.family_count {
                let family = families[waiting] as usize;
                let is_lowest = family < first_group_family;
                let (children, count) = match is_lowest {
                    true => (&mut *node_families, node_family_count),
                    false => (&mut *families, found.family_count),
                };
                let mut own = Found { family_count: 0, source_count: 0 };
                let (children, sources) =
                    (&mut children[count..count + 4], &mut sources[found.source_count..][..4]);
                for cell in &cell_families[family] {
                    own.visit(targets, cell, children, sources);
                }
                found.source_count += own.source_count;
                node_family_count += if is_lowest { own.family_count } else { 0 };
                found.family_count += if is_lowest { 0 } else { own.family_count };
            }
        }

        let source_count = found.source_count + 4 * node_family_count;
        let sources = &mut make_room(&mut self.sources, source_count)[..source_count];
        let (nodes, node_families) = (tree.nodes.as_chunks::<4>().0, &self.node_families);
        for (room, &family) in
            sources[found.source_count..].as_chunks_mut().0.iter_mut().zip(node_families)
        {
            *room = nodes[family as usize];
        }
        sources
    }
}

struct Found {
    family_count: usize,
    source_count: usize,
}

impl Found {
    /// Lists the cell as a source, or its children if it must be opened.
    #[inline(always)]
    fn visit<S: Simd, const D: usize>(
        &mut self,
        targets: &[f32x16<S>; D],
        cell: &Cell,
        families: &mut [u32],
        sources: &mut [Vec4],
    ) {
        let opens = away_from(&cell.point, targets, -cell.reach2).1.simd_lt(0.0).any_true();
        (families[self.family_count], sources[self.source_count]) = (cell.children, cell.point);
        self.family_count += usize::from(opens);
        self.source_count += usize::from(!opens);
    }
}
