//! A tick on the processor.

use std::sync::Arc;

use glam::{Vec3, Vec4};
use web_time::Instant;

use super::bodies::{Bodies, WINDOW};
use super::integrate::{self, Loads};
use super::lanes::{LANES, Packet};
use super::repulsion::{self, BLOCK, Walks};
use super::rows::Rows;
use super::sort::Sort;
use super::tree::Tree;
use super::{Cpu, springs};
use crate::physics::{
    Advance, Backend, Clock, ExtraSpring, Forces, NodeConstraint, STALENESS_LIMIT, SimulationError,
    Stage, System, Tick, TickTiming,
};

/// Repulsion returns to the caller after about this many node–cell pairs per thread.
const VISITS_PER_SLICE: f64 = 2e8;
/// A smaller graph fits the cache in any order, so its ranks are assigned only once.
const MIN_NODES_TO_RERANK: usize = 30_000;
/// Assigning ranks costs a few ticks, so it waits for this many sorts.
const MIN_SORTS_PER_RANKING: u32 = 24;

/// A new node lies anywhere on the curve and swells its cells, so this many call for a sort.
const NEW_NODES_PER_SORT: f32 = 16.0;

/// A tick whose repulsion is not complete.
struct Unfinished {
    tick: Tick,
    next_place: usize,
}

/// The back end for `D` dimensions.
pub(crate) struct CpuBackend<const D: usize> {
    cpu: Cpu,
    clock: Clock,
    system: Arc<System>,
    bodies: Bodies,
    /// Empty until the first sort has assigned the ranks.
    rows: Vec<Rows>,
    /// The rank at each place.
    order: Vec<u32>,
    place_of_rank: Vec<u32>,
    sort: Sort,
    staleness: f32,
    sorts_since_ranking: u32,
    tree: Tree,
    walks: Walks<D>,
    fields_by_place: Vec<Vec4>,
    pulls: Vec<Packet>,
    extra_springs: Vec<ExtraSpring>,
    interactions: u64,
    unfinished: Option<Unfinished>,
    started: Instant,
    stage_ms: [f64; Stage::ALL.len()],
    timings: Vec<TickTiming>,
    snapshot: Option<Vec<Vec3>>,
}

impl<const D: usize> CpuBackend<D> {
    pub fn new(cpu: Cpu, clock: Clock, system: &Arc<System>, positions: &[Vec3]) -> Self {
        let bodies = Bodies::new(system, positions);
        let padded = bodies.points.len();
        Self {
            cpu,
            clock,
            system: Arc::clone(system),
            bodies,
            rows: Vec::new(),
            order: (0..positions.len() as u32).collect(),
            place_of_rank: vec![0; padded],
            sort: Sort::default(),
            staleness: STALENESS_LIMIT,
            sorts_since_ranking: 0,
            tree: Tree::new(positions.len()),
            walks: Walks::default(),
            fields_by_place: vec![Vec4::ZERO; padded],
            pulls: vec![Packet::default(); padded / LANES],
            extra_springs: Vec::new(),
            interactions: 0,
            unfinished: None,
            started: clock(),
            stage_ms: Default::default(),
            timings: Vec::new(),
            snapshot: None,
        }
    }

    fn timed(&mut self, stage: Stage, work: impl FnOnce(&mut Self)) {
        let started = (self.clock)();
        work(self);
        self.stage_ms[stage as usize] += ((self.clock)() - started).as_secs_f64() * 1e3;
    }

    /// Works towards the forces of `tick`, and says whether they are complete.
    fn find_forces(&mut self, tick: &Tick) -> bool {
        let first = match self.unfinished.take().filter(|begun| tick.repels_like(&begun.tick)) {
            Some(begun) => begun.next_place,
            None => self.begin(tick),
        };
        let threads = rayon::current_num_threads();
        let affordable =
            VISITS_PER_SLICE * threads as f64 / tick.expected_visits(self.order.len(), D);
        let end = self
            .fields_by_place
            .len()
            .min(first + (affordable as usize / BLOCK).max(2 * threads) * BLOCK);
        self.timed(Stage::Repulsion, |this| {
            this.interactions += repulsion::run::<D>(
                this.cpu,
                &this.tree,
                tick,
                first..end,
                &this.walks,
                &mut this.fields_by_place,
            );
        });
        if end < self.fields_by_place.len() {
            self.unfinished = Some(Unfinished { tick: tick.clone(), next_place: end });
            return false;
        }
        self.timed(Stage::Springs, |this| {
            springs::run::<D>(this.cpu, &this.rows, &this.bodies.points, tick, &mut this.pulls);
            springs::add_extra(&this.extra_springs, &this.bodies, tick, &mut this.pulls);
        });
        true
    }

    /// Builds the tree, again after a sort if its boxes show the order to be stale. Returns the first place.
    fn begin(&mut self, tick: &Tick) -> usize {
        (self.started, self.stage_ms, self.interactions) = ((self.clock)(), Default::default(), 0);
        let build = |this: &mut Self| {
            this.tree.build(&this.bodies.points, &this.order, tick);
            this.staleness += this.tree.take_change();
        };
        self.timed(Stage::Tree, build);
        if self.staleness >= STALENESS_LIMIT {
            self.timed(Stage::Sort, Self::sort);
            self.timed(Stage::Tree, build);
            self.staleness = 0.0;
        }
        0
    }

    fn sort(&mut self) {
        if !self.tree.is_flat() {
            self.sort.run::<D>(self.cpu, &self.tree, &mut self.order);
        }
        self.sorts_since_ranking += 1;
        if self.rows.is_empty() || self.ranks_are_scattered() {
            self.rows.clear();
            self.bodies.assign_ranks(&mut self.order, &self.system.adjacency);
            self.rows = Rows::of_each_window(&self.system, &self.bodies);
            self.sorts_since_ranking = 0;
        }
        for (&rank, place) in self.order.iter().zip(0..) {
            self.place_of_rank[rank as usize] = place;
        }
    }

    /// Whether most neighbours on the curve are stored far apart.
    fn ranks_are_scattered(&self) -> bool {
        if self.order.len() < MIN_NODES_TO_RERANK
            || self.sorts_since_ranking < MIN_SORTS_PER_RANKING
        {
            return false;
        }
        let sample = self.order.windows(2).step_by(64);
        sample.clone().filter(|pair| pair[0].abs_diff(pair[1]) as usize > 16 * WINDOW).count()
            > sample.len() / 2
    }

    fn move_nodes(&mut self, tick: &Tick) {
        self.timed(Stage::Integrate, |this| {
            let loads = Loads {
                fields_by_place: &this.fields_by_place,
                place_of_rank: &this.place_of_rank,
                pulls: &this.pulls,
            };
            integrate::run::<D>(this.cpu, &loads, tick, &mut this.bodies);
        });
        let (started, stage_ms) = (self.started, self.stage_ms);
        self.timings.push(TickTiming {
            tick: tick.number,
            ordinal: tick.ordinal,
            started,
            tick_ms: stage_ms.iter().sum(),
            stage_ms: Some(stage_ms),
        });
    }
}

impl<const D: usize> Backend for CpuBackend<D> {
    fn advance(&mut self, tick: &Tick) -> Result<Advance, SimulationError> {
        let is_parallel = self.order.len() > 2 * BLOCK;
        let mut work = || self.find_forces(tick).then(|| self.move_nodes(tick)).is_some();
        // Entering the pool once per tick spares each stage the wait for a sleeping thread.
        let is_complete = if is_parallel { rayon::scope(|_| work()) } else { work() };
        Ok(if is_complete { Advance::Tick } else { Advance::Slice })
    }

    fn place(&mut self, node: usize, position: Option<Vec3>, pinned: bool) {
        self.bodies.place(node, position, pinned);
    }

    fn set_constraints(&mut self, constraints: &[NodeConstraint]) {
        self.bodies.set_constraints(constraints);
    }

    fn set_charge(&mut self, node: usize, charge: f32) {
        let point = &mut self.bodies.points[self.bodies.rank_of_node[node] as usize];
        if std::mem::replace(&mut point.w, charge) == 0.0 {
            self.staleness += STALENESS_LIMIT / NEW_NODES_PER_SORT;
        }
    }

    fn set_extra_springs(&mut self, springs: Vec<ExtraSpring>) {
        self.extra_springs = springs;
    }

    fn set_motions(&mut self, motions: &[Vec4]) {
        motions.iter().enumerate().for_each(|(node, &motion)| self.bodies.set_motion(node, motion));
    }

    fn poll_velocities(&mut self) -> Result<Option<Vec<Vec3>>, SimulationError> {
        Ok(Some(self.bodies.vectors_by_node(&self.bodies.motions)))
    }

    fn position(&self, node: usize) -> Option<Vec3> {
        Some(self.bodies.points[self.bodies.rank_of_node[node] as usize].truncate())
    }

    fn request_positions(&mut self) {
        self.snapshot = Some(self.bodies.by_node(|rank| self.bodies.points[rank].truncate()));
    }

    fn take_positions(&mut self) -> Result<Option<Vec<Vec3>>, SimulationError> {
        Ok(self.snapshot.take())
    }

    fn poll_forces(&mut self, tick: &Tick) -> Result<Option<Forces>, SimulationError> {
        self.unfinished = None;
        while !self.find_forces(tick) {}
        let count = self.order.len() as f64;
        Ok(Some(Forces {
            repulsion: self
                .bodies
                .by_node(|rank| self.fields_by_place[self.place_of_rank[rank] as usize].truncate()),
            attraction: self.bodies.vectors_by_node(&self.pulls),
            // The padding is counted by the walks, so cap the figure at the number of real nodes.
            interactions_per_node: (self.interactions as f64 / count).min(count),
        }))
    }

    fn take_timings(&mut self) -> Vec<TickTiming> {
        std::mem::take(&mut self.timings)
    }
}
