//! What `layout` says when it is done.

use serde::Serialize;
use springloom::{Measure, Score};

use crate::cli::console::{Console, key};
use crate::cli::job::Facts;

#[derive(Serialize)]
pub(super) struct Summary {
    #[serde(flatten)]
    pub facts: Facts,
    pub ticks: u64,
    pub seconds: f64,
    pub settled: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub until: Option<Until>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub best: Option<Best>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tries: Vec<Score>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub projected_along: Option<[f32; 3]>,
}

#[derive(Serialize)]
pub(super) struct Until {
    pub condition: String,
    /// Of the positions as they were written.
    pub met: bool,
}

#[derive(Serialize)]
pub(super) struct Best {
    #[serde(serialize_with = "by_name")]
    pub measure: Measure,
    #[serde(flatten)]
    pub score: Score,
}

fn by_name<S: serde::Serializer>(measure: &Measure, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&key(measure.name()))
}

impl Summary {
    pub fn tell(&self, console: Console) -> anyhow::Result<()> {
        if console.json {
            return console.print_json(self);
        }
        let Self { facts: Facts { nodes, edges, backend, adapter, .. }, ticks, seconds, .. } = self;
        console.note(format_args!(
            "{nodes} nodes and {edges} edges, {} after {ticks} ticks and {seconds:.2} s on the {} ({adapter})",
            if self.settled { "at rest" } else { "still moving" },
            backend.to_uppercase()
        ));
        if let Some(Best { measure, score: Score { seed, estimate, .. } }) = self.best {
            let (tries, figure) = (self.tries.len(), measure.brief(estimate));
            console.note(format_args!("seed {seed} is the best of {tries}: {measure} {figure}"));
        }
        if let Some([x, y, z]) = self.projected_along {
            console.note(format_args!("flattened along ({x:.3}, {y:.3}, {z:.3})"));
        }
        if let Some(Until { condition, met }) = &self.until {
            console.note(format_args!("{condition} is {}", if *met { "met" } else { "not met" }));
        }
        Ok(())
    }
}
