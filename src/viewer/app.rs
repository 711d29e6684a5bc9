//! The event loop: what reaches the window, and when a frame is due.

mod frame;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::WindowId;

use super::display::Display;
use super::messages::{Command, Event, Report};
use super::state::State;
use super::{Loader, Options, Preference, Remote, ViewerError, style, worker};
use crate::render::SceneBuffers;
use crate::simulation::RecordingError;

/// How long a frame waits for its ticks before it is drawn without them, if the user has acted.
const PATIENCE_AFTER_INPUT: Duration = Duration::from_millis(30);
/// And if not. Frames in between would only take the device from the ticks.
const PATIENCE: Duration = Duration::from_millis(400);
/// A device that fails more often than this will not get better.
const MAX_REOPENINGS: u32 = 3;

/// What exists only while the window does.
struct Open {
    input: egui_winit::State,
    display: Display,
    scene: Option<SceneBuffers>,
    positions: Option<wgpu::Buffer>,
}

pub(super) struct App {
    options: Options,
    remote: Remote,
    /// Until the worker takes it.
    commands: Option<Receiver<Command>>,
    state: State,
    open: Option<Open>,
    worker: Option<JoinHandle<()>>,
    warn: Box<dyn Fn(&str)>,
    reopenings: u32,
    /// While the worker lags behind `reopenings`, its buffers belong to a lost device.
    adoptions: u32,
    /// Whether the scene is of a graph that the state has yet to hear of.
    is_scene_ahead: bool,
    /// When the next frame is due; `None` while nothing asks for one.
    due: Option<Instant>,
    has_input: bool,
    last_frame_end: Instant,
    /// Whether the last frame left work, so that the time since belongs to the next.
    is_in_motion: bool,
    /// Counted from the first tick.
    frames: u64,
    failure: Option<ViewerError>,
}

impl App {
    pub fn new(
        options: Options,
        remote: Remote,
        commands: Receiver<Command>,
        warn: Box<dyn Fn(&str)>,
    ) -> Self {
        let (mut state, window) = (State::new(&options), remote.clone());
        state.files.waker = Arc::new(move || window.send(Event::Files));
        state.files.uses_system_dialogs = options.uses_system_dialogs;
        Self {
            state,
            options,
            remote,
            commands: Some(commands),
            open: None,
            worker: None,
            warn,
            reopenings: 0,
            adoptions: 0,
            is_scene_ahead: false,
            due: None,
            has_input: false,
            last_frame_end: Instant::now(),
            is_in_motion: false,
            frames: 0,
            failure: None,
        }
    }

    pub fn load(&mut self, loader: Loader) {
        self.state.load(self.options.title.clone(), loader);
    }

    pub fn into_outcome(self) -> Result<(), ViewerError> {
        self.failure.map_or(Ok(()), Err)
    }

    fn open_window(&mut self, event_loop: &ActiveEventLoop) -> Result<(), ViewerError> {
        let Some(commands) = self.commands.take() else { return Ok(()) };
        let display = Display::open(event_loop, &self.options)?;
        let (gpu, options, remote) =
            (display.gpu.clone(), self.options.clone(), self.remote.clone());
        self.worker =
            Some(std::thread::spawn(move || worker::run(gpu, &options, &commands, &remote)));
        self.draw_on(display);
        Ok(())
    }

    /// The context is new too, as its font texture lives on the device.
    fn draw_on(&mut self, display: Display) {
        let context = egui::Context::default();
        style::install(&context);
        let (window, largest_side) = (&display.window, display.largest_texture_side() as usize);
        let scale = Some(window.scale_factor() as f32);
        let input = egui_winit::State::new(
            context,
            egui::ViewportId::ROOT,
            window,
            scale,
            None,
            Some(largest_side),
        );
        self.state.drawing_adapter = display.gpu.name().to_owned();
        self.open = Some(Open { input, display, scene: None, positions: None });
        self.want_frame(Duration::ZERO);
    }

    /// Goes on with a new device if `error` comes from losing the old one.
    fn recover(&mut self, error: ViewerError) -> Result<(), ViewerError> {
        let Some(loss) = self.open.as_ref().and_then(|open| open.display.gpu.check().err()) else {
            return Err(error);
        };
        let may_reopen =
            self.options.preference != Preference::Gpu && self.reopenings < MAX_REOPENINGS;
        let Some(open) = self.open.take_if(|_| may_reopen) else { return Err(loss.into()) };
        let display = match open.display.reopen(&self.options) {
            Ok(display) => display,
            Err(cause) => return Err(ViewerError::NoReplacement { loss, cause: cause.into() }),
        };
        self.reopenings += 1;
        self.remote.command(Command::Adopt(display.gpu.clone()));
        let warning =
            format!("{loss}; going on with the CPU, and drawing on {}", display.gpu.name());
        self.draw_on(display);
        self.state.timeline.give_up_draw_times();
        self.receive(Event::Report(Report::Warning(warning)))
    }

    fn want_frame(&mut self, delay: Duration) {
        self.due = self.due.into_iter().chain(Instant::now().checked_add(delay)).min();
    }

    fn receive(&mut self, event: Event) -> Result<(), ViewerError> {
        match (event, &mut self.open) {
            (Event::Close(outcome), _) => {
                self.state.wants_to_close = true;
                outcome?;
            }
            (Event::Files, _) => {
                self.state.collect_file_outcomes();
                self.pass_on_commands();
            }
            (Event::Adopted(scene), Some(open)) => {
                self.adoptions += 1;
                open.scene = scene.filter(|_| self.adoptions == self.reopenings);
            }
            (Event::SceneBuffers(_) | Event::Moved(_), _) if self.adoptions < self.reopenings => {}
            (Event::SceneBuffers(scene), Some(open)) => {
                (open.scene, open.positions, self.is_scene_ahead) = (Some(scene), None, true);
            }
            (Event::Moved(positions), Some(open)) => {
                open.positions = Some(positions);
                open.redraw_graph();
                // The update that follows asks for the frame.
                return Ok(());
            }
            (Event::Report(report), _) => {
                if let Report::Warning(warning) = &report {
                    (self.warn)(warning);
                }
                self.is_scene_ahead &=
                    !matches!(report, Report::Opened { .. } | Report::ViewChanged(_));
                let applied = self.state.apply(report);
                self.note_recording(applied)?;
            }
            (_, None) => {}
        }
        self.want_frame(Duration::ZERO);
        Ok(())
    }

    /// Without waiting for a frame, of which a hidden window gets none.
    fn pass_on_commands(&mut self) {
        self.remote.commands(&mut self.state.commands);
    }

    /// A failed recording ends a run that was started for it; otherwise the panel tells.
    fn note_recording(&mut self, outcome: Result<(), RecordingError>) -> Result<(), ViewerError> {
        match outcome {
            Err(error) if self.options.timings.is_some() => return Err(error.into()),
            Err(error) => self.state.recording_notice = Some(Err(error)),
            Ok(()) => {}
        }
        Ok(())
    }

    fn conclude(&mut self, event_loop: &ActiveEventLoop, outcome: Result<(), ViewerError>) {
        self.failure = self.failure.take().or(outcome.err());
        if self.failure.is_some() || self.state.wants_to_close {
            event_loop.exit();
        }
    }
}

impl Open {
    fn redraw_graph(&mut self) {
        if let (Some(scene), Some(positions)) = (&self.scene, &self.positions) {
            self.display.renderer.show(scene, positions);
        }
    }
}

impl ApplicationHandler<Event> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let outcome = self.open_window(event_loop);
        self.conclude(event_loop, outcome);
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, event: Event) {
        let is_opening = matches!(event, Event::Report(Report::Opened { .. }));
        let is_first = self.state.document.is_none();
        let mut outcome = self.receive(event);
        if let Some(open) = self.open.as_ref().filter(|_| is_opening) {
            open.display.set_title(&self.state.title);
        }
        // Not sooner, or a graph that fails to open would cost the user an earlier recording.
        if let Some(path) = self.options.timings.as_deref().filter(|_| is_opening && is_first) {
            outcome = outcome.and_then(|()| Ok(self.state.start_recording(path)?));
        }
        self.conclude(event_loop, outcome);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = self.open.as_mut().filter(|_| !event_loop.exiting()) else { return };
        let mut outcome = Ok(());
        match event {
            WindowEvent::RedrawRequested => {
                // wgpu panics on filling a new buffer if the device was lost in mid-frame.
                let broken = |_| Err(ViewerError::Surface("a frame failed".to_owned()));
                let drawn = catch_unwind(AssertUnwindSafe(|| self.frame())).unwrap_or_else(broken);
                outcome = drawn.or_else(|error| self.recover(error));
            }
            WindowEvent::CloseRequested => {
                self.state.ask_to_close();
                self.want_frame(Duration::ZERO);
            }
            WindowEvent::Destroyed => self.state.wants_to_close = true,
            event => {
                if open.input.on_window_event(&open.display.window, &event).repaint {
                    self.has_input = true;
                    self.want_frame(Duration::ZERO);
                }
            }
        }
        self.conclude(event_loop, outcome);
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let patience = if self.has_input { PATIENCE_AFTER_INPUT } else { PATIENCE };
        let earliest = self.state.is_grant_open().then(|| self.last_frame_end + patience);
        let due = self.due.map(|due| earliest.map_or(due, |earliest| due.max(earliest)));
        let later = due.filter(|&due| due > Instant::now());
        if let (Some(open), Some(_), None) = (&self.open, due, later) {
            open.display.window.request_redraw();
        }
        event_loop.set_control_flow(later.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, event_loop: &ActiveEventLoop) {
        self.remote.command(Command::Quit);
        let collected = self.collect_timings(true);
        let stopped = self.state.timeline.stop_recording().map_err(ViewerError::from);
        self.conclude(event_loop, collected.and(stopped));
        // The driver must not be in use when the process ends, nor the surface outlive the display.
        if let Some(worker) = self.worker.take() {
            let joined = worker.join().map_err(|_| ViewerError::WorkerEnded);
            self.conclude(event_loop, joined);
        }
        self.open = None;
        self.state.files.finish_writing();
    }
}
