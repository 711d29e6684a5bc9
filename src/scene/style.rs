//! What the user chooses about a picture.

use super::attribute::{Attribute, LooksError};
use super::theme::{Theme, ThemeName};
use crate::graph::Graph;
use crate::setting::settings;

settings! {
    /// How a picture looks. Attributes go by name, and `None` is the default for the graph.
    ///
    /// ```
    /// let style = springloom::Style::default().color("community").size("degree").legend(false);
    /// ```
    Style {
        /// Colour nodes by an attribute, degree, community or component; by default the file's
        /// colours, else community.
        color: Option<String> [impl Into<String>] = None => "color" in "Looks";
        /// Size nodes by a numeric attribute or degree; by default an attribute size or radius.
        size: Option<String> [impl Into<String>] = None => "size" in "Looks";
        /// Label nodes with an attribute; by default one named like a label or a name, else the id.
        label: Option<String> [impl Into<String>] = None => "label" in "Looks";
        /// Colour edges by an attribute of theirs, or of their source; by default the file's colours,
        /// else those of their ends.
        edge_color: Option<String> [impl Into<String>] = None => "edge-color" in "Looks";
        /// The background; by default dark in the window, and light in a picture.
        theme: Option<ThemeName> [ThemeName] = None => "theme" in "Looks";
        /// Multiply the size of the nodes.
        node_scale: f32 = 1.0 => "node-scale" in "Looks", limits = Some(0.0..=Style::MAX_FACTOR), slider = Some(0.1..=10.0);
        /// Multiply the width of the edges.
        edge_width: f32 = 1.0 => "edge-width" in "Looks", limits = Some(0.0..=Style::MAX_FACTOR), slider = Some(0.1..=10.0);
        /// Multiply the opacity of the edges.
        edge_opacity: f32 = 1.0 => "edge-opacity" in "Looks", limits = Some(0.0..=Style::MAX_FACTOR), slider = Some(0.1..=10.0);
        /// Draw labels.
        labels: bool = true => "labels" in "Looks";
        /// Draw arrowheads on a directed graph.
        arrowheads: bool = true => "arrowheads" in "Looks";
        /// Draw a legend.
        legend: bool = true => "legend" in "Looks";
    }
}

impl Style {
    pub(super) const MAX_FACTOR: f32 = 100.0;

    /// The theme's colours; dark where none was chosen.
    pub(crate) fn colours(&self) -> Theme {
        self.theme.unwrap_or(ThemeName::Dark).theme()
    }

    /// Goes back to the default wherever `graph` lacks the attribute, and tells of the first.
    pub(crate) fn forget_unusable(&mut self, graph: &Graph) -> Option<LooksError> {
        let forget = |name: &mut Option<String>, find: &dyn Fn(&str) -> Option<LooksError>| {
            name.as_deref().and_then(find).inspect(|_| *name = None)
        };
        let errors = [
            forget(&mut self.color, &|name| Attribute::of_nodes(graph, name, "color").err()),
            forget(&mut self.size, &|name| Attribute::for_size(graph, name).err()),
            forget(&mut self.label, &|name| Attribute::of_nodes(graph, name, "label").err()),
            forget(&mut self.edge_color, &|name| Attribute::of_edges(graph, name).err()),
        ];
        errors.into_iter().flatten().next()
    }

    /// Whether both lead to the same colours and sizes of nodes and edges.
    pub(crate) fn has_looks_of(&self, other: &Self) -> bool {
        (&self.color, &self.size, &self.edge_color, self.colours())
            == (&other.color, &other.size, &other.edge_color, other.colours())
    }
}
