//! A graph with a position for each node.

use std::fmt::Display;
use std::sync::Arc;

use glam::Vec3;

use super::error::Error;
use super::view::View;
use crate::graph::Graph;
use crate::physics::Dimensions;
use crate::scene::Style;

/// A graph with a position for each node. Positions are `[x, y, z]` with y up; in the plane z is 0.
#[derive(Clone, Debug)]
pub struct Layout {
    pub(crate) graph: Graph,
    pub(crate) positions: Vec<Vec3>,
    pub(crate) dimensions: Dimensions,
    /// What JSON saves beside it, and pictures go by. A layout made elsewhere has none.
    pub(crate) view: Option<Box<View>>,
    /// The radii to which its nodes were parted, and with which they are drawn.
    #[cfg_attr(not(feature = "pictures"), expect(dead_code))]
    pub(crate) radii: Option<Arc<[f32]>>,
}

impl Layout {
    pub(crate) fn of(graph: Graph, positions: Vec<Vec3>, dimensions: Dimensions) -> Self {
        Self { graph, positions, dimensions, view: None, radii: None }
    }

    /// A layout made elsewhere, to measure or save: one position for each node, in the graph's order.
    ///
    /// # Errors
    /// If there are too few or too many positions, or one is not finite.
    pub fn new(graph: Graph, positions: impl IntoIterator<Item = [f32; 3]>) -> Result<Self, Error> {
        let positions: Vec<Vec3> = positions.into_iter().map(Vec3::from).collect();
        if positions.len() != graph.node_count()
            || !positions.iter().all(|position| position.is_finite())
        {
            return Err(Error::InvalidArgument(
                "a layout needs one finite position for each node".into(),
            ));
        }
        let is_flat = positions.iter().all(|position| position.z == 0.0);
        Ok(Self::of(graph, positions, if is_flat { Dimensions::Two } else { Dimensions::Three }))
    }

    /// The layout that came with `graph`'s file.
    ///
    /// # Errors
    /// Unless the file gave each node a position.
    pub fn stored(graph: Graph) -> Result<Self, Error> {
        let positions: Vec<[f32; 3]> =
            graph.positions().unwrap_or_default().iter().map(Vec3::to_array).collect();
        Self::new(graph, positions)
    }

    /// The graph.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The position of the node with this id.
    pub fn position(&self, id: impl Display) -> Option<[f32; 3]> {
        self.graph.find(&id.to_string()).map(|node| self.positions[node].to_array())
    }

    /// Each node's id and position, in the graph's order.
    pub fn positions(&self) -> impl ExactSizeIterator<Item = (&str, [f32; 3])> {
        self.positions
            .iter()
            .enumerate()
            .map(|(node, position)| (self.graph.id(node), position.to_array()))
    }

    /// The positions alone, in the graph's order.
    pub fn coordinates(&self) -> &[[f32; 3]] {
        bytemuck::cast_slice(&self.positions)
    }

    /// Plane or space.
    pub fn dimensions(&self) -> Dimensions {
        self.dimensions
    }

    /// The distance between the nodes with these ids.
    pub fn distance(&self, one: impl Display, other: impl Display) -> Option<f32> {
        Some(Vec3::from(self.position(one)?).distance(self.position(other)?.into()))
    }

    /// The same layout, to be drawn and saved in `style`.
    ///
    /// # Errors
    /// If a factor is beyond its limits, or the graph lacks an attribute that is named.
    pub fn with_style(mut self, style: Style) -> Result<Self, Error> {
        let view = self.view.take().map_or_else(View::default, |view| *view);
        self.with_view(view.style(style))
    }

    /// The same with a whole view, whose settings are saved but not applied.
    ///
    /// # Errors
    /// Also if a pin is no node's number.
    pub fn with_view(self, mut view: View) -> Result<Self, Error> {
        view.check(&self.graph)?;
        view.settings.dimensions = self.dimensions;
        Ok(Self { view: Some(Box::new(view)), ..self })
    }
}
