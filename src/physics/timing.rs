//! How long a tick took.

use web_time::Instant;

/// Tells the time. The core is given one, since not every platform has the standard library's.
pub type Clock = fn() -> Instant;

/// A part of a tick that is timed on its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    /// Bounds, keys and sort.
    Sort,
    /// Building the cells.
    Tree,
    /// The Barnes–Hut walk.
    Repulsion,
    /// Attraction along the edges.
    Springs,
    /// Moving the nodes.
    Integrate,
}

impl Stage {
    /// Every stage, in the order in which they run.
    pub const ALL: [Self; 5] =
        [Self::Sort, Self::Tree, Self::Repulsion, Self::Springs, Self::Integrate];

    /// The name in tables and traces.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sort => "sort",
            Self::Tree => "tree",
            Self::Repulsion => "repulsion",
            Self::Springs => "springs",
            Self::Integrate => "integrate",
        }
    }
}

/// The cost of one finished tick.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TickTiming {
    /// The tick's number on the full graph, from 1; 0 on a coarser level.
    pub tick: u64,
    /// Its number among the ticks of all levels, from 1.
    pub(crate) ordinal: u64,
    /// When the host began it.
    pub started: Instant,
    /// The whole tick: the sum of its stages where they are known, else wall time.
    pub tick_ms: f64,
    /// In the order of [`Stage::ALL`]; `None` on a device without usable timestamp queries.
    pub(crate) stage_ms: Option<[f64; Stage::ALL.len()]>,
}

impl TickTiming {
    /// Each stage's name and milliseconds, in the order in which they ran. Empty on a device
    /// without usable timestamp queries.
    pub fn stages(&self) -> impl Iterator<Item = (&'static str, f64)> + use<> {
        Stage::ALL.map(Stage::name).into_iter().zip(self.stage_ms.into_iter().flatten())
    }
}
