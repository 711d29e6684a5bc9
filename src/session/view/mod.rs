//! How a graph is laid out and shown: settings, style, pins and camera.

mod saved;
#[cfg(test)]
mod tests;

use glam::Vec2;

use super::error::Error;
use crate::graph::Graph;
use crate::physics::{Model, Settings, Start};
use crate::scene::{Camera, Style};
use crate::setting::{Setting, Value, builder};

/// How a graph is laid out and shown. A JSON file can hold one beside its graph.
///
/// ```
/// use springloom::{Value, View};
///
/// let options = [("charge", Value::Number(2.0)), ("color", Value::Text("degree".into()))];
/// let view = View::default().overruled(&options, false)?;
/// assert_eq!((view.settings.charge, view.style.color.as_deref()), (2.0, Some("degree")));
/// # Ok::<(), springloom::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct View {
    /// What decides the layout.
    pub settings: Settings,
    /// What decides the picture.
    pub style: Style,
    /// The numbers of the pinned nodes.
    pub pins: Vec<usize>,
    /// `None` fits the whole graph.
    pub viewpoint: Option<Viewpoint>,
    /// Whether the graph's stored positions are the finished layout, rather than a start.
    pub is_at_rest: bool,
}

/// Where the window's camera stood when a view was saved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewpoint {
    pub(crate) camera: Camera,
    /// Of the canvas, in points.
    pub(crate) size: Vec2,
}

impl View {
    builder!(settings: Settings);
    builder!(style: Style);

    /// This view with what a user asked for instead: values by the name or key of a setting in
    /// [`Settings::DECLARED`] or [`Style::DECLARED`], and whether new positions were given.
    ///
    /// A saved layout stays at rest unless the physics change. Another start drops the pins, and the
    /// camera is kept only while the nodes stay where they are.
    ///
    /// # Errors
    /// If a name is unknown, a value does not suit its setting, or a variant lacks its model.
    pub fn overruled(
        mut self,
        options: &[(&str, Value)],
        has_positions: bool,
    ) -> Result<Self, Error> {
        if has_positions {
            self.settings.start = Start::Given;
        }
        let before = self.settings.clone();
        for (name, value) in options {
            if !set(Settings::DECLARED, &mut self.settings, name, value)?
                && !set(Style::DECLARED, &mut self.style, name, value)?
            {
                return Err(Error::InvalidArgument(format!("there is no setting {name:?}")));
            }
        }
        let given = |key: &str| options.iter().find(|(name, _)| name.replace('-', "_") == key);
        for (variant, model) in
            [("linlog", Model::ForceAtlas2), ("grid_variant", Model::FruchtermanReingold)]
        {
            if matches!(given(variant), Some((_, Value::Switch(true))))
                && self.settings.model != model
            {
                let model = model.name();
                return Err(Error::InvalidArgument(format!(
                    "option `{variant}` needs option `model={model}`"
                )));
            }
        }
        let settings = &self.settings;
        self.is_at_rest &= *settings == before && given("start").is_none() && !has_positions;
        let is_unmoved = self.is_at_rest || (settings.ticks == Some(0) && !has_positions);
        if settings.start != Start::Given {
            self.pins.clear();
        }
        if !is_unmoved || settings.dimensions != before.dimensions || settings.start != Start::Given
        {
            self.viewpoint = None;
        }
        Ok(self)
    }

    pub(super) fn check(&self, graph: &Graph) -> Result<(), Error> {
        match self.pins.iter().find(|&&node| node >= graph.node_count()) {
            Some(node) => {
                Err(Error::InvalidArgument(format!("there is no node number {node} to pin")))
            }
            None => check_style(&self.style, graph),
        }
    }
}

/// Says whether `name` is one of the `declared`.
fn set<Owner>(
    declared: &[Setting<Owner>],
    owner: &mut Owner,
    name: &str,
    value: &Value,
) -> Result<bool, Error> {
    let setting = declared.iter().find(|setting| setting.name == name || setting.key() == name);
    Ok(setting.map(|setting| setting.set(owner, value)).transpose()?.is_some())
}

pub(super) fn check_style(style: &Style, graph: &Graph) -> Result<(), Error> {
    style.check_limits()?;
    let unusable = style.clone().forget_unusable(graph);
    unusable.map_or(Ok(()), |error| Err(Error::InvalidArgument(error.to_string())))
}
