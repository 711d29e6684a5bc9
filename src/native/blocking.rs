//! The calls that wait for the GPU, and read the system's clock: loops over the core's polls.

use std::time::Instant;

use crate::graph::Graph;
use crate::physics::Settings;
use crate::session::{Error, Hardware, Layout, Session, Status, View};
use crate::simulation::{Engine, Run};

/// Lays `graph` out with the default settings, on the engine that [`Session::new`] picks.
///
/// # Errors
/// None are known with the default settings; the result leaves room for them.
pub fn layout(graph: &Graph) -> Result<Layout, Error> {
    layout_with(graph, Settings::default())
}

/// The same with settings of your own.
///
/// ```
/// use springloom::{Dimensions, Graph, GraphKind, Settings};
///
/// let graph = Graph::generate(GraphKind::Grid3d, 27, 1)?;
/// let layout = springloom::layout_with(&graph, Settings::default().dimensions(Dimensions::Three))?;
/// assert!(layout.positions().any(|(_, [_, _, z])| z.abs() > 1.0));
/// # Ok::<(), springloom::Error>(())
/// ```
///
/// # Errors
/// If a setting is beyond its limits, or names an attribute that does not serve.
pub fn layout_with(graph: &Graph, settings: Settings) -> Result<Layout, Error> {
    let mut session = Session::new(graph.clone(), settings)?;
    session.run()?;
    session.layout()
}

impl Default for Hardware {
    /// [`Hardware::new`] with the system's clock.
    fn default() -> Self {
        Self::new(Instant::now)
    }
}

impl Engine {
    /// A hardware GPU, else the CPU. If the device cannot be opened, is too small for the graph,
    /// gets its first forces wrong or is lost, the CPU goes on, and [`Session::take_warnings`] says so.
    pub fn auto() -> Self {
        pollster::block_on(Hardware::default().engine(true)).unwrap_or_else(|_| Self::cpu())
    }

    /// SIMD on the threads of the current rayon pool.
    pub fn cpu() -> Self {
        Hardware::default().cpu_engine
    }

    /// The WGSL shaders on the best adapter, a software one included.
    ///
    /// # Errors
    /// If there is no adapter, or it cannot be opened.
    #[cfg(feature = "gpu")]
    pub fn gpu() -> Result<Self, Error> {
        pollster::block_on(Hardware::default().backend(crate::session::Backend::Gpu).engine(true))
    }

    /// The WGSL shaders on a device of your own, so that you can draw from
    /// [`Session::position_buffer`].
    ///
    /// The device needs wgpu's default limits or better. With `TIMESTAMP_QUERY` the stages are timed.
    /// Its error handlers stay yours.
    #[cfg(feature = "gpu")]
    pub fn on_device(adapter: &wgpu::Adapter, device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        let gpu = crate::backend::gpu::Gpu::adopt(adapter.clone(), device.clone(), queue.clone());
        Self::cpu().with_gpu(gpu, false)
    }
}

/// Calls that wait for the GPU. A browser does not have them.
impl Session {
    /// Places the nodes at their start, on a hardware GPU if the graph is large, else on the CPU.
    ///
    /// # Errors
    /// If a setting is beyond its limits, names an attribute that does not serve, or asks for given
    /// positions that the graph does not have.
    pub fn new(graph: Graph, settings: Settings) -> Result<Self, Error> {
        Self::with_view(graph, View::default().settings(settings), &Hardware::default())
    }

    /// The same on an engine of your choice.
    ///
    /// # Errors
    /// Also if the graph is too large for the device.
    pub fn on(engine: Engine, graph: Graph, settings: Settings) -> Result<Self, Error> {
        Self::start(graph, View::default().settings(settings), engine)
    }

    /// [`Self::open`], waited for.
    ///
    /// # Errors
    /// As there.
    pub fn with_view(graph: Graph, view: View, hardware: &Hardware) -> Result<Self, Error> {
        pollster::block_on(Self::open(graph, view, hardware))
    }

    /// Runs one tick, or at rest nothing. On a GPU the work goes on after the call; unless the device
    /// is your own, it may first wait for a few more ticks, or for a call that needs its result.
    ///
    /// # Errors
    /// If the device fails, or timings cannot be written.
    pub fn step(&mut self) -> Result<(), Error> {
        self.wait_for_changes()?;
        let steps = self.steps;
        while self.steps == steps {
            match self.poll()? {
                Status::Working => {}
                Status::Waiting => wait_for_device(&self.run),
                Status::Done => return Ok(()),
            }
        }
        // Whether that tick ended the run is known only once its positions are.
        self.wait_for(|session| Ok(session.poll_changes()?.then_some(())))?;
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
    /// # use springloom::{Graph, GraphKind, Session, Settings};
    /// # let mut session = Session::new(Graph::generate(GraphKind::Grid, 100, 1)?, Settings::default())?;
    /// session.run_while(|session| session.progress() < 0.5)?;
    /// assert!(!session.is_at_rest());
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
        self.wait_for_changes()?;
        self.wait_for(Self::poll_layout)
    }

    /// Applies the edits and requests that are waiting, for which an unfolding graph unfolds first.
    fn wait_for_changes(&mut self) -> Result<(), Error> {
        if self.has_edits() {
            self.unfold()?;
        }
        self.wait_for(|session| Ok(session.poll_changes()?.then_some(())))
    }

    /// Runs the coarse levels that are left.
    pub(super) fn unfold(&mut self) -> Result<(), Error> {
        while !self.run.is_on_full_graph() {
            self.wait_for(|session| {
                let has_unfolded = session.run.poll_pending()? && session.run.is_on_full_graph();
                Ok((has_unfolded || session.tick()? == Status::Working).then_some(()))
            })?;
        }
        Ok(())
    }

    pub(super) fn wait_until_idle(&mut self) -> Result<(), Error> {
        self.wait_for(|session| Ok(session.run.backend.is_idle()?.then_some(())))
    }

    /// Calls `poll` until it yields something.
    pub(super) fn wait_for<T>(
        &mut self,
        mut poll: impl FnMut(&mut Self) -> Result<Option<T>, Error>,
    ) -> Result<T, Error> {
        loop {
            match poll(self)? {
                Some(result) => return Ok(result),
                None => wait_for_device(&self.run),
            }
        }
    }
}

/// Waits for the oldest unfinished work, which is short. wgpu holds a lock meanwhile that presenting
/// needs, so a device that also draws gets a nap instead. A timeout would not do: wgpu panics if
/// another thread polls as it runs out.
pub(crate) fn wait_for_device(#[cfg_attr(not(feature = "gpu"), expect(unused))] run: &Run) {
    #[cfg(feature = "gpu")]
    if let Some(gpu) = run.backend.engine().gpu.as_ref().filter(|gpu| !gpu.is_drawn_with())
        && let Some(submission) = run.backend.inner().and_then(|inner| inner.awaited_submission())
    {
        // The device keeps a failure, and the next poll reports it.
        let _ =
            gpu.poll(wgpu::PollType::Wait { submission_index: Some(submission), timeout: None });
        return;
    }
    std::thread::sleep(std::time::Duration::from_micros(200));
}
