//! The bodies and springs that a back end moves.

use std::sync::Arc;

use super::source::{MAX_AMOUNT, Source};
use super::{Dimensions, Settings, SimulationError};
use crate::graph::{Adjacency, Graph};

/// No spring is stiffer or softer than the median one by more than this factor.
const WEIGHT_SPREAD: f64 = 100.0;
pub(crate) const MIN_LENGTH: f32 = 1e-3;

/// A graph as the physics sees it.
#[derive(Clone, Debug)]
pub(crate) struct System {
    pub dimensions: Dimensions,
    pub adjacency: Arc<Adjacency>,
    /// Stiffness per slot; `None` is 1 everywhere.
    pub weights: Option<Vec<f32>>,
    /// Multiples of the rest length, per slot; `None` is 1 everywhere.
    pub lengths: Option<Vec<f32>>,
    pub charges: Vec<f32>,
    pub pinned: Vec<bool>,
}

impl System {
    /// Unit charges and springs.
    pub fn plain(adjacency: Arc<Adjacency>, dimensions: Dimensions) -> Self {
        let count = adjacency.node_count();
        Self {
            dimensions,
            adjacency,
            weights: None,
            lengths: None,
            charges: vec![1.0; count],
            pinned: vec![false; count],
        }
    }

    pub fn new(graph: &Graph, settings: &Settings) -> Result<Self, SimulationError> {
        let (adjacency, columns) = (graph.adjacency(), &settings.columns);
        let mut system = Self::plain(Arc::clone(adjacency), settings.dimensions);
        let node_count = graph.node_count();
        let of_nodes =
            |name, purpose| Source::find(graph.node_columns(), name, purpose, node_count);
        let of_edges =
            |name, purpose| Source::find(graph.edge_columns(), name, purpose, graph.edges().len());
        if let Some(name) = &columns.charge {
            system.charges = of_nodes(name.clone(), "charges")?.amounts()?;
        }
        if let Some(name) = &columns.pin {
            system.pinned = of_nodes(name.clone(), "pins")?.flags()?;
        }
        // The graph stores weights apart from its attributes, but users name them like one.
        let edge_amounts = |name: &'_ str, purpose| match graph.weights() {
            Some(weights) if name.eq_ignore_ascii_case("weight") => {
                Ok(weights.iter().map(|weight| weight.clamp(0.0, MAX_AMOUNT)).collect())
            }
            _ => of_edges(name.to_owned(), purpose)?.amounts(),
        };
        system.weights = match &columns.stiffness {
            Some(name) => {
                Some(means_by_slot(adjacency, graph.edges(), &edge_amounts(name, "stiffness")?))
            }
            None if columns
                .length
                .as_ref()
                .is_some_and(|name| name.eq_ignore_ascii_case("weight")) =>
            {
                None
            }
            None => graph
                .weights()
                .and_then(|weights| spring_weights(adjacency, graph.edges(), weights)),
        };
        if let Some(name) = &columns.length {
            let lengths = means_by_slot(adjacency, graph.edges(), &edge_amounts(name, "lengths")?);
            system.lengths =
                Some(lengths.into_iter().map(|length| length.max(MIN_LENGTH)).collect());
        }
        Ok(system)
    }

    /// The same system with each charge multiplied by its node's degree plus one.
    pub fn charged_by_degree(&self) -> Self {
        let charge =
            |(node, charge): (usize, &f32)| charge * (self.adjacency.degree(node) + 1) as f32;
        Self { charges: self.charges.iter().enumerate().map(charge).collect(), ..self.clone() }
    }

    /// With `count` more nodes that neither push nor move.
    pub fn with_spare_nodes(mut self, count: usize) -> Self {
        if count > 0 {
            let total = self.node_count() + count;
            let Adjacency { offsets, neighbours } = Arc::make_mut(&mut self.adjacency);
            offsets.resize(total + 1, neighbours.len() as u32);
            self.charges.resize(total, 0.0);
            self.pinned.resize(total, true);
        }
        self
    }

    pub fn weight(&self, slot: usize) -> f32 {
        self.weights.as_ref().map_or(1.0, |weights| weights[slot])
    }

    pub fn node_count(&self) -> usize {
        self.charges.len()
    }
}

/// Both slots of an edge, unless it is a loop.
fn slots_of(adjacency: &Adjacency, [source, target]: [u32; 2]) -> impl Iterator<Item = usize> {
    [adjacency.slot(source, target), adjacency.slot(target, source)].into_iter().flatten()
}

fn means_by_slot(adjacency: &Adjacency, edges: &[[u32; 2]], values: &[f32]) -> Vec<f32> {
    let mut totals = vec![[0.0_f32; 2]; adjacency.neighbours.len()];
    for (&edge, &value) in edges.iter().zip(values) {
        slots_of(adjacency, edge)
            .for_each(|slot| totals[slot] = [totals[slot][0] + value, totals[slot][1] + 1.0]);
    }
    totals.into_iter().map(|[sum, count]| sum / count).collect()
}

/// Sums parallel edges and scales the median to 1, so that the weights' unit does not matter.
/// Zero and negative weights give the softest spring.
fn spring_weights(adjacency: &Adjacency, edges: &[[u32; 2]], weights: &[f32]) -> Option<Vec<f32>> {
    let mut sums = vec![0.0_f32; adjacency.neighbours.len()];
    for (&edge, &weight) in edges.iter().zip(weights) {
        let weight = if weight.is_nan() { 1.0 } else { weight.max(0.0) };
        slots_of(adjacency, edge).for_each(|slot| sums[slot] = (sums[slot] + weight).min(f32::MAX));
    }
    let mut positive: Vec<f32> = sums.iter().copied().filter(|&sum| sum > 0.0).collect();
    if positive.is_empty() {
        return None;
    }
    let middle = positive.len() / 2;
    let median = f64::from(*positive.select_nth_unstable_by(middle, f32::total_cmp).1);
    for sum in &mut sums {
        *sum = (f64::from(*sum) / median).clamp(WEIGHT_SPREAD.recip(), WEIGHT_SPREAD) as f32;
    }
    sums.iter().any(|&weight| weight != 1.0).then_some(sums)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn weights_on_a_path(weights: &[f32]) -> Option<Vec<f32>> {
        let edges: Vec<_> = (0..weights.len() as u32).map(|node| [node, node + 1]).collect();
        let by_slot =
            spring_weights(&Adjacency::from_edges(edges.len() + 1, &edges), &edges, weights)?;
        Some(by_slot.into_iter().step_by(2).collect())
    }

    #[test]
    fn weights_are_relative_to_their_median_and_bounded() {
        let weights = weights_on_a_path(&[0.0, -3.0, 2.0, 4.0, f32::INFINITY]);
        assert_eq!(weights.unwrap(), [0.01, 0.01, 0.5, 1.0, 100.0]);
    }

    #[test]
    fn weights_that_tell_no_edges_apart_are_dropped() {
        assert_eq!(weights_on_a_path(&[7.0, 7.0]), None);
        assert_eq!(weights_on_a_path(&[0.0, -1.0]), None);
    }

    #[test]
    fn parallel_edges_add_up() {
        let edges = [[0, 1], [1, 0], [1, 2], [2, 3], [2, 2]];
        let weights = spring_weights(&Adjacency::from_edges(4, &edges), &edges, &[1.0; 5]);
        assert_eq!(weights.unwrap(), [2.0, 2.0, 1.0, 1.0, 1.0, 1.0]);
    }
}
