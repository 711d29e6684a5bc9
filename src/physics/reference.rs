//! A tick's forces in double precision: what the host computes with, and the back ends are held against.

use super::law::{T_FORCE_NEAR_PULL, T_FORCE_NEAR_PUSH};
use super::{Attraction, Repulsion, Tick};

/// About how fast the bounded push of close neighbours changes as a node moves.
const T_FORCE_PUSH_STIFFNESS: f32 = 5.0;

impl Tick {
    /// Push per unit of distance between unit charges.
    pub fn push_per_distance(&self, distance2: f64) -> f64 {
        let softened2 = distance2 + f64::from(self.law.softening);
        match self.law.repulsion {
            Repulsion::TForce => {
                f64::from(T_FORCE_NEAR_PUSH) / ((1.0 + distance2) * (1.0 + distance2))
                    + f64::from(self.law.far_push) / (softened2 * softened2.sqrt())
            }
            Repulsion::InverseSquare => 1.0 / (softened2 * softened2.sqrt()),
            Repulsion::Inverse => 1.0 / softened2,
            Repulsion::Custom => self.custom_per_distance(distance2)[0],
        }
    }

    /// The pull of an edge of unit weight.
    pub fn pull(&self, length: f64, rest_length: f64) -> f64 {
        let stretch = length / rest_length;
        match self.law.attraction {
            Attraction::TForce => {
                let far =
                    (1.0 + (stretch * f64::from(self.law.inverse_reach)).powi(2)).sqrt().recip();
                stretch * (far + f64::from(T_FORCE_NEAR_PULL) / (1.0 + stretch * stretch))
            }
            Attraction::Hooke => length - rest_length,
            Attraction::Logarithmic => 2.0 * stretch.max(1e-6).ln(),
            Attraction::Quadratic => stretch * stretch,
            Attraction::Linear => stretch,
            Attraction::LinLog => stretch.ln_1p(),
            Attraction::Custom => stretch * self.custom_per_distance(stretch * stretch)[1],
        }
    }

    fn custom_per_distance(&self, distance2: f64) -> [f64; 2] {
        self.custom_law.as_ref().map_or([0.0; 2], |law| law.per_distance(distance2))
    }

    /// A unit charge's share of its node's stiffness: about how fast the push of its neighbours changes.
    pub fn charge_stiffness(&self) -> f32 {
        self.charge
            * match self.law.repulsion {
                Repulsion::TForce => T_FORCE_PUSH_STIFFNESS,
                _ => 2.0 * self.push_per_distance(f64::from(self.spacing).powi(2)).abs() as f32,
            }
    }
}
