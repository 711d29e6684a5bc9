//! Why reading or writing failed.

use std::{fmt, io};

/// Why a graph could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The file could not be opened or read to its end.
    #[error("cannot read {file}")]
    #[non_exhaustive]
    Io {
        /// The file's name.
        file: String,
        /// What the system or the decompressor said.
        source: io::Error,
    },
    /// The content is wrong or ambiguous.
    #[error("{file}{}: {cause}", line.map(|line| format!(", line {line}")).unwrap_or_default())]
    #[non_exhaustive]
    Malformed {
        /// The file's name.
        file: String,
        /// The line, from 1, unless the error concerns the whole file.
        line: Option<u64>,
        /// What is wrong, and the option that helps.
        cause: String,
    },
    /// The options make no sense, whatever the file holds.
    #[error("{0}")]
    Options(String),
    /// The progress callback asked to stop.
    #[error("reading was cancelled")]
    Cancelled,
}

/// A file that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {name}")]
pub struct WriteError {
    name: String,
    source: io::Error,
}

impl WriteError {
    pub(crate) fn new(name: impl fmt::Display, source: io::Error) -> Self {
        Self { name: name.to_string(), source }
    }
}
