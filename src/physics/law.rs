//! The force laws, as data that every back end evaluates.

/// Keeps every power of a distance that the laws take finite.
pub(crate) const FARTHEST: f32 = 1e9;
/// The least squared length by which a spring divides.
pub(crate) const SHORTEST2: f32 = 1e-12;
/// Rounds off the tip of gravity's cone, as a squared distance.
pub(crate) const GRAVITY_SOFTENING: f32 = 0.01;
pub(crate) const T_FORCE_NEAR_PUSH: f32 = 10.0;
pub(crate) const T_FORCE_NEAR_PULL: f32 = 8.0;

/// How two charges at distance `d` push each other apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Repulsion {
    /// A bounded bump, after t-FDP (Zhong et al., 2023), over a weak inverse square.
    TForce,
    /// `1 / d²`.
    InverseSquare,
    /// `1 / d`.
    Inverse,
    /// From the table of a custom law.
    Custom,
}

/// How an edge pulls its ends together, where `u` is its length over its rest length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Attraction {
    /// Stiff at short range; constant beyond the law's reach.
    TForce,
    /// The length less the rest length.
    Hooke,
    /// `2 ln u`.
    Logarithmic,
    /// `u²`.
    Quadratic,
    /// `u`.
    Linear,
    /// `ln(1 + u)`.
    LinLog,
    /// From the table of a custom law.
    Custom,
}

/// A model's two forces and their constants.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Law {
    pub repulsion: Repulsion,
    pub attraction: Attraction,
    /// Added to a squared distance, so that coincident nodes feel a finite push.
    pub softening: f32,
    /// The strength of t-force's inverse square.
    pub far_push: f32,
    /// One over the length beyond which a t-force edge pulls no harder.
    pub inverse_reach: f32,
    /// The force of gravity 1 on a unit charge.
    pub gravity: f32,
    /// Whether a node's charge is multiplied by its degree plus one.
    pub charges_by_degree: bool,
}

impl Law {
    pub const SPRING: Self = Self {
        repulsion: Repulsion::InverseSquare,
        attraction: Attraction::Hooke,
        softening: 0.02,
        far_push: 0.0,
        inverse_reach: 0.0,
        gravity: 0.1,
        charges_by_degree: false,
    };
    pub const EADES: Self =
        Self { attraction: Attraction::Logarithmic, softening: 1e-4, ..Self::SPRING };
    pub const FRUCHTERMAN_REINGOLD: Self = Self {
        repulsion: Repulsion::Inverse,
        attraction: Attraction::Quadratic,
        gravity: 1.0,
        ..Self::EADES
    };
    pub const FORCE_ATLAS_2: Self = Self {
        attraction: Attraction::Linear,
        charges_by_degree: true,
        ..Self::FRUCHTERMAN_REINGOLD
    };
    pub const LIN_LOG: Self = Self { attraction: Attraction::LinLog, ..Self::FORCE_ATLAS_2 };

    pub const CUSTOM: Self = Self {
        repulsion: Repulsion::Custom,
        attraction: Attraction::Custom,
        softening: 0.0,
        ..Self::SPRING
    };

    pub fn t_force(reach: f32) -> Self {
        Self {
            repulsion: Repulsion::TForce,
            attraction: Attraction::TForce,
            far_push: 0.15,
            inverse_reach: reach.recip(),
            ..Self::SPRING
        }
    }

    #[cfg(test)]
    pub fn examples() -> [Self; 7] {
        [
            Self::t_force(2.0),
            Self::SPRING,
            Self::EADES,
            Self::FRUCHTERMAN_REINGOLD,
            Self::FORCE_ATLAS_2,
            Self::LIN_LOG,
            Self::CUSTOM,
        ]
    }

    /// Whether near neighbours alone set the layout's density. Otherwise its size depends on all of it.
    pub fn is_short_range(&self) -> bool {
        self.repulsion == Repulsion::TForce
    }
}
