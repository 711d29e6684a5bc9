//! Timing ticks on the full graph.

use std::time::Instant;

#[cfg(feature = "gpu")]
use crate::backend::gpu::GpuTuning;
use crate::physics::Stage;
#[cfg(feature = "gpu")]
use crate::physics::WorkCounts;
use crate::session::recording::mean_tick;
use crate::session::{Error, Session};
use crate::simulation::Accuracy;

/// What [`Session::benchmark`] measured.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Benchmark {
    /// How many ticks were timed.
    pub ticks: u64,
    /// Wall time from the first submission until the last was done, over the ticks.
    pub tick_ms: f64,
    /// The longest tick.
    pub slowest_tick_ms: f64,
    /// Each stage's name and mean milliseconds. Empty on a device without usable timestamps.
    pub stages: Vec<(&'static str, f64)>,
    /// The cells and nodes whose push one node feels.
    pub interactions_per_node: f64,
    /// RMS error of repulsion over RMS repulsion, against all pairs, on a sample of nodes.
    pub force_error: f64,
    /// `None` on the CPU.
    #[cfg(feature = "gpu")]
    pub gpu_work: Option<GpuWork>,
}

/// What was sent to a GPU during the timed ticks, as counted.
#[cfg(feature = "gpu")]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct GpuWork {
    /// The tuning that ran.
    pub tuning: GpuTuning,
    /// The mean over all ticks.
    pub dispatches_per_tick: f64,
    /// The mean over the ticks that did not sort, if there were any.
    pub dispatches_without_sort: Option<f64>,
    /// Those that copy the positions to the host included.
    pub submissions_per_tick: f64,
}

#[cfg(feature = "gpu")]
impl Session {
    fn work_counts(&self) -> Option<WorkCounts> {
        self.run.backend.inner()?.work_counts()
    }

    fn gpu_work_since(&self, before: Option<WorkCounts>, ticks: u64) -> Option<GpuWork> {
        let (before, after) = before.zip(self.work_counts())?;
        let since =
            |count: fn(WorkCounts) -> u64| count(after).saturating_sub(count(before)) as f64;
        let ticks_without_sort = since(|counts| counts.ticks_without_sort);
        Some(GpuWork {
            tuning: self.run.backend.engine().gpu.as_ref()?.tuning_kind(),
            dispatches_per_tick: since(|counts| counts.dispatches) / ticks as f64,
            dispatches_without_sort: (ticks_without_sort > 0.0)
                .then(|| since(|counts| counts.dispatches_without_sort) / ticks_without_sort),
            submissions_per_tick: since(|counts| counts.submissions) / ticks as f64,
        })
    }
}

impl Session {
    /// Unfolds the graph, and times ticks on it for as long as `goes_on` says, given the number
    /// so far; at least one. They run at full heat, as a cooled layout is seldom sorted and would
    /// flatter the tick.
    ///
    /// # Errors
    /// If the graph has no nodes, or as [`Self::step`].
    pub fn benchmark(&mut self, mut goes_on: impl FnMut(u64) -> bool) -> Result<Benchmark, Error> {
        self.layout()?;
        if self.graph().node_count() == 0 {
            return Err(Error::InvalidArgument(
                "the graph has no nodes, so there is no tick to time".into(),
            ));
        }
        self.unfold()?;
        self.wait_for(|session| Ok(session.poll_edits(true)?.then_some(())))?;
        self.wait_for(|session| Ok(session.run.poll_warm_up()?.then_some(())))?;
        self.drain_timings()?;

        #[cfg(feature = "gpu")]
        let counts = self.work_counts();
        let (started, first, mut timings) = (Instant::now(), self.ticks(), Vec::new());
        while self.ticks() == first || goes_on(self.ticks() - first) {
            self.reheat();
            self.wait_for(|session| {
                Ok((session.tick()? == crate::session::Status::Working).then_some(()))
            })?;
            timings.extend(self.drain_timings()?);
        }
        self.wait_until_idle()?;
        let ticks = self.ticks() - first;
        let tick_ms = started.elapsed().as_secs_f64() * 1e3 / ticks as f64;
        timings.extend(self.drain_timings()?);
        #[cfg(feature = "gpu")]
        let gpu_work = self.gpu_work_since(counts, ticks);

        let Accuracy { interactions_per_node, force_error } =
            self.wait_for(|session| Ok(session.run.poll_accuracy()?))?;
        let stages = Stage::ALL.iter().zip(mean_tick(&timings).1);
        Ok(Benchmark {
            ticks,
            tick_ms,
            slowest_tick_ms: timings.iter().map(|timing| timing.tick_ms).fold(0.0, f64::max),
            stages: stages.filter_map(|(stage, mean)| Some((stage.name(), mean?))).collect(),
            interactions_per_node,
            force_error,
            #[cfg(feature = "gpu")]
            gpu_work,
        })
    }
}
