//! The library's errors and warnings in Python's terms.

use std::io;

use pyo3::PyErr;
use pyo3::exceptions::{PyOSError, PyValueError};
use springloom::{Error, ReadError, SimulationError};

/// `message` with the options that it names spelled as keyword arguments.
pub fn with_keywords(message: &str) -> String {
    springloom::spell_options(message, |name, value| {
        let name = if name == "positions" { "pos" } else { name };
        match value {
            None => format!("`{name}`"),
            Some("none") => format!("`{name}=None`"),
            Some("true") => format!("`{name}=True`"),
            Some("false") => format!("`{name}=False`"),
            Some(number) if number.parse::<u64>().is_ok() => format!("`{name}={number}`"),
            Some(text) => format!("`{name}={text:?}`"),
        }
    })
}

pub fn all_with_keywords(messages: &[String]) -> Vec<String> {
    messages.iter().map(|message| with_keywords(message)).collect()
}

/// An `OSError` if a file, the GPU or the display is at fault, and else a `ValueError`.
pub fn exception<Cause: Into<Error>>(error: Cause) -> PyErr {
    let error = error.into();
    let first: &dyn std::error::Error = &error;
    let causes = Vec::from_iter(std::iter::successors(Some(first), |cause| cause.source()));
    let message = with_keywords(&Vec::from_iter(causes.iter().map(ToString::to_string)).join(": "));
    let system_error = causes.iter().find_map(|cause| cause.downcast_ref::<io::Error>());
    match &error {
        // The kind picks the subclass, such as `FileNotFoundError`.
        Error::Read(ReadError::Io { .. }) | Error::Write(_) => {
            io::Error::new(system_error.map_or(io::ErrorKind::Other, io::Error::kind), message)
                .into()
        }
        Error::Window(_)
        | Error::Simulation(
            SimulationError::NoAdapter
            | SimulationError::Device { .. }
            | SimulationError::TooLarge { .. },
        ) => PyOSError::new_err(message),
        Error::Simulation(SimulationError::InvalidColumn { purpose, .. }) => match *purpose {
            "charges" => invalid("node_charge", message),
            "pins" => invalid("pin", message),
            "stiffness" => invalid("edge_stiffness", message),
            "lengths" => invalid("edge_length", message),
            _ => PyValueError::new_err(message),
        },
        _ => PyValueError::new_err(message),
    }
}

/// A `ValueError` for a message that does not name the argument itself.
pub fn invalid(argument: &str, cause: impl std::fmt::Display) -> PyErr {
    PyValueError::new_err(format!("`{argument}`: {cause}"))
}
