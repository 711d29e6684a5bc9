//! What the user chooses about a picture.

use serde::{Deserialize, Serialize};

use super::attribute::{Attribute, LooksError};
use super::{Theme, ThemeName};
use crate::graph::Graph;

/// Attributes go by name; `None` is the default for the graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Style {
    pub color: Option<String>,
    pub size: Option<String>,
    pub label: Option<String>,
    pub edge_color: Option<String>,
    pub theme: ThemeName,
    /// This and the next two multiply what suits the zoom.
    pub node_scale: f32,
    pub edge_width: f32,
    pub edge_opacity: f32,
    pub labels: bool,
    pub arrowheads: bool,
    pub legend: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            color: None,
            size: None,
            label: None,
            edge_color: None,
            theme: ThemeName::Dark,
            node_scale: 1.0,
            edge_width: 1.0,
            edge_opacity: 1.0,
            labels: true,
            arrowheads: true,
            legend: true,
        }
    }
}

impl Style {
    pub(super) const MAX_FACTOR: f32 = 100.0;

    pub fn theme(&self) -> Theme {
        self.theme.theme()
    }

    /// Passes a value that may multiply the nodes' size, or the edges' width or opacity.
    pub fn check_factor(factor: f32) -> Result<f32, String> {
        let most = Self::MAX_FACTOR;
        let is_sound = (0.0..=most).contains(&factor);
        is_sound.then_some(factor).ok_or_else(|| format!("must be from 0 to {most}, not {factor}"))
    }

    /// Whether `graph` has every attribute that is named. It takes no time.
    pub fn check(&self, graph: &Graph) -> Result<(), LooksError> {
        self.clone().forget_unusable(graph).map_or(Ok(()), Err)
    }

    /// Goes back to the default wherever `graph` lacks the attribute, and tells of the first.
    pub fn forget_unusable(&mut self, graph: &Graph) -> Option<LooksError> {
        let forget = |name: &mut Option<String>, find: &dyn Fn(&str) -> Option<LooksError>| {
            name.as_deref().and_then(find).inspect(|_| *name = None)
        };
        let errors = [
            forget(&mut self.color, &|name| Attribute::of_nodes(graph, name, "--color").err()),
            forget(&mut self.size, &|name| Attribute::for_size(graph, name).err()),
            forget(&mut self.label, &|name| Attribute::of_nodes(graph, name, "--label").err()),
            forget(&mut self.edge_color, &|name| Attribute::of_edges(graph, name).err()),
        ];
        errors.into_iter().flatten().next()
    }

    /// Whether both lead to the same [`super::Looks`].
    pub fn has_looks_of(&self, other: &Self) -> bool {
        (&self.color, &self.size, &self.edge_color, self.theme)
            == (&other.color, &other.size, &other.edge_color, other.theme)
    }
}
