//! The error of every public function.

use crate::formats::{ReadError, WriteError};
use crate::graph::GenerateError;
use crate::physics::SimulationError;
use crate::setting::SettingError;

/// Whatever can go wrong. Its message, followed by those of its
/// [sources](std::error::Error::source), is fit to show to a user. Where it names an option,
/// [`spell_options`](crate::spell_options) puts that in the words of your own interface.
///
/// ```
/// use springloom::{Error, Graph, ReadError};
///
/// let error = Graph::open("no such file").unwrap_err();
/// assert!(matches!(error, Error::Read(ReadError::Io { .. })));
/// ```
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
    /// The window could not be opened, or failed.
    #[error(transparent)]
    Window(Box<dyn std::error::Error + Send + Sync>),
}

impl From<SettingError> for Error {
    fn from(SettingError { name, expected, value }: SettingError) -> Self {
        let key = name.replace('-', "_");
        Self::InvalidArgument(format!("option `{key}` must be {expected}, not {value}"))
    }
}
