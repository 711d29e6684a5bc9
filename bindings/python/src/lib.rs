//! `springloom._core`: the Rust library as the Python package needs it.
//!
//! Here nodes are numbers or ids, and arrays are buffers. The package converts Python's objects,
//! checks the types of arguments, and holds the public interface. `_core.pyi` describes this module.

#![allow(clippy::disallowed_methods, reason = "only the core must not block or start threads")]

mod arrays;
mod command;
mod errors;
mod graph;
mod layout;
mod process;
mod reading;
mod session;
mod view;
mod worker;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::{
        command::{command, window},
        graph::Graph,
        layout::{Layout, check_output},
        reading::{edge_columns, id_column, read_graph, read_positions},
        session::Session,
        view::{View, declared},
        worker::Worker,
    };

    #[pymodule_export]
    #[expect(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
