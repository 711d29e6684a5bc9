//! Figures in a few characters, for a caption or a panel.

use super::{Estimate, Measure};

impl Measure {
    /// With `~` before a sampled figure, and a dash for none.
    pub(crate) fn brief(self, estimate: Option<Estimate>) -> String {
        let Some(Estimate { value, standard_error }) = estimate else { return "–".to_owned() };
        let mark = if standard_error.is_some() { "~" } else { "" };
        match self {
            Self::Crossings => format!("{mark}{value:.0}"),
            Self::MinAngle | Self::MeanAngle => format!("{mark}{value:.1}°"),
            _ => format!("{mark}{value:.3}"),
        }
    }
}
