//! The options that decide how a picture looks.

use super::UsageError;
use crate::graph::Graph;
use crate::scene::{Style, ThemeName};

#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Looks")]
pub(super) struct LooksArgs {
    /// Colour nodes by an attribute, degree, community or component [default: the file's colours,
    /// else community]
    #[arg(long, alias = "colour", value_name = "ATTR")]
    pub color: Option<String>,
    /// Size nodes by a numeric attribute or degree; with --no-overlap an attribute is the radius in
    /// layout units [default: an attribute size or radius]
    #[arg(long, value_name = "ATTR")]
    pub size: Option<String>,
    /// Label nodes with an attribute [default: one named like a label or a name, else the id]
    #[arg(long, value_name = "ATTR")]
    pub label: Option<String>,
    /// Colour edges by an attribute of theirs, or of their source [default: the file's colours,
    /// else those of their ends]
    #[arg(long, alias = "edge-colour", value_name = "ATTR")]
    pub edge_color: Option<String>,
    /// The background [default: dark in the window, light in a picture]
    #[arg(long, value_name = "NAME", ignore_case = true)]
    pub theme: Option<ThemeName>,
    /// Multiply the size of the nodes [default: 1]
    #[arg(long, value_name = "X", value_parser = factor, allow_negative_numbers = true)]
    node_scale: Option<f32>,
    /// Multiply the width of the edges [default: 1]
    #[arg(long, value_name = "X", value_parser = factor, allow_negative_numbers = true)]
    edge_width: Option<f32>,
    /// Multiply the opacity of the edges [default: 1]
    #[arg(long, value_name = "X", value_parser = factor, allow_negative_numbers = true)]
    edge_opacity: Option<f32>,
    /// Draw no labels
    #[arg(long = "no-labels")]
    hides_labels: bool,
    /// Draw no arrowheads on a directed graph
    #[arg(long = "no-arrowheads")]
    hides_arrowheads: bool,
    /// Draw no legend
    #[arg(long = "no-legend")]
    hides_legend: bool,
}

impl LooksArgs {
    /// `base`, overruled by the options that were given, if `graph` has their attributes.
    pub fn style_for(&self, graph: &Graph, mut base: Style) -> Result<Style, UsageError> {
        base.forget_unusable(graph);
        let style = Style {
            color: self.color.clone().or(base.color),
            size: self.size.clone().or(base.size),
            label: self.label.clone().or(base.label),
            edge_color: self.edge_color.clone().or(base.edge_color),
            theme: self.theme.unwrap_or(base.theme),
            node_scale: self.node_scale.unwrap_or(base.node_scale),
            edge_width: self.edge_width.unwrap_or(base.edge_width),
            edge_opacity: self.edge_opacity.unwrap_or(base.edge_opacity),
            labels: base.labels && !self.hides_labels,
            arrowheads: base.arrowheads && !self.hides_arrowheads,
            legend: base.legend && !self.hides_legend,
        };
        style.check(graph).map_err(|error| UsageError(error.to_string()))?;
        Ok(style)
    }
}

fn factor(text: &str) -> Result<f32, String> {
    Style::check_factor(text.parse().map_err(|_| "give a number")?)
}
