//! A finished layout, and the one call that makes it.

use std::fmt::Display;
use std::path::Path;
use std::sync::Arc;

use glam::Vec3;

use super::{Error, Simulation};
use crate::formats::{self, Drawing, Output};
use crate::graph::Graph;
use crate::physics::{Dimensions, Settings};

/// Lays `graph` out with the default settings, on the engine that [`Simulation::new`] picks.
///
/// # Errors
/// None are known with the default settings; the result leaves room for them.
pub fn layout(graph: &Graph) -> Result<Layout, Error> {
    layout_with(graph, Settings::default())
}

/// The same with settings of your own.
///
/// ```
/// use springloom::{Dimensions, Graph, GraphKind, Settings};
///
/// let graph = Graph::generate(GraphKind::Grid3d, 27, 1)?;
/// let layout = springloom::layout_with(&graph, Settings::default().dimensions(Dimensions::Three))?;
/// assert!(layout.positions().any(|(_, [_, _, z])| z.abs() > 1.0));
/// # Ok::<(), springloom::Error>(())
/// ```
///
/// # Errors
/// If a setting is beyond its limits, or names an attribute that does not serve.
pub fn layout_with(graph: &Graph, settings: Settings) -> Result<Layout, Error> {
    let mut simulation = Simulation::new(graph.clone(), settings)?;
    simulation.run()?;
    simulation.layout()
}

/// A graph with a position for each node. Positions are `[x, y, z]` with y up; in the plane z is 0.
#[derive(Clone, Debug)]
pub struct Layout {
    pub(crate) graph: Arc<Graph>,
    pub(crate) positions: Vec<Vec3>,
    pub(crate) dimensions: Dimensions,
}

impl Layout {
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
        Ok(Self {
            graph: Arc::new(graph),
            positions,
            dimensions: if is_flat { Dimensions::Two } else { Dimensions::Three },
        })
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

    /// The distance between the nodes with these ids.
    pub fn distance(&self, one: impl Display, other: impl Display) -> Option<f32> {
        Some(Vec3::from(self.position(one)?).distance(self.position(other)?.into()))
    }

    /// Writes the graph and its positions in the format that the extension names: `csv`, `tsv`,
    /// `json`, `gexf`, `graphml`, `gml` or `dot`, and with the feature `pictures`, `svg` or `png`.
    /// A further `.gz` compresses, and `-` is standard output. Returns a warning for whatever the
    /// format could not hold.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = folder.path().join("pair.gexf");
    /// use springloom::{Graph, Layout};
    ///
    /// let layout = springloom::layout(&Graph::from_pairs([("a", "b")]))?;
    /// layout.save(&path)?;
    /// assert_eq!(Layout::stored(Graph::open(&path)?)?.position("a"), layout.position("a"));
    /// # Ok::<(), springloom::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the extension is unknown or the file cannot be written. An earlier file is then left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<String>, Error> {
        let output = Output::check(path)?;
        #[cfg(feature = "pictures")]
        if let Some(format) = crate::scene::export::PictureFormat::of(&output) {
            return self.draw(&output, format).map(|()| Vec::new());
        }
        let drawing = Drawing {
            graph: &self.graph,
            positions: Some(&self.positions),
            dimensions: self.dimensions.count(),
        };
        Ok(formats::write(&output, &drawing)?)
    }

    #[cfg(feature = "pictures")]
    fn draw(
        &self,
        output: &Output,
        format: crate::scene::export::PictureFormat,
    ) -> Result<(), Error> {
        use crate::scene::export::Framing;
        use crate::scene::{Looks, Style, ThemeName};

        let style = &Style { theme: ThemeName::Light, ..Style::default() };
        let looks = &Looks::new(&self.graph, style)
            .map_err(|error| Error::InvalidArgument(error.to_string()))?;
        let framing = Framing {
            graph: &self.graph,
            positions: &self.positions,
            looks,
            style,
            seen: None,
            caption: &[],
        };
        let sheet = framing.sheet(None);
        Ok(output.write(|out| sheet.write(out, format, sheet.natural_size(format)))?)
    }
}
