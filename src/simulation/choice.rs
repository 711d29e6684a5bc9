//! Picking the law and its constants from the graph's structure.

use rayon::prelude::*;

use crate::graph::{Adjacency, Components};
use crate::physics::{Law, Model, Settings};

/// Up to about this many nodes a reader looks at single nodes, so edges of even length matter more than tight clusters.
const READABLE_NODES: usize = 500;
/// Mean hops over log₂ of the size: small worlds lie below the first, roads and meshes above the second.
const SMALL_WORLD_RATIOS: [f32; 2] = [0.7, 1.2];
const SMALL_WORLD_REACH: f32 = 2.5;
/// A graph with fewer cycles per node than this is nearly a tree, and can be drawn without long edges.
const TREE_LIKE_CYCLES: f32 = 0.1;
/// Long-range repulsion fans a tree out, but with more children per node it pushes branches across each other.
const SLENDER_BRANCHING: f32 = 3.5;
const SAMPLED_SOURCES: usize = 4;

/// What the choice depends on. All of it is about the largest component.
#[derive(Clone, Copy, Debug)]
pub(super) struct Structure {
    node_count: usize,
    /// From 0 for a mesh or tree to 1 for a small world.
    small_worldness: f32,
    /// Whether it is a tree whose inner nodes have few children.
    is_slender_tree: bool,
}

impl Structure {
    pub fn of(adjacency: &Adjacency, components: &Components) -> Self {
        let members: Vec<usize> =
            (0..adjacency.node_count()).filter(|&node| components.of_node[node] == 0).collect();
        let node_count = members.len();
        if node_count < 2 {
            return Self { node_count, small_worldness: 0.0, is_slender_tree: false };
        }
        let from_source = |index: usize| {
            let source = members[(2 * index + 1) * node_count / (2 * SAMPLED_SOURCES)];
            total_hops(adjacency, source, node_count)
        };
        let mean_hops = (0..SAMPLED_SOURCES).into_par_iter().map(from_source).sum::<u64>() as f32
            / (SAMPLED_SOURCES * node_count) as f32;
        let [small, large] = SMALL_WORLD_RATIOS;
        let shortness = (large - mean_hops / (node_count as f32).log2()) / (large - small);
        let edge_count = members.iter().map(|&node| adjacency.degree(node)).sum::<usize>() / 2;
        let cycles = (edge_count + 1 - node_count) as f32 / node_count as f32;
        let inner_nodes = members.iter().filter(|&&node| adjacency.degree(node) > 1).count();
        let is_slender_tree =
            cycles == 0.0 && (edge_count as f32) < SLENDER_BRANCHING * inner_nodes as f32;
        Self {
            node_count,
            small_worldness: shortness.min(cycles / TREE_LIKE_CYCLES).clamp(0.0, 1.0),
            is_slender_tree,
        }
    }

    /// The model that `settings` mean for this graph; never `Auto`.
    fn model(&self, settings: &Settings) -> Model {
        match settings.model {
            Model::Auto
                if self.node_count <= READABLE_NODES || settings.columns.length.is_some() =>
            {
                Model::Spring
            }
            Model::Auto if self.is_slender_tree => Model::FruchtermanReingold,
            Model::Auto => Model::TForce,
            model => model,
        }
    }

    pub fn law(&self, settings: &Settings) -> Law {
        match self.model(settings) {
            _ if settings.custom_law.is_some() => Law::CUSTOM,
            Model::Auto | Model::TForce => Law::t_force(SMALL_WORLD_REACH / self.small_worldness),
            Model::Spring => Law::SPRING,
            Model::FruchtermanReingold => Law::FRUCHTERMAN_REINGOLD,
            Model::Eades => Law::EADES,
            Model::ForceAtlas2 if settings.lin_log => Law::LIN_LOG,
            Model::ForceAtlas2 => Law::FORCE_ATLAS_2,
        }
    }

    pub fn describe(&self, settings: &Settings) -> String {
        let (model, law) = (self.model(settings), self.law(settings));
        match model {
            _ if law == Law::CUSTOM => "custom law".to_owned(),
            Model::TForce if law.inverse_reach > 0.0 => {
                format!("t-force, reach {:.1}", law.inverse_reach.recip())
            }
            Model::TForce => "t-force, unlimited reach".to_owned(),
            _ => model.name().to_owned(),
        }
    }
}

/// The sum of the hops from `source` to the `count` nodes of its component.
fn total_hops(adjacency: &Adjacency, source: usize, count: usize) -> u64 {
    // A bit for each node stays in the cache, and a queue with a spare place needs no branch.
    let mut seen = vec![0_u64; adjacency.node_count().div_ceil(64)];
    let mut queue = vec![source as u32; count + 1];
    seen[source / 64] = 1 << (source % 64);
    let (mut front, mut total) = (0..1, 0);
    while front.end < count {
        let mut end = front.end;
        total += (count - end) as u64;
        for place in front.clone() {
            for &neighbour in adjacency.row(queue[place] as usize) {
                let (word, bit) = (&mut seen[neighbour as usize / 64], 1 << (neighbour % 64));
                queue[end] = neighbour;
                end += usize::from(*word & bit == 0);
                *word |= bit;
            }
        }
        front = front.end..end;
    }
    total
}
