//! End-to-end tests of the `springloom` command, in one binary to keep linking short.

mod attributes;
mod formats;
mod networkx;
mod overlap;
mod simulating;
mod support;
mod window;
