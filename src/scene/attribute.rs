//! The values that colours, sizes and labels can show: columns of the file, or derived from the
//! graph.

use std::borrow::Cow;

use crate::graph::{Column, ColumnKind, Graph};

const DERIVED: [&str; 3] = ["degree", "community", "component"];

#[derive(Debug, thiserror::Error)]
pub(crate) enum LooksError {
    #[error("no attribute is named {name:?}; option `{option}` takes {}", choices.join(", "))]
    Unknown { name: String, option: &'static str, choices: Vec<String> },
    #[error("the attribute {name:?} does not hold numbers; option `size` takes {}", choices.join(", "))]
    NoNumbers { name: String, choices: Vec<String> },
}

/// A value, or none, for each node or for each of the graph's edges as given.
#[derive(Clone, Copy)]
pub(crate) enum Attribute<'a> {
    Column(&'a Column),
    Weight(&'a [f32]),
    Id(&'a Graph),
    Degree(&'a Graph),
    Community(&'a Graph),
    Component(&'a Graph),
}

/// What colours an edge: an attribute of its own, or of its source node.
pub(super) enum EdgeAttribute<'a> {
    Own(Attribute<'a>),
    OfSource(Attribute<'a>),
}

impl<'a> Attribute<'a> {
    /// A column hides a derived attribute of the same name, except `degree`, which always counts
    /// neighbours. `option` is the bare name of the option, such as "color", for the error message.
    pub fn of_nodes(
        graph: &'a Graph,
        name: &str,
        option: &'static str,
    ) -> Result<Self, LooksError> {
        match (name.to_ascii_lowercase().as_str(), graph.node_column(name)) {
            ("degree", _) => Ok(Self::Degree(graph)),
            (_, Some(column)) => Ok(Self::Column(column)),
            ("community", _) => Ok(Self::Community(graph)),
            ("component", _) => Ok(Self::Component(graph)),
            ("id", _) => Ok(Self::Id(graph)),
            _ => Err(LooksError::Unknown { name: name.into(), option, choices: node_names(graph) }),
        }
    }

    pub(super) fn for_size(graph: &'a Graph, name: &str) -> Result<Self, LooksError> {
        let (option, choices) = ("size", size_names(graph));
        match Self::of_nodes(graph, name, option) {
            Ok(Self::Column(column)) if is_numeric(column) => Ok(Self::Column(column)),
            Ok(Self::Column(_) | Self::Id(_)) => {
                Err(LooksError::NoNumbers { name: name.into(), choices })
            }
            Ok(derived) => Ok(derived),
            Err(_) => Err(LooksError::Unknown { name: name.into(), option, choices }),
        }
    }

    pub(super) fn of_edges(graph: &'a Graph, name: &str) -> Result<EdgeAttribute<'a>, LooksError> {
        let weights = if name.eq_ignore_ascii_case("weight") { graph.weights() } else { None };
        let column = Column::named(graph.edge_columns(), name);
        if let Some(own) = column.map(Self::Column).or(weights.map(Self::Weight)) {
            return Ok(EdgeAttribute::Own(own));
        }
        let option = "edge_color";
        let unknown =
            |_| LooksError::Unknown { name: name.into(), option, choices: edge_names(graph) };
        Self::of_nodes(graph, name, option).map(EdgeAttribute::OfSource).map_err(unknown)
    }

    pub fn name(self) -> &'a str {
        match self {
            Self::Column(column) => column.name(),
            Self::Weight(_) => "weight",
            Self::Id(_) => "id",
            Self::Degree(_) => "degree",
            Self::Community(_) => "community",
            Self::Component(_) => "component",
        }
    }

    /// The first call for `Community` detects the communities, which may take a second.
    pub fn text(self, row: usize) -> Option<Cow<'a, str>> {
        match self {
            Self::Column(column) => column.text(row).map(Cow::from),
            Self::Id(graph) => Some(graph.id(row).into()),
            Self::Weight(weights) => Some(weights[row].to_string().into()),
            _ => self.number(row).map(|number| number.to_string().into()),
        }
    }

    /// Communities and components count from 1.
    pub(super) fn number(self, row: usize) -> Option<f64> {
        match self {
            Self::Column(column) => column.number(row),
            Self::Weight(weights) => Some(f64::from(weights[row])).filter(|one| one.is_finite()),
            Self::Id(_) => None,
            Self::Degree(graph) => Some(graph.adjacency().degree(row) as f64),
            Self::Community(_) | Self::Component(_) => Some(f64::from(self.groups()?[row] + 1)),
        }
    }

    /// The community or component of each node, numbered from the largest down. `None` for other
    /// attributes.
    pub(super) fn groups(self) -> Option<&'a [u32]> {
        match self {
            Self::Community(graph) => Some(graph.communities()),
            Self::Component(graph) => Some(graph.components()),
            _ => None,
        }
    }
}

/// Whether a node's label is more than its numeric id.
pub(super) fn has_name(graph: &Graph, node: usize) -> bool {
    let label = graph.label(node);
    !(label.bytes().all(|byte| byte.is_ascii_digit()) && label == graph.id(node))
}

pub(super) fn is_numeric(column: &Column) -> bool {
    matches!(column.kind(), ColumnKind::Integer | ColumnKind::Number)
}

/// The choices for a node's colour or label.
pub(crate) fn node_names(graph: &Graph) -> Vec<String> {
    distinct(graph.node_columns().iter().map(Column::name).chain(DERIVED).chain(["id"]))
}

pub(crate) fn size_names(graph: &Graph) -> Vec<String> {
    let numeric = graph.node_columns().iter().filter(|column| is_numeric(column));
    distinct(numeric.map(Column::name).chain(DERIVED))
}

/// The edges' own attributes, and then those of their sources.
pub(crate) fn edge_names(graph: &Graph) -> Vec<String> {
    let own =
        graph.edge_columns().iter().map(Column::name).chain(graph.weights().map(|_| "weight"));
    distinct(own.chain(graph.node_columns().iter().map(Column::name)).chain(DERIVED))
}

fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    names.filter(|&name| seen.insert(name)).map(str::to_owned).collect()
}
