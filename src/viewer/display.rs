//! The window's surface, and painting a frame on it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::UVec2;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::painter::{Interface, Painter, covered_pixels};
use super::{Options, ViewerError};
use crate::backend::gpu::{Gpu, Needs, PassTimer};
use crate::render::pipelines::begin_pass;
use crate::render::{Canvas, Renderer};
use crate::scene::{LayoutSample, Picture};

const DEFAULT_SIZE: [u32; 2] = [1280, 800];
const MIN_SIZE: [u32; 2] = [320, 200];
/// These store the shaders' colours as they are, where an sRGB format would encode them again.
const GAMMA_ENCODED_FORMATS: [wgpu::TextureFormat; 2] =
    [wgpu::TextureFormat::Rgba8Unorm, wgpu::TextureFormat::Bgra8Unorm];
/// A draft is refined once it has stood this long, and not in each lull of a drag.
const REFINEMENT_DELAY: Duration = Duration::from_millis(120);

/// The outcome of asking for a frame's texture.
pub(super) enum Acquired {
    Target(wgpu::SurfaceTexture),
    /// Ask again shortly.
    NotYet,
    /// Nobody would see it; an event will tell when that changes.
    Hidden,
}

pub(super) struct Display {
    pub gpu: Gpu,
    pub renderer: Renderer,
    /// Labelled with the frame's number.
    pub draw_timer: PassTimer<u64>,
    painter: Painter,
    format: wgpu::TextureFormat,
    is_picture_new: bool,
    picture_shown: Instant,
    /// The size and vsync that the surface was configured for, unless it has gone stale.
    configured: Option<(UVec2, bool)>,
    surface: Option<wgpu::Surface<'static>>,
    instance: wgpu::Instance,
    pub window: Arc<Window>,
}

impl Display {
    pub fn open(event_loop: &ActiveEventLoop, options: &Options) -> Result<Self, ViewerError> {
        let logical = |[width, height]: [u32; 2]| winit::dpi::LogicalSize::new(width, height);
        let attributes = Window::default_attributes()
            .with_title(window_title(&options.title))
            .with_theme(Some(winit::window::Theme::Dark))
            .with_inner_size(logical(options.size.unwrap_or(DEFAULT_SIZE)))
            .with_min_inner_size(logical(MIN_SIZE));
        let window =
            Arc::new(event_loop.create_window(attributes).map_err(ViewerError::no_display)?);
        let handle = Box::new(event_loop.owned_display_handle());
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_with_display_handle_from_env(handle));
        Self::on(window, instance, options)
    }

    /// The same window, on a new device.
    pub fn reopen(self, options: &Options) -> Result<Self, ViewerError> {
        let (window, instance) = (Arc::clone(&self.window), self.instance.clone());
        // A window takes one surface at a time.
        drop(self);
        Self::on(window, instance, options)
    }

    fn on(
        window: Arc<Window>,
        instance: wgpu::Instance,
        options: &Options,
    ) -> Result<Self, ViewerError> {
        // Without a driver there is no surface either, and the missing driver is what to tell.
        let surface = new_surface(&instance, &window);
        let adapter = options.adapter.as_deref();
        let gpu = Gpu::open(&instance, adapter, surface.as_ref().ok(), Needs::ANY_GRAPH)?;
        let surface = surface?;
        let formats = surface.get_capabilities(gpu.adapter()).formats;
        let preferred = formats.iter().find(|format| GAMMA_ENCODED_FORMATS.contains(format));
        let format = *preferred.or(formats.first()).ok_or_else(|| cannot_show(&gpu))?;
        let mut renderer = Renderer::new(gpu.device(), format);
        if options.draws_plainly {
            renderer.draw_plainly();
        }
        Ok(Self {
            renderer,
            draw_timer: PassTimer::new(&gpu),
            painter: Painter::new(&gpu, format),
            gpu,
            format,
            is_picture_new: false,
            picture_shown: Instant::now(),
            configured: None,
            surface: Some(surface),
            instance,
            window,
        })
    }

    pub fn set_title(&self, graph: &str) {
        self.window.set_title(&window_title(graph));
    }

    pub fn largest_texture_side(&self) -> u32 {
        self.gpu.device().limits().max_texture_dimension_2d
    }

    pub fn acquire(&mut self, vsync: bool) -> Result<Acquired, ViewerError> {
        use wgpu::CurrentSurfaceTexture as Current;
        let size = UVec2::from_array(self.window.inner_size().into());
        if size.min_element() == 0 {
            return Ok(Acquired::Hidden);
        }
        if size.max_element() > self.largest_texture_side() {
            let (name, side) = (self.gpu.name(), self.largest_texture_side());
            let cause = format!("{name} draws at most {side} pixels a side; see --window-size");
            return Err(ViewerError::Surface(cause));
        }
        let surface =
            self.surface.take().map_or_else(|| new_surface(&self.instance, &self.window), Ok)?;
        if self.configured.replace((size, vsync)) != Some((size, vsync)) {
            self.configure(&surface, size, vsync)?;
        }
        let acquired = match self.surface.insert(surface).get_current_texture() {
            Current::Success(target) => Acquired::Target(target),
            Current::Suboptimal(target) => {
                self.configured = None;
                Acquired::Target(target)
            }
            Current::Timeout => Acquired::NotYet,
            Current::Occluded => Acquired::Hidden,
            Current::Outdated => {
                self.configured = None;
                Acquired::NotYet
            }
            Current::Lost => {
                (self.configured, self.surface) = (None, None);
                Acquired::NotYet
            }
            // A lost device may show here before it has been reported.
            Current::Validation => {
                return Err(self.gpu.failure("the surface gave no frame").into());
            }
        };
        self.gpu.check()?;
        Ok(acquired)
    }

    fn configure(
        &self,
        surface: &wgpu::Surface,
        size: UVec2,
        vsync: bool,
    ) -> Result<(), ViewerError> {
        let defaults = surface.get_default_config(self.gpu.adapter(), size.x, size.y);
        let defaults = defaults.ok_or_else(|| cannot_show(&self.gpu))?;
        let present_mode =
            if vsync { wgpu::PresentMode::AutoVsync } else { wgpu::PresentMode::AutoNoVsync };
        let configuration =
            wgpu::SurfaceConfiguration { format: self.format, present_mode, ..defaults };
        let _no_submissions = self.gpu.exclusive();
        surface.configure(self.gpu.device(), &configuration);
        Ok(self.gpu.check()?)
    }

    /// Submits frame number `frame`, and says whether [`Self::draw_timer`] will tell its cost.
    /// Refining a draft is wasted on a layout that is about to move.
    pub fn paint(
        &mut self,
        frame: u64,
        target: &wgpu::Texture,
        graph: Option<(&Picture, &LayoutSample, egui::Rect)>,
        may_refine: bool,
        interface: Interface,
    ) -> bool {
        let (device, queue) = (self.gpu.device(), self.gpu.queue());
        let size = UVec2::new(target.width(), target.height());
        let mut encoder = device.create_command_encoder(&Default::default());
        let whole =
            Canvas { origin: UVec2::ZERO, size, pixels_per_point: interface.pixels_per_point };
        let graph = graph.and_then(|(picture, sample, rect)| {
            Some((picture, sample, covered_pixels(rect, whole)?))
        });
        let is_changed =
            graph.is_some_and(|(picture, _, canvas)| !self.renderer.shows(picture, canvas));
        let refines = may_refine && self.refinement_delay() == Some(Duration::ZERO);
        let mut is_timed = false;
        if let Some(graph) = graph.filter(|_| is_changed || refines) {
            let mut reading = self.draw_timer.begin();
            self.renderer.draw(queue, &mut encoder, graph, reading.as_mut());
            if let Some(reading) = reading {
                self.draw_timer.end(reading, &mut encoder, frame);
                is_timed = true;
            }
        }

        let [r, g, b, a] = interface.background.to_normalized_gamma_f32().map(f64::from);
        let painting = self.painter.prepare(&mut encoder, interface, whole);
        let (view, clear) = (
            target.create_view(&Default::default()),
            wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
        );
        let mut pass = begin_pass(&mut encoder, &view, clear, None);
        match graph {
            Some(_) => self.renderer.compose(&mut pass, &painting.opaque),
            None => self.renderer.forget_picture(),
        }
        self.painter.paint(&mut pass, &painting);
        drop(pass);
        queue.submit([encoder.finish()]);
        self.is_picture_new = is_changed;
        is_timed
    }

    pub fn present(&mut self, target: wgpu::SurfaceTexture) {
        self.window.pre_present_notify();
        self.gpu.queue().present(target);
        if self.is_picture_new {
            self.picture_shown = Instant::now();
        }
    }

    /// How long until the picture is to be refined; `None` when it is complete.
    pub fn refinement_delay(&self) -> Option<Duration> {
        let delay = REFINEMENT_DELAY.saturating_sub(self.picture_shown.elapsed());
        self.renderer.is_unfinished().then_some(delay)
    }
}

fn cannot_show(gpu: &Gpu) -> ViewerError {
    ViewerError::Surface(format!("{} cannot show this window; see --adapter", gpu.name()))
}

fn window_title(graph: &str) -> String {
    format!("{graph} - springloom")
}

fn new_surface(
    instance: &wgpu::Instance,
    window: &Arc<Window>,
) -> Result<wgpu::Surface<'static>, ViewerError> {
    instance
        .create_surface(Arc::clone(window))
        .map_err(|cause| ViewerError::Surface(cause.to_string()))
}
