//! Ticks on the device: several to a submission when they are quick, and in slices when they are slow.

use glam::{Vec3, Vec4};
use web_time::Instant;

use super::Gpu;
use super::buffers::{Buffers, RECORD_BYTES, motion_at_rest, picked};
use super::counter::{CheckedRead, Counter};
use super::integrate::Integrate;
use super::parameters::{Parameters, Slice};
use super::repulsion::Repulsion;
use super::sort::Sort;
use super::springs::Springs;
use super::staleness::{Plan, Staleness, stirs};
use super::submissions::{Cost, Part, Submissions};
use super::tree::Tree;
use crate::physics::{
    Advance, Backend, Clock, CustomLaw, ExtraSpring, Forces, NodeConstraint, SimulationError,
    Stage, System, Tick, TickTiming, WorkCounts,
};

/// A tick of which some slices are still to come.
struct Unfinished {
    tick: Tick,
    moves_nodes: bool,
    plan: Plan,
    slice: Slice,
}

/// Which part of which tick something is.
struct Label {
    tick: u64,
    ordinal: u64,
    started: Instant,
    is_first: bool,
    plan: Plan,
    slice: Slice,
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
    staleness: Staleness,
    /// Whole ticks that wait to be submitted together.
    held: Vec<Part<Label>>,
    submissions: Submissions<Label>,
    unfinished: Option<Unfinished>,
    last_tick: Option<Tick>,
    /// How long a tick is expected to take, once one like it has been timed.
    tick_ms: Option<f64>,
    counts: WorkCounts,
    /// What the table on the device holds.
    custom_law: Option<CustomLaw>,
    positions_read: Option<CheckedRead>,
    forces_read: Option<CheckedRead>,
    velocities_read: Option<CheckedRead>,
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
            tree: Tree::new(gpu, &buffers, &buffers.changes),
            repulsion: Repulsion::new(gpu, &buffers),
            springs: Springs::new(gpu, system),
            integrate: Integrate::new(gpu, &buffers),
            counter: Counter::new(gpu, &buffers),
            staleness: Staleness::default(),
            held: Vec::new(),
            submissions: Submissions::new(gpu, clock),
            buffers,
            unfinished: None,
            last_tick: None,
            tick_ms: None,
            counts: WorkCounts::default(),
            custom_law: None,
            positions_read: None,
            forces_read: None,
            velocities_read: None,
            partial_timing: None,
            timings: Vec::new(),
        };
        gpu.check().map(|()| backend)
    }

    /// Starts a tick, or its next slice.
    fn start_part(&mut self, tick: &Tick, moves_nodes: bool) -> Result<Advance, SimulationError> {
        if !self.submissions.has_room()? {
            return Ok(Advance::Waiting);
        }
        self.account()?;
        // Nothing has moved before the last stage, so a slow tick can be dropped when θ changes.
        let begun = (self.unfinished.take())
            .filter(|begun| begun.moves_nodes == moves_nodes && tick.repels_like(&begun.tick));
        let is_first = begun.is_none();
        let Some((plan, slice)) = begun.map(|it| (it.plan, it.slice)).or_else(|| self.begin(tick))
        else {
            self.submit_held();
            return self.gpu.check().map(|()| Advance::Waiting);
        };
        self.unfinished = (self.repulsion.after(&slice)).map(|slice| Unfinished {
            tick: tick.clone(),
            moves_nodes,
            plan,
            slice,
        });
        let is_last = self.unfinished.is_none();
        let is_whole = is_first && is_last;
        if !is_whole {
            self.submit_held();
        }

        let stages = [
            (Stage::Tree, is_first),
            (Stage::Sort, is_first && plan.sorts),
            (Stage::Repulsion, true),
            (Stage::Springs, is_last),
            (Stage::Integrate, is_last && moves_nodes),
        ];
        let (node_count, slot) = (self.buffers.node_count, self.held.len() as u32);
        let started = (self.clock)();
        self.held.push(Part {
            parameters: Parameters::new(
                tick,
                &slice,
                node_count,
                self.springs.segment_length,
                slot,
            ),
            stages: stages.into_iter().filter_map(|(stage, runs)| runs.then_some(stage)).collect(),
            label: Label {
                tick: tick.number,
                ordinal: tick.ordinal,
                started,
                is_first,
                plan,
                slice,
            },
        });
        if is_last && moves_nodes {
            self.staleness.note_move();
        }
        if !(is_whole && self.has_time_for_another_tick()) {
            self.submit_held();
        }
        self.gpu.check().map(|()| if is_last { Advance::Tick } else { Advance::Slice })
    }

    /// Gets ready for `tick`, unless the measure that decides on its sort has yet to arrive.
    fn begin(&mut self, tick: &Tick) -> Option<(Plan, Slice)> {
        if self.last_tick.replace(tick.clone()).is_none_or(|last| stirs(&last, tick)) {
            self.expect_change();
        }
        if let Some(law) =
            tick.custom_law.as_ref().filter(|&law| self.custom_law.as_ref() != Some(law))
        {
            let rows = bytemuck::cast_slice(&law.rows);
            self.gpu.queue().write_buffer(&self.buffers.law_table, 0, rows);
            self.custom_law = Some(law.clone());
        }
        self.springs.prepare(&self.gpu, &self.buffers, tick.law.attraction);
        Some((self.staleness.plan()?, self.repulsion.begin(&self.buffers, tick)))
    }

    /// Call before the forces change: the ticks so far then say nothing about the next.
    fn expect_change(&mut self) {
        self.submit_held();
        self.staleness.start_over();
        self.tick_ms = None;
    }

    fn has_time_for_another_tick(&self) -> bool {
        let count = self.held.len() + 1;
        count <= self.gpu.ticks_per_submission()
            && self.tick_ms.is_some_and(|ms| ms * count as f64 <= self.gpu.submission_ms())
    }

    /// Call before anything else is sent to the queue. The device keeps a failure for its next check.
    fn submit_held(&mut self) {
        if self.held.is_empty() {
            return;
        }
        self.counts.submissions += 1;
        let parts = std::mem::take(&mut self.held);
        self.submissions.submit(&self.buffers, parts, |label, stage, is_last, pass| {
            match stage {
                Stage::Sort => self.sort.encode(pass),
                Stage::Tree => self.tree.encode(pass),
                Stage::Repulsion => self.repulsion.encode(pass, &label.slice),
                Stage::Springs => self.springs.encode(pass),
                Stage::Integrate => self.integrate.encode(pass),
            }
            if is_last {
                self.counter.encode(pass);
            }
            self.counts.dispatches += pass.dispatches;
            if !label.plan.sorts {
                self.counts.dispatches_without_sort += pass.dispatches;
                self.counts.ticks_without_sort += u64::from(stage == Stage::Integrate);
            }
        });
    }

    /// Starts to read what `sources` picks, after all work started so far.
    fn read<const N: usize>(&mut self, sources: fn(&Buffers) -> [&wgpu::Buffer; N]) -> CheckedRead {
        self.submit_held();
        self.counts.submissions += 1;
        self.counter.read(&self.gpu, &sources(&self.buffers))
    }

    /// Learns from the finished parts, and adds their costs to their ticks.
    fn account(&mut self) -> Result<(), SimulationError> {
        for Cost { part, wall_ms, stage_ms, change } in self.submissions.take_costs()? {
            let label = part.label;
            if let Some(number) = label.plan.measure.filter(|_| label.is_first) {
                self.staleness.receive(number, change);
            }
            // A driver that reports no time at all would otherwise switch slicing off.
            let repulsion_ms = stage_ms.map(|stage_ms| stage_ms[Stage::Repulsion as usize]);
            let repulsion_ms = repulsion_ms.filter(|&ms| ms > 0.0);
            self.repulsion.observe(label.slice.visits, repulsion_ms.unwrap_or(wall_ms));

            let mut timing = TickTiming {
                tick: label.tick,
                ordinal: label.ordinal,
                started: label.started,
                tick_ms: stage_ms.map_or(wall_ms, |stage_ms| stage_ms.iter().sum()),
                stage_ms,
            };
            if let Some(earlier) = self.partial_timing.take()
                && !label.is_first
            {
                timing.started = earlier.started;
                timing.tick_ms += earlier.tick_ms;
                timing.stage_ms =
                    (timing.stage_ms.zip(earlier.stage_ms)).map(|(later, earlier)| {
                        std::array::from_fn(|stage| earlier[stage] + later[stage])
                    });
            }
            if label.plan.measure.is_some_and(|number| self.staleness.is_current(number)) {
                self.tick_ms = Some(if repulsion_ms.is_some() { timing.tick_ms } else { wall_ms });
            }
            match part.stages.contains(&Stage::Integrate) {
                true => self.timings.push(timing),
                false => self.partial_timing = Some(timing),
            }
        }
        Ok(())
    }
}

fn vectors(records: &[[f32; 4]]) -> Vec<Vec3> {
    records.iter().map(|record| Vec3::from_slice(record)).collect()
}

impl Backend for GpuBackend {
    fn advance(&mut self, tick: &Tick) -> Result<Advance, SimulationError> {
        (self.forces_read, self.velocities_read) = (None, None);
        self.start_part(tick, true)
    }

    fn is_idle(&mut self) -> Result<bool, SimulationError> {
        self.submit_held();
        self.gpu.collect()?;
        Ok(self.submissions.in_flight().next().is_none())
    }

    fn place(&mut self, node: usize, position: Option<Vec3>, pinned: bool) {
        self.submit_held();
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
        self.expect_change();
        self.gpu.queue().write_buffer(
            &self.buffers.constraints,
            0,
            bytemuck::cast_slice(constraints),
        );
    }

    fn set_charge(&mut self, node: usize, charge: f32) {
        self.expect_change();
        let offset = node as u64 * RECORD_BYTES + size_of::<Vec3>() as u64;
        self.gpu.queue().write_buffer(&self.buffers.bodies, offset, bytemuck::bytes_of(&charge));
    }

    fn set_extra_springs(&mut self, springs: Vec<ExtraSpring>) {
        self.submit_held();
        self.unfinished = None;
        self.springs.set_extra(&self.gpu, &springs);
    }

    fn set_motions(&mut self, motions: &[Vec4]) {
        self.submit_held();
        self.gpu.queue().write_buffer(&self.buffers.motions, 0, bytemuck::cast_slice(motions));
    }

    fn poll_velocities(&mut self) -> Result<Option<Vec<Vec3>>, SimulationError> {
        if self.velocities_read.is_none() {
            self.velocities_read = Some(self.read(|buffers| [&buffers.motions]));
        }
        self.counter.take(&mut self.velocities_read, &self.gpu, vectors)
    }

    fn request_positions(&mut self) {
        self.positions_read = Some(self.read(|buffers| [&buffers.bodies]));
    }

    fn take_positions(&mut self) -> Result<Option<Vec<Vec3>>, SimulationError> {
        self.counter.take(&mut self.positions_read, &self.gpu, vectors)
    }

    fn poll_forces(&mut self, tick: &Tick) -> Result<Option<Forces>, SimulationError> {
        if self.forces_read.is_none() && self.start_part(tick, false)? == Advance::Tick {
            self.forces_read = Some(self.read(|buffers| [&buffers.fields, &buffers.pulls]));
        }
        self.counter.take(&mut self.forces_read, &self.gpu, |records| {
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
        // The device keeps a failure for its next check.
        let _ = self.account();
        std::mem::take(&mut self.timings)
    }

    fn work_counts(&self) -> Option<WorkCounts> {
        Some(self.counts)
    }

    fn position_buffer(&self, nodes: Option<&[u32]>) -> Option<wgpu::Buffer> {
        let bodies = &self.buffers.bodies;
        Some(nodes.map_or_else(|| bodies.clone(), |nodes| picked(&self.gpu, bodies, nodes)))
    }

    fn awaited_submission(&self) -> Option<wgpu::SubmissionIndex> {
        let reads =
            self.forces_read.iter().chain(&self.positions_read).chain(&self.velocities_read);
        self.submissions.in_flight().chain(reads.filter_map(CheckedRead::awaited)).next().cloned()
    }
}
