//! The edges, laid out so that 16 of them fill a vector.

use rayon::prelude::*;

use super::bodies::{Bodies, WINDOW};
use super::lanes::{LANES, Line};
use crate::physics::System;

/// A long row's edges beyond its packet's columns.
pub(super) struct Tail {
    pub lane: u32,
    pub vector_count: u32,
}

/// How a packet's edges are stored: first columns, which hold one edge of each of the 16 rows, then
/// tails, whose vectors hold 16 edges of one row.
pub(super) struct Shape {
    pub column_count: u32,
    pub tail_count: u32,
}

/// The rows of one window of ranks. A lane without an edge names the row's own rank.
#[derive(Default)]
pub(super) struct Rows {
    pub shapes: Vec<Shape>,
    pub tails: Vec<Tail>,
    pub neighbours: Vec<[u32; LANES]>,
    /// Beside `neighbours`, or empty.
    pub weights: Vec<Line>,
    pub lengths: Vec<Line>,
}

impl Rows {
    pub fn of_each_window(system: &System, bodies: &Bodies) -> Vec<Self> {
        let windows = bodies.node_of_rank.par_chunks(WINDOW).enumerate().with_min_len(4);
        windows.map(|(window, nodes)| Self::new(system, bodies, window * WINDOW, nodes)).collect()
    }

    fn new(system: &System, bodies: &Bodies, first_rank: usize, nodes: &[u32]) -> Self {
        let slots_of = |node: u32| {
            if (node as usize) < system.node_count() {
                system.adjacency.slots(node as usize)
            } else {
                0..0
            }
        };
        let mut rows = Self::default();
        for (nodes, first_rank) in
            nodes.as_chunks::<LANES>().0.iter().zip((first_rank..).step_by(LANES))
        {
            let mut slots = nodes.map(slots_of);
            let column_count = cheapest_column_count(slots.each_ref().map(|slots| slots.len()));
            for _ in 0..column_count {
                rows.push_vector(system, bodies, |lane| {
                    slots[lane].next().ok_or(first_rank + lane)
                });
            }
            let earlier_tails = rows.tails.len();
            for (lane, rest) in
                slots.iter_mut().enumerate().filter(|(_, rest)| rest.start < rest.end)
            {
                let vector_count = rest.len().div_ceil(LANES);
                rows.tails.push(Tail { lane: lane as u32, vector_count: vector_count as u32 });
                for _ in 0..vector_count {
                    rows.push_vector(system, bodies, |_| rest.next().ok_or(first_rank + lane));
                }
            }
            rows.shapes.push(Shape {
                column_count: column_count as u32,
                tail_count: (rows.tails.len() - earlier_tails) as u32,
            });
        }
        rows.neighbours.shrink_to_fit();
        rows.weights.shrink_to_fit();
        rows.lengths.shrink_to_fit();
        rows
    }

    /// `slot_of` gives each lane's edge, or else the rank of its row.
    fn push_vector(
        &mut self,
        system: &System,
        bodies: &Bodies,
        slot_of: impl FnMut(usize) -> Result<usize, usize>,
    ) {
        let slots: [_; LANES] = std::array::from_fn(slot_of);
        let neighbour =
            |slot: usize| bodies.rank_of_node[system.adjacency.neighbours[slot] as usize];
        self.neighbours.push(slots.map(|slot| slot.map_or_else(|rank| rank as u32, neighbour)));
        for (lines, values) in
            [(&mut self.weights, &system.weights), (&mut self.lengths, &system.lengths)]
        {
            lines.extend(
                values
                    .as_ref()
                    .map(|values| Line(slots.map(|slot| slot.map_or(1.0, |slot| values[slot])))),
            );
        }
    }
}

/// The number of columns that needs the fewest vectors, counting one more for summing each tail.
fn cheapest_column_count(degrees: [usize; LANES]) -> usize {
    if degrees[0] == degrees[LANES - 1] {
        return degrees[0];
    }
    let cost = |columns: usize| {
        let tails = degrees.iter().filter(|&&degree| degree > columns);
        columns + tails.map(|degree| (degree - columns).div_ceil(LANES) + 1).sum::<usize>()
    };
    degrees.into_iter().min_by_key(|&columns| cost(columns)).unwrap_or(0)
}
