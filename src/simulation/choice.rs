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
        let total_hops = |index: usize| {
            let source = members[(2 * index + 1) * node_count / (2 * SAMPLED_SOURCES)];
            adjacency.breadth_first([source as u32]).map(|(_, hops)| u64::from(hops)).sum::<u64>()
        };
        let mean_hops = (0..SAMPLED_SOURCES).into_par_iter().map(total_hops).sum::<u64>() as f32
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
