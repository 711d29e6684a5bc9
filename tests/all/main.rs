//! End-to-end tests of the `springloom` command, in one binary to keep linking short.

#![expect(clippy::disallowed_methods, reason = "only the core must be portable")]

mod attributes;
mod dot_and_gml;
#[cfg(target_os = "linux")]
mod faults;
mod formats;
mod journey;
mod measure;
mod measured_layout;
mod networkx;
mod overlap;
mod pictures;
mod saved;
mod simulating;
mod support;
mod window;
