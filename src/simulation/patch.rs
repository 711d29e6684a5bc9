//! Changes to a system that a back end has loaded, made without loading it again.

use std::collections::BTreeMap;

use crate::physics::{Backend, ExtraSpring};

/// An edge as the physics sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spring {
    pub weight: f32,
    /// A multiple of the rest length.
    pub length: f32,
}

/// A spring that comes, goes or changes.
pub(crate) struct SpringChange {
    pub ends: [u32; 2],
    pub before: Option<Spring>,
    pub after: Option<Spring>,
}

/// All changes since the load. A loaded spring stays where it is, and one of the opposite weight
/// cancels it.
#[derive(Default)]
pub(super) struct Patch {
    /// Each changed node's charge, and whether it is pinned.
    pub nodes: BTreeMap<usize, (f32, bool)>,
    /// The weight for a node, its neighbour and the bits of a length.
    weights: BTreeMap<[u32; 3], f32>,
}

impl Patch {
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty() && self.weights.is_empty()
    }

    pub fn change_spring(
        &mut self,
        &SpringChange { ends: [one, other], before, after }: &SpringChange,
    ) {
        for (spring, sign) in [(before, -1.0), (after, 1.0)] {
            let Some(Spring { weight, length }) = spring else { continue };
            for key in [[one, other, length.to_bits()], [other, one, length.to_bits()]] {
                let sum = self.weights.remove(&key).unwrap_or(0.0) + sign * weight;
                self.weights.extend((sum != 0.0).then_some((key, sum)));
            }
        }
    }

    pub fn send_springs(&self, backend: &mut dyn Backend) {
        let spring = |(&[node, other, length], &weight): (&[u32; 3], &f32)| ExtraSpring {
            node,
            other,
            weight,
            length: f32::from_bits(length),
        };
        backend.set_extra_springs(self.weights.iter().map(spring).collect());
    }

    /// For a back end that has just loaded the system.
    pub fn send_all(&self, backend: &mut dyn Backend) {
        for (&node, &(charge, is_pinned)) in &self.nodes {
            backend.set_charge(node, charge);
            backend.place(node, None, is_pinned);
        }
        if !self.weights.is_empty() {
            self.send_springs(backend);
        }
    }
}
