//! Force-directed layout for large graphs.

mod graph;

mod physics;
