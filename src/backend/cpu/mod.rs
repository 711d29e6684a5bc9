//! The SIMD back end. Each stage's file is named like its shader.
//!
//! A node has three numbers here. Its *node* number is the graph's. Its *rank* is where it is
//! stored, near the nodes that were near it when the ranks were last assigned. Its *place* is where it
//! lies on the curve since the last sort. Sorting is frequent and cheap; assigning ranks rewrites
//! every edge, and is rare.
//!
//! Work is cut at fixed sizes and summed in a fixed order, so the thread count changes no result.

mod backend;
mod bodies;
mod far;
mod integrate;
mod keys;
mod lanes;
mod laws;
mod near;
mod queue;
mod repulsion;
mod rows;
mod sort;
mod springs;
mod targets;
mod tree;

pub(crate) use backend::CpuBackend;
pub use lanes::Cpu;
