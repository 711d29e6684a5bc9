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

    /// Colours the nodes by their categories, numbered from 0; the largest gets the first colour.
    pub fn coloured(mut self, categories: &[u32], theme: &Theme) -> Self {
        let count = categories.iter().max().map_or(0, |&last| last as usize + 1);
        let mut members = vec![0_u32; count];
        categories.iter().for_each(|&category| members[category as usize] += 1);
        let mut ranking: Vec<_> = (0..count).collect();
        ranking.sort_by_key(|&category| std::cmp::Reverse(members[category]));
        let mut colours = vec![[0; 4]; count];
        for (rank, category) in ranking.into_iter().enumerate() {
            colours[category] = opaque(theme.category(rank));
        }
        for (look, &category) in self.nodes.iter_mut().zip(categories) {
            look.colour = colours[category as usize];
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
        let looks = Looks::plain(&star, &theme).coloured(&[0, 1, 1, 1], &theme);
        assert!(looks.nodes[0].size > looks.nodes[1].size);
        let colours = [looks.nodes[1].colour, looks.nodes[0].colour];
        assert_eq!(colours, [0, 1].map(|rank| opaque(theme.palette[rank])));
    }
}
