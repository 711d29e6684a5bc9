//! Limits that keep a hostile file from exhausting memory or the stack.

use crate::graph::Graph;

/// The longest row, token or value, and so the most text that a reader may leave unconsumed.
pub(super) const MAX_TOKEN_BYTES: usize = 64 << 20;
const MAX_NESTING: usize = 256;

/// Refuses a graph with too many nodes or edges.
#[inline]
pub(super) fn check_size(nodes: usize, edges: usize) -> Result<(), String> {
    if nodes > Graph::MAX_NODES || edges > Graph::MAX_EDGES {
        return Err(format!(
            "a graph has at most {} nodes and {} edges",
            Graph::MAX_NODES,
            Graph::MAX_EDGES
        ));
    }
    Ok(())
}

/// Refuses lists, elements or subgraphs that are nested too deeply.
pub(super) fn check_nesting(depth: usize) -> Result<(), String> {
    if depth > MAX_NESTING {
        return Err(format!("it is nested more than {MAX_NESTING} deep"));
    }
    Ok(())
}
