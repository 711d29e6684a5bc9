//! A layout in motion, addressed by ids.

use std::fmt::Display;
use std::path::Path;
use std::sync::Arc;

use super::edits::{EdgeChange, Edits, NodeChange};
use super::{Engine, Error, Layout};
use crate::graph::Graph;
use crate::physics::{FARTHEST, MAX_AMOUNT, MIN_LENGTH, Settings, TickTiming};
use crate::simulation::{self, Recorder, RunFacts};

/// A smaller graph is laid out on the CPU before a GPU would have been opened.
const MIN_NODES_FOR_A_GPU: usize = 5000;

/// A layout in motion: step it, watch it, retune it, and change its graph while it runs.
///
/// ```
/// use springloom::{Graph, Settings, Simulation};
///
/// let mut simulation = Simulation::new(Graph::from_pairs([("a", "b")]), Settings::default())?;
/// simulation.run()?;
///
/// simulation.add_edge("b", "c");
/// simulation.pin("a", [0.0, 0.0, 0.0])?;
/// simulation.retune(simulation.settings().clone().charge(3.0))?;
/// while !simulation.is_at_rest() {
///     simulation.step()?;
/// }
/// let layout = simulation.layout()?;
/// assert_eq!(layout.position("a"), Some([0.0, 0.0, 0.0]));
/// assert!(layout.distance("a", "c") > layout.distance("a", "b"));
/// # Ok::<(), springloom::Error>(())
/// ```
///
/// Changes to nodes and edges take effect together at the next step, and wake a layout at rest.
/// That step takes time in proportion to the whole graph, so make many changes between two steps.
/// The run then goes on to rest, whatever [`Settings::ticks`](Settings#structfield.ticks) said.
pub struct Simulation {
    graph: Arc<Graph>,
    inner: simulation::Simulation,
    edits: Edits,
    recorder: Option<Recorder>,
}

impl Simulation {
    /// Places the nodes at their start, on [`Engine::auto`], or on the CPU if the graph is small.
    ///
    /// # Errors
    /// If a setting is beyond its limits, names an attribute that does not serve, or asks for given
    /// positions that the graph does not have.
    pub fn new(graph: Graph, settings: Settings) -> Result<Self, Error> {
        let engine =
            if graph.node_count() < MIN_NODES_FOR_A_GPU { Engine::cpu() } else { Engine::auto() };
        Self::on(engine, graph, settings)
    }

    /// The same on an engine of your choice.
    ///
    /// # Errors
    /// Also if the graph is too large for the device.
    pub fn on(engine: Engine, graph: Graph, settings: Settings) -> Result<Self, Error> {
        let inner = simulation::Simulation::new(&graph, settings, engine.0)?;
        Ok(Self { graph: Arc::new(graph), inner, edits: Edits::default(), recorder: None })
    }

    /// Runs one tick, or at rest nothing. On a GPU the work goes on after the call.
    ///
    /// # Errors
    /// If the device fails, or timings cannot be written.
    pub fn step(&mut self) -> Result<(), Error> {
        self.apply_edits()?;
        while !self.inner.is_at_rest() && !self.inner.step()? {}
        if self.inner.is_at_rest() {
            self.inner.wait()?;
        }
        self.record()
    }

    /// Steps until the run ends.
    ///
    /// # Errors
    /// As [`Self::step`].
    pub fn run(&mut self) -> Result<(), Error> {
        self.run_while(|_| true)
    }

    /// Steps until the run ends or `goes_on` says to stop, which it is asked before each tick.
    /// It may look at the layout, or change it. A stopped run can be taken up again.
    ///
    /// ```
    /// # use springloom::{Graph, GraphKind, Settings, Simulation};
    /// # let mut simulation = Simulation::new(Graph::generate(GraphKind::Grid, 100, 1)?, Settings::default())?;
    /// simulation.run_while(|simulation| simulation.progress() < 0.5)?;
    /// assert!(!simulation.is_at_rest());
    /// # Ok::<(), springloom::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::step`].
    pub fn run_while(&mut self, mut goes_on: impl FnMut(&mut Self) -> bool) -> Result<(), Error> {
        while !self.is_at_rest() && goes_on(self) {
            self.step()?;
        }
        Ok(())
    }

    /// The graph and its positions as they are now. On a GPU this waits for the device.
    ///
    /// # Errors
    /// If the device fails.
    pub fn layout(&mut self) -> Result<Layout, Error> {
        self.apply_edits()?;
        let positions = self.inner.positions()?;
        Ok(Layout {
            graph: Arc::clone(&self.graph),
            positions,
            dimensions: self.inner.system().dimensions,
        })
    }

    /// The graph that is being simulated, without the changes that wait for the next step.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Ticks on the full graph. Those of a multilevel start's coarse levels do not count.
    pub fn ticks(&self) -> u64 {
        self.inner.ticks()
    }

    /// About how much of the run is done, from 0 to 1.
    pub fn progress(&self) -> f32 {
        self.inner.progress()
    }

    /// Whether the run has ended, and no change is waiting.
    pub fn is_at_rest(&self) -> bool {
        self.edits.is_empty() && self.inner.is_at_rest()
    }

    /// Whether it ended because the movement died down, rather than at a limit of ticks.
    pub fn is_settled(&self) -> bool {
        self.edits.is_empty() && self.inner.is_settled()
    }

    /// The settings in force.
    pub fn settings(&self) -> &Settings {
        self.inner.settings()
    }

    /// Changes the settings from the next tick on, and wakes a layout at rest. The start, the
    /// dimensions and the columns stay as they were, and the run goes on to rest whatever `ticks` says.
    ///
    /// # Errors
    /// If a setting is beyond its limits.
    pub fn retune(&mut self, settings: Settings) -> Result<(), Error> {
        let Settings { start, dimensions, columns, .. } = self.settings().clone();
        Ok(self.inner.set_settings(Settings { start, dimensions, columns, ..settings })?)
    }

    /// Runs again from full heat, from where the nodes are.
    pub fn reheat(&mut self) {
        self.inner.reheat();
    }

    /// Alternates free and damped motion before cooling again, to leave a local minimum.
    pub fn shake(&mut self) {
        self.inner.shake();
    }

    /// Where the simulation runs now.
    pub fn engine(&self) -> Engine {
        Engine(self.inner.engine().clone())
    }

    /// What went wrong without ending the run, since the last call.
    pub fn take_warnings(&mut self) -> Vec<String> {
        self.inner.take_warnings()
    }

    /// The costs of the ticks that have finished since the last call; of the latest 4,096 at most.
    /// While they are recorded to a file, that takes them.
    pub fn take_timings(&mut self) -> Vec<TickTiming> {
        if self.recorder.is_some() { Vec::new() } else { self.inner.take_timings() }
    }

    /// Records the cost of each tick on the full graph from now on: as a table if `path` ends in
    /// `.csv`, or as a trace that Perfetto opens if it ends in `.json`.
    ///
    /// # Errors
    /// If the name has another ending, or the file cannot be made.
    pub fn record_timings(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.finish_recording()?;
        self.inner.take_timings();
        let facts = RunFacts::of(&self.inner);
        self.recorder = Some(Recorder::create(path.as_ref(), facts).map_err(Error::recording)?);
        Ok(())
    }

    /// Completes the file of timings. Dropping the simulation does too, but cannot report a failure.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn finish_recording(&mut self) -> Result<(), Error> {
        self.inner.wait()?;
        self.record()?;
        self.recorder.take().map_or(Ok(()), |recorder| recorder.finish().map_err(Error::recording))
    }

    fn record(&mut self) -> Result<(), Error> {
        let Some(recorder) = &mut self.recorder else { return Ok(()) };
        let timings = self.inner.take_timings();
        recorder.record_ticks(&self.inner, &timings).map_err(Error::recording)
    }

    /// The positions on the device, to draw from: a storage buffer of one `vec4<f32>` per node of
    /// [`Self::graph`], whose `w` is private. `None` on the CPU, and while a multilevel start is on its
    /// coarse levels. A step may replace the buffer, so ask again after each.
    #[cfg(feature = "gpu")]
    pub fn position_buffer(&self) -> Option<wgpu::Buffer> {
        self.inner.position_buffer()
    }
}

/// Changing the graph.
impl Simulation {
    /// Adds a node, unless there is one with this id. It starts among its neighbours.
    pub fn add_node(&mut self, id: impl Display) {
        self.edits.find_or_add(&self.graph, id.to_string());
    }

    /// Links two nodes unless they are linked, and adds either if it is new.
    pub fn add_edge(&mut self, source: impl Display, target: impl Display) {
        let ends = [source.to_string(), target.to_string()]
            .map(|id| self.edits.find_or_add(&self.graph, id));
        if ends[0] != ends[1] && !self.edits.are_linked(&self.graph, ends) {
            self.edits.edge(ends).added = Some(ends);
        }
    }

    /// Removes a node and its edges.
    ///
    /// # Errors
    /// If there is no such node.
    pub fn remove_node(&mut self, id: impl Display) -> Result<(), Error> {
        self.node(id).map(|node| node.is_removed = true)
    }

    /// Removes every edge between two nodes.
    ///
    /// # Errors
    /// If there is none.
    pub fn remove_edge(&mut self, one: impl Display, other: impl Display) -> Result<(), Error> {
        self.edge(one, other)
            .map(|edge| *edge = EdgeChange { is_removed: true, ..EdgeChange::default() })
    }

    /// Sets the factor on a node's charge.
    ///
    /// # Errors
    /// If there is no such node, or the factor is not from 0 to a million.
    pub fn set_charge(&mut self, id: impl Display, charge: f32) -> Result<(), Error> {
        let charge = checked("a charge", charge)?;
        self.node(id).map(|node| node.charge = Some(charge))
    }

    /// Sets the factor on the pull between two linked nodes.
    ///
    /// # Errors
    /// If they are not linked, or the factor is not from 0 to a million.
    pub fn set_stiffness(
        &mut self,
        one: impl Display,
        other: impl Display,
        stiffness: f32,
    ) -> Result<(), Error> {
        let stiffness = checked("a stiffness", stiffness)?;
        self.edge(one, other).map(|edge| edge.stiffness = Some(stiffness))
    }

    /// Sets the factor on the rest length between two linked nodes.
    ///
    /// # Errors
    /// If they are not linked, or the factor is not from 0 to a million.
    pub fn set_length(
        &mut self,
        one: impl Display,
        other: impl Display,
        length: f32,
    ) -> Result<(), Error> {
        let length = checked("a length", length)?.max(MIN_LENGTH);
        self.edge(one, other).map(|edge| edge.length = Some(length))
    }

    /// Puts a node at `position` and keeps it there.
    ///
    /// # Errors
    /// If there is no such node, or a coordinate is not within a billion of 0.
    pub fn pin(&mut self, id: impl Display, position: [f32; 3]) -> Result<(), Error> {
        if !position.iter().all(|coordinate| coordinate.abs() <= FARTHEST) {
            return Err(Error::InvalidArgument(format!(
                "a position must be within ±{FARTHEST:e}, not {position:?}"
            )));
        }
        self.node(id)
            .map(|node| (node.is_pinned, node.position) = (Some(true), Some(position.into())))
    }

    /// Lets a pinned node move again.
    ///
    /// # Errors
    /// If there is no such node.
    pub fn unpin(&mut self, id: impl Display) -> Result<(), Error> {
        self.node(id).map(|node| node.is_pinned = Some(false))
    }

    fn node(&mut self, id: impl Display) -> Result<&mut NodeChange, Error> {
        let id = id.to_string();
        let node = self.edits.find(&self.graph, &id).ok_or(Error::UnknownNode(id))?;
        Ok(self.edits.node(node))
    }

    fn edge(&mut self, one: impl Display, other: impl Display) -> Result<&mut EdgeChange, Error> {
        let (one, other) = (one.to_string(), other.to_string());
        let ends = self
            .edits
            .find(&self.graph, &one)
            .zip(self.edits.find(&self.graph, &other))
            .map(<[u32; 2]>::from);
        let ends = ends.filter(|&ends| self.edits.are_linked(&self.graph, ends));
        Ok(self.edits.edge(ends.ok_or(Error::UnknownEdge(one, other))?))
    }

    fn apply_edits(&mut self) -> Result<(), Error> {
        if self.edits.is_empty() {
            return Ok(());
        }
        // A sketch is no place to go on from, so an unfolding graph finishes its coarse levels first.
        self.inner.unfold()?;
        let positions = self.inner.positions()?;
        self.record()?;
        let (graph, system, positions) =
            std::mem::take(&mut self.edits).apply(&self.graph, self.inner.system(), &positions);
        self.graph = Arc::new(graph);
        Ok(self.inner.replace_system(system, &positions)?)
    }
}

impl std::fmt::Debug for Simulation {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Simulation");
        fields
            .field("nodes", &self.graph.node_count())
            .field("ticks", &self.ticks())
            .finish_non_exhaustive()
    }
}

fn checked(what: &str, factor: f32) -> Result<f32, Error> {
    let refusal =
        || Error::InvalidArgument(format!("{what} must be from 0 to {MAX_AMOUNT}, not {factor}"));
    (0.0..=MAX_AMOUNT).contains(&factor).then_some(factor).ok_or_else(refusal)
}
