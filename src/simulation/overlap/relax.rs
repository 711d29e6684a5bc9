//! Pushes overlapping balls apart, pair by pair.

use glam::Vec3;
use rayon::prelude::*;

use super::balls::{Ball, BallTree};

/// Pairs are listed this far out, so that one list serves many sweeps.
const SEARCH_FACTOR: f32 = 1.5;
const SWEEPS_PER_LIST: usize = 16;
/// Keeps the work linear in a pile.
const MAX_PAIRS_PER_BALL: usize = 32;
/// Pushing too far carries pressure through a crowd in fewer sweeps.
const OVERSHOOT: f32 = 1.5;
/// The part of a pair's distance that may be missing when the pushing stops.
const TOLERANCE: f32 = 0.02;
/// A level gets as many rounds as push this many bodies, within [`ROUNDS`].
const BODIES_PER_LEVEL: usize = 40_000;
const ROUNDS: [usize; 2] = [2, 12];

/// A node, or a group of nodes that moves as one.
#[derive(Clone, Copy)]
pub(super) struct Body {
    pub ball: Ball,
    /// Infinite for a pinned node.
    pub mass: f64,
    /// Whether it holds a node that overlapped another at the outset.
    pub is_crowded: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub index: usize,
    pub body: Body,
}

struct Pair {
    ends: [u32; 2],
    distance: f32,
    /// How much of a push moves the first end.
    share: f32,
}

pub(super) fn rounds(body_count: usize) -> usize {
    (BODIES_PER_LEVEL / body_count).clamp(ROUNDS[0], ROUNDS[1])
}

/// Where the bodies lie after at most `rounds` rounds of pushing. Some overlap may remain.
pub(super) fn relax(bodies: &[Body], rounds: usize) -> Vec<Vec3> {
    let mut centres: Vec<Vec3> = bodies.iter().map(|body| body.ball.centre).collect();
    for _ in 0..rounds {
        let pairs = near_pairs(bodies, &centres);
        if (0..SWEEPS_PER_LIST).take_while(|_| sweep(&pairs, &mut centres)).count() == 0 {
            break;
        }
    }
    centres
}

fn near_pairs(bodies: &[Body], centres: &[Vec3]) -> Vec<Pair> {
    let search = |(body, &centre): (&Body, _)| Ball { centre, ..body.ball }.scaled(SEARCH_FACTOR);
    let balls: Vec<Ball> = bodies.iter().zip(centres).map(search).collect();
    let tree = BallTree::of(&balls);
    let add_pairs = |mut pairs: Vec<Pair>, first: usize| {
        let (one, full) = (bodies[first], pairs.len() + MAX_PAIRS_PER_BALL);
        tree.any(balls[first], |second| {
            let other = bodies[second];
            // The smaller one lists the pair, since a large ball may touch thousands.
            let is_smaller = (one.ball.radius, first) < (other.ball.radius, second);
            if is_smaller && one.mass.min(other.mass).is_finite() {
                let mut distance = one.ball.radius + other.ball.radius;
                if !one.is_crowded && !other.is_crowded {
                    // They pass pressure on, but make none.
                    distance = distance.min(one.ball.centre.distance(other.ball.centre));
                }
                let share = (1.0 + one.mass / other.mass).recip() as f32;
                pairs.push(Pair { ends: [first as u32, second as u32], distance, share });
            }
            pairs.len() == full
        });
        pairs
    };
    (0..bodies.len()).into_par_iter().fold(Vec::new, add_pairs).flatten_iter().collect()
}

/// Says whether any pair was too close by more than the tolerance.
fn sweep(pairs: &[Pair], centres: &mut [Vec3]) -> bool {
    let mut is_tight = false;
    for pair in pairs {
        let [first, second] = pair.ends.map(|end| end as usize);
        let offset = centres[first] - centres[second];
        let length = offset.length();
        if length < pair.distance {
            let missing = pair.distance - length;
            is_tight |= missing > TOLERANCE * pair.distance;
            let direction = if length > 0.0 { offset / length } else { Vec3::X };
            let push = direction * (missing * OVERSHOOT).min(missing + 0.1 * pair.distance);
            centres[first] += push * pair.share;
            centres[second] -= push * (1.0 - pair.share);
        }
    }
    is_tight
}
