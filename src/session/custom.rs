//! The ways to bring functions of one's own.

use super::error::Error;
use crate::physics::{CoolingCurve, CustomLaw};

impl CustomLaw {
    /// Samples the `push` between two unit charges at a distance, and the `pull` of an edge of unit
    /// stiffness at a length, measured in rest lengths. A negative force acts the other way.
    ///
    /// The samples lie about 1% apart, from 0.008 to 33 million. Below them, force is taken to be
    /// in proportion to distance.
    ///
    /// # Errors
    /// If either function gives NaN.
    pub fn new(push: impl Fn(f64) -> f64, pull: impl Fn(f64) -> f64) -> Result<Self, Error> {
        Ok(Self::sample(push, pull)?)
    }
}

impl CoolingCurve {
    /// Samples the `heat`, from 0 to 1, when a share of the cooling phase is done. Whatever it ends
    /// at, the layout is then watched at a low heat until it rests.
    ///
    /// # Errors
    /// If the function gives NaN.
    pub fn new(heat: impl Fn(f64) -> f64) -> Result<Self, Error> {
        Ok(Self::sample(heat)?)
    }
}
