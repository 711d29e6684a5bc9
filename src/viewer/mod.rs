//! The window: a picture of the layout in motion, a panel of sliders, and timings.
//!
//! [`state::State`] is all that the user sees and changes, and knows no window. `app` joins it to
//! the display, and to the `worker` thread that runs the simulation.

mod actions;
mod app;
mod atlas;
mod canvas;
mod display;
mod document;
mod exploring;
mod export;
mod files;
mod growing;
mod help;
mod inspector;
mod labels;
mod legend;
mod measuring;
mod messages;
mod names;
mod node_list;
mod pace;
mod painter;
mod panel;
mod restyle;
mod search;
mod selection;
mod state;
mod style;
#[cfg(test)]
mod tests;
mod text;
mod timeline;
mod typesetter;
mod widgets;
mod worker;

use std::num::{NonZeroU32, NonZeroU64};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};

use winit::event_loop::{EventLoop, EventLoopProxy};

use crate::backend::cpu::Cpu;
use crate::physics::SimulationError;
use crate::render::TooLargeToDraw;
use crate::simulation::RecordingError;
pub(crate) use files::{Loader, Opening};
use messages::{Command, Event, Report};

/// Where the simulation starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Preference {
    /// On the drawing adapter if that is hardware or was named, else on the CPU.
    #[default]
    Auto,
    /// On the drawing adapter, whose failure ends the run.
    Gpu,
    Cpu,
}

/// How the window starts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// What the graph is called.
    pub title: String,
    pub adapter: Option<String>,
    pub preference: Preference,
    pub cpu: Cpu,
    /// In points.
    pub size: Option<[u32; 2]>,
    pub vsync: bool,
    /// Whether paths are asked for in the system's file dialog, where there is one.
    pub uses_system_dialogs: bool,
    /// `None` adapts to the time that ticks and frames take.
    pub ticks_per_frame: Option<NonZeroU32>,
    /// Close after this many frames, counted from the first tick.
    pub frames: Option<NonZeroU64>,
    pub timings: Option<PathBuf>,
    /// For the benchmark: see [`crate::render::Renderer::draw_plainly`].
    pub draws_plainly: bool,
    /// For tests: destroy the device after this frame.
    pub lose_device_after: Option<u64>,
}

/// Why the window did not open, or closed by itself.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ViewerError {
    #[error("cannot open a window: {0}\n`springloom layout GRAPH -o OUT` needs no display")]
    NoDisplay(String),
    #[error("cannot draw in the window: {0}")]
    Surface(String),
    #[error("the simulation's thread ended unexpectedly")]
    WorkerEnded,
    #[error("{loss}; and no other device could be opened to draw with: {cause}")]
    NoReplacement { loss: SimulationError, cause: Box<Self> },
    #[error(transparent)]
    TooLarge(#[from] TooLargeToDraw),
    #[error(transparent)]
    Simulation(#[from] SimulationError),
    #[error(transparent)]
    Recording(#[from] RecordingError),
}

impl ViewerError {
    /// winit starts its messages with a place in its own source, which tells a user nothing.
    fn no_display(cause: impl ToString) -> Self {
        let cause = cause.to_string();
        let located = cause.strip_prefix("os error at ").and_then(|rest| rest.split_once(": "));
        Self::NoDisplay(located.map_or(cause.as_str(), |(_, reason)| reason).to_owned())
    }
}

/// A window that is about to open. It belongs to the main thread.
pub(crate) struct Viewer {
    options: Options,
    event_loop: EventLoop<Event>,
    remote: Remote,
    commands: Receiver<Command>,
}

impl Viewer {
    pub fn new(options: Options) -> Result<Self, ViewerError> {
        let event_loop = EventLoop::with_user_event().build().map_err(ViewerError::no_display)?;
        let (sender, commands) = mpsc::channel();
        let remote = Remote { events: event_loop.create_proxy(), commands: sender };
        Ok(Self { options, event_loop, remote, commands })
    }

    pub fn remote(&self) -> Remote {
        self.remote.clone()
    }

    /// Shows the graph that `loader` makes, until the window is closed.
    pub fn run(self, loader: Loader, warn: impl Fn(&str) + 'static) -> Result<(), ViewerError> {
        let mut app = app::App::new(self.options, self.remote, self.commands, Box::new(warn));
        app.load(loader);
        let outcome = self.event_loop.run_app(&mut app);
        app.into_outcome()?;
        outcome.map_err(|cause| ViewerError::Surface(cause.to_string()))
    }
}

/// Reaches the window from any thread. Once it has closed, nothing happens.
#[derive(Clone)]
pub(crate) struct Remote {
    events: EventLoopProxy<Event>,
    commands: Sender<Command>,
}

impl Remote {
    /// Closes without asking about unsaved work.
    pub fn close(&self) {
        self.send(Event::Close(Ok(())));
    }

    fn fail(&self, error: ViewerError) {
        self.send(Event::Close(Err(error)));
    }

    fn report(&self, report: Report) {
        self.send(Event::Report(report));
    }

    fn send(&self, event: Event) {
        let _ = self.events.send_event(event);
    }

    fn commands(&self, commands: &mut Vec<Command>) {
        commands.drain(..).for_each(|command| self.command(command));
    }

    fn command(&self, command: Command) {
        let _ = self.commands.send(command);
    }
}
