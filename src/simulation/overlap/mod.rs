//! Parts overlapping nodes and keeps the shape of the layout.
//!
//! Pushing pairs apart alone would scramble a dense clump, and take very long. So room is made from
//! coarse to fine: the nodes are halved again and again, each group swells to the volume that its
//! nodes need, and the groups push each other aside. Then single nodes do, and the few that still
//! overlap go to a free place nearby.

mod balls;
mod relax;
mod room;
#[cfg(test)]
mod tests;

use glam::Vec3;
use rayon::prelude::*;

use crate::graph::Random;
use balls::{Ball, BallTree};
use relax::{Body, Node, relax, rounds};

/// Single nodes push with radii this much larger, so that an unfinished push still parts them.
const NODE_MARGIN: f32 = 1.06;
const NODE_ROUNDS: usize = 4;
/// How much further out each try for a free place lies.
const SEARCH_GROWTH: f32 = 1.04;

/// Moves nodes until no two overlap, unless both are pinned. Positions and radii must be finite.
///
/// Nodes are discs that stay in their plane if all have the same z, and otherwise balls.
pub(crate) fn remove_overlaps(positions: &mut [Vec3], radii: &[f32], is_pinned: &[bool]) {
    let is_flat = positions.iter().all(|position| position.z == positions[0].z);
    let dimensions = if is_flat { 2 } else { 3 };
    let balls: Vec<Ball> =
        positions.iter().zip(radii).map(|(&centre, &radius)| Ball { centre, radius }).collect();
    let tree = BallTree::of(&balls);
    let node = |(index, &ball): (usize, &Ball)| {
        let is_movable = |other: usize| !is_pinned[index] || !is_pinned[other];
        let is_crowded = tree.any(ball, |other| other != index && is_movable(other));
        let volume = f64::from(ball.radius.max(f32::MIN_POSITIVE)).powi(dimensions);
        let mass = if is_pinned[index] { f64::INFINITY } else { volume };
        Node { index, body: Body { ball, mass, is_crowded } }
    };
    let (mut nodes, pinned): (Vec<Node>, Vec<Node>) =
        balls.par_iter().enumerate().map(node).partition(|node| !is_pinned[node.index]);
    if !nodes.iter().any(|node| node.body.is_crowded) {
        return;
    }
    let mut random = Random::new(0);
    scatter_twins(&mut nodes, dimensions, &mut random);
    room::make(&mut nodes, dimensions);

    let padded = |node: &Node| Body { ball: node.body.ball.scaled(NODE_MARGIN), ..node.body };
    let bodies: Vec<Body> = nodes.iter().chain(&pinned).map(padded).collect();
    let centres = relax(&bodies, rounds(bodies.len()).max(NODE_ROUNDS));
    nodes.iter_mut().zip(centres).for_each(|(node, centre)| node.body.ball.centre = centre);

    place(&mut nodes, &pinned, dimensions, &mut random);
    nodes.iter().for_each(|node| positions[node.index] = node.body.ball.centre);
}

/// Uniform in the unit disc or ball.
fn random_offset(dimensions: i32, random: &mut Random) -> Vec3 {
    loop {
        let mut offset = Vec3::ZERO;
        (0..dimensions as usize).for_each(|axis| offset[axis] = 2.0 * random.unit() - 1.0);
        if offset.length_squared() <= 1.0 {
            return offset;
        }
    }
}

/// Nodes on one spot have no direction in which to part.
fn scatter_twins(nodes: &mut [Node], dimensions: i32, random: &mut Random) {
    nodes.par_sort_by_key(|node| node.body.ball.centre.to_array().map(f32::to_bits));
    for twins in nodes.chunk_by_mut(|one, other| one.body.ball.centre == other.body.ball.centre) {
        if twins.len() > 1 {
            for Node { body: Body { ball, .. }, .. } in twins {
                ball.centre += random_offset(dimensions, random) * 0.1 * ball.radius;
            }
        }
    }
}

/// Ends all overlap: each node in turn takes a place that is free of those before it.
fn place(nodes: &mut [Node], pinned: &[Node], dimensions: i32, random: &mut Random) {
    let balls: Vec<Ball> = nodes.iter().chain(pinned).map(|node| node.body.ball).collect();
    let mut taken = BallTree::shaped_for(&balls);
    pinned.iter().for_each(|node| taken.insert(node.index, node.body.ball));
    // Small nodes find a gap more easily, so they yield.
    nodes.par_sort_by(|one, other| other.body.ball.radius.total_cmp(&one.body.ball.radius));
    let mut displaced = Vec::new();
    for node in nodes {
        if taken.any(node.body.ball, |_| true) {
            displaced.push(node);
        } else {
            taken.insert(node.index, node.body.ball);
        }
    }
    for Node { index, body: Body { ball, .. } } in displaced {
        let home = ball.centre;
        let resolution = home.abs().max_element().max(f32::EPSILON) * f32::EPSILON;
        let mut reach = (0.1 * ball.radius).max(resolution);
        while taken.any(*ball, |_| true) {
            ball.centre = home + random_offset(dimensions, random) * reach;
            reach *= SEARCH_GROWTH;
        }
        taken.insert(*index, *ball);
    }
}
