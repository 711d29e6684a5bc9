//! One frame: the interface, the picture, and what they cost.

use std::time::{Duration, Instant};

use super::App;
use crate::simulation::FrameTiming;
use crate::viewer::display::Acquired;
use crate::viewer::painter::Interface;
use crate::viewer::state::State;
use crate::viewer::{Remote, ViewerError, style};

const RETRY_DELAY: Duration = Duration::from_millis(10);

impl App {
    pub(super) fn frame(&mut self) -> Result<(), ViewerError> {
        let started = if self.is_in_motion { self.last_frame_end } else { Instant::now() };
        (self.due, self.has_input, self.is_in_motion) = (None, false, false);
        // The report that is on its way asks for the next frame.
        let Some(open) = self.open.as_mut().filter(|_| !self.is_scene_ahead) else { return Ok(()) };
        let target = match open.display.acquire(self.state.vsync)? {
            Acquired::Target(target) => target,
            Acquired::NotYet => {
                self.want_frame(RETRY_DELAY);
                return Ok(());
            }
            Acquired::Hidden => {
                send_commands(&mut self.state, &self.remote);
                return Ok(());
            }
        };

        let (context, window) = (open.input.egui_ctx().clone(), &open.display.window);
        let mut shown = None;
        let output =
            context.run_ui(open.input.take_egui_input(window), |ui| shown = self.state.show(ui));
        open.input.handle_platform_output(window, output.platform_output);
        let root = output.viewport_output.get(&egui::ViewportId::ROOT);
        let repaint_delay = root.map_or(Duration::MAX, |root| root.repaint_delay);
        let interface = Interface {
            context,
            shapes: output.shapes,
            textures: output.textures_delta,
            pixels_per_point: output.pixels_per_point,
            background: style::tones_of(self.state.style.theme).panel,
        };

        if let (Some(scene), Some(document)) = (&mut open.scene, &self.state.document)
            && scene.follow(open.display.gpu.device(), &document.looks)
        {
            open.redraw_graph();
        }

        let counted_tick = self
            .state
            .status()
            .filter(|status| self.frames > 0 || status.ticks > 0 || status.is_at_rest)
            .map(|status| status.ticks);
        self.frames += u64::from(counted_tick.is_some());
        let graph = shown.as_ref().zip(self.state.document.as_ref());
        let graph =
            graph.map(|((picture, rect), document)| (picture, &document.snapshot.sample, *rect));
        let stands = !self.state.is_running();
        // A frame that interrupts its ticks lets none of them in between drawing and presenting.
        let gpu = open.display.gpu.clone();
        let right_of_way = self.state.is_grant_open().then(|| gpu.exclusive());
        let is_timed = open.display.paint(self.frames, &target.texture, graph, stands, interface);
        // The next ticks queue up behind this frame, and run while it is being shown.
        let is_last = self.options.frames.is_some_and(|frames| self.frames >= frames.get());
        self.state.wants_to_close |= is_last;
        if !self.state.wants_to_close {
            send_commands(&mut self.state, &self.remote);
        }
        open.display.present(target);
        drop(right_of_way);
        if self.options.lose_device_after.take_if(|frame| self.frames >= *frame).is_some() {
            gpu.device().destroy();
            // The loss is told once the queue is empty; `check` has the outcome.
            let _ = gpu.device().poll(wgpu::PollType::wait_indefinitely());
        }
        self.last_frame_end = Instant::now();

        let refinement_delay = open.display.refinement_delay().filter(|_| stands);
        let is_counting = self.options.frames.is_some() && self.state.document.is_some() && stands;
        let delay = if is_counting {
            Duration::ZERO
        } else {
            repaint_delay.min(refinement_delay.unwrap_or(Duration::MAX))
        };
        self.want_frame(delay);
        self.is_in_motion = delay.is_zero() || self.state.is_grant_open();
        if let Some(tick) = counted_tick {
            let frame_ms = (self.last_frame_end - started).as_secs_f64() * 1e3;
            let frame = FrameTiming {
                frame: self.frames,
                started,
                frame_ms,
                draw_ms: None,
                tick,
                ticks: Vec::new(),
            };
            self.state.timeline.add_frame(frame, self.state.settings.clone(), is_timed);
        }
        gpu.check()?;
        self.collect_timings(!self.is_in_motion)
    }

    /// `is_final` waits for the device, as no later frame will collect what is missing.
    pub(super) fn collect_timings(&mut self, is_final: bool) -> Result<(), ViewerError> {
        let Some(super::Open { display, .. }) = &mut self.open else { return Ok(()) };
        if is_final && self.state.timeline.awaits_draw_time() {
            let waited = display.gpu.device().poll(wgpu::PollType::wait_indefinitely());
            display.gpu.check()?;
            waited.map_err(|cause| ViewerError::Surface(cause.to_string()))?;
        }
        for (frame, pass_ms) in display.draw_timer.take_finished() {
            let pass_ms = pass_ms.filter(|passes| !passes.is_empty());
            self.state.timeline.add_draw_time(frame, pass_ms.map(|passes| passes.iter().sum()));
        }
        let passed_on = self.state.timeline.pass_on_complete();
        self.note_recording(passed_on)
    }
}

fn send_commands(state: &mut State, remote: &Remote) {
    state.grant_ticks();
    remote.commands(&mut state.commands);
}
