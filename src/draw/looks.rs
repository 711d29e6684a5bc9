//! The colour and size of each node.

use bytemuck::{Pod, Zeroable};

use super::{Colour, Theme};
use crate::graph::Adjacency;

/// WGSL: `NodeLook` in `draw_graph.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct NodeLook {
    colour: [u8; 4],
    /// The radius, as a multiple of a typical node's.
    pub size: f32,
}

/// How each node looks, by its index. An edge shades from the colour of one end to the other's.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Looks {
    pub nodes: Vec<NodeLook>,
}

impl Looks {
    /// One colour, and sizes that grow gently with the degree.
    pub fn plain(adjacency: &Adjacency, theme: &Theme) -> Self {
        let mean_degree = adjacency.neighbours.len() as f32 / adjacency.node_count().max(1) as f32;
        let look = |node| {
            let relative_degree = (adjacency.degree(node) as f32 + 1.0) / (mean_degree + 1.0);
            NodeLook {
                colour: opaque(theme.category(0)),
                size: relative_degree.powf(0.35).min(5.0),
            }
        };
        Self { nodes: (0..adjacency.node_count()).map(look).collect() }
    }

    /// Colours the nodes by their categories, numbered from 0. The largest categories get the
    /// palette in order; each of the others, the colour that it has the fewest edges to.
    pub fn coloured(mut self, categories: &[u32], adjacency: &Adjacency, theme: &Theme) -> Self {
        let mut nodes: Vec<_> = (0..categories.len()).collect();
        nodes.sort_unstable_by_key(|&node| categories[node]);
        let mut groups: Vec<_> =
            nodes.chunk_by(|&one, &other| categories[one] == categories[other]).collect();
        groups.sort_by_key(|members| std::cmp::Reverse(members.len()));
        let colour_count = theme.palette.len();
        let mut colours = vec![None; categories.len()];
        let mut edges_to = vec![0_u32; colour_count];
        for (rank, members) in groups.into_iter().enumerate() {
            edges_to.fill(0);
            let neighbours = members.iter().flat_map(|&member| adjacency.row(member));
            neighbours
                .filter_map(|&neighbour| colours[neighbour as usize])
                .for_each(|colour: usize| edges_to[colour] += 1);
            let in_turn = (rank..rank + colour_count).map(|colour| colour % colour_count);
            let colour = in_turn.min_by_key(|&colour| edges_to[colour]).unwrap_or(0);
            for &member in members {
                colours[member] = Some(colour);
                self.nodes[member].colour = opaque(theme.category(colour));
            }
        }
        self
    }
}

fn opaque([red, green, blue]: Colour) -> [u8; 4] {
    [red, green, blue, u8::MAX]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hubs_are_larger_and_the_largest_category_gets_the_first_colour() {
        let (star, theme) = (Adjacency::from_edges(4, &[[0, 1], [0, 2], [0, 3]]), Theme::DARK);
        let looks = Looks::plain(&star, &theme).coloured(&[0, 1, 1, 1], &star, &theme);
        assert!(looks.nodes[0].size > looks.nodes[1].size);
        let colours = [looks.nodes[1].colour, looks.nodes[0].colour];
        assert_eq!(colours, [0, 1].map(|rank| opaque(theme.palette[rank])));
    }

    #[test]
    fn linked_categories_differ_in_colour_after_the_palette_has_run_out() {
        let edges: Vec<_> = (1..40).map(|leaf| [0, leaf]).collect();
        let (star, theme) = (Adjacency::from_edges(40, &edges), Theme::DARK);
        let looks = Looks::plain(&star, &theme).coloured(&Vec::from_iter(0..40), &star, &theme);
        assert!(looks.nodes[1..].iter().all(|leaf| leaf.colour != looks.nodes[0].colour));
    }
}
