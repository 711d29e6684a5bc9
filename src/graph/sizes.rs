//! The radii of the nodes, in layout units.

use glam::Vec3;

use super::{Column, Graph};

/// The radius of a node without a size, as a fraction of the median edge length.
const DEFAULT_RADIUS: f32 = 0.3;
/// Keeps squared distances far within single precision.
const MAX_RADIUS: f64 = 1e9;

/// Where the radii come from. It is chosen before the layout, so that a mistake shows at once.
#[derive(Clone, Debug)]
pub(crate) enum Sizes {
    Plain,
    Degree,
    Given(Vec<Option<f32>>),
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum SizeError {
    #[error("no node attribute is named {name:?}; option `size` takes {choices}")]
    Unknown { name: String, choices: String },
    #[error(
        "the attribute {name:?} of node {id:?} is {value:?}, but a radius is a number from 0 to \
         {MAX_RADIUS:e} (option `size` names another attribute)"
    )]
    NoRadius { name: String, id: String, value: String },
}

impl Sizes {
    /// Uses `attribute`, or else a numeric attribute `size` or `radius`. `degree` always means
    /// the number of neighbours.
    pub fn choose(graph: &Graph, attribute: Option<&str>) -> Result<Self, SizeError> {
        let is_numeric = |column: &&Column| column.is_numeric();
        let Some(name) = attribute else {
            let mut usual =
                ["size", "radius"].into_iter().filter_map(|name| graph.node_column(name));
            return usual
                .find(is_numeric)
                .map_or(Ok(Self::Plain), |column| Self::of(graph, column));
        };
        if name.eq_ignore_ascii_case("degree") {
            return Ok(Self::Degree);
        }
        let column = graph.node_column(name).ok_or_else(|| {
            let numeric = graph.node_columns().iter().filter(is_numeric).map(Column::name);
            let choices = numeric.chain(["degree"]).collect::<Vec<_>>().join(", ");
            SizeError::Unknown { name: name.into(), choices }
        })?;
        Self::of(graph, column)
    }

    fn of(graph: &Graph, column: &Column) -> Result<Self, SizeError> {
        let radius = |node| match (column.text(node), column.number(node)) {
            (None, _) => Ok(None),
            (_, Some(radius @ 0.0..=MAX_RADIUS)) => Ok(Some(radius as f32)),
            (Some(value), _) => Err(SizeError::NoRadius {
                name: column.name().into(),
                id: graph.id(node).into(),
                value: value.into(),
            }),
        };
        (0..graph.node_count()).map(radius).collect::<Result<_, _>>().map(Self::Given)
    }

    /// By degree, a node of the mean degree has the default radius, and area grows with degree.
    pub fn radii(&self, graph: &Graph, positions: &[Vec3]) -> Vec<f32> {
        let plain = DEFAULT_RADIUS * median_edge_length(graph, positions);
        match self {
            Self::Plain => vec![plain; graph.node_count()],
            Self::Given(radii) => radii.iter().map(|radius| radius.unwrap_or(plain)).collect(),
            Self::Degree => {
                let degrees =
                    (0..graph.node_count()).map(|node| graph.adjacency().degree(node).max(1));
                let mean = degrees.clone().sum::<usize>() as f32 / graph.node_count() as f32;
                degrees.map(|degree| plain * (degree as f32 / mean).sqrt()).collect()
            }
        }
    }
}

/// Ignores edges of zero length. Returns 1 if no edge is left.
fn median_edge_length(graph: &Graph, positions: &[Vec3]) -> f32 {
    let length =
        |[one, other]: [u32; 2]| positions[one as usize].distance(positions[other as usize]);
    let mut lengths: Vec<f32> =
        graph.adjacency().pairs().map(length).filter(|length| length.is_normal()).collect();
    let middle = lengths.len() / 2;
    if lengths.is_empty() { 1.0 } else { *lengths.select_nth_unstable_by(middle, f32::total_cmp).1 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn radii_follow_the_median_edge_and_the_root_of_the_degree() {
        let star = Graph::from_edges(5, vec![[0, 1], [0, 2], [0, 3], [0, 4]]);
        let positions = [0.0, 1.0, 10.0, -10.0, 500.0].map(|x| Vec3::X * x);
        let radii = |attribute| Sizes::choose(&star, attribute).unwrap().radii(&star, &positions);
        assert_eq!(radii(None), [3.0; 5]);
        let by_degree = radii(Some("degree"));
        assert_eq!(by_degree[0], 2.0 * by_degree[1]);
    }
}
