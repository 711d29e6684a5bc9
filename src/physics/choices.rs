//! The settings that are picked from a list.

use glam::Vec3;

use crate::setting::{Choice, Field, Kind, Value, named_choice};

named_choice! {
    /// A pair of force laws: repulsion between all nodes and attraction along edges.
    #[derive(Default)]
    Model {
        /// The law that suits the graph's structure.
        #[default]
        Auto = "auto",
        /// Bounded short-range forces, which keep neighbours together and part clusters.
        TForce = "t-force",
        /// Hooke's springs and Coulomb's charges.
        Spring = "spring",
        /// Fruchterman and Reingold (1991): `k²/d` against `d²/k`.
        FruchtermanReingold = "fruchterman-reingold",
        /// Eades (1984): logarithmic springs.
        Eades = "eades",
        /// Jacomy et al. (2014): linear springs, and charges that grow with the degree.
        ForceAtlas2 = "forceatlas2",
    }
}

named_choice! {
    /// Where the nodes are before the first tick.
    #[derive(Default)]
    Start {
        /// Unfolded from ever finer approximations of the graph.
        #[default]
        Multilevel = "multilevel",
        /// Scattered evenly over a disc or ball.
        Random = "random",
        /// On a circle, in the order of the nodes.
        Circle = "circle",
        /// At the positions that the graph carries; a node without one starts among its neighbours.
        Given = "given",
    }
}

named_choice! {
    /// How the heat falls at the end of a run.
    #[derive(Default)]
    Cooling {
        /// By equal steps.
        #[default]
        Linear = "linear",
        /// By an equal share each tick.
        Exponential = "exponential",
    }
}

/// The space that the nodes move in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dimensions {
    /// The plane; every `z` is 0.
    #[default]
    Two,
    /// Space.
    Three,
}

impl Dimensions {
    /// 2 or 3.
    pub fn count(self) -> usize {
        match self {
            Self::Two => 2,
            Self::Three => 3,
        }
    }

    pub(crate) fn project(self, point: Vec3) -> Vec3 {
        match self {
            Self::Two => point.with_z(0.0),
            Self::Three => point,
        }
    }
}

impl Field for Dimensions {
    const KIND: Kind = Kind::Choice(&[
        Choice { name: "2", aliases: &[], help: "The plane." },
        Choice { name: "3", aliases: &[], help: "Space." },
    ]);

    fn to_value(&self) -> Value {
        Value::Count(self.count() as u64)
    }

    fn from_value(value: &Value) -> Option<Self> {
        [Self::Two, Self::Three].into_iter().find(|it| it.count().to_string() == value.to_string())
    }
}
