//! The session: starting it, moving it on, steering it, and reading its layout.

use std::collections::VecDeque;
use std::fmt;
use std::sync::Arc;

use glam::Vec3;

use super::edits::Edits;
use super::error::Error;
use super::hardware::Hardware;
use super::layout::Layout;
use super::patched::Patched;
use super::plan::{Outcome, Plan};
use super::recording::Recorder;
use super::tries::{Next, Tries};
use super::view::{View, Viewpoint};
use crate::graph::Graph;
use crate::physics::{Advance, Settings};
use crate::scene::Style;
use crate::simulation::{Engine, Run, remove_overlaps};

/// What a call to [`Session::poll`] found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Some work was done, and there may be more. Poll again at once.
    Working,
    /// The GPU is busy. Poll again in a moment.
    Waiting,
    /// The layout is at rest, and the GPU idle.
    Done,
}

/// A change that needs the present positions, which a GPU takes a while to hand back.
pub(super) enum Request {
    Engine(Engine),
    /// With a radius for each node of the run.
    RemoveOverlaps(Vec<f32>),
    /// For edits that came before an earlier request had ended the run.
    Wake,
}

impl Request {
    /// For a run whose nodes had the numbers in `kept`.
    pub fn renumber(&mut self, kept: &[u32]) {
        if let Self::RemoveOverlaps(radii) = self {
            *radii =
                kept.iter().map(|&node| radii.get(node as usize).copied().unwrap_or(0.0)).collect();
        }
    }
}

/// A layout in motion: step it, watch it, retune it, and change its graph while it runs.
///
/// ```
/// use springloom::{Graph, Session, Settings};
///
/// let mut session = Session::new(Graph::from_pairs([("a", "b")]), Settings::default())?;
/// session.run()?;
///
/// session.add_edge("b", "c");
/// session.pin("a", [0.0, 0.0, 0.0])?;
/// session.retune(session.settings().clone().charge(3.0))?;
/// while !session.is_at_rest() {
///     session.step()?;
/// }
/// let layout = session.layout()?;
/// assert_eq!(layout.position("a"), Some([0.0, 0.0, 0.0]));
/// assert!(layout.distance("a", "c") > layout.distance("a", "b"));
/// # Ok::<(), springloom::Error>(())
/// ```
///
/// Changes to nodes and edges take effect together at the next step, and wake a layout at rest.
/// The other nodes keep moving. A few changes cost time in proportion to their number. The graph is
/// built anew only for the first of a series of new nodes, once the changes amount to a sixteenth of
/// it, a hundred ticks after the last, and when [`graph`](Self::graph) or a [`Layout`] is asked for.
/// The run then goes on to rest, whatever [`Settings::ticks`](Settings#structfield.ticks) said.
///
/// `new`, `step`, `run` and `layout` wait for the GPU. An event loop or a browser uses
/// [`open`](Self::open), [`poll`](Self::poll) and [`poll_layout`](Self::poll_layout) instead, which never wait.
pub struct Session {
    /// As it was last built, without `edits`.
    pub(super) graph: Graph,
    pub(crate) run: Run,
    pub(super) edits: Edits,
    pub(super) patched: Option<Patched>,
    pub(super) requests: VecDeque<Request>,
    style: Style,
    viewpoint: Option<Viewpoint>,
    /// Until the plan has been followed to its end.
    tries: Option<Tries>,
    outcome: Outcome,
    /// The radii to which the plan parted the nodes, until they move again.
    radii: Option<Arc<[f32]>>,
    pub(super) recorder: Option<Recorder>,
    /// Counts ticks and ends of tries, so that a caller can tell when a step is complete.
    pub(crate) steps: u64,
}

/// Starting and moving on.
impl Session {
    /// Picks a back end for `graph`, and places the nodes at their start.
    ///
    /// # Errors
    /// As [`Hardware::engine_for`] and [`Self::start`].
    pub async fn open(graph: Graph, view: View, hardware: &Hardware) -> Result<Self, Error> {
        let engine = hardware.engine_for(&graph).await?;
        Self::start(graph, view, engine)
    }

    /// The same on an engine that is open already.
    ///
    /// # Errors
    /// If a setting is beyond its limits, names an attribute that does not serve, or asks for given
    /// positions that the graph does not have; or if the graph is too large for the device.
    pub fn start(graph: Graph, view: View, engine: Engine) -> Result<Self, Error> {
        view.check(&graph)?;
        let View { settings, style, pins, viewpoint, is_at_rest } = view;
        let begin = if is_at_rest { Run::at_rest } else { Run::new };
        Ok(Self {
            run: begin(&graph, settings, &pins, engine)?,
            graph,
            edits: Edits::default(),
            patched: None,
            requests: VecDeque::new(),
            style,
            viewpoint,
            tries: None,
            outcome: Outcome::default(),
            radii: None,
            recorder: None,
            steps: 0,
        })
    }

    /// Follows `plan` from here on. The session is at rest only once the plan is complete.
    ///
    /// # Errors
    /// If the plan does not suit the graph or the settings.
    pub fn set_plan(&mut self, plan: Plan) -> Result<(), Error> {
        self.tries = Some(Tries::new(plan, &self.graph().clone(), &mut self.run)?);
        self.outcome = Outcome::default();
        Ok(())
    }

    /// Does the next piece of work: at most one tick, or one slice of a slow tick.
    ///
    /// ```
    /// use springloom::{Engine, Graph, Session, Status, View};
    ///
    /// let mut session = Session::start(Graph::from_pairs([(1, 2)]), View::default(), Engine::cpu())?;
    /// while session.poll()? != Status::Done {
    ///     // Handle events here.
    /// }
    /// assert!(session.poll_layout()?.is_some());
    /// # Ok::<(), springloom::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the device fails and the CPU may not take over, or timings cannot be written.
    pub fn poll(&mut self) -> Result<Status, Error> {
        let status = self.advance()?;
        self.record().map(|()| status)
    }

    fn advance(&mut self) -> Result<Status, Error> {
        if !self.poll_changes()? {
            return Ok(Status::Waiting);
        }
        if let Some(tries) = &mut self.tries {
            match tries.follow(&self.graph, &mut self.run, &mut self.outcome)? {
                Next::Tick => {}
                Next::Wait => return Ok(Status::Waiting),
                Next::Return => {
                    self.steps += 1;
                    return Ok(Status::Working);
                }
                Next::End { radii } => {
                    (self.tries, self.radii) = (None, radii.map(Arc::from));
                    if self.outcome.projected_along.is_some() {
                        // The saved camera looked at the layout in space.
                        self.viewpoint = None;
                    }
                }
            }
        }
        if self.run.has_ended() {
            return Ok(if self.run.backend.is_idle()? { Status::Done } else { Status::Waiting });
        }
        self.tick()
    }

    pub(crate) fn tick(&mut self) -> Result<Status, Error> {
        self.radii = None;
        let advance = self.run.advance()?;
        self.steps += u64::from(advance == Advance::Tick);
        Ok(if advance == Advance::Waiting { Status::Waiting } else { Status::Working })
    }

    /// Applies the changes that wait for the positions, and says whether none is left that could be.
    pub(crate) fn poll_changes(&mut self) -> Result<bool, Error> {
        if !self.poll_edits(self.tries.is_some() || !self.requests.is_empty())? {
            return Ok(false);
        }
        while !self.requests.is_empty() {
            let Some(mut ending) = self.run.poll_ending()? else { return Ok(false) };
            match self.requests.pop_front() {
                Some(Request::Engine(engine)) => {
                    if let Err(error) = self.run.backend.switch_to(engine) {
                        self.run.backend.warnings.push(error.to_string());
                    }
                }
                Some(Request::RemoveOverlaps(radii)) => {
                    remove_overlaps(&mut ending.positions, &radii, self.pins());
                    ending.is_settled = true;
                    self.run.end_as(ending)?;
                }
                Some(Request::Wake) => self.run.wake_after_edits(),
                None => {}
            }
        }
        Ok(self.run.poll_pending()?)
    }

    pub(super) fn wake_after_edits(&mut self) -> Result<(), Error> {
        self.radii = None;
        self.run.wake_after_edits();
        if !self.requests.is_empty() {
            self.requests.push_back(Request::Wake);
        }
        self.tries.as_mut().map_or(Ok(()), |tries| tries.start_over(&self.graph, &mut self.outcome))
    }

    /// Lets the work that was started end, without starting a tick. Says whether the GPU is idle.
    ///
    /// # Errors
    /// As [`Self::poll`].
    pub fn poll_idle(&mut self) -> Result<bool, Error> {
        Ok(self.poll_changes()? && self.run.backend.is_idle()?)
    }
}

/// Steering.
impl Session {
    /// Changes the settings from the next tick on, and wakes a layout at rest. The start, the
    /// dimensions and the columns stay as they were, and the run goes on to rest whatever `ticks` says.
    ///
    /// # Errors
    /// If a setting is beyond its limits.
    pub fn retune(&mut self, settings: Settings) -> Result<(), Error> {
        let Settings { start, dimensions, columns, .. } = self.settings().clone();
        Ok(self.run.set_settings(Settings { start, dimensions, columns, ..settings })?)
    }

    /// Begins anew with `settings`, whose start and dimensions count too. The columns and pins stay.
    ///
    /// # Errors
    /// If a setting is beyond its limits, or asks for given positions that the graph does not have.
    pub fn restart(&mut self, settings: Settings) -> Result<(), Error> {
        settings.validate()?;
        self.radii = None;
        if self.patched.is_some() {
            self.rebuild(self.run.backend.last_motion(), 0)?;
        }
        Ok(self.run.restart(Settings { columns: self.settings().columns.clone(), ..settings })?)
    }

    /// Runs again from full heat, from where the nodes are.
    pub fn reheat(&mut self) {
        self.run.reheat();
    }

    /// Alternates free and damped motion before cooling again, to leave a local minimum.
    pub fn shake(&mut self) {
        self.run.shake();
    }

    /// Keeps the node with this number at `position` until it is released. In a layout at rest, only
    /// its surroundings follow. Here and below, a number that [`Self::graph`] lacks is ignored.
    pub fn drag(&mut self, node: usize, position: [f32; 3]) {
        self.in_run([node]).into_iter().for_each(|node| self.run.drag(node, position.into()));
    }

    /// Lets a dragged node move again, unless it is pinned.
    pub fn release(&mut self, node: usize) {
        self.in_run([node]).into_iter().for_each(|node| self.run.release(node));
    }

    /// Pins the nodes with these numbers where they are, or frees them. Neither wakes the layout.
    pub fn set_pinned(&mut self, nodes: impl IntoIterator<Item = usize>, is_pinned: bool) {
        let nodes = self.in_run(nodes);
        let Some(patched) = &mut self.patched else { return self.run.set_pinned(nodes, is_pinned) };
        let (edits, graph, system) = (&mut self.edits, &self.graph, self.run.system());
        let pin = |node| patched.set_pinned(edits, graph, system, node as u32, is_pinned);
        let nodes: Vec<_> = nodes.into_iter().map(pin).collect();
        self.run.patch(&nodes, &[], Default::default());
    }

    /// Wakes the layout for these nodes alone; all others stay put until the next retune or reheat.
    pub fn settle_only(&mut self, nodes: impl IntoIterator<Item = usize>) {
        self.run.settle_only(self.in_run(nodes));
    }

    /// Ends the run, and moves the nodes apart until their discs do not overlap. `radii` are in
    /// layout units, one for each node.
    ///
    /// # Errors
    /// If there are too few or too many, or one is not from 0 to a billion.
    pub fn remove_overlaps(&mut self, radii: Vec<f32>) -> Result<(), Error> {
        let are_sound = radii.iter().all(|radius| (0.0..=1e9).contains(radius));
        if radii.len() != self.counts().0 || !are_sound {
            return Err(Error::InvalidArgument("each node needs a radius from 0 to 1e9".into()));
        }
        let mut by_run_node = vec![0.0; self.run.system().node_count()];
        for (node, radius) in self.in_run(0..radii.len()).into_iter().zip(radii) {
            by_run_node[node] = radius;
        }
        self.requests.push_back(Request::RemoveOverlaps(by_run_node));
        Ok(())
    }

    /// Goes on elsewhere, from the same positions. If that fails, there is a warning and no change.
    pub fn set_engine(&mut self, engine: Engine) {
        self.requests.push_back(Request::Engine(engine));
    }

    /// Sets how pictures of the layout look.
    ///
    /// # Errors
    /// If a factor is beyond its limits, or the graph lacks an attribute that is named.
    pub fn set_style(&mut self, style: Style) -> Result<(), Error> {
        super::view::check_style(&style, self.graph()).map(|()| self.style = style)
    }
}

/// Looking.
impl Session {
    /// The layout after all work started so far, or `None` while the GPU has yet to hand it back.
    ///
    /// # Errors
    /// As [`Self::poll`].
    pub fn poll_layout(&mut self) -> Result<Option<Layout>, Error> {
        let positions = if self.poll_changes()? { self.run.poll_positions()? } else { None };
        Ok(positions.map(|positions| self.layout_at(positions)))
    }

    /// Positions newer than those last returned, if any have arrived. Unlike [`Self::poll_layout`]
    /// it holds up no tick, so on a GPU they are a few ticks old.
    ///
    /// # Errors
    /// As [`Self::poll`].
    pub fn poll_snapshot(&mut self) -> Result<Option<Vec<[f32; 3]>>, Error> {
        Ok(self.run.poll_snapshot()?.map(|positions| bytemuck::cast_vec(self.of_graph(positions))))
    }

    /// The last layout that the GPU handed back, about a second old at most. It outlives the device.
    pub fn last_layout(&mut self) -> Layout {
        let positions = self.run.last_positions();
        self.layout_at(positions)
    }

    fn layout_at(&self, positions: Vec<Vec3>) -> Layout {
        let (view, radii) = (Some(Box::new(self.view())), self.radii.clone());
        Layout {
            view,
            radii,
            ..Layout::of(
                self.graph().clone(),
                self.of_graph(positions),
                self.run.system().dimensions,
            )
        }
    }

    /// The settings, style, pins and camera in force.
    pub fn view(&self) -> View {
        let pins = self.pins().iter().enumerate();
        View {
            settings: self.settings().clone(),
            style: self.style.clone(),
            pins: pins.filter_map(|(node, is_pinned)| is_pinned.then_some(node)).collect(),
            viewpoint: self.viewpoint,
            is_at_rest: self.is_at_rest(),
        }
    }

    /// The graph that is being simulated, without the changes that wait for the next step.
    pub fn graph(&self) -> &Graph {
        self.patched.as_ref().map_or(&self.graph, |patched| patched.graph(&self.graph))
    }

    /// The numbers of nodes and of edges in [`Self::graph`], without building it.
    pub(super) fn counts(&self) -> (usize, usize) {
        let built = (self.graph.node_count(), self.graph.edge_count());
        self.patched.as_ref().map_or(built, |patched| patched.counts(&self.graph))
    }

    /// The settings in force.
    pub fn settings(&self) -> &Settings {
        self.run.settings()
    }

    /// Whether each node is pinned.
    pub fn pins(&self) -> &[bool] {
        let system = self.run.system();
        self.patched.as_ref().map_or(&system.pinned, |patched| patched.pins(&self.graph, system))
    }

    /// The model in use and its constants, in a few words.
    pub fn describe_model(&self) -> String {
        self.run.describe()
    }

    /// Where the simulation runs now.
    pub fn engine(&self) -> Engine {
        self.run.backend.engine().clone()
    }

    /// Ticks on the full graph. Those of a multilevel start's coarse levels do not count.
    pub fn ticks(&self) -> u64 {
        self.run.ticks()
    }

    /// The same with those of the coarse levels.
    pub fn ticks_on_all_levels(&self) -> u64 {
        self.run.ticks_on_all_levels()
    }

    /// While a multilevel start unfolds, the number of nodes in the level that stands for the graph.
    pub fn coarse_node_count(&self) -> Option<usize> {
        self.run.coarse_node_count()
    }

    /// About how much of the run is done, from 0 to 1.
    pub fn progress(&self) -> f32 {
        self.run.progress()
    }

    /// Whether the run has ended, and no change or plan is waiting.
    pub fn is_at_rest(&self) -> bool {
        self.run.has_ended()
            && !self.edits.has_fresh()
            && self.requests.is_empty()
            && self.tries.is_none()
    }

    /// Whether it ended because the movement died down, rather than at a limit of ticks.
    pub fn is_settled(&self) -> bool {
        !self.edits.has_fresh() && self.run.is_settled()
    }

    /// What following the plan has yielded so far.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// What went wrong without ending the run, since the last call.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.run.backend.warnings)
    }

    /// The positions on the device, to draw from: a storage buffer of one `vec4<f32>` per node of
    /// [`Self::graph`], whose `w` is private. `None` on the CPU, and while a multilevel start is on its
    /// coarse levels. A step may replace the buffer, so ask again after each.
    #[cfg(feature = "gpu")]
    pub fn position_buffer(&self) -> Option<wgpu::Buffer> {
        let nodes = self.patched.as_ref().map(|patched| patched.kept(&self.graph));
        self.run.is_on_full_graph().then(|| self.run.backend.inner()?.position_buffer(nodes))?
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (nodes, ticks) = (self.counts().0, self.ticks());
        formatter
            .debug_struct("Session")
            .field("nodes", &nodes)
            .field("ticks", &ticks)
            .finish_non_exhaustive()
    }
}
