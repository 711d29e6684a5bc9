//! Spreads the nodes where they are denser than they can be packed, from coarse to fine.

use glam::{DVec3, Vec3};
use rayon::prelude::*;

use super::balls::{Ball, BallTree, bisect};
use super::relax::{Body, Node, relax, rounds};

/// A group swells to this multiple of the radius that its nodes would fill without gaps.
const SWELL_MARGIN: f64 = 1.2;
/// The multiple with which it pushes. More distorts the shape; less loses more neighbours.
const PUSH_MARGIN: f64 = 0.95;
/// How far a group's movement carries, in root-mean-square distances of its nodes from its centre.
const REACH: f64 = 2.5;
/// Smaller groups move rigidly: their seams are too fine to see.
const SMALLEST_BLENDED_GROUP: usize = 6;
const MAX_BLENDED_GROUPS: usize = 48;

struct Group {
    body: Body,
    /// The scale about its centre, less 1.
    growth: f32,
    shift: Vec3,
    /// Where nodes feel its movement.
    field: Ball,
    density: f64,
}

impl Group {
    fn movement(&self, at: Vec3) -> Vec3 {
        self.shift + (at - self.body.ball.centre) * self.growth
    }
}

pub(super) fn make(nodes: &mut [Node], dimensions: i32) {
    let mut parts = vec![nodes];
    // The first part is the smallest, so none is ever empty.
    while parts[0].len() > 1 {
        let mut groups: Vec<Group> =
            parts.par_iter().map(|part| summarise(part, dimensions)).collect();
        let bodies: Vec<Body> = groups.iter().map(|group| group.body).collect();
        for (group, centre) in groups.iter_mut().zip(relax(&bodies, rounds(bodies.len()))) {
            group.shift = centre - group.body.ball.centre;
        }
        let fields = (parts[0].len() >= SMALLEST_BLENDED_GROUP)
            .then(|| BallTree::of(&groups.iter().map(|group| group.field).collect::<Vec<_>>()));
        let halves = parts.into_par_iter().zip(&groups).flat_map_iter(|(part, own)| {
            let mut near = vec![own];
            if let Some(fields) = &fields {
                fields.any(own.field.scaled(0.5), |index| {
                    near.extend(Some(&groups[index]).filter(|&other| !std::ptr::eq(own, other)));
                    near.len() == MAX_BLENDED_GROUPS
                });
            }
            for Node { body: Body { ball, .. }, .. } in part.iter_mut() {
                ball.centre += blended(&near, ball.centre).unwrap_or(own.movement(ball.centre));
            }
            let middle = part.len() / 2;
            bisect(part, middle, |node| node.body.ball.centre);
            <[_; 2]>::from(part.split_at_mut(middle))
        });
        parts = halves.collect();
    }
}

/// The mean movement of the groups that reach a point, so that no crack opens between them.
fn blended(groups: &[&Group], at: Vec3) -> Option<Vec3> {
    let (mut sum, mut total) = (DVec3::ZERO, 0.0);
    for group in groups {
        let depth = 1.0 - at.distance_squared(group.field.centre) / group.field.radius.powi(2);
        if depth > 0.0 {
            let weight = group.density * f64::from(depth).powi(3);
            sum += group.movement(at).as_dvec3() * weight;
            total += weight;
        }
    }
    Some((sum / total).as_vec3()).filter(|movement| movement.is_finite())
}

fn summarise(group: &[Node], dimensions: i32) -> Group {
    let sum = |term: &dyn Fn(&Body) -> f64| group.iter().map(|node| term(&node.body)).sum::<f64>();
    let mass = sum(&|body| body.mass);
    let moments = group.iter().map(|node| node.body.ball.centre.as_dvec3() * node.body.mass);
    let centre = (moments.sum::<DVec3>() / mass).as_vec3();
    let radius = mass.powf(f64::from(dimensions).recip());
    let is_crowded = group.iter().any(|node| node.body.is_crowded);

    // Mean squared distances from the centre: as they are, and as in one full ball.
    let squared = |body: &Body| f64::from(body.ball.centre.distance_squared(centre));
    let spread = sum(&|body| body.mass * squared(body)) / mass;
    let own = sum(&|body| body.mass * f64::from(body.ball.radius).powi(2)) / mass;
    let needed = (radius * radius - own) * f64::from(dimensions) / f64::from(dimensions + 2);
    // Light nodes hardly count in the spread, and must not be flung away for the heavy ones.
    let plain_spread = sum(&squared) / group.len() as f64;
    let most = radius * radius / plain_spread;
    let scale = ((needed / spread).min(most).sqrt() * SWELL_MARGIN) as f32;
    let reach = REACH * plain_spread.sqrt();
    Group {
        body: Body {
            ball: Ball { centre, radius: (radius * PUSH_MARGIN) as f32 },
            mass,
            is_crowded,
        },
        growth: if is_crowded && scale > 1.0 && scale.is_finite() { scale - 1.0 } else { 0.0 },
        shift: Vec3::ZERO,
        field: Ball { centre, radius: reach as f32 },
        density: mass / reach.powi(dimensions),
    }
}
