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
//! [`Settings`]. A [`Session`] can be stepped, retuned and edited while it runs, on any [`Hardware`];
//! a [`Plan`] gives it tries and overlap removal, and a [`Style`] the looks of its pictures.
//!
//! | Feature | Default | Brings |
//! |---|---|---|
//! | `gpu` | yes | The WGSL back end, through wgpu |
//! | `pictures` | yes | Saving as SVG, PNG and an HTML page |
//! | `viewer` | yes | The window, and `view` or `Window` to open it |
//! | `cli` | yes | The `springloom` command |
//! | `petgraph` | no | `Graph::from_petgraph` |
//!
//! What is documented here follows semantic versioning. That does not cover the wording of
//! messages, or the exact positions that a seed gives. Types of wgpu and petgraph are part of the
//! interface, so a move to an incompatible version of either is a breaking release.

#![cfg_attr(all(feature = "cli", feature = "viewer", not(test)), warn(unused_crate_dependencies))]
#![cfg_attr(
    test,
    expect(clippy::disallowed_methods, reason = "only the core itself must be portable")
)]

// The command names the library as any other program does.
#[cfg(feature = "cli")]
extern crate self as springloom;

mod backend;
// Public only so that the binary can call it.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod formats;
mod graph;
mod measure;
#[cfg(not(target_family = "wasm"))]
mod native;
mod options;
mod physics;
#[cfg(feature = "viewer")]
mod render;
mod scene;
mod session;
mod setting;
mod simulation;
#[cfg(feature = "viewer")]
mod viewer;
mod xml_text;

#[cfg(feature = "gpu")]
pub use backend::gpu::GpuTuning;
pub use formats::{
    EdgeColumns, Format, Input, Loaded, Progress, ReadError, ReadOptions, Report, TableSample,
    WriteError,
};
pub use graph::{AttributeFacts, GenerateError, Graph, GraphFacts, GraphKind};
pub use measure::{
    Angles, Bounds, EdgeLength, Effort, Estimate, Measure, Measures, ParallelEdges, Spread,
};
#[cfg(all(feature = "gpu", not(target_family = "wasm")))]
pub use native::{AdapterCheck, GpuWork};
#[cfg(not(target_family = "wasm"))]
pub use native::{Benchmark, Output, layout, layout_with};
#[cfg(all(feature = "viewer", not(target_family = "wasm")))]
pub use native::{Window, WindowHandle, WindowOptions, view};
pub use options::spell_options;
pub use physics::{
    Clock, Columns, Cooling, CoolingCurve, CustomLaw, Dimensions, Model, Settings, SimulationError,
    Start, TickTiming,
};
pub use scene::{Style, ThemeName};
#[cfg(feature = "gpu")]
pub use session::Adapter;
/// Another name for [`Session`].
pub use session::Session as Simulation;
pub use session::{
    AttributeValues, Backend, Condition, Error, ExportOptions, Exported, ExportedPicture, Hardware,
    Layout, LogEntry, Outcome, Plan, Score, Session, Status, View, Viewpoint,
};
pub use setting::{Choice, Kind, Setting, SettingError, Value};
pub use simulation::Engine;
#[cfg(feature = "viewer")]
pub use viewer::{Opening, Source};
/// The version of wgpu that [`Engine::on_device`] takes.
#[cfg(feature = "gpu")]
pub use wgpu;
