//! A tick on the device: one submission when it is quick, several when it is slow.

use glam::Vec3;
use web_time::Instant;

use super::Gpu;
use super::buffers::{Buffers, RECORD_BYTES, motion_at_rest};
use super::counter::{CheckedRead, Counter};
use super::integrate::Integrate;
use super::parameters::{Parameters, Slice};
use super::repulsion::Repulsion;
use super::sort::Sort;
use super::springs::Springs;
use super::submissions::Submissions;
use super::tree::Tree;
use crate::physics::{
    Advance, Backend, Clock, CustomLaw, Forces, NodeConstraint, SimulationError, Stage, System,
    Tick, TickTiming,
};

/// A tick of which some submissions are still to come.
struct Unfinished {
    tick: Tick,
    last_stage: Stage,
    next_stage: Stage,
    slice: Slice,
}

/// Which part of which tick a submission was.
struct Part {
    tick: u64,
    ordinal: u64,
    started: Instant,
    is_first: bool,
    moves_nodes: bool,
    repulsion_visits: Option<f64>,
}

pub(crate) struct GpuBackend {
    gpu: Gpu,
    clock: Clock,
    buffers: Buffers,
    sort: Sort,
    tree: Tree,
    repulsion: Repulsion,
    springs: Springs,
    integrate: Integrate,
    counter: Counter,
    submissions: Submissions<Part>,
    unfinished: Option<Unfinished>,
    /// What the table on the device holds.
    custom_law: Option<CustomLaw>,
    positions_read: Option<CheckedRead>,
    forces_read: Option<CheckedRead>,
    partial_timing: Option<TickTiming>,
    timings: Vec<TickTiming>,
}

impl GpuBackend {
    pub fn new(
        gpu: &Gpu,
        clock: Clock,
        system: &System,
        positions: &[Vec3],
    ) -> Result<Self, SimulationError> {
        gpu.check()?;
        let buffers = Buffers::new(gpu, system, positions)?;
        let backend = Self {
            gpu: gpu.clone(),
            clock,
            sort: Sort::new(gpu, &buffers),
            tree: Tree::new(gpu, &buffers),
            repulsion: Repulsion::new(gpu, &buffers),
            springs: Springs::new(gpu, system),
            integrate: Integrate::new(gpu, &buffers),
            counter: Counter::new(gpu, &buffers),
            buffers,
            submissions: Submissions::new(gpu, clock),
            unfinished: None,
            custom_law: None,
            positions_read: None,
            forces_read: None,
            partial_timing: None,
            timings: Vec::new(),
        };
        gpu.check().map(|()| backend)
    }

    /// Submits the next part of a tick that ends with `last_stage`.
    fn submit_part(&mut self, tick: &Tick, last_stage: Stage) -> Result<Advance, SimulationError> {
        if !self.submissions.has_room()? {
            return Ok(Advance::Waiting);
        }
        // Nothing has moved before the last stage, so a slow tick can be dropped when θ changes.
        let (first_stage, slice) = match self
            .unfinished
            .take()
            .filter(|begun| begun.last_stage == last_stage && tick.repels_like(&begun.tick))
        {
            Some(begun) => (begun.next_stage, begun.slice),
            None => (Stage::Sort, self.repulsion.begin(&self.buffers, tick)),
        };
        let next_slice = self.repulsion.after(&slice);
        let (end_stage, rest) = match (first_stage, next_slice) {
            (Stage::Sort, Some(_)) => (Stage::Tree, Some((Stage::Repulsion, slice.clone()))),
            (Stage::Repulsion, Some(next_slice)) => {
                (Stage::Repulsion, Some((Stage::Repulsion, next_slice)))
            }
            (Stage::Repulsion, None) => (Stage::Repulsion, Some((Stage::Springs, slice.clone()))),
            _ => (last_stage, None),
        };
        self.unfinished = rest.map(|(next_stage, slice)| Unfinished {
            tick: tick.clone(),
            last_stage,
            next_stage,
            slice,
        });
        self.submit_stages(tick, &Stage::ALL[first_stage as usize..=end_stage as usize], &slice)?;
        self.account();
        Ok(if self.unfinished.is_none() { Advance::Tick } else { Advance::Slice })
    }

    fn submit_stages(
        &mut self,
        tick: &Tick,
        stages: &[Stage],
        slice: &Slice,
    ) -> Result<(), SimulationError> {
        let Self { gpu, buffers, springs, .. } = self;
        if let Some(law) =
            tick.custom_law.as_ref().filter(|&law| self.custom_law.as_ref() != Some(law))
        {
            gpu.queue().write_buffer(&buffers.law_table, 0, bytemuck::cast_slice(&law.rows));
            self.custom_law = Some(law.clone());
        }
        springs.prepare(gpu, buffers, tick.law.attraction);
        let parameters =
            Parameters::new(tick, slice, &gpu.tuning, buffers.node_count, springs.segment_length);
        gpu.queue().write_buffer(&buffers.parameters, 0, bytemuck::bytes_of(&parameters));
        let part = Part {
            tick: tick.number,
            ordinal: tick.ordinal,
            started: (self.clock)(),
            is_first: stages.contains(&Stage::Sort),
            moves_nodes: stages.contains(&Stage::Integrate),
            repulsion_visits: stages.contains(&Stage::Repulsion).then_some(slice.visits),
        };
        let prepare = |stage, encoder: &mut wgpu::CommandEncoder| {
            if stage == Stage::Repulsion {
                self.repulsion.prepare(encoder, &self.buffers, slice);
            }
        };
        self.counter.expect_submission();
        self.submissions.submit(part, stages, prepare, |stage, pass| {
            match stage {
                Stage::Sort => self.sort.encode(pass),
                Stage::Tree => self.tree.encode(pass),
                Stage::Repulsion => self.repulsion.encode(pass, slice),
                Stage::Springs => self.springs.encode(pass),
                Stage::Integrate => self.integrate.encode(pass),
            }
            if stages.last() == Some(&stage) {
                self.counter.encode(pass);
            }
        })
    }

    /// Adds the finished submissions' costs to their ticks.
    fn account(&mut self) {
        for cost in self.submissions.take_costs() {
            let part = cost.label;
            if let Some(visits) = part.repulsion_visits {
                // A driver that reports no time at all would otherwise switch slicing off.
                let timed_ms = cost.stage_ms.map(|stage_ms| stage_ms[Stage::Repulsion as usize]);
                let elapsed_ms = timed_ms.filter(|&ms| ms > 0.0).unwrap_or(cost.wall_ms);
                self.repulsion.observe(visits, elapsed_ms);
            }
            let tick_ms = cost.stage_ms.map_or(cost.wall_ms, |stage_ms| stage_ms.iter().sum());
            let mut timing = TickTiming {
                tick: part.tick,
                ordinal: part.ordinal,
                started: part.started,
                tick_ms,
                stage_ms: cost.stage_ms,
            };
            if let Some(earlier) = self.partial_timing.take()
                && !part.is_first
            {
                timing.started = earlier.started;
                timing.tick_ms += earlier.tick_ms;
                timing.stage_ms =
                    (timing.stage_ms.zip(earlier.stage_ms)).map(|(later, earlier)| {
                        std::array::from_fn(|stage| earlier[stage] + later[stage])
                    });
            }
            match part.moves_nodes {
                true => self.timings.push(timing),
                false => self.partial_timing = Some(timing),
            }
        }
    }
}

fn vectors(records: &[[f32; 4]]) -> Vec<Vec3> {
    records.iter().map(|record| Vec3::from_slice(record)).collect()
}

impl Backend for GpuBackend {
    fn advance(&mut self, tick: &Tick) -> Result<Advance, SimulationError> {
        self.forces_read = None;
        self.submit_part(tick, Stage::Integrate)
    }

    fn is_idle(&mut self) -> Result<bool, SimulationError> {
        self.gpu.collect()?;
        Ok(self.submissions.in_flight().next().is_none())
    }

    fn place(&mut self, node: usize, position: Option<Vec3>, pinned: bool) {
        let (queue, offset) = (self.gpu.queue(), node as u64 * RECORD_BYTES);
        if let Some(position) = position {
            queue.write_buffer(&self.buffers.bodies, offset, bytemuck::bytes_of(&position));
        }
        queue.write_buffer(
            &self.buffers.motions,
            offset,
            bytemuck::bytes_of(&motion_at_rest(pinned)),
        );
    }

    fn set_constraints(&mut self, constraints: &[NodeConstraint]) {
        self.gpu.queue().write_buffer(
            &self.buffers.constraints,
            0,
            bytemuck::cast_slice(constraints),
        );
    }

    fn request_positions(&mut self) {
        self.positions_read = Some(self.counter.read(&self.gpu, &[&self.buffers.bodies]));
    }

    fn take_positions(&mut self) -> Result<Option<Vec<Vec3>>, SimulationError> {
        CheckedRead::take(&mut self.positions_read, &self.gpu, vectors)
    }

    fn poll_forces(&mut self, tick: &Tick) -> Result<Option<Forces>, SimulationError> {
        if self.forces_read.is_none() && self.submit_part(tick, Stage::Springs)? == Advance::Tick {
            let Buffers { fields, pulls, .. } = &self.buffers;
            self.forces_read = Some(self.counter.read(&self.gpu, &[fields, pulls]));
        }
        CheckedRead::take(&mut self.forces_read, &self.gpu, |records| {
            let (fields, pulls) = records.split_at(records.len() / 2);
            let interactions: f64 = fields.iter().map(|field| f64::from(field[3])).sum();
            Forces {
                repulsion: vectors(fields),
                attraction: vectors(pulls),
                interactions_per_node: interactions / fields.len() as f64,
            }
        })
    }

    fn take_timings(&mut self) -> Vec<TickTiming> {
        self.account();
        std::mem::take(&mut self.timings)
    }

    fn position_buffer(&self) -> Option<wgpu::Buffer> {
        Some(self.buffers.bodies.clone())
    }

    fn awaited_submission(&self) -> Option<wgpu::SubmissionIndex> {
        let reads = self.forces_read.iter().chain(&self.positions_read);
        self.submissions.in_flight().chain(reads.filter_map(CheckedRead::awaited)).next().cloned()
    }
}
