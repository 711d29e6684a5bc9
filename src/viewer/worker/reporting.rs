//! What the worker tells the window: status, snapshots, and the positions to draw.

use std::time::{Duration, Instant};

use glam::Vec3;

use super::Worker;
use crate::physics::SimulationError;
use crate::render::SceneBuffers;
use crate::scene::LayoutSample;
use crate::viewer::document::{Snapshot, Status};
use crate::viewer::messages::{Event, Report, Update};

const SNAPSHOT_INTERVAL: Duration = Duration::from_millis(100);
/// Snapshots of a huge graph come more seldom, to take at most about a tenth of the time.
const SNAPSHOT_INTERVAL_PER_NODE: Duration = Duration::from_nanos(200);

impl Worker<'_> {
    /// A layout that stands is worth waiting for; a moving one sends what has arrived.
    pub(super) fn report(&mut self, stands: bool) -> Result<(), SimulationError> {
        let positions = if stands {
            self.simulation.wait()?;
            let positions = self.simulation.positions()?;
            // An older one must not arrive after these.
            self.simulation.take_snapshot();
            Some(positions)
        } else {
            // The CPU's arrives at once, and so is of the latest tick.
            if !self.is_on_gpu() {
                self.simulation.request_snapshot();
            }
            self.simulation.take_snapshot()
        };
        self.publish_positions(positions.as_deref(), stands || !self.is_on_gpu());
        let snapshot = positions.map(|positions| self.snapshot(positions));
        if !stands
            && self.is_on_gpu()
            && self.snapshot_time.is_some_and(|time| time.elapsed() >= self.snapshot_interval())
        {
            self.simulation.request_snapshot();
            self.snapshot_time = None;
        }
        self.pass_on_warnings();
        let (ends_grant, timings) = (self.granted.take().is_some(), self.simulation.take_timings());
        let update = Update { status: self.status(), ends_grant, timings, snapshot };
        self.window.report(Report::Update(update));
        Ok(())
    }

    pub(super) fn pass_on_warnings(&mut self) {
        let warnings = self.simulation.take_warnings();
        // A lost device is the window's to tell of, as it replaces it.
        if self.gpu.check().is_ok() {
            warnings.into_iter().for_each(|warning| self.window.report(Report::Warning(warning)));
        }
    }

    pub(super) fn status(&self) -> Status {
        let pins = (0..).zip(self.simulation.pins());
        Status {
            ticks: self.simulation.ticks_on_all_levels(),
            progress: self.simulation.progress(),
            is_at_rest: self.simulation.is_at_rest(),
            coarse_node_count: self.simulation.coarse_node_count(),
            description: self.simulation.describe(),
            is_on_gpu: self.is_on_gpu(),
            adapter: self.simulation.engine().adapter_name(),
            pinned: pins.filter_map(|(node, is_pinned)| is_pinned.then_some(node)).collect(),
        }
    }

    fn snapshot_interval(&self) -> Duration {
        if self.simulation.position_buffer().is_none() {
            return Duration::ZERO;
        }
        // Labels follow the snapshots, and on a small graph would be seen to lag.
        let node_count = self.graph.node_count() as u32;
        let usual = SNAPSHOT_INTERVAL.min(Duration::from_micros(10) * node_count);
        usual.max(SNAPSHOT_INTERVAL_PER_NODE * node_count)
    }

    /// The simulation's own buffer is drawn where it has one, else a copy of each snapshot.
    pub(super) fn publish_positions(&mut self, positions: Option<&[Vec3]>, are_latest: bool) {
        let own = self.simulation.position_buffer();
        self.has_moved |= std::mem::replace(&mut self.shared_buffer, own.clone()) != own;
        if !self.has_moved {
            return;
        }
        let is_current = own.is_some() || are_latest;
        let upload = || Some(SceneBuffers::upload_positions(self.gpu.device(), positions?));
        if let Some(buffer) = own.or_else(upload) {
            self.has_moved = !is_current;
            self.window.send(Event::Moved(buffer));
        }
    }

    pub(super) fn snapshot(&mut self, positions: Vec<Vec3>) -> Snapshot {
        self.snapshot_time = Some(Instant::now());
        Snapshot { sample: LayoutSample::of(self.graph.adjacency(), &positions), positions }
    }
}
