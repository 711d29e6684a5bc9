//! Communities that are made of circles, which are made of nodes around a few hubs.
//!
//! Circles and communities lie at hidden places on a plane and link to those nearby, so that the
//! graph has a drawing in which both levels show.

use std::ops::Range;

use glam::Vec2;

use super::{edge_set::EdgeSet, networks::attach};
use crate::graph::{Column, Graph, GraphBuilder, Random};

/// Shares of the edges beyond a spanning tree; the rest lie inside circles.
const SHARE_BETWEEN_COMMUNITIES: f64 = 0.008;
const SHARE_BETWEEN_CIRCLES: f64 = 0.1;
/// The share of the edges in a circle that choose their end by degree.
const POPULAR_SHARE: f32 = 0.7;
/// How many of its nearest earlier siblings a circle or a community links to.
const NEAR_SIBLINGS: usize = 2;

/// Consecutive nodes and their hidden place.
struct Cluster {
    nodes: Range<usize>,
    place: Vec2,
}

/// Two circles that edges run between.
type Bridge<'a> = [&'a Cluster; 2];

pub(super) fn communities(nodes: usize, edges: usize, random: &mut Random) -> Graph {
    let communities = split(0..nodes, (nodes.isqrt() / 7).clamp(2, 200), random);
    let circles_of: Vec<_> = communities
        .iter()
        .map(|community| split(community.nodes.clone(), community.nodes.len().isqrt() / 2, random))
        .collect();

    let mut set = EdgeSet::new(nodes, edges);
    let mut inner_bridges = Vec::new();
    for circles in &circles_of {
        for (circle, sibling, is_nearest) in near_pairs(circles) {
            inner_bridges.push(([&circles[circle], &circles[sibling]], is_nearest));
        }
    }
    let mut outer_bridges = Vec::new();
    for (community, sibling, is_nearest) in near_pairs(&communities) {
        let heading = communities[sibling].place - communities[community].place;
        let ends =
            [facing(&circles_of[community], heading), facing(&circles_of[sibling], -heading)];
        outer_bridges.push((ends, is_nearest));
    }
    let spare_edges = (edges + 1).saturating_sub(nodes.max(1)) as f64;
    let mut reserved = (spare_edges * (SHARE_BETWEEN_COMMUNITIES + SHARE_BETWEEN_CIRCLES)) as usize;
    for &(bridge, _) in inner_bridges.iter().chain(&outer_bridges).filter(|(_, spans)| *spans) {
        add_bridge_edge(bridge, &mut set, random);
    }
    let circle_count: usize = circles_of.iter().map(Vec::len).sum();
    let mut joining_nodes = nodes - circle_count;
    reserved = reserved.min(set.missing() - joining_nodes);
    for circle in circles_of.iter().flatten() {
        let joining = circle.nodes.len() - 1;
        let share = (set.missing() - reserved) as u64 * joining as u64;
        let edges = (share / joining_nodes.max(1) as u64) as usize;
        attach(circle.nodes.clone(), edges, POPULAR_SHARE, &mut set, random);
        joining_nodes -= joining;
    }
    let outer_edges = (spare_edges * SHARE_BETWEEN_COMMUNITIES) as usize;
    for (bridges, attempts) in [(&outer_bridges, outer_edges), (&inner_bridges, 4 * edges)] {
        for &(bridge, _) in bridges.iter().cycle().take(attempts) {
            if set.missing() == 0 {
                break;
            }
            add_bridge_edge(bridge, &mut set, random);
        }
    }

    let mut groups = Column::new("group");
    for (group, community) in communities.iter().enumerate() {
        let name = format!("group {}", group + 1);
        community.nodes.clone().for_each(|node| groups.set(node, &name));
    }
    let mut builder = GraphBuilder::numbered(nodes, set.complete(random));
    builder.add_node_column(groups);
    builder.build()
}

/// Up to `count` clusters, none empty, the largest about ten times the smallest.
fn split(nodes: Range<usize>, count: usize, random: &mut Random) -> Vec<Cluster> {
    let shares: Vec<u64> =
        (0..count.max(1)).map(|_| 100 + (random.below(1000) as u64).pow(3) / 1_000_000).collect();
    let total: u64 = shares.iter().sum();
    let (mut start, mut share_so_far) = (nodes.start, 0);
    let mut clusters = Vec::new();
    for share in shares {
        share_so_far += share;
        let end = nodes.start + (nodes.len() as u64 * share_so_far / total) as usize;
        if end > start {
            clusters.push(Cluster { nodes: start..end, place: point_in_disc(random) });
        }
        start = end;
    }
    // Growing outwards keeps links to earlier siblings short.
    let mut places: Vec<_> = clusters.iter().map(|cluster| cluster.place).collect();
    places.sort_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    clusters.iter_mut().zip(places).for_each(|(cluster, place)| cluster.place = place);
    clusters
}

fn point_in_disc(random: &mut Random) -> Vec2 {
    loop {
        let point = Vec2::new(random.unit(), random.unit()) * 2.0 - 1.0;
        if point.length_squared() <= 1.0 {
            return point;
        }
    }
}

/// Each cluster with its nearest earlier ones. The pairs marked as nearest form a spanning tree.
fn near_pairs(clusters: &[Cluster]) -> Vec<(usize, usize, bool)> {
    let mut pairs = Vec::new();
    for (index, cluster) in clusters.iter().enumerate() {
        let distance = |other: usize| clusters[other].place.distance_squared(cluster.place);
        let mut earlier: Vec<_> = (0..index).collect();
        earlier.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        let nearest = earlier.into_iter().take(NEAR_SIBLINGS).enumerate();
        pairs.extend(nearest.map(|(rank, other)| (index, other, rank == 0)));
    }
    pairs
}

/// The circle that lies furthest along `heading`.
fn facing(circles: &[Cluster], heading: Vec2) -> &Cluster {
    let further = |best: &Cluster, next: &Cluster| (next.place - best.place).dot(heading) > 0.0;
    circles.iter().fold(&circles[0], |best, next| if further(best, next) { next } else { best })
}

fn add_bridge_edge(bridge: Bridge, set: &mut EdgeSet, random: &mut Random) {
    let [first, second] = bridge.map(|end| end.nodes.start + random.below(end.nodes.len()));
    set.add(first, second);
}
