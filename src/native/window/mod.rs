//! The viewer in a window of the operating system: event loop, surface, threads and files.

mod app;
pub(crate) mod disk;
mod options;
mod surface;
mod threads;

use std::ops::ControlFlow;
use std::sync::mpsc;

use winit::event_loop::{EventLoop, EventLoopProxy};

use crate::viewer::{Loader, Opening, Source};
use crate::{Error, Graph, Progress, Settings, View};
use app::{App, no_display};
pub use options::WindowOptions;
use threads::Event;

/// Opens the window on `graph`, and returns when it is closed. The window system allows one
/// call in a process. [`Window`] has more options.
///
/// ```no_run
/// springloom::view(springloom::Graph::from_pairs([("a", "b")]), springloom::Settings::default())?;
/// # Ok::<(), springloom::Error>(())
/// ```
///
/// # Errors
/// If a setting is beyond its limits, or there is no display or no adapter to draw with.
///
/// # Panics
/// If this is not the main thread.
pub fn view(graph: Graph, settings: Settings) -> Result<(), Error> {
    settings.validate()?;
    let opening = Opening { view: View::default().settings(settings), ..graph.into() };
    Window::new(WindowOptions::default())?.run(|_| Ok(opening)).map_err(|error| match error {
        Error::Window(_) => error,
        other => Error::Window(other.into()),
    })
}

/// A window that is about to open. The window system allows one in a process.
///
/// ```no_run
/// use springloom::{Error, Loaded, Opening, Window, WindowOptions};
///
/// let mut options = WindowOptions::default();
/// (options.title, options.vsync) = ("Roads".into(), false);
/// let window = Window::new(options)?.on_warning(|warning| eprintln!("{warning}"));
/// window.run(|on_progress| {
///     let loaded = Loaded::open("roads.csv", &Default::default(), on_progress)?;
///     Ok::<_, Error>(Opening::read_from("roads.csv".as_ref(), loaded))
/// })?;
/// # Ok::<(), Error>(())
/// ```
pub struct Window {
    event_loop: EventLoop<Event>,
    app: App,
}

impl Window {
    /// Connects to the display.
    ///
    /// # Errors
    /// If there is none.
    ///
    /// # Panics
    /// If this is not the main thread.
    pub fn new(options: WindowOptions) -> Result<Self, Error> {
        let event_loop = EventLoop::with_user_event().build().map_err(no_display)?;
        Ok(Self { app: App::new(options, event_loop.create_proxy()), event_loop })
    }

    /// A handle with which any thread can close the window.
    pub fn handle(&self) -> WindowHandle {
        WindowHandle(self.event_loop.create_proxy())
    }

    /// Also hands the warnings of the simulation and the device to `warn`.
    #[must_use]
    pub fn on_warning(mut self, warn: impl Fn(&str) + 'static) -> Self {
        self.app.warn = Box::new(warn);
        self
    }

    /// Passes each message through `reword` before it is shown, as for
    /// [`spell_options`](crate::spell_options).
    #[must_use]
    pub fn reword_messages(mut self, reword: impl Fn(&str) -> String + 'static) -> Self {
        self.app.viewer.files.notices.spelling = Some(Box::new(reword));
        self
    }

    /// Adds "Copy as command" to the File menu. `command` gets the graph's source, the present
    /// view, and the view that the graph's file holds.
    #[must_use]
    pub fn command_line(
        mut self,
        command: impl Fn(&Source, &View, Option<&View>) -> String + 'static,
    ) -> Self {
        self.app.viewer.files.command_line = Some(Box::new(command));
        self
    }

    /// Shows the graph that `load` makes, and returns when the window is closed. `load` runs in the
    /// background. It may report its progress, and the answer breaks once the user has cancelled.
    ///
    /// # Errors
    /// If `load` fails, no adapter can draw, the timings cannot be written, or the device is lost
    /// for good. Then the layout is saved to a file that the message names.
    pub fn run<E: From<Error> + Send + 'static>(
        mut self,
        load: impl FnOnce(&mut dyn FnMut(Progress) -> ControlFlow<()>) -> Result<Opening, E>
        + Send
        + 'static,
    ) -> Result<(), E> {
        let (window, (failures, failure)) = (self.handle(), mpsc::channel());
        let loader: Loader = Box::new(move |on_progress| {
            load(on_progress).map_err(|error| {
                // After cancelling, the user may go on with another graph.
                if on_progress(Progress::default()).is_continue() {
                    let _ = failures.send(error);
                    window.close();
                }
                "the graph could not be loaded".into()
            })
        });
        let files = &mut self.app.viewer.files;
        files.load(files.title.clone(), Source::Loader, loader);
        let ran = self.event_loop.run_app(&mut self.app);
        let outcome = self.app.into_outcome().and(ran.map_err(|cause| Error::Window(cause.into())));
        failure.try_recv().map_or(outcome.map_err(E::from), Err)
    }
}

/// Closes a [`Window`] from any thread.
#[derive(Clone, Debug)]
pub struct WindowHandle(EventLoopProxy<Event>);

impl WindowHandle {
    /// Closes without asking about unsaved work. Does nothing if the window has closed.
    pub fn close(&self) {
        let _ = self.0.send_event(Event::Close(Ok(())));
    }
}
