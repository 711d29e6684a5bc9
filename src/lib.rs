//! Force-directed layout for large graphs, on a GPU or with SIMD on the CPU.
//!
//! ```
//! let graph = springloom::Graph::from_pairs([("warp", "cloth"), ("weft", "cloth")]);
//! let layout = springloom::layout(&graph)?;
//! let [x, y, _] = layout.position("cloth").unwrap();
//! # Ok::<(), springloom::Error>(())
//! ```
//!
//! [`Graph::open`] reads a file, and [`Layout::save`] writes one. [`layout_with`] takes
//! [`Settings`]. A [`Simulation`] can be stepped, retuned and edited while it runs, on any [`Engine`].
//!
//! | Feature | Default | Brings |
//! |---|---|---|
//! | `gpu` | yes | The WGSL back end, through wgpu |
//! | `pictures` | yes | Saving as SVG and PNG |
//! | `viewer` | yes | The window, and `view` to open it |
//! | `cli` | yes | The `springloom` command |
//! | `petgraph` | no | `Graph::from_petgraph` |
//!
//! What is documented here follows semantic versioning. That does not cover the wording of
//! messages, or the exact positions that a seed gives. Types of wgpu and petgraph are part of the
//! interface, so a move to an incompatible version of either is a breaking release.

// Parts of the lower modules serve only the command line or the window. The full build finds what is dead.
#![cfg_attr(not(all(feature = "cli", feature = "viewer")), allow(dead_code, unused_imports))]
#![cfg_attr(all(feature = "cli", feature = "viewer", not(test)), warn(unused_crate_dependencies))]

mod backend;
mod choice;
// Public only so that the binary can call it.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod formats;
mod graph;
mod library;
mod measure;
mod physics;
#[cfg(feature = "viewer")]
mod render;
#[cfg(feature = "pictures")]
mod saved;
#[cfg(feature = "pictures")]
mod scene;
mod simulation;
#[cfg(feature = "viewer")]
mod viewer;

pub use formats::{Format, ReadError, ReadOptions, WriteError};
pub use graph::{GenerateError, Graph, GraphKind};
#[cfg(feature = "viewer")]
pub use library::view;
pub use library::{Engine, Error, Layout, Simulation, layout, layout_with};
pub use measure::{Angles, Bounds, EdgeLength, Effort, Estimate, ParallelEdges, Spread};
pub use physics::{
    Columns, Cooling, CoolingCurve, CustomLaw, Dimensions, Model, Settings, SimulationError, Start,
    TickTiming,
};
/// The version of wgpu that [`Engine::on_device`] takes.
#[cfg(feature = "gpu")]
pub use wgpu;
