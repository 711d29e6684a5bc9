//! The error of every public function.

use crate::formats::{ReadError, WriteError};
use crate::graph::GenerateError;
use crate::physics::SimulationError;

/// Whatever can go wrong. Its message is fit to show to a user.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A graph could not be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// A file could not be written.
    #[error(transparent)]
    Write(#[from] WriteError),
    /// No graph of the kind has the wanted size.
    #[error(transparent)]
    Generate(#[from] GenerateError),
    /// The simulation could not start or go on.
    #[error(transparent)]
    Simulation(#[from] SimulationError),
    /// No node has this id.
    #[error("there is no node {0:?}")]
    UnknownNode(String),
    /// No edge links these ids.
    #[error("there is no edge between {0:?} and {1:?}")]
    UnknownEdge(String, String),
    /// An argument is not what it must be.
    #[error("{0}")]
    InvalidArgument(String),
    /// Timings could not be recorded, a picture drawn, or the window shown.
    #[error(transparent)]
    Output(Box<dyn std::error::Error + Send + Sync>),
}

impl Error {
    pub(super) fn output(cause: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self::Output(Box::new(cause))
    }
}
