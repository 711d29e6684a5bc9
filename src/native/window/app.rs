//! The event loop: what reaches the window, when a frame is due, and what follows a lost device.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoopProxy};
use winit::window::{Theme, Window, WindowId};

use super::disk::Disk;
use super::options::WindowOptions;
use super::surface::{Acquired, Surface};
use super::threads::{Event, SystemClock, ThreadRunner, spawn_worker};
use crate::scene::fonts::FontSource;
use crate::session::recording::FrameTiming;
use crate::viewer::{Command, Painter, Report, Viewer, accessibility};
use crate::{Backend, Error};

const MIN_SIZE: LogicalSize<u32> = LogicalSize::new(320, 200);
/// How long a frame waits for its ticks before it is drawn without them, if the user has acted.
const MAX_WAIT_AFTER_INPUT: Duration = Duration::from_millis(30);
/// The same without input. More frames would only take the device from the ticks.
const MAX_WAIT: Duration = Duration::from_millis(400);
/// A device that fails more often than this will not get better.
const MAX_REOPENINGS: u32 = 3;
/// For tests: names a file to which each frame's widgets are written.
const WIDGETS_VARIABLE: &str = "SPRINGLOOM_WIDGETS";

/// What must be made anew with each device.
struct Display {
    input: egui_winit::State,
    painter: Painter,
    surface: Surface,
}

pub(super) struct App {
    pub viewer: Viewer,
    pub warn: Box<dyn Fn(&str)>,
    options: WindowOptions,
    events: EventLoopProxy<Event>,
    runner: Arc<ThreadRunner>,
    commands: Sender<Command>,
    /// Until the worker starts and takes it.
    inbox: Option<Receiver<Command>>,
    worker: Option<JoinHandle<()>>,
    display: Option<Display>,
    widgets_file: Option<PathBuf>,
    reopenings: u32,
    /// When the next frame is due; `None` while nothing asks for one.
    due: Option<Instant>,
    has_input: bool,
    last_frame_end: Instant,
    /// Whether the last frame left work, so that the time since counts towards the next.
    is_in_motion: bool,
    /// Counted from the first tick.
    frames: u64,
    failure: Option<Error>,
    has_lost_device: bool,
}

impl App {
    pub fn new(options: WindowOptions, events: EventLoopProxy<Event>) -> Self {
        let runner = Arc::new(ThreadRunner::new(events.clone()));
        let mut viewer = Viewer::new(runner.clone(), Arc::new(Disk), FontSource::system());
        let Viewer { state, files, .. } = &mut viewer;
        (state.vsync, state.pace.ticks_per_frame) = (options.vsync, options.ticks_per_frame);
        (files.title, files.uses_system_dialogs) = (options.title.clone(), options.system_dialogs);
        let (commands, inbox) = mpsc::channel();
        Self {
            viewer,
            warn: Box::new(|_| ()),
            options,
            events,
            runner,
            commands,
            inbox: Some(inbox),
            worker: None,
            display: None,
            widgets_file: std::env::var_os(WIDGETS_VARIABLE).map(PathBuf::from),
            reopenings: 0,
            due: None,
            has_input: false,
            last_frame_end: Instant::now(),
            is_in_motion: false,
            frames: 0,
            failure: None,
            has_lost_device: false,
        }
    }

    /// If the window failed with work to lose, saves that and names the file in the error.
    pub fn into_outcome(self) -> Result<(), Error> {
        let (Some(error), Viewer { state, files, .. }) = (self.failure, self.viewer) else {
            return Ok(());
        };
        if !self.has_lost_device && !files.has_unsaved_edits() {
            return Err(error);
        }
        let (mut text, near) = (error.to_string(), files.origin.path.as_deref());
        for (layout, what) in state.layouts().into_iter().zip(["layout", "part that was shown"]) {
            text += &match layout.and_then(|layout| layout.save_for_recovery(near)) {
                Ok(path) => format!("\nthe {what} is saved in {}", path.display()),
                Err(cause) => format!("\nthe {what} could not be saved: {cause}"),
            };
        }
        Err(Error::Window(text.into()))
    }

    fn open_window(&mut self, event_loop: &ActiveEventLoop) -> Result<(), Error> {
        let Some(inbox) = self.inbox.take() else { return Ok(()) };
        let attributes = Window::default_attributes()
            .with_title(window_title(&self.options.title))
            .with_theme(Some(Theme::Dark))
            .with_inner_size(LogicalSize::<u32>::from(self.options.size))
            .with_min_inner_size(MIN_SIZE);
        let window = Arc::new(event_loop.create_window(attributes).map_err(no_display)?);
        let handle = Box::new(event_loop.owned_display_handle());
        let descriptor = wgpu::InstanceDescriptor::new_with_display_handle_from_env(handle);
        let gpu = self.open_device(window, wgpu::Instance::new(descriptor))?.surface.gpu.clone();
        let (events, hardware) = (self.events.clone(), self.options.hardware.clone());
        self.worker = Some(spawn_worker(inbox, events, hardware, gpu));
        Ok(())
    }

    fn open_device(
        &mut self,
        window: Arc<Window>,
        instance: wgpu::Instance,
    ) -> Result<&Display, Error> {
        let surface = Surface::open(window, instance, self.options.hardware.adapter.as_deref())?;
        let painter = surface
            .gpu
            .guard(|| Painter::new(&surface.gpu, surface.format, Box::new(SystemClock)))?;
        let (context, window) = (self.viewer.new_context(), &surface.window);
        if self.widgets_file.is_some() {
            context.enable_accesskit();
        }
        let (scale, side) = (Some(window.scale_factor() as f32), Some(surface.max_side() as usize));
        let input =
            egui_winit::State::new(context, egui::ViewportId::ROOT, window, scale, None, side);
        self.viewer.state.drawing_adapter = surface.gpu.name().to_owned();
        self.want_frame(Duration::ZERO);
        Ok(self.display.insert(Display { input, painter, surface }))
    }

    /// Draws a frame. If the device has failed, goes on with a new one where that is allowed.
    fn frame_or_recover(&mut self) -> Result<(), Error> {
        let Some(Display { surface, input, .. }) = &self.display else { return Ok(()) };
        let (gpu, window, instance) =
            (surface.gpu.clone(), surface.window.clone(), surface.instance.clone());
        let context = input.egui_ctx().clone();
        let drawn = gpu.guard(|| self.frame());
        let Err(loss) = gpu.check() else { return drawn? };
        if self.options.hardware.backend == Backend::Gpu || self.reopenings == MAX_REOPENINGS {
            return Err(loss.into());
        }
        // A window takes one surface at a time.
        let _ = gpu.guard(|| self.display = None);
        let display = match self.open_device(window, instance) {
            Ok(display) => display,
            Err(cause) => {
                self.has_lost_device = true;
                let text =
                    format!("{loss}; and no other device could be opened to draw with: {cause}");
                return Err(Error::Window(text.into()));
            }
        };
        // This keeps the panel's sections open and scrolled as they were.
        display.input.egui_ctx().data_mut(|data| *data = context.data(Clone::clone));
        let new = display.surface.gpu.clone();
        let warning = format!("{loss}; going on with the CPU, and drawing on {}", new.name());
        self.reopenings += 1;
        self.viewer.commands.insert(0, Command::ReplaceDevice(new));
        self.viewer.state.timeline.give_up_draw_times();
        self.receive(Report::Warning(warning));
        Ok(())
    }

    fn frame(&mut self) -> Result<(), Error> {
        let started = if self.is_in_motion { self.last_frame_end } else { Instant::now() };
        (self.due, self.has_input, self.is_in_motion) = (None, false, false);
        let Some(Display { input, painter, surface }) = &mut self.display else { return Ok(()) };
        let target = match surface.acquire(self.viewer.state.vsync)? {
            Acquired::Target(target) => target,
            Acquired::RetryAfter(delay) => {
                self.want_frame(delay);
                return Ok(());
            }
            Acquired::Hidden => {
                self.viewer.budget_ticks();
                return Ok(());
            }
        };
        let context = input.egui_ctx().clone();
        let mut output =
            context.run_ui(input.take_egui_input(&surface.window), |ui| self.viewer.show(ui));
        let widgets = output.platform_output.accesskit_update.take();
        input.handle_platform_output(&surface.window, std::mem::take(&mut output.platform_output));
        let root = output.viewport_output.get(&egui::ViewportId::ROOT);
        let mut delay = root.map_or(Duration::MAX, |root| root.repaint_delay);

        let state = &self.viewer.state;
        let counted = state.status().filter(|it| self.frames > 0 || it.ticks > 0 || it.is_at_rest);
        let tick = counted.map(|status| status.ticks);
        let (frame, stands) = (self.frames + u64::from(tick.is_some()), !state.is_running());
        // If this frame interrupts its ticks, none may slip in between drawing and presenting.
        let gpu = surface.gpu.clone();
        let unfolds =
            state.status().is_some_and(|it| it.is_on_gpu && it.coarse_node_count.is_some());
        let no_submissions = (state.pace.is_budget_open || unfolds).then(|| gpu.exclusive());
        // Refining a draft would be wasted on a layout that is about to move.
        let refines = stands && painter.refinement_delay(Instant::now()) == Some(Duration::ZERO);
        let graph = state.document.as_ref().zip(state.picture);
        let is_timed = painter.paint((frame, &target.texture), graph, refines, (&context, output));
        let is_on_gpu = state.status().is_some_and(|status| status.is_on_gpu);
        if self.options.frames.is_some_and(|last| frame >= last.get()) {
            self.viewer.files.wants_to_close = true;
        } else {
            self.viewer.budget_ticks();
        }
        // The CPU can tick while this frame is presented. wgpu lets nothing be submitted meanwhile.
        if !is_on_gpu {
            self.viewer.commands.drain(..).for_each(|command| drop(self.commands.send(command)));
        }
        surface.present(target);
        drop(no_submissions);
        if self.options.lose_device_after.take_if(|last| frame >= *last).is_some() {
            gpu.device().destroy();
            // wgpu reports the loss once the queue is empty, and the check after the frame finds it.
            let _ = gpu.poll(wgpu::PollType::wait_indefinitely());
        }
        (self.last_frame_end, self.frames) = (Instant::now(), frame);
        painter.note_presented(self.last_frame_end);
        if let (Some(path), Some(tree)) = (&self.widgets_file, widgets) {
            write_widgets(path, &tree).map_err(|cause| Error::Window(cause.into()))?;
        }

        let state = &mut self.viewer.state;
        if stands && self.options.frames.is_some() && state.document.is_some() {
            delay = Duration::ZERO;
        } else if stands {
            delay = delay.min(painter.refinement_delay(self.last_frame_end).unwrap_or(delay));
        }
        self.is_in_motion = delay.is_zero() || state.pace.is_budget_open;
        if let Some(tick) = tick {
            let frame_ms = (self.last_frame_end - started).as_secs_f64() * 1e3;
            let timing =
                FrameTiming { frame, started, frame_ms, draw_ms: None, tick, ticks: Vec::new() };
            state.timeline.add_frame(timing, state.settings.clone(), is_timed);
        }
        self.want_frame(delay);
        self.collect_draw_times(!self.is_in_motion);
        Ok(())
    }

    /// `is_final` waits for the device, as no later frame will collect what is missing.
    fn collect_draw_times(&mut self, is_final: bool) {
        let Some(Display { painter, surface, .. }) = &mut self.display else { return };
        let timeline = &mut self.viewer.state.timeline;
        if is_final && timeline.awaits_draw_time() {
            // The check after each frame finds a failure.
            let _ = surface.gpu.poll(wgpu::PollType::wait_indefinitely());
        }
        for (frame, draw_ms) in painter.take_draw_times() {
            timeline.add_draw_time(frame, draw_ms);
        }
        timeline.pass_on_complete();
    }

    fn want_frame(&mut self, delay: Duration) {
        self.due = self.due.into_iter().chain(Instant::now().checked_add(delay)).min();
    }

    fn receive(&mut self, report: Report) {
        let is_first = self.viewer.state.document.is_none();
        let is_opening = matches!(report, Report::Opened(_));
        if let Report::Warning(warning) = &report {
            (self.warn)(warning);
        }
        self.viewer.receive(report);
        if is_opening && let Some(display) = &self.display {
            display.surface.window.set_title(&window_title(&self.viewer.files.title));
        }
        // Not sooner, or a graph that fails to open would cost the user an earlier recording.
        if let (Some(path), true) = (&self.options.timings, is_opening && is_first) {
            self.viewer.start_recording(path);
        }
    }

    /// Call it after each event: passes on the commands, and exits if the window is to close.
    fn conclude(&mut self, event_loop: &ActiveEventLoop, outcome: Result<(), Error>) {
        self.viewer.commands.drain(..).for_each(|command| drop(self.commands.send(command)));
        self.failure = self.failure.take().or(outcome.err());
        // A failed recording ends a run that was started for it; otherwise the panel shows the error.
        if self.failure.is_none() && self.options.timings.is_some() {
            self.failure = self.viewer.state.timeline.take_failure();
        }
        if self.failure.is_some() || self.viewer.files.wants_to_close {
            self.has_lost_device |=
                self.display.as_ref().is_some_and(|it| it.surface.gpu.check().is_err());
            event_loop.exit();
        }
    }
}

impl ApplicationHandler<Event> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let outcome = self.open_window(event_loop);
        self.conclude(event_loop, outcome);
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, event: Event) {
        let mut outcome = Ok(());
        match event {
            Event::Report(report) => self.receive(report),
            Event::JobFinished => self.viewer.collect(),
            Event::Close(result) => (self.viewer.files.wants_to_close, outcome) = (true, result),
        }
        self.want_frame(Duration::ZERO);
        self.conclude(event_loop, outcome);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let (Some(display), false) = (&mut self.display, event_loop.exiting()) else { return };
        let mut outcome = Ok(());
        match event {
            WindowEvent::RedrawRequested => outcome = self.frame_or_recover(),
            WindowEvent::CloseRequested => {
                self.viewer.ask_to_close();
                self.want_frame(Duration::ZERO);
            }
            WindowEvent::Destroyed => self.viewer.files.wants_to_close = true,
            event => {
                if display.input.on_window_event(&display.surface.window, &event).repaint {
                    self.has_input = true;
                    self.want_frame(Duration::ZERO);
                }
            }
        }
        self.conclude(event_loop, outcome);
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let max_wait = if self.has_input { MAX_WAIT_AFTER_INPUT } else { MAX_WAIT };
        let earliest =
            self.viewer.state.pace.is_budget_open.then(|| self.last_frame_end + max_wait);
        let due = self.due.map(|due| due.max(earliest.unwrap_or(due)));
        let later = due.filter(|&due| due > Instant::now());
        if let (Some(display), Some(_), None) = (&self.display, due, later) {
            display.surface.window.request_redraw();
        }
        event_loop.set_control_flow(later.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, event_loop: &ActiveEventLoop) {
        let _ = self.commands.send(Command::Quit);
        self.collect_draw_times(true);
        self.viewer.state.timeline.stop_recording();
        self.conclude(event_loop, Ok(()));
        // The driver must not be in use when the process ends, nor the surface outlive the display.
        drop(self.worker.take().map(JoinHandle::join));
        if let Some(display) = self.display.take() {
            let _ = display.surface.gpu.clone().guard(|| drop(display));
        }
        self.runner.finish_writing();
    }
}

fn window_title(graph: &str) -> String {
    format!("{graph} - springloom")
}

/// winit starts its messages with a place in its own source, which tells a user nothing.
pub(super) fn no_display(cause: impl ToString) -> Error {
    let cause = cause.to_string();
    let located = cause.strip_prefix("os error at ").and_then(|rest| rest.split_once(": "));
    let reason = located.map_or(cause.as_str(), |(_, reason)| reason);
    Error::Window(format!("cannot open a window: {reason}").into())
}

/// Writes `[role, label, [left, top, right, bottom]]` for each widget, and replaces the file in one step.
fn write_widgets(path: &Path, tree: &egui::accesskit::TreeUpdate) -> std::io::Result<()> {
    let row = |accessibility::Widget { role, label, rect }| {
        (format!("{role:?}"), label, [rect.min.x, rect.min.y, rect.max.x, rect.max.y])
    };
    let rows: Vec<_> = accessibility::widgets(tree).into_iter().map(row).collect();
    let draft = path.with_added_extension("new");
    std::fs::write(&draft, serde_json::to_vec(&rows)?)?;
    std::fs::rename(draft, path)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_missing_display_is_told_without_a_source_path() {
        let error = super::no_display("os error at /src/mod.rs:765: DISPLAY is not set.");
        assert_eq!(error.to_string(), "cannot open a window: DISPLAY is not set.");
    }
}
