//! How good a [`Layout`] is.

use super::layout::Layout;
use crate::measure::{
    self, Angles, Bounds, EdgeLength, Effort, Estimate, Measures, ParallelEdges, Spread,
};

/// Measures. They see the simple undirected graph, and one that a drawing does not define is `None`.
///
/// ```
/// use springloom::{Effort, Graph, GraphKind, Layout};
///
/// let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]];
/// let square = Layout::new(Graph::generate(GraphKind::Complete, 4, 1)?, corners)?;
/// assert_eq!(square.crossings(Effort::Exact).value, 1.0);
/// assert_eq!(square.bounds().unwrap().area, 1.0);
/// # Ok::<(), springloom::Error>(())
/// ```
impl Layout {
    /// All of them at once. Edges within `parallel_degrees` of each other count as parallel.
    pub fn measures(&self, effort: Effort, parallel_degrees: f64) -> Measures {
        Measures::of(&self.graph, &self.positions, effort, parallel_degrees)
    }

    /// The number of pairs of edges that cross in the x–y plane. Edges that only touch, share an
    /// end or run along each other do not cross.
    pub fn crossings(&self, effort: Effort) -> Estimate {
        measure::crossings(&self.graph, &self.positions, effort)
    }

    /// The mean overlap (Jaccard) of a node's neighbours with as many nearest nodes. Higher is better, up to 1.
    pub fn neighbourhood(&self, effort: Effort) -> Option<Estimate> {
        measure::neighbourhood(&self.graph, &self.positions, effort)
    }

    /// The mean squared relative difference between drawn distances, at their best scale, and hops. Lower is better.
    pub fn stress(&self, effort: Effort) -> Option<Estimate> {
        measure::stress(&self.graph, &self.positions, effort)
    }

    /// The lengths of the edges, as drawn and with the longest as 1.
    pub fn edge_length(&self) -> Option<EdgeLength> {
        measure::edge_length(&self.graph, &self.positions)
    }

    /// The least and the greatest angle between edges that share a node.
    pub fn angles(&self) -> Option<Angles> {
        measure::angles(&self.graph, &self.positions)
    }

    /// The area and aspect of the rectangle round the nodes.
    pub fn bounds(&self) -> Option<Bounds> {
        measure::bounds(&self.positions)
    }

    /// The distances from each node to its nearest. The less they deviate, the more even the placement.
    pub fn evenness(&self) -> Option<Spread> {
        measure::evenness(&self.positions)
    }

    /// The most and the fewest edges that lie within `degrees` of any one edge's direction.
    pub fn parallel_edges(&self, degrees: f64) -> Option<ParallelEdges> {
        measure::parallel_edges(&self.graph, &self.positions, degrees)
    }
}
