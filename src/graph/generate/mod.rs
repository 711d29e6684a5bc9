//! Seeded generators of simple undirected graphs.

mod communities;
mod edge_set;
mod networks;
mod regular;

use super::{Graph, Random};
use crate::setting::named_choice;
use regular::pair_count;

named_choice! {
    /// The families of graphs that can be generated.
    GraphKind {
        /// A square lattice.
        Grid = "grid",
        /// A cubic lattice.
        Grid3d = "grid-3d",
        /// One cycle.
        Ring = "ring",
        /// A tree in which the parent of each node is a random earlier one.
        Tree = "tree",
        /// Every pair linked.
        Complete = "complete",
        /// Pairs drawn uniformly (Erdős–Rényi).
        Random = "random",
        /// A ring lattice with a few edges rewired (Watts–Strogatz).
        SmallWorld = "small-world",
        /// Preferential attachment (Barabási–Albert).
        ScaleFree = "scale-free",
        /// Nested communities of uneven sizes, named in the attribute `group`.
        Communities = "communities",
    }
}

/// A graph that cannot be generated as asked.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GenerateError {
    /// The graph would pass the limit of 100 million nodes or a billion edges.
    #[error("{count} {items} are more than the limit of {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// `nodes` or `edges`.
        items: &'static str,
        /// How many were asked for.
        count: u64,
        /// How many there may be.
        limit: usize,
    },
    /// No graph of this kind has so many, or so few, edges.
    #[error("with {nodes} nodes this kind of graph has {} edges, not {edges}", span(*least, *most))]
    // The library does not offer the number of edges.
    #[doc(hidden)]
    #[non_exhaustive]
    EdgeCount { nodes: usize, edges: usize, least: usize, most: usize },
}

fn span(least: usize, most: usize) -> String {
    if least == most { format!("exactly {least}") } else { format!("{least} to {most}") }
}

/// Generates a graph of exactly `nodes` nodes and, if given, exactly `edges` distinct edges.
///
/// Kinds whose shape does not fix the number of edges have three per node by default.
pub fn generate(
    kind: GraphKind,
    nodes: usize,
    edges: Option<usize>,
    seed: u64,
) -> Result<Graph, GenerateError> {
    check_limit("nodes", nodes as u64, Graph::MAX_NODES)?;
    let pairs = pair_count(nodes);
    let edges_between = |least: usize, most: usize| {
        let edges = edges.unwrap_or((3 * nodes).clamp(least, most));
        if !(least..=most).contains(&edges) {
            return Err(GenerateError::EdgeCount { nodes, edges, least, most });
        }
        check_limit("edges", edges as u64, Graph::MAX_EDGES).map(|()| edges)
    };
    let edges_from = |least| edges_between(least, pairs.try_into().unwrap_or(usize::MAX));
    let spanning = nodes.saturating_sub(1);
    let random = &mut Random::new(seed);
    let list = match kind {
        GraphKind::Grid => regular::lattice(nodes, 2),
        GraphKind::Grid3d => regular::lattice(nodes, 3),
        GraphKind::Ring => regular::ring(nodes),
        GraphKind::Tree => networks::tree(nodes, random),
        GraphKind::Complete => {
            check_limit("edges", pairs, Graph::MAX_EDGES)?;
            regular::all_pairs(nodes).collect()
        }
        GraphKind::Random => networks::uniform(nodes, edges_from(0)?, random),
        GraphKind::SmallWorld => networks::small_world(nodes, edges_from(spanning)?, random),
        GraphKind::ScaleFree => networks::scale_free(nodes, edges_from(spanning)?, random),
        GraphKind::Communities => {
            return Ok(communities::communities(nodes, edges_from(spanning)?, random));
        }
    };
    edges_between(list.len(), list.len())?;
    Ok(Graph::from_edges(nodes, list))
}

fn check_limit(items: &'static str, count: u64, limit: usize) -> Result<(), GenerateError> {
    if count > limit as u64 { Err(GenerateError::TooLarge { items, count, limit }) } else { Ok(()) }
}

#[cfg(test)]
mod tests {
    use super::GraphKind::{
        Communities, Complete, Grid, Grid3d, Ring, ScaleFree, SmallWorld, Tree,
    };
    use super::*;
    use crate::graph::Components;

    #[test]
    fn fixed_shapes_have_their_known_sizes() {
        for (kind, nodes, edges) in [
            (Grid, 100, 180),
            (Grid3d, 27, 54),
            (Ring, 9, 9),
            (Ring, 2, 1),
            (Tree, 50, 49),
            (Complete, 6, 15),
        ] {
            let graph = generate(kind, nodes, None, 1).unwrap();
            assert_eq!((graph.edges().len(), graph.edge_count()), (edges, edges), "{kind:?}");
            assert!(generate(kind, nodes, Some(edges + 1), 1).is_err());
            assert_eq!(generate(kind, 0, None, 1).unwrap().node_count(), 0);
        }
    }

    #[test]
    fn every_possible_edge_count_is_met_exactly() {
        for kind in [GraphKind::Random, SmallWorld, ScaleFree, Communities] {
            for nodes in [0, 1, 2, 3, 7, 24, 500] {
                let (least, most) = (nodes.max(1) - 1, pair_count(nodes) as usize);
                for edges in [least, (3 * nodes).min(most), least.midpoint(most), most] {
                    let graph = generate(kind, nodes, Some(edges), 3).unwrap();
                    let counts = (graph.node_count(), graph.edges().len(), graph.edge_count());
                    assert_eq!(counts, (nodes, edges, edges), "{kind:?}");
                }
                assert!(generate(kind, nodes, Some(most + 1), 3).is_err());
            }
        }
    }

    #[test]
    fn an_oversized_graph_is_refused_before_it_is_made() {
        let error = generate(Complete, 100_000, None, 1).unwrap_err();
        assert_eq!(error.to_string(), "4999950000 edges are more than the limit of 1000000000");
    }

    #[test]
    fn communities_are_connected_seeded_and_keep_most_edges_inside() {
        let make = |seed| generate(Communities, 20_000, None, seed).unwrap();
        let graph = make(1);
        assert_eq!(Components::new(graph.adjacency()).count(), 1);
        assert!(graph.edges() == make(1).edges() && graph.edges() != make(2).edges());
        let group = |node: u32| graph.node_column("group").unwrap().text(node as usize).unwrap();
        let between = graph.edges().iter().filter(|&&[a, b]| group(a) != group(b)).count();
        assert!((100..2000).contains(&between), "{between} edges between groups");
    }
}
