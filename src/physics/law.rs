//! The force laws, as data that every back end evaluates.

/// Added to a squared distance, so that coincident nodes feel a finite force.
pub(crate) const SOFTENING: f32 = 0.02;
/// The least squared length by which a spring divides.
pub(crate) const SHORTEST2: f32 = 1e-12;
pub(crate) const T_FORCE_NEAR_PUSH: f32 = 10.0;
pub(crate) const T_FORCE_FAR_PUSH: f32 = 0.15;
pub(crate) const T_FORCE_NEAR_PULL: f32 = 8.0;

/// How two charges push each other apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Repulsion {
    /// A bounded bump, after t-FDP (Zhong et al., 2023), over a weak Coulomb force.
    TForce,
    Coulomb,
}

/// How an edge pulls its ends together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Attraction {
    /// Stiff at short range; constant beyond the law's reach.
    TForce,
    Hooke,
}

/// A model's two forces and their constants.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Law {
    pub repulsion: Repulsion,
    pub attraction: Attraction,
    /// One over the length beyond which a t-force edge pulls no harder.
    pub inverse_reach: f32,
}

impl Law {
    pub const SPRING: Self =
        Self { repulsion: Repulsion::Coulomb, attraction: Attraction::Hooke, inverse_reach: 0.0 };

    pub fn t_force(reach: f32) -> Self {
        Self {
            repulsion: Repulsion::TForce,
            attraction: Attraction::TForce,
            inverse_reach: reach.recip(),
        }
    }
}

impl Repulsion {
    /// Force per unit of distance between unit charges: the reference for the back ends.
    pub fn per_distance(self, distance2: f64) -> f64 {
        let softened = distance2 + f64::from(SOFTENING);
        let coulomb = 1.0 / (softened * softened.sqrt());
        match self {
            Self::TForce => {
                f64::from(T_FORCE_NEAR_PUSH) / (1.0 + distance2).powi(2)
                    + f64::from(T_FORCE_FAR_PUSH) * coulomb
            }
            Self::Coulomb => coulomb,
        }
    }

    /// About how fast the push of a unit charge's close neighbours changes as it moves.
    pub fn stiffness(self) -> f32 {
        match self {
            Self::TForce => 8.0,
            Self::Coulomb => 2.0,
        }
    }
}
