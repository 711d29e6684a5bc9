//! Where the nodes of a level start, given the layout of the next coarser one.
//!
//! Whatever can be done here by averaging saves many ticks: a node needs long to travel to its
//! neighbours, and a shrunken layout long to grow back.

use glam::Vec3;
use rayon::prelude::*;

use super::coarsen::DROPPED;
use super::levels::Level;
use super::start;
use crate::graph::Random;
use crate::physics::System;

/// In each round a node goes a share of the way to the mean of its neighbours. Those beyond a
/// range, in units, count less and less: the last rounds return it to the nearest of them.
const SMOOTHING_ROUNDS: [(f32, f32); 4] =
    [(0.5, f32::INFINITY), (0.5, f32::INFINITY), (0.67, 2.5), (0.67, 2.5)];
/// Siblings start within this share of the room that they will need.
const JITTER: f32 = 0.2;
/// A smaller component has no density to speak of.
const MIN_NODES_FOR_A_PROFILE: u32 = 100;
const PROFILE_SAMPLES: usize = 2048;
const PROFILE_RINGS: usize = 16;

/// Puts the nodes of `finer` near their parent's place in `positions`, drawn towards their
/// neighbours. `unit` is the finer level's unit of length.
pub(super) fn prolong(
    parents: &[u32],
    positions: &[Vec3],
    finer: &Level,
    unit: f32,
    random: &mut Random,
) -> Vec<Vec3> {
    let (system, components) = (&*finer.system, &finer.components);
    let mut placed =
        by_node(system, |node| positions.get(parents[node] as usize).copied().unwrap_or_default());
    let before = Profile::of(finer, &placed);
    for (share, range) in SMOOTHING_ROUNDS {
        let inverse_range2 = (range * unit).powi(-2);
        placed = by_node(system, |node| {
            placed[node] + share * way_to_neighbours(system, &placed, node, inverse_range2)
        });
    }
    let profiles = before.zip(Profile::of(finer, &placed));

    let mut children = vec![0_u32; positions.len()];
    for &parent in parents.iter().filter(|&&parent| parent != DROPPED) {
        children[parent as usize] += 1;
    }
    let seed = random.bits();
    by_node(system, |node| {
        let component = components.of_node[node] as usize;
        let position = match &profiles {
            Some((before, after)) if component == 0 => after.stretch(placed[node], before),
            _ => placed[node],
        };
        let (crowd, share) = match children.get(parents[node] as usize) {
            Some(&siblings) => (siblings, JITTER),
            None => (components.sizes[component], 1.0),
        };
        let mut random = Random::new(Random::new(seed ^ node as u64).bits());
        let room = start::radius(crowd as usize, system.dimensions) * unit;
        position + start::scatter(&mut random, system.dimensions) * room * share
    })
}

fn by_node(system: &System, position: impl Fn(usize) -> Vec3 + Sync) -> Vec<Vec3> {
    (0..system.node_count()).into_par_iter().with_min_len(4096).map(&position).collect()
}

fn way_to_neighbours(system: &System, placed: &[Vec3], node: usize, inverse_range2: f32) -> Vec3 {
    let (mut pull, mut total) = (Vec3::ZERO, f32::MIN_POSITIVE);
    for slot in system.adjacency.slots(node) {
        let along = placed[system.adjacency.neighbours[slot] as usize] - placed[node];
        let mut weight = system.weight(slot);
        if inverse_range2 > 0.0 {
            weight /= (1.0 + along.length_squared() * inverse_range2).sqrt();
        }
        (pull, total) = (pull + along * weight, total + weight);
    }
    pull / total
}

/// How the nodes of the largest component are spread about their centre. Smoothing makes the core
/// of a small world collapse, and this undoes it.
struct Profile {
    centre: Vec3,
    /// The inner radii of rings that hold equally many nodes.
    radii: [f32; PROFILE_RINGS],
}

impl Profile {
    fn of(level: &Level, positions: &[Vec3]) -> Option<Self> {
        let size =
            *level.components.sizes.first().filter(|&&size| size > MIN_NODES_FOR_A_PROFILE)?;
        let members = positions.iter().zip(&level.components.of_node).filter(|&(_, &of)| of == 0);
        let sample: Vec<Vec3> =
            members.step_by(size as usize / PROFILE_SAMPLES + 1).map(|(&at, _)| at).collect();
        let centre = sample.iter().sum::<Vec3>() / sample.len() as f32;
        let mut distances: Vec<f32> = sample.iter().map(|at| at.distance(centre)).collect();
        distances.sort_unstable_by(f32::total_cmp);
        distances[0] = 0.0;
        let radii = std::array::from_fn(|ring| distances[ring * distances.len() / PROFILE_RINGS]);
        Some(Self { centre, radii })
    }

    /// Moves `position` from its ring here to the same ring of `wanted`.
    fn stretch(&self, position: Vec3, wanted: &Self) -> Vec3 {
        let (direction, radius) = (position - self.centre).normalize_and_length();
        let ring = self.radii[1..].iter().filter(|&&inner| inner < radius).count();
        let width = |radii: &[f32]| radii.get(ring + 1).map_or(1.0, |outer| outer - radii[ring]);
        let into_ring = (radius - self.radii[ring]) / width(&self.radii).max(f32::MIN_POSITIVE);
        self.centre + direction * (wanted.radii[ring] + into_ring * width(&wanted.radii))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::graph::{Components, GraphKind, generate};
    use crate::physics::Dimensions;

    #[test]
    fn smoothing_shortens_the_edges_of_a_small_world_without_shrinking_it() {
        let adjacency = generate(GraphKind::ScaleFree, 3000, None, 1).unwrap().adjacency().clone();
        let components = Arc::new(Components::new(&adjacency));
        let level =
            Level::full(Arc::new(System::plain(adjacency.clone(), Dimensions::Two)), components);
        let mut random = Random::new(1);
        let before = start::scattered(&level.system, 1.0, &mut random);
        let after = prolong(&Vec::from_iter(0..3000), &before, &level, 1.0, &mut random);
        let [(spread, length), (new_spread, new_length)] = [before, after].map(|at| {
            let lengths = adjacency.pairs().map(|[a, b]| at[a as usize].distance(at[b as usize]));
            (start::centre_and_spread(at.iter().copied()).1, lengths.sum::<f32>())
        });
        assert!((new_spread / spread - 1.0).abs() < 0.1, "{spread} became {new_spread}");
        assert!(new_length < 0.8 * length, "{length} became {new_length}");
    }
}
