//! Force-directed layout for large graphs.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod cpu;
#[cfg(feature = "pictures")]
mod draw;
mod formats;
#[cfg(feature = "gpu")]
mod gpu;
mod graph;
mod measure;
mod physics;
#[cfg(feature = "pictures")]
mod saved;
mod simulation;
#[cfg(feature = "viewer")]
mod viewer;

pub use cpu::Cpu;
pub use formats::{
    Drawing, Format, Loaded, Output, Progress, ReadError, ReadOptions, Report, WriteError, read,
    read_with_progress, write, write_edge_list, write_edge_table, write_json, write_positions,
};
#[cfg(feature = "gpu")]
pub use gpu::Gpu;
pub use graph::{Column, ColumnKind, GenerateError, Graph, GraphBuilder, GraphKind, generate};
pub use physics::{
    Columns, Cooling, Dimensions, Model, Settings, SimulationError, Stage, Start, TickTiming,
};
pub use simulation::{Engine, Simulation};
