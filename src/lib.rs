//! Force-directed layout for large graphs.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod formats;
mod graph;

mod physics;

pub use formats::{
    Format, Loaded, Output, Progress, ReadError, ReadOptions, Report, WriteError, read,
    read_with_progress, write_edge_list, write_edge_table, write_positions,
};
pub use graph::{Column, ColumnKind, GenerateError, Graph, GraphBuilder, GraphKind, generate};
