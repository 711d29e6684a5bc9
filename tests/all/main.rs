//! End-to-end tests of the `springloom` command, in one binary to keep linking short.

mod attributes;
mod dot_and_gml;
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
