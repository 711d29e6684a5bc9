//! The measures that are a single number, by which drawings can be ranked.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use glam::Vec3;

use super::{Effort, Estimate, Measures};
use super::{angles, bounds, crossings, edge_length, evenness, neighbourhood, stress};
use crate::graph::Graph;

/// One number by which drawings can be ranked. None depends on the drawing's scale.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// The pairs of edges that cross in the x–y plane.
    #[default]
    Crossings,
    /// How far drawn distances stray from distances in the graph.
    Stress,
    /// How many of a node's nearest nodes are its neighbours.
    Neighbourhood,
    /// The standard deviation of edge length, over its mean.
    EdgeDeviation,
    /// The smallest angle between edges that share a node, in degrees.
    MinAngle,
    /// The mean of each node's smallest angle, in degrees.
    MeanAngle,
    /// The standard deviation of the distance to the nearest node, over its mean.
    Evenness,
    /// The long side of the bounding rectangle over the short one.
    Aspect,
}

impl Measure {
    /// Every measure, in the order of tables.
    pub const ALL: &[Self] = &[
        Self::Crossings,
        Self::Stress,
        Self::Neighbourhood,
        Self::EdgeDeviation,
        Self::MinAngle,
        Self::MeanAngle,
        Self::Evenness,
        Self::Aspect,
    ];

    /// Those that may be estimated from a sample, and so have a column for their error.
    pub const SAMPLED: &[Self] = &[Self::Crossings, Self::Stress, Self::Neighbourhood];

    /// Its name in arguments and tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Crossings => "crossings",
            Self::Stress => "stress",
            Self::Neighbourhood => "neighbourhood",
            Self::EdgeDeviation => "edge-deviation",
            Self::MinAngle => "min-angle",
            Self::MeanAngle => "mean-angle",
            Self::Evenness => "evenness",
            Self::Aspect => "aspect",
        }
    }

    /// Whether a higher value is the better one.
    pub fn is_higher_better(self) -> bool {
        matches!(self, Self::Neighbourhood | Self::MinAngle | Self::MeanAngle)
    }

    /// Orders two values with the better first, so that `min_by` finds the best.
    pub fn better_first(self, first: f64, second: f64) -> Ordering {
        if self.is_higher_better() { second.total_cmp(&first) } else { first.total_cmp(&second) }
    }

    /// A short form for a caption or a panel: `~` marks a sampled figure, and a dash a missing one.
    pub fn brief(self, estimate: Option<Estimate>) -> String {
        let Some(Estimate { value, standard_error }) = estimate else { return "–".to_owned() };
        let mark = if standard_error.is_some() { "~" } else { "" };
        match self {
            Self::Crossings => format!("{mark}{value:.0}"),
            Self::MinAngle | Self::MeanAngle => format!("{mark}{value:.1}°"),
            _ => format!("{mark}{value:.3}"),
        }
    }

    /// Takes just this measure. `None` if the drawing does not define it.
    pub(crate) fn of(self, graph: &Graph, positions: &[Vec3], effort: Effort) -> Option<Estimate> {
        let mut taken = Measures::NONE;
        match self {
            Self::Crossings => taken.crossings = crossings(graph, positions, effort),
            Self::Stress => taken.stress = stress(graph, positions, effort),
            Self::Neighbourhood => {
                taken.neighbourhood = neighbourhood(graph, positions, effort);
            }
            Self::EdgeDeviation => taken.edge_length = edge_length(graph, positions),
            Self::MinAngle | Self::MeanAngle => taken.angles = angles(graph, positions),
            Self::Evenness => taken.evenness = evenness(positions),
            Self::Aspect => taken.bounds = bounds(positions),
        }
        taken.get(self)
    }
}

impl Measures {
    const NONE: Self = Self {
        crossings: Estimate { value: 0.0, standard_error: None },
        neighbourhood: None,
        stress: None,
        edge_length: None,
        angles: None,
        bounds: None,
        evenness: None,
        parallel_edges: None,
    };

    /// The value of one measure. `None` if the drawing does not define it.
    pub fn get(&self, measure: Measure) -> Option<Estimate> {
        Some(match measure {
            Measure::Crossings => self.crossings,
            Measure::Stress => self.stress?,
            Measure::Neighbourhood => self.neighbourhood?,
            Measure::EdgeDeviation => Estimate::exact(self.edge_length?.raw.variation()?),
            Measure::MinAngle => Estimate::exact(self.angles?.min),
            Measure::MeanAngle => Estimate::exact(self.angles?.mean_min),
            Measure::Evenness => Estimate::exact(self.evenness?.variation()?),
            Measure::Aspect => Estimate::exact(self.bounds?.aspect?),
        })
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Measure {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name = text.to_lowercase().replace('_', "-").replace("neighborhood", "neighbourhood");
        Self::ALL.iter().copied().find(|measure| measure.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|measure| measure.name()).collect();
            format!("there is no measure \"{text}\"; choose from {}", names.join(", "))
        })
    }
}
